"""Tests that spare tables, lists and forms, which share most of their words without copying."""

from __future__ import annotations

import math

import numpy as np

from plagcheck.core.arrays import Hashes
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import occurrences
from plagcheck.detect.tuning import JUDGING, interpolate


def is_table(text: AnalysedText, match: Match) -> bool:
    """Whether a match is mostly numbers. Tables share dates and row numbers by chance."""
    spelled = text.tokens.spellings
    initials = np.frombuffer(spelled.data, np.uint8)[spelled.starts[match.tokens]]
    return bool(np.mean(initials <= ord("9")) > JUDGING.max_number_share)


def is_beyond_chance(suspect: AnalysedText, source: AnalysedText, match: Match) -> bool:
    """Whether words keep their neighbours more often than they would in a shuffled source."""
    if is_table(suspect, match):
        return False
    ours, theirs = suspect.stems[match.tokens], source.stems[match.source_tokens]
    needed = JUDGING.unknown_language_surprise
    if suspect.language:
        needed = interpolate(JUDGING.surprise_by_words, len(ours))
    return any(_surprise(ours, theirs, reach) >= needed for reach in (1, 3))


def _neighbours(stems: Hashes, reach: int) -> tuple[Hashes, Hashes]:
    distances = range(1, reach + 1)
    return (
        np.concatenate([stems[:-apart] for apart in distances]),
        np.concatenate([stems[apart:] for apart in distances]),
    )


def _surprise(ours: Hashes, theirs: Hashes, reach: int) -> float:
    """The log-likelihood ratio of the number of shared pairs of words within `reach`."""
    left, right = _neighbours(ours, reach)
    _, once = np.unique(left + right, return_index=True)
    left, right = left[once], right[once]
    rates = 2 * reach * occurrences(left, theirs) * occurrences(right, theirs) / len(theirs)
    expected, tried = float(-np.expm1(-rates).sum()), int(np.count_nonzero(rates))
    found = int((occurrences(left + right, np.add(*_neighbours(theirs, reach))) > 0).sum())
    if found <= expected:
        return 0
    missed = (tried - found) * math.log(max(tried - found, 1) / (tried - expected))
    return float(found * math.log(found / expected) + missed)
