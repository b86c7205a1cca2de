"""Searching a SignatureSet for near-duplicates, as pairs or as groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, distinct, firsts, members, offsets_of
from plagcheck.core.lsh import Buckets, Pairs, slices
from plagcheck.dupes.common import common_phrases
from plagcheck.dupes.comparison import DocumentComparer
from plagcheck.dupes.groups import Groups, UnionFind
from plagcheck.dupes.joining import find_buckets, find_copies
from plagcheck.dupes.settings import CROWDED_LOAD, RESIDUE_LOAD, SCREENING_RISK, TASK_CHARACTERS
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.templates import Crowd, find_crowds, search_crowd
from plagcheck.dupes.verify import SimilarPairs, passes_screen, verify
from plagcheck.index.job import Job

_EXPANDED_AT_ONCE = 1 << 16
_TEMPLATE_LEVELS = 3  # A crowd may hold smaller crowds, down to this depth.
_SAMPLE_DOCUMENTS, _SAMPLE_CHARACTERS, _SAMPLE_PAIRS = 500, 20_000, 50


@dataclass
class PairCounts:
    """`identical` and `near` count pairs of documents, and the next two pairs of distinct texts.

    `complete` is false if pairs within a group were skipped. `templated` documents were searched
    by what sets them apart, and a pair less alike in that than `residue_floor` may be lost.
    """

    identical: int
    near: int = 0
    candidates: int = 0
    confirmed: int = 0
    complete: bool = True
    templated: int = 0
    residue_floor: float = 0

    @property
    def pairs(self) -> int:
        return self.identical + self.near


class Search:
    """One search for near-duplicates. `tally` is final once the pairs or groups have been taken.

    Only the documents that have a copy or a candidate are held in memory. Within the search they
    go by their places in `documents`, where the first `saved_count` come from a saved dupes file.
    Representative i stands for copies[copy_offsets[i] : copy_offsets[i + 1]], itself included.
    """

    def __init__(
        self, corpus: SignatureSet, job: Job, *, exact: bool = False, ignore_common: bool = False
    ):
        self.corpus, self.exact, self.job = corpus, exact, job
        self.comparison = DocumentComparer(
            corpus.settings, corpus.texts.store(), corpus.layouts.store()
        )
        if ignore_common:
            self.comparison = replace(self.comparison, common=self._common_phrases())
        self._examples = np.empty((2, 0), np.int64)
        self.buckets = self._join()
        self.copy_offsets = offsets_of(self._counts)
        self.tally = PairCounts(identical=int((self._counts * (self._counts - 1) // 2).sum()))
        self.max_load = max(CROWDED_LOAD, CROWDED_LOAD * len(self.documents) // 300_000)
        for level in range(0 if exact else _TEMPLATE_LEVELS):
            if self.buckets.load() > self.max_load:
                self._search_crowds(seed=corpus.settings.seed + level + 1)
        self.is_crowded = self.buckets.load() > self.max_load
        # All the confirmed pairs, once they are known and if they are few enough to keep.
        self.confirmed: list[SimilarPairs] | None = None

    def _join(self) -> Buckets:
        """Find the copies and buckets, and give places to the documents that are in either."""
        corpus, copies = self.corpus, find_copies(self.corpus, self.job)
        self.distinct_count = (
            len(corpus) - corpus.empty_count - (copies.numbers < len(corpus)).sum()
        )
        if self.exact:  # Checking every pair is a search in which all the texts share one bucket.
            is_candidate = corpus.rows[:]["length"] > 0
            is_candidate[copies.numbers] = False
            buckets = Buckets(np.flatnonzero(is_candidate), np.arange(is_candidate.sum()) == 0)
        else:
            buckets = find_buckets(corpus, copies, self.job)
        held = distinct(np.concatenate([buckets.numbers, copies.numbers, copies.representatives]))
        self.saved_count = int((held >= len(corpus)).sum())
        self.documents = np.roll(held, self.saved_count).astype(np.int64)

        def place(numbers: Ints) -> Ints:
            return (np.searchsorted(held, numbers) + self.saved_count) % max(len(held), 1)

        # A saved copy has an earlier place than the first copy in the input, and takes its role.
        joined, earliest = np.arange(len(held)), np.arange(len(held))
        joined[place(copies.numbers)] = place(copies.representatives)
        np.minimum.at(earliest, joined, np.arange(len(held)))
        self.representatives = earliest[joined]
        self.copies = np.argsort(self.representatives, kind="stable")
        self._counts = np.bincount(self.representatives, minlength=len(held))
        rows = corpus.rows.take(self.documents)
        self.sizes, self._lengths = rows["size"].copy(), rows["length"].copy()
        # Documents of different shapes are never a pair, so each bucket is divided by shape.
        numbers = self.representatives[place(buckets.numbers)]
        numbers = numbers[np.lexsort((numbers, rows["shape"][numbers], np.cumsum(buckets.opens)))]
        return Buckets(numbers, buckets.opens | firsts(rows["shape"][numbers])).select()

    def _search_crowds(self, seed: int) -> None:
        crowds, others = find_crowds(self.buckets)
        total, parts = sum(map(len, crowds)), [others]
        tasks = (
            Crowd(
                self.documents[each],
                self._lengths[each],
                max(total, RESIDUE_LOAD) * len(each) // total,
                seed,
            )
            for each in crowds
        )
        found = self.job.workers.map_sharing(search_crowd, self.comparison, tasks)
        for (buckets, floor), crowd in zip(found, crowds):
            parts.append(replace(buckets, numbers=crowd[buckets.numbers]))
            self.tally.residue_floor = max(self.tally.residue_floor, floor)
            self.job.progress("Templates", len(parts) - 1, len(crowds))
        if crowds and not self.tally.templated:
            self.tally.templated = len(distinct(np.concatenate(crowds)))
        self.buckets = Buckets.joined(parts)

    def _common_phrases(self) -> Hashes:
        total = len(self.corpus.rows)
        # Multiples of the golden ratio spread evenly, and fall in step with no cycle in the data.
        spread = (np.arange(_SAMPLE_DOCUMENTS) * 0.6180339887 % 1 * total).astype(np.int64)
        sample = np.arange(total) if total <= _SAMPLE_DOCUMENTS else spread
        half, plain = _SAMPLE_CHARACTERS // 2, replace(self.comparison, common=None)
        # The phrases are taken from the fields as they are compared, with their stop words.
        documents = [
            [text if len(text) <= 2 * half else f"{text[:half]} {text[-half:]}" for text in fields]
            for part in slices(self.corpus.rows.take(sample)["size"], TASK_CHARACTERS)
            for views in plain.views(sample[part])
            for fields in [views[1:] or views]
        ]
        return common_phrases(documents)

    def share_owed_to_common(self) -> float:
        """The share of a sample of the near pairs that ignoring common wording would part."""
        first, second = self._examples
        if self.comparison.common is not None or len(first) < 2:
            return 0
        if not len(common := self._common_phrases()):
            return 0
        return float(
            np.mean(replace(self.comparison, common=common).similarities(first, second) == 0)
        )

    @property
    def miss_chance(self) -> float:
        """The chance of missing a pair at the threshold. It is lower for a more similar pair."""
        settings = self.corpus.settings
        if self.exact or settings.threshold == 1:
            return 0
        return min(1, 1 - settings.banding.probability(settings.threshold) + SCREENING_RISK)

    def pairs(self) -> Iterator[SimilarPairs]:
        """Pairs of copies, then the other pairs, by document number and with the earlier first."""
        repeated = np.flatnonzero(self._counts > 1)
        yield from self._between_copies(SimilarPairs(repeated, repeated, np.ones(len(repeated))))
        for links in self._all_links():
            yield from self._between_copies(links)

    def groups(self) -> Groups:
        union_find = UnionFind(len(self.documents))
        if self.exact or not self.is_crowded:
            found = self._all_links()
        else:
            self.tally.complete = False
            stars = self.buckets.stars()
            for links in self._counted(self.links([stars], among_saved=True)):
                union_find.join(links)
            rest = _without(self.buckets.pairs(union_find.labels.copy()), stars)
            found = self._counted(self.links(rest))
        for links in found:
            union_find.join(links)
        return union_find.groups(self.documents, self.representatives, self.saved_count)

    def links(
        self, candidates: Iterable[Pairs], among_saved: bool = False
    ) -> Iterator[SimilarPairs]:
        """The candidate pairs of representatives that pass the comparison."""

        def screened() -> Iterator[Pairs]:
            for first, second in candidates:
                stays = (np.maximum(first, second) >= self.saved_count) | among_saved
                first, second = first[stays], second[stays]
                self.tally.candidates += len(first)
                self.job.progress("Candidates", self.tally.candidates, None)
                if not self.exact:
                    pair = self.documents[first], self.documents[second]
                    stays = passes_screen(self.corpus.settings, self.corpus.sketches, *pair)
                    first, second = first[stays], second[stays]
                yield first, second

        return verify(self.comparison, self.documents, self._lengths, screened(), self.job.workers)

    def _all_links(self) -> Iterator[SimilarPairs]:
        kept = []
        for links in self._counted(self.links(self.buckets.pairs())):
            kept += [] if self.is_crowded else [links]
            yield links
        self.confirmed = None if self.is_crowded else kept

    def _counted(self, found: Iterable[SimilarPairs]) -> Iterator[SimilarPairs]:
        """Add confirmed pairs to the tally, and keep a few of the first as examples."""
        for links in found:
            is_new = np.maximum(links.first, links.second) >= self.saved_count
            self.tally.confirmed += int(is_new.sum())
            self.tally.near += int(
                self._counts[links.first[is_new]] @ self._counts[links.second[is_new]]
            )
            if self._examples.shape[1] < 2:
                one_each = np.unique(links.second, return_index=True)[1]
                one_each = one_each[self._lengths[links.second[one_each]] <= _SAMPLE_CHARACTERS]
                chosen = one_each[:: len(one_each) // _SAMPLE_PAIRS + 1]
                self._examples = self.documents[
                    np.array([links.first[chosen], links.second[chosen]])
                ]
            yield links

    def _between_copies(self, links: SimilarPairs) -> Iterator[SimilarPairs]:
        """Pair each copy of one text with each copy of the other, a bounded number at a time."""
        copies, starts = self.copies, self.copy_offsets
        offsets = offsets_of(self._counts[links.first] * self._counts[links.second])
        for at in range(0, offsets[-1], _EXPANDED_AT_ONCE):
            places = np.arange(at, min(at + _EXPANDED_AT_ONCE, offsets[-1]))
            link = np.searchsorted(offsets, places, "right") - 1
            left, right = links.first[link], links.second[link]
            row, column = np.divmod(places - offsets[link], self._counts[right])
            kept = (left != right) | (row < column)
            one, other = copies[starts[left] + row][kept], copies[starts[right] + column][kept]
            first, second = self.documents[np.sort([one, other], axis=0)]
            yield SimilarPairs(first, second, links.jaccard[link[kept]])


def _without(candidates: Iterable[Pairs], done: Pairs) -> Iterator[Pairs]:
    """The candidates that are not among the sorted pairs `done`, in either order."""
    known = done[0] << 32 | done[1]
    for first, second in candidates:
        fresh = ~members(np.minimum(first, second) << 32 | np.maximum(first, second), known)
        yield first[fresh], second[fresh]
