"""Whether two stretches are more alike than two honest texts on one topic would be.

Writers on one topic share its terms, but seldom their order, and seldom the words that each
text uses only there. Every count is taken against the root of the length, as its noise grows so.
"""

from __future__ import annotations

import math

import numpy as np

from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.counterparts import Counterparts
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.measures import (
    explained_bigrams,
    occurrences,
    own_words,
    surprise,
    words_in_order,
)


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
    return any(surprise(ours, theirs, reach) >= least for reach in tuning.NEIGHBOUR_REACHES)


def _lengths(suspect: Analysis, source: Analysis, match: Match) -> tuple[float, float]:
    ours = suspect.words(match.start, match.end)
    return max(1.0, ours), max(1.0, source.words(match.source_start, match.source_end))


def likeness(suspect: Analysis, source: Analysis, match: Match) -> float:
    """The log odds that a match is a rewording, but for how it came to be chosen."""
    noise = math.sqrt(math.sqrt(math.prod(_lengths(suspect, source, match))))
    found = tuning.ORDER_ODDS * words_in_order(suspect, source, match)
    found += tuning.OWN_WORDS_ODDS * own_words(suspect, source, match)
    return found / noise - tuning.LENGTH_ODDS * noise


Background = object


def old_odds(suspect, source, match):
    lengths, (shortest, longest) = _lengths(suspect, source, match), tuning.SOURCE_WORDS
    chance = tuning.SOURCE_ODDS * math.log(min(max(len(source) / source.scale, shortest), longest))
    chance += tuning.BREVITY_ODDS / min(lengths)
    return likeness(suspect, source, match) - chance - tuning.LEAST_ODDS


def summary_odds(suspect, source, pieces):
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
    return found / math.sqrt(words + tuning.SUMMARY_DOUBT) - chance - tuning.SUMMARY_LEAST_ODDS


class Judge:
    def __init__(self, suspect, source, runs, background):
        self.suspect, self.source, self.runs, self.background = suspect, source, runs, background

    def rewording(self, match):
        s, t = self.suspect, self.source
        if s.words(match.start, match.end) < tuning.SHORTEST_REWORDING:
            return []
        old = old_odds(s, t, match)
        if old < -6 or not _is_beyond_chance(s, t, match):
            return []
        return Counterparts.of(s, t, match).pieces(s) if old >= 0 else []

    def is_summary(self, match, pieces):
        old = summary_odds(self.suspect, self.source, pieces)
        if old < -1.5 or not _is_beyond_chance(self.suspect, self.source, spanning(pieces)):
            return False
        return old >= 0
