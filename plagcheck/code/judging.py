"""How alike two submissions are, judged against what the rest of the class wrote.

A fingerprint weighs the square of its inverse document frequency, so only what is rare counts.
Near-copies of one solution share one vote in that frequency. Otherwise a solution that half the
class copied would look like the usual way to solve the exercise.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.code.fingerprints import KINDS, LITERAL, LONG, USES, kinds_of
from plagcheck.core.arrays import Floats, Hashes, Ints, Mask, firsts, owners, ranges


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
    min_similarities: tuple[float, ...] = (0.5, 0.35, 0.28, 0.22, 0.16, 0.34, 0.58)
    """The similarity that flags a pair, at each class size. A small class cannot show what is
    usual, and in a large one somebody is alike by chance."""

    min_evidence: tuple[float, ...] = (220, 180, 160, 140, 120, 120, 120)
    """The shared weight that a flag needs, at each class size. The rarest fingerprint weighs 1."""


TUNING = Tuning()


@dataclass(frozen=True)
class Comparison:
    """One submission against each member of a cohort."""

    similarities: Floats
    evidence: Floats
    flagged: Mask
    is_too_small: bool


class Cohort:
    """The submissions that show what is usual. Each is a sorted set of fingerprints.

    With `max_holders`, code is common if more submissions than that have it, and only then.
    """

    def __init__(self, submissions: Sequence[Hashes], max_holders: float | None = None):
        self.size = len(submissions)
        hashes = np.concatenate([np.zeros(0, np.uint64), *submissions])
        order = np.argsort(hashes, kind="stable")
        is_first = firsts(hashes[order])
        self._hashes, self._starts = hashes[order][is_first], np.flatnonzero(is_first)
        self._counts = np.diff(self._starts, append=len(hashes))
        self._holders = owners([len(each) for each in submissions])[order]
        self._keys = np.cumsum(is_first) - 1
        self._kinds = kinds_of(self._hashes)
        self._cells = self._holders * KINDS + self._kinds[self._keys]

        votes = self._votes(submissions) if max_holders is None else np.ones(self.size)
        self._voters = float(votes.sum())
        self._frequencies = np.bincount(self._keys, votes[self._holders])
        most = max(TUNING.min_common_votes, TUNING.common_share * self._voters)
        self._is_common = self._frequencies > (most if max_holders is None else max_holders) + 1e-6
        if max_holders is not None:
            self._frequencies = np.ones(len(self._hashes))
        self._totals = self._sum_by_kind(self._cells, self._weights(slice(None), 0)[self._keys])

    def _find(self, hashes: Hashes) -> tuple[Ints, Mask]:
        """The keys of the hashes that the cohort has, and a mask of those hashes."""
        keys = self._hashes.searchsorted(hashes)
        is_known = keys < len(self._hashes)
        is_known[is_known] = self._hashes[keys[is_known]] == hashes[is_known]
        return keys[is_known], is_known

    def _postings(self, keys: Ints) -> Ints:
        return ranges(self._starts[keys], self._counts[keys])

    def _sum_by_kind(self, cells: Ints, weights: Floats) -> Floats:
        return np.bincount(cells, weights, self.size * KINDS).reshape(-1, KINDS)

    def _votes(self, submissions: Sequence[Hashes]) -> Floats:
        """For each submission, one over the number of its near-copies, itself included."""
        is_structure = (self._kinds == LONG) | (self._kinds == USES)
        keys = [self._find(each)[0] for each in submissions]
        keys = [each[is_structure[each]] for each in keys]
        # Exact copies count once here, so that starter code is what different solutions share.
        _, twins, copies = np.unique(
            [int(self._hashes[each].sum()) >> 1 for each in keys],
            return_inverse=True,
            return_counts=True,
        )
        votes = 1 / copies[twins]
        most = max(TUNING.min_common_votes, TUNING.starter_share * len(copies))
        is_starter = np.bincount(self._keys, votes[self._holders]) > most + 1e-6
        keys = [each[~is_starter[each]] for each in keys]
        sizes = np.array([len(each) for each in keys]) + TUNING.smoothing
        for number, own in enumerate(keys):
            shared = np.bincount(self._holders[self._postings(own)], minlength=self.size)
            is_near = shared >= TUNING.near_copy * np.sqrt(sizes * sizes[number])
            is_small = (
                len(own) < TUNING.min_ring_fingerprints and self.size > TUNING.min_common_votes
            )
            votes[number] = 1 if is_small else 1 / max(1, np.count_nonzero(is_near))
        return votes

    def _weights(self, keys: Ints | slice, newcomers: int) -> Floats:
        voters = max(2, self._voters + newcomers) + 1
        frequencies = np.maximum(2, self._frequencies[keys] + newcomers)
        weights: Floats = (np.log(voters / frequencies) / np.log(voters / 2)) ** 2
        return weights * ~self._is_common[keys]

    def weights(self, hashes: Hashes) -> Floats:
        keys, is_known = self._find(hashes)
        weights = np.ones(len(hashes))
        weights[is_known] = self._weights(keys, 0)
        return weights

    def common_holders(self, hashes: Hashes) -> Ints:
        """For each common fingerprint, how many submissions have it. Others get 0."""
        keys, is_known = self._find(hashes)
        holders = np.zeros(len(hashes), np.int64)
        holders[is_known] = self._counts[keys] * self._is_common[keys]
        return holders

    def containment(self, hashes: Hashes, *, is_member: bool) -> float:
        """The share of a file's literal n-grams that another submission has."""
        literal = hashes[kinds_of(hashes) == LITERAL]
        held = np.count_nonzero(self._counts[self._find(literal)[0]] > is_member)
        return int(held) / max(1, len(literal))

    def compare(self, submission: Hashes, *, is_member: bool) -> Comparison:
        keys, is_known = self._find(submission)
        own = np.ones(len(submission))
        own[is_known] = weights = self._weights(keys, not is_member)
        keys, weights = keys[weights > 0], weights[weights > 0]
        cells = self._cells[self._postings(keys)]
        shared = self._sum_by_kind(cells, np.repeat(weights, self._counts[keys]))
        totals = np.bincount(kinds_of(submission), own, KINDS)
        smaller = np.minimum(totals, self._totals) + TUNING.smoothing
        larger = np.maximum(totals, self._totals) + TUNING.smoothing
        scales = smaller**TUNING.containment * larger ** (1 - TUNING.containment)
        similarities = np.minimum(1, shared / scales @ TUNING.kind_weights)
        counts = np.array(TUNING.kind_weights) > 0
        evidence = shared @ counts
        place = np.log(max(2, self._voters + (not is_member))), np.log(TUNING.class_sizes)
        min_evidence = np.interp(*place, TUNING.min_evidence)
        is_alike = similarities >= np.interp(*place, TUNING.min_similarities)
        flagged = is_alike & (evidence >= min_evidence)
        return Comparison(similarities, evidence, flagged, bool(totals @ counts < min_evidence))
