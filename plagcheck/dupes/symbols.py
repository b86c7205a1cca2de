"""Operators and brackets, which cleaning drops, though they are what code and formulas mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

# Punctuation that works as an operator. Commas, stops and quotation marks still do not count.
_OPERATORS = "!#%&()*-/:;@[\\]_{}·"
_SAME_AS = {"−": "-", "∗": "*", "∕": "/", "⁄": "/"}
# Canadian syllabics pass through cleaning unchanged. Saved files depend on this choice.
_FIRST_LETTER, _LETTERS = 0x1401, 600
_FORMULA = re.compile(
    r"\d ?[+*×÷=<>^] ?[\d($]|\w (?:[+*×÷=<>≤≥≠]|[=!<>+*-]=|&&|\|\|) [\w(\[\"'-]|\d [-−/] \d"
    r"|\\[a-z]+\{|\w\([\w, ]*\) ?[:;{]|[;{}]$",
    re.MULTILINE,
)
_FORMULA_SHARE = 0.25


class _Spellings(dict[int, str]):
    """For `str.translate`: each symbol as a word of its own, worked out when it is first met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        plain = _SAME_AS.get(character) or unicodedata.normalize("NFKC", character)
        if len(plain) == 1 and (plain in _OPERATORS or unicodedata.category(plain)[0] == "S"):
            high, low = divmod(ord(plain), _LETTERS)
            places = (high % _LETTERS, low) if high else (low,)
            character = f" {''.join(chr(_FIRST_LETTER + place) for place in places)} "
        self[code] = character
        return character


_SPELLINGS = _Spellings()


def with_symbols_as_words(text: str) -> str:
    """Spell each symbol as a word of its own, so that `a<b` and `a < b` come out alike."""
    return text.translate(_SPELLINGS)


def look_symbolic(texts: Sequence[str]) -> bool:
    """Whether a good share of the texts look like code or mathematics."""
    found = sum(bool(_FORMULA.search(text[:2000])) for text in texts)
    return found > 0 and found >= _FORMULA_SHARE * len(texts)
