"""The rare phrases and word pairs that a text shares with blocks of the index.

They point to the sources of a rewording. They also show how much a text shares with other
documents by chance and by its topic, which is the background that `judge` compares a match with.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints, Mask, firsts, owners, ranks_within
from plagcheck.detect.retrieve.shared_runs import order_by_block
from plagcheck.detect.tuning import RETRIEVAL, interpolate
from plagcheck.index.keys import PHRASE
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BatchLookup
from plagcheck.text.tokens import WORD


class RareNgramHits(NamedTuple):
    """Hit i is an n-gram that starts at token positions[i] and occurs in block_ids[i].

    Its weight is 1 over the square root of the number of blocks that have it. Positions ascend.
    """

    positions: Ints
    block_ids: Ints
    weights: Floats

    def select(self, chosen: Ints | Mask | slice) -> RareNgramHits:
        return RareNgramHits(self.positions[chosen], self.block_ids[chosen], self.weights[chosen])

    def between(self, start: int, end: int) -> RareNgramHits:
        return self.select(slice(*self.positions.searchsorted([start, end])))

    def of_text(self, first: int, end: int) -> RareNgramHits:
        """The hits of one text of a batch, counted from its first token."""
        some = self.between(first, end)
        return some._replace(positions=some.positions - first)

    def spread(self, block_id: int) -> float:
        """In how many places of the text a block is hit. A weak place counts in part."""
        own = self.select(self.block_ids == block_id)
        weights = np.bincount(own.positions // RETRIEVAL.place_tokens, own.weights)
        return round(float(np.minimum(weights, 1).sum()), 6)

    def by_document(self) -> tuple[Ints, Floats]:
        """The documents that were hit, and the total weight in the best block of each."""
        block_ids, which = np.unique(self.block_ids, return_inverse=True)
        starts = np.flatnonzero(firsts(block_ids >> BLOCK_BITS))
        best = np.maximum.reduceat(np.bincount(which, self.weights), starts)
        return block_ids[starts] >> BLOCK_BITS, best


def find_rare_hits(
    lookup: BatchLookup, counted: Mask | None = None, min_words: int = PHRASE.size
) -> RareNgramHits:
    """The hits of the `counted` tokens. For a passage shorter than a phrase, all keys are rare."""
    words = np.diff(lookup.tokens.sizes[lookup.tokens.bounds]) // WORD
    is_tiny, columns = np.minimum(words, min_words) < PHRASE.size, []
    for keys in lookup.phrase_postings, *lookup.word_pair_postings():
        is_rare = (keys.counts <= RETRIEVAL.max_rare_blocks) | is_tiny[keys.texts]
        if counted is not None:
            is_rare &= counted[keys.starts]
        wanted = np.flatnonzero(is_rare & (keys.counts > 0) & (keys.repeats < 2))
        hits, block_ids = keys.hits(wanted, RETRIEVAL.max_postings)
        holders = np.maximum(np.bincount(hits, minlength=len(keys.starts)), 1)
        weights = holders**-0.5 / (1 + 3 * keys.repeats)
        columns.append((keys.starts[hits], block_ids, weights[hits]))
    found = RareNgramHits(*(np.concatenate(column) for column in zip(*columns)))
    return found.select(np.argsort(found.positions, kind="stable"))


def leading_blocks(hits: RareNgramHits, lookup: BatchLookup) -> list[tuple[Ints, Floats]]:
    """For each text, the blocks that stand out from the other documents, with their margins.

    A text is cut into cells. A block's score at a cell is the weight of its hits in that cell and
    the next. Its margin is how far that exceeds the score of a typical document there.
    """
    bounds, size = lookup.tokens.bounds, RETRIEVAL.cell_tokens
    # An empty cell follows each text, so that no pair of cells spans two texts.
    cell_counts = np.diff(bounds) // size + 2
    cell_texts = owners(cell_counts)
    shifts = (np.cumsum(cell_counts) - cell_counts) * size - bounds[:-1]
    cells = ((np.arange(bounds[-1]) + np.repeat(shifts, np.diff(bounds))) // size)[hits.positions]
    order = order_by_block(hits.block_ids, cells)
    block_ids, cells = hits.block_ids[order], cells[order]
    starts = np.flatnonzero(firsts(block_ids) | firsts(cells))
    scores = np.add.reduceat(hits.weights[order], starts)
    block_ids, cells = block_ids[starts], cells[starts]
    scores[:-1] += scores[1:] * ((block_ids[1:] == block_ids[:-1]) & (np.diff(cells) == 1))
    kept = np.flatnonzero(scores >= RETRIEVAL.min_block_score)
    block_ids, cells, scores = block_ids[kept], cells[kept], scores[kept].round(6)

    typical = _typical_scores(block_ids >> BLOCK_BITS, cells, scores, len(cell_texts))
    margins = scores - RETRIEVAL.typical_factor * typical[cells]
    index_words = sum(shard.totals["words"] for shard in lookup.index.shards)
    full = interpolate(RETRIEVAL.margin_by_index_words, index_words)
    needed = np.interp(np.diff(bounds), (50, 150), (RETRIEVAL.short_margin, full))
    kept = np.flatnonzero(margins >= needed[cell_texts[cells]])
    kept = kept[np.lexsort((-margins[kept], cell_texts[cells[kept]]))]
    texts, block_ids, margins = cell_texts[cells[kept]], block_ids[kept], margins[kept]
    best = np.sort(np.unique(np.column_stack([texts, block_ids]), axis=0, return_index=True)[1])
    cuts = texts[best].searchsorted(np.arange(len(bounds))).tolist()
    return [(block_ids[best[a:b]], margins[best[a:b]]) for a, b in pairwise(cuts)]


def _typical_scores(documents: Ints, cells: Ints, scores: Floats, cell_count: int) -> Floats:
    """For each cell, the score of the document that ranks `typical_document_rank` there."""
    order = np.lexsort((-scores, cells))
    # A document counts once, by its best block.
    _, once = np.unique(cells[order] << 32 | documents[order], return_index=True)
    order = order[np.sort(once)]
    # So do copies of one text, which tie at a high score. Otherwise they would hide one another.
    is_tied = ~(firsts(cells[order]) | firsts(scores[order]))
    order = order[~is_tied | (scores[order] < RETRIEVAL.min_copy_score)]
    ranked = order[ranks_within(cells[order]) == RETRIEVAL.typical_document_rank - 1]
    typical = np.zeros(cell_count)
    typical[cells[ranked]] = np.minimum(scores[ranked], RETRIEVAL.max_typical_score)
    return typical
