"""Prose taken from markup, with every word still on its line of the file."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import accumulate

from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.limits import MARKUP_BYTES, require_size
from plagcheck.text.notes import Note

_LINE_END = re.compile(r"\r\n?")


def decode_markup(data: bytes, options: ReadOptions) -> tuple[str, tuple[Note, ...]]:
    require_size(len(data), MARKUP_BYTES)
    text, notes = decode(data, options.encoding)
    # Offsets into the markup would not fit the prose.
    return _LINE_END.sub("\n", text), tuple(Note(n.code, n.message, line=n.line) for n in notes)


def line_ends(markup: str | re.Match[str]) -> str:
    """What stays of markup that is removed."""
    return "\n" * (markup if isinstance(markup, str) else markup[0]).count("\n")


def lined_document(
    name: str, lines: list[str], quoted: Iterable[tuple[int, int]], notes: tuple[Note, ...]
) -> Document:
    """`quoted` holds ranges of lines, counted from 0."""
    lines = [line.replace("\r", " ").strip() for line in lines]
    text = "\n".join(lines)
    starts = [min(at, len(text)) for at in accumulate((len(each) + 1 for each in lines), initial=0)]
    quotes = tuple((starts[first], starts[min(end, len(lines))]) for first, end in quoted)
    return Document(name, text, notes, quotes=quotes)
