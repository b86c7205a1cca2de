"""Measures of how alike two stretches of text are."""

from __future__ import annotations

import math

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match

_PIECE = 4000  # tokens


def common_subsequence(left: list[int], right: list[int]) -> int:
    """The length of the longest one. A row of the usual table is held as the bits of an integer."""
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


def explained(ours: Array, theirs: Array) -> Array:
    """From 0 to 1 for each of ours: a word that they have once explains one use, not every use."""
    shares: Array = np.minimum(1, occurrences(ours, theirs) / occurrences(ours, ours))
    return shares


def explained_bigrams(ours: Array, theirs: Array) -> Array:
    return explained(*(stems[:-1] * np.uint64(3) + stems[1:] for stems in (ours, theirs)))


def root_of_length(suspect: Analysis, source: Analysis, match: Match) -> float:
    """The root of the geometric mean of a match's two lengths in words."""
    lengths = suspect.words(match.start, match.end), source.words(*match.source_span)
    return math.sqrt(math.sqrt(max(1.0, lengths[0]) * max(1.0, lengths[1])))


def own_words(suspect: Analysis, source: Analysis, match: Match) -> float:
    """Shared stems, each weighted by the share of its uses nearby that the match accounts for."""
    stems, worths = suspect.stems[match.start : match.end], suspect.worths[match.start : match.end]
    here = occurrences(stems, stems)
    there = occurrences(stems, source.stems[match.source_start : match.source_end])
    ours = occurrences(stems, suspect.stems_around(match.start, match.end))
    theirs = occurrences(stems, source.stems_around(match.source_start, match.source_end))
    shares = np.minimum(here, there) ** 2 / (ours * np.maximum(theirs, 1))
    return float((worths * shares / here).sum())


def words_in_order(
    suspect: Analysis, source: Analysis, match: Match, counted: Array | None = None
) -> float:
    """Words in the same order. A long match is measured piece by piece, to stay linear.

    `counted` masks the suspect's tokens.
    """
    span = slice(match.start, match.end)
    kept = suspect.shares[span] > 0
    ours = suspect.stems[span][kept if counted is None else kept & counted[span]]
    theirs, count = source.stems[match.source_start : match.source_end], len(ours) // _PIECE + 1
    pieces = [(ours, theirs)]
    if count > 1:
        pieces = list(zip(np.array_split(ours, count), np.array_split(theirs, count)))
    return sum(common_subsequence(a.tolist(), b.tolist()) for a, b in pieces) / suspect.scale


def _neighbours(stems: Array, reach: int) -> tuple[Array, Array]:
    distances = range(1, reach + 1)
    return (
        np.concatenate([stems[:-apart] for apart in distances]),
        np.concatenate([stems[apart:] for apart in distances]),
    )


def surprise(ours: Array, theirs: Array, reach: int) -> float:
    """The log odds that so many of our neighbours are theirs too, against their words shuffled."""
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


def shared_share(suspect: Analysis, source: Analysis, match: Match) -> float:
    """From 0 to 1: the mean of the shares of the suspect's words that the source has, in any
    order and in the same order.
    """
    ours = suspect.stems[match.start : match.end]
    anywhere = explained(ours, source.stems[match.source_start : match.source_end]).sum()
    return float(anywhere + words_in_order(suspect, source, match) * suspect.scale) / (
        2 * len(ours)
    )
