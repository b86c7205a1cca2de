"""The counting Bloom filter (Fan et al., 2000): deletes and counts, at 4 or 8 times the memory."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from plagcheck.core.arrays import Codes, Hashes, Ints, tally
from plagcheck.core.filters.cells import DENSE, WRITING, CellFilter, choose_layout, in_order
from plagcheck.core.filters.items import Batch, Item, as_items
from plagcheck.core.storage.container import Stored, whole
from plagcheck.errors import MissingItemError, SettingError

_SLAB = 1 << 22
_MISSING = "cannot delete an item that is not in the filter"


class CountingBloomFilter(CellFilter):
    """k saturating counters for each item. `bits` is the number of counters."""

    kind = "counting"

    def __init__(
        self,
        capacity: int | None = None,
        fpr: float = 0.01,
        *,
        bits: int | None = None,
        hashes: int | None = None,
        counter_bits: int = 4,
    ):
        if counter_bits not in (4, 8):
            raise SettingError(f"a counter has 4 or 8 bits, not {counter_bits}")
        self._cell_bits = counter_bits
        self._layout = choose_layout(capacity, fpr, bits, hashes, counter_bits)
        self._cells = np.zeros(-(-self.bits * counter_bits // 8), np.uint8)
        self._items = 0

    @property
    def counter_bits(self) -> int:
        return self._cell_bits

    def count(self, item: Item) -> int:
        """At least the number of times that the item is in, up to the counters' limit."""
        cells = whole(self._cells).data
        return min(self._read_one(cells, each) for each in self._layout.positions_of(item))

    def count_many(self, items: Batch) -> Ints:
        chunks = self._layout.chunks(as_items(items).hashes)
        counts = [self._read(self._layout.positions(chunk)).min(axis=0) for chunk in chunks]
        return np.concatenate([np.zeros(0, np.int64), *counts])

    def remove(self, item: Item) -> None:
        cells, positions = whole(self._cells).data, self._layout.positions_of(item)
        for position in positions:
            if self._read_one(cells, position) < min(positions.count(position), self._full):
                raise MissingItemError(_MISSING)
        for position in positions:
            self._occupy_one(cells, position, -1)
        self._items = max(0, self._items - 1)

    def remove_many(self, items: Batch) -> None:
        """Delete each item once. If one is not there, raise MissingItemError and delete none.

        A false positive looks present, and deleting it can hide another item.
        """
        hashes = in_order(as_items(items).hashes)
        done: list[Hashes] = []
        for chunk in self._layout.chunks(hashes):
            positions, steps = tally(self._layout.positions(chunk).ravel())
            counters = self._read(positions)
            # A saturated counter has lost its true count, so lowering it could cause a miss.
            steps[counters == self._full] = 0
            if np.any(counters < steps):
                for removed in done:
                    self._occupy(self._layout.positions(removed).ravel())
                raise MissingItemError(_MISSING)
            self._write(positions, counters - steps)
            done.append(chunk)
        self._items = max(0, self._items - len(hashes))

    def _write(self, positions: Ints, counters: Codes) -> None:
        """Set the counters at distinct positions."""
        cells, counters = whole(self._cells), counters.astype(np.uint8)
        if self._cell_bits == 8:
            cells[positions] = counters
            return
        # Two counters share a byte, so each half takes its own turn.
        for half, kept in ((0, 0xF0), (1, 0x0F)):
            chosen = positions & 1 == half
            at = positions[chosen] >> 1
            cells[at] = cells[at] & kept | counters[chosen] << 4 * half

    def _occupy(self, positions: Ints) -> None:
        first, end = int(positions.min()) & ~1, int(positions.max()) + 1
        if end - first > DENSE * len(positions):
            touched, steps = tally(positions)
            with WRITING:
                self._write(touched, np.minimum(self._read(touched) + steps, self._full))
            return
        positions -= first
        cells = whole(self._cells)
        if self._cell_bits == 8:
            steps = np.bincount(positions)
            with WRITING:
                cells[first:end] = np.minimum(steps + cells[first:end], 255)
            return
        steps = np.bincount(positions, minlength=(end - first + 1) & ~1)
        if steps.max() > 15:
            np.minimum(steps, 15, out=steps)
        # Each 16-bit lane holds the two counters of one byte, with room to carry.
        lanes = steps.astype(np.uint8).view("<u2")
        window = cells[first // 2 : first // 2 + len(lanes)]
        with WRITING:
            old = window.astype(np.uint16)
            lanes += (old | old << 4) & 0x0F0F
            lanes |= (lanes >> 4 & 0x0101) * 15
            lanes &= 0x0F0F
            window[:] = (lanes | lanes >> 4).astype(np.uint8)

    def _occupied(self) -> int:
        cells = whole(self._cells)
        masks = (0x0F, 0xF0) if self._cell_bits == 4 else (0xFF,)
        return sum(
            int(np.count_nonzero(cells[at : at + _SLAB] & mask))
            for at in range(0, len(cells), _SLAB)
            for mask in masks
        )

    def _parameters(self) -> dict[str, int]:
        return {**super()._parameters(), "counter_bits": self._cell_bits}

    def _restore(self, parameters: Mapping[str, int], arrays: Mapping[str, Stored]) -> None:
        self._cell_bits = parameters["counter_bits"]
        if self._cell_bits not in (4, 8):
            raise ValueError("a counter has 4 or 8 bits")
        super()._restore(parameters, arrays)
