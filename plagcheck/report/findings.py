"""A result as a list of located messages, which is what CI systems take."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass

from plagcheck.detect.result import Passage, Result
from plagcheck.readers.document import Failure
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

    @property
    def end_line(self) -> int | None:
        return self.passage.end_line if self.passage else None


def file_of(name: str) -> str:
    """The file behind a name, from the current folder if it lies there. A record has no lines."""
    path = name
    while not os.path.exists(path) and (cut := max(path.rfind("#"), path.rfind("/"))) > 0:
        path = path[:cut]
    path = path if os.path.isfile(path) else name
    here = os.getcwd() + os.sep
    return os.path.normpath(path).removeprefix(here).replace(os.sep, "/")


def messages_of(outcome: Result | Failure) -> Iterator[Message]:
    name = outcome.document
    if isinstance(outcome, Failure):
        yield Message("unreadable", "error", f"{name} was not checked: {outcome.error}", name)
        return
    for passage in outcome.passages:
        origin = f"{passage.source}:{passage.source_line}" if passage.source else "the corpus"
        text = (
            f"{passage.words} words, {passage.kind}, also in {origin}. "
            f"{percent(outcome.score)} of {name} is in such passages."
        )
        level = "error" if outcome.flagged else "note"
        yield Message(passage.kind, level, text, name, passage.line, passage)
    for note in outcome.notes:
        rule, level = ("disguise", "warning") if note.code in DISGUISES else ("note", "note")
        yield Message(rule, level, f"{note.code}: {note.message}", name, note.line)
