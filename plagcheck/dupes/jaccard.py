"""Exact Jaccard similarity of many pairs of shingle sets."""

from __future__ import annotations

import numpy as np

from plagcheck.core.arrays import Floats, Hashes, Ints, firsts, members, offsets_of, owners, ranges
from plagcheck.text.shingles import Shingles

# Comparing one shingle costs about as much as comparing this many words of a bit set, and
# turning sets into bit sets about as much as this many comparisons of each.
_WORDS_PER_SHINGLE, _PAIRS_PER_SET = 6, 4
_CHUNK_WORDS = 1 << 15


def jaccard(sets: Shingles, first: Ints, second: Ints, threshold: float) -> Floats:
    """The similarity of each pair of non-empty sets, or 0 where sizes rule out the threshold.

    Quickest when `first` is sorted.
    """
    sizes = np.diff(sets.offsets)
    smaller = np.minimum(sizes[first], sizes[second])
    total = sizes[first] + sizes[second]
    possible = np.flatnonzero(smaller / (total - smaller) >= threshold)
    shared = np.zeros(len(total), np.int64)
    shared[possible] = shared_counts(sets, first[possible], second[possible])
    similarities: Floats = shared / (total - shared)
    return similarities


def shared_counts(sets: Shingles, first: Ints, second: Ints) -> Ints:
    """The size of the intersection of each pair of non-empty sets."""
    bits = _bit_sets(sets) if len(first) > _PAIRS_PER_SET * len(sets) else None
    if bits is None:
        return _shared_by_search(sets, first, second)
    return _shared_by_bits(bits, first, second)


def _shared_by_search(sets: Shingles, first: Ints, second: Ints) -> Ints:
    shared = np.empty(len(first), np.int64)
    starts, sizes = sets.offsets[second], np.diff(sets.offsets)[second]
    edges = [*np.flatnonzero(firsts(first)).tolist(), len(first)]
    for start, end in zip(edges, edges[1:]):
        own = sets.of(first[start])
        if end - start == 1:
            shared[start] = np.count_nonzero(members(sets.of(second[start]), own))
        else:
            found = members(sets.hashes.take(ranges(starts[start:end], sizes[start:end])), own)
            shared[start:end] = np.add.reduceat(found, offsets_of(sizes[start:end])[:-1])
    return shared


def _bit_sets(sets: Shingles) -> Hashes | None:
    """A row for each set and a bit for each shingle that two sets have, unless that is too wide."""
    order = np.argsort(sets.hashes)
    new = firsts(sets.hashes.take(order))
    repeated = np.flatnonzero(~(new & np.roll(new, -1)))
    columns = np.cumsum(new[repeated]) - 1
    words = int(columns.max(initial=0)) // 64 + 1
    if words * len(sets) > _WORDS_PER_SHINGLE * len(sets.hashes):
        return None
    rows = owners(np.diff(sets.offsets)).take(order[repeated])
    bits = np.zeros(len(sets) * words, np.uint64)
    # No bit is set twice, so adding serves, and numpy has a fast path for it.
    np.add.at(bits, rows * words + (columns >> 6), np.uint64(1) << (columns & 63).astype(np.uint64))
    return bits.reshape(-1, words)


def _shared_by_bits(bits: Hashes, first: Ints, second: Ints) -> Ints:
    shared = np.empty(len(first), np.int64)
    step = max(1, _CHUNK_WORDS // bits.shape[1])
    for at in range(0, len(first), step):
        both = bits.take(first[at : at + step], axis=0)
        both &= bits.take(second[at : at + step], axis=0)
        shared[at : at + step] = np.bitwise_count(both).sum(axis=1, dtype=np.uint32)
    return shared
