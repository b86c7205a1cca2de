"""Searching a pile for its near-duplicates, as pairs or as groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, firsts, members, offsets_of
from plagcheck.core.lsh import Buckets, Pairs
from plagcheck.dupes.groups import Groups, Joiner
from plagcheck.dupes.pile import Pile, Progress, no_progress
from plagcheck.dupes.settings import CROWDED_LOAD, SCREENING_RISK
from plagcheck.dupes.verify import Links, least_agreement, screened, verify
from plagcheck.parallel.workers import Workers

_SPELLED_AT_ONCE = 1 << 16


@dataclass
class Tally:
    """`identical` and `near` count pairs of documents, and the others pairs of distinct texts.

    `complete` is false if pairs within a group were passed over.
    """

    identical: int
    near: int = 0
    candidates: int = 0
    confirmed: int = 0
    complete: bool = True

    @property
    def pairs(self) -> int:
        return self.identical + self.near


class Search:
    """One pass over a pile. `tally` is final once the pairs or groups have been taken."""

    def __init__(self, pile: Pile, workers: Workers, exact: bool = False, remember: bool = False):
        """With `remember`, `seen` gathers the links between heads, unless they may be too many."""
        self.pile, self.exact, self.workers = pile, exact, workers
        self._counts = pile.copy_counts
        self.tally = Tally(identical=int((self._counts * (self._counts - 1) // 2).sum()))
        # Checking every pair is a search in which all the texts share one bucket.
        heads = pile.heads
        everything = Buckets(heads, np.arange(len(heads)) == 0)
        self.buckets = everything if exact else Buckets.of(pile.tables)
        if pile.contexts.any():
            self.buckets = _divided(self.buckets, pile.contexts)
        self.seen: list[Links] | None = None
        if remember and self.buckets.load() <= CROWDED_LOAD:
            self.seen = []

    @property
    def miss_chance(self) -> float:
        """For a pair exactly at the threshold. A more similar pair is missed less often."""
        settings = self.pile.settings
        if self.exact or settings.threshold == 1:
            return 0
        return min(1, 1 - settings.banding.probability(settings.threshold) + SCREENING_RISK)

    def pairs(self, progress: Progress = no_progress) -> Iterator[Links]:
        """Pairs of copies, then the other pairs. Each has its earlier document first."""
        repeated = np.flatnonzero(self._counts > 1)
        yield from self._between_copies(Links(repeated, repeated, np.ones(len(repeated))))
        for links in self.links(self.buckets.pairs(), progress):
            yield from self._between_copies(links)

    def groups(self, progress: Progress = no_progress) -> Groups:
        joiner, buckets = Joiner(len(self.pile)), self.buckets
        if self.exact or buckets.load() <= CROWDED_LOAD:
            candidates = buckets.pairs()
        else:
            self.tally.complete = False
            stars = buckets.stars()
            for links in self.links([stars], progress):
                joiner.join(links)
            candidates = _without(buckets.pairs(joiner.labels.copy()), stars)
        for links in self.links(candidates, progress):
            joiner.join(links)
        return joiner.groups(self.pile)

    def links(self, candidates: Iterable[Pairs], progress: Progress) -> Iterator[Links]:
        """The candidate pairs of heads that reach the threshold."""
        for links in verify(self.pile, self._screened(candidates, progress), self.workers):
            if self.seen is not None:
                self.seen.append(links)
            self.tally.confirmed += len(links)
            self.tally.near += int(self._counts[links.first] @ self._counts[links.second])
            yield links

    def _screened(self, candidates: Iterable[Pairs], progress: Progress) -> Iterator[Pairs]:
        least = least_agreement(self.pile.settings.hashes, self.pile.settings.threshold)
        for pairs in candidates:
            self.tally.candidates += len(pairs[0])
            progress("Candidates", self.tally.candidates, None)
            yield pairs if self.exact else screened(self.pile, pairs, least)

    def _between_copies(self, links: Links) -> Iterator[Links]:
        """Each copy of one head with each copy of the other, a bounded number at a time."""
        copies, starts = self.pile.copies, self.pile.copy_offsets
        offsets = offsets_of(self._counts[links.first] * self._counts[links.second])
        for at in range(0, offsets[-1], _SPELLED_AT_ONCE):
            places = np.arange(at, min(at + _SPELLED_AT_ONCE, offsets[-1]))
            link = np.searchsorted(offsets, places, "right") - 1
            left, right = links.first[link], links.second[link]
            row, column = np.divmod(places - offsets[link], self._counts[right])
            kept = (left != right) | (row < column)
            one, other = copies[starts[left] + row][kept], copies[starts[right] + column][kept]
            yield Links(np.minimum(one, other), np.maximum(one, other), links.jaccard[link[kept]])


def _divided(buckets: Buckets, labels: Array) -> Buckets:
    """Each bucket as one for each label among its members."""
    order = np.lexsort((labels[buckets.numbers], np.cumsum(buckets.opens)))
    numbers = buckets.numbers[order]
    return Buckets(numbers, buckets.opens | firsts(labels[numbers]))


def _packed(first: Array, second: Array) -> Array:
    packed: Array = np.minimum(first, second) << 32 | np.maximum(first, second)
    return packed


def _without(candidates: Iterable[Pairs], done: Pairs) -> Iterator[Pairs]:
    known = _packed(*done)
    for first, second in candidates:
        fresh = ~members(_packed(first, second), known)
        yield first[fresh], second[fresh]
