"""Which sentences of a reworded match have a counterpart in the source.

Two sentences are compared by the stems that they share, each weighted by its rarity in the match.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints, firsts, owners, ranges, runs
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.tuning import JUDGING


def sentence_edges(text: AnalysedText, start: int, end: int) -> Ints:
    """The edges of the sentences in a span. A few words at either end join their neighbour."""
    edges, margin = text.sentences, 3 * text.tokens_per_word
    inner = edges[edges.searchsorted(start + margin) : edges.searchsorted(end - margin)]
    return np.concatenate([[start], inner, [end]])


class Counterparts(NamedTuple):
    """Sentence i of the match runs from edges[i] to edges[i + 1], and likewise in the source.

    It is most like the source's sentences places[i] and places[i] + 1, which hold the share
    supports[i] of its words' weight. The place is negative if it shares no word.
    """

    edges: Ints
    source_edges: Ints
    places: Ints
    supports: Floats


def find_counterparts(suspect: AnalysedText, source: AnalysedText, match: Match) -> Counterparts:
    edges = sentence_edges(suspect, match.start, match.end)
    source_edges = sentence_edges(source, *match.source_span)
    ours, theirs = suspect.stems[match.tokens], source.stems[match.source_tokens]
    order = np.argsort(theirs, kind="stable")
    first = theirs[order].searchsorted(ours)
    uses = theirs[order].searchsorted(ours, "right") - first
    weights = suspect.token_weights + JUDGING.function_word_support * suspect.word_fractions
    weights = weights[match.tokens] / np.sqrt(np.maximum(uses, 1))
    uses[uses > 24] = 0  # So frequent a stem points to no sentence.
    sentences = owners(np.diff(edges))
    words, places = owners(uses), owners(np.diff(source_edges))[order[ranges(first, uses)]]
    # A word supports, once, each pair of neighbouring source sentences that has it.
    links = np.unique(np.append(words << 32 | places, words << 32 | np.maximum(places - 1, 0)))
    cells, which = np.unique(sentences[links >> 32] << 32 | links & 0xFFFFFFFF, return_inverse=True)
    sums = np.bincount(which, weights[links >> 32]).round(6)
    best = np.lexsort((-cells, -sums, cells >> 32))
    best = best[firsts(cells[best] >> 32)]
    places, supports = np.full(len(edges) - 1, -9), np.zeros(len(edges) - 1)
    places[cells[best] >> 32] = cells[best] & 0xFFFFFFFF
    supports[cells[best] >> 32] = sums[best]
    totals = np.maximum(np.bincount(sentences, weights), 1e-9)
    return Counterparts(edges, source_edges, places, supports / totals)


def supported_parts(suspect: AnalysedText, source: AnalysedText, match: Match) -> list[Match]:
    """The match without the writer's own sentences, which have no counterpart."""
    edges, source_edges, places, supports = find_counterparts(suspect, source, match)
    # Less support is enough where a neighbour's counterpart lies next to the sentence's own.
    in_step = (np.diff(places) >= -1) & (np.diff(places) <= 3) & (places[1:] >= 0)
    has_neighbour = np.append(in_step, False) | np.append(False, in_step)
    supported = supports >= np.where(has_neighbour, *JUDGING.min_supports)
    if not supported.any():
        return [match]
    # Among lightly reworded sentences, one that shares almost nothing is surely the writer's own.
    is_foreign = supports < JUDGING.foreign_support
    is_foreign &= np.median(supports[supported]) >= JUDGING.light_support
    supported &= ~is_foreign
    kept = supported.copy()
    for first, end in zip(*runs(~supported)):
        # A short stretch between supported sentences may be a thorough rewording.
        if first > 0 and end < len(kept) and not is_foreign[first:end].all():
            kept[first:end] = (
                suspect.words(edges[first], edges[end]) < JUDGING.max_unsupported_words
            )
    starts, ends = runs(kept)
    if len(starts) == 1:
        return [match.cut(int(edges[starts[0]]), int(edges[ends[0]]))]
    parts = []
    for first, end in zip(starts, ends):
        own = places[first:end][supported[first:end]]
        low, high = source_edges.take([own.min(), own.max() + 2], mode="clip").tolist()
        part = match.cut(int(edges[first]), int(edges[end]))
        parts.append(replace(part, source_start=low, source_end=high))
    return parts
