"""Copying Parquet's INT96 timestamps, which Spark, Hive and Impala write.

One holds any year to the nanosecond. Arrow has 64 bits for it: either microseconds, or
nanoseconds that wrap around outside the years 1677 to 2262.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.datasets.files.batches import Layout
from plagcheck.readers.records.parquet import open_parquet

_MOST_MICROSECONDS = (2**63 - 1) // 1000 - 1  # that can be counted in nanoseconds


def _ticks(column: Any) -> Iterator[Array]:
    """The timestamps at any depth of an Arrow array, as integers."""
    import pyarrow

    if pyarrow.types.is_timestamp(column.type):
        yield column.drop_null().cast("int64").to_numpy()
    elif pyarrow.types.is_struct(column.type):
        for child in column.flatten():
            yield from _ticks(child)
    elif column.type.num_fields:
        yield from _ticks(column.values)


def _all_ticks(file: Any, paths: list[str]) -> Iterator[Array]:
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


def open_exactly(stream: IO[bytes]) -> tuple[Any, Layout]:
    """The file, read in the unit that keeps its timestamps, and the layout for its copy."""
    file = open_parquet(stream)
    paths = [column.path for column in file.schema if column.physical_type == "INT96"]
    if not paths:
        return file, Layout("parquet", schema=file.schema_arrow)
    finer, is_fine, is_far = open_parquet(stream, "ns"), False, False
    for micro, nano in zip(_all_ticks(file, paths), _all_ticks(finer, paths)):
        is_fine |= bool((micro * 1000 != nano).any())  # both sides wrap around alike
        is_far |= bool((np.abs(micro) > _MOST_MICROSECONDS).any())
    file, unwritable = finer if is_fine else file, None
    if is_fine and is_far:
        unwritable = (
            "has INT96 timestamps both finer than a microsecond and outside the years 1677 to "
            "2262, which pyarrow cannot copy. Save them as microseconds or as text"
        )
    # pyarrow writes all of a file's timestamps as INT96, or none.
    is_mixed = any(column.logical_type.type == "TIMESTAMP" for column in file.schema)
    int96 = not is_mixed and _writes_early_dates()
    return file, Layout("parquet", schema=file.schema_arrow, int96=int96, unwritable=unwritable)
