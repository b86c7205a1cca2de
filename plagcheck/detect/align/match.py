"""A stretch of the suspect's tokens that answers to a stretch of the source's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True, order=True)
class Match:
    start: int
    end: int
    source_start: int
    source_end: int
    verbatim: bool = False
    weight: float = 0.0
    # For a match by meaning: its pairs of sentences, each weighted with its similarity.
    sentences: tuple[Match, ...] = field(default=(), compare=False)
    is_translated: bool = field(default=False, compare=False)

    def __len__(self) -> int:
        return self.end - self.start

    @property
    def source_span(self) -> tuple[int, int]:
        return self.source_start, self.source_end

    def cut(self, start: int, end: int) -> Match:
        """The part between two of the suspect's tokens. Reworded text keeps its whole source."""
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
