"""Finding which of many short byte strings occur in many texts, without a loop over either."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, offsets_of, ranges
from plagcheck.core.hashing import eight_bytes_at

# A text is looked up by the 8 bytes at every fourth offset. A pattern is indexed by four
# neighbouring 8-grams, so one of them is looked up wherever the pattern lies.
_GRAM, _STRIDE = 8, 4
MIN_PATTERN_BYTES = _GRAM + _STRIDE - 1
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_SLOTS_PER_KEY = 128
_COUNTER_BITS = 20
_CHUNK_GRAMS = 1 << 15  # small enough to stay in the processor's cache


def _slots(grams: Hashes, bits: int) -> Ints:
    """Multiplicative hashing into a table of 2 ** bits slots."""
    hashes = grams * _MULTIPLIER
    hashes >>= np.uint64(64 - bits)
    return hashes.view(np.int64)


def _rarest_offsets(grams: Hashes, edges: Ints, sample: bytes) -> Ints:
    """For each pattern, where its neighbouring 8-grams are rarest in the patterns and sample."""
    slots = _slots(grams, _COUNTER_BITS)
    seen = np.concatenate([slots, _slots(eight_bytes_at(sample), _COUNTER_BITS)])
    totals = offsets_of(np.bincount(seen)[slots])
    counts = totals[_STRIDE:] - totals[:-_STRIDE]
    spans = zip(edges[:-1].tolist(), (edges[1:] - MIN_PATTERN_BYTES + 1).tolist())
    return np.array([counts[start:end].argmin() for start, end in spans], np.int64)


class SubstringIndex:
    """Patterns of at least MIN_PATTERN_BYTES, each with a number that `find` reports.

    `sample` is text like that to be searched. It only helps to choose keys that are seldom hit.
    """

    def __init__(self, patterns: Sequence[tuple[bytes, int]], sample: bytes = b""):
        numbers: dict[bytes, list[int]] = {}
        for pattern, number in patterns:
            numbers.setdefault(pattern, []).append(number)
        self._patterns = list(numbers.items())
        if not numbers:
            return
        edges = offsets_of([len(pattern) for pattern in numbers])
        grams = eight_bytes_at(b"".join(numbers))
        self._lengths = np.diff(edges)
        self._heads, self._tails = grams[edges[:-1]], grams[edges[1:] - _GRAM]
        offsets = ranges(_rarest_offsets(grams, edges, sample), np.full(len(numbers), _STRIDE))
        owners = np.repeat(np.arange(len(numbers)), _STRIDE)
        keys = grams[edges[owners] + offsets]
        order = np.argsort(keys)
        self._keys, self._owners, self._offsets = keys[order], owners[order], offsets[order]
        self._bits = (len(keys) * _SLOTS_PER_KEY).bit_length()
        self._is_used = np.zeros(1 << self._bits, bool)
        self._is_used[_slots(keys, self._bits)] = True

    def __len__(self) -> int:
        return len(self._patterns)

    def find(self, texts: Sequence[bytes]) -> set[tuple[int, int]]:
        """The place of a text and the number of a pattern, for each pattern that a text holds."""
        if not (self._patterns and texts):
            return set()
        starts, patterns = self._candidates(eight_bytes_at(b"".join(texts)))
        edges = offsets_of(np.fromiter(map(len, texts), np.int64, len(texts)))
        owners = edges[:-1].searchsorted(starts, "right") - 1
        found: set[tuple[int, int]] = set()
        for text, at in set(zip(owners.tolist(), patterns.tolist())):
            pattern, numbers = self._patterns[at]
            if pattern in texts[text]:
                found.update((text, number) for number in numbers)
        return found

    def _candidates(self, grams: Hashes) -> tuple[Ints, Ints]:
        """The start and the pattern of each place that has a pattern's key, head and tail."""
        probed = grams[::_STRIDE]
        chunks = (probed[at : at + _CHUNK_GRAMS] for at in range(0, len(probed), _CHUNK_GRAMS))
        passed = np.concatenate([self._is_used.take(_slots(each, self._bits)) for each in chunks])
        places = np.flatnonzero(passed) * _STRIDE
        low = self._keys.searchsorted(grams[places])
        counts = self._keys.searchsorted(grams[places], "right") - low
        keys = ranges(low, counts)
        starts, patterns = np.repeat(places, counts) - self._offsets[keys], self._owners[keys]
        tails = np.minimum(starts + self._lengths[patterns] - _GRAM, len(grams) - 1)
        fits = (grams[starts] == self._heads[patterns]) & (grams[tails] == self._tails[patterns])
        fits &= starts >= 0
        return starts[fits], patterns[fits]
