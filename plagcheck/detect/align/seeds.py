"""Seeds, which are small coincidences between two texts, and the clusters that they form."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Floats, Ints, Mask, firsts, offsets_of, owners, ranges
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.tuning import ALIGNMENT, interpolate


@dataclass(frozen=True)
class Seeds:
    """The rows of `spans` are start, end, source start and source end. Starts ascend."""

    spans: Ints
    weights: Floats

    def __len__(self) -> int:
        return len(self.weights)

    def select(self, chosen: Ints | Mask | slice) -> Seeds:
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


def find_seeds(suspect: AnalysedText, source: AnalysedText) -> Seeds:
    """Pair every use of a shared key in one text with every use in the other.

    A repeated key weighs less, and is dropped below a minimum. So the time that repetitive text
    takes grows with its length, and not with the square of it.
    """
    ours, theirs = suspect.seed_table, source.seed_table
    assert ours.weights is not None
    here, there = ours.table.shared_with(theirs.table)
    our_counts, their_counts = ours.table.counts(here), theirs.table.counts(there)
    weights = ours.weights[ours.table.offsets[here]] / np.sqrt(our_counts * their_counts)
    kept = np.flatnonzero(weights >= ALIGNMENT.min_seed_weight)
    here, there, their_counts = here[kept], there[kept], their_counts[kept]
    products = our_counts[kept] * their_counts
    key = owners(products)
    row, column = np.divmod(ranges(np.zeros_like(products), products), their_counts[key])
    left, right = ours.table.offsets[here][key] + row, theirs.table.offsets[there][key] + column
    spans = np.array([ours.starts[left], ours.ends[left], theirs.starts[right], theirs.ends[right]])
    return Seeds(spans, weights[kept][key]).select(np.argsort(spans[0], kind="stable"))


def compact_clusters(suspect: AnalysedText, source: AnalysedText, seeds: Seeds) -> list[Seeds]:
    """The clusters without a long gap in either text. Longer texts need heavier ones."""
    length = (len(suspect) * len(source)) ** 0.5 / suspect.tokens_per_word
    density = interpolate(ALIGNMENT.neighbourhood_by_log_words, math.log(max(1, length)))
    weight = interpolate(ALIGNMENT.cluster_by_log_words, math.log(max(1, length)))
    gap = ALIGNMENT.max_gap_words * suspect.tokens_per_word
    return clusters(_with_neighbours(seeds, density), (gap, gap), weight)


def _with_neighbours(seeds: Seeds, min_weight: float) -> Seeds:
    """Drop isolated seeds: on a grid, a seed's cell and the eight around it need this weight."""
    cells = (
        seeds.spans[0] // ALIGNMENT.cell_tokens << 32 | seeds.spans[2] // ALIGNMENT.cell_tokens + 1
    )
    order = np.argsort(cells, kind="stable")
    ordered = cells[order]
    sums = np.concatenate([[0], np.cumsum(seeds.weights[order])])
    rows = ordered + np.array([[-1 << 32], [0], [1 << 32]])
    around = sums[ordered.searchsorted(rows + 2)] - sums[ordered.searchsorted(rows - 1)]
    return seeds.select(np.sort(order[around.sum(axis=0) >= min_weight - 1e-6]))


def clusters(seeds: Seeds, gaps: tuple[int, int], min_weight: float) -> list[Seeds]:
    """Split the seeds at gaps in each text in turn, and keep the heavy clusters."""
    labels, count = np.zeros(len(seeds), np.int64), -1
    for axis in (0, 1) * 4 if len(seeds) else ():
        starts, ends = labels << 32 | seeds.spans[2 * axis : 2 * axis + 2]
        order = np.argsort(starts, kind="stable")
        apart = starts[order[1:]] - np.maximum.accumulate(ends[order[:-1]]) > gaps[axis]
        labels[order] = offsets_of(apart)
        previous, count = count, int(labels[order[-1]])
        if count == previous:  # This axis split nothing, so the clusters are final.
            break
    heavy = np.flatnonzero(np.bincount(labels, seeds.weights)[labels] >= min_weight)
    order = heavy[np.argsort(labels[heavy], kind="stable")]
    starts = np.flatnonzero(firsts(labels[order]))
    return [seeds.select(members) for members in np.split(order, starts)[1:]]
