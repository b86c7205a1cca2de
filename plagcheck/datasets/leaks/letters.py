"""A text as its letters and digits alone, so that case, punctuation and spacing do not matter."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.text import characters as chars
from plagcheck.text.folding import fold
from plagcheck.text.respelling import respell

DIGITS = b"0123456789"
_LOWER_CASE = bytes(range(256)).lower()
_NOT_ALPHANUMERIC = bytes(code for code in range(128) if not chr(code).isalnum())
_HANGUL = range(0xAC00, 0xD7A4)
_WIDTH_SHIFT = 24


def _describe(cleaned: str) -> int:
    """A character's code point, and above it the number of letters that it is worth."""
    if cleaned.isdecimal():
        return 1 << _WIDTH_SHIFT | ord("0") + unicodedata.decimal(cleaned)
    is_han = chars.entry_of(cleaned) & (chars.UNSPACED | chars.NARROW) == chars.UNSPACED
    width = 0 if cleaned == " " else 3 if is_han else 2 if ord(cleaned) in _HANGUL else 1
    return width << _WIDTH_SHIFT | ord(cleaned)


_described = chars.CharacterTable(_describe)


def _folded(texts: Sequence[str]) -> tuple[Array, Array, Array]:
    """The code points of the letters, their places in the joined texts, and each text's first.

    A character that is worth several letters is repeated, so lengths compare across scripts.
    """
    starts = offsets_of([len(text) + 1 for text in texts])
    folded = fold("\n".join(texts), starts)
    codes, origins = folded.entries & chars.CODE, None
    if folded.flags & chars.VARIANT:
        codes, _, moved = respell(codes, np.empty(0, np.int64), np.arange(len(codes) + 1))
        origins = np.flatnonzero(np.diff(moved))
    entries = _described(codes)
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
        codes, _, bounds = _folded([texts[at] for at in others])
        data = (codes.astype(np.uint8) | (codes > 127).view(np.uint8) << 7).tobytes()
        edges = bounds.tolist()
        for at, start, end in zip(others, edges, edges[1:]):
            found[at] = data[start:end]
    return found


@dataclass(frozen=True)
class Letters:
    """The very letters, in step with `letter_bytes`, and the offset in the text of each."""

    text: str
    places: Array

    @classmethod
    def of(cls, text: str, with_digits: bool) -> Letters:
        codes, places, _ = _folded([text])
        if not with_digits:
            kept = (codes < DIGITS[0]) | (codes > DIGITS[-1])
            codes, places = codes[kept], places[kept]
        return cls(chars.text_of(codes), places)
