"""Which sentences of a reworded match have a counterpart in the source.

Two sentences are compared by the stems that they share, each weighted by its rarity in the match.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from plagcheck.core.arrays import Array, firsts, owners, ranges, runs
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match

_MOST_USES = 24  # A stem that the source uses more often points to no sentence.


def sentence_edges(text: Analysis, start: int, end: int) -> Array:
    """The sentences' edges within a span. A few words at either end join their neighbour."""
    edges, margin = text.sentences, 3 * text.scale
    inner = edges[edges.searchsorted(start + margin) : edges.searchsorted(end - margin)]
    return np.concatenate([[start], inner, [end]])


@dataclass(frozen=True)
class Counterparts:
    """Sentence i of the match runs from edges[i] to edges[i + 1], and likewise in the source.

    It is most like the source's sentences places[i] and places[i] + 1, which hold the share
    supports[i] of its words' weight.
    """

    match: Match
    edges: Array
    source_edges: Array
    places: Array
    supports: Array

    @classmethod
    def of(cls, suspect: Analysis, source: Analysis, match: Match) -> Counterparts:
        edges = sentence_edges(suspect, match.start, match.end)
        source_edges = sentence_edges(source, match.source_start, match.source_end)
        span, count = slice(match.start, match.end), len(edges) - 1
        order = np.argsort(
            theirs := source.stems[match.source_start : match.source_end], kind="stable"
        )
        first = theirs[order].searchsorted(suspect.stems[span])
        uses = theirs[order].searchsorted(suspect.stems[span], "right") - first
        weights = (suspect.worths[span] + tuning.FUNCTION_SUPPORT * suspect.shares[span]) / np.sqrt(
            np.maximum(uses, 1)
        )
        uses[uses > _MOST_USES] = 0
        sentences = owners(np.diff(edges))
        words, places = owners(uses), owners(np.diff(source_edges))[order[ranges(first, uses)]]
        # A word supports, once, each pair of neighbouring source sentences that has it.
        links = np.unique(
            np.concatenate([words << 32 | places, words << 32 | np.maximum(places - 1, 0)])
        )
        cells, which = np.unique(
            sentences[links >> 32] << 32 | links & 0xFFFFFFFF, return_inverse=True
        )
        sums = np.bincount(which, weights[links >> 32]).round(6)
        best = np.lexsort((-cells, -sums, cells >> 32))
        best = best[firsts(cells[best] >> 32)]
        places, supports = np.full(count, -9), np.zeros(count)
        places[cells[best] >> 32], supports[cells[best] >> 32] = (
            cells[best] & 0xFFFFFFFF,
            sums[best],
        )
        totals = np.bincount(sentences, weights)
        return cls(match, edges, source_edges, places, supports / np.maximum(totals, 1e-9))

    @property
    def in_step(self) -> Array:
        """For each sentence but the first, whether its counterpart follows the one before's."""
        steps = np.diff(self.places)
        mask: Array = (steps >= -1) & (steps <= 3) & (self.places[1:] >= 0)
        return mask

    @property
    def answered(self) -> Array:
        """A weak likeness is enough where a neighbour's counterpart is next to it."""
        beside = np.append(self.in_step, False) | np.append(False, self.in_step)
        mask: Array = self.supports >= np.where(beside, *tuning.LEAST_SUPPORT)
        return mask

    def pieces(self, suspect: Analysis) -> list[Match]:
        """The match without its sentences that have no counterpart."""
        kept, edges = self.answered, self.edges
        if is_light := kept.any() and np.median(self.supports[kept]) >= tuning.LIGHT_SUPPORT:
            kept &= self.supports >= tuning.FOREIGN_SUPPORT
        if kept.all() or not kept.any():
            return [self.match]
        for first, end in zip(*runs(~kept)):
            if first > 0 and end < len(kept):
                # A thorough rewording shares few words, but leaves a gap in the source as well.
                skipped = self.places[end] - self.places[first - 1] - 1
                is_foreign = is_light and self.supports[first:end].max() < tuning.FOREIGN_SUPPORT
                may_reword = 0 < skipped <= 2 * (end - first) + 1
                most = (
                    tuning.FOREIGN_WORDS if is_foreign else tuning.UNANSWERED_WORDS[int(may_reword)]
                )
                kept[first:end] = suspect.words(edges[first], edges[end]) < most
        starts, ends = runs(kept)
        if len(starts) == 1:
            return [self.match.cut(int(edges[starts[0]]), int(edges[ends[0]]))]
        pieces = []
        for first, end in zip(starts, ends):
            places = self.places[first:end][self.answered[first:end]]
            low, high = self.source_edges.take([places.min(), places.max() + 2], mode="clip")
            piece = self.match.cut(int(edges[first]), int(edges[end]))
            pieces.append(replace(piece, source_start=int(low), source_end=int(high)))
        return pieces
