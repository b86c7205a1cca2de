"""Prose taken from markup, with every word still on its line of the file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, Heading, ReadOptions
from plagcheck.readers.formats.marks import switch_in, with_marks
from plagcheck.readers.limits import MARKUP_BYTES, require_size
from plagcheck.text.notes import Note, on_line

# Unicode keeps these for a program's own use. They hold a place while markup is taken out around
# them, and `lined_document` turns them into offsets.
FOOTNOTE, OFF, ON = "\ufdd0", "\ufdd1", "\ufdd2"
# These stand for text that is not read, and become notes.
INCLUDED, UNREAD = "\ufdd3", "\ufdd4"
# A heading's title begins at the one for its level, and ends with its line or at the last of them.
HEADINGS, END_OF_TITLE = ("\ufdd5", "\ufdd6", "\ufdd7"), "\ufdd8"
INCLUDED_NOTE = Note(
    "partly-read", "files that it includes are not read with it. Name them, or their folder"
)
_UNREAD_NOTE = Note(
    "partly-read", "text in raw markup was not read. Check the page or PDF that is made from it"
)
_NOTES = {INCLUDED: INCLUDED_NOTE, UNREAD: _UNREAD_NOTE}
_PLACEHOLDER = re.compile(f"[{FOOTNOTE}-{END_OF_TITLE}]")
# Windows makes CR CR LF of a CR LF that is written as text.
_LINE_END = re.compile(r"\r(?:\r?\n)?")


def normalised(markup: str) -> str:
    return _PLACEHOLDER.sub("\ufffd", _LINE_END.sub("\n", markup))


def decode_markup(data: bytes, options: ReadOptions) -> tuple[str, tuple[Note, ...]]:
    require_size(len(data), MARKUP_BYTES)
    text, notes = decode(data, options.encoding)
    # Offsets into the markup would not fit the prose.
    return normalised(text), tuple(Note(n.code, n.message, line=n.line) for n in notes)


def line_ends(markup: str | re.Match[str]) -> str:
    """What stays of markup that is removed."""
    return "\n" * (markup if isinstance(markup, str) else markup[0]).count("\n")


def instead_of_comment(comment: str) -> str:
    """A placeholder if the comment is `plagcheck: off` or `plagcheck: on`, else nothing."""
    return {"off": OFF, "on": ON, None: ""}[switch_in(comment)]


def _headings(text: str, places: list[tuple[int, str]]) -> Iterator[Heading]:
    marks = [(at, kind) for at, kind in places if kind in (*HEADINGS, END_OF_TITLE)]
    for (start, kind), (end, closing) in pairwise([*marks, (len(text), "")]):
        title = text[start:end] if closing == END_OF_TITLE else text[start:end].partition("\n")[0]
        if kind in HEADINGS and title.strip():
            yield Heading(start, HEADINGS.index(kind) + 1, " ".join(title.split()))


def lined_document(
    name: str,
    lines: list[str],
    quoted: Iterable[tuple[int, int]],
    notes: tuple[Note, ...],
    numbers: Sequence[int] = (),
) -> Document:
    """`quoted` holds ranges of lines, counted from 0.

    `numbers` gives each line's number in the file, where that is not simply its place.
    """
    held = "\n".join(line.replace("\r", " ").strip() for line in lines)
    places = [(each.start() - n, each[0]) for n, each in enumerate(_PLACEHOLDER.finditer(held))]
    text = _PLACEHOLDER.sub("", held)
    sizes = (len(line) + 1 for line in text.split("\n"))
    starts = [min(at, len(text)) for at in accumulate(sizes, initial=0)]
    notes += tuple(note for mark, note in _NOTES.items() if mark in held)
    document = Document(
        name,
        text,
        notes,
        quotes=tuple((starts[first], starts[min(end, len(lines))]) for first, end in quoted),
        footnotes=tuple(at for at, kind in places if kind == FOOTNOTE),
        file_lines=tuple(zip(starts, numbers)),
        headings=tuple(_headings(text, places)),
    )
    switches = [(at, "off" if kind == OFF else "on") for at, kind in places if kind in (OFF, ON)]
    return with_marks(document, switches)


def with_file_lines(document: Document, lines: Iterable[tuple[int, int]]) -> Document:
    """For a format whose text cannot keep the file's lines. `lines` pairs offsets with them."""
    document = replace(document, file_lines=tuple(lines))
    excerpt = document.excerpt()

    def placed(note: Note) -> Note:
        return note if note.start is None else on_line(note, excerpt.line_at(note.start))

    return replace(document, notes=tuple(map(placed, document.notes)))
