"""How alike two texts' sentences are in their words: the cosine of their stems and stem bigrams."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from plagcheck.core.arrays import Array, firsts, owners
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis, KeyTable
from plagcheck.detect.align.chains import best_scores, chains, sentence_weights, usual_likeness
from plagcheck.detect.align.match import Match


@dataclass(frozen=True)
class _Terms:
    """A sparse matrix of unit rows: entry i says that sentence rows[i] has keys[columns[i]]."""

    edges: Array
    weights: Array
    keys: Array
    rows: Array
    columns: Array
    values: Array

    @classmethod
    def of(cls, text: Analysis, edges: Array) -> _Terms:
        span, rows = slice(edges[0], edges[-1]), owners(np.diff(edges))
        stems = text.stems[span]
        worths = np.maximum(text.worths[span], tuning.FUNCTION_TERM * text.shares[span])
        bigram_worths = np.maximum(worths[1:], worths[:-1]) * (worths[1:] > 0)
        keys = np.concatenate([stems, stems[:-1] * np.uint64(3) + stems[1:]])
        rows = np.concatenate([rows, rows[1:]])
        table = KeyTable.of(
            keys, rows, np.concatenate([worths, bigram_worths * tuning.BIGRAM_TERM])
        )
        columns = owners(np.diff(table.offsets))
        once = firsts(columns) | firsts(table.first)
        rows, columns = table.first[once], columns[once]
        # A term that many of the text's sentences have belongs to its topic.
        values = table.end[once] / np.sqrt(np.bincount(columns))[columns]
        values /= np.sqrt(np.bincount(rows, values**2) + 1e-9)[rows]
        return cls(edges, sentence_weights(text, edges), table.keys, rows, columns, values)

    def dense(self, chosen: Array) -> Array:
        """The columns of the chosen keys."""
        places = np.full(len(self.keys), len(chosen))
        places[chosen] = np.arange(len(chosen))
        matrix = np.zeros((len(self.weights), len(chosen) + 1), np.float32)
        matrix[self.rows, places[self.columns]] = self.values
        return matrix[:, :-1]


_WHOLE: WeakKeyDictionary[Analysis, _Terms] = WeakKeyDictionary()


def is_short(text: Analysis) -> bool:
    return len(text) <= tuning.CHAIN_WORDS * text.scale


def _terms_around(text: Analysis, start: int, end: int) -> _Terms:
    """Of a short text whole, else of the start of a span with a few sentences on either side."""
    if is_short(text):
        if text not in _WHOLE:
            _WHOLE[text] = _Terms.of(text, text.sentences)
        return _WHOLE[text]
    first, last = text.sentences.searchsorted(
        [start, min(end, start + tuning.CHAIN_WORDS * text.scale)]
    )
    return _Terms.of(
        text, text.sentences[max(0, first - tuning.CHAIN_PAD) : last + tuning.CHAIN_PAD]
    )


@dataclass(frozen=True)
class Wording:
    """What each pair of sentences adds to a chain. The edges are those of the sentences."""

    edges: Array
    source_edges: Array
    gains: Array

    @classmethod
    def around(cls, suspect: Analysis, source: Analysis, match: Match) -> Wording:
        ours = _terms_around(suspect, match.start, match.end)
        theirs = _terms_around(source, match.source_start, match.source_end)
        places = theirs.keys.searchsorted(ours.keys)
        shared = np.flatnonzero(theirs.keys.take(places, mode="clip") == ours.keys)
        # Rounding hides the order in which the products were added, which varies by machine.
        cosines = (ours.dense(shared) @ theirs.dense(places[shared]).T).round(4)
        gains = (cosines - usual_likeness(cosines, tuning.USUAL_COSINE)).clip(*tuning.WORDING_GAINS)
        gains *= np.minimum(ours.weights[:, None], theirs.weights)
        return cls(ours.edges, theirs.edges, gains)

    def score(self, match: Match, counted: Array | None = None) -> float:
        """The best chain within a match. `counted` is the running sum of the tokens that count."""
        rows = _within(self.edges, match.start, match.end)
        gains = self.gains[rows, _within(self.source_edges, match.source_start, match.source_end)]
        if counted is not None:
            edges = self.edges[rows.start : rows.stop + 1]
            gains = gains * (np.diff(counted[edges]) / np.diff(edges))[:, None]
        return float(best_scores(gains, tuning.WORDING_SKIP).max(initial=0))

    def matches(self) -> Iterator[Match]:
        for chain in chains(self.gains, tuning.WORDING_SKIP, tuning.LEAST_CHAIN):
            (first, source_first), (last, source_last) = chain.links[0], chain.links[-1]
            start, end = self.edges[[first, last + 1]].tolist()
            yield Match(start, end, *self.source_edges[[source_first, source_last + 1]].tolist())


def _within(edges: Array, start: int, end: int) -> slice:
    """The sentences whose middles lie in a span."""
    return slice(*(edges[:-1] + edges[1:]).searchsorted([2 * start, 2 * end]).tolist())
