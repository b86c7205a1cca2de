"""Where clauses, sentences and paragraphs end."""

from __future__ import annotations

import numpy as np

from plagcheck.core.arrays import Bytes, Ints
from plagcheck.text.characters import CharacterTable, code_points
from plagcheck.text.tokens import Tokens

SENTENCE, PARAGRAPH = 2, 3  # strengths of a break, after 0 for none and 1 for a clause
_PAUSE, _DOT, _STOP, _LINE, _LOWER, _UPPER, _KNOWN = (1 << bit for bit in range(7))
_ABBREVIATION_LETTERS = 3


def _describe(character: str) -> int:
    kinds = (
        (_PAUSE, character in ',;:()"“”«»—–،؛、，；：'),
        (_DOT, character == "."),
        (_STOP, character in "!?…。！？؟।։።"),
        (_LINE, character in "\n\f\u2029"),
        (_LOWER, character.islower()),
        (_UPPER, character.isupper()),
    )
    return _KNOWN | sum(kind for kind, applies in kinds if applies)


_kinds_of = CharacterTable(_describe)


def breaks_of(text: str, tokens: Tokens) -> Bytes:
    """The strength of the break before each token of one text, and after the last."""
    breaks = np.full(len(tokens) + 1, PARAGRAPH, np.uint8)
    if len(tokens) < 2:
        return breaks
    codes = code_points(text if "\n" in text else text.replace("\r", "\n"))
    kinds = _kinds_of(codes)
    marks = np.flatnonzero(kinds & (_PAUSE | _DOT | _STOP | _LINE))
    gaps, marked = np.searchsorted(tokens.starts, marks), kinds[marks]

    def count(kind: int) -> Ints:
        return np.bincount(gaps[marked & kind != 0], minlength=len(breaks))[1:-1]

    initials, lines = kinds[tokens.starts], count(_LINE)
    opens = initials[1:] & _LOWER == 0
    short = tokens.ends[:-1] - tokens.starts[:-1] <= _ABBREVIATION_LETTERS
    abbreviated = short & (initials[:-1] & _UPPER != 0) & (lines == 0)
    dots = (count(_DOT) > 0) & (tokens.starts[1:] - tokens.ends[:-1] > 1)
    if not (initials & _UPPER).any():
        opens[:] = True
    stops = (dots & ~abbreviated | (count(_STOP) > 0)) & opens
    inner = (dots | (count(_PAUSE | _STOP) > 0)).astype(np.uint8)
    inner[stops | (lines > 0) & (initials[1:] & _UPPER != 0)] = SENTENCE
    inner[(lines > 1) & opens] = PARAGRAPH
    # Unless lines are wrapped, the end of a line is the end of a paragraph.
    if len(text) > 120 * (int(lines.astype(bool).sum()) + 1):
        inner[(lines > 0) & stops] = PARAGRAPH
    breaks[1:-1] = inner
    return breaks
