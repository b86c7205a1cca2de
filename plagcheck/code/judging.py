"""How alike two submissions are, judged against what the rest of the class wrote.

A fingerprint weighs the square of its inverse document frequency, so only what is rare counts.
Near-copies of one solution share one vote in that frequency. Otherwise a solution that half the
class copied would look like the usual way to solve the exercise.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from plagcheck.code.fingerprints import KINDS, LITERAL, LONG, USES, kinds_of
from plagcheck.core.arrays import Floats, Hashes, Ints, Mask, firsts, members, owners, ranges


@dataclass(frozen=True)
class Tuning:
    kind_weights: tuple[float, ...] = (0.25, 0.25, 0.25, 0.25, 0.1, 0.0)
    """What each kind of fingerprint adds to the similarity. Shared wording is a bonus."""

    containment: float = 0.8
    """At 0.5 the similarity is a cosine, and at 1 it is the share of the smaller submission.
    Higher sees through more padding, and makes a short honest program look like part of others."""

    smoothing: float = 5.0
    """Added to each submission's weight, so that a few shared fingerprints are no likeness."""

    starter_share: float = 0.7
    """Code in more of the class than this is starter code, however alike its holders are."""

    near_copy: float = 0.6
    """Submissions with this cosine share a vote. Lower finds better disguised rings of copies, and
    takes more users of one library for a ring."""

    min_ring_fingerprints: int = 110
    """Smaller submissions, of under about 85 tokens, keep their own vote. Many write them alike."""

    common_share: float = 0.4
    """A fingerprint with more of the votes than this counts for nothing."""

    min_common_votes: float = 3.0
    """So many votes never make code common, as they may be three who worked together."""

    class_sizes: tuple[int, ...] = (2, 4, 8, 16, 30, 70, 180)
    min_similarities: tuple[float, ...] = (0.5, 0.35, 0.28, 0.25, 0.195, 0.34, 0.57)
    """The similarity that flags a pair, at each class size. A small class cannot show what is
    usual, and in a large one somebody is alike by chance."""

    min_evidence: tuple[float, ...] = (220, 180, 160, 140, 120, 120, 120)
    """The shared weight that a flag needs, at each class size. The rarest fingerprint weighs 1."""

    faint: float = 0.6
    """With less than this share of the similarity that flags, and too little evidence, a likeness
    is what honest work has. It does not add to a file's score."""

    worth_a_look: float = 0.7
    """With less than this share of the similarity that flags, a case is not pointed out."""

    close_evidence: float = 0.85
    """So much of `min_evidence` is enough at twice the similarity that flags, if the spelling
    agrees too. Natural solutions agree in their structure alone."""

    close_spelling: float = 0.3
    """The spelling agrees if this share of the weight of the literal n-grams is shared."""

    markup_strictness: float = 0.7
    """Pages and styles can be written in few ways, so they need this much more similarity."""

    file_similarity: float = 0.6
    """A file is copied if another submission has this share of its weight, whatever else differs.
    It is at least the root of the similarity that flags, which is more in a large class."""

    file_evidence: float = 1.5
    """Such a file shares this many times `min_evidence`. Honest projects have small files alike."""


TUNING = Tuning()
_DENSE_SHARE = 1 / 16  # Fingerprints that more of the cohort have are compared as a matrix product.
_ROWS_PER_PRODUCT = 128
_WEIGHT_STEP = 2.0**-24  # Sums of multiples of this are exact, and so the same in any order.


@dataclass(frozen=True)
class CohortScores:
    """One submission against each member of a cohort.

    `likeness` is the similarity, and `evidence` the shared weight, over what a flag needs.
    """

    similarities: Floats
    likeness: Floats
    evidence: Floats
    is_faint: Mask
    is_too_small: bool


class Cohort:
    """The submissions that show what is usual. Each is a sorted set of fingerprints.

    With `max_holders`, code is common if more submissions than that have it, and only then.
    A key is the number of a distinct fingerprint, and its postings are the members that have it.
    """

    def __init__(self, submissions: Sequence[Hashes], max_holders: float | None = None):
        self.size, lengths = len(submissions), [len(each) for each in submissions]
        hashes = np.concatenate([np.zeros(0, np.uint64), *submissions])
        order = np.argsort(hashes)
        is_first = firsts(hashes := hashes[order])
        self._hashes, self._starts = hashes[is_first], np.flatnonzero(is_first)
        self._counts = np.diff(self._starts, append=len(hashes))
        self._kinds = kinds_of(self._hashes)
        holders, keys = owners(lengths), np.empty(len(hashes), np.int64)
        self._cells = holders[order] * KINDS + kinds_of(hashes)
        # These are in the order of the members, so that no sum depends on how the sort broke ties.
        keys[order] = np.cumsum(is_first) - 1
        self._member_keys = np.split(keys, np.cumsum(lengths)[:-1])

        votes = self._votes(keys, holders) if max_holders is None else np.ones(self.size)
        self._voters = float(votes.sum())
        self._frequencies: Floats = np.bincount(keys, votes[holders]).astype(float)
        most = max(TUNING.min_common_votes, TUNING.common_share * self._voters)
        self._is_common = self._frequencies > (most if max_holders is None else max_holders) + 1e-6
        if max_holders is not None:
            self._frequencies = np.ones(len(self._hashes))
        self._weights = self._weigh(slice(None), 0)
        self._totals = self._sum_by_kind(holders * KINDS + self._kinds[keys], self._weights[keys])
        is_common_run = self._is_common & (self._kinds == LONG)
        self._common_runs = self._hashes[is_common_run], self._counts[is_common_run]

    def _keys(self, hashes: Hashes) -> Ints:
        """The keys of those of the sorted hashes that the cohort has."""
        keys: Ints = self._hashes.searchsorted(hashes)
        keys = keys[keys < len(self._hashes)]
        return keys.compress(self._hashes[keys] == hashes[: len(keys)])

    def _postings(self, keys: Ints) -> Ints:
        return ranges(self._starts[keys], self._counts[keys])

    def _sum_by_kind(self, cells: Ints, weights: Floats) -> Floats:
        return np.bincount(cells, weights, self.size * KINDS).astype(float).reshape(-1, KINDS)

    def _shared(self, keys: Ints, weights: Floats) -> Floats:
        """For each member and kind, the weight of the keys that it has."""
        keys, weights = keys[weights > 0], weights[weights > 0]
        cells = self._cells[self._postings(keys)]
        return self._sum_by_kind(cells, np.repeat(weights, self._counts[keys]))

    def _shared_by_members(self, weights: Floats) -> Iterator[Floats]:
        """`_shared` for each member in turn, given the weight of every key.

        Following the postings of a key costs the square of its holders, which a ring of copies
        makes large. A matrix product adds up such keys a hundred times as fast.
        """
        is_dense = (self._counts > max(8, _DENSE_SHARE * self.size)) & (weights > 0)
        matrices = []
        for kind in range(KINDS):
            keys = np.flatnonzero(is_dense & (self._kinds == kind))
            held = np.zeros((self.size, len(keys)))
            held[self._cells[self._postings(keys)] // KINDS, owners(self._counts[keys])] = 1
            matrices.append((held, weights[keys]))
        sparse = weights * ~is_dense
        for first in range(0, self.size, _ROWS_PER_PRODUCT):
            rows = slice(first, first + _ROWS_PER_PRODUCT)
            dense = np.stack([(held[rows] * each) @ held.T for held, each in matrices], axis=-1)
            for shared, own in zip(dense, self._member_keys[rows]):
                yield shared + self._shared(own, sparse[own])

    def _votes(self, all_keys: Ints, holders: Ints) -> Floats:
        """For each submission, one over the number of its near-copies, itself included."""
        is_structure = (self._kinds == LONG) | (self._kinds == USES)
        keys = [each[is_structure[each]] for each in self._member_keys]
        # Exact copies count once here, so that starter code is what different solutions share.
        digests = [int(self._hashes[each].sum()) >> 1 for each in keys]
        _, twins, copies = np.unique(digests, return_inverse=True, return_counts=True)
        most = max(TUNING.min_common_votes, TUNING.starter_share * len(copies))
        is_starter = np.bincount(all_keys, 1 / copies[twins][holders]) > most + 1e-6
        keys = [each[~is_starter[each]] for each in keys]
        sizes, votes = np.array([len(each) for each in keys]) + TUNING.smoothing, np.ones(self.size)
        for number, shared in enumerate(
            self._shared_by_members(1.0 * (is_structure & ~is_starter))
        ):
            is_large = len(keys[number]) >= TUNING.min_ring_fingerprints
            if is_large or self.size <= TUNING.min_common_votes:
                is_near = shared.sum(axis=1) >= TUNING.near_copy * np.sqrt(sizes * sizes[number])
                votes[number] = 1 / max(1, int(is_near.sum()))
        return votes

    def _weigh(self, keys: Ints | slice, newcomers: int) -> Floats:
        """A fingerprint that at most two submissions have weighs 1."""
        voters = max(2, self._voters + newcomers) + 1
        frequencies = np.maximum(2, self._frequencies[keys] + newcomers)
        weights: Floats = (np.log(voters / frequencies) / np.log(voters / 2)) ** 2
        return (weights / _WEIGHT_STEP).round() * _WEIGHT_STEP * ~self._is_common[keys]

    def weights(self, hashes: Hashes) -> Floats:
        """The weight of each of the sorted hashes. Those that no member has weigh nothing."""
        if not len(self._hashes):
            return np.zeros(len(hashes))
        keys = np.minimum(self._hashes.searchsorted(hashes), len(self._hashes) - 1)
        weights: Floats = self._weights[keys] * (self._hashes[keys] == hashes)
        return weights

    def common_runs(self, hashes: Hashes) -> tuple[Mask, int]:
        """A mask of the long n-grams that are common, and how many members have a typical one."""
        runs, counts = self._common_runs
        if not len(runs):
            return np.zeros(len(hashes), bool), 0
        is_common = kinds_of(hashes) == LONG
        is_common[is_common] = members(hashes[is_common], runs)
        held = np.sort(counts[runs.searchsorted(hashes[is_common])])
        return is_common, int(held[len(held) // 2]) if len(held) else 0

    def typical_holders(self, hashes: Hashes) -> int:
        """How many members have one of the sorted hashes: the median, by the hashes' weights."""
        keys = self._keys(hashes)
        totals = np.bincount(self._counts[keys], self._weights[keys], 1).cumsum()
        return int(totals.searchsorted(totals[-1] / 2))

    def common_share(self, hashes: Hashes) -> float:
        return int(self._is_common[self._keys(hashes)].sum()) / max(1, len(hashes))

    def containment(self, hashes: Hashes, *, is_member: bool) -> float:
        """The share of a file's literal n-grams that another submission has."""
        literal = hashes[kinds_of(hashes) == LITERAL]
        held = np.count_nonzero(self._counts[self._keys(literal)] > is_member)
        return int(held) / max(1, len(literal))

    def compare_members(self) -> Iterator[CohortScores]:
        for totals, shared in zip(self._totals, self._shared_by_members(self._weights)):
            yield self._judge(shared, totals, self._voters)

    def _weigh_own(self, hashes: Hashes, is_member: bool) -> tuple[Ints, Floats, Floats]:
        """The keys of sorted hashes, their weights, and the total weight of each kind."""
        keys = self._keys(hashes)
        weights = self._weigh(keys, not is_member)
        # A fingerprint that no member has weighs 1.
        totals = np.bincount(kinds_of(hashes), minlength=KINDS).astype(float)
        return keys, weights, totals + np.bincount(self._kinds[keys], weights - 1, KINDS)

    def compare(self, hashes: Hashes, *, is_member: bool) -> CohortScores:
        """For a submission from outside, or for a part or another version of a member's."""
        keys, weights, totals = self._weigh_own(hashes, is_member)
        return self._judge(self._shared(keys, weights), totals, self._voters + (not is_member))

    def holders_of_file(
        self, hashes: Hashes, others: Ints, strictness: float, is_member: bool
    ) -> Ints:
        """Those of the `others` who have most of what is rare in a substantial file."""
        keys, weights, totals = self._weigh_own(hashes, is_member)
        min_similarity, min_evidence = _limits(self._voters + (not is_member))
        if totals.sum() < (needed := TUNING.file_evidence * min_evidence):
            return others[:0]
        shared = self._shared(keys, weights)[others]
        shares = shared / (totals + TUNING.smoothing) @ TUNING.kind_weights
        min_share = max(TUNING.file_similarity, np.sqrt(min(1, min_similarity * strictness)))
        return others.compress((shares >= min_share) & (shared.sum(axis=1) >= needed))

    def _judge(self, shared: Floats, totals: Floats, voters: float) -> CohortScores:
        smaller = np.minimum(totals, self._totals) + TUNING.smoothing
        larger = np.maximum(totals, self._totals) + TUNING.smoothing
        scales = smaller * (larger / smaller) ** (1 - TUNING.containment)
        similarities = np.minimum(1, shared / scales @ TUNING.kind_weights)
        min_similarity, min_evidence = _limits(voters)
        likeness, evidence = similarities / min_similarity, shared.sum(axis=1) / min_evidence
        is_spelled_alike = shared[:, LITERAL] >= TUNING.close_spelling * scales[:, LITERAL]
        evidence[(likeness >= 2) & is_spelled_alike] /= TUNING.close_evidence
        is_too_small = bool(totals.sum() < min_evidence)
        is_faint = (evidence < 1) & ((likeness < TUNING.faint) | is_too_small) & (self.size > 1)
        return CohortScores(similarities, likeness, evidence, is_faint, is_too_small)


@lru_cache(maxsize=8)
def _limits(voters: float) -> tuple[float, float]:
    """The similarity and the shared weight that a flag needs in a class of this size."""
    place = np.log(max(2, voters)), np.log(TUNING.class_sizes)
    similarity = np.interp(*place, TUNING.min_similarities)
    return float(similarity), float(np.interp(*place, TUNING.min_evidence))
