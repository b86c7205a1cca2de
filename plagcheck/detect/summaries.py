"""Passages that condense or reorder a long stretch of the source."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.detect import tuning
from plagcheck.detect.analysis import Analysis
from plagcheck.detect.edges import evidence
from plagcheck.detect.likeness import is_summary
from plagcheck.detect.match import Match
from plagcheck.detect.seeds import Seeds, clusters
from plagcheck.text.sentences import SENTENCE


def _best_stretch(suspect: Analysis, source: Analysis, cluster: Seeds) -> tuple[int, int]:
    extent = cluster.extent()
    low, high = max(0, extent.start - tuning.REACH), min(len(suspect), extent.end + tuning.REACH)
    stems = source.stems[max(0, extent.source_start - 200) : extent.source_end + 200]
    ratios = evidence(suspect, slice(low, high), stems, tuning.SUMMARY_KEPT)
    ratios[np.concatenate([cluster.spans[0], cluster.spans[1] - 1]) - low] += tuning.SEEDED
    sums = np.concatenate([[0], np.cumsum(ratios)])
    bonuses = np.array([0, tuning.CLAUSE_BONUS, tuning.SENTENCE_BONUS, tuning.SUMMARY_PARAGRAPH])
    bonus = bonuses[suspect.breaks[low : high + 1]]
    openings = bonus - sums
    closings = (sums + bonus)[1:] + np.maximum.accumulate(openings)[:-1]
    end = int(closings.argmax()) + 1
    return low + int(openings[:end].argmax()), low + end


def _outward(source: Analysis, start: int, end: int) -> tuple[int, int]:
    low, high = max(0, start - tuning.SUMMARY_PAD), min(len(source), end + tuning.SUMMARY_PAD)
    before = np.flatnonzero(source.breaks[low : start + 1] >= SENTENCE)
    after = np.flatnonzero(source.breaks[end : high + 1] >= SENTENCE)
    return (
        low + int(before[-1]) if len(before) else start,
        end + int(after[0]) if len(after) else end,
    )


def find_summaries(
    suspect: Analysis, source: Analysis, seeds: Seeds, found: Sequence[Match]
) -> list[Match]:
    """Stretches of the suspect that are dense in seeds which no compact passage accounts for."""
    summaries = []
    gaps = tuning.SUMMARY_GAP, tuning.SUMMARY_SOURCE_GAP
    for cluster in clusters(seeds, gaps, tuning.SUMMARY_WEIGHT):
        start, end = _best_stretch(suspect, source, cluster)
        inner, words = cluster.between(start, end), suspect.words(start, end)
        if inner.weight < tuning.SUMMARY_WEIGHT:
            continue
        parts = [match for match in found if match.start < end and start < match.end]
        shares = [len(match.cut(start, end)) / (end - start) for match in parts]
        if words > tuning.SUMMARY_WORDS or max(shares, default=0) >= tuning.SUMMARY_DOMINANT:
            continue
        if sum(share for share, match in zip(shares, parts) if match.verbatim) > 0.8:
            continue
        extent = inner.extent()
        span = _outward(source, extent.source_start, extent.source_end)
        match = Match(start, end, *span, False, inner.weight)
        # One compact passage must not vouch for the honest text around it.
        largest = max(parts, key=len, default=Match(end, end, 0, 0))
        rest = [match.cut(start, largest.start), match.cut(largest.end, end)]
        if is_summary(suspect, source, [piece for piece in rest if piece.start < piece.end]):
            summaries.append(match)
    return summaries
