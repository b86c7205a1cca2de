"""A batch of texts, looked up in an index all at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from plagcheck.core.arrays import Array, distinct, offsets_of, owners
from plagcheck.detect.align import tuning
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.clues import Clues, find_clues
from plagcheck.detect.retrieve.lookup import Lookup, Query
from plagcheck.detect.retrieve.shared_runs import SharedRuns, shared_runs
from plagcheck.index.keys import PHRASE, keys_of
from plagcheck.index.lookup import Shards
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.tokens import WORD, tokenize


def phrases_in(words: Array) -> Array:
    """How many phrases in a row make the shortest run, for each text's shortest passage."""
    counts: Array = np.maximum(1, np.minimum(words, tuning.RUN_WORDS) - PHRASE.size + 1)
    return counts


class Survey:
    """Positions count the batch's tokens. Text i does not find the documents own[i]."""

    def __init__(
        self, index: Shards, texts: Sequence[str], own: Sequence[Sequence[int]], min_words: int
    ):
        self.index, self.tokens = index, tokenize(texts)
        self._views = index.by_hashing(texts, self.tokens)
        spec, bounds = index.settings.spec, self.tokens.bounds
        self._ngrams = [spec.of(each, spelled=index.has_exact_filter) for _, each in self._views]
        self._own = np.array(sorted(at << 32 | d for at, some in enumerate(own) for d in some), int)
        self._phrases = [
            ngrams if spec == PHRASE else PHRASE.of(tokens)
            for (_, tokens), ngrams in zip(self._views, self._ngrams)
        ]
        self.ngram_counts = np.diff(self._ngrams[0].first.searchsorted(bounds))
        self._min_words = np.minimum(min_words, np.diff(self.tokens.sizes[bounds]) // WORD)
        self._least = phrases_in(self._min_words)

    def _texts_of(self, first: Array) -> Array:
        texts: Array = owners(np.diff(self.tokens.bounds))[first]
        return texts

    @cached_property
    def _screened(self) -> list[Array]:
        return [view.screen(each.items) for (view, _), each in zip(self._views, self._ngrams)]

    @cached_property
    def _lookup(self) -> Lookup:
        is_screened = self.index.settings.spec == PHRASE
        queries = [
            Query(view, self._phrases[at].hashes, self._screened[at] if is_screened else None)
            for at, (view, _) in enumerate(self._views)
        ]
        return Lookup(queries, self._texts_of(self._phrases[0].first), self._own)

    def containments(self) -> Array:
        """The share of each text's n-grams that the index's filter holds."""
        helds: list[Any] = [screened.any(axis=0) for screened in self._screened]
        if self.index.settings.spec == PHRASE and len(self.index.shards) > 1:
            # The false positives of many filters would add up, so their hits are confirmed.
            helds = [self._lookup.counts > 0]
        elif len({len(held) for held in helds}) == 1:  # views may differ in character n-grams
            helds = [np.any(helds, axis=0)]
        shares = []
        for held, ngrams in zip(helds, self._ngrams):
            edges = ngrams.first.searchsorted(self.tokens.bounds)
            shares.append(np.diff(offsets_of(held)[edges]) / np.maximum(np.diff(edges), 1))
        best: Array = np.max(shares, axis=0)
        return best

    def _spread(self, chosen: Array, values: Array) -> Array:
        """For each token, the highest value of the chosen phrases that cover it, or 0."""
        phrases, spread = self._phrases[0].select(chosen), np.zeros(len(self.tokens), np.int64)
        for step in range(int((phrases.end - phrases.first).max(initial=0))):
            np.maximum.at(spread, np.minimum(phrases.first + step, phrases.end - 1), values[chosen])
        return spread

    def runs(self) -> SharedRuns:
        return shared_runs(self._lookup, self._phrases[0], self._lookup.counts > 0, self._least)

    def runs_and_crowds(self) -> tuple[SharedRuns, Array]:
        """Also shorter runs, but wording that very many blocks hold is only counted, by token.

        A text that is full of such wording may be one of many copies, and is followed whole.
        """
        lookup, counts = self._lookup, self._lookup.counts
        crowded = lookup.in_long_runs(counts > limits.RARE_BLOCKS, self._least)
        amounts = np.bincount(lookup.texts[crowded], minlength=len(self._least))
        totals = np.bincount(lookup.texts, minlength=len(self._least))
        crowded &= (amounts < np.minimum(limits.MOST_CROWDED, totals / 4))[lookup.texts]
        # The ends of a crowded run may also begin or finish a rare one.
        inner = crowded.copy()
        for step in range(1, int(self._least.max()) // 2 + 1):
            inner[step:] &= crowded[:-step]
            inner[:-step] &= crowded[step:]
        least = np.minimum(self._least, phrases_in(np.array(limits.COMMON_RUN)))
        found = shared_runs(lookup, self._phrases[0], (counts > 0) & ~inner, least)
        return found, self._spread(crowded, counts)

    def held_by_over(self, sources: int) -> Array:
        """For each token in wording that more than `sources` documents hold, how many blocks do."""
        lookup = self._lookup
        places = np.flatnonzero(lookup.in_long_runs(lookup.counts > sources, self._least))
        is_common, most = np.zeros(len(lookup.counts), bool), 2 * sources + 4
        while len(places):  # more than once only where one document fills many blocks
            hits, spots = lookup.hits(places, most)
            pairs = distinct(hits << 32 | spots >> BLOCK_BITS)
            is_common |= np.bincount(pairs >> 32, minlength=len(is_common)) > sources
            places, most = places[~is_common[places] & (lookup.counts[places] > most)], most * 8
        return self._spread(lookup.in_long_runs(is_common, self._least), lookup.counts)

    def clues(self, live: Array | None = None) -> Clues:
        """`live` masks the tokens that count."""
        lookups = [(self._lookup, self._phrases[0].first)]
        for (view, tokens), ngrams in zip(self._views, self._ngrams):
            keys = keys_of(tokens, self.index.settings.spec, ngrams)
            texts = self._texts_of(keys.loose_first)
            lookups.append((Lookup([Query(view, keys.loose)], texts, self._own), keys.loose_first))
        return find_clues(lookups, self._min_words < PHRASE.size, live)
