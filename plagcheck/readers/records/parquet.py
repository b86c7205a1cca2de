"""Parquet, read a batch of rows at a time, so that a file of any size fits in memory."""

from __future__ import annotations

import io
import re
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
from plagcheck.readers.records.fields import Malformed, Row
from plagcheck.text.notes import Note

_BATCH_BYTES, _MAX_ROWS = 2 * MB, 8192
_CODECS = {"uncompressed": "none"} | {name: name for name in ("gzip", "brotli", "zstd", "lz4")}
# These are the columns, in a printed schema, whose logical type pyarrow reads but cannot write.
_UNWRITABLE_TYPE = re.compile(r"field_id=-?\d+ (.+) \((?:Interval|Variant)\b")
_MAX_MICROSECONDS = (2**63 - 1) // 1000 - 1  # Beyond this, a count of nanoseconds overflows.


@dataclass(frozen=True)
class ArrowBatch:
    """An Arrow record batch, from row number `first`."""

    format: FileFormat
    batch: Any
    first: int

    def rows(self) -> Iterator[Row]:
        """A row with a string that is not UTF-8 is malformed."""
        from plagcheck.readers.records.arrow_values import ColumnReader

        names, reader = self.batch.schema.names, ColumnReader()
        columns = [reader.values(column) for column in self.batch.columns]
        if not reader.is_invalid:
            for number, cells in enumerate(zip(*columns), self.first):
                yield number, dict(zip(names, cells))
        elif len(self.batch) == 1:
            yield self.first, Malformed("encoding", "has text that is not valid UTF-8")
        else:  # Halving the batch finds the rows at fault.
            half = len(self.batch) // 2
            yield from replace(self, batch=self.batch.slice(0, half)).rows()
            yield from replace(self, batch=self.batch.slice(half), first=self.first + half).rows()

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
        raise ReadError(
            f"Parquet needs pyarrow. {how_to_install('parquet')}", code="missing-dependency"
        ) from None
    try:
        return parquet.ParquetFile(
            stream, buffer_size=MB, pre_buffer=False, coerce_int96_timestamp_unit=int96_unit
        )
    except pyarrow.ArrowException as error:
        cause = cause_of(error).partition(". ")[0][:200]
        raise ReadError(
            f"damaged or cut short ({cause}). Get or save a new copy", code="damaged"
        ) from error


def parquet_batches(stream: IO[bytes]) -> Iterator[RecordBatch]:
    (file, format), first = _open_exactly(stream), 1
    footer = file.metadata.metadata or {}
    format = replace(
        format,
        codecs=_codecs(file),
        retyped=tuple(_UNWRITABLE_TYPE.findall(str(file.schema))),
        footer=tuple((key, value) for key, value in footer.items() if key != b"ARROW:schema"),
    )
    for at in range(file.num_row_groups):
        group = file.metadata.row_group(at)
        rows = _BATCH_BYTES * group.num_rows // max(group.total_byte_size, 1)
        for batch in file.iter_batches(min(max(rows, 1), _MAX_ROWS), [at], use_threads=False):
            yield ArrowBatch(replace(format, notes=_unread_notes(batch)), batch, first)
            first += len(batch)
    if first == 1:
        yield ParsedBatch(format, [], [])


def _codecs(file: Any) -> tuple[str, ...]:
    """The codec of each column in the first row group, as pyarrow's writer names it."""
    if not file.num_row_groups:
        return ()
    group = file.metadata.row_group(0)
    names = (group.column(at).compression.lower() for at in range(group.num_columns))
    return tuple(_CODECS.get(name.partition("_")[0], "snappy") for name in names)


def _unread_notes(batch: Any) -> tuple[Note, ...]:
    from plagcheck.readers.records.arrow_values import ColumnReader, holds_bytes

    notes = []
    for field, column in zip(batch.schema, batch.columns):
        if holds_bytes(field.type):
            (reader := ColumnReader()).values(column)
            if reader.has_unread:
                message = f"the column {field.name[:60]!r} has bytes that are not UTF-8 text"
                notes.append(Note("partly-read", f"{message}, and those were not read"))
    return tuple(notes)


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
