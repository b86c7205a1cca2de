"""A result as a list of located messages, which is what CI systems take."""

from __future__ import annotations

import posixpath
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from plagcheck.detect.result import VERBATIM, Passage, Result
from plagcheck.index.catalog import file_behind
from plagcheck.readers.document import Failure
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.report.style import percent
from plagcheck.report.wording import both_shares, place
from plagcheck.text.notes import DISGUISES, counted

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


@dataclass(frozen=True)
class Stretch:
    """Text of a suspect, with the passages that cover it: one for each source, longest first."""

    passages: tuple[Passage, ...]

    @property
    def main(self) -> Passage:
        return self.passages[0]

    @property
    def span(self) -> tuple[int, int]:
        return min(p.start for p in self.passages), max(p.end for p in self.passages)

    @property
    def lines(self) -> tuple[int, int]:
        return min(p.line for p in self.passages), max(p.end_line for p in self.passages)

    @property
    def kind(self) -> str:
        """Such as "reworded (similarity 0.82), quoted, not cited"."""
        main = self.main
        kind = main.kind
        kind += f" (similarity {main.similarity:.2f})" if main.similarity < 1 else ""
        if main.quoted or main.cited:
            kind += ", quoted" if main.quoted else ", not quoted"
            kind += ", cited" if main.cited else ", not cited"
        return kind


def stretches_of(result: Result) -> list[Stretch]:
    """Passages are one stretch if the longest of them covers at least half of each other one."""
    groups: list[list[Passage]] = []
    for passage in sorted(result.passages, key=lambda p: (p.start, -p.end)):
        if groups and _mostly_overlap(longest := groups[-1][0], passage):
            groups[-1].insert(0 if _rank(passage) < _rank(longest) else len(groups[-1]), passage)
        else:
            groups.append([passage])
    return [Stretch(tuple(sorted(group, key=_rank))) for group in groups]


def _rank(passage: Passage) -> tuple[int, bool]:
    return -passage.words, passage.kind != VERBATIM


def _mostly_overlap(one: Passage, other: Passage) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return 2 * shared >= min(one.end - one.start, other.end - other.start)


def origin_of(passage: Passage) -> str:
    if passage.source is None:
        return "the corpus"
    return place(passage.source, passage.source_line, passage.source_page)


def shares_of(result: Result) -> str:
    """The score's two parts, where it has any but verbatim text."""
    return f" ({both_shares(result)})" if result.reworded_score else ""


@dataclass(frozen=True)
class Message:
    """`level` is error, warning or note. A stretch's sources go between `opening` and `closing`."""

    rule: str
    level: str
    document: str
    opening: str
    closing: str = ""
    line: int | None = None
    stretch: Stretch | None = None

    def place(self) -> Place:
        return place_of(self.document, *(self.stretch.lines if self.stretch else (self.line, None)))

    @property
    def named(self) -> Sequence[Passage]:
        """The passages whose sources the text names."""
        return self.stretch.passages[:MAX_NAMED] if self.stretch else ()

    def text(self, escape: Callable[[str], str], origins: Sequence[str] | None = None) -> str:
        """`origins` stand for the named sources, already escaped."""
        listed = ", ".join(origins or [escape(origin_of(passage)) for passage in self.named])
        if self.stretch and (others := len(self.stretch.passages) - len(self.named)):
            listed += f" and {counted(others, 'other place')}"
        return escape(self.opening) + listed + escape(self.closing)


def messages_of(outcome: Result | Failure) -> Iterator[Message]:
    name = outcome.document
    if isinstance(outcome, Failure):
        yield Message("unreadable", "error", name, f"{name} was not checked: {outcome.error}")
        return
    closing = f". {percent(outcome.score)} of {name} is in such passages{shares_of(outcome)}."
    for stretch in stretches_of(outcome):
        main, level = stretch.main, "error" if outcome.flagged else "note"
        page = f" on page {main.page}" if main.page else ""
        opening = f"{main.words} words{page}, {stretch.kind}, also in "
        yield Message(main.kind, level, name, opening, closing, stretch.lines[0], stretch)
    for note in outcome.notes:
        rule, level = ("disguise", "warning") if note.code in DISGUISES else ("note", "note")
        yield Message(rule, level, name, f"{note.code}: {note.message}", line=note.line)
