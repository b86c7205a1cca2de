"""The n-grams seen so far, in a scalable Bloom filter (Almeida et al., 2007).

A Bloom filter that is overfull cuts good text. So when one has its capacity, a larger one takes
over, and an n-gram was seen if any of them has it. The filters of an earlier run come first.
"""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, firsts, hash_order, offsets_of, owners
from plagcheck.core.filters import sizing
from plagcheck.core.filters.base import Filter, read_filter, write_filter
from plagcheck.core.filters.bloom import BloomFilter
from plagcheck.core.filters.items import Items
from plagcheck.core.lsh import slices
from plagcheck.core.storage.container import Container, Kind, write_container
from plagcheck.text.respelling import HASHING

PARAGRAPHS = Kind(
    b"PARA", "paragraph filter", "Write one with: plagcheck dupes PATH --paragraphs --save FILE"
)
# The best number for a rate of 0.0001 is 13. Six need 1.3 times the memory, but less time.
_MAX_HASHES = 6
# The filter is quicker with more sorted n-grams at once, but each takes 70 bytes meanwhile.
NGRAMS_AT_ONCE = 200_000
_GROWTH = 3  # A new filter holds this many times the n-grams that the run has added so far.


class SeenNgrams:
    """`capacity` sizes the first new filter, and each has the false-positive rate `fpr` when full.

    `hashing` is the version of the word hashes, which must be that of any saved filter.
    """

    def __init__(self, capacity: int, fpr: float, saved: Path | None = None):
        sizing.require_rate(fpr)
        self.capacity, self._fpr = capacity, fpr
        self._hashes = min(math.ceil(-math.log2(fpr)), _MAX_HASHES)
        sizing.require_memory(sizing.bits_for_hash_count(capacity, fpr, self._hashes) // 8)
        self.added = self._room = 0
        self.hashing, self._filters = _load(saved) if saved else (HASHING, [])

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in self._filters)

    def fpr(self) -> float:
        """The chance that a new n-gram is now taken for a seen one. It was lower until now."""
        return -math.expm1(sum(math.log1p(-each.expected_fpr()) for each in self._filters))

    def count_and_add(self, hashes: Hashes, sizes: Ints) -> Ints:
        """For each paragraph, how many of its n-grams an earlier paragraph had. Then add them all.

        The paragraphs are in order, and paragraph i owns the next sizes[i] hashes.
        """
        edges, parts = offsets_of(sizes), slices(sizes, NGRAMS_AT_ONCE)
        counts = [self._count(hashes[edges[p.start] : edges[p.stop]], sizes[p]) for p in parts]
        return np.concatenate([np.empty(0, np.int64), *counts])

    def _count(self, hashes: Hashes, sizes: Ints) -> Ints:
        order = hash_order(hashes)
        hashes, paragraphs = hashes.take(order), owners(sizes).take(order)
        is_first = firsts(hashes)
        groups = np.cumsum(is_first) - 1
        is_seen = self._test_and_add(hashes[is_first]).take(groups)
        is_seen |= paragraphs > paragraphs[is_first].take(groups)
        return np.bincount(paragraphs[is_seen], minlength=len(sizes))

    def _test_and_add(self, hashes: Hashes) -> Mask:
        is_seen = np.zeros(len(hashes), bool)
        for each in self._filters:
            is_seen |= each.contains_many(Items(hashes))
        new = hashes[~is_seen]
        if len(new) > self._room:
            self._room = max(_GROWTH * self.added or self.capacity, len(new))
            self._filters.append(BloomFilter(self._room, self._fpr, hashes=self._hashes))
        if len(new):
            self._filters[-1].add_many(Items(new))
        self.added += len(new)
        self._room -= len(new)
        return is_seen

    def write(self, path: Path) -> None:
        with write_container(path, PARAGRAPHS) as writer:
            writer.meta.update(hashing=self.hashing, filters=len(self._filters))
            for at, each in enumerate(self._filters):
                write_filter(each, writer, f"filter{at}")


def _load(path: Path) -> tuple[int, list[Filter]]:
    container = Container(path, PARAGRAPHS)
    with container.interpreting():
        hashing, count = int(container.meta["hashing"]), int(container.meta["filters"])
    keys = (f"filter{at}" for at in range(count))
    return hashing, [read_filter(container, writable=True, key=key) for key in keys]


def needed_ngrams(sizes: Ints, threshold: float) -> Ints:
    """How many of its n-grams must have been seen for a paragraph to be cut."""
    # The margin keeps 0.07 * 100, which is 7.000000000000001, from becoming 8.
    needed: Ints = np.ceil(sizes * threshold - 1e-9).astype(np.int64).clip(1)
    return needed


def wrong_cut_chance(fpr: float, threshold: float, ngrams: int) -> float:
    """The chance that false positives alone cut a paragraph, from the binomial distribution."""
    needed = int(needed_ngrams(np.array([ngrams]), threshold)[0])
    return sum(
        math.comb(ngrams, hits) * fpr**hits * (1 - fpr) ** (ngrams - hits)
        for hits in range(needed, ngrams + 1)
    )
