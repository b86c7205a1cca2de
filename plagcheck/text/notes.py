"""Remarks that travel with a document or a result."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from plagcheck.text.lines import Excerpt

LOOKALIKES, INVISIBLES, HIDDEN_TEXT = "lookalike-characters", "invisible-characters", "hidden-text"
DISGUISES = frozenset({LOOKALIKES, INVISIBLES, HIDDEN_TEXT})
UNREAD_PARTS = frozenset({"pages-without-text", "partly-read"})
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
    remark: str = field(default="", compare=False, repr=False)  # the message without its line

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, object]:
        return {k: v for k, v in vars(self).items() if v not in (None, ()) and k != "remark"}


def placed_note(code: str, message: str, text: str, places: list[tuple[int, int]]) -> Note:
    start, end = places[0]
    note = Note(code, message, start, end, None, tuple(places[:_MAX_PLACES]), message)
    return on_line(note, Excerpt(text[: start + 1]).line_at(start))


def on_line(note: Note, line: int) -> Note:
    """The note with another line, which the message of a placed note states too."""
    where = f"{'first ' if len(note.places) > 1 else ''}on line {line}"
    message = f"{note.remark} ({where})" if note.remark else note.message
    return replace(note, message=message, line=line)


def moved_note(note: Note, text: str, by: int) -> Note:
    """A placed note on part of a text, for the whole `text`, in which that part starts at `by`."""
    places = [(by + start, by + end) for start, end in note.places]
    return placed_note(note.code, note.remark or note.message, text, places)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
