"""Chains of sentences that answer one another in order: local alignment (Smith-Waterman).

One pair of similar sentences shows only a common topic. So each pair's gain is capped, and a high
score takes many pairs in a row that are each a little more alike than the sentences around them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis


@dataclass(frozen=True)
class Chain:
    """`links` are the numbers of a suspect's sentence and of its counterpart, in order."""

    score: float
    links: tuple[tuple[int, int], ...]


def ranked(values: Array, rank: int, missing: float) -> Array:
    """Each row's value at this rank from the top, or `missing` where rows are too short."""
    if values.shape[1] < rank:
        return np.full(len(values), missing, values.dtype)
    return np.partition(values, -rank, axis=1)[:, -rank]


def usual_likeness(similarities: Array, missing: float) -> Array:
    """For each pair, how alike its two sentences are to the runners-up in the other text."""
    ours, theirs = (
        ranked(each, tuning.RUNNER_UP, missing) for each in (similarities, similarities.T)
    )
    usual: Array = (ours[:, None] + theirs) / 2
    return usual


def sentence_weights(text: Analysis, edges: Array) -> Array:
    """A short sentence says less, and one that is mostly excluded says nothing."""
    live, whole = np.diff(text.live_sizes[edges]), np.diff(text.tokens.sizes[edges])
    words = np.minimum(text.words_between(edges), tuning.LONG_SENTENCE)
    weights: Array = np.sqrt(words / tuning.USUAL_SENTENCE) * (2 * live > whole)
    return weights.astype(np.float32)


def _table(gains: Array, skip: float) -> Array:
    """The best score of a chain that ends at each pair, behind two rows and columns of zeros.

    Skipping a sentence of either text, or using one of the source's twice, costs `skip`.
    """
    table = np.zeros((len(gains) + 2, gains.shape[1] + 2), np.float32)
    for gain, before, last, row in zip(gains, table[:, 1:-1], table[1:], table[2:, 2:]):
        best = np.maximum(np.maximum(last[2:], last[:-2]), before)
        best -= skip
        np.maximum(np.maximum(best, last[1:-1]) + gain, 0, out=row)
    return table


def best_scores(gains: Array, skip: float) -> Array:
    """For each of the suspect's sentences, the best score of a chain that ends there."""
    scores: Array = _table(gains, skip)[2:].max(axis=1)
    return scores


def chains(gains: Array, skip: float, least: float) -> Iterator[Chain]:
    """The best chain, then the best among the suspect's sentences before and after it."""
    spans = [(0, len(gains))]
    while spans:
        first, end = spans.pop()
        if gains[first:end].max(axis=1, initial=0).sum() < least:
            continue
        table = _table(gains[first:end], skip)
        row, column = divmod(int(table.argmax()), table.shape[1])
        if (score := float(table[row, column])) < least:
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
