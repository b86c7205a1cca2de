"""What each code point becomes in a cleaned text, worked out the first time that it is met."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from functools import cache

import numpy as np

from plagcheck.core.arrays import Codes, distinct

SPACE = 32
# A table entry holds the cleaned code point in its low 21 bits, and these flags above it.
CODE = (1 << 21) - 1
DROPPED = 1 << 21
EXPANDS = 1 << 22
APOSTROPHE = 1 << 23
MARK = 1 << 24  # may combine with the character before
UNSPACED = 1 << 25  # of a script written without spaces
LATIN = 1 << 26
LATIN_LIKE = 1 << 27  # of another script that has letters shaped like Latin ones
NARROW = 1 << 28  # unspaced, and carrying less than a Han character
VARIANT = 1 << 29  # may be respelled or left out, by the rules of respelling.py
_KNOWN = 1 << 31

_APOSTROPHES = "'\u2018\u2019\u02bc\uff07\u00b4"
_BLANK_LETTERS = "\u115f\u1160\u3164\uffa0"
_TATWEEL = "\u0640"
_HAN = ((0x3005, 0x3007), (0x3400, 0x9FFF), (0xA000, 0xA4CF), (0xF900, 0xFAFF), (0x20000, 0x3FFFF))
# Thai and Lao, Myanmar, Khmer, kana.
_SYLLABIC = ((0xE00, 0xEFF), (0x1000, 0x109F), (0x1780, 0x17FF), (0x3040, 0x30FF), (0x31F0, 0x31FF))
_JOINING_JAMO = ((0x1161, 0x11FF),)
_LATIN_LIKE = ((0x370, 0x58F),)  # Greek, Cyrillic, Armenian
_INVISIBLE_MARKS = ((0x34F, 0x34F), (0x180B, 0x180F), (0xFE00, 0xFE0F), (0xE0100, 0xE01EF))
# The marks in these blocks are Hebrew points and accents, and Arabic vowel and recitation marks.
_OPTIONAL_MARKS = ((0x591, 0x5C7), (0x610, 0x6ED), (0x8D3, 0x8FF), (0xFB1E, 0xFB1E))
# Each letter becomes the form that the stemmers of all its languages understand.
LETTER_VARIANTS = {
    "\u0451": "\u0435",  # Cyrillic io as ie
    "\u0219": "\u015f",  # s and t with a comma below, as with a cedilla
    "\u021b": "\u0163",
    "\u06a9": "\u0643",  # Persian kaf as Arabic kaf
    **dict.fromkeys("\u06cc\u0649", "\u064a"),  # Persian yeh and dotless yeh as Arabic yeh
    **dict.fromkeys("\u0622\u0623\u0625\u0671", "\u0627"),  # alef with madda, hamza or wasla
    "\u06c0": "\u0647",  # Persian heh with a hamza above it, as heh
    **{chr(0x6F0 + digit): chr(0x660 + digit) for digit in range(10)},  # Persian digits as Arabic
}


def _within(code: int, blocks: tuple[tuple[int, int], ...]) -> bool:
    return any(first <= code <= last for first, last in blocks)


def compose(text: str) -> str:
    """NFKC, with the four Turkish letters i made one, so that case never matters."""
    return unicodedata.normalize("NFKC", text).replace("i\u0307", "i").replace("\u0131", "i")


@cache
def fold_character(character: str) -> str:
    """The cleaned form of one character: word characters and spaces, or nothing."""
    if character in _BLANK_LETTERS:
        return " "
    invisible = unicodedata.category(character) == "Cf" or _within(ord(character), _INVISIBLE_MARKS)
    if invisible or character == _TATWEEL:
        return ""
    folded = compose(unicodedata.normalize("NFKC", character).casefold())
    kept = "".join(each if unicodedata.category(each)[0] in "LNM" else " " for each in folded)
    # A spacing accent decomposes into a space and a mark, which would start a word.
    return kept if any(map(str.isalnum, kept)) or " " not in kept else " "


def entry_of(cleaned: str) -> int:
    """The table entry of a character that is already clean."""
    code = ord(cleaned)
    category = unicodedata.category(cleaned)
    entry = _KNOWN | code
    if category[0] == "M" or _within(code, _JOINING_JAMO):
        entry |= MARK
    if cleaned in LETTER_VARIANTS or (entry & MARK and _within(code, _OPTIONAL_MARKS)):
        entry |= VARIANT
    if _within(code, _HAN):
        entry |= UNSPACED | VARIANT
    elif _within(code, _SYLLABIC):
        entry |= UNSPACED | NARROW
    elif category[0] == "L" and code < 0x250:
        entry |= LATIN
    elif category[0] == "L" and _within(code, _LATIN_LIKE):
        entry |= LATIN_LIKE
    return entry


def _describe(character: str) -> int:
    if character in _APOSTROPHES:
        return _KNOWN | APOSTROPHE | SPACE
    folded = fold_character(character)
    if len(folded) == 1:
        return entry_of(folded)
    return _KNOWN | (EXPANDS if folded else DROPPED) | ord(character)


class CharacterTable:
    """A function of one character, applied to whole arrays. It must not return zero."""

    def __init__(self, describe: Callable[[str], int]):
        self._describe = describe
        self._table = np.zeros(0x110000, np.uint32)

    def __call__(self, codes: Codes) -> Codes:
        entries = self._table.take(codes)
        if len(entries) and not entries.min():
            for code in distinct(codes[entries == 0]).tolist():
                self._table[code] = self._describe(chr(code))
            entries = self._table.take(codes)
        return entries


entries_of = CharacterTable(_describe)


def code_points(text: str) -> Codes:
    if text.isascii():
        return np.frombuffer(text.encode("ascii"), np.uint8)
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def text_of(codes: Codes) -> str:
    return str(np.ascontiguousarray(codes, "<u4").data, "utf-32-le", "surrogatepass")


def encode(text: str) -> bytes:
    """UTF-8 that lets lone surrogates through, as a text from JSON or a file name may have them."""
    return text.encode("utf-8", "surrogatepass")
