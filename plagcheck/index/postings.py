"""The posting lists: from a key to the blocks of text that hold it.

A posting is 36 bits of key above 28 bits of block. On disk the key's top bits choose a bucket,
and the rest share 32 bits with the block. Every index compares the same 36 bits, so the answers
do not depend on how a corpus is divided into files.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, bisect, ranges
from plagcheck.core.storage.container import Container
from plagcheck.errors import SettingError

BLOCK_BITS = 28
RANGE_BITS = 10  # a table is written, and read back, in ranges of keys that share these top bits
_BLOCK_MASK = np.uint64((1 << BLOCK_BITS) - 1)
_SPARE_BITS = 64 - BLOCK_BITS - 32


def pack(keys: Hashes, blocks: Ints) -> Hashes:
    packed: Hashes = keys & ~_BLOCK_MASK
    packed |= blocks.view(np.uint64)
    return packed


@dataclass(frozen=True)
class PostingLayout:
    block_bits: int

    @classmethod
    def holding(cls, blocks: int) -> PostingLayout:
        if blocks >> BLOCK_BITS:
            raise SettingError("too much text for one index file. Use --shard-size")
        return cls(max(RANGE_BITS - _SPARE_BITS, blocks.bit_length()))

    @property
    def bucket_bits(self) -> int:
        return self.block_bits + _SPARE_BITS

    def buckets(self, postings: Hashes) -> Ints:
        return (postings >> (64 - self.bucket_bits)).view(np.int64)

    def bucket_span(self, slab: tuple[int, int]) -> tuple[int, int]:
        return slab[0] << self.bucket_bits - RANGE_BITS, slab[1] << self.bucket_bits - RANGE_BITS

    def entries(self, postings: Hashes) -> Hashes:
        entries = (postings >> BLOCK_BITS).astype(np.uint32)
        entries <<= self.block_bits
        entries |= postings.astype(np.uint32) & np.uint32((1 << self.block_bits) - 1)
        return entries


class StoredPostings:
    def __init__(self, container: Container):
        self.entries = container.sections["postings.entries"]
        self.directory = container.sections["postings.directory"]
        self.layout = PostingLayout((len(self.directory) - 1).bit_length() - 1 - _SPARE_BITS)
        self.block_mask = np.uint32((1 << self.layout.block_bits) - 1)

    def find(self, keys: Hashes) -> tuple[Ints, Ints]:
        """Where each key's entries begin, and how many it has."""
        buckets, targets = self.layout.buckets(keys), self.layout.entries(keys & ~_BLOCK_MASK)
        high = self.directory.take(buckets + 1).astype(np.int64)
        starts = bisect(self.entries.take, targets, self.directory.take(buckets), high)
        # No block has the highest number, so this lies past all of a key's entries.
        targets |= self.block_mask
        present = np.flatnonzero(starts < high)
        present = present[self.entries.take(starts[present]) < targets[present]]
        counts = np.zeros(len(keys), np.int64)
        ends = bisect(self.entries.take, targets[present], starts[present] + 1, high[present])
        counts[present] = ends - starts[present]
        return starts, counts

    def blocks(self, starts: Ints, counts: Ints) -> Ints:
        return (self.entries.take(ranges(starts, counts)) & self.block_mask).astype(np.int64)

    def unpack(self, slab: tuple[int, int], renumbered: Ints) -> Hashes:
        """A slab's postings with new block numbers. A number below zero drops the block."""
        first, end = self.layout.bucket_span(slab)
        offsets = self.directory.read(first, end + 1).astype(np.int64)
        entries = self.entries.read(int(offsets[0]), int(offsets[-1]))
        tops = np.arange(first, end, dtype=np.uint64) << (64 - self.layout.bucket_bits)
        postings: Hashes = np.repeat(tops, np.diff(offsets))
        postings |= (entries >> self.layout.block_bits).astype(np.uint64) << BLOCK_BITS
        blocks = renumbered.take(entries & self.block_mask)
        postings |= blocks.view(np.uint64)
        return postings.compress(blocks >= 0)
