"""The words of one PDF page, with their places, in the lines that PDFium finds."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import Any

import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.readers.bidi import Glyph, join_ligatures, rebuild_line
from plagcheck.readers.decoding import scrub
from plagcheck.readers.layout import RIGHT_TO_LEFT, Line, Word, reads_backwards

Span = tuple[int, int]

# PDFium gives a hyphen at the end of a line as a control character, with no line end after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?")
_NO_LETTER = re.compile("[\x00\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_LIGATURES = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\x02": "-", "\ufffe": "-"}
)


def _is_mark(character: str) -> bool:
    return unicodedata.category(character)[0] == "M"


class Page:
    """`characters` is a PDFium text page."""

    def __init__(self, characters: Any):
        self._characters, self._handle = characters, characters.raw
        codes = (
            raw.FPDFText_GetUnicode(self._handle, at) for at in range(characters.count_chars())
        )
        self._text = "".join(chr(code) if code < 0x110000 else "\ufffd" for code in codes)

    def is_guessed(self) -> bool:
        """Whether most letters come from fonts with no character map, and so may be wrong."""
        sample = range(0, len(self._text), len(self._text) // 50 + 1)
        return 2 * sum(map(self._is_unmapped, sample)) > len(sample)

    def lines(self) -> list[Line]:
        """Nothing, if the page's codes plainly stand for no letters."""
        odd_share = len(_NO_LETTER.findall(self._text)) / max(len(self._text), 1)
        if odd_share > 0.3 or (odd_share > 0.05 and self.is_guessed()):
            return []
        backwards = reads_backwards(self._text)
        lines = []
        for spans in self._whole_lines() if backwards else self._spans():
            words = [self._word(*span) for span in spans]
            if RIGHT_TO_LEFT.search(self._text, spans[0][0], spans[-1][1]) and self._is_level(
                spans
            ):
                glyphs = [self._glyphs(*span) for span in spans]
                words = rebuild_line(words, glyphs, backwards=backwards)
            if words:
                lines.append(Line(words))
        return lines

    def _spans(self) -> list[list[Span]]:
        lines: list[list[Span]] = []
        for word in _WORD.finditer(self._text):
            start, end = word.span()
            before = lines[-1][-1] if lines else (start, start)
            if before[1] == start or "\n" in self._text[before[1] : start]:
                lines.append([(start, end)])
            elif self._is_false_space(before, start):
                lines[-1][-1] = (before[0], end)
            else:
                lines[-1].append((start, end))
        return lines

    def _whole_lines(self) -> list[list[Span]]:
        """PDFium may end a line at a raised vowel mark, and give the rest as another."""
        lines: list[list[Span]] = []
        level = math.inf
        for spans in self._spans():
            letters = (at for span in spans for at in range(*span) if not _is_mark(self._text[at]))
            first = next(letters, None)
            _, bottom, _, top = (0, level, 0, level) if first is None else self._box(first)
            if lines and abs(bottom - level) <= 0.2 * (top - bottom):
                lines[-1] += spans
            else:
                lines.append(spans)
            level = bottom
        return lines

    def _is_false_space(self, before: Span, start: int) -> bool:
        """PDFium takes the step back to a combining mark, or on from it, for a space."""
        text, space = self._text, before[1]
        if start != space + 1 or not (_is_mark(text[space - 1]) or _is_mark(text[start])):
            return False
        if RIGHT_TO_LEFT.search(text, before[0], start + 1):
            return False
        if _is_mark(text[start]) or not raw.FPDFText_IsGenerated(self._handle, space):
            return _is_mark(text[start])
        left, bottom, _, top = self._box(start)
        reached = max(self._box(at)[2] for at in range(max(before[0], space - 4), space))
        return left - reached < 0.08 * (top - bottom)

    def _box(self, at: int) -> tuple[float, float, float, float]:
        left, bottom, right, top = self._characters.get_charbox(at, loose=True)
        return left, bottom, right, top

    def _is_unmapped(self, at: int) -> bool:
        return bool(raw.FPDFText_HasUnicodeMapError(self._handle, at) == 1)

    def _is_level(self, spans: list[Span]) -> bool:
        angle = raw.FPDFText_GetCharAngle(self._handle, spans[0][0])
        return not 0.7 < angle < 5.6  # radians; the slant of italics counts as an angle

    def _word(self, start: int, end: int) -> Word:
        first, last = self._box(start), self._box(end - 1)
        text = scrub(self._text[start:end].replace(" ", "").translate(_LIGATURES))
        return Word(text, min(first[0], last[0]), max(first[2], last[2]), first[1], first[3])

    def _glyphs(self, start: int, end: int) -> list[Glyph]:
        characters = [
            Glyph(self._text[at].translate(_LIGATURES), *self._box(at)[::2])
            for at in range(start, end)
            if " " < self._text[at] <= "~" or not self._is_unmapped(at)
        ]
        return [
            Glyph(scrub(glyph.text), glyph.left, glyph.right)
            for glyph in join_ligatures(characters)
        ]
