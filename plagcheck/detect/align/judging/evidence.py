"""The measurements by which a match is judged: the features of the regressions in `odds`.

Writers on one topic share its terms, but seldom their order, and seldom sentence after sentence.
Counts of words are divided by the root of the match's length, as their noise grows so.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.counterparts import Counterparts
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import (
    explained,
    explained_bigrams,
    occurrences,
    own_words,
    root_of_length,
    words_in_order,
)
from plagcheck.detect.align.wording import Wording


class Rewording(NamedTuple):
    """What the two texts show. A word is loose if it lies in no verbatim run."""

    chain: float  # the best chain of similar sentences, counting loose words only
    order: float  # words in the same order: the longest common subsequence
    loose_order: float  # the same, of loose words
    rare_words: float  # shared words that the suspect hardly uses elsewhere
    shared: float  # the share of the suspect's words that the source has
    new_words: float  # the words that it lacks
    loose: float  # the share of the words that are loose
    surroundings: float  # the share of words that the texts have in common outside the match
    contrast: float  # high where there is much such text, and it is unrelated
    length: float
    brevity: float
    source_length: float  # a longer source holds more chance matches


class Summary(NamedTuple):
    """What the two texts show about a stretch that may condense or reorder the source."""

    own_words: float
    phrases: float  # shared pairs of neighbouring words
    new_words: float
    span_length: float  # of the source's span
    chain: float
    support: float  # how much of each sentence one place of the source explains
    surroundings: float  # the share of the words around the stretch that the source's span has
    contrast: float


class Rivalry(NamedTuple):
    """What the other documents show. The first four weigh rare phrases and word pairs."""

    lead: float  # the log of what the two share here, over what each shares with its third rival
    best_rival: float  # what each shares here with its closest other document
    crowding: float  # what each whole text shares with its third closest: high on a set topic
    elsewhere: float  # what the two share outside this match
    topical: float  # the share of the shared words that several of the closest others have too
    exclusive: float  # the shared words that hardly any of those have


Background = Callable[[Match], Rivalry]


def _around(text: Analysis, start: int, end: int) -> Array:
    reach = tuning.SURROUNDINGS * text.scale
    places: Array = np.r_[max(0, start - reach) : start, end : min(len(text), end + reach)]
    return places


def _surroundings(
    suspect: Analysis, source: Analysis, match: Match, theirs: Array | slice
) -> tuple[float, float]:
    """How much of the text around a match is among some of the source's tokens, and its contrast.

    With little text on either side, the share is pulled towards a usual one.
    """
    ours = _around(suspect, match.start, match.end)
    worth, their_worth = float(suspect.worths[ours].sum()), float(source.worths[theirs].sum())
    usual, doubt = tuning.USUAL_SURROUNDINGS, tuning.SURROUNDINGS_DOUBT
    share = usual
    if their_worth > doubt:
        shared = suspect.worths[ours] @ explained(suspect.stems[ours], source.stems[theirs])
        share = (float(shared) + usual * doubt) / (worth + doubt)
    amount = min(1.0, worth / tuning.AMPLE_SURROUNDINGS, their_worth / tuning.AMPLE_SURROUNDINGS)
    return share, amount * max(0.0, 2 * usual - share)


def rewording(suspect: Analysis, source: Analysis, match: Match, is_loose: Array) -> Rewording:
    """`is_loose` masks the suspect's tokens."""
    span, noise = slice(match.start, match.end), root_of_length(suspect, source, match)
    stems, worths = suspect.stems[span], suspect.worths[span]
    found = explained(stems, source.stems[match.source_start : match.source_end])
    is_rare = occurrences(stems, suspect.stems_around(match.start, match.end)) <= tuning.RARE_USES
    worth, shared = float(worths.sum()), float(worths @ found)
    words = suspect.words(match.start, match.end), source.words(*match.source_span)
    return Rewording(
        math.sqrt(Wording.around(suspect, source, match).score(match, offsets_of(is_loose))),
        words_in_order(suspect, source, match) / noise,
        words_in_order(suspect, source, match, is_loose) / noise,
        float(found @ (is_rare * (worths > 0) * suspect.shares[span])) / noise,
        shared / max(worth, 1),
        (worth - shared) / noise,
        float(worths @ is_loose[span]) / max(worth, 1),
        *_surroundings(suspect, source, match, _around(source, *match.source_span)),
        min(noise, math.sqrt(tuning.LONG_MATCH)),
        10 / max(1.0, min(words)),
        math.log(np.clip(len(source) / source.scale, *tuning.SOURCE_WORDS)),
    )


def summary(suspect: Analysis, source: Analysis, match: Match, pieces: Sequence[Match]) -> Summary:
    """Words are counted in `pieces`: the match without its largest compact passage."""
    theirs = source.stems[match.source_start : match.source_end]
    own = phrases = new = words = 0.0
    for piece in pieces:
        stems, worths = (each[piece.start : piece.end] for each in (suspect.stems, suspect.worths))
        own += own_words(suspect, source, piece)
        phrases += float(explained_bigrams(stems, theirs) @ np.maximum(worths[1:], worths[:-1]))
        new += float(worths[occurrences(stems, theirs) == 0].sum())
        words += suspect.words(piece.start, piece.end)
    noise, sentences = (
        math.sqrt(words + tuning.SUMMARY_DOUBT),
        Counterparts.of(suspect, source, match),
    )
    return Summary(
        own / noise,
        phrases / noise,
        new / noise,
        math.log(len(theirs) / source.scale),
        math.sqrt(Wording.around(suspect, source, match).score(match)),
        float(sentences.supports @ np.diff(sentences.edges)) / len(match),
        *_surroundings(suspect, source, match, slice(*match.source_span)),
    )
