"""How alike two texts' sentences are in their words: the cosine of their stems and stem bigrams."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from plagcheck.core.arrays import Floats, Ints, Mask, firsts, offsets_of, owners
from plagcheck.core.key_table import KeyTable
from plagcheck.detect.align.chains import best_scores, chains, sentence_weights, typical_similarity
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import bigrams
from plagcheck.detect.tuning import ALIGNMENT


class _TermMatrix(NamedTuple):
    """A sparse matrix with a unit row for each sentence, and a column for each of `terms`."""

    edges: Ints
    weights: Floats
    terms: KeyTable
    rows: Ints
    columns: Ints
    values: Floats

    @classmethod
    def of(cls, text: AnalysedText, edges: Ints) -> _TermMatrix:
        span, rows = slice(edges[0], edges[-1]), owners(np.diff(edges))
        function_weight, bigram_weight = ALIGNMENT.term_weights
        weights = np.maximum(text.token_weights[span], function_weight * text.word_fractions[span])
        pair_weights = bigram_weight * np.maximum(weights[1:], weights[:-1]) * (weights[1:] > 0)
        terms = KeyTable.of(np.concatenate([text.stems[span], bigrams(text.stems[span])]))
        rows, columns = np.append(rows, rows[1:])[terms.order], owners(np.diff(terms.offsets))
        once = firsts(columns) | firsts(rows)
        rows, columns = rows[once], columns[once]
        # A term that many of the text's sentences have belongs to its topic, and weighs less.
        values = np.append(weights, pair_weights)[terms.order[once]]
        values /= np.sqrt(np.bincount(columns))[columns]
        values /= np.sqrt(np.bincount(rows, values**2) + 1e-9)[rows]
        return cls(edges, sentence_weights(text, edges), terms, rows, columns, values)

    def dense(self, chosen: Ints) -> Floats:
        """The chosen columns."""
        places = np.full(len(self.terms.keys), len(chosen))
        places[chosen] = np.arange(len(chosen))
        matrix = np.zeros((len(self.weights), len(chosen) + 1), np.float32)
        matrix[self.rows, places[self.columns]] = self.values
        return matrix[:, :-1]


_whole_matrices: WeakKeyDictionary[AnalysedText, _TermMatrix] = WeakKeyDictionary()


def _is_short(text: AnalysedText) -> bool:
    return len(text) <= ALIGNMENT.max_chain_words * text.tokens_per_word


def _terms_around(text: AnalysedText, start: int, end: int) -> _TermMatrix:
    """All of a short text. Of a long one, the start of a span and ten sentences on either side."""
    if _is_short(text):
        if text not in _whole_matrices:
            _whole_matrices[text] = _TermMatrix.of(text, text.sentences)
        return _whole_matrices[text]
    end = min(end, start + ALIGNMENT.max_chain_words * text.tokens_per_word)
    first, last = text.sentences.searchsorted([start, end])
    return _TermMatrix.of(text, text.sentences[max(0, first - 10) : last + 10])


def _gains(ours: _TermMatrix, theirs: _TermMatrix) -> Floats:
    """What each pair of sentences adds to a chain."""
    here, there = ours.terms.shared_with(theirs.terms)
    # Rounding hides the order in which the products were added, which varies by machine.
    cosines = (ours.dense(here) @ theirs.dense(there).T).round(4)
    excess: Floats = cosines - typical_similarity(cosines, ALIGNMENT.typical_word_cosine)
    weights: Floats = np.minimum(ours.weights[:, None], theirs.weights)
    return np.clip(excess, *ALIGNMENT.word_gains) * weights


def similar_sentence_chains(suspect: AnalysedText, source: AnalysedText) -> list[Match]:
    """The chains between two short texts. For long ones, the table would be too large."""
    if not (_is_short(suspect) and _is_short(source)):
        return []
    ours, theirs, found = _terms_around(suspect, 0, 0), _terms_around(source, 0, 0), []
    for chain in chains(_gains(ours, theirs), ALIGNMENT.skip_cost, ALIGNMENT.min_word_chain):
        (first, source_first), (last, source_last) = chain.links[0], chain.links[-1]
        start, end = ours.edges[[first, last + 1]].tolist()
        found.append(Match(start, end, *theirs.edges[[source_first, source_last + 1]].tolist()))
    return found


def chain_score(
    suspect: AnalysedText, source: AnalysedText, match: Match, chosen: Mask | None = None
) -> float:
    """The score of the best chain in a match. A sentence counts by its share of `chosen` tokens."""
    ours = _terms_around(suspect, match.start, match.end)
    theirs = _terms_around(source, *match.source_span)
    rows = _sentences_in(ours.edges, match.start, match.end)
    gains = _gains(ours, theirs)[rows, _sentences_in(theirs.edges, *match.source_span)]
    if chosen is not None:
        edges = ours.edges[rows.start : rows.stop + 1]
        gains = gains * (np.diff(offsets_of(chosen)[edges]) / np.diff(edges))[:, None]
    return float(best_scores(gains, ALIGNMENT.skip_cost).max(initial=0))


def _sentences_in(edges: Ints, start: int, end: int) -> slice:
    """The sentences whose middles lie in a span."""
    return slice(*(edges[:-1] + edges[1:]).searchsorted([2 * start, 2 * end]).tolist())
