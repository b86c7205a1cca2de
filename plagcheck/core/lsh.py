"""Locality-sensitive hashing: finding the signatures that agree on a whole band.

A table is one sorted uint64 array per band. An entry holds the band's key in its high half
and the signature's number in its low half, so a bucket is a run of entries.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import (
    Hashes,
    Ints,
    Mask,
    bisect,
    distinct,
    firsts,
    offsets_of,
    ranges,
)
from plagcheck.core.filters.sizing import require_threshold
from plagcheck.core.hashing import mix
from plagcheck.core.minhash import EMPTY, require_hash_count
from plagcheck.errors import SettingError

RECALL = 0.99
_LOW = 0xFFFFFFFF
# Pairs listed at once, counting one for each band that they share. Trades memory for calls.
_MAX_LISTED = 1 << 20

Pairs = tuple[Ints, Ints]


@dataclass(frozen=True)
class Banding:
    bands: int
    rows: int

    @classmethod
    def choose(cls, threshold: float, hashes: int, rows: int | None = None) -> Banding:
        """The most rows, and so the fewest candidates, that keep RECALL at the threshold."""
        require_threshold(threshold)
        require_hash_count(hashes)
        if rows is None:
            options = (cls(hashes // count, count) for count in range(hashes, 0, -1))
            return next((b for b in options if b.probability(threshold) >= RECALL), cls(hashes, 1))
        if not 1 <= rows <= hashes:
            raise SettingError(f"rows are from 1 to the number of hashes ({hashes}), not {rows}")
        return cls(hashes // rows, rows)

    def probability(self, similarity: float) -> float:
        """The chance that a pair becomes a candidate: 1 - (1 - s^r)^b."""
        return 1 - (1 - similarity**self.rows) ** self.bands

    def reliable_similarity(self) -> float:
        """The similarity from which a pair becomes a candidate with a chance of RECALL."""
        return float((1 - (1 - RECALL) ** (1 / self.bands)) ** (1 / self.rows))

    def keys(self, signatures: Hashes) -> Hashes:
        """A 32-bit key for each signature and band."""
        bands = signatures[:, : self.bands * self.rows].reshape(-1, self.bands, self.rows)
        weights = mix(np.arange(1, self.rows + 1, dtype=np.uint64)) | 1
        return (mix(bands.astype(np.uint64) @ weights) >> 32).astype(np.uint32)


def make_tables(keys: Hashes, numbers: Ints) -> Hashes:
    tables = keys.T.astype(np.uint64, order="C")
    tables <<= 32
    tables |= numbers.astype(np.uint64)
    tables.sort(axis=1)
    return tables


def look_up(read: Callable[[Ints], Hashes], size: int, keys: Hashes) -> Ints:
    """The numbers that share a key with one signature.

    `read` takes entries from the tables laid end to end, each of `size` entries.
    """
    lowest = keys.astype(np.uint64) << 32
    begin = np.tile(np.arange(len(keys)) * size, 2)
    edges = bisect(read, np.concatenate([lowest, lowest | _LOW]), begin, begin + size)
    starts, ends = edges.reshape(2, -1)
    return distinct((read(ranges(starts, ends - starts)) & _LOW).astype(np.int64))


@dataclass(frozen=True)
class Buckets:
    """Buckets of numbers, laid end to end. Any two numbers in a bucket are candidates.

    With `slack`, two are candidates only if their slacks sum to at most 0. A bucket then either
    has slack 0 throughout, or is sorted by slacks that are never 0.
    """

    numbers: Ints
    opens: Mask  # true at the first member of a bucket
    slack: Ints | None = None

    @classmethod
    def of(cls, tables: Hashes) -> Buckets:
        numbers, opens = [], []
        for table in tables:
            first = firsts(table >> 32)
            shared = ~(first & np.roll(first, -1))
            numbers.append((table[shared] & _LOW).astype(np.uint32))
            opens.append(first[shared])
        return cls(np.concatenate(numbers), np.concatenate(opens))

    @classmethod
    def joined(cls, parts: Sequence[Buckets]) -> Buckets:
        slack = None
        if any(part.slack is not None for part in parts):
            slack = np.concatenate([part.slacks() for part in parts])
        numbers = np.concatenate([part.numbers for part in parts])
        return cls(numbers, np.concatenate([part.opens for part in parts]), slack)

    def slacks(self) -> Ints:
        return np.zeros(len(self.numbers), np.int32) if self.slack is None else self.slack

    def sizes(self) -> Ints:
        """For each member, the size of its bucket."""
        lengths = _run_lengths(self.opens)
        return np.repeat(lengths, lengths)

    def select(self, stays: Mask | None = None) -> Buckets:
        """The buckets with only these members, and without those that have just one left."""
        places = np.arange(len(self.numbers)) if stays is None else np.flatnonzero(stays)
        opens = firsts(np.cumsum(self.opens)[places])
        shared = ~(opens & np.roll(opens, -1))
        slack = None if self.slack is None else self.slack[places[shared]]
        return Buckets(self.numbers[places[shared]], opens[shared], slack)

    def neighbours(self) -> tuple[Ints, Ints]:
        """Member i is a candidate with numbers[starts[i] : ends[i]], which may include itself."""
        starts = np.repeat(np.flatnonzero(self.opens), _run_lengths(self.opens))
        if self.slack is None:
            return starts, _run_ends(self.opens)
        return starts, np.searchsorted(
            (starts << 32) + self.slack, (starts << 32) - self.slack, "right"
        )

    def load(self) -> int:
        """The candidate pairs, counting one for each bucket that they share."""
        return int(np.maximum(self.neighbours()[1] - np.arange(len(self.numbers)) - 1, 0).sum())

    def stars(self) -> Pairs:
        """Each bucket's first member with each of its others: linear in the size of a bucket."""
        centres = np.repeat(self.numbers[self.opens], _run_lengths(self.opens))[~self.opens]
        others = self.numbers[~self.opens]
        return _distinct_pairs(np.minimum(centres, others), np.maximum(centres, others))

    def pairs(self, groups: Ints | None = None) -> Iterator[Pairs]:
        """Each candidate pair, once, in order, in chunks of bounded size.

        With `groups`, a label for each number, pairs within a group are never formed, the order
        is by label, and slack is ignored.
        """
        numbers, (starts, ends) = self.numbers, self.neighbours()
        if groups is None:
            starts = np.where(self.slacks(), starts, np.arange(1, len(numbers) + 1))
        else:
            ends = _run_ends(self.opens)
            numbers = numbers[np.lexsort((groups[numbers], ends))]
            starts = _run_ends(self.opens | firsts(groups[numbers]))
        # Member i pairs with numbers[starts[i] : ends[i]]. All the bands of one number go into
        # one chunk, where a pair that shares several is seen to repeat.
        order = np.flatnonzero(ends > starts)
        order = order[np.argsort(numbers[order])]
        owners, starts, lengths = numbers[order], starts[order], (ends - starts)[order]
        edges = np.append(np.flatnonzero(firsts(owners)), len(owners))
        for part in slices(np.add.reduceat(lengths, edges[:-1]), _MAX_LISTED):
            chunk = slice(edges[part.start], edges[part.stop])
            partners = numbers.take(ranges(starts[chunk], lengths[chunk]))
            first, second = _distinct_pairs(np.repeat(owners[chunk], lengths[chunk]), partners)
            if groups is None and self.slack is not None:  # Such a pair is listed from both ends.
                first, second = first[first < second], second[first < second]
            yield first, second


def slices(costs: Ints, budget: int) -> Iterator[slice]:
    """Consecutive runs that each cost at most the budget, or else hold one element."""
    totals, start = offsets_of(costs), 0
    while start < len(costs):
        end = max(start + 1, int(np.searchsorted(totals, totals[start] + budget, "right")) - 1)
        yield slice(start, end)
        start = end


def _run_lengths(opens: Mask) -> Ints:
    return np.diff(np.flatnonzero(opens), append=len(opens))


def _run_ends(opens: Mask) -> Ints:
    lengths = _run_lengths(opens)
    return np.repeat(np.cumsum(lengths), lengths)


def _distinct_pairs(first: Ints, second: Ints) -> Pairs:
    packed = distinct(first.astype(np.int64) << 32 | second)
    return packed >> 32, packed & _LOW


class LSHIndex:
    """Finds the MinHash signatures that are likely to be similar, without comparing them all.

    Signatures are cut into `bands` of `rows` hashes, and are candidates if they agree on a
    whole band (Leskovec, Rajaraman and Ullman, Mining of Massive Datasets, chapter 3). Unless
    `rows` is given, a pair at the threshold is found with a probability of at least 0.99, if
    the hashes allow it. Candidates may lie below the threshold, so verify them.

    Signatures are numbered from 0 as they are added. That of an empty set matches nothing.
    """

    def __init__(self, threshold: float = 0.8, hashes: int = 102, rows: int | None = None):
        self._banding = Banding.choose(threshold, hashes, rows)
        self.threshold, self.hashes = threshold, hashes
        self.bands, self.rows = self._banding.bands, self._banding.rows
        self._count = 0
        # Sorted levels, each under half the size of the one before (the logarithmic method), so
        # that adding between queries stays cheap.
        self._tables = [np.empty((self.bands, 0), np.uint64)]

    def __len__(self) -> int:
        return self._count

    def probability(self, similarity: float) -> float:
        """The chance that two sets of this Jaccard similarity become candidates."""
        return self._banding.probability(similarity)

    def add(self, signature: Hashes) -> int:
        """Add one signature, and return its number."""
        return self.add_many([signature])[0]

    def add_many(self, signatures: Hashes | list[Hashes]) -> range:
        """Add one signature a row, and return their numbers."""
        rows = self._checked(signatures)
        filled = np.flatnonzero((rows != EMPTY).any(axis=1))
        self._tables.append(make_tables(self._banding.keys(rows[filled]), filled + self._count))
        while len(self._tables) > 1 and 2 * self._tables[-1].size >= self._tables[-2].size:
            self._tables[-2:] = [np.sort(np.hstack(self._tables[-2:]))]
        self._count += len(rows)
        return range(self._count - len(rows), self._count)

    def query(self, signature: Hashes) -> list[int]:
        """The numbers of the candidates for a signature, ascending."""
        keys = self._banding.keys(self._checked([signature]))[0]
        found = [look_up(tables.take, tables.shape[1], keys) for tables in self._tables]
        return sorted(np.concatenate(found).tolist())

    def pairs(self) -> Iterator[tuple[int, int]]:
        """Every pair of candidates, once, in ascending order."""
        for first, second in Buckets.of(np.sort(np.hstack(self._tables))).pairs():
            yield from zip(first.tolist(), second.tolist())

    def _checked(self, signatures: Hashes | list[Hashes]) -> Hashes:
        rows = np.asarray(signatures) if len(signatures) else np.empty((0, self.hashes), np.uint32)
        if rows.ndim != 2 or rows.shape[1] != self.hashes or rows.dtype.kind not in "iu":
            raise SettingError(f"this index takes signatures from MinHash(hashes={self.hashes})")
        return rows
