"""Whether two stretches are more alike than two honest texts on one topic would be.

Writers on one topic share its terms, but seldom their order, and seldom the words that each
text uses only there. Every count is taken against the root of the length, as its noise grows so.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match, spanning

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


def own_words(suspect: Analysis, source: Analysis, match: Match) -> float:
    """Shared stems, each weighted by the share of its uses nearby that the match accounts for."""
    stems, worths = suspect.stems[match.start : match.end], suspect.worths[match.start : match.end]
    here = occurrences(stems, stems)
    there = occurrences(stems, source.stems[match.source_start : match.source_end])
    ours = occurrences(stems, suspect.stems_around(match.start, match.end))
    theirs = occurrences(stems, source.stems_around(match.source_start, match.source_end))
    shares = np.minimum(here, there) ** 2 / (ours * np.maximum(theirs, 1))
    return float((worths * shares / here).sum())


def _in_order(suspect: Analysis, source: Analysis, match: Match) -> float:
    """Words in the same order. A long match is measured piece by piece, to stay linear."""
    ours = suspect.stems[match.start : match.end]
    ours = ours[suspect.shares[match.start : match.end] > 0]
    theirs, count = source.stems[match.source_start : match.source_end], len(ours) // _PIECE + 1
    pieces = zip(np.array_split(ours, count), np.array_split(theirs, count))
    return sum(common_subsequence(a.tolist(), b.tolist()) for a, b in pieces) / suspect.scale


def _neighbours(stems: Array, reach: int) -> tuple[Array, Array]:
    distances = range(1, reach + 1)
    return (
        np.concatenate([stems[:-apart] for apart in distances]),
        np.concatenate([stems[apart:] for apart in distances]),
    )


def _surprise(ours: Array, theirs: Array, reach: int) -> float:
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


def _is_beyond_chance(suspect: Analysis, source: Analysis, match: Match) -> bool:
    """Tables share their dates and row numbers. Texts of a small vocabulary share most of their
    words, but in no particular places.
    """
    spelled = suspect.tokens.spellings
    initials = np.frombuffer(spelled.data, np.uint8)[spelled.starts[match.start : match.end]]
    if np.mean(initials <= ord("9")) > tuning.MOST_NUMBERS:
        return False
    ours = suspect.stems[match.start : match.end]
    theirs = source.stems[match.source_start : match.source_end]
    least = tuning.UNKNOWN_LANGUAGE_SURPRISE
    if suspect.language:
        least = float(np.interp(len(ours), tuning.SURPRISE_LENGTHS, (0, tuning.LEAST_SURPRISE)))
    return any(_surprise(ours, theirs, reach) >= least for reach in tuning.NEIGHBOUR_REACHES)


def _lengths(suspect: Analysis, source: Analysis, match: Match) -> tuple[float, float]:
    ours = suspect.words(match.start, match.end)
    return max(1.0, ours), max(1.0, source.words(match.source_start, match.source_end))


def likeness(suspect: Analysis, source: Analysis, match: Match) -> float:
    """The log odds that a match is a rewording, but for how it came to be chosen."""
    noise = math.sqrt(math.sqrt(math.prod(_lengths(suspect, source, match))))
    found = tuning.ORDER_ODDS * _in_order(suspect, source, match)
    found += tuning.OWN_WORDS_ODDS * own_words(suspect, source, match)
    return found / noise - tuning.LENGTH_ODDS * noise


def is_rewording(suspect: Analysis, source: Analysis, match: Match) -> bool:
    """Chance likenesses are many in a long source, and among short stretches."""
    lengths, (shortest, longest) = _lengths(suspect, source, match), tuning.SOURCE_WORDS
    chance = tuning.SOURCE_ODDS * math.log(min(max(len(source) / source.scale, shortest), longest))
    chance += tuning.BREVITY_ODDS / min(lengths)
    return (
        lengths[0] >= tuning.SHORTEST_REWORDING
        and likeness(suspect, source, match) - chance >= tuning.LEAST_ODDS
        and _is_beyond_chance(suspect, source, match)
    )


def is_summary(suspect: Analysis, source: Analysis, pieces: Sequence[Match]) -> bool:
    """A summary need not keep the order, but it brings few words of its own.

    The pieces share one span of the source.
    """
    found = words = 0.0
    theirs = source.stems[pieces[0].source_start : pieces[0].source_end]
    for piece in pieces:
        stems, worths = (each[piece.start : piece.end] for each in (suspect.stems, suspect.worths))
        phrases = explained_bigrams(stems, theirs) * np.maximum(worths[1:], worths[:-1])
        found += tuning.SUMMARY_OWN_WORDS_ODDS * own_words(suspect, source, piece)
        found += tuning.SUMMARY_PHRASE_ODDS * float(phrases.sum())
        found -= tuning.SUMMARY_NEW_WORD_ODDS * float(worths[occurrences(stems, theirs) == 0].sum())
        words += suspect.words(piece.start, piece.end)
    chance = tuning.SUMMARY_SOURCE_ODDS * math.log(len(theirs))
    odds = found / math.sqrt(words + tuning.SUMMARY_DOUBT) - chance
    return odds >= tuning.SUMMARY_LEAST_ODDS and _is_beyond_chance(
        suspect, source, spanning(pieces)
    )
