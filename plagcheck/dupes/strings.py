"""A long list of strings, compressed in blocks so that a few can be fetched cheaply."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import zstandard

from plagcheck.core.arrays import Array, distinct, firsts, offsets_of
from plagcheck.core.lsh import slices
from plagcheck.core.storage.container import Section, Stored, whole
from plagcheck.dupes.settings import BLOCK_BYTES

_SEPARATOR = b"\xff"  # never occurs in UTF-8


@dataclass(frozen=True)
class Strings:
    """Block i is data[offsets[i] : offsets[i + 1]], and begins with string number counts[i]."""

    data: Stored
    offsets: Stored
    counts: Stored

    @classmethod
    def of(cls, strings: Sequence[str]) -> Strings:
        encoded = [string.encode("utf-8", "surrogatepass") for string in strings]
        parts = list(slices(np.array([len(each) + 1 for each in encoded]), BLOCK_BYTES))
        compress = zstandard.ZstdCompressor(level=1).compress
        blocks = [compress(_SEPARATOR.join(encoded[part])) for part in parts]
        return cls(
            np.frombuffer(b"".join(blocks), np.uint8),
            offsets_of([len(block) for block in blocks]),
            offsets_of([part.stop - part.start for part in parts]),
        )

    @classmethod
    def joined(cls, pieces: Sequence[Strings]) -> Strings:
        return cls(
            np.concatenate([whole(piece.data) for piece in pieces]),
            offsets_of(np.concatenate([np.diff(whole(piece.offsets)) for piece in pieces])),
            offsets_of(np.concatenate([np.diff(whole(piece.counts)) for piece in pieces])),
        )

    def take(self, numbers: Array) -> list[str]:
        """The strings in the order asked for. Each block is unpacked once."""
        wanted, counts, offsets = distinct(numbers), whole(self.counts), whole(self.offsets)
        blocks = np.searchsorted(counts, wanted, "right") - 1
        within = (wanted - counts[blocks]).tolist()
        edges = [*np.flatnonzero(firsts(blocks)).tolist(), len(wanted)]
        decompress = zstandard.ZstdDecompressor().decompress
        found: list[str] = []
        for first, end in zip(edges, edges[1:]):
            block = self._read(*offsets[blocks[first] : blocks[first] + 2].tolist())
            encoded = decompress(block.data).split(_SEPARATOR)
            found += [encoded[at].decode("utf-8", "surrogatepass") for at in within[first:end]]
        return [found[at] for at in np.searchsorted(wanted, numbers).tolist()]

    def _read(self, start: int, end: int) -> Array:
        data = self.data
        return data.read(start, end) if isinstance(data, Section) else data[start:end]
