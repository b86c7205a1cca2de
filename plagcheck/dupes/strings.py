"""A long list of strings, compressed in blocks so that a few can be fetched cheaply."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Ints, distinct, firsts, offsets_of
from plagcheck.core.lsh import slices
from plagcheck.core.storage.blocks import CompressedBlocks
from plagcheck.core.storage.container import Stored, whole
from plagcheck.dupes.settings import BLOCK_BYTES

_SEPARATOR = b"\xff"  # This byte never occurs in UTF-8.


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

    @classmethod
    def joined(cls, pieces: Sequence[StringStore]) -> StringStore:
        return cls(
            np.concatenate([whole(piece.data) for piece in pieces]),
            offsets_of(np.concatenate([np.diff(whole(piece.offsets)) for piece in pieces])),
            offsets_of(np.concatenate([np.diff(whole(piece.counts)) for piece in pieces])),
        )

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
