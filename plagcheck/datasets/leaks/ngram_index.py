"""A Bloom filter and postings of a benchmark's n-grams, which propose the fields to verify."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, distinct, firsts, offsets_of, ranges
from plagcheck.core.filters.bloom import BloomFilter
from plagcheck.core.filters.items import Items
from plagcheck.core.hashing import eight_bytes_at
from plagcheck.datasets.leaks.tuning import NGRAM, STRIDE, TUNING

# A posting is one uint64: the top 40 bits of an n-gram's hash, and below them a field's number.
FIELD_BITS = 24
FIELD_MASK = np.uint64((1 << FIELD_BITS) - 1)
_PADDING = np.array([bytes(length) for length in range(STRIDE + 1)], object)
_ODD = np.uint64(0xFF51AFD7ED558CCD), np.uint64(0xC4CEB9FE1A85EC53)


def _hash_ngrams(first: Hashes, second: Hashes) -> Hashes:
    """Hash the n-grams that have these first and last eight letters."""
    hashes: Hashes = first * _ODD[0]
    hashes ^= hashes >> 32
    hashes += second
    hashes *= _ODD[1]
    hashes ^= hashes >> 32
    hashes *= _ODD[0]
    return hashes


def all_ngrams(texts: Sequence[bytes]) -> tuple[Hashes, Ints, Ints]:
    """For every n-gram: its hash, the number of its text, and its place in the joined texts."""
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    counts = np.maximum(lengths - NGRAM + 1, 0)
    places = ranges(offsets_of(lengths)[:-1], counts)
    words = eight_bytes_at(b"".join(texts))
    owners = np.repeat(np.arange(len(texts)), counts)
    return _hash_ngrams(words[places], words[places + STRIDE]), owners, places


def postings_of(hashes: Hashes, fields: Ints) -> Hashes:
    return distinct(hashes & ~FIELD_MASK | fields.astype(np.uint64))


@dataclass(frozen=True)
class FieldCandidate:
    """A field that a text may hold, near the text's letters from `start` to `end`."""

    text: int
    field: int
    start: int
    end: int


class NgramIndex:
    """Field i has lengths[i] letters, and is proposed where min_hits[i] of its n-grams cluster."""

    def __init__(self, hashes: Hashes, fields: Ints, lengths: Ints, min_hits: Ints):
        self._postings = postings_of(hashes, fields)
        self._lengths, self._min_hits = lengths, min_hits
        bits = TUNING.filter_bits_per_ngram * max(len(self._postings), 1024)
        self._filter = BloomFilter(bits=bits, hashes=TUNING.filter_hashes)
        self._filter.add_many(Items(hashes))

    def candidates(self, texts: Sequence[bytes]) -> Iterator[FieldCandidate]:
        # Padding starts each text on a stride, so that its result does not depend on the batch.
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        gaps = STRIDE - lengths % STRIDE
        padded = chain.from_iterable(zip(texts, _PADDING[gaps].tolist()))
        starts = offsets_of(lengths + gaps)
        places, fields = self._hits(np.frombuffer(b"".join(padded), "<u8"))
        owners = starts.searchsorted(places, "right") - 1
        # Hits further apart than the field is long are phrases scattered over a long record.
        opens = firsts(fields) | firsts(owners)
        opens[1:] |= np.diff(places) > self._lengths[fields[1:]]
        first = np.flatnonzero(opens)
        counts = np.diff(first, append=len(opens))
        enough = counts >= self._min_hits[fields[first]]
        first, last = first[enough], (first + counts - 1)[enough]
        places -= starts[owners]
        columns = owners[first], fields[first], places[first], places[last] + NGRAM
        return map(FieldCandidate, *(column.tolist() for column in columns))

    def _hits(self, words: Hashes) -> tuple[Ints, Ints]:
        """The place and the field of each n-gram that is in the postings, by field, then place."""
        hashes = _hash_ngrams(words[:-1], words[1:])
        passed = np.flatnonzero(self._filter.contains_many(Items(hashes)))
        low = self._postings.searchsorted(hashes[passed] & ~FIELD_MASK)
        counts = self._postings.searchsorted(hashes[passed] | FIELD_MASK, "right") - low
        fields = (self._postings[ranges(low, counts)] & FIELD_MASK).astype(np.int64)
        order = np.argsort(fields, kind="stable")
        return np.repeat(passed * STRIDE, counts)[order], fields[order]
