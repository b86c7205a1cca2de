"""What two texts show about a match: the features of the regressions in `odds`.

Writers on one topic share its terms, but seldom their order, and seldom sentence after sentence.
Counts of words are divided by the square root of the match's length, as chance overlap grows so.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Ints, Mask
from plagcheck.detect.align.sentence_similarity import chain_score
from plagcheck.detect.judge.counterparts import find_counterparts
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import (
    bigrams,
    chance_scale,
    distinctive_overlap,
    matched_share,
    occurrences,
    words_in_order,
)
from plagcheck.detect.tuning import JUDGING


class Rewording(NamedTuple):
    """An edited word is one that lies in no verbatim run."""

    chain: float  # the best chain of similar sentences, counting edited words only
    order: float  # the words in the same order: the longest common subsequence
    edited_order: float  # the same, of edited words
    rare_words: float  # the shared words that the suspect has at most twice nearby
    new_words: float  # the words that the source lacks
    edited_share: float
    context_overlap: float  # the share of words that the texts have in common around the match
    contrast: float  # high if there is much such text, and it is unrelated
    length: float
    brevity: float  # the inverse of the length
    source_length: float  # A longer source holds more chance matches.


class Summary(NamedTuple):
    distinctive_words: float  # the shared words that both texts have mostly here
    phrases: float  # the shared pairs of neighbouring words
    new_words: float
    chain: float
    support: float  # how much of each sentence one place of the source explains
    context_overlap: float  # the share of the words around the match that the source's side has
    contrast: float


def of_rewording(
    suspect: AnalysedText, source: AnalysedText, match: Match, is_edited: Mask
) -> Rewording:
    stems, weights = suspect.stems[match.tokens], suspect.token_weights[match.tokens]
    found, scale = (
        matched_share(stems, source.stems[match.source_tokens]),
        chance_scale(suspect, source, match),
    )
    is_rare = occurrences(stems, suspect.stems_around(match.start, match.end)) <= 2
    words = suspect.words(match.start, match.end), source.words(*match.source_span)
    return Rewording(
        math.sqrt(chain_score(suspect, source, match, is_edited)),
        words_in_order(suspect, source, match) / scale,
        words_in_order(suspect, source, match, is_edited) / scale,
        float(found @ (is_rare * (weights > 0) * suspect.word_fractions[match.tokens])) / scale,
        float(weights @ (1 - found)) / scale,
        float(weights @ is_edited[match.tokens]) / max(float(weights.sum()), 1),
        *_context(suspect, source, match, _around(source, *match.source_span)),
        min(scale, math.sqrt(JUDGING.max_fitted_words)),
        10 / max(1.0, min(words)),
        math.log(np.clip(len(source) / source.tokens_per_word, *JUDGING.fitted_source_words)),
    )


def of_summary(
    suspect: AnalysedText, source: AnalysedText, match: Match, pieces: Sequence[Match]
) -> Summary:
    """Words are counted in `pieces`: the match without its largest compact passage."""
    chosen = np.concatenate([np.arange(piece.start, piece.end) for piece in pieces])
    ours, theirs = suspect.stems[chosen], source.stems[match.source_tokens]
    weights = suspect.token_weights[chosen]
    phrases = matched_share(bigrams(ours), bigrams(theirs)) @ np.maximum(weights[1:], weights[:-1])
    scale = math.sqrt(suspect.word_fractions[chosen].sum() + JUDGING.prior_words)
    sentences = find_counterparts(suspect, source, match)
    return Summary(
        sum(distinctive_overlap(suspect, source, piece) for piece in pieces) / scale,
        float(phrases) / scale,
        float(weights @ (occurrences(ours, theirs) == 0)) / scale,
        math.sqrt(chain_score(suspect, source, match)),
        float(sentences.supports @ np.diff(sentences.edges)) / len(match),
        *_context(suspect, source, match, np.arange(*match.source_span)),
    )


def _around(text: AnalysedText, start: int, end: int) -> Ints:
    reach = JUDGING.context_words * text.tokens_per_word
    positions: Ints = np.r_[max(0, start - reach) : start, end : min(len(text), end + reach)]
    return positions


def _context(
    suspect: AnalysedText, source: AnalysedText, match: Match, theirs: Ints
) -> tuple[float, float]:
    """The overlap of the text around a match with some of the source's tokens, and the contrast.

    With little text on either side, the overlap is pulled towards a typical one.
    """
    ours = _around(suspect, match.start, match.end)
    weights, their_weight = suspect.token_weights[ours], float(source.token_weights[theirs].sum())
    overlap, prior = JUDGING.typical_context_overlap, JUDGING.prior_words
    if their_weight > prior:
        shared = weights @ matched_share(suspect.stems[ours], source.stems[theirs])
        overlap = float(shared + overlap * prior) / (float(weights.sum()) + prior)
    amount = min(1.0, 2 * min(float(weights.sum()), their_weight) / JUDGING.context_words)
    return overlap, amount * max(0.0, 2 * JUDGING.typical_context_overlap - overlap)
