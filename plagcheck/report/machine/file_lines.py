"""A text file's lines as a code host sees them: their columns and their fingerprints.

A passage's offsets count in the text that was read from a file, which has lost its markup.
"""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property

from plagcheck.text.characters import code_points

_MAX_BYTES = 20_000_000
_LINE_END = re.compile("\r\n?|\n")
_SNIPPET = 40
# The constants of the line hash that GitHub's upload-sarif action computes.
_WINDOW, _BASE, _END_OF_FILE = 100, 37, 0xFFFF


def _utf16_length(text: str) -> int:
    return len(text) + int((code_points(text) > 0xFFFF).sum())


def _find_nth(line: str, needle: str, earlier: int) -> int:
    """Where `needle` stands after so many earlier uses, or its last use, or -1."""
    at = line.find(needle)
    while earlier > 0 and (following := line.find(needle, at + len(needle))) >= 0:
        at, earlier = following, earlier - 1
    return at


class FileLines:
    def __init__(self, text: str):
        self._lines = _LINE_END.split(text)

    def __len__(self) -> int:
        return len(self._lines)

    @classmethod
    def read(cls, path: str | None) -> FileLines | None:
        """None for a file that is missing, very large, or not UTF-8 text."""
        try:
            with open(path or "", "rb") as stream:
                content = stream.read(_MAX_BYTES + 1)
            is_text = len(content) <= _MAX_BYTES and b"\0" not in content
            return cls(content.decode()) if is_text and not content.startswith(b"%PDF") else None
        except (OSError, ValueError):
            return None

    def _line(self, number: int) -> str:
        return self._lines[number - 1].removeprefix("\ufeff") if number <= len(self._lines) else ""

    def columns(self, lines: tuple[int, int], before: str, passage: str) -> tuple[int, int]:
        """Where a passage begins in its first line, and ends in its last, in UTF-16 units from 1.

        `before` is the text that leads up to it. Where markup hides an edge, the line's own edge
        stands for it.
        """
        opening, closing = self._line(lines[0]), self._line(lines[1])
        head = _LINE_END.split(passage, 1)[0][:_SNIPPET]
        lead, tail = (_LINE_END.split(text)[-1] for text in (before, before + passage))
        ending = _LINE_END.split(passage)[-1][-_SNIPPET:]
        start, end = 0, len(closing)
        for needle in filter(None, (head, *re.findall(r"\w+", head)[:1])):
            if (at := _find_nth(opening, needle, lead.count(needle))) >= 0:
                start = at
                break
        for needle in filter(None, (ending, *re.findall(r"\w+", ending)[-1:])):
            if (at := _find_nth(closing, needle, tail.count(needle) - 1)) >= 0:
                end = at + len(needle)
                break
        if lines[0] == lines[1] and end <= start:
            start, end = 0, len(closing)
        return _utf16_length(opening[:start]) + 1, _utf16_length(closing[:end]) + 1

    @cached_property
    def _windows(self) -> list[tuple[bytes, int]]:
        """The 100 UTF-16 units from each line's start on, blanks aside, and their count so far."""
        lines = [re.sub("[ \t]", "", line).encode("utf-16-le") for line in self._lines]
        units = b"\n\0".join(lines) + _END_OF_FILE.to_bytes(2, "little") + bytes(2 * _WINDOW)
        windows, seen, at = [], Counter[bytes](), 0
        for line in lines:
            seen[window := units[at : at + 2 * _WINDOW]] += 1
            windows.append((window, seen[window]))
            at += len(line) + 2
        return windows

    def line_hash(self, number: int) -> str | None:
        """The line's `primaryLocationLineHash`. The upload action warns of any other value."""
        if number > len(self._lines):
            return None
        window, count = self._windows[number - 1]
        total = 0
        for low, high in zip(window[::2], window[1::2]):
            total = (total * _BASE + (high << 8 | low)) % 2**64
        return f"{total:x}:{count}"
