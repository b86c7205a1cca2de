"""Which other documents are the suspect's whole text, with edits.

A prompt or a worksheet also gives two texts most of their words in the same order. But the answers
there are stretches of each writer's own, whereas edits are scattered.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from plagcheck.core.arrays import Array, covered, runs
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import words_in_order
from plagcheck.text.ngrams import word_ngrams

_IN_ORDER = 0.5  # the share of the suspect's words that a twin has in the same order
_FIRST_TRIES, _MOST_COMPARED = 3, 40  # If none of the first few passes, the rest are not read.
_WITNESSES = 8  # Each edits other words, so together they show the unedited text.
# A stretch whose trigrams they lack is an answer from this length on: a twelfth of the text, within
# these bounds in words. Answers must fill this share of the text to count.
_ANSWER_WORDS, _ANSWERS = (3, 10), 0.15


def long_gaps(is_shared: Array, least: int) -> Array:
    """A mask of the stretches of at least so many tokens that are not shared."""
    starts, ends = runs(~is_shared)
    return covered(len(is_shared), starts[ends - starts >= least], ends[ends - starts >= least])


def _has_answers(suspect: Analysis, others: Sequence[Analysis]) -> bool:
    """Among several others, it takes two to show a trigram, since one may be a true copy."""
    ours, words = word_ngrams(suspect.tokens, 3), suspect.words(0, len(suspect))
    holders = np.sum(
        [np.isin(ours.hashes, word_ngrams(each.tokens, 3).hashes) for each in others], 0
    )
    found = holders >= 1 + (len(others) > _FIRST_TRIES)
    is_shared = covered(len(suspect), ours.first[found], ours.end[found])
    answers = long_gaps(is_shared, int(np.clip(words / 12, *_ANSWER_WORDS)) * suspect.scale)
    return bool(suspect.shares @ answers >= _ANSWERS * words)


def twins_among(
    suspect: Analysis, read: Callable[[int], Analysis], documents: Sequence[int]
) -> list[int]:
    """`documents` are in order, from the one that shares the most."""
    least = _IN_ORDER * max(1.0, suspect.words(0, len(suspect)))
    alike: dict[int, Analysis] = {}
    for rank, document in enumerate(documents[:_MOST_COMPARED]):
        if rank == _FIRST_TRIES and not alike:
            break
        other = read(document)
        if words_in_order(suspect, other, Match(0, len(suspect), 0, len(other))) >= least:
            alike[document] = other
    if not alike or _has_answers(suspect, list(alike.values())[:_WITNESSES]):
        return [document for document, other in alike.items() if not _has_answers(suspect, [other])]
    return list(documents if len(alike) == _MOST_COMPARED else alike)  # all of a very large ring
