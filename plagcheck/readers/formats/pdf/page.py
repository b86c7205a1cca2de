"""The words of one PDF page, with their places, in the lines that PDFium finds."""

from __future__ import annotations

import ctypes
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from itertools import groupby
from typing import Any

import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.readers.decoding import scrub
from plagcheck.readers.formats.pdf.accents import join_accents
from plagcheck.readers.formats.pdf.bidi import Glyph, join_ligatures, rebuild_line
from plagcheck.readers.formats.pdf.layout import (
    RIGHT_TO_LEFT,
    Box,
    PageLine,
    Word,
    reads_backwards,
)
from plagcheck.readers.formats.pdf.objects import DrawnSpaces, address_of
from plagcheck.text.spans import Span

# PDFium gives a hyphen at the end of a line as a control character, with no line end after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?")
_NO_LETTER = re.compile("[\x00\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_CLUSTERED = re.compile("[\u0900-\u0dff]")  # the Indic scripts
# A note's mark follows a word or a clause. After fewer letters, a raised number is a power.
_NOTE_MARK = r"\[?[0-9]{1,3}(?:(?:[-–,]|\]\[)[0-9]{1,3}){0,20}\]?"
_CLAUSE_END = '[.,;:!?"”’»。」]'
_MARKED_WORD = re.compile(
    rf"(?:[^\W\d_]{{3}}\)?|{_CLAUSE_END})({_NOTE_MARK}|(?<={_CLAUSE_END})[ivx]{{1,5}})\W{{0,3}}$"
)
_LONE_MARK = re.compile(rf"({_NOTE_MARK})\W{{0,3}}")
_GONE = "\uffff"  # holds the place of a hidden character that takes no room
_LIGATURES = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\x02": "-", "\ufffe": "-", _GONE: ""}
)


def _is_mark(character: str) -> bool:
    return unicodedata.category(character)[0] == "M"


class Page:
    """`characters` is the PDFium text page of `page`."""

    def __init__(self, page: Any, characters: Any):
        self._page = page
        self._characters, self._handle = characters, characters.raw
        codes = (
            raw.FPDFText_GetUnicode(self._handle, at) for at in range(characters.count_chars())
        )
        self._text = "".join(chr(code) if code < 0x110000 else "\ufffd" for code in codes)

    def hide(self, objects: Mapping[int, bool]) -> list[Word]:
        """Leave out and return the text of these objects, each with whether it takes room."""
        letters, found = list(self._text), []

        def owner(at: int) -> int:
            return address_of(raw.FPDFText_GetTextObject(self._handle, at))

        for address, run in groupby(range(len(letters)) if objects else (), owner):
            if address in objects:
                places = [at for at in run if self._text[at] not in "\r\n"]
                for at in places:
                    letters[at] = " " if objects[address] or letters[at].isspace() else _GONE
                text = scrub("".join(self._text[at] for at in places).translate(_LIGATURES))
                if any(map(str.isalnum, text)):
                    left, bottom, right, top = self._box(places[0])
                    found.append(Word(text, left, right, bottom, top))
        self._text = "".join(letters)
        return found

    def is_guessed(self) -> bool:
        """Whether most letters come from fonts with no character map, and so may be wrong."""
        sample = range(0, len(self._text), len(self._text) // 50 + 1)
        return 2 * sum(map(self._is_unmapped, sample)) > len(sample)

    def lines(self) -> list[PageLine]:
        """The page's lines, or none if its character codes plainly stand for no letters."""
        odd_share = len(_NO_LETTER.findall(self._text)) / max(len(self._text), 1)
        if odd_share > 0.3 or (odd_share > 0.05 and self.is_guessed()):
            return []
        self._text = join_accents(self._text, cache(lambda at: Box(*self._box(at))), _GONE)
        backwards = reads_backwards(self._text)
        _, page_bottom, _, page_top = self._page.get_bbox()
        lines = []
        for spans in self._whole_lines() if backwards else self._spans():
            # Browsers draw the top of a page's first line below the end of the page before.
            baselines = self._origin(spans[0][0])[1], self._origin(spans[-1][1] - 1)[1]
            if max(baselines) < page_bottom or min(baselines) > page_top:
                continue
            words = [self._word(*span) for span in spans]
            has_right_to_left = RIGHT_TO_LEFT.search(self._text, spans[0][0], spans[-1][1])
            if has_right_to_left and self._is_level(spans):
                glyphs = [self._glyphs(*span) for span in spans]
                spaces = self._spaces_on_line(spans)
                words = rebuild_line(words, glyphs, spaces, backwards=backwards)
            if words := [word for word in words if word.text]:
                lines.append(PageLine(words))
        return lines

    @cached_property
    def _drawn_spaces(self) -> DrawnSpaces | None:
        """The spaces that the page draws on their own, or None if it seldom does that."""
        spaces = DrawnSpaces(self._page)
        return spaces if 4 * len(spaces) > self._text.count(" ") else None

    def _spaces_on_line(self, spans: list[Span]) -> list[float] | None:
        if self._drawn_spaces is None:
            return None
        letters = list(self._letters(spans))
        baseline = self._origin(letters[len(letters) // 2] if letters else spans[0][0])[1]
        return self._drawn_spaces.on_line(baseline)

    def _letters(self, spans: list[Span]) -> Iterator[int]:
        return (at for span in spans for at in range(*span) if not _is_mark(self._text[at]))

    def _spans(self) -> list[list[Span]]:
        lines: list[list[Span]] = []
        for word in _WORD.finditer(self._text):
            start, end = word.span()
            before = lines[-1][-1] if lines else (start, start)
            if before[1] < start and self._is_lone_note_mark(before, word.span()):
                lines[-1][-1] = (before[0], end)
            elif before[1] == start or "\n" in self._text[before[1] : start]:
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
            first = next(self._letters(spans), None)
            _, bottom, _, top = (0, level, 0, level) if first is None else self._box(first)
            baseline = level if first is None else self._origin(first)[1]
            if lines and abs(baseline - level) <= 0.2 * (top - bottom):
                lines[-1] += spans
            else:
                lines.append(spans)
            level = baseline
        return lines

    def _is_false_space(self, before: Span, start: int) -> bool:
        """PDFium takes the step back to a combining mark, or on from it, for a space."""
        text, space = self._text, before[1]
        if start == space + 1 and _CLUSTERED.match(text, space - 1) and self._drawn_spaces:
            return self._was_never_drawn(space, self._drawn_spaces)
        if start != space + 1 or not (_is_mark(text[space - 1]) or _is_mark(text[start])):
            return False
        if RIGHT_TO_LEFT.search(text, before[0], start + 1):
            return False
        if _is_mark(text[start]) or not raw.FPDFText_IsGenerated(self._handle, space):
            return _is_mark(text[start])
        left, bottom, _, top = self._box(start)
        reached = max(self._box(at)[2] for at in range(max(before[0], space - 4), space))
        return left - reached < 0.08 * (top - bottom)

    def _was_never_drawn(self, space: int, drawn: DrawnSpaces) -> bool:
        if not raw.FPDFText_IsGenerated(self._handle, space):
            return False
        (begin, _), (end, baseline) = self._origin(space - 1), self._origin(space + 1)
        _, bottom, reached, top = self._box(space - 1)
        left, next_bottom, _, next_top = self._box(space + 1)
        # Table cells and columns lie apart with no space drawn between them.
        is_near = left - reached < 2 * max(top - bottom, next_top - next_bottom)
        return is_near and not any(begin < at < end for at in drawn.on_line(baseline))

    def _origin(self, at: int) -> tuple[float, float]:
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self._handle, at, x, y)
        return x.value, y.value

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
        text, mark = self._split_note_mark(start, end)
        text = scrub(text.translate(_LIGATURES))
        return Word(text, min(first[0], last[0]), max(first[2], last[2]), first[1], first[3], mark)

    def _is_raised(self, at: int, base: int) -> bool:
        _, bottom, _, top = self._box(base)
        rise = self._origin(at)[1] - self._origin(base)[1]
        return 0.15 * (top - bottom) < rise < top - bottom and self._is_level([(base, at)])

    def _is_lone_note_mark(self, before: Span, word: Span) -> bool:
        """PDFium may put a space or a line end before a note's mark, or within one like `1, 2`."""
        if not _LONE_MARK.fullmatch(self._text, *word):
            return False
        _, bottom, right, top = self._box(before[1] - 1)
        if not -1 < self._box(word[0])[0] - right < 0.5 * (top - bottom):
            return False
        return self._split_note_mark(before[0], word[1])[1].endswith(
            self._text[slice(*word)].rstrip(".,;:!?)”")
        )

    def _split_note_mark(self, start: int, end: int) -> tuple[str, str]:
        """A word, and the raised mark after it, which would otherwise make another word of it."""
        text = "".join(self._text[start:end].split())
        if not text.isalpha() and (found := _MARKED_WORD.search(text)):
            places = [at for at in range(start, end) if not self._text[at].isspace()]
            if self._is_raised(places[found.start(1)], places[found.start()]):
                return text[: found.start(1)] + text[found.end(1) :], found[1]
        return text, ""

    def _marks_after_letters(self, places: range) -> list[int]:
        """PDFium may part a mark from the letter that it was drawn with."""
        if not any(_is_mark(self._text[at]) for at in places):
            return list(places)
        origins = {at: self._origin(at) for at in places}
        letters = {origins[at]: at for at in places if not _is_mark(self._text[at])}

        def order(at: int) -> tuple[int, bool]:
            # The characters of a ligature share an origin and are already side by side.
            is_apart = origins[at] not in (origins.get(at - 1), origins.get(at + 1))
            moves = is_apart and _is_mark(self._text[at])
            return letters.get(origins[at], at) if moves else at, moves

        return sorted(places, key=order)

    def _glyphs(self, start: int, end: int) -> list[Glyph]:
        characters = [
            Glyph(self._text[at].translate(_LIGATURES), *self._box(at)[::2])
            for at in self._marks_after_letters(range(start, end))
            if self._text[at] != _GONE
            and (" " < self._text[at] <= "~" or not self._is_unmapped(at))
        ]
        return [
            Glyph(scrub(glyph.text), glyph.left, glyph.right)
            for glyph in join_ligatures(characters)
        ]
