"""A result as a list of located messages, which is what CI systems take."""

from __future__ import annotations

import posixpath
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from plagcheck.detect.result import Passage, Result
from plagcheck.index.catalog import file_behind
from plagcheck.readers.document import Failure
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.report.data import ReportData
from plagcheck.report.findings import ReportedFinding, kind_of, ranked_findings, shares_of
from plagcheck.report.style import percent
from plagcheck.report.wording import cited_by, own_total, place, split_score
from plagcheck.text.notes import DISGUISES, Note, counted

MAX_NAMED = 10  # sources in one message


@dataclass(frozen=True)
class Place:
    """A file, named from the top of the repository as CI systems expect, and lines in it.

    `path` opens the file from here, and is None if there is no such file.
    """

    file: str
    line: int | None = None
    end_line: int | None = None
    path: str | None = None


def place_of(name: str, line: int | None = None, end_line: int | None = None) -> Place:
    """A record or an archive's member is placed at its file, where its lines mean nothing."""
    path = file_behind(name)
    if path is None:
        return Place(posixpath.normpath(name), line, end_line)
    file = named_from(top_folder(), path)
    return Place(file, line, end_line, path) if path == name else Place(file, path=path)


def describe(main: Passage) -> str:
    """Such as "reworded (similarity 0.82), quoted, not cited"."""
    kind = kind_of(main) + f" (similarity {main.similarity:.2f})" * (main.similarity < 1)
    if main.quoted or main.cited:
        kind += ", quoted" if main.quoted else ", not quoted"
        kind += "" if main.cited else ", not cited"
    return f"{kind}, {cited_by(main) or 'cited'}" if main.citations or main.cited else kind


def origin_of(passage: Passage) -> str:
    if passage.source is None:
        return "the corpus"
    return place(passage.source, passage.source_line, passage.source_page)


def score_parts(result: Result) -> str:
    """The score's parts in brackets, unless all of it is verbatim."""
    return f" ({split_score(shares_of(result, result.passages))})" * bool(result.reworded_score)


@dataclass(frozen=True)
class Message:
    """`level` is error, warning or note. A finding's sources go between `opening` and `closing`."""

    rule: str
    level: str
    document: str
    opening: str
    closing: str = ""
    line: int | None = None
    finding: ReportedFinding | None = None

    def place(self) -> Place:
        if self.finding:
            return place_of(self.finding.main.file or self.document, *self.finding.lines)
        return place_of(self.document, self.line)

    @property
    def named(self) -> Sequence[Passage]:
        """The passages whose sources the text names."""
        return self.finding.passages[:MAX_NAMED] if self.finding else ()

    def text(self, escape: Callable[[str], str], origins: Sequence[str] | None = None) -> str:
        """`origins` stand for the named sources, already escaped."""
        listed = ", ".join(origins or [escape(origin_of(passage)) for passage in self.named])
        if self.finding and (others := len(self.finding.passages) - len(self.named)):
            listed += f" and {counted(others, 'other place')}"
        return escape(self.opening) + listed + escape(self.closing)


def notes_of(result: Result, report: ReportData) -> Iterator[Note]:
    """A result's notes, and one for each file with which its program is worth a look."""
    yield from result.notes
    for pair in (report.ranked or result.pairs) if result.language else ():
        if pair.worth_a_look and pair.a == result.document:
            yield Note("worth-a-look", f"it is close to {pair.b}: {pair.reason}")


def messages_of(outcome: Result | Failure, report: ReportData) -> Iterator[Message]:
    name = outcome.document
    if isinstance(outcome, Failure):
        yield Message("unreadable", "error", name, f"{name} was not checked: {outcome.error}")
        return
    closing = f". {percent(outcome.score)} of {name} is in such passages{score_parts(outcome)}."
    unit = "tokens" if outcome.language else "words"
    closing += f" Flagged, as {outcome.reason}." if outcome.flagged else ""
    for finding in ranked_findings(outcome):
        main, level = finding.main, "error" if outcome.flagged else "note"
        page = f" on page {main.page}" if main.page else ""
        opening = f"{main.words} {unit}{page}, {describe(main)}, also in "
        yield Message(main.kind, level, name, opening, closing, finding.lines[0], finding)
    if outcome.own and outcome.own.words:
        sources = ", ".join(each.source for each in outcome.own.sources[:MAX_NAMED])
        yield Message("note", "note", name, f"own-work: {own_total(outcome.own)}: {sources}")
    for note in notes_of(outcome, report):
        rule, level = ("disguise", "warning") if note.code in DISGUISES else ("note", "note")
        yield Message(rule, level, name, f"{note.code}: {note.message}", line=note.line)
