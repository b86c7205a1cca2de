"""Small coincidences between two texts, and the clusters that they form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, firsts, offsets_of, owners, ranges
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match

_SPLITTING_ROUNDS = 4


@dataclass(frozen=True)
class Seeds:
    """Rows of `spans` are start, end, source start and source end, in order of start."""

    spans: Array
    weights: Array

    def __len__(self) -> int:
        return len(self.weights)

    def select(self, chosen: Array | slice) -> Seeds:
        return Seeds(self.spans[:, chosen], self.weights[chosen])

    @property
    def weight(self) -> float:
        return float(self.weights.sum())

    def extent(self) -> Match:
        start, _, source_start, _ = self.spans.min(axis=1).tolist()
        _, end, _, source_end = self.spans.max(axis=1).tolist()
        return Match(start, end, source_start, source_end, False, self.weight)

    def between(self, start: int, end: int) -> Seeds:
        return self.select(slice(*self.spans[0].searchsorted([start, end])))

    def within(self, match: Match) -> Seeds:
        near = self.between(match.start, match.end)
        _, end, source_start, source_end = near.spans
        inside = (source_start >= match.source_start) & (source_end <= match.source_end)
        return near.select(inside & (end <= match.end))


def find_seeds(suspect: Analysis, source: Analysis, runs: Sequence[Match]) -> Seeds:
    (ours, worths), (theirs, _) = suspect.seed_table, source.seed_table
    here, there = ours.shared_with(theirs)
    our_counts, their_counts = ours.counts(here), theirs.counts(there)
    worths = worths[ours.offsets[here]] / (our_counts * their_counts) ** tuning.REPEAT_POWER
    rare = np.flatnonzero(worths >= tuning.LEAST_SEED)
    here, there, their_counts = here[rare], there[rare], their_counts[rare]
    products = our_counts[rare] * their_counts
    key = owners(products)
    row, column = np.divmod(ranges(np.zeros_like(products), products), their_counts[key])
    left, right = ours.offsets[here][key] + row, theirs.offsets[there][key] + column
    spans = np.array([ours.first[left], ours.end[left], theirs.first[right], theirs.end[right]])
    seeds = Seeds(spans, worths[rare][key])
    seeds = seeds.select(np.argsort(spans[0], kind="stable"))
    return seeds.select(~_explained(seeds, runs)) if runs else seeds


def _explained(seeds: Seeds, runs: Sequence[Match]) -> Array:
    """Seeds that point elsewhere from inside a verbatim run, whose place is already known."""
    starts, ends, shifts = np.array([(r.start, r.end, r.source_start - r.start) for r in runs]).T
    run = np.maximum(starts.searchsorted(seeds.spans[0], "right") - 1, 0)
    inside = (starts[run] <= seeds.spans[0]) & (seeds.spans[1] <= ends[run])
    elsewhere: Array = inside & (seeds.spans[2] - seeds.spans[0] != shifts[run])
    return elsewhere


def compact_clusters(suspect: Analysis, source: Analysis, seeds: Seeds) -> list[Seeds]:
    area, gap = max(1, len(suspect) * len(source) / suspect.scale**2), tuning.GAP * suspect.scale
    around, least = (
        float(np.interp(np.log(area), np.log(tuning.AREAS), weights))
        for weights in (tuning.LEAST_NEIGHBOURHOOD, tuning.LEAST_CLUSTER)
    )
    return clusters(_crowded(seeds, around), (gap, gap), least)


def _crowded(seeds: Seeds, least: float) -> Seeds:
    """The seeds with enough weight around them on both axes, which chance seeds lack."""
    cells = seeds.spans[0] // tuning.CELL << 32 | seeds.spans[2] // tuning.CELL + 1
    order = np.argsort(cells, kind="stable")
    ordered = cells[order]
    sums = np.concatenate([[0], np.cumsum(seeds.weights[order])])
    rows = ordered + np.array([[-1 << 32], [0], [1 << 32]])
    around = sums[ordered.searchsorted(rows + 2)] - sums[ordered.searchsorted(rows - 1)]
    return seeds.select(np.sort(order[around.sum(axis=0) >= least - 1e-6]))


def clusters(seeds: Seeds, gaps: tuple[int, int], least: float) -> list[Seeds]:
    """Split the seeds at gaps on either axis, and keep those of the `least` weight."""
    labels, count = np.zeros(len(seeds), np.int64), -1
    for turn in range(2 * _SPLITTING_ROUNDS if len(seeds) else 0):
        axis = turn % 2
        starts, ends = labels << 32 | seeds.spans[2 * axis : 2 * axis + 2]
        order = np.argsort(starts, kind="stable")
        apart = starts[order[1:]] - np.maximum.accumulate(ends[order[:-1]]) > gaps[axis]
        labels[order] = offsets_of(apart)
        if count == (count := int(labels[order[-1]])):
            break
    heavy = np.flatnonzero(np.bincount(labels, seeds.weights)[labels] >= least)
    order = heavy[np.argsort(labels[heavy], kind="stable")]
    starts = np.flatnonzero(firsts(labels[order]))
    return [seeds.select(members) for members in np.split(order, starts)[1:]]
