"""Rare phrases and word pairs that a text shares with blocks of the index.

They propose sources for rewording. They are also its background: how much the text shares with
the other documents, by chance and by its topic.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Array, firsts
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.lookup import Lookup, order_by, ranks_within
from plagcheck.index.postings import BLOCK_BITS


@dataclass(frozen=True)
class Clues:
    """Clue i is a key that starts at token positions[i] and is in the block spots[i].

    Its weight is 1 if no other block has it, and falls with the root of their number. Clues are
    in the order of their positions.
    """

    positions: Array
    spots: Array
    weights: Array

    def select(self, chosen: Array | slice) -> Clues:
        return Clues(self.positions[chosen], self.spots[chosen], self.weights[chosen])

    def between(self, start: int, end: int) -> Clues:
        return self.select(slice(*self.positions.searchsorted([start, end])))

    def places(self, spot: int) -> float:
        """In how many places of the text a block has clues, where a weak place counts in part."""
        its = self.select(self.spots == spot)
        sums = np.bincount(its.positions // limits.PLACE, its.weights)
        return round(float(np.minimum(sums, 1).sum()), 6)

    def of_text(self, first: int, end: int) -> Clues:
        """The clues within one text of a batch, counted from its first token."""
        some = self.between(first, end)
        return Clues(some.positions - first, some.spots, some.weights)


def find_clues(
    lookups: Sequence[tuple[Lookup, Array]], is_tiny: Array, live: Array | None
) -> Clues:
    """Each lookup comes with the token at which each of its keys starts.

    A text that `is_tiny` has so few keys that frequent ones are followed too.
    """
    columns = []
    for lookup, first in lookups:
        rare = (lookup.counts <= limits.RARE_BLOCKS) | is_tiny[lookup.texts]
        if live is not None:
            rare &= live[first]
        wanted = np.flatnonzero(rare & (lookup.counts > 0) & (lookup.uses_before < 2))
        places, spots = lookup.hits(wanted, limits.MOST_BLOCKS)
        holders = np.maximum(np.bincount(places, minlength=len(first)), 1)
        weights = holders**-0.5 / (1 + 3 * lookup.uses_before)
        columns.append((first[places], spots, weights[places]))
    clues = Clues(*(np.concatenate(column) for column in zip(*columns)))
    return clues.select(np.argsort(clues.positions, kind="stable"))


@dataclass(frozen=True)
class Hunches:
    """The blocks whose clues lead those of the other documents. Each text's best come first."""

    texts: Array
    spots: Array
    leads: Array

    def by_text(self, count: int) -> list[Hunches]:
        spans = pairwise(self.texts.searchsorted(np.arange(count + 1)).tolist())
        return [Hunches(self.texts[a:b], self.spots[a:b], self.leads[a:b]) for a, b in spans]


def hunches_from(clues: Clues, bounds: Array, index_words: int) -> Hunches:
    """A stretch is two neighbouring cells. Text i has the tokens from bounds[i] on."""
    # Each text's cells are followed by an empty one, so that no stretch spans two texts.
    cell_counts = np.diff(bounds) // limits.CELL + 2
    cell_texts = np.repeat(np.arange(len(cell_counts)), cell_counts)
    shifts = (np.cumsum(cell_counts) - cell_counts) * limits.CELL - bounds[:-1]
    token_cells = (np.arange(bounds[-1]) + np.repeat(shifts, np.diff(bounds))) // limits.CELL
    cells = token_cells[clues.positions]
    order = order_by(clues.spots, cells)
    spots, cells = clues.spots[order], cells[order]
    starts = np.flatnonzero(firsts(spots) | firsts(cells))
    sums = np.add.reduceat(clues.weights[order], starts)
    spots, cells = spots[starts], cells[starts]
    sums[:-1] += sums[1:] * ((spots[1:] == spots[:-1]) & (np.diff(cells) == 1))
    order = np.flatnonzero(sums >= limits.FAINTEST)
    spots, cells, sums = spots[order], cells[order], sums[order].round(6)
    rivals = _rivals(spots >> BLOCK_BITS, cells, sums, len(cell_texts))
    leads = sums - limits.RIVAL_FACTOR * np.minimum(rivals[cells], limits.MOST_RIVAL)
    usual = float(np.interp(index_words, limits.INDEX_WORDS, limits.LEAST_LEADS))
    least = np.interp(np.diff(bounds), limits.SHORT_WORDS, (limits.SHORT_LEAD, usual))
    order = np.flatnonzero(leads >= least[cell_texts[cells]])
    order = order[np.lexsort((-leads[order], cell_texts[cells[order]]))]
    texts, spots, leads = cell_texts[cells[order]], spots[order], leads[order]
    best = np.sort(np.unique(np.column_stack([texts, spots]), axis=0, return_index=True)[1])
    return Hunches(texts[best], spots[best], leads[best])


def _rivals(documents: Array, cells: Array, sums: Array, count: int) -> Array:
    """For each cell, the score of the document that ranks RIVAL_RANK there."""
    order = np.lexsort((-sums, cells))
    # A document counts once, by its best block.
    _, once = np.unique(cells[order] << 32 | documents[order], return_index=True)
    order = order[np.sort(once)]
    ranked = order[ranks_within(cells[order]) == limits.RIVAL_RANK - 1]
    rivals = np.zeros(count)
    rivals[cells[ranked]] = sums[ranked]
    return rivals


def shares_by_document(clues: Clues) -> tuple[Array, Array]:
    """The documents that the clues lead to, and the weight in the best block of each."""
    spots, which = np.unique(clues.spots, return_inverse=True)
    starts = np.flatnonzero(firsts(spots >> BLOCK_BITS))
    return spots[starts] >> BLOCK_BITS, np.maximum.reduceat(
        np.bincount(which, clues.weights), starts
    )
