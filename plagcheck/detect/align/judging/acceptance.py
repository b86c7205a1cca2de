"""Whether two stretches are more alike than two honest texts on one topic would be."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Array, covered
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.counterparts import Counterparts
from plagcheck.detect.align.judging import evidence
from plagcheck.detect.align.judging.odds import is_convincing, log_odds
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.measures import root_of_length, surprise, words_in_order


def is_table(text: Analysis, start: int, end: int) -> bool:
    """Tables share their dates and row numbers, so they must match verbatim."""
    spelled = text.tokens.spellings
    initials = np.frombuffer(spelled.data, np.uint8)[spelled.starts[start:end]]
    return bool(np.mean(initials <= ord("9")) > tuning.MOST_NUMBERS)


def _is_beyond_chance(suspect: Analysis, source: Analysis, match: Match) -> bool:
    """Texts of a small vocabulary share most of their words, but in no particular places."""
    if is_table(suspect, match.start, match.end):
        return False
    ours = suspect.stems[match.start : match.end]
    theirs = source.stems[match.source_start : match.source_end]
    least = tuning.UNKNOWN_LANGUAGE_SURPRISE
    if suspect.language:
        least = float(np.interp(len(ours), tuning.SURPRISE_LENGTHS, (0, tuning.LEAST_SURPRISE)))
    return any(surprise(ours, theirs, reach) >= least for reach in tuning.NEIGHBOUR_REACHES)


@dataclass(frozen=True)
class Judge:
    """Judges the matches between two texts, whose verbatim runs are known.

    Without a `background`, it has the two texts alone to go by.
    """

    suspect: Analysis
    source: Analysis
    runs: Sequence[Match]
    background: evidence.Background | None

    @cached_property
    def _is_loose(self) -> Array:
        spans = np.array([(run.start, run.end) for run in self.runs], np.int64).reshape(-1, 2)
        return ~covered(len(self.suspect), *spans.T)

    def accepts(self, match: Match, found: evidence.Rewording | evidence.Summary) -> bool:
        if self.background is None:
            return is_convincing(found)
        alone = log_odds(found)
        # In a ring of many rewordings each has close rivals, which must not excuse it.
        if alone >= tuning.SURE_ODDS:
            return True
        return alone >= tuning.HOPELESS_ODDS and is_convincing(found, self.background(match))

    def rewording(self, match: Match) -> list[Match]:
        """The parts of a match that are reworded: none, or its sentences with a counterpart."""
        texts = self.suspect, self.source
        words = self.suspect.words(match.start, match.end)
        if words < tuning.SHORTEST_REWORDING:
            return []
        in_order = words_in_order(*texts, match)
        if in_order < tuning.LEAST_ORDER * root_of_length(*texts, match):
            return []
        if not _is_beyond_chance(*texts, match):
            return []
        # A much longer source holds many words in order by chance.
        longer = max(words, self.source.words(*match.source_span) / 2)
        is_edited_copy = in_order >= max(
            tuning.EDITED_SHARE * longer, tuning.EDITED_WORDS[self.background is None]
        )
        if not is_edited_copy and not self.accepts(
            match, evidence.rewording(*texts, match, self._is_loose)
        ):
            return []
        return Counterparts.of(*texts, match).pieces(self.suspect)

    def is_summary(self, match: Match, pieces: Sequence[Match]) -> bool:
        texts = self.suspect, self.source
        if not _is_beyond_chance(*texts, spanning(pieces)):
            return False
        found = evidence.summary(*texts, match, pieces)
        return found.own_words - found.new_words >= tuning.SURE_SUMMARY or self.accepts(
            match, found
        )
