"""Chains of sentences that correspond in order, by local alignment (Smith-Waterman).

One pair of similar sentences shows only a common topic. So each pair's gain is capped, and a high
score takes many pairs in a row that are each a little more alike than the sentences around them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import ALIGNMENT
from plagcheck.text.tokens import WORD


class Chain(NamedTuple):
    """`links` are the numbers of a suspect's sentence and of its counterpart, in order."""

    score: float
    links: tuple[tuple[int, int], ...]


def nth_highest(values: Floats, rank: int, missing: float) -> Floats:
    """Each row's value at this rank from the top, or `missing` where the rows are too short."""
    if values.shape[1] < rank:
        return np.full(len(values), missing, values.dtype)
    return np.partition(values, -rank, axis=1)[:, -rank]


def typical_similarity(similarities: Floats, missing: float) -> Floats:
    """For each pair, how alike its two sentences are to unrelated sentences of the other text."""
    ours, theirs = (
        nth_highest(each, ALIGNMENT.typical_rank, missing)
        for each in (similarities, similarities.T)
    )
    return (ours[:, None] + theirs) / 2


def sentence_weights(text: AnalysedText, edges: Ints) -> Floats:
    """A short sentence is less evidence, and one that is mostly excluded is none."""
    counted, whole = np.diff(text.counted_sizes[edges]), np.diff(text.tokens.sizes[edges])
    usual, longest = ALIGNMENT.sentence_weight_words
    weights: Floats = np.sqrt(np.minimum(counted / WORD, longest) / usual) * (2 * counted > whole)
    return weights.astype(np.float32)


def _score_table(gains: Floats, skip: float) -> Floats:
    """The best score of a chain that ends at each pair, after two rows and columns of zeros.

    Skipping a sentence of either text, or using one of the source's twice, costs `skip`.
    """
    table = np.zeros((len(gains) + 2, gains.shape[1] + 2), np.float32)
    for gain, before, last, row in zip(gains, table[:, 1:-1], table[1:], table[2:, 2:]):
        best = np.maximum(np.maximum(last[2:], last[:-2]), before)
        best -= skip
        np.maximum(np.maximum(best, last[1:-1]) + gain, 0, out=row)
    return table


def best_scores(gains: Floats, skip: float) -> Floats:
    """For each of the suspect's sentences, the best score of a chain that ends there."""
    scores: Floats = _score_table(gains, skip)[2:].max(axis=1)
    return scores


def chains(gains: Floats, skip: float, min_score: float) -> Iterator[Chain]:
    """The best chain, then the best among the suspect's sentences before and after it."""
    spans = [(0, len(gains))]
    while spans:
        first, end = spans.pop()
        if gains[first:end].max(axis=1, initial=0).sum() < min_score:
            continue
        table = _score_table(gains[first:end], skip)
        row, column = divmod(int(table.argmax()), table.shape[1])
        if (score := float(table[row, column])) < min_score:
            continue
        links, reached = [], score
        while reached > 0:
            links.append((first + row - 2, column - 2))
            steps = (1, 1, 0.0), (1, 0, skip), (1, 2, skip), (2, 1, skip)
            reached, row, column = max(
                (float(table[row - down, column - across]) - cost, row - down, column - across)
                for down, across, cost in steps
            )
        yield Chain(score, tuple(reversed(links)))
        spans += [(first, links[-1][0]), (links[0][0] + 1, end)]
