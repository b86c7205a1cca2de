"""From candidates to confirmed pairs, in rounds of bounded size."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Floats, Ints, Mask, distinct, keep_freed_memory
from plagcheck.core.lsh import Pairs
from plagcheck.dupes.comparison import DocumentComparer
from plagcheck.dupes.settings import (
    ROUND_PAIRS,
    SCREENING_RISK,
    TASK_CHARACTERS,
    DupeSettings,
)
from plagcheck.dupes.storage import DiskArray
from plagcheck.parallel.workers import Workers

_FETCHED_AT_ONCE, _SCREENED_AT_ONCE = 1 << 18, 2048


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


def passes_screen(settings: DupeSettings, sketches: DiskArray, first: Ints, second: Ints) -> Mask:
    """Which pairs of documents have signatures that agree enough for their texts to be compared.

    Chance candidates grow with the square of the input, and this saves decompressing their texts.
    Comparing one byte of a hash can only overstate agreement.
    """
    agreed = np.empty(len(first), np.uint16)
    for start in range(0, len(first), _FETCHED_AT_ONCE):
        pairs = np.array([side[start : start + _FETCHED_AT_ONCE] for side in (first, second)])
        numbers, places = np.unique(pairs, return_inverse=True)
        rows, counts = sketches.take(numbers), agreed[start : start + _FETCHED_AT_ONCE]
        for at in range(0, len(counts), _SCREENED_AT_ONCE):
            same = np.equal(
                *rows.take(places.reshape(2, -1)[:, at : at + _SCREENED_AT_ONCE], axis=0)
            )
            # Summing within a byte is several times as fast, where it cannot overflow.
            ones = same.view(np.uint8) if same.shape[1] < 256 else same.astype(np.uint16)
            counts[at : at + _SCREENED_AT_ONCE] = np.einsum("ij->i", ones)
    return agreed >= min_agreement(settings.hashes, settings.threshold)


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


def _tiles(pairs: Ints, lengths: Ints, chosen: Ints) -> Iterator[Ints]:
    """Halve the side with more text until the `chosen` pairs have little enough for one task."""
    sides = [distinct(side[chosen]) for side in pairs]
    if len(chosen) == 1 or lengths[distinct(np.concatenate(sides))].sum() <= TASK_CHARACTERS:
        yield chosen
        return
    wider = int(np.argmax([lengths[side].sum() * (len(side) > 1) for side in sides]))
    is_low = pairs[wider, chosen] < sides[wider][len(sides[wider]) // 2]
    yield from _tiles(pairs, lengths, chosen[is_low])
    yield from _tiles(pairs, lengths, chosen[~is_low])


def _compare(comparison: DocumentComparer, pairs: Ints) -> Floats:
    keep_freed_memory()
    return comparison.similarities(*pairs)


def verify(
    comparison: DocumentComparer,
    documents: Ints,
    lengths: Ints,
    candidates: Iterable[Pairs],
    workers: Workers,
) -> Iterator[SimilarPairs]:
    """The candidates that are pairs, in the same order. They are places in `documents`."""
    for pairs in _rounds(candidates):
        # Sorting documents by their earliest partner brings a scattered cluster into one task.
        places, inverse = np.unique(pairs, return_inverse=True)
        partners, sides = np.arange(len(places)), inverse.reshape(2, -1)
        np.minimum.at(partners, sides.max(axis=0), sides.min(axis=0))
        order = np.argsort(partners, kind="stable")
        tiles = list(
            _tiles(np.argsort(order)[sides], lengths[places[order]], np.arange(len(sides[0])))
        )
        tasks, found = (documents[pairs[:, tile]] for tile in tiles), np.empty(pairs.shape[1])
        for similarities, tile in zip(workers.map_sharing(_compare, comparison, tasks), tiles):
            found[tile] = similarities
        yield SimilarPairs(pairs[0, found > 0], pairs[1, found > 0], found[found > 0])
