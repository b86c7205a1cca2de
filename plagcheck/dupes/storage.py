"""Where a search keeps what does not fit in memory: arrays and compressed strings in files."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import numpy as np

from plagcheck.core.arrays import AnyArray, Ints, distinct, firsts, offsets_of
from plagcheck.core.lsh import slices
from plagcheck.core.storage.blocks import CompressedBlocks
from plagcheck.core.storage.container import Stored, whole
from plagcheck.dupes.settings import BLOCK_BYTES
from plagcheck.errors import PlagcheckError, cause_of

_SEPARATOR = b"\xff"  # This byte never occurs in UTF-8.
_WINDOW_BYTES = 1 << 24


@contextmanager
def writing_scratch(folder: Path) -> Iterator[None]:
    """Keep a full scratch disk from being blamed on the output file."""
    try:
        yield
    except OSError as error:
        raise PlagcheckError(
            f"cannot write temporary files in {folder.parent}: {cause_of(error)}. "
            "Free some space, or set TMPDIR to a folder on another disk"
        ) from error


class DiskArray:
    """A file of rows that grows at its end. It can be sent to a worker, which reads the file."""

    def __init__(self, path: Path, dtype: Any):
        self._path, self._dtype, self._length = path, np.dtype(dtype), 0
        path.touch()

    def __len__(self) -> int:
        return self._length

    def append(self, rows: AnyArray) -> None:
        with self._path.open("ab") as stream:
            stream.write(rows.tobytes())
        self._length += len(rows)

    def __getitem__(self, span: slice) -> AnyArray:
        start, end, _ = span.indices(self._length)
        with self._path.open("rb", buffering=0) as stream:
            stream.seek(start * self._dtype.itemsize)
            return np.frombuffer(stream.read((end - start) * self._dtype.itemsize), self._dtype)

    def chunks(self) -> Iterator[AnyArray]:
        step = _WINDOW_BYTES // self._dtype.itemsize
        return (self[at : at + step] for at in range(0, self._length, step))

    def take(self, numbers: Ints) -> AnyArray:
        """The rows in the order asked for. One window of the file is mapped at a time."""
        found, order = np.empty(len(numbers), self._dtype), np.argsort(numbers)
        size, ordered = self._dtype.itemsize, numbers[order].astype(np.int64)
        edges = [*np.flatnonzero(firsts(ordered * size // _WINDOW_BYTES)).tolist(), len(order)]
        for start, end in zip(edges, edges[1:]):
            low, high = int(ordered[start]), int(ordered[end - 1]) + 1
            window = np.memmap(self._path, self._dtype, "r", low * size, (high - low,))
            found[order[start:end]] = window.take(ordered[start:end] - low, axis=0)
        return found


@dataclass(frozen=True)
class StringStore(CompressedBlocks):
    """Block i begins with string number counts[i]."""

    counts: Stored

    @classmethod
    def from_strings(cls, strings: Sequence[str]) -> StringStore:
        encoded = [string.encode("utf-8", "surrogatepass") for string in strings]
        parts = list(slices(np.array([len(each) + 1 for each in encoded]), BLOCK_BYTES))
        blocks = CompressedBlocks.of(_SEPARATOR.join(encoded[part]) for part in parts)
        return cls(blocks.data, blocks.offsets, offsets_of([p.stop - p.start for p in parts]))

    def take(self, numbers: Ints) -> list[str]:
        """The strings in the order asked for. Each block is unpacked once."""
        wanted, counts = distinct(numbers), whole(self.counts)
        blocks = np.searchsorted(counts, wanted, "right") - 1
        within = (wanted - counts[blocks]).tolist()
        edges = [*np.flatnonzero(firsts(blocks)).tolist(), len(wanted)]
        found: list[str] = []
        for block, first, end in zip(self.read(distinct(blocks).tolist()), edges, edges[1:]):
            encoded = block.split(_SEPARATOR)
            found += [encoded[at].decode("utf-8", "surrogatepass") for at in within[first:end]]
        return [found[at] for at in np.searchsorted(wanted, numbers).tolist()]


class StringFile:
    """A StringStore that grows at its end, and keeps its blocks in a file."""

    def __init__(self, path: Path):
        self.data = DiskArray(path, np.uint8)
        self._offsets, self._counts = array("q", [0]), array("q", [0])

    def append(self, strings: StringStore) -> None:
        self.data.append(whole(strings.data))
        self._offsets.extend((whole(strings.offsets)[1:] + self._offsets[-1]).tolist())
        self._counts.extend((whole(strings.counts)[1:] + self._counts[-1]).tolist())

    def store(self) -> StringStore:
        return StringStore(cast(Stored, self.data), np.array(self._offsets), np.array(self._counts))

    def take(self, numbers: Ints) -> list[str]:
        return self.store().take(numbers)
