"""Characters of symbol fonts, which word processors store by their place in the font."""

from __future__ import annotations

import re
from functools import lru_cache

_NONE = "\ufffd"
# The Symbol font from 0x20 and from 0xA0, sixteen to a string. The rest are parts of brackets.
_LOWER = (
    " !∀#∃%&∋()∗+,−./", "0123456789:;<=>?", "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟ",
    "ΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_", "‾αβχδεφγηιϕκλμνο", "πθρστυϖωξψζ{|}∼",
)  # fmt: skip
_UPPER = (
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓", "°±″≥×∝∂•÷≠≡≈…⏐⎯↵", "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉",
    "∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓", "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪", " ⟩∫",
)  # fmt: skip
_SYMBOL = dict(enumerate("".join(_LOWER), 0x20)) | dict(enumerate("".join(_UPPER), 0xA0))
_DINGBATS = re.compile("wingdings|webdings|dingbats|marlett|mt extra", re.I)
_PRIVATE = 0xF000  # Word adds this to a place in a symbol font


@lru_cache(256)
def is_symbol_font(font: str) -> bool:
    return font.lower() in ("symbol", "symbol mt", "symbolmt") or bool(_DINGBATS.search(font))


def symbol(font: str, code: int) -> str:
    """What a font shows for a code. Every dingbat becomes a bullet, as none is part of a word."""
    place = code - _PRIVATE if _PRIVATE <= code <= _PRIVATE + 0xFF else code
    if place > 0xFF:
        return chr(place) if place < 0xD800 or 0xE000 <= place < 0x110000 else _NONE
    if place <= 0x20:
        return chr(place) if chr(place) in "\t\n" else " "
    if not is_symbol_font(font):
        return bytes([place]).decode("cp1252", "replace")
    return "•" if _DINGBATS.search(font) else _SYMBOL.get(place, _NONE)


def in_font(font: str, text: str) -> str:
    return "".join(symbol(font, ord(each)) for each in text) if is_symbol_font(font) else text
