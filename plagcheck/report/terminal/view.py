"""What every part of the terminal view shares: its settings, paragraphs and rows of scores."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from plagcheck.report.facts import RunFacts
from plagcheck.report.style import Style, cells, harmless, percent
from plagcheck.report.wording import Scored

CAUTION = "Shared text is evidence for a person to judge, not proof of copying."
_COLUMNS = "  score  verbatim  reworded"


@dataclass(frozen=True)
class TerminalView(RunFacts):
    style: Style = field(default_factory=Style)
    everything: bool = False  # Show all passages, each beside its source.
    quiet: bool = False  # Leave out the summary.
    is_file: bool = False  # List every file that was not checked, however many they are.

    @property
    def stated_threshold(self) -> str:
        return f"threshold {self.threshold * 100:g}%"

    @property
    def room(self) -> int:
        """The columns that are left of a row of scores."""
        return self.style.width - len(_COLUMNS)

    def paragraph(self, text: str, indent: int = 0, looks: str = "") -> Iterator[str]:
        lines = textwrap.wrap(
            harmless(text),
            self.style.width,
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + 2 * bool(indent)),
            break_long_words=False,
            break_on_hyphens=False,
        )
        return (self.style.paint(line, looks) for line in lines)

    def table(self, labels: Iterable[str]) -> ScoreTable:
        return ScoreTable(self.style, min(self.room, max(map(cells, labels), default=0)))

    def closing(self, summary: str, failures: int, has_passages: bool) -> Iterator[str]:
        unread = f" {failures:,} could not be read." if failures else ""
        yield from self.paragraph(f"{summary} ({self.stated_threshold}).{unread}", 0, "bold")
        if has_passages and not self.everything:
            yield from self.paragraph("For the evidence, add --passages or -o report.html")


@dataclass(frozen=True)
class ScoreTable:
    """Labels `width` columns wide, with a score and its two shares on their right."""

    style: Style
    width: int

    def _line(self, label: str, right: str) -> Iterator[str]:
        """A label is never cut here. One that is too long gets a line of its own."""
        painted = re.sub("^FLAGGED", lambda mark: self.style.paint(mark[0], "bold red"), label)
        if cells(label) > self.width:
            yield painted
            label = painted = ""
        yield painted + " " * (self.width - cells(label)) + right

    def heading(self, label: str = "") -> Iterator[str]:
        return self._line(label, self.style.paint(_COLUMNS, "dim"))

    def row(self, label: str, scored: Scored) -> Iterator[str]:
        shares = percent(scored.verbatim_score), percent(scored.reworded_score)
        return self._line(label, f"{percent(scored.score):>7}{shares[0]:>10}{shares[1]:>10}")
