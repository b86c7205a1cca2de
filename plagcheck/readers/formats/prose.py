"""Collecting the text of a structured document, with its block quotes and hidden parts."""

from __future__ import annotations

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document
from plagcheck.text.notes import HIDDEN_TEXT, Note, counted, placed_note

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


def no_text_error(what: str) -> ReadError:
    return ReadError(f"{what} with no text, perhaps a scan. Run OCR on it first, as with ocrmypdf")


class Prose:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._hidden: list[tuple[int, str]] = []
        self._quotes: list[tuple[int, int]] = []
        self.notes: list[Note] = []
        self.length = 0
        self.has_pictures = False

    def write(self, text: str) -> None:
        if text:
            self._parts.append(text)
            self.length += len(text)

    def at_line_start(self) -> bool:
        return not self._parts or self._parts[-1].endswith("\n")

    def end_paragraph(self) -> None:
        if self._parts:
            tail = "".join(self._parts[-2:])[-2:]
            self.write("\n" * (2 - len(tail) + len(tail.rstrip("\n"))))

    def hide(self, text: str, *, takes_room: bool) -> None:
        """Leave out what a reader cannot see. White letters look like a space, so they are one."""
        if any(map(str.isalnum, text)):
            self._hidden.append((self.length, text))
        if takes_room and text:
            self.write(" ")

    def quote_from(self, start: int) -> None:
        if self.length > start:
            self._quotes.append((start, self.length))

    def document(self, name: str) -> Document:
        text = "".join(self._parts).rstrip()
        if not text and self._hidden:
            raise ReadError("all of its text is hidden or white. Open it and make the text visible")
        if not text and self.has_pictures:
            raise no_text_error("pictures")
        if self.has_pictures and len(text) < CAPTION_CHARACTERS:
            message = "has pictures and little text. If the pictures hold text, run OCR on them"
            self.notes.append(Note("partly-read", message))
        text += "\n" if text else ""
        if self._hidden:
            words = " ".join(hidden for _, hidden in self._hidden).split()
            sample = " ".join(words[:12])[:100] + (" ..." if len(words) > 12 else "")
            message = f'{counted(len(words), "word")} of hidden or white text left out: "{sample}"'
            places = [(min(at, len(text)),) * 2 for at, _ in self._hidden]
            self.notes.append(placed_note(HIDDEN_TEXT, message, text, places))
        quotes = tuple(
            (start, min(end, len(text))) for start, end in self._quotes if start < len(text)
        )
        return Document(name, text, tuple(self.notes), quotes=quotes)
