"""From candidates to confirmed pairs, in rounds of bounded size."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from plagcheck.core.arrays import Floats, Ints, distinct
from plagcheck.core.lsh import Pairs
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.settings import (
    ROUND_PAIRS,
    SCREENING_RISK,
    TASK_CHARACTERS,
    DupeSettings,
)
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.parallel.workers import Workers

_SCREENED_AT_ONCE = 2048


@dataclass(frozen=True)
class SimilarPairs:
    """Document first[i] and document second[i] have the similarity jaccard[i]."""

    first: Ints
    second: Ints
    jaccard: Floats

    def __len__(self) -> int:
        return len(self.first)


def min_agreement(hashes: int, threshold: float) -> int:
    """The hashes on which a pair at the threshold agrees, in all but SCREENING_RISK of cases."""
    if threshold == 1:
        return hashes
    below = 0.0
    for agreed in range(hashes):
        ways = math.lgamma(hashes + 1) - math.lgamma(agreed + 1) - math.lgamma(hashes - agreed + 1)
        odds = agreed * math.log(threshold) + (hashes - agreed) * math.log1p(-threshold)
        below += math.exp(ways + odds)
        if below > SCREENING_RISK:
            return agreed
    return hashes


def screen_candidates(corpus: SignatureSet, candidates: Pairs, min_agreed: int) -> Pairs:
    """The candidates whose signatures agree on `min_agreed` hashes.

    Chance candidates grow with the square of the input, and this saves decompressing their texts.
    Comparing one byte of a hash can only overstate agreement.
    """
    first, second = candidates
    agreed = np.empty(len(first), np.uint16)
    for at in range(0, len(first), _SCREENED_AT_ONCE):
        part = slice(at, at + _SCREENED_AT_ONCE)
        same = corpus.sketches.take(first[part], axis=0) == corpus.sketches.take(
            second[part], axis=0
        )
        # Summing within a byte is several times as fast, where it cannot overflow.
        counts = same.view(np.uint8) if same.shape[1] < 256 else same.astype(np.uint16)
        agreed[part] = np.einsum("ij->i", counts)
    kept = np.flatnonzero(agreed >= min_agreed)
    return first[kept], second[kept]


@dataclass(frozen=True)
class _Task:
    """`texts` are those of the sorted `numbers`, which the pairs refer to."""

    first: Ints
    second: Ints
    numbers: Ints
    texts: list[str]


def _confirm(settings: DupeSettings, task: _Task) -> SimilarPairs:
    first, second = (np.searchsorted(task.numbers, side) for side in (task.first, task.second))
    similarities = jaccard(settings.shingle_sets(task.texts), first, second, settings.threshold)
    kept = np.flatnonzero(similarities >= settings.threshold)
    return SimilarPairs(task.first[kept], task.second[kept], similarities[kept])


def _rounds(candidates: Iterable[Pairs]) -> Iterator[Ints]:
    """The candidates in two rows, gathered until there are enough for a round."""
    held: list[Ints] = []
    for pairs in candidates:
        held += [np.array(pairs, np.int64)] if len(pairs[0]) else []
        if sum(each.shape[1] for each in held) >= ROUND_PAIRS:
            yield np.hstack(held)
            held = []
    if held:
        yield np.hstack(held)


def _tasks(corpus: SignatureSet, first: Ints, second: Ints) -> Iterator[_Task]:
    """Halve the side with more text until a task is small, which tiles a crowded bucket."""
    left, right = distinct(first), distinct(second)
    numbers = distinct(np.concatenate([left, right]))
    if len(first) == 1 or corpus.rows["length"][numbers].sum() <= TASK_CHARACTERS:
        yield _Task(first, second, numbers, corpus.texts.take(numbers))
        return
    left_size, right_size = (
        corpus.rows["length"][side].sum() * (len(side) > 1) for side in (left, right)
    )
    side, values = (first, left) if left_size >= right_size else (second, right)
    low = side < values[len(values) // 2]
    yield from _tasks(corpus, first[low], second[low])
    yield from _tasks(corpus, first[~low], second[~low])


def verify(
    corpus: SignatureSet, candidates: Iterable[Pairs], workers: Workers
) -> Iterator[SimilarPairs]:
    """The candidates that reach the threshold. Sorted candidates give sorted links."""
    confirm = partial(_confirm, corpus.settings)
    for pairs in _rounds(candidates):
        found = (vars(each).values() for each in workers.map(confirm, _tasks(corpus, *pairs)))
        first, second, similarities = map(np.concatenate, zip(*found))
        order = np.argsort(first << 32 | second, kind="stable")
        yield SimilarPairs(first[order], second[order], similarities[order])
