"""A text's lines, and their shapes: plain copies that one pattern can match in any script."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

UNCASED = "한"
"""In a shape, a letter of a script that has spaces and no capitals, such as Arabic or Korean."""
UNSPACED = "字"
"""In a shape, a letter of a script that has no spaces, such as Chinese or Thai."""

_PUNCTUATION = dict(
    zip("“”„«»「」『』《》‘’‚–—‐‑−。、،؛।•·●▪◦…【】", '"' * 11 + "'''-----.,,;.*****.[]")
)
_RUNNING_WORD = re.compile(rf"(?<!\S)[a-z{UNCASED}][^\s/@]*+(?!\S)")
_SENTENCE_END = re.compile(r"[.!?][\"')]?$")


class Line(NamedTuple):
    """A line that is not blank, without the white space around it."""

    start: int
    end: int
    text: str
    follows: bool  # Whether it comes straight after a line, with no blank one between them.


def split_lines(text: str) -> list[Line]:
    lines, offset, follows = [], 0, False
    for raw in text.splitlines(keepends=True):
        if stripped := raw.strip():
            start = offset + raw.find(stripped[0])
            lines.append(Line(start, start + len(stripped), stripped, follows))
        follows = bool(stripped) or (follows and raw == "\f")
        offset += len(raw)
    return lines


class _Shapes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        base = unicodedata.normalize("NFKD", character)[0]
        if character in _PUNCTUATION:
            shaped = _PUNCTUATION[character]
        elif base.isascii():
            shaped = base
        elif character.isdecimal():
            shaped = str(int(character))
        elif character.isupper():
            shaped = "X"
        elif character.islower() or 0x300 <= code < 0x370:
            shaped = "x"
        elif unicodedata.category(character)[0] in "LM":
            shaped = UNSPACED if 0xE00 <= code < 0x10A0 or 0x3005 <= code < 0xA000 else UNCASED
        else:
            shaped = " " if character.isspace() else "~"
        self[code] = shaped
        return shaped


_SHAPES = _Shapes()


def shape(text: str) -> str:
    """The text, as long as before, with plain punctuation, digits and letters.

    Accents are dropped. Letters of other scripts become `X`, `x`, UNCASED or UNSPACED.
    """
    return text if text.isascii() else text.translate(_SHAPES)


def count_words(shaped: str) -> int:
    return len(shaped.split()) + shaped.count(UNSPACED) // 2


def count_running_words(shaped: str) -> int:
    """The words that may be running text: all but names, numbers and addresses."""
    return len(_RUNNING_WORD.findall(shaped)) + shaped.count(UNSPACED) // 2


def ends_sentence(shaped: str) -> bool:
    return _SENTENCE_END.search(shaped, max(0, len(shaped) - 2)) is not None


def heading_key(line: str) -> str:
    """A heading or label as lists of them spell it: in lower case, with no number or markup."""
    bare = re.sub(
        r"^(?:[\dIVX]{1,4}[.)]? +|[一二三四五六七八九十]、)", "", line.strip(" \t#*_=[【")
    )
    return " ".join(bare.rstrip(" \t#*_=:：.]】").replace("İ", "i").lower().split())


def split_list(listed: str) -> list[str]:
    """The items of a list that is written with commas and line breaks between them."""
    return [item for part in listed.replace("\n", ",").split(",") if (item := part.strip())]
