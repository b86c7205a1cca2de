"""A text as its letters and digits alone, so that case, punctuation and spacing do not matter."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Codes, Ints, offsets_of
from plagcheck.text import characters as chars
from plagcheck.text.folding import fold
from plagcheck.text.respelling import respell

DIGITS, NUMBER = b"0123456789", re.compile(r"\d+(?:[.,]\d+)*")
_LOWER_CASE = bytes(range(256)).lower()
_NOT_ALPHANUMERIC = bytes(code for code in range(128) if not chr(code).isalnum())
# For each ASCII code: whether it is a letter, and whether it is a letter or a digit.
_IS_KEPT = np.array([[test(chr(c)) for c in range(128)] for test in (str.isalpha, str.isalnum)])
_HANGUL = range(0xAC00, 0xD7A4)
_WIDTH_SHIFT = 24


def _code_and_width(cleaned: str) -> int:
    """A character's code point, with the number of letters that it counts as in the top byte."""
    if cleaned.isdecimal():
        return 1 << _WIDTH_SHIFT | ord("0") + unicodedata.decimal(cleaned)
    is_han = chars.entry_of(cleaned) & (chars.UNSPACED | chars.NARROW) == chars.UNSPACED
    width = 0 if cleaned == " " else 3 if is_han else 2 if ord(cleaned) in _HANGUL else 1
    return width << _WIDTH_SHIFT | ord(cleaned)


_codes_and_widths = chars.CharacterTable(_code_and_width)


def _fold_letters(texts: Sequence[str]) -> tuple[Codes, Ints, Ints]:
    """The letters' code points, their offsets in the joined texts, and each text's first letter.

    A character that counts as several letters is repeated, so that lengths compare across scripts.
    """
    starts = offsets_of([len(text) + 1 for text in texts])
    folded = fold("\n".join(texts), starts)
    codes: Codes = folded.entries & chars.CODE
    origins = None
    if folded.flags & chars.VARIANT:
        codes, _, moved = respell(codes, np.empty(0, np.int64), np.arange(len(codes) + 1))
        origins = np.flatnonzero(np.diff(moved))
    entries = _codes_and_widths(codes)
    widths = entries >> _WIDTH_SHIFT
    at = np.flatnonzero(widths != 0)
    if widths.max(initial=0) > 1:
        at = np.repeat(at, widths.take(at))
    places = folded.places(at if origins is None else origins.take(at))
    return entries.take(at) & chars.CODE, places, places.searchsorted(starts)


def letter_bytes(texts: Sequence[str]) -> list[bytes]:
    """One byte for each letter or digit. Beyond ASCII, different letters may share a byte."""
    found = [
        text.encode().translate(_LOWER_CASE, _NOT_ALPHANUMERIC) if text.isascii() else b""
        for text in texts
    ]
    if others := [at for at, text in enumerate(texts) if not text.isascii()]:
        codes, _, bounds = _fold_letters([texts[at] for at in others])
        data = (codes.astype(np.uint8) | (codes > 127).view(np.uint8) << 7).tobytes()
        edges = bounds.tolist()
        for at, start, end in zip(others, edges, edges[1:]):
            found[at] = data[start:end]
    return found


@dataclass(frozen=True)
class Letters:
    """The letters themselves, one for each of `letter_bytes`, and their offsets in the text."""

    text: str
    places: Ints

    @classmethod
    def of(cls, text: str, with_digits: bool) -> Letters:
        if text.isascii():
            data = text.encode().translate(_LOWER_CASE)
            places = np.flatnonzero(_IS_KEPT[int(with_digits)].take(np.frombuffer(data, np.uint8)))
            return cls(np.frombuffer(data, np.uint8).take(places).tobytes().decode(), places)
        codes, places, _ = _fold_letters([text])
        if not with_digits:
            kept = (codes < DIGITS[0]) | (codes > DIGITS[-1])
            codes, places = codes[kept], places[kept]
        return cls(chars.text_of(codes), places)
