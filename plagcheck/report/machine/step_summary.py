"""Every finding of a run as Markdown tables, for the summary page of a GitHub Actions job."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from plagcheck.detect.result import Result
from plagcheck.readers.document import Failure
from plagcheck.report.data import ReportData
from plagcheck.report.findings import ranked_findings
from plagcheck.report.machine.messages import describe, notes_of, origin_of, score_parts
from plagcheck.report.style import harmless, percent
from plagcheck.report.wording import own_total
from plagcheck.text.notes import counted

MAX_BYTES = 1024 * 1024  # GitHub drops the whole summary of a step that writes more
_CUT_SHORT = "\nThe rest does not fit here. For all of it, use `--format json`.\n"
# An underscore within a word is no markup.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", harmless(text))


def _row(*cells: str) -> str:
    return f"| {' | '.join(map(_escaped, cells))} |\n"


def _table(title: str, header: Sequence[str], rows: Sequence[str]) -> Iterator[str]:
    if rows:
        yield f"\n### {title}\n\n{_row(*header)}{_row(*['---'] * len(header))}"
        yield from rows


class StepSummary:
    """Keeps rows and not results, so that the documents' texts can be let go."""

    def __init__(self, report: ReportData) -> None:
        self._report = report
        self._checked = self._flagged = 0
        self._unread: list[str] = []
        self._notes: list[str] = []
        self._chapters: list[str] = []
        self._passages: dict[bool, list[str]] = {True: [], False: []}  # by whether flagged

    def add(self, outcome: Result | Failure) -> None:
        name = outcome.document
        if isinstance(outcome, Failure):
            self._unread.append(_row(name, outcome.error))
            return
        self._checked += 1
        self._flagged += outcome.flagged
        score = percent(outcome.score) + score_parts(outcome)
        score += f": {outcome.reason}" if outcome.flagged else ""
        for finding in ranked_findings(outcome):
            main = finding.main
            lines = "-".join(map(str, dict.fromkeys(finding.lines)))
            lines += f" (page {main.page})" if main.page else ""
            lines += f" in {main.file}" if main.file else ""
            sources = ", ".join(map(origin_of, finding.passages))
            row = _row(name, score, lines, str(main.words), describe(main), sources)
            self._passages[outcome.flagged].append(row)
        if outcome.own and outcome.own.words:
            self._notes.append(_row(name, "own-work", own_total(outcome.own)))
        for each in outcome.chapters:
            counts = each.words, each.shared_words, each.own_words
            self._chapters.append(_row(name, each.title, *(f"{count:,}" for count in counts)))
        self._notes += [_row(name, n.code, n.message) for n in notes_of(outcome, self._report)]

    def _parts(self) -> Iterator[str]:
        skipped = self._report.skipped
        totals = f"{counted(self._checked, 'document')} checked, {self._flagged:,} flagged"
        totals += f", {len(self._unread):,} not checked" if self._unread else ""
        totals += f", {len(skipped):,} skipped" if skipped else ""
        opening = "".join(f"{_escaped(line)}\n\n" for line in self._report.opening)
        yield f"\n## plagcheck\n\n{opening}{totals}. {self._report.limits}".rstrip() + "\n"
        yield from _table("Not checked", ("File", "Cause"), self._unread)
        header: Sequence[str] = ("Document", "Score", "Lines", "Words", "Kind", "Sources")
        yield from _table("Flagged", header, self._passages[True])
        yield from _table("Not flagged", header, self._passages[False])
        header = ("Document", "Chapter", "Words", "Shared", "Own work")
        yield from _table("Chapters", header, self._chapters)
        yield from _table("Notes", ("Document", "Note", "Message"), self._notes)
        yield from _table("Skipped as no documents", ("File",), [_row(name) for name in skipped])

    def append_to(self, path: str) -> None:
        """Other commands of the step may have written there already."""
        with open(path, "ab") as file:
            room = MAX_BYTES - (file.tell() if file.seekable() else 0) - len(_CUT_SHORT)
            if room < 0:
                return
            for part in map(str.encode, self._parts()):
                if (room := room - len(part)) < 0:
                    file.write(_CUT_SHORT.encode())
                    return
                file.write(part)
