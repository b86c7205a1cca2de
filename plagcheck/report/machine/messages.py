"""A result as a list of located messages, which is what CI systems take."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterator
from dataclasses import dataclass

from plagcheck.detect.result import Passage, Result
from plagcheck.readers.document import Failure
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.report.style import percent
from plagcheck.text.notes import DISGUISES

RULES = {
    "verbatim": "A passage is the same, word for word, as one in a source.",
    "reworded": "A passage follows one in a source closely, with changes.",
    "probable": "A passage is probably in the corpus. The index does not say where.",
    "disguise": "The text holds characters or formatting that can hide copying.",
    "note": "Something limits what the score says about this document.",
    "unreadable": "A document could not be read, so it was not checked.",
}


@dataclass(frozen=True)
class Message:
    """`level` is error, warning or note."""

    rule: str
    level: str
    text: str
    document: str
    line: int | None = None
    passage: Passage | None = None

    def place(self) -> Place:
        return place_of(self.document, self.line, self.passage.end_line if self.passage else None)


@dataclass(frozen=True)
class Place:
    """A file, named from the top of the repository as CI systems expect, and lines in it."""

    file: str
    line: int | None = None
    end_line: int | None = None


def place_of(name: str, line: int | None = None, end_line: int | None = None) -> Place:
    """A record or an archive's member is placed at its file, where its lines mean nothing."""
    path = name
    while not os.path.exists(path) and (cut := max(path.rfind("#"), path.rfind("/"))) > 0:
        path = path[:cut]
    if not os.path.isfile(path):
        return Place(posixpath.normpath(name), line, end_line)
    file = named_from(top_folder(), path)
    return Place(file, line, end_line) if path == name else Place(file)


def messages_of(outcome: Result | Failure) -> Iterator[Message]:
    name = outcome.document
    if isinstance(outcome, Failure):
        yield Message("unreadable", "error", f"{name} was not checked: {outcome.error}", name)
        return
    for passage in outcome.passages:
        origin = f"{passage.source}:{passage.source_line}" if passage.source else "the corpus"
        origin += f" (page {passage.source_page})" if passage.source_page else ""
        page = f" on page {passage.page}" if passage.page else ""
        text = (
            f"{passage.words} words{page}, {passage.kind}, also in {origin}. "
            f"{percent(outcome.score)} of {name} is in such passages."
        )
        level = "error" if outcome.flagged else "note"
        yield Message(passage.kind, level, text, name, passage.line, passage)
    for note in outcome.notes:
        rule, level = ("disguise", "warning") if note.code in DISGUISES else ("note", "note")
        yield Message(rule, level, f"{note.code}: {note.message}", name, note.line)
