"""The few array idioms that numpy lacks: ragged ranges, runs and sorted sets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np

# The aliases are strings, so that start-up need not import numpy.typing.
Mask: TypeAlias = "np.ndarray[Any, np.dtype[np.bool_]]"
Ints: TypeAlias = "np.ndarray[Any, np.dtype[np.signedinteger[Any]]]"  # positions, counts, ids
Floats: TypeAlias = "np.ndarray[Any, np.dtype[np.floating[Any]]]"
Hashes: TypeAlias = "np.ndarray[Any, np.dtype[np.unsignedinteger[Any]]]"
Codes: TypeAlias = "np.ndarray[Any, np.dtype[np.integer[Any]]]"  # code points or bit fields
Bytes: TypeAlias = "np.ndarray[Any, np.dtype[np.uint8]]"  # raw bytes, or one small code each
AnyArray: TypeAlias = "np.ndarray[Any, np.dtype[Any]]"  # for storage and generic helpers


def offsets_of(lengths: Codes | Mask | Sequence[int]) -> Ints:
    """Where each piece starts when laid end to end, followed by the total."""
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:], dtype=np.int64)
    return offsets


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """range(start, start + length) for each pair, concatenated."""
    offsets = offsets_of(lengths)
    indices: Ints = np.repeat(starts.astype(np.int64) - offsets[:-1], lengths)
    indices += np.arange(len(indices))
    return indices


def owners(lengths: Ints | Sequence[int]) -> Ints:
    """For pieces laid end to end, the piece that each element belongs to."""
    return np.repeat(np.arange(len(lengths)), lengths)


def firsts(values: AnyArray) -> Mask:
    """A mask of the elements that differ from the one before."""
    mask = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=mask[1:])
    return mask


def distinct(values: AnyArray) -> AnyArray:
    """The sorted set of the values. Several times faster than np.unique on integers."""
    ordered = np.sort(values)
    return ordered.compress(firsts(ordered))


def tally(values: AnyArray) -> tuple[AnyArray, Ints]:
    """The sorted set of the values, and how often each occurs."""
    ordered = np.sort(values)
    starts = np.flatnonzero(firsts(ordered))
    return ordered[starts], np.diff(starts, append=len(ordered))


def members(values: AnyArray, ordered: AnyArray) -> Mask:
    """A mask of the values that occur in a sorted array."""
    if not len(ordered):
        return np.zeros(len(values), bool)
    found: Mask = ordered.take(np.searchsorted(ordered, values), mode="clip") == values
    return found


def runs(mask: Mask) -> tuple[Ints, Ints]:
    """The starts and exclusive ends of the stretches where a mask is true."""
    padded = np.zeros(len(mask) + 2, bool)
    padded[1:-1] = mask
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return edges[0::2], edges[1::2]


def covered(size: int, starts: Ints, ends: Ints) -> Mask:
    """A mask of the positions that lie in at least one of the spans."""
    steps = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
    return np.cumsum(steps[:size]) > 0


def bisect(read: Callable[[Ints], AnyArray], targets: AnyArray, low: Ints, high: Ints) -> Ints:
    """For each target, the first index in [low, high) whose value is not below it.

    The values come through `read`, so a search in a mapped file touches few pages.
    """
    low, high = low.astype(np.int64), high.astype(np.int64)
    active = np.flatnonzero(low < high)
    while len(active):
        middle = (low[active] + high[active]) >> 1
        below = read(middle) < targets[active]
        low[active[below]] = middle[below] + 1
        high[active[~below]] = middle[~below]
        active = active[low[active] < high[active]]
    return low


@cache
def keep_freed_memory() -> None:
    """Stop glibc from returning each batch's arrays to the system, only to fault them in again.

    It keeps up to twice the largest block that it has seen freed. That saves a third of the time.
    """
    np.empty(30_000_000, np.uint8)


def unit(vectors: Floats) -> Floats:
    """Each vector, scaled to length 1."""
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)
    return scaled


def ranks_within(groups: AnyArray) -> Ints:
    """0, 1, 2, ... along each stretch of equal values."""
    places = np.arange(len(groups))
    ranks: Ints = places - np.maximum.accumulate(places * firsts(groups))
    return ranks


def hash_order(hashes: Hashes) -> Ints:
    """A stable argsort at the speed of a sort, by putting each position in its hash's low bits.

    Hashes that differ in those bits alone stay in the order of their positions.
    """
    low = np.uint64((1 << len(hashes).bit_length()) - 1)
    keys = hashes & ~low
    keys |= np.arange(len(hashes), dtype=np.uint64)
    keys.sort()
    keys &= low
    return keys.view(np.int64)
