"""The items of a benchmark that is a text: its lines, or its paragraphs if those are wrapped."""

from __future__ import annotations

import os
import re
from itertools import pairwise

from plagcheck.readers.document import Document
from plagcheck.readers.records.values import can_stand_alone

# These files come with a benchmark, and their sentences are found all over the web.
_PROJECT_FILE = re.compile(r"(?i)readme|licen[cs]e|copying|notice|citation|change(s|log)")
_SENTENCE_END = re.compile(r"[.?!:;。？！؟।][\"'”’)\]]*$")
_WRAP_WIDTHS = range(50, 133)


def _is_wrapped(lines: list[str]) -> bool:
    """Whether most lines end within a sentence, and only because the next word did not fit."""
    breaks = [(line, after) for line, after in pairwise(lines) if line and after]
    width = max(map(len, lines))
    full = sum(len(line) + 1 + len(after.split()[0]) > 0.85 * width for line, after in breaks)
    ended = sum(bool(_SENTENCE_END.search(line)) for line, _ in breaks)
    return width in _WRAP_WIDTHS and full > 0.8 * len(breaks) and 2 * ended < len(breaks)


def _entries(text: str) -> dict[int, list[str]]:
    """The lines of each entry, by the number of its first. A line indented further continues it."""
    lines = [line.rstrip() for line in text.splitlines()]
    is_wrapped = bool(lines) and _is_wrapped(lines)
    margin = min((len(line) - len(line.lstrip()) for line in lines if line), default=0)
    entries: dict[int, list[str]] = {}
    first = 0
    for number, (before, line) in enumerate(pairwise(["", *lines]), 1):
        if line:
            is_indented = line[margin].isspace() and not line.lstrip()[0].isdecimal()
            first = first if before and (is_wrapped or is_indented) else number
            entries.setdefault(first, []).append(line)
    return entries


def items_in(document: Document) -> list[Document]:
    """Split a text into items. If many lines are too short to look for, the whole is one too."""
    texts = {number: "\n".join(lines) for number, lines in _entries(document.text).items()}
    if len(texts) < 2 or _PROJECT_FILE.fullmatch(os.path.basename(document.name).partition(".")[0]):
        return [document]
    items = [Document(f"{document.name}#{number}", text) for number, text in texts.items()]
    return items if can_stand_alone(list(texts.values())) else [document, *items]
