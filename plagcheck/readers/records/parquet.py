"""Parquet, read a batch of rows at a time, so that a file of any size fits in memory."""

from __future__ import annotations

import io
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from itertools import groupby
from typing import IO, Any

import numpy as np

from plagcheck.core.arrays import Ints
from plagcheck.errors import ReadError, cause_of
from plagcheck.extras import how_to_install
from plagcheck.readers.limits import MB
from plagcheck.readers.records.batches import FileFormat, ParsedBatch, RecordBatch, Split
from plagcheck.readers.records.fields import Row

_BATCH_BYTES, _MAX_ROWS = 2 * MB, 8192
_MAX_MICROSECONDS = (2**63 - 1) // 1000 - 1  # Beyond this, a count of nanoseconds overflows.


@dataclass(frozen=True)
class ArrowBatch:
    """An Arrow record batch, from row number `first`."""

    format: FileFormat
    batch: Any
    first: int

    def rows(self) -> Iterator[Row]:
        names = self.batch.schema.names
        for number, cells in enumerate(zip(*map(_values, self.batch.columns)), self.first):
            yield number, dict(zip(names, cells))

    def split(self, removed: Set[int]) -> Split:
        """Slice the batch, since Arrow cannot filter columns of every type."""
        sides: Split = [], []
        for is_removed, run in groupby(range(len(self.batch)), lambda n: self.first + n in removed):
            rows = list(run)
            sides[is_removed].append(self.batch.slice(rows[0], len(rows)))
        return sides


def open_parquet(stream: IO[bytes], int96_unit: str = "us") -> Any:
    try:
        import pyarrow
        from pyarrow import parquet
    except ImportError:
        raise ReadError(f"Parquet needs pyarrow. {how_to_install('parquet')}") from None
    try:
        return parquet.ParquetFile(
            stream, buffer_size=MB, pre_buffer=False, coerce_int96_timestamp_unit=int96_unit
        )
    except pyarrow.ArrowException as error:
        cause = cause_of(error).partition(". ")[0][:200]
        raise ReadError(f"damaged or cut short ({cause}). Get or save a new copy") from error


def parquet_batches(stream: IO[bytes]) -> Iterator[RecordBatch]:
    (file, format), first = _open_exactly(stream), 1
    if file.num_row_groups and file.metadata.num_columns:
        codec = file.metadata.row_group(0).column(0).compression.lower()
        known = codec in ("gzip", "brotli", "zstd", "lz4", "snappy")
        format = replace(format, codec=codec if known else "none")
    for at in range(file.num_row_groups):
        group = file.metadata.row_group(at)
        rows = _BATCH_BYTES * group.num_rows // max(group.total_byte_size, 1)
        for batch in file.iter_batches(min(max(rows, 1), _MAX_ROWS), [at], use_threads=False):
            yield ArrowBatch(format, batch, first)
            first += len(batch)
    if first == 1:
        yield ParsedBatch(format, [], [])


def _holds_text(kind: Any) -> bool:
    if kind.num_fields:
        return any(_holds_text(kind.field(at).type) for at in range(kind.num_fields))
    return "string" in str(kind)


def _timeless(kind: Any) -> Any:
    """The same type, with integers for the timestamps at any depth."""
    import pyarrow
    from pyarrow import types

    if types.is_struct(kind):
        return pyarrow.struct([field.with_type(_timeless(field.type)) for field in kind])
    if types.is_map(kind):
        return pyarrow.map_(_timeless(kind.key_type), _timeless(kind.item_type))
    if kind.num_fields:
        return pyarrow.large_list(_timeless(kind.value_type))
    return pyarrow.int64() if types.is_timestamp(kind) else kind


def _values(column: Any) -> list[Any]:
    """A column that can hold neither a text nor an id, such as an embedding, is left as None."""
    from pyarrow import types

    kind = column.type
    if types.is_binary(kind) or types.is_large_binary(kind):  # Older writers store text as bytes.
        return [_decoded(value) for value in column.to_pylist()]
    is_wanted = types.is_integer(kind) or "uuid" in str(kind) or _holds_text(kind)
    try:
        return column.to_pylist() if is_wanted else [None] * len(column)
    except (ValueError, OverflowError):  # The column also has a time that Python cannot hold.
        return list(column.cast(_timeless(kind)).to_pylist())


def _decoded(value: bytes | None) -> str | None:
    try:
        return None if value is None else value.decode()
    except UnicodeDecodeError:
        return None


def _ticks(column: Any) -> Iterator[Ints]:
    """The timestamps at any depth of an Arrow array, as integers."""
    import pyarrow

    if pyarrow.types.is_timestamp(column.type):
        yield column.drop_null().cast("int64").to_numpy()
    elif pyarrow.types.is_struct(column.type):
        for child in column.flatten():
            yield from _ticks(child)
    elif column.type.num_fields:
        yield from _ticks(column.values)


def _all_ticks(file: Any, paths: list[str]) -> Iterator[Ints]:
    for batch in file.iter_batches(columns=paths, use_threads=False):
        for column in batch.columns:
            yield from _ticks(column)


def _writes_early_dates() -> bool:
    """Whether this pyarrow gets an INT96 timestamp before 1970 back as it wrote it."""
    import pyarrow
    from pyarrow import parquet

    table, copy = pyarrow.table({"at": pyarrow.array([-1], "timestamp[us]")}), io.BytesIO()
    parquet.write_table(table, copy, use_deprecated_int96_timestamps=True)
    return bool(open_parquet(copy).read(use_threads=False).equals(table))


def _open_exactly(stream: IO[bytes]) -> tuple[Any, FileFormat]:
    """Open the file in the unit of time that keeps its INT96 timestamps, as Spark writes them.

    INT96 holds any year to the nanosecond. Arrow has either microseconds, or nanoseconds that
    wrap around outside the years 1677 to 2262.
    """
    file = open_parquet(stream)
    paths = [column.path for column in file.schema if column.physical_type == "INT96"]
    if not paths:
        return file, FileFormat("parquet", schema=file.schema_arrow)
    finer, is_fine, is_far = open_parquet(stream, "ns"), False, False
    for micro, nano in zip(_all_ticks(file, paths), _all_ticks(finer, paths)):
        is_fine |= bool((micro * 1000 != nano).any())  # both sides wrap around alike
        is_far |= bool((np.abs(micro) > _MAX_MICROSECONDS).any())
    file, unwritable = finer if is_fine else file, None
    if is_fine and is_far:
        unwritable = (
            "has INT96 timestamps both finer than a microsecond and outside the years 1677 to "
            "2262, which pyarrow cannot copy. Save them as microseconds or as text"
        )
    # pyarrow writes all of a file's timestamps as INT96, or none.
    is_mixed = any(column.logical_type.type == "TIMESTAMP" for column in file.schema)
    int96 = not is_mixed and _writes_early_dates()
    return file, FileFormat("parquet", schema=file.schema_arrow, int96=int96, unwritable=unwritable)
