"""Where a reworded passage begins and ends.

Every word is evidence for or against copying, by whether the other text has its stem and how
rare that stem is nearby. The passage is the stretch with the most evidence, given a bonus for
beginning and ending with a sentence or a verbatim run.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.core.arrays import runs as runs_of
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import explained, explained_bigrams, occurrences
from plagcheck.detect.align.seeds import Seeds
from plagcheck.detect.align.verbatim import runs_in
from plagcheck.text.vocabulary import FUNCTION

Span = tuple[int, int]


def _evidence(text: Analysis, start: int, end: int, other_stems: Array) -> Array:
    """For each token, the log-likelihood ratio that it came from the other stems."""
    stems = text.stems[start:end]
    shares = explained(stems, other_stems)
    rarity = occurrences(stems, text.stems_around(start, end)) ** -0.5
    # The fewer the other stems, the less likely is a word among them by chance.
    gain = tuning.WORD_GAIN - math.log(max(len(other_stems) / text.scale, tuning.FEWEST_STEMS))
    ratios = np.where(
        text.ranks[start:end] == FUNCTION,
        tuning.FUNCTION_GAIN * shares - tuning.FUNCTION_LOSS,
        gain * shares * rarity - tuning.WORD_LOSS,
    )
    in_order = tuning.BIGRAM_GAIN * explained_bigrams(stems, other_stems)
    ratios[1:] += in_order / 2
    ratios[:-1] += in_order / 2
    ratios *= text.shares[start:end]
    return ratios


def best_stretch(ratios: Array, opening: Array, closing: Array) -> Span:
    """The stretch with the largest sum, counting the bonuses at its two ends."""
    sums = np.concatenate([[0], np.cumsum(ratios)])
    starts = opening - sums
    end = int(((sums + closing)[1:] + np.maximum.accumulate(starts)[:-1]).argmax()) + 1
    return int(starts[:end].argmax()), end


@dataclass(frozen=True)
class _Side:
    """One text's part in a cluster: its seeds' spans, and the edges of long verbatim runs."""

    text: Analysis
    spans: Array
    run_starts: Collection[int]
    run_ends: Collection[int]

    @property
    def extent(self) -> Span:
        return int(self.spans[0].min()), int(self.spans[1].max())


def _bonuses(plain: Array, low: int, run_edges: Collection[int]) -> Array:
    bonuses = plain.copy()
    for place in run_edges:
        if 0 <= place - low < len(plain):
            bonuses[place - low] = tuning.RUN_BONUS + plain[place - low] / 2
    return bonuses


class _Profile:
    """The evidence along one side, if the other's span is the one `known`, give or take `pad`."""

    def __init__(self, side: _Side, other: _Side, known: Span, pad: int):
        text, stems, (first, end) = side.text, other.text.stems, side.extent
        reach, pad = tuning.REACH * text.scale, pad * text.scale
        low, high = max(0, first - reach), min(len(text), end + reach)
        partner = max(0, known[0] - pad), known[1] + pad
        count = (end - first) // (tuning.PIECE * text.scale) + 1
        if count == 1:
            self.ratios = _evidence(text, low, high, stems[slice(*partner)])
        else:  # a long text holds most words somewhere, so each piece answers to one part of it
            order = np.argsort(side.spans[0])
            cuts = [low, *(first + (end - first) * at // count for at in range(1, count)), high]
            pieces = []
            groups = np.split(order, side.spans[0, order].searchsorted(cuts[1:-1]))
            for (start, stop), seeds in zip(pairwise(cuts), groups):
                near = other.spans[:, seeds] if len(seeds) else np.zeros((2, 1), int)
                part = (
                    max(partner[0], near[0].min() - reach),
                    min(partner[1], near[1].max() + reach),
                )
                pieces.append(_evidence(text, start, stop, stems[slice(*part)]))
            self.ratios = np.concatenate(pieces)
        plain = np.array(tuning.BREAK_BONUSES)[text.breaks[low : high + 1]]
        self.opening = _bonuses(plain, low, side.run_starts)
        self.closing = _bonuses(plain, low, side.run_ends)
        self.low = low

    def best(self, start: int = 0, end: int | None = None) -> Span:
        end = len(self.ratios) if end is None else end
        ends = slice(start, end + 1)
        first, last = best_stretch(self.ratios[start:end], self.opening[ends], self.closing[ends])
        return self.low + start + first, self.low + start + last

    def stretches(self, scale: int) -> list[Span]:
        """The best stretch in each part that a length of unrelated text sets apart."""
        width, sums = tuning.LULL * scale, np.cumsum(self.ratios)
        is_lull = np.zeros(len(sums), bool)
        lulls = np.flatnonzero(sums[width:] - sums[:-width] < -tuning.LULL_LOSS)
        is_lull[lulls + width // 2] = True
        return [self.best(int(start), int(end)) for start, end in zip(*runs_of(~is_lull))]


def _sides(
    suspect: Analysis, source: Analysis, seeds: Seeds, runs: Sequence[Match]
) -> tuple[_Side, _Side]:
    long = [
        r for r in runs_in(runs, seeds.extent()) if suspect.words(r.start, r.end) >= tuning.LONG_RUN
    ]
    return (
        _Side(suspect, seeds.spans[:2], [r.start for r in long], [r.end for r in long]),
        _Side(
            source, seeds.spans[2:], [r.source_start for r in long], [r.source_end for r in long]
        ),
    )


def refine(
    suspect: Analysis, source: Analysis, cluster: Seeds, runs: Sequence[Match], depth: int = 0
) -> Iterator[Match]:
    """The matches in a cluster, with the edges of each text settled in turn."""
    ours, theirs = _sides(suspect, source, cluster, runs)
    for span in _Profile(ours, theirs, theirs.extent, tuning.FIRST_PAD).stretches(suspect.scale):
        if (inner := cluster.between(*span)).weight < min(tuning.LEAST_CLUSTER):
            continue
        ours, theirs = _sides(suspect, source, inner, runs)
        source_span = _Profile(theirs, ours, span, 0).best()
        start, end = _Profile(ours, theirs, source_span, tuning.LAST_PAD).best()
        yield Match(start, end, *source_span)
        # What the source's span leaves unexplained may come from another part of the source.
        for rest in inner.between(span[0], start), inner.between(end, span[1]):
            if rest.weight >= tuning.LEAST_REST and depth < tuning.MOST_RESTS:
                yield from refine(suspect, source, rest, runs, depth + 1)
