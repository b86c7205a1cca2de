"""Knowing the questions that are answered by ticking, ordering, matching or filling gaps."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeVar

from plagcheck.readers.records.values import is_phrase

Key = TypeVar("Key")

# Any punctuation may stand between the options in a cell, except what is part of words.
_SEPARATOR = re.compile(r"(?:[^\w '’.\-\u0300-\u0fff]|\s-+|  )+")
_USUAL_OPTIONS, _MAX_OPTIONS, _MAX_OPTION_WORDS = 5, 12, 30
_MIN_TICKED = 0.7  # of a column's text that repeats, for the column to be one of options
_ALL_TICKED = 0.97


def _recurring_share(answers: Sequence[str]) -> float:
    """The share of the answers that is made of a few texts that recur, as options do."""
    pieces = {a: {each.strip() for each in _SEPARATOR.split(a)} - {""} for a in answers}
    uses = Counter(piece for answer in answers for piece in pieces[answer])
    cells_with = Counter(piece for each in pieces.values() for piece in each)

    def ticked_share(answer: str) -> float:
        is_short = len(answer.split()) <= _MAX_OPTION_WORDS
        ticked = [p for p in pieces[answer] if (uses if is_short else cells_with)[p] > 1]
        return sum(map(len, ticked)) / max(1, sum(map(len, pieces[answer])))

    recurring = sum(count > 1 and is_phrase(piece) for piece, count in uses.items())
    share = sum(map(ticked_share, answers)) / max(1, len(answers))
    # Copies of a long text have pieces in common too, but each edit makes a new piece.
    is_rearranged = share >= _ALL_TICKED and len(pieces) > 3
    return share if len(answers) > 3 and (recurring <= _MAX_OPTIONS or is_rearranged) else 0


def _rearranges_words(answers: Sequence[str]) -> bool:
    """Whether short answers all draw on one small stock of words, with only spaces between."""
    words = [answer.split() for answer in set(answers)]
    longest, stock = max(map(len, words), default=0), set().union(*words)
    return len(words) > 3 and longest <= _MAX_OPTION_WORDS and len(stock) <= 1.5 * longest


def closed_questions(answers: Mapping[Key, Sequence[str]]) -> set[Key]:
    """`answers` has one from each author."""
    shares = {key: _recurring_share(given) for key, given in answers.items()}
    sure = {key for key, share in shares.items() if share >= _MIN_TICKED}
    sure |= {key for key, given in answers.items() if _rearranges_words(given)}
    # In a small class, several options are ticked only once. That looks like two students who
    # copied, so it counts only in a form that is known to have options.
    likely = {
        key
        for key, given in answers.items()
        if shares[key] >= _MIN_TICKED / 2 and len(set(given)) <= _USUAL_OPTIONS
    }
    return sure | likely if sure else sure
