"""Whether two stretches are more alike than two honest texts on one topic would be.

Writers on one topic share its terms, but seldom their order, and seldom the words that each
text uses only there. Those two measures, against the lengths, give the odds of reuse.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect import tuning
from plagcheck.detect.analysis import Analysis
from plagcheck.detect.match import Match

_PIECE = 4000  # tokens


def common_subsequence(left: list[int], right: list[int]) -> int:
    """The length of the longest one, a row of the table to an integer (Crochemore et al., 2001)."""
    places: dict[int, int] = dict.fromkeys(right, 0)
    for at, item in enumerate(left):
        if item in places:
            places[item] |= 1 << at
    row = ones = (1 << len(left)) - 1
    for item in right:
        if matched := row & places[item]:
            row = (row + matched | row - matched) & ones
    return len(left) - row.bit_count()


def occurrences(values: Array, among: Array) -> Array:
    ordered = np.sort(among)
    counts: Array = ordered.searchsorted(values, "right") - ordered.searchsorted(values)
    return counts


def _around(text: Analysis, start: int, end: int) -> Array:
    return text.stems[max(0, start - tuning.CONTEXT) : end + tuning.CONTEXT]


def own_words(suspect: Analysis, source: Analysis, match: Match) -> float:
    """Shared stems, each weighted by how many of its uses nearby the match accounts for."""
    span = slice(match.start, match.end)
    stems, worths = suspect.stems[span], suspect.worths[span]
    here = occurrences(stems, stems)
    shared = np.minimum(
        here, occurrences(stems, source.stems[match.source_start : match.source_end])
    )
    ours = occurrences(stems, _around(suspect, match.start, match.end))
    theirs = occurrences(stems, _around(source, match.source_start, match.source_end))
    return float((worths * shared**2 / (here * ours * np.maximum(theirs, 1))).sum())


def _in_order(suspect: Analysis, source: Analysis, match: Match) -> float:
    """Stems in the same order. A long match is measured piece by piece, to stay linear."""
    ours = suspect.stems[match.start : match.end]
    if suspect.live is not None:
        ours = ours[suspect.live[match.start : match.end]]
    theirs, count = source.stems[match.source_start : match.source_end], len(ours) // _PIECE + 1
    pieces = zip(np.array_split(ours, count), np.array_split(theirs, count))
    return sum(common_subsequence(left.tolist(), right.tolist()) for left, right in pieces)


def likeness(suspect: Analysis, source: Analysis, match: Match) -> float:
    """The log odds that a match is a rewording, if its place in the source were known before."""
    scale, words = suspect.scale, suspect.words(match.start, match.end)
    noise = max(1.0, words * (match.source_end - match.source_start) / scale) ** 0.25
    return float(
        tuning.ORDER_ODDS * _in_order(suspect, source, match) / scale / noise
        + tuning.OWN_WORDS_ODDS * own_words(suspect, source, match) / noise
        - tuning.LENGTH_ODDS * math.sqrt(words)
    )


def is_rewording(suspect: Analysis, source: Analysis, match: Match) -> bool:
    """A longer source offers more places for a chance likeness, so it needs a closer one."""
    shortest, longest = tuning.SOURCE_WORDS
    chance = tuning.SOURCE_ODDS * math.log(min(max(len(source) / source.scale, shortest), longest))
    return likeness(suspect, source, match) - chance >= tuning.LEAST_ODDS


def is_summary(suspect: Analysis, source: Analysis, pieces: Sequence[Match]) -> bool:
    """A summary need not keep the order, so it needs far more of the source's own words."""
    found = sum(own_words(suspect, source, piece) for piece in pieces)
    words = sum(suspect.words(piece.start, piece.end) for piece in pieces)
    return found > tuning.SUMMARY_LEAST * math.sqrt(words + tuning.SUMMARY_DOUBT)
