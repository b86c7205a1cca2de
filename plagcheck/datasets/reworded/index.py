"""Questions as idf-weighted sets of terms, and their similarity to windows of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import (
    Bytes,
    Floats,
    Hashes,
    Ints,
    Mask,
    distinct,
    firsts,
    members,
    offsets_of,
    owners,
    ranges,
    ranks_within,
)
from plagcheck.core.hashing import mix
from plagcheck.datasets.reworded.terms import NUMERIC, Terms
from plagcheck.datasets.reworded.tuning import TUNING

_SLOTS_PER_TERM = 16
_STEPS = 1024  # Running totals are of whole steps, so that they do not depend on the batch.
_CELLS_AT_ONCE = 1 << 18


class Windows(NamedTuple):
    """Window i runs from token starts[i] to before ends[i], and is compared with items[i]."""

    items: Ints
    starts: Ints
    ends: Ints

    def select(self, chosen: Ints | Mask | slice) -> Windows:
        return Windows(*(column[chosen] for column in self))


class WeightedTerms(NamedTuple):
    """Terms with each one's number in an index, or -1, and its squared idf, which is at most 1."""

    terms: Terms
    ids: Ints
    weights: Floats


class ItemIndex:
    """Postings from each term to the items that have it. Item i has lengths[i] tokens.

    Stems and numbers are two vectors, each with a norm of its own. Row 0 of a pair of rows is for
    the stems, and row 1 for the numbers.
    """

    def __init__(self, texts: Sequence[str], language: str | None):
        self.language, terms = language, Terms.of(texts, language)
        self.lengths = np.diff(terms.tokens.bounds)
        self._hashes, first, ids = np.unique(terms.hashes, True, True)
        self._postings = distinct(ids << 32 | terms.owners(terms.last))
        ids, items = self._postings >> 32, self._postings & 0xFFFFFFFF
        counts = np.bincount(ids)
        self._offsets, self._items = offsets_of(counts), items
        ranks = terms.ranks[first][ids]
        # Rows are for the ranks, and the last column is for a term that no item has.
        holders = np.append(counts, 1) + TUNING.prior_items * np.array(TUNING.prior_shares)[:, None]
        total = len(texts) + TUNING.prior_items
        self._squared_idf = (np.log(total / holders) / np.log(total)) ** 2
        weights = self._squared_idf[ranks, ids]
        self._norms = _norms(items, ranks, weights, len(texts))
        self.numeric_shares: Floats = 1 - TUNING.number_prior / self._norms[1] ** 2
        self._bits = (len(self._hashes) * _SLOTS_PER_TERM).bit_length()
        self._slots = self._hashes.searchsorted(
            np.arange(1 << self._bits, dtype=np.uint64) << np.uint64(64 - self._bits)
        ).astype(np.int32)
        self._may_be_posting = np.zeros(1 << (len(ids) * _SLOTS_PER_TERM).bit_length(), bool)
        self._may_be_posting[self._posting_slots(self._postings)] = True
        order = np.lexsort((-weights, items))
        is_key = (counts[ids] <= TUNING.max_key_items) & (ranks > 0)
        is_key[order[ranks_within(items[order]) < TUNING.min_keys]] = True
        self._key_offsets = offsets_of(np.bincount(ids[is_key], minlength=len(counts) + 1))
        self._key_items = items[is_key]
        self._key_totals = (
            np.bincount(items[is_key], weights[is_key], len(texts)) + TUNING.key_prior
        )

    def __len__(self) -> int:
        return len(self.lengths)

    def _posting_slots(self, postings: Ints) -> Ints:
        """Places in a one-hash Bloom filter, which spares most look-ups the search."""
        slots = mix(postings.astype(np.uint64)) & np.uint64(len(self._may_be_posting) - 1)
        return slots.view(np.int64)

    def holds(self, items: Ints, hashes: Hashes) -> Mask:
        """Whether each item has the term with that hash."""
        ids = self._hashes.searchsorted(hashes)
        is_held: Mask = members(hashes, self._hashes) & members(ids << 32 | items, self._postings)
        return is_held

    def weigh(self, texts: Sequence[str]) -> WeightedTerms:
        terms = Terms.of(texts, self.language)
        hashes, known = terms.hashes, self._hashes
        # A table of the hashes' top bits settles most terms, which is quicker than a search.
        ids = self._slots.take((hashes >> np.uint64(64 - self._bits)).view(np.int64)).astype(int)
        unsettled = np.flatnonzero(known.take(ids, mode="clip") < hashes)
        ids[unsettled] = known.searchsorted(hashes[unsettled])
        ids[known.take(ids, mode="clip") != hashes] = -1
        return WeightedTerms(terms, ids, self._squared_idf[terms.ranks, ids])

    def candidates(self, found: WeightedTerms) -> Windows:
        """For each text and item, the stretch with most of the item's keys, if that is enough."""
        terms, counts = found.terms, np.diff(self._key_offsets).take(found.ids)
        at = np.flatnonzero(counts)
        items = self._key_items.take(ranges(self._key_offsets.take(found.ids[at]), counts[at]))
        hits = np.sort(items << 32 | np.repeat(at, counts[at]))
        items, at = hits >> 32, hits & 0xFFFFFFFF
        places, reach = terms.last.take(at), self.reach(items)
        texts = np.repeat(np.arange(len(terms.tokens.bounds) - 1), np.diff(terms.tokens.bounds))
        texts = texts.take(places)
        # A key that the text has just used counts for less, so that repeats do not add up.
        lowest = np.maximum(places - reach, terms.tokens.bounds.take(texts))
        is_new = terms.previous.take(at) < np.maximum(places - reach // 2, lowest)
        totals = np.append(0, np.cumsum(np.rint(found.weights.take(at) * _STEPS) * is_new))
        keys = items << 32 | places
        first = keys.searchsorted(items << 32 | lowest)
        shares = (totals[1:] - totals.take(first)) / _STEPS / self._key_totals.take(items)
        last = np.flatnonzero((shares >= TUNING.min_key_share) & (first < np.arange(len(first))))
        groups = items[last] << 32 | texts[last]
        order = np.lexsort((-shares[last], groups))
        last = last[order[firsts(groups[order])]]
        return Windows(items[last], places[first[last]], places[last] + 1)

    def reach(self, items: Ints) -> Ints:
        """The most tokens that a rewording of each item may have."""
        reach: Ints = (self.lengths * TUNING.max_length_ratio).astype(np.int64).take(items) + 4
        return reach

    def _contents(self, found: WeightedTerms, windows: Windows) -> tuple[Ints, Ints, Floats]:
        """The distinct terms of all windows, as each one's window and place; and their norms."""
        terms = found.terms
        low, high = terms.last.searchsorted(windows.starts), terms.last.searchsorted(windows.ends)
        at, window = ranges(low, high - low), owners(high - low)
        starts = windows.starts.take(window)
        is_first = (terms.previous.take(at) < starts) & (terms.first.take(at) >= starts)
        at, window = at[is_first], window[is_first]
        return window, at, _norms(window, terms.ranks[at], found.weights[at], len(low))

    def similarities(self, found: WeightedTerms, windows: Windows) -> Floats:
        """The cosines of each window with its item, in two rows."""
        window, at, norms = self._contents(found, windows)
        postings = found.ids.take(at) << 32 | windows.items.take(window)
        shared = np.flatnonzero(self._may_be_posting.take(self._posting_slots(postings)))
        shared = shared[members(postings[shared], self._postings)]
        window, at = window[shared], at[shared]
        products = _sums(window, found.terms.ranks[at], found.weights[at], len(windows.items))
        cosines: Floats = products / (norms * self._norms[:, windows.items])
        return cosines

    def all_similarities(
        self, found: WeightedTerms, windows: Windows
    ) -> Iterator[tuple[slice, Floats]]:
        """For a few windows at a time, their cosines with every item: 2 by windows by items."""
        step = _CELLS_AT_ONCE // len(self) + 1
        for at in range(0, len(windows.items), step):
            yield (part := slice(at, at + step)), self._with_all(found, windows.select(part))

    def _with_all(self, found: WeightedTerms, windows: Windows) -> Floats:
        window, at, norms = self._contents(found, windows)
        window, at = window[found.ids[at] >= 0], at[found.ids[at] >= 0]
        starts, count = self._offsets[found.ids[at]], len(windows.items)
        sizes = self._offsets[found.ids[at] + 1] - starts
        rows = (found.terms.ranks[at] == NUMERIC) * count + window
        cells = np.repeat(rows * len(self), sizes) + self._items.take(ranges(starts, sizes))
        products = np.bincount(cells, np.repeat(found.weights[at], sizes), 2 * count * len(self))
        cosines: Floats = products.reshape(2, count, len(self)) / norms[:, :, None]
        return cosines / self._norms[:, None, :]


def _sums(groups: Ints, ranks: Bytes, weights: Floats, count: int) -> Floats:
    """For each group, the weight of its stems and that of its numbers, in two rows."""
    sums = np.bincount((ranks == NUMERIC) * count + groups, weights, 2 * count)
    return sums.astype(float).reshape(2, count)


def _norms(groups: Ints, ranks: Bytes, weights: Floats, count: int) -> Floats:
    priors = np.array([[TUNING.word_prior], [TUNING.number_prior]])
    norms: Floats = np.sqrt(_sums(groups, ranks, weights, count) + priors)
    return norms
