"""Parquet, read a batch of rows at a time, so that a file of any size fits in memory."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, Any

from plagcheck.errors import ReadError, cause_of
from plagcheck.extras import how_to_install
from plagcheck.readers.limits import MB
from plagcheck.readers.records.fields import Row

_BATCH_BYTES, _MOST_ROWS = 2 * MB, 8192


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


def parquet_batches(file: Any) -> Iterator[Any]:
    """The rows as Arrow record batches, one row group after another."""
    for at in range(file.num_row_groups):
        group = file.metadata.row_group(at)
        rows = _BATCH_BYTES * group.num_rows // max(group.total_byte_size, 1)
        yield from file.iter_batches(min(max(rows, 1), _MOST_ROWS), [at], use_threads=False)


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


def batch_rows(batch: Any, first: int) -> Iterator[Row]:
    """Columns that can hold neither a text nor an id, such as embeddings, are left as None."""
    from pyarrow import types

    def values(column: Any) -> list[Any]:
        kind = column.type
        if types.is_binary(kind) or types.is_large_binary(kind):  # older writers store text so
            return [_decoded(value) for value in column.to_pylist()]
        is_wanted = types.is_integer(kind) or "uuid" in str(kind) or _holds_text(kind)
        try:
            return column.to_pylist() if is_wanted else [None] * len(column)
        except (ValueError, OverflowError):  # beside the text is a time that Python cannot hold
            return list(column.cast(_timeless(kind)).to_pylist())

    names = batch.schema.names
    for number, cells in enumerate(zip(*map(values, batch.columns)), first):
        yield number, dict(zip(names, cells))


def _decoded(value: bytes | None) -> str | None:
    try:
        return None if value is None else value.decode()
    except UnicodeDecodeError:
        return None


def parquet_rows(stream: IO[bytes]) -> Iterator[Row]:
    first = 1
    for batch in parquet_batches(open_parquet(stream)):
        yield from batch_rows(batch, first)
        first += len(batch)
