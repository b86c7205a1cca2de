"""A text as the aligner sees it. Each view is worked out once, on first use."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Array, firsts, offsets_of
from plagcheck.core.hashing import mix
from plagcheck.detect.align import tuning
from plagcheck.text.lines import Excerpt
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.sentences import SENTENCE, breaks_of
from plagcheck.text.tokens import WORD, Tokens
from plagcheck.text.vocabulary import CONTENT, FUNCTION, guess_language, vocabulary_of

GUESS = "?"  # in place of a language: tell it from the text, when it is first needed


@dataclass(frozen=True)
class KeyTable:
    """Sorted distinct keys. Key k is at tokens first[i] to end[i] for i in offsets[k : k + 2]."""

    keys: Array
    offsets: Array
    first: Array
    end: Array
    order: Array

    @classmethod
    def of(cls, keys: Array, first: Array, end: Array) -> KeyTable:
        # With its position in the low bits a key sorts stably, and far faster than by argsort.
        low = np.uint64((1 << len(keys).bit_length()) - 1)
        packed = np.sort(keys & ~low | np.arange(len(keys), dtype=np.uint64))
        order = (packed & low).view(np.int64)
        ordered = keys.take(order)
        if np.any(ordered[1:] < ordered[:-1]):  # two keys differ in the low bits alone
            order = np.argsort(keys, kind="stable")
            ordered = keys.take(order)
        starts = np.flatnonzero(firsts(ordered))
        offsets = np.append(starts, len(keys))
        return cls(ordered.take(starts), offsets, first.take(order), end.take(order), order)

    def shared_with(self, other: KeyTable) -> tuple[Array, Array]:
        """The numbers, here and there, of the keys that both hold."""
        if len(self.keys) > len(other.keys):
            theirs, ours = other.shared_with(self)
            return ours, theirs
        places = other.keys.searchsorted(self.keys)
        ours = np.flatnonzero(other.keys.take(places, mode="clip") == self.keys)
        return ours, places.take(ours)

    def counts(self, numbers: Array) -> Array:
        counts: Array = self.offsets.take(numbers + 1) - self.offsets.take(numbers)
        return counts


def scale_of(tokens: Tokens) -> int:
    """Tokens to a word, so that lengths mean the same in scripts without spaces."""
    return round(len(tokens) * WORD / max(1, int(tokens.sizes[-1]))) or 1


class Analysis:
    """`live` masks the tokens that count; it is None when nothing is excluded."""

    def __init__(
        self, excerpt: Excerpt, tokens: Tokens, language: str | None, live: Array | None = None
    ):
        self.excerpt, self.tokens, self._language, self.live = excerpt, tokens, language, live
        self._ngram_tables: dict[int, KeyTable] = {}

    def __len__(self) -> int:
        return len(self.tokens)

    def only(self, live: Array) -> Analysis:
        return Analysis(self.excerpt, self.tokens, self._language, live)

    @cached_property
    def language(self) -> str | None:
        return guess_language(self.tokens) if self._language == GUESS else self._language

    @cached_property
    def live_sizes(self) -> Array:
        """The weight of the live tokens before each position."""
        if self.live is None:
            return self.tokens.sizes
        return offsets_of(np.diff(self.tokens.sizes) * self.live)

    def words(self, start: int, end: int) -> float:
        return float(self.live_sizes[end] - self.live_sizes[start]) / WORD

    def words_between(self, edges: Array) -> Array:
        counts: Array = np.diff(self.live_sizes[edges]) / WORD
        return counts

    @cached_property
    def scale(self) -> int:
        return scale_of(self.tokens)

    @cached_property
    def breaks(self) -> Array:
        return breaks_of(self.excerpt.text, self.tokens)

    @cached_property
    def sentences(self) -> Array:
        """The token at which each sentence starts, then the number of tokens.

        A fragment joins the sentence after it, or the one before if it ends their paragraph. A
        run-on sentence is cut, at a clause if it can.
        """
        least, most = (words * self.scale for words in tuning.SENTENCE_WORDS)
        edges = [0]
        for end in np.flatnonzero(self.breaks >= SENTENCE)[1:].tolist():
            while end - edges[-1] > most:
                low, high = edges[-1] + most // 4, min(edges[-1] + most, end - most // 4)
                off_middle = np.abs(np.arange(low, high) - (low + high) // 2)
                edges.append(low + int((self.breaks[low:high] * float(most) - off_middle).argmax()))
            if end - edges[-1] >= least:
                edges.append(end)
            elif len(edges) > 1 and self.breaks[end] > SENTENCE >= self.breaks[edges[-1]]:
                edges[-1] = end
        return np.array([0, *edges[1:-1], len(self)] if len(self) else [0])

    @cached_property
    def _vocabulary(self) -> tuple[Array, Array]:
        stems, ranks = vocabulary_of(self.language).look_up(self.tokens)
        if self.live is not None:  # an excluded word is like no other
            stems[~self.live] = np.flatnonzero(~self.live)
        return stems, ranks

    @property
    def stems(self) -> Array:
        return self._vocabulary[0]

    @property
    def ranks(self) -> Array:
        return self._vocabulary[1]

    def stems_around(self, start: int, end: int) -> Array:
        """The context in which a word counts as rare or frequent."""
        context = tuning.CONTEXT * self.scale
        return self.stems[max(0, start - context) : end + context]

    @cached_property
    def shares(self) -> Array:
        """How much of a word each token counts as."""
        return np.diff(self.live_sizes) / WORD

    @cached_property
    def worths(self) -> Array:
        """How much it says that another text has each token's stem."""
        worths: Array = np.array([0, tuning.COMMON_FACTOR, 1.0]).take(self.ranks) * self.shares
        return worths

    def ngram_table(self, size: int) -> KeyTable:
        if size not in self._ngram_tables:
            ngrams = word_ngrams(self.tokens, size)
            self._ngram_tables[size] = KeyTable.of(ngrams.hashes, ngrams.first, ngrams.end)
        return self._ngram_tables[size]

    @cached_property
    def seed_table(self) -> tuple[KeyTable, Array]:
        """Unordered pairs of nearby stems, and exact trigrams, with the worth of each."""
        chosen = np.flatnonzero(self.ranks != FUNCTION)
        stems, worths = self.stems.take(chosen), self.worths.take(chosen)
        columns = [
            (mix(stems[:-d] + stems[d:]), chosen[:-d], chosen[d:] + 1, worths[:-d] * worths[d:])
            for d in range(1, tuning.PAIR_REACH + 1)
        ]
        columns.append((stems, chosen, chosen + 1, worths * tuning.WORD_WEIGHT))
        trigrams = word_ngrams(self.tokens, 3)
        telling = offsets_of(self.ranks == CONTENT)
        is_telling = telling.take(trigrams.end) > telling.take(trigrams.first)
        worths = np.where(is_telling, tuning.TRIGRAM_WEIGHT, tuning.BARE_TRIGRAM_WEIGHT)
        worths *= self.shares.take(trigrams.first)  # a word of unspaced text starts several
        columns.append((trigrams.hashes, trigrams.first, trigrams.end, worths))
        keys, first, end, worths = (np.concatenate(column) for column in zip(*columns))
        if self.live is not None:
            dead = offsets_of(~self.live)
            kept = dead.take(first) == dead.take(end)
            keys, first, end, worths = keys[kept], first[kept], end[kept], worths[kept]
        table = KeyTable.of(keys, first, end)
        return table, worths.take(table.order)
