"""Keeping a writer's own words out of a passage.

Verbatim runs make any match around them look strong, so the text beside and between them has to
show rewording by itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.measures import occurrences, own_words, root_of_length, words_in_order


def _is_unlike(suspect: Analysis, source: Analysis, gap: Match) -> bool:
    if gap.source_end <= gap.source_start:
        return True
    found = words_in_order(suspect, source, gap)
    found += tuning.GAP_OWN_WORDS * own_words(suspect, source, gap)
    noise = root_of_length(suspect, source, gap)
    return found < tuning.GAP_LIKENESS * noise + tuning.GAP_CHANCE * noise**2


def _is_unrelated(suspect: Analysis, source: Analysis, gap: Match) -> bool:
    worth = float(suspect.worths[gap.start : gap.end].sum())
    return own_words(suspect, source, gap) < tuning.GAP_SHARED * worth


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
    if not runs:
        yield match
        return
    long = [run for run in runs if suspect.words(run.start, run.end) >= tuning.LONG_RUN]
    is_mostly_copied = sum(map(len, long)) >= tuning.MOSTLY_VERBATIM * len(match)
    anchors = long if is_mostly_copied else runs

    def is_own(gap: Match, least_words: int) -> bool:
        if suspect.words(gap.start, max(gap.start, gap.end)) < least_words:
            return False
        if is_mostly_copied:
            return _is_unlike(suspect, source, gap)
        return _is_unrelated(suspect, source, match.cut(gap.start, gap.end))

    first, last = anchors[0], anchors[-1]
    head = Match(match.start, first.start, match.source_start, first.source_start)
    tail = Match(last.end, match.end, last.source_end, match.source_end)
    parts = [first] if is_own(head, tuning.OWN_FLANK) else [head, first]
    for before, after in pairwise(anchors):
        gap = Match(before.end, after.start, before.source_end, after.source_start)
        if after.source_start < before.source_start:  # shuffled, so it may answer to any part
            gap = match.cut(before.end, after.start)
        if is_own(gap, tuning.OWN_GAP):
            yield spanning(parts)
            parts = []
        parts.append(after)
    yield spanning(parts if is_own(tail, tuning.OWN_FLANK) else [*parts, tail])
