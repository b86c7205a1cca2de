"""Looking up a batch of texts in an index: in its filters, and in its postings.

The files of one index may differ in hashing version. This module asks each in its own version, and
its callers see one answer.

A block id names one block of text: the document's number in the high bits, and the block's number
within that document in the low BLOCK_BITS.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, members, offsets_of, owners, ranks_within
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.key_table import KeyTable
from plagcheck.index.keys import PHRASE, keys_of
from plagcheck.index.lookup import Located, Shards
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.tokens import tokenize

BLOCK_MASK = (1 << BLOCK_BITS) - 1


class KeyLookup:
    """The posting lists of a sequence of keys. Key i starts at token starts[i] of text texts[i].

    `counts` is the length of each key's list, and `repeats` how often its text had it before.
    """

    def __init__(
        self,
        queries: Sequence[tuple[Shards, Hashes, Mask | None]],
        starts: Ints,
        texts: Ints,
        own_entries: Ints,
    ):
        """A query has the keys as some files hash them, and which of them each filter holds."""
        self.starts, self.texts, self._own_entries = starts, texts, own_entries
        self.counts, self.repeats = np.zeros((2, len(texts)), np.int64)
        self._located = [self._locate(*query) for query in queries]

    def _locate(
        self, index: Shards, keys: Hashes, in_filter: Mask | None
    ) -> tuple[Shards, Located, Ints]:
        asked = np.flatnonzero(np.ones(len(keys)) if in_filter is None else in_filter.any(axis=0))
        table = KeyTable.of(keys[asked])
        places = asked[table.order]
        by_shard = None if in_filter is None else in_filter[:, places[table.offsets[:-1]]]
        located = index.locate(table.keys, by_shard)
        # A key that no filter holds gets the number after the last, which has no postings.
        numbers = np.full(len(keys), len(table.keys))
        numbers[places] = owners(np.diff(table.offsets))
        self.counts += np.append(located.counts.sum(axis=0), 0)[numbers]
        self.repeats[places] = ranks_within(numbers[places] << 32 | self.texts[places])
        return index, located, numbers

    def hits(self, keys: Ints, limit: int) -> tuple[Ints, Ints]:
        """The first `limit` postings of the keys at these positions: (position, block id)."""
        columns = []
        for index, located, numbers in self._located:
            asked = keys[numbers[keys] < located.counts.shape[1]]
            which, blocks, documents = index.hits(located, numbers[asked], limit)
            columns.append((asked[which], documents << BLOCK_BITS | blocks))
        keys, block_ids = (np.concatenate(column) for column in zip(*columns))
        if len(self._own_entries):
            kept = ~members(self.texts[keys] << 32 | block_ids >> BLOCK_BITS, self._own_entries)
            keys, block_ids = keys[kept], block_ids[kept]
        return keys, block_ids


class BatchLookup:
    """Token positions count through the whole batch. Text i never finds the documents own[i].

    `phrases` are the word 4-grams by which sources are found, whatever n-grams the filter holds.
    """

    def __init__(self, index: Shards, texts: Sequence[str], own: Sequence[Sequence[int]]):
        self.index, self.own, self.tokens = index, own, tokenize(texts)
        self._views = index.by_hashing(texts, self.tokens)
        spec = index.settings.spec
        self._ngrams = [spec.of(each, spelled=index.has_exact_filter) for _, each in self._views]
        self._phrases = [
            ngrams if spec == PHRASE else PHRASE.of(tokens)
            for (_, tokens), ngrams in zip(self._views, self._ngrams)
        ]
        self.phrases = self._phrases[0]
        self.ngram_counts = np.diff(self._ngrams[0].first.searchsorted(self.tokens.bounds))

    @cached_property
    def _in_filter(self) -> list[Mask]:
        return [view.screen(each.items) for (view, _), each in zip(self._views, self._ngrams)]

    def _look_up(
        self, queries: Sequence[tuple[Shards, Hashes, Mask | None]], starts: Ints
    ) -> KeyLookup:
        own = sorted(text << 32 | each for text, some in enumerate(self.own) for each in some)
        texts = owners(np.diff(self.tokens.bounds))[starts]
        return KeyLookup(queries, starts, texts, np.array(own, np.int64))

    @cached_property
    def phrase_postings(self) -> KeyLookup:
        has_phrases = self.index.settings.spec == PHRASE
        queries = [
            (view, self._phrases[at].hashes, self._in_filter[at] if has_phrases else None)
            for at, (view, _) in enumerate(self._views)
        ]
        return self._look_up(queries, self.phrases.first)

    def word_pair_postings(self) -> Iterator[KeyLookup]:
        """The postings of neighbouring long words, which survive a rewording more often."""
        for (view, tokens), ngrams in zip(self._views, self._ngrams):
            keys = keys_of(tokens, self.index.settings.spec, ngrams)
            yield self._look_up([(view, keys.loose, None)], keys.loose_first)

    def _merged(self, masks: Sequence[Mask]) -> list[tuple[Ngrams, Mask]]:
        """One mask for all views, unless their spellings give them other character n-grams."""
        if len({len(mask) for mask in masks}) == 1:
            return [(self._ngrams[0], np.any(masks, axis=0))]
        return list(zip(self._ngrams, masks))

    def filter_hits(self) -> list[tuple[Ngrams, Mask]]:
        """The n-grams of a batch of one text, and a mask of those that other documents have.

        In the counting filter that holds the text's own entry, an n-gram must be there twice.
        """
        masks = [in_filter.copy() for in_filter in self._in_filter]
        for shard, _ in map(self.index.owner, self.own[0]):
            counting = shard.screen.filter
            assert isinstance(counting, CountingBloomFilter)
            for mask, ngrams in zip(masks, self._ngrams):
                mask[self.index.shards.index(shard)] &= counting.count_many(ngrams.items) > 1
        return self._merged([np.logical_or.reduce(mask) for mask in masks])

    def containments(self) -> list[float]:
        """The share of each text's n-grams that the index's filters hold."""
        masks = [np.logical_or.reduce(in_filter) for in_filter in self._in_filter]
        if self.index.settings.confirms_hits and len(self.index.shards) > 1:
            # The false positives of many filters would add up, so the postings confirm the hits.
            masks = [self.phrase_postings.counts > 0]
        shares = []
        for ngrams, mask in self._merged(masks):
            edges = ngrams.first.searchsorted(self.tokens.bounds)
            shares.append(np.diff(offsets_of(mask)[edges]) / np.maximum(np.diff(edges), 1))
        return list(map(float, np.max(shares, axis=0)))
