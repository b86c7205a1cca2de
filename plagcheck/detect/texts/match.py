"""Matches between two texts, and the reasons for which a word or a match may not count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from plagcheck.core.arrays import Mask, runs
from plagcheck.detect.texts.analysis import AnalysedText


class Reason(IntEnum):
    """Why a token is excluded. Results give the name in lower case."""

    NONE = 0
    QUOTES = 1
    BIBLIOGRAPHY = 2
    CITED = 3
    MARKED = 4
    COVER = 5
    NOTICE = 6
    CONTENTS = 7
    URL = 8
    NUMBERS = 9
    TEMPLATE = 10
    COMMON = 11
    BASELINE = 12
    ATTRIBUTED = 13  # Never shown: the token is already matched in a corpus that takes precedence.


@dataclass(frozen=True, order=True)
class Match:
    """A span of the suspect's tokens, and the span of the source's that it corresponds to."""

    start: int
    end: int
    source_start: int
    source_end: int
    verbatim: bool = False
    weight: float = 0.0
    # Its pairs of sentences, each weighted with its similarity. A match by meaning has them from
    # the start, and a rewording only once it is scored.
    sentences: tuple[Match, ...] = field(default=(), compare=False)
    is_translated: bool = field(default=False, compare=False)

    def __len__(self) -> int:
        return self.end - self.start

    @property
    def tokens(self) -> slice:
        return slice(self.start, self.end)

    @property
    def source_tokens(self) -> slice:
        return slice(self.source_start, self.source_end)

    @property
    def source_span(self) -> tuple[int, int]:
        return self.source_start, self.source_end

    def cut(self, start: int, end: int) -> Match:
        """The part between two of the suspect's tokens. A rewording keeps its whole source span."""
        start, end = max(start, self.start), min(end, self.end)
        if self.sentences:
            pairs = [p.cut(start, end) for p in self.sentences if p.start < end and start < p.end]
            source = spanning(pairs or [self])
            whole = replace(self, source_start=source.source_start, source_end=source.source_end)
            return replace(whole, start=start, end=end, sentences=tuple(pairs))
        if not self.verbatim:
            return Match(start, end, self.source_start, self.source_end, False, self.weight)
        shift = self.source_start - self.start
        return Match(start, end, start + shift, end + shift, True, self.weight)


def spanning(matches: Sequence[Match]) -> Match:
    """The smallest reworded match that holds them all."""
    return Match(
        min(match.start for match in matches),
        max(match.end for match in matches),
        min(match.source_start for match in matches),
        max(match.source_end for match in matches),
    )


@dataclass(frozen=True)
class Finding:
    """An accepted match in a named source, or in none for a filter-only index.

    It has a `reason` if the source's side is excluded text, such as a template. The suspect's side
    is then excluded too. `corpus` is the place of the source's corpus in the order of precedence.
    """

    match: Match
    name: str | None = None
    source: AnalysedText | None = None
    reason: int = Reason.NONE
    corpus: int = 0
    similarity: float | None = None  # Prose is measured when scored, and code when aligned.
    renamed: tuple[tuple[str, str], ...] = ()
    document: int | None = None  # The source's number in its index.

    def parts(self, kept: Mask) -> Iterator[Finding]:
        """The parts where a mask over the match's own tokens is true."""
        first = self.match.start
        for start, end in zip(*runs(kept)):
            yield replace(self, match=self.match.cut(first + int(start), first + int(end)))
