"""Arrays parked on disk during a build, and sorted runs that are read back by key range."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import AnyArray, Hashes, Ints
from plagcheck.index.postings import RANGE_BITS

RANGES = 1 << RANGE_BITS
_SLAB_VALUES = 1 << 20


@dataclass(frozen=True)
class Spilled:
    path: str
    offset: int
    count: int
    dtype: str

    def read_into(self, target: AnyArray, start: int = 0) -> None:
        with open(self.path, "rb") as stream:
            stream.seek(self.offset + start * target.itemsize)
            if stream.readinto(target.data) != target.nbytes:
                raise OSError(f"the temporary file {self.path} is cut short")

    def read(self) -> AnyArray:
        values = np.empty(self.count, self.dtype)
        self.read_into(values)
        return values


@dataclass(frozen=True)
class SortedRun:
    """Sorted 64-bit values. Those whose top bits are r begin at fences[r]."""

    values: Spilled
    fences: Ints

    def __len__(self) -> int:
        return self.values.count


class Spill:
    """One scratch file. Its name is random, so a task that is run twice never meets itself."""

    def __init__(self, scratch: Path):
        self.path = str(scratch / os.urandom(8).hex())
        self._size = 0

    def park(self, values: AnyArray) -> Spilled:
        with open(self.path, "ab") as stream:
            stream.write(np.ascontiguousarray(values).data)
        self._size += values.nbytes
        return Spilled(self.path, self._size - values.nbytes, len(values), values.dtype.str)

    def park_run(self, ordered: Hashes) -> SortedRun:
        edges = np.arange(RANGES, dtype=np.uint64) << (64 - RANGE_BITS)
        return SortedRun(
            self.park(ordered), np.append(np.searchsorted(ordered, edges), len(ordered))
        )


def slabs(total: int) -> Iterator[tuple[int, int]]:
    """Spans of key ranges that each hold about a million of `total` values."""
    step = max(1, RANGES * _SLAB_VALUES // max(total, 1))
    return pairwise([*range(0, RANGES, step), RANGES])


def gather(runs: Sequence[SortedRun], slab: tuple[int, int], shifts: Sequence[int] = ()) -> Hashes:
    """The runs' values within a slab, unsorted. shifts[i] is added to those of run i."""
    spans = [(int(run.fences[slab[0]]), int(run.fences[slab[1]])) for run in runs]
    values = np.empty(sum(end - start for start, end in spans), np.uint64)
    at = 0
    for number, (run, (start, end)) in enumerate(zip(runs, spans)):
        if end > start:
            target = values[at : at + end - start]
            run.values.read_into(target, start)
            if shifts and shifts[number]:
                target += np.uint64(shifts[number])
            at += end - start
    return values
