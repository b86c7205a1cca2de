"""From the places of right-to-left letters on a page to the order in which they are read.

PDFium reverses each run of such letters blindly. That turns ligatures around, parts vowel marks
from their letters, and misplaces numbers and Latin words, so a line is rebuilt from its geometry.
"""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import groupby

from plagcheck.readers.formats.pdf.layout import RIGHT_TO_LEFT, Word

# These ligatures arrive in order when a font maps them to one presentation form.
_IN_ORDER = re.compile("ل[آأإا]|الله")
_JOINING = re.compile(r"[ئبت-خس-هيپچکگی]\W*$")
_LEFT_TO_RIGHT, _NEUTRAL, _BACKWARDS = 1, 0, -1


@dataclass(frozen=True)
class Glyph:
    text: str
    left: float
    right: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def _is_mark(text: str) -> bool:
    return all(unicodedata.category(each) in ("Mn", "Cf") for each in text)


def _direction(text: str) -> int:
    if RIGHT_TO_LEFT.search(text):
        return _BACKWARDS
    return _LEFT_TO_RIGHT if any(map(str.isalpha, text)) else _NEUTRAL


def join_ligatures(characters: list[Glyph]) -> list[Glyph]:
    """Characters that share a box came from one glyph."""
    glyphs = []
    for (left, right), group in groupby(characters, lambda each: (each.left, each.right)):
        text = "".join(each.text for each in group)
        letters = "".join(each for each in text if not _is_mark(each))
        if len(letters) > 1 and RIGHT_TO_LEFT.search(letters) and not _IN_ORDER.fullmatch(letters):
            text = text[::-1]
        glyphs.append(Glyph(text, left, right))
    return glyphs


def _with_mark(letter: Glyph, mark: Glyph) -> Glyph:
    """PDFium shares out the box of one cluster among its characters."""
    if min(abs(letter.left - mark.right), abs(mark.left - letter.right)) < 0.01:
        letter = Glyph(letter.text, min(letter.left, mark.left), max(letter.right, mark.right))
    return replace(letter, text=letter.text + mark.text)


def _attach_marks(words: list[list[Glyph]]) -> list[list[Glyph]]:
    """A mark joins the letter before it, or failing that the nearest letter of the line."""
    attached: list[list[Glyph]] = []
    strays = []
    for word in words:
        attached.append(letters := [])
        for glyph in word:
            if not _is_mark(glyph.text):
                letters.append(glyph)
            elif letters:
                letters[-1] = _with_mark(letters[-1], glyph)
            else:
                strays.append(glyph)
    hosts = [(word, at) for word in attached for at in range(len(word))]
    for mark in strays[:100] if hosts else ():
        word, at = min(hosts, key=lambda host: abs(host[0][host[1]].middle - mark.middle))
        word[at] = replace(word[at], text=word[at].text + mark.text)
    return attached


def _pieces(glyphs: list[Glyph], height: float, spaces: list[float] | None) -> list[list[Glyph]]:
    """One word's glyphs from left to right, cut where PDFium lost the space between two words."""
    pieces: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda each: each.middle):
        before = pieces[-1][-1] if pieces else None
        # Justified Arabic leaves gaps within a word, after any letter that joins the next.
        joins = before and _direction(before.text) == _BACKWARDS and _JOINING.search(glyph.text)
        widest = height * (2 if joins or spaces is not None else 0.15)
        if (
            before is None
            or glyph.left - before.right > widest
            or any(before.middle < at < glyph.middle for at in spaces or ())
        ):
            pieces.append([])
        pieces[-1].append(glyph)
    return pieces


def _spell(piece: list[Glyph]) -> str:
    texts = [glyph.text for glyph in piece]
    if _direction("".join(texts)) != _BACKWARDS:
        return "".join(texts)
    runs = groupby(texts, lambda text: text.isalnum() and _direction(text) != _BACKWARDS)
    spelled = ["".join(run if forwards else reversed(list(run))) for forwards, run in runs]
    return "".join(reversed(spelled))


def _in_reading_order(words: list[Word], base: int) -> list[Word]:
    """`words` run from left to right. Those without letters follow their neighbours."""
    runs = [(way, list(run)) for way, run in groupby(words, lambda word: _direction(word.text))]
    ways = [base, *(way for way, _ in runs), base]
    resolved: list[tuple[int, Word]] = []
    for left, (way, run), right in zip(ways, runs, ways[2:]):
        # A number goes with the word that is read before it.
        follows = (right if base == _LEFT_TO_RIGHT else left) == -base
        for word in run:
            is_number = word.text[0].isdigit()
            guess = left if left == right else -base if follows and is_number else base
            resolved.append((way or guess, word))
    ordered = [
        [word for _, word in run][::way] for way, run in groupby(resolved, lambda pair: pair[0])
    ]
    return [word for run in ordered[::base] for word in run]


def _join_touching(words: list[Word], spaces: list[float] | None) -> list[Word]:
    """Join the parts of a word that touch, and give punctuation back to its word."""
    joined = words[:1]
    for word in words[1:]:
        last = joined[-1]
        gap = max(last.left, word.left) - min(last.right, word.right)
        if _direction(last.text[-9:]) == _direction(word.text) == _BACKWARDS:
            parted = spaces is None or any(word.left < at < last.right for at in spaces)
            reach = 0.02 if parted else 0.25
        elif any(map(str.isalnum, last.text[-9:])) and any(map(str.isalnum, word.text)):
            reach = -math.inf
        else:
            reach = 0.1
        if gap > reach * (word.top - word.bottom):
            joined.append(word)
        else:
            left, right = min(last.left, word.left), max(last.right, word.right)
            joined[-1] = replace(last, text=last.text + word.text, left=left, right=right)
    return joined


def rebuild_line(
    line: list[Word], glyphs: list[list[Glyph]], spaces: list[float] | None, *, backwards: bool
) -> list[Word]:
    """`glyphs` holds those of each word, and `spaces` the places of the line's spaces, if known.

    `backwards` says that the page reads right to left.
    """
    words = [
        replace(word, text=_spell(piece), left=piece[0].left, right=piece[-1].right)
        for word, own in zip(line, _attach_marks(glyphs))
        for piece in _pieces(own, word.top - word.bottom, spaces)
    ]
    words.sort(key=lambda word: word.left + word.right)
    ordered = _in_reading_order(words, _BACKWARDS if backwards else _LEFT_TO_RIGHT)
    return _join_touching(ordered, spaces)
