"""Searching a SignatureSet for near-duplicates, as pairs or as groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, firsts, members, offsets_of
from plagcheck.core.lsh import Buckets, Pairs
from plagcheck.dupes.groups import Groups, UnionFind
from plagcheck.dupes.settings import CROWDED_LOAD, SCREENING_RISK
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.verify import SimilarPairs, min_agreement, screen_candidates, verify
from plagcheck.index.job import Job

_EXPANDED_AT_ONCE = 1 << 16


@dataclass
class PairCounts:
    """`identical` and `near` count pairs of documents, and the others pairs of distinct texts.

    `complete` is false if pairs within a group were skipped.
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
    """One search for near-duplicates. `tally` is final once the pairs or groups have been taken."""

    def __init__(self, corpus: SignatureSet, job: Job, exact: bool = False, remember: bool = False):
        """With `remember`, `seen` keeps the confirmed pairs, unless there may be too many."""
        self.corpus, self.exact, self.job = corpus, exact, job
        self._counts = corpus.copy_counts
        self.tally = PairCounts(identical=int((self._counts * (self._counts - 1) // 2).sum()))
        # Checking every pair is a search in which all the texts share one bucket.
        representatives = corpus.representatives
        everything = Buckets(representatives, np.arange(len(representatives)) == 0)
        self.buckets = everything if exact else Buckets.of(corpus.tables)
        if (contexts := corpus.rows["context"]).any():
            self.buckets = _divided(self.buckets, contexts)
        self.seen: list[SimilarPairs] | None = None
        if remember and self.buckets.load() <= CROWDED_LOAD:
            self.seen = []

    @property
    def miss_chance(self) -> float:
        """For a pair exactly at the threshold. A more similar pair is missed less often."""
        settings = self.corpus.settings
        if self.exact or settings.threshold == 1:
            return 0
        return min(1, 1 - settings.banding.probability(settings.threshold) + SCREENING_RISK)

    def pairs(self) -> Iterator[SimilarPairs]:
        """Pairs of copies, then the other pairs. Each has its earlier document first."""
        repeated = np.flatnonzero(self._counts > 1)
        yield from self._between_copies(SimilarPairs(repeated, repeated, np.ones(len(repeated))))
        for links in self.links(self.buckets.pairs()):
            yield from self._between_copies(links)

    def groups(self) -> Groups:
        union_find, buckets = UnionFind(len(self.corpus)), self.buckets
        if self.exact or buckets.load() <= CROWDED_LOAD:
            candidates = buckets.pairs()
        else:
            self.tally.complete = False
            stars = buckets.stars()
            for links in self.links([stars]):
                union_find.join(links)
            candidates = _without(buckets.pairs(union_find.labels.copy()), stars)
        for links in self.links(candidates):
            union_find.join(links)
        return union_find.groups(self.corpus)

    def links(self, candidates: Iterable[Pairs]) -> Iterator[SimilarPairs]:
        """The candidate pairs of representatives that reach the threshold."""
        for links in verify(self.corpus, self._screened(candidates), self.job.workers):
            if self.seen is not None:
                self.seen.append(links)
            self.tally.confirmed += len(links)
            self.tally.near += int(self._counts[links.first] @ self._counts[links.second])
            yield links

    def _screened(self, candidates: Iterable[Pairs]) -> Iterator[Pairs]:
        min_agreed = min_agreement(self.corpus.settings.hashes, self.corpus.settings.threshold)
        for pairs in candidates:
            self.tally.candidates += len(pairs[0])
            self.job.progress("Candidates", self.tally.candidates, None)
            yield pairs if self.exact else screen_candidates(self.corpus, pairs, min_agreed)

    def _between_copies(self, links: SimilarPairs) -> Iterator[SimilarPairs]:
        """Pair each copy of one text with each copy of the other, a bounded number at a time."""
        copies, starts = self.corpus.copies, self.corpus.copy_offsets
        offsets = offsets_of(self._counts[links.first] * self._counts[links.second])
        for at in range(0, offsets[-1], _EXPANDED_AT_ONCE):
            places = np.arange(at, min(at + _EXPANDED_AT_ONCE, offsets[-1]))
            link = np.searchsorted(offsets, places, "right") - 1
            left, right = links.first[link], links.second[link]
            row, column = np.divmod(places - offsets[link], self._counts[right])
            kept = (left != right) | (row < column)
            one, other = copies[starts[left] + row][kept], copies[starts[right] + column][kept]
            yield SimilarPairs(
                np.minimum(one, other), np.maximum(one, other), links.jaccard[link[kept]]
            )


def _divided(buckets: Buckets, labels: Hashes) -> Buckets:
    """Each bucket as one for each label among its members."""
    order = np.lexsort((labels[buckets.numbers], np.cumsum(buckets.opens)))
    numbers = buckets.numbers[order]
    return Buckets(numbers, buckets.opens | firsts(labels[numbers]))


def _packed(first: Ints, second: Ints) -> Ints:
    packed: Ints = np.minimum(first, second) << 32 | np.maximum(first, second)
    return packed


def _without(candidates: Iterable[Pairs], done: Pairs) -> Iterator[Pairs]:
    known = _packed(*done)
    for first, second in candidates:
        fresh = ~members(_packed(first, second), known)
        yield first[fresh], second[fresh]
