"""Collecting the text of a structured document, with its block quotes and hidden parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, Heading
from plagcheck.readers.formats.indents import Paragraph, block_quotes
from plagcheck.text.lines import PAGE_BREAK
from plagcheck.text.notes import HIDDEN_TEXT, Note, counted, moved_note, placed_note

NEARLY_WHITE = 0xF0
SMALLEST_READABLE = 5  # half-points
CAPTION_CHARACTERS = 150  # less text than this beside a picture is a name, a title or a stamp


def is_white(colour: str) -> bool:
    """Whether RRGGBB, with or without a #, vanishes on a white page."""
    digits = colour.lstrip("#")
    try:
        return len(digits) == 6 and min(bytes.fromhex(digits)) >= NEARLY_WHITE
    except ValueError:
        return False


def page_list(pages: Sequence[int]) -> str:
    return "page " + ", ".join(map(str, pages[:10])) + (", ..." if len(pages) > 10 else "")


def all_hidden_error() -> ReadError:
    return ReadError(
        "all of its text is hidden or white. Open it and make the text visible", code="hidden-text"
    )


def hidden_note(text: str, hidden: Sequence[str], offsets: Sequence[int]) -> Note:
    """`hidden` holds what was left out of `text`, and `offsets` where it stood."""
    words = " ".join(hidden).split()
    sample = " ".join(words[:12])[:100] + (" ..." if len(words) > 12 else "")
    message = f'{counted(len(words), "word")} of hidden or white text left out: "{sample}"'
    return placed_note(HIDDEN_TEXT, message, text, [(min(at, len(text)),) * 2 for at in offsets])


class Prose:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._hidden: list[tuple[int, str]] = []
        self._quotes: list[tuple[int, int]] = []
        self._paragraphs: list[Paragraph] = []
        self._footnotes: list[int] = []
        self._headings: list[tuple[int, int, int]] = []
        self._pages = self._page_start = 0
        self._picture_pages: list[int] = []  # that have no text
        self.notes: list[Note] = []
        self.length = 0
        self.has_pictures = False
        self.picture_advice = "Save it as PDF, and pass --ocr for OCR"
        self.picture_note: Note | None = None  # from a reader that has looked at the pictures

    def write(self, text: str) -> None:
        if text:
            self._parts.append(text)
            self.length += len(text)

    def write_run(self, text: str, *, gone: bool, white: bool) -> None:
        """`gone` says that the text is marked as hidden or is too small to see."""
        if gone or white:
            self.hide(text, takes_room=text.isspace() or not gone)
        else:
            self.write(text)

    def at_line_start(self) -> bool:
        return not self._parts or self._parts[-1].endswith(("\n", PAGE_BREAK))

    def end_paragraph(self) -> None:
        if self._parts and self._parts[-1] != PAGE_BREAK:
            tail = "".join(self._parts[-2:])[-2:]
            self.write("\n" * (2 - len(tail) + len(tail.rstrip("\n"))))

    def end_page(self, *, has_picture: bool) -> None:
        self._pages += 1
        if has_picture and self.length == self._page_start:
            self._picture_pages.append(self._pages)
        self.end_paragraph()
        self.write(PAGE_BREAK)
        self._page_start = self.length

    def hide(self, text: str, *, takes_room: bool) -> None:
        """Leave out what a reader cannot see. White letters look like a space, so they are one."""
        if any(map(str.isalnum, text)):
            self._hidden.append((self.length, text))
        if takes_room and text:
            self.write(" ")

    def quote_from(self, start: int) -> None:
        if self.length > start:
            self._quotes.append((start, self.length))

    def paragraph_from(self, start: int, indent: float | None) -> None:
        """Record a paragraph's indent in points. None says that it is no running text."""
        if self.length > start and indent is not None:
            self._paragraphs.append(Paragraph(start, self.length, indent))

    def heading_from(self, start: int, level: int) -> None:
        self._headings.append((start, self.length, level))

    def mark_footnote(self) -> None:
        self._footnotes.append(self.length)

    def include(self, part: Document) -> None:
        """Add a document that is embedded in this one."""
        self.end_paragraph()
        at = self.length
        self._quotes += [(at + start, at + end) for start, end in part.quotes]
        self._footnotes += [at + offset for offset in part.footnotes]
        for note in part.notes:
            if note.places:
                self.notes.append(moved_note(note, "".join(self._parts) + part.text, at))
            else:
                self.notes.append(replace(note, start=None, end=None, line=None))
        self.write(part.text)
        self.end_paragraph()

    def document(self, name: str) -> Document:
        text = "".join(self._parts).rstrip()
        if not text and self._hidden:
            raise all_hidden_error()
        if not text and self.has_pictures:
            raise ReadError(
                f"pictures with no text, perhaps a scan. {self.picture_advice}", code="needs-ocr"
            )
        if self.picture_note:
            self.notes.append(self.picture_note)
        elif self.has_pictures and len(text) < CAPTION_CHARACTERS:
            message = f"has pictures and little text. {self.picture_advice}"
            self.notes.append(Note("partly-read", message))
        if self._picture_pages and len(text) >= CAPTION_CHARACTERS:
            pages = page_list(self._picture_pages)
            message = f"pictures and no text on {pages}. {self.picture_advice}"
            self.notes.append(Note("pages-without-text", message))
        text += "\n" if text else ""
        if self._hidden:
            offsets, hidden = zip(*self._hidden)
            self.notes.append(hidden_note(text, hidden, offsets))
        footnotes = tuple(min(at, len(text)) for at in self._footnotes)
        found = dict.fromkeys([*self._quotes, *block_quotes(text, self._paragraphs, footnotes)])
        quotes = tuple((start, min(end, len(text))) for start, end in found if start < len(text))
        notes = tuple(_within(note, len(text)) for note in self.notes)
        titled = (Heading(a, level, " ".join(text[a:b].split())) for a, b, level in self._headings)
        headings = tuple(each for each in titled if each.title)
        return Document(name, text, notes, self._pages > 0, quotes, footnotes, headings=headings)


def _within(note: Note, length: int) -> Note:
    """A place in an embedded part may lie in white space that was trimmed."""
    places = tuple((min(start, length), min(end, length)) for start, end in note.places)
    return replace(note, start=places[0][0], end=places[0][1], places=places) if places else note
