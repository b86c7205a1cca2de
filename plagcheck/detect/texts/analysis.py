"""A text with its stems, sentences and n-gram tables. Each is computed once, on first use."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Bytes, Floats, Hashes, Ints, Mask, offsets_of
from plagcheck.core.hashing import mix
from plagcheck.core.key_table import KeyTable
from plagcheck.detect.tuning import ALIGNMENT
from plagcheck.readers.document import Document
from plagcheck.text.lines import Excerpt
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.sentences import SENTENCE, breaks_of
from plagcheck.text.tokens import WORD, Tokens, tokenize
from plagcheck.text.vocabulary import CONTENT, FUNCTION, guess_language, vocabulary_of


class SpanTable(NamedTuple):
    """Hashed spans of a text. The other arrays are in the table's order, one entry for a span."""

    table: KeyTable
    starts: Ints
    ends: Ints
    weights: Floats | None = None


class AnalysedText:
    """`counted` masks the tokens that are not excluded, and is None if all count.

    An empty `language` is guessed from the text when it is first needed. None is an unknown one.
    """

    def __init__(
        self, excerpt: Excerpt, tokens: Tokens, language: str | None, counted: Mask | None = None
    ):
        self.excerpt, self.tokens, self.counted = excerpt, tokens, counted
        self._language = language
        self._ngram_tables: dict[int, SpanTable] = {}

    @classmethod
    def of(cls, document: Document, language: str | None = None) -> AnalysedText:
        return cls(document.excerpt(), tokenize(document.text), language)

    def __len__(self) -> int:
        return len(self.tokens)

    def masked(self, counted: Mask) -> AnalysedText:
        """The same text, in which only these tokens count."""
        if (counted == (True if self.counted is None else self.counted)).all():
            return self
        other = AnalysedText(self.excerpt, self.tokens, self._language, counted)
        other._ngram_tables = self._ngram_tables
        shared = "language", "tokens_per_word", "breaks", "sentences", "_vocabulary"
        vars(other).update({name: vars(self)[name] for name in shared if name in vars(self)})
        return other

    @cached_property
    def language(self) -> str | None:
        return guess_language(self.tokens) if self._language == "" else self._language

    @cached_property
    def tokens_per_word(self) -> int:
        """More than 1 in scripts without spaces, where a token is one character."""
        return round(len(self) * WORD / max(1, int(self.tokens.sizes[-1]))) or 1

    @cached_property
    def counted_sizes(self) -> Ints:
        """The total size of the counted tokens before each position. A word's size is WORD."""
        if self.counted is None:
            return self.tokens.sizes
        return offsets_of(np.diff(self.tokens.sizes) * self.counted)

    def words(self, start: int, end: int) -> float:
        """The number of counted words between two token positions."""
        return float(self.counted_sizes[end] - self.counted_sizes[start]) / WORD

    @cached_property
    def word_fractions(self) -> Floats:
        """How much of a word each token counts as: 0 if it is excluded."""
        return np.diff(self.counted_sizes) / WORD

    @cached_property
    def token_weights(self) -> Floats:
        """How much evidence it is that another text has each token: 0 for a function word."""
        by_class = np.array([0, ALIGNMENT.common_word_weight, 1.0])
        weights: Floats = by_class.take(self.word_classes) * self.word_fractions
        return weights

    @cached_property
    def breaks(self) -> Bytes:
        """The kind of break before each token: none, clause, sentence or paragraph."""
        return breaks_of(self.excerpt.text, self.tokens)

    @cached_property
    def sentences(self) -> Ints:
        """The token at which each sentence starts, then the number of tokens.

        A fragment joins the sentence after it, or the one before if it ends their paragraph. A
        run-on sentence is cut, at a clause if it has one.
        """
        least, most = (words * self.tokens_per_word for words in ALIGNMENT.sentence_words)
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
    def _vocabulary(self) -> tuple[Hashes, Bytes]:
        return vocabulary_of(self.language).look_up(self.tokens)

    @cached_property
    def stems(self) -> Hashes:
        """The hash of each token's stem. An excluded token has its position, which is no stem."""
        if self.counted is None:
            return self._vocabulary[0]
        return np.where(self.counted, self._vocabulary[0], np.arange(len(self), dtype=np.uint64))

    @property
    def word_classes(self) -> Bytes:
        """FUNCTION, COMMON or CONTENT for each token."""
        return self._vocabulary[1]

    def stems_around(self, start: int, end: int) -> Hashes:
        """The context in which a word of this span counts as rare or frequent."""
        context = ALIGNMENT.context_words * self.tokens_per_word
        return self.stems[max(0, start - context) : end + context]

    def ngram_table(self, size: int) -> SpanTable:
        """All word n-grams, whether they count or not."""
        if size not in self._ngram_tables:
            ngrams = word_ngrams(self.tokens, size)
            table = KeyTable.of(ngrams.hashes)
            spans = ngrams.first.take(table.order), ngrams.end.take(table.order)
            self._ngram_tables[size] = SpanTable(table, *spans)
        return self._ngram_tables[size]

    @cached_property
    def seed_table(self) -> SpanTable:
        """What can seed an alignment: stems, unordered pairs of nearby stems, and trigrams."""
        chosen = np.flatnonzero(self.word_classes != FUNCTION)
        stems, weights = self.stems.take(chosen), self.token_weights.take(chosen)
        columns: list[tuple[Hashes, Ints, Ints, Floats]] = [
            (mix(stems[:-d] + stems[d:]), chosen[:-d], chosen[d:] + 1, weights[:-d] * weights[d:])
            for d in (1, 2)
        ]
        columns.append((stems, chosen, chosen + 1, weights * ALIGNMENT.stem_seed_weight))
        trigrams = word_ngrams(self.tokens, 3)
        content = offsets_of(self.word_classes == CONTENT)
        has_content = content.take(trigrams.end) > content.take(trigrams.first)
        weights = np.where(has_content, *ALIGNMENT.trigram_seed_weights)
        weights *= self.word_fractions.take(trigrams.first)
        columns.append((trigrams.hashes, trigrams.first, trigrams.end, weights))
        keys, starts, ends, weights = (np.concatenate(column) for column in zip(*columns))
        if self.counted is not None:
            excluded = offsets_of(~self.counted)
            kept = excluded.take(starts) == excluded.take(ends)
            keys, starts, ends, weights = keys[kept], starts[kept], ends[kept], weights[kept]
        table = KeyTable.of(keys)
        return SpanTable(table, starts[table.order], ends[table.order], weights[table.order])
