"""Keeping a writer's own words out of a passage that is mostly copied word for word.

Long runs make any match around them look strong, so the text beside and between them has to
show rewording by itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from plagcheck.detect import tuning
from plagcheck.detect.analysis import Analysis
from plagcheck.detect.likeness import likeness, occurrences
from plagcheck.detect.match import Match, spanning


def _is_own(suspect: Analysis, source: Analysis, gap: Match, least_words: int) -> bool:
    if gap.end <= gap.start or suspect.words(gap.start, gap.end) < least_words:
        return False
    is_unanswered = gap.source_end <= gap.source_start
    return is_unanswered or likeness(suspect, source, gap) < tuning.GAP_LIKENESS


def _adds_nothing(suspect: Analysis, source: Analysis, match: Match, run: Match) -> bool:
    """Whether the match only stretches a run to the ends of its sentence."""
    ours = np.r_[match.start : run.start, run.end : match.end]
    theirs = np.r_[match.source_start : run.source_start, run.source_end : match.source_end]
    return not occurrences(suspect.stems[ours], source.stems[theirs]) @ suspect.worths[ours]


def trimmed(
    suspect: Analysis, source: Analysis, match: Match, runs: Sequence[Match]
) -> Iterator[Match]:
    """The parts of a match that stand. `runs` are the verbatim runs that it touches, in order."""
    if len(runs) == 1 and _adds_nothing(suspect, source, match, runs[0]):
        return
    long = [run for run in runs if suspect.words(run.start, run.end) >= tuning.LONG_RUN]
    if sum(map(len, long)) < tuning.MOSTLY_VERBATIM * len(match):
        yield match
        return
    head = Match(match.start, long[0].start, match.source_start, long[0].source_start)
    tail = Match(long[-1].end, match.end, long[-1].source_end, match.source_end)
    parts = [long[0]] if _is_own(suspect, source, head, tuning.OWN_FLANK) else [head, long[0]]
    for before, after in pairwise(long):
        gap = Match(before.end, after.start, before.source_end, after.source_start)
        if after.source_start < before.source_start:  # shuffled, so it may answer to any part
            gap = Match(before.end, after.start, match.source_start, match.source_end)
        if _is_own(suspect, source, gap, tuning.OWN_GAP):
            yield spanning(parts)
            parts = []
        parts.append(after)
    yield spanning(parts if _is_own(suspect, source, tail, tuning.OWN_FLANK) else [*parts, tail])
