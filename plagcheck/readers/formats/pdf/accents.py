"""Joining letters with accents that are drawn as glyphs of their own, as TeX draws them.

PDFium gives such an accent before its letter, after it, or at the end of the line, and often with
spaces around it. So the letter is found by its place on the page.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from plagcheck.readers.formats.pdf.layout import Box

_COMBINING = dict(
    zip(
        "`´ˆ^˜~¯˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
    )
)
_ACCENT = re.compile(f"[{''.join(_COMBINING)}]")
_DOTTED = {"ı": "i", "ȷ": "j"}
_NEAREST_FIRST = sorted(range(-150, 4), key=abs)[1:]  # An accent may come a whole line late.
_LOOSE = "\ufdd1"  # This noncharacter holds the place of an accent that has been joined.
_GAP = re.compile(rf"(?<!\s)\s*+{_LOOSE}[\s{_LOOSE}]*+")
_MIN_SPACE = 0.12  # A space is at least this wide, as a share of the line's height.


def _is_level(one: Box, other: Box) -> bool:
    return abs(one.bottom + one.top - other.bottom - other.top) < max(one.height, other.height)


def _letter_under(text: str, at: int, box_of: Callable[[int], Box]) -> int | None:
    accent = box_of(at)
    middle = (accent.left + accent.right) / 2
    for place in (at + step for step in _NEAREST_FIRST):
        if 0 <= place < len(text) and text[place].isalpha() and text[place] not in _COMBINING:
            letter = box_of(place)
            edge = (letter.right - letter.left) / 10
            if letter.left + edge < middle < letter.right - edge and _is_level(letter, accent):
                return place
    return None


def join_accents(text: str, box_of: Callable[[int], Box], filler: str) -> str:
    """A page's text, as long as before. `filler` replaces the characters that are left over."""
    if not _ACCENT.search(text):
        return text
    characters = list(text)
    for accent in _ACCENT.finditer(text):
        if (at := _letter_under(text, accent.start(), box_of)) is not None:
            letter = _DOTTED.get(characters[at], characters[at])
            joined = unicodedata.normalize("NFC", letter + _COMBINING[accent[0]])
            if len(joined) == 1:
                characters[at], characters[accent.start()] = joined, _LOOSE

    def close(gap: re.Match[str]) -> str:
        """What stands between the characters on either side of an accent, by their distance."""
        if gap.start() and gap.end() < len(text):
            before, after = box_of(gap.start() - 1), box_of(gap.end())
            if _is_level(before, after) and after.left >= before.left:
                is_apart = after.left - before.right > _MIN_SPACE * before.height
                return (" " if is_apart else filler) * len(gap[0])
        return gap[0].replace(_LOOSE, filler if len(gap[0]) == 1 else " ")

    return _GAP.sub(close, "".join(characters))
