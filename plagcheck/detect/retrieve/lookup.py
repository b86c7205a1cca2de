"""The posting lists of a batch of texts' keys.

A spot names one block of the index: a document's number in the high bits, and the block's number
within that document in the low ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, covered, firsts, members
from plagcheck.detect.align.analysis import KeyTable
from plagcheck.index.lookup import Located, Shards
from plagcheck.index.postings import BLOCK_BITS

BLOCK_MASK = (1 << BLOCK_BITS) - 1


@dataclass(frozen=True)
class Query:
    """Keys to look up. `screened` says for each shard which of them its filter holds."""

    index: Shards
    keys: Array
    screened: Array | None = None


class Lookup:
    """A key's place is its position in the batch, and `texts` says whose each place is.

    Several queries spell the same places under different hashing versions. `own` is the sorted
    array of `text << 32 | document` for the documents that each text must not find.
    """

    def __init__(self, queries: Sequence[Query], texts: Array, own: Array):
        self.texts, self._own = texts, own
        self.counts, self.uses_before = np.zeros((2, len(texts)), np.int64)
        self._found = [self._locate(query) for query in queries]

    def _locate(self, query: Query) -> tuple[Shards, Located, Array]:
        screened = query.screened
        places = np.flatnonzero(np.ones(len(query.keys)) if screened is None else screened.any(0))
        table = KeyTable.of(query.keys[places], places, places)
        asked = None if screened is None else screened[:, table.first[table.offsets[:-1]]]
        located = query.index.locate(table.keys, asked)
        # A place that no filter holds gets the number after the last key, which has no postings.
        numbers = np.full(len(query.keys), len(table.keys))
        numbers[table.first] = np.repeat(np.arange(len(table.keys)), np.diff(table.offsets))
        self.counts += np.append(located.counts.sum(axis=0), 0)[numbers]
        groups = numbers[table.first] << 32 | self.texts[table.first]
        self.uses_before[table.first] = ranks_within(groups)
        return query.index, located, numbers

    def hits(self, places: Array, most: int) -> tuple[Array, Array]:
        """The first `most` postings of each place's key: the place of each, and its spot."""
        columns = []
        for index, located, numbers in self._found:
            asked = places[numbers[places] < located.counts.shape[1]]
            which, blocks, documents = index.hits(located, numbers[asked], most)
            columns.append((asked[which], documents << BLOCK_BITS | blocks))
        places, spots = (np.concatenate(column) for column in zip(*columns))
        if len(self._own):
            others = ~members(self.texts[places] << 32 | spots >> BLOCK_BITS, self._own)
            places, spots = places[others], spots[others]
        return places, spots

    def in_long_runs(self, mask: Array, least: Array | int) -> Array:
        """The mask without its runs of under `least` places, which may differ for each text."""
        goes_on = mask & ~firsts(self.texts)
        goes_on[1:] &= mask[:-1]
        starts = np.flatnonzero(mask & ~goes_on)
        ends = np.flatnonzero(mask & ~np.append(goes_on[1:], False)) + 1
        long = ends - starts >= (least if isinstance(least, int) else least[self.texts[starts]])
        return covered(len(mask), starts[long], ends[long])


def ranks_within(groups: Array) -> Array:
    """0, 1, 2, ... along each stretch of equal values."""
    places = np.arange(len(groups))
    ranks: Array = places - np.maximum.accumulate(places * firsts(groups))
    return ranks


def order_by(spots: Array, places: Array) -> Array:
    """The order that sorts by spot, then place. Packing them, where they fit, is much faster."""
    if not len(spots):
        return np.zeros(0, np.int64)
    blocks = spots & BLOCK_MASK
    dense = (spots >> BLOCK_BITS) * (int(blocks.max()) + 1) + blocks
    place_bits, order_bits = int(places.max()).bit_length(), len(spots).bit_length()
    if int(dense.max()).bit_length() + place_bits + order_bits > 63:
        return np.lexsort((places, spots))
    packed = (dense << place_bits | places) << order_bits | np.arange(len(spots))
    packed.sort()
    order: Array = packed & (1 << order_bits) - 1
    return order
