"""Reporting disguises, without remarking on honest typography, and undoing them in running text."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from plagcheck.core.arrays import firsts
from plagcheck.text import characters as chars
from plagcheck.text.lookalikes import find_lookalikes
from plagcheck.text.notes import INVISIBLES, LOOKALIKES, Note, counted, placed_note
from plagcheck.text.spans import Span

_PLAIN = "[\0-\x9f\xa1-\xac\xae-\u024f\u2010-\u2027\u20ac]*"
# Persian, Indic scripts and emoji need joiners, so only these scripts count as hosts.
_LETTER = "[0-9A-Za-z\u00c0-\u024f\u0370-\u052f]"
_ZERO_WIDTH = "\u00ad\u034f\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufe00-\ufe0f\ufeff"
_ZERO_WIDTH += "\U000e0000-\U000e01ef"
_IN_TEXT = rf"(?<={_LETTER})[{_ZERO_WIDTH}]+(?={_LETTER})"
_BY_SPACES = rf"(?<=\s)[\u200b\u2060\ufeff]+(?={_LETTER})|(?<={_LETTER})[\u200b\u2060\ufeff]+(?=\s)"
_REVERSING = f"\u202e(?={_LETTER})"  # shows the letters after it backwards
_IN_HAN = "(?<=[\u4e00-\u9fff])[\u200c\u200d\u2060\ufeff\u00ad]+(?=[\u4e00-\u9fff])"
# Hebrew, Indic scripts, kana, Han, Hangul and Arabic. Writers of these use a zero-width space
# now and then, to allow a line break or in place of a non-joiner, so only many are a sign.
_OTHER_LETTER = "[\u0590-\u05ff\u0900-\u0dff\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7a3\u0620-\u06d3]"
_IN_OTHERS = f"(?<={_OTHER_LETTER})[\u200b\u2060\ufeff\u00ad]+(?={_OTHER_LETTER})"
_CHARACTERS_PER_SIGN = 25
_ODD_SPACE = "[\u1680\u2000-\u200a\u205f\u2800\u3164\uffa0\u115f\u1160]"
# No-break spaces are everyday typography until they follow one another word after word.
_NO_BREAK = "[\u00a0\u202f\u3000]"
_SPACES = rf"(?<=[^\W\d]){_ODD_SPACE}+(?=[^\W\d])|(?:{_NO_BREAK}{_LETTER}+[,.;]?){{4,}}"
_FULL_WIDTH = "[\uff21-\uff3a\uff41-\uff5a]+"
_STYLED = "[\U0001d400-\U0001d6a3\u24b6-\u24e9\U0001f130-\U0001f149\u210e]"
# One or two mathematical letters on their own are a formula.
_STYLED_WORDS = rf"{_STYLED}{{4,}}|(?<=[a-z]){_STYLED}+|{_STYLED}+(?=[a-z]{{2}})"
# Greek letters of science, as in "TNFα", count only when they are many.
_SCIENTIFIC = [ord(letter) for letter in "ανριυκχ"]


def _places(pattern: str, text: str, needs: str = "") -> list[Span]:
    """Where a pattern matches. A quick search for what it `needs` rules out most texts first."""
    if not re.search(needs, text):
        return []
    return [found.span() for found in re.finditer(pattern, text)]


def _borrowed_letters(text: str) -> list[Span]:
    codes = chars.code_points(text)
    entries = chars.entries_of(codes)
    if not (entries & chars.LATIN).any() or not (entries & chars.LATIN_LIKE).any():
        return []
    found = find_lookalikes(codes, entries, np.array([0]))
    into_latin = found.meant < 0x250
    plain = into_latin & ~np.isin(codes[found.places], _SCIENTIFIC)
    # A Latin letter in a Russian word is usually a slip of the keyboard or of OCR, above all
    # the capital that begins it.
    is_capital = (entries[found.places] & chars.CODE) != codes[found.places]
    telling = ~(is_capital & (found.places == found.word_starts))
    many = firsts(found.word_starts[telling]).sum() >= max(5, len(text) / 600)
    return [(at, at + 1) for at in found.places.tolist()] if plain.any() or many else []


def _invisibles(text: str) -> list[Span]:
    if not re.search(f"[{_ZERO_WIDTH}]", text):  # the full patterns are slow to compile
        return []
    invisible = _places(f"{_IN_TEXT}|{_BY_SPACES}|{_REVERSING}|{_IN_HAN}", text)
    if len(others := _places(_IN_OTHERS, text)) >= max(5, len(text) / _CHARACTERS_PER_SIGN):
        return sorted({*invisible, *others})
    return invisible


def _findings(text: str) -> Iterator[tuple[str, str, str, list[Span]]]:
    borrowed = _borrowed_letters(text)
    yield LOOKALIKES, "letter", "swapped for a look-alike of another script", borrowed
    codes = chars.code_points(text)
    east_asian = np.count_nonzero(chars.entries_of(codes) & chars.UNSPACED)
    has_hangul = np.count_nonzero((codes >= 0xAC00) & (codes <= 0xD7A3)) > 1
    is_east_asian = east_asian * 10 > len(text) or has_hangul
    styled = _STYLED_WORDS if is_east_asian else f"{_FULL_WIDTH}|{_STYLED_WORDS}"
    places = _places(styled, text, needs=_STYLED[:-1] + "\uff21-\uff5a]")
    yield LOOKALIKES, "place", "with full-width or mathematical letters", places
    yield INVISIBLES, "place", "with zero-width characters or soft hyphens", _invisibles(text)
    places = _places(_SPACES, text, needs=_ODD_SPACE[:-1] + _NO_BREAK[1:])
    yield INVISIBLES, "place", "with unusual spaces between words", places


def disguise_notes(text: str) -> list[Note]:
    if text.isascii() or re.fullmatch(_PLAIN, text):
        return []
    return [
        placed_note(code, f"{counted(len(places), noun)} {what}", text, places)
        for code, noun, what, places in _findings(text)
        if places
    ]


def without_lookalikes(text: str) -> str:
    """The text at the same length, with each borrowed letter replaced by the one that is meant."""
    if text.isascii() or re.fullmatch(_PLAIN, text):
        return text
    codes = chars.code_points(text).copy()
    found = find_lookalikes(codes, chars.entries_of(codes), np.array([0]))
    codes[found.places] = found.meant
    return chars.text_of(codes)


def without_invisibles(text: str) -> str:
    """The text without zero-width characters. Joiners stay in the scripts that need them."""
    return (
        text if text.isascii() else re.sub(f"{_IN_TEXT}|{_IN_HAN}|[\u200b\u2060\ufeff]", "", text)
    )
