"""What every part of the terminal view shares: its settings, paragraphs and rows of scores."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, dropwhile

from plagcheck.report.data import ReportData
from plagcheck.report.findings import Shares
from plagcheck.report.style import Style, cells, harmless, percent

CAUTION = "Shared text is evidence for a person to judge, not proof of copying."
_COLUMNS = "  score  verbatim  reworded"
_NEAR_COLUMNS = "  score  verbatim  near-verbatim  reworded"
_SCREEN_LINES = 23  # A terminal has at least 24 lines, and the prompt takes one.
_MAX_RECAP_LINES = 12


@dataclass(frozen=True)
class TerminalView:
    report: ReportData
    style: Style = field(default_factory=Style)
    everything: bool = False  # Show all passages, each beside its source.
    quiet: bool = False  # Leave out the summary.
    is_file: bool = False  # List every file that was not checked, however many they are.

    @property
    def stated_threshold(self) -> str:
        """A threshold that the user gave, in brackets. Otherwise the reasons state the rule."""
        threshold = self.report.settings.threshold
        return "" if threshold is None else f" (threshold {threshold * 100:g}%)"

    @property
    def authors(self) -> Mapping[str, str]:
        return self.report.authors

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

    def table(self, labels: Iterable[str], rows: Iterable[Shares]) -> ScoreTable:
        columns = _NEAR_COLUMNS if any(shares.near for shares in rows) else _COLUMNS
        width = min(self.style.width - len(columns), max(map(cells, labels), default=0))
        return ScoreTable(self.style, max(width, 0), columns)

    def summary(self, counts: str, failures: int, has_passages: bool) -> Iterator[str]:
        unread = f" {failures:,} could not be read." if failures else ""
        yield from self.paragraph(f"{counts}{self.stated_threshold}.{unread}", 0, "bold")
        if has_passages and not self.everything:
            yield from self.paragraph("For the evidence, add --passages or -o report.html")

    def ending(
        self, verdicts: Sequence[str], flagged: Sequence[str], closing: Sequence[str]
    ) -> Iterator[str]:
        """The last lines of a run. If its verdicts overflow a screen, `flagged` sums them up."""
        yield from verdicts
        if self.quiet:
            return
        if flagged and len(verdicts) + len(closing) + 1 > _SCREEN_LINES:
            room = (_MAX_RECAP_LINES - 2) * self.style.width * 3 // 4
            count = sum(used <= room for used in accumulate(cells(each) + 2 for each in flagged))
            more = [f"and {len(flagged) - count:,} more"] * (count < len(flagged))
            yield from ("", *self.paragraph("Flagged: " + "; ".join([*flagged[:count], *more])))
        yield from ("", *closing) if closing else ()


def spaced(*blocks: Iterable[str]) -> Iterator[str]:
    """The lines of the blocks, with one blank line between any two that have some."""
    is_first = True
    for block in blocks:
        for number, line in enumerate(dropwhile(lambda line: not line, block)):
            yield from [""] * (number == 0 and not is_first)
            yield line
            is_first = False


@dataclass(frozen=True)
class ScoreTable:
    """Labels `width` columns wide, with a score and its parts on their right."""

    style: Style
    width: int
    columns: str

    def _line(self, label: str, right: str) -> Iterator[str]:
        """A label is never cut here. One that is too long gets a line of its own."""
        painted = re.sub("^FLAGGED", lambda mark: self.style.paint(mark[0], "bold red"), label)
        if cells(label) > self.width:
            yield painted
            label = painted = ""
        yield painted + " " * (self.width - cells(label)) + right

    def heading(self, label: str = "") -> Iterator[str]:
        return self._line(label, self.style.paint(self.columns, "dim"))

    def row(self, label: str, shares: Shares) -> Iterator[str]:
        near = f"{percent(shares.near):>15}" * (self.columns == _NEAR_COLUMNS)
        parts = f"{percent(shares.verbatim):>10}{near}{percent(shares.reworded):>10}"
        return self._line(label, f"{percent(shares.score):>7}{parts}")
