"""Passages that condense or reorder a long stretch of the source."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.edges import best_stretch
from plagcheck.detect.align.judging.acceptance import Judge
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import explained
from plagcheck.detect.align.seeds import Seeds, clusters
from plagcheck.text.sentences import SENTENCE
from plagcheck.text.vocabulary import FUNCTION


def _evidence(text: Analysis, span: slice, other_stems: Array) -> Array:
    """As at the edges of a rewording, but a long source holds many of any text's words."""
    kept, rates = np.array(tuning.SUMMARY_KEPT), np.array(tuning.CHANCE_RATES)
    chance = -np.expm1(-rates * max(len(other_stems), 1))
    gains, losses = np.log(kept / chance + 1 - kept), np.log(1 - kept)
    losses[FUNCTION] *= tuning.SUMMARY_FUNCTION_LOSS
    ranks = text.ranks[span]
    ratios: Array = (
        losses[ranks] + explained(text.stems[span], other_stems) * (gains - losses)[ranks]
    )
    ratios *= text.shares[span]
    return ratios


def _best_stretch(suspect: Analysis, source: Analysis, cluster: Seeds) -> tuple[int, int, Array]:
    """Its start and end, and the evidence of each of its tokens."""
    extent, reach = cluster.extent(), tuning.SUMMARY_REACH
    low, high = max(0, extent.start - tuning.REACH), min(len(suspect), extent.end + tuning.REACH)
    stems = source.stems[max(0, extent.source_start - reach) : extent.source_end + reach]
    ratios = _evidence(suspect, slice(low, high), stems)
    seeded = np.concatenate([cluster.spans[0], cluster.spans[1] - 1]) - low
    ratios[seeded] += tuning.SUMMARY_SEEDED
    bonuses = np.array(tuning.SUMMARY_BREAK_BONUSES)[suspect.breaks[low : high + 1]]
    start, end = best_stretch(ratios, bonuses, bonuses)
    return low + start, low + end, ratios[start:end]


def _outward(source: Analysis, start: int, end: int) -> tuple[int, int]:
    low, high = max(0, start - tuning.SUMMARY_PAD), min(len(source), end + tuning.SUMMARY_PAD)
    before = np.flatnonzero(source.breaks[low : start + 1] >= SENTENCE)
    after = np.flatnonzero(source.breaks[end : high + 1] >= SENTENCE)
    return (
        low + int(before[-1]) if len(before) else start,
        end + int(after[0]) if len(after) else end,
    )


def _tightened(suspect: Analysis, source: Analysis, match: Match) -> Match:
    """If one short stretch of the source explains nearly as much as the whole span, it is that."""
    ours, worths = (each[match.start : match.end] for each in (suspect.stems, suspect.worths))
    span = slice(*match.source_span)
    ratios = _evidence(source, span, ours)
    bonuses = np.array(tuning.BREAK_BONUSES)[source.breaks[span.start : span.stop + 1]]
    start, end = (span.start + edge for edge in best_stretch(ratios, bonuses, bonuses))
    part, whole = (
        explained(ours, source.stems[each]) @ worths for each in (slice(start, end), span)
    )
    if part < tuning.TIGHT_SHARE * whole:
        return match
    return replace(match, source_start=start, source_end=end)


def find_summaries(judge: Judge, seeds: Seeds, found: Sequence[Match]) -> list[Match]:
    """Stretches of the suspect that are dense in seeds which no compact passage accounts for."""
    suspect, source, summaries = judge.suspect, judge.source, []
    gaps = tuning.SUMMARY_GAP, tuning.SUMMARY_SOURCE_GAP
    for cluster in clusters(seeds, gaps, tuning.SUMMARY_WEIGHT):
        start, end, ratios = _best_stretch(suspect, source, cluster)
        inner, words = cluster.between(start, end), suspect.words(start, end)
        if inner.weight < tuning.SUMMARY_WEIGHT:
            continue
        parts = [match for match in found if match.start < end and start < match.end]
        shares = [len(match.cut(start, end)) / (end - start) for match in parts]
        if words > tuning.SUMMARY_WORDS or max(shares, default=0) >= tuning.SUMMARY_DOMINANT:
            continue
        if (
            sum(share for share, match in zip(shares, parts) if match.verbatim)
            > tuning.SUMMARY_VERBATIM
        ):
            continue
        between = np.ones(end - start, bool)
        for part in parts:
            between[max(0, part.start - start) : part.end - start] = False
        if ratios[between].sum() < tuning.SUMMARY_BETWEEN * between.sum():
            continue  # copied sentences among the writer's own
        extent = inner.extent()
        span = _outward(source, extent.source_start, extent.source_end)
        match = Match(start, end, *span, False, inner.weight)
        # One compact passage must not vouch for the honest text around it.
        largest = max(parts, key=len, default=Match(end, end, 0, 0))
        rest = [match.cut(start, largest.start), match.cut(largest.end, end)]
        if judge.is_summary(match, [piece for piece in rest if piece.start < piece.end]):
            summaries.append(_tightened(suspect, source, match))
    return summaries
