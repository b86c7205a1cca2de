"""Measures of how alike two stretches of text are."""

from __future__ import annotations

import math

import numpy as np

from plagcheck.core.arrays import Floats, Hashes, Ints, Mask
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match

_MANY_TOKENS = 250  # From this length on, `matched_share` gains by grouping equal stems first.
_PIECE_TOKENS = 4000  # A longer match is measured in pieces, which keeps the time linear.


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


def occurrences(values: Hashes, among: Hashes) -> Ints:
    """How often each value occurs in `among`."""
    ordered = np.sort(among)
    return ordered.searchsorted(values, "right") - ordered.searchsorted(values)


def matched_share(ours: Hashes, theirs: Hashes) -> Floats:
    """For each of our stems, the share of its uses that their uses can account for."""
    if len(ours) < _MANY_TOKENS:
        return np.minimum(1, occurrences(ours, theirs) / occurrences(ours, ours))
    # Searching for each distinct stem once, in sorted order, is several times faster.
    stems, which, uses = np.unique(ours, return_inverse=True, return_counts=True)
    shares: Floats = np.minimum(1, occurrences(stems, theirs) / uses)[which]
    return shares


def bigrams(stems: Hashes) -> Hashes:
    return stems[:-1] * np.uint64(3) + stems[1:]


def chance_scale(suspect: AnalysedText, source: AnalysedText, match: Match) -> float:
    """The square root of a match's length in words. Chance overlap grows in step with it."""
    lengths = suspect.words(match.start, match.end), source.words(*match.source_span)
    return math.sqrt(math.sqrt(max(1.0, lengths[0]) * max(1.0, lengths[1])))


def distinctive_overlap(suspect: AnalysedText, source: AnalysedText, match: Match) -> float:
    """The shared stems, each weighted by the share of its nearby uses that lie in the match."""
    stems = suspect.stems[match.tokens]
    here, there = occurrences(stems, stems), occurrences(stems, source.stems[match.source_tokens])
    ours = occurrences(stems, suspect.stems_around(match.start, match.end))
    theirs = occurrences(stems, source.stems_around(*match.source_span))
    shares = np.minimum(here, there) ** 2 / (ours * np.maximum(theirs, 1))
    return float((suspect.token_weights[match.tokens] * shares / here).sum())


def words_in_order(
    suspect: AnalysedText, source: AnalysedText, match: Match, chosen: Mask | None = None
) -> float:
    """The longest common subsequence in words, of all the suspect's tokens or the chosen ones."""
    kept = suspect.word_fractions[match.tokens] > 0
    ours = suspect.stems[match.tokens][kept if chosen is None else kept & chosen[match.tokens]]
    theirs = source.stems[match.source_tokens]
    pieces = [(ours, theirs)]
    if (count := len(ours) // _PIECE_TOKENS + 1) > 1:
        pieces = list(zip(np.array_split(ours, count), np.array_split(theirs, count)))
    length = sum(common_subsequence(a.tolist(), b.tolist()) for a, b in pieces)
    return length / suspect.tokens_per_word


def similarity_of(suspect: AnalysedText, source: AnalysedText, match: Match) -> float:
    """The mean of two shares of the suspect's words: those in the source, and those in order."""
    ours = suspect.stems[match.tokens]
    anywhere = matched_share(ours, source.stems[match.source_tokens]).sum()
    in_order = words_in_order(suspect, source, match) * suspect.tokens_per_word
    return float(anywhere + in_order) / (2 * len(ours))
