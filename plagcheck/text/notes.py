"""Remarks that travel with a document or a result."""

from __future__ import annotations

from dataclasses import dataclass

from plagcheck.text.lines import Excerpt

LOOKALIKES, INVISIBLES, HIDDEN_TEXT = "lookalike-characters", "invisible-characters", "hidden-text"
DISGUISES = frozenset({LOOKALIKES, INVISIBLES, HIDDEN_TEXT})
_MAX_PLACES = 100


@dataclass(frozen=True)
class Note:
    """`start`, `end` and `line` give the first place concerned, and `places` up to 100 spans."""

    code: str
    message: str
    start: int | None = None
    end: int | None = None
    line: int | None = None
    places: tuple[tuple[int, int], ...] = ()

    def __str__(self) -> str:
        return self.message


def placed_note(code: str, message: str, text: str, places: list[tuple[int, int]]) -> Note:
    start, end = places[0]
    line = Excerpt(text[: start + 1]).line_at(start)
    where = f"{'first ' if len(places) > 1 else ''}on line {line}"
    return Note(code, f"{message} ({where})", start, end, line, tuple(places[:_MAX_PLACES]))


def moved_note(note: Note, text: str, by: int) -> Note:
    """A placed note on part of a text, for the whole `text`, in which that part starts at `by`."""
    places = [(by + start, by + end) for start, end in note.places]
    return placed_note(note.code, note.message.rpartition(" (")[0], text, places)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
