"""From candidates to confirmed pairs, in rounds of bounded size."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from plagcheck.core.arrays import Array, distinct
from plagcheck.core.lsh import Pairs
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.pile import Pile
from plagcheck.dupes.settings import (
    ROUND_PAIRS,
    SCREENING_RISK,
    TASK_CHARACTERS,
    DupeSettings,
)
from plagcheck.parallel.workers import Workers

_SCREENED_AT_ONCE = 2048


@dataclass(frozen=True)
class Links:
    """Document first[i] and document second[i] have the similarity jaccard[i]."""

    first: Array
    second: Array
    jaccard: Array

    def __len__(self) -> int:
        return len(self.first)


def least_agreement(hashes: int, threshold: float) -> int:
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


def screened(pile: Pile, candidates: Pairs, least: int) -> Pairs:
    """The candidates whose signatures agree on `least` hashes.

    Chance candidates grow with the square of the pile, and this keeps their texts packed.
    Comparing one byte of a hash can only overstate agreement.
    """
    first, second = candidates
    agreed = np.empty(len(first), np.uint16)
    for at in range(0, len(first), _SCREENED_AT_ONCE):
        part = slice(at, at + _SCREENED_AT_ONCE)
        same = pile.sketches.take(first[part], axis=0) == pile.sketches.take(second[part], axis=0)
        # Summing within a byte is several times as fast, where it cannot overflow.
        counts = same.view(np.uint8) if same.shape[1] < 256 else same.astype(np.uint16)
        agreed[part] = np.einsum("ij->i", counts)
    kept = np.flatnonzero(agreed >= least)
    return first[kept], second[kept]


@dataclass(frozen=True)
class _Task:
    """`texts` are those of the sorted `numbers`, which the pairs refer to."""

    first: Array
    second: Array
    numbers: Array
    texts: list[str]
    ends_round: bool


def _confirm(settings: DupeSettings, task: _Task) -> tuple[Links, bool]:
    first, second = (np.searchsorted(task.numbers, side) for side in (task.first, task.second))
    similarities = jaccard(settings.shingle_sets(task.texts), first, second, settings.threshold)
    kept = np.flatnonzero(similarities >= settings.threshold)
    return Links(task.first[kept], task.second[kept], similarities[kept]), task.ends_round


def _rounds(candidates: Iterable[Pairs]) -> Iterator[Pairs]:
    held: list[Array] = []
    count = 0
    for pairs in candidates:
        held.append(np.array(pairs, np.uint32))
        count += len(pairs[0])
        if count >= ROUND_PAIRS:
            yield tuple(np.hstack(held))
            held, count = [], 0
    if count:
        yield tuple(np.hstack(held))


def _tasks(pile: Pile, first: Array, second: Array, ends_round: bool) -> Iterator[_Task]:
    """Halve the side with more text until a task is small, so a crowded bucket falls into tiles."""
    left, right = distinct(first), distinct(second)
    numbers = distinct(np.concatenate([left, right]))
    if len(first) == 1 or pile.lengths[numbers].sum() <= TASK_CHARACTERS:
        yield _Task(first, second, numbers, pile.texts.take(numbers), ends_round)
        return
    left_size, right_size = (pile.lengths[side].sum() * (len(side) > 1) for side in (left, right))
    side, values = (first, left) if left_size >= right_size else (second, right)
    low = side < values[len(values) // 2]
    yield from _tasks(pile, first[low], second[low], False)
    yield from _tasks(pile, first[~low], second[~low], ends_round)


def verify(pile: Pile, candidates: Iterable[Pairs], workers: Workers) -> Iterator[Links]:
    """The candidates that reach the threshold. Sorted candidates give sorted links."""
    tasks = (task for pairs in _rounds(candidates) for task in _tasks(pile, *pairs, True))
    held = []
    for links, ends_round in workers.map(partial(_confirm, pile.settings), tasks):
        held.append(links)
        if ends_round:
            first = np.concatenate([each.first for each in held]).astype(np.int64)
            second = np.concatenate([each.second for each in held]).astype(np.int64)
            order = np.argsort(first << 32 | second, kind="stable")
            similarities = np.concatenate([each.jaccard for each in held])
            yield Links(first[order], second[order], similarities[order])
            held = []
