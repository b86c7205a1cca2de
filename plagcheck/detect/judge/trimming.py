"""Keeping a writer's own words out of a passage that is mostly pasted.

Verbatim runs make any match around them look strong, so the text beside and between them has to
show rewording by itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match, spanning
from plagcheck.detect.texts.measures import (
    chance_scale,
    distinctive_overlap,
    occurrences,
    words_in_order,
)
from plagcheck.detect.tuning import JUDGING


def trimmed(
    suspect: AnalysedText, source: AnalysedText, match: Match, runs: Sequence[Match]
) -> Iterator[Match]:
    """The parts of a match that stand. `runs` are the verbatim runs that it touches, in order."""
    if len(runs) == 1 and _only_pads(suspect, source, match, runs[0]):
        return
    runs = [run for run in runs if suspect.words(run.start, run.end) >= JUDGING.long_run_words]
    if sum(map(len, runs)) < JUDGING.mostly_pasted_share * len(match):
        yield match
        return
    first, last, min_words = runs[0], runs[-1], JUDGING.min_reworded_words
    head = Match(match.start, first.start, match.source_start, first.source_start)
    tail = Match(last.end, match.end, last.source_end, match.source_end)
    parts = [first] if _is_own(suspect, source, head, min_words // 2) else [head, first]
    for before, after in pairwise(runs):
        gap = Match(before.end, after.start, before.source_end, after.source_start)
        if after.source_start < before.source_start:  # A shuffled gap may come from any part.
            gap = match.cut(before.end, after.start)
        if _is_own(suspect, source, gap, min_words):
            yield spanning(parts)
            parts = []
        parts.append(after)
    yield spanning(parts if _is_own(suspect, source, tail, min_words // 2) else [*parts, tail])


def _only_pads(suspect: AnalysedText, source: AnalysedText, match: Match, run: Match) -> bool:
    """Whether a match shares no content word outside one run."""
    ours = np.r_[match.start : run.start, run.end : match.end]
    theirs = np.r_[match.source_start : run.source_start, run.source_end : match.source_end]
    return not occurrences(suspect.stems[ours], source.stems[theirs]) @ suspect.token_weights[ours]


def _is_own(suspect: AnalysedText, source: AnalysedText, gap: Match, min_words: int) -> bool:
    """Whether a gap beside a run is long enough to judge, and unlike the source's gap there."""
    if suspect.words(gap.start, max(gap.start, gap.end)) < min_words:
        return False
    if gap.source_end <= gap.source_start:
        return True
    texts = suspect, source
    overlap = words_in_order(*texts, gap) + JUDGING.gap_overlap_factor * distinctive_overlap(
        *texts, gap
    )
    return bool(overlap < np.polyval(JUDGING.gap_chance_overlap, chance_scale(*texts, gap)))
