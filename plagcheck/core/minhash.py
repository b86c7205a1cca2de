"""MinHash: short signatures whose agreement estimates the Jaccard similarity of sets."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, offsets_of
from plagcheck.core.filters.items import Batch, as_items
from plagcheck.core.hashing import mix
from plagcheck.errors import SettingError

MAX_HASHES = 4096
EMPTY = 0xFFFFFFFF
# A chunk and its products stay in the processor's cache while every hash passes over them.
_CHUNK = 1 << 15


def require_hash_count(hashes: int) -> None:
    if not 1 <= hashes <= MAX_HASHES:
        raise SettingError(f"the number of hashes is from 1 to {MAX_HASHES:,}, not {hashes}")


class MinHash:
    """A seeded family of hash functions that turns sets into signatures (Broder, 1997).

    Two signatures agree at a position with a probability equal to the Jaccard similarity of
    their sets. More hashes cost time and space; the estimate's standard error is at most
    0.5 / sqrt(hashes). A set is any iterable of str, bytes or int, or an integer array.

    >>> minhash = MinHash(hashes=102)
    >>> MinHash.similarity(minhash.signature({"a", "b"}), minhash.signature(["b", "a", "b"]))
    1.0
    """

    def __init__(self, hashes: int = 102, seed: int = 0):
        require_hash_count(hashes)
        self.hashes, self.seed = hashes, seed
        start = mix(np.array([seed % 2**64], np.uint64))
        drawn = mix(np.arange(1, hashes + 1, dtype=np.uint64) + np.uint64(start[0]))
        # An odd multiplier permutes the 32-bit integers. That is enough for well-mixed items.
        self._multipliers = (drawn >> 32).astype(np.uint32) | 1

    def signature(self, items: Batch) -> Hashes:
        """One uint32 for each hash. Order and repeats among the items do not matter."""
        row: Hashes = self.signatures([items])[0]
        return row

    def signatures(self, sets: Iterable[Batch]) -> Hashes:
        """One row for each set."""
        hashed = [as_items(items).hashes for items in sets]
        joined = np.concatenate([np.empty(0, np.uint64), *hashed])
        return sign(self, joined, offsets_of([len(each) for each in hashed]))

    @staticmethod
    def similarity(first: Hashes, second: Hashes) -> float:
        """The Jaccard similarity that two signatures suggest. An empty set is like no other."""
        if first.shape != second.shape or first.ndim != 1:
            raise SettingError("similarity takes two signatures made by the same MinHash")
        return 0.0 if (first == EMPTY).all() else float(np.mean(first == second))


def sign(minhash: MinHash, hashes: Hashes, offsets: Ints) -> Hashes:
    """Signatures of sets laid end to end: set i is hashes[offsets[i] : offsets[i + 1]].

    The hashes must be well-mixed 64-bit integers.
    """
    signatures = np.full((len(offsets) - 1, minhash.hashes), EMPTY, np.uint32)
    filled = np.flatnonzero(np.diff(offsets))
    starts = offsets[filled]
    for at in range(0, len(hashes), _CHUNK):
        # Zero would be the minimum under every multiplier, so values are made odd.
        values = (hashes[at : at + _CHUNK] >> 32).astype(np.uint32) | 1
        low, high = np.searchsorted(starts, [at, at + len(values) - 1], "right")
        cuts, rows = np.maximum(starts[low - 1 : high] - at, 0), filled[low - 1 : high]
        products = np.empty_like(values)
        minima = np.empty((minhash.hashes, len(cuts)), np.uint32)
        for multiplier, row in zip(minhash._multipliers, minima):
            np.minimum.reduceat(np.multiply(values, multiplier, out=products), cuts, out=row)
        signatures[rows] = np.minimum(signatures[rows], minima.T)
    return signatures
