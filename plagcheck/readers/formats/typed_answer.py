"""An answer that a student typed into a course platform, which saves it as a web page."""

from __future__ import annotations

import re
from dataclasses import replace

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words, tokenize

REMARK_WORDS = 20  # a text no longer than this is a remark, such as "see the attached file"

# Canvas heads the page with "ASSIGNMENT: STUDENT", even under anonymous marking. The answer is
# in the block that follows.
_CANVAS_HEADING = re.compile(rb"(<body[^>]*>\s*)(<h1>[^<]*</h1>)(?=\s*<div)")
_ADDRESS = re.compile(r"(?:https?://|www\.)\S+", re.IGNORECASE)
_MAX_REMARK_LENGTH = 10_000  # characters, with room for long addresses
_TAGS = {
    "a picture": re.compile(r"<img\b", re.IGNORECASE),
    "a link": re.compile(r"<(?:a\s[^>]*?href|i?frame|embed|object|video|audio)\b", re.IGNORECASE),
}
_NOTES = {thing: Note("partly-read", f"has {thing} and little text") for thing in _TAGS}
ONLY_ATTACHMENT = _NOTES["an attachment"] = Note("partly-read", "has an attachment and little text")


def is_remark(text: str) -> bool:
    if len(text := text.strip()) > _MAX_REMARK_LENGTH:
        return False
    return count_words(tokenize(_ADDRESS.sub(" ", text)).sizes[-1]) <= REMARK_WORDS


def unread_notes(markup: str, text: str) -> tuple[Note, ...]:
    """A note if the answer's text is only a remark beside a link or a picture in its markup."""
    things = [thing for thing, tag in _TAGS.items() if tag.search(markup)]
    return (_NOTES[things[0]],) if things and is_remark(text) else ()


def stands_for(document: Document) -> str | None:
    """What the document has in place of an essay, such as "a link" or "a picture"."""
    for thing, note in _NOTES.items():
        if note in document.notes:
            return thing
    return "a link" if _ADDRESS.search(document.text) and is_remark(document.text) else None


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    from plagcheck.readers.formats.html import reader

    if name.endswith("_text.html"):
        data = _CANVAS_HEADING.sub(lambda m: m[1] + b"\n" * m[2].count(b"\n"), data, count=1)
    document = reader.read(name, data, options)
    notes = unread_notes(data.decode("latin-1"), document.text)
    return replace(document, notes=document.notes + notes)
