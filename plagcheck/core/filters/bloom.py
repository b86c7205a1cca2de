"""The Bloom filter (Bloom, 1970): the least memory for a rate, with no way to delete."""

from __future__ import annotations

import numpy as np
from bitarray import bitarray

from plagcheck.core.arrays import Ints
from plagcheck.core.filters.cells import DENSE, WRITING, CellFilter, choose_layout
from plagcheck.core.storage.container import whole


class BloomFilter(CellFilter):
    """k bits for each item. Give `capacity` and `fpr`, or `bits` and `hashes` by hand."""

    kind = "bloom"

    def __init__(
        self,
        capacity: int | None = None,
        fpr: float = 0.01,
        *,
        bits: int | None = None,
        hashes: int | None = None,
    ):
        self._layout = choose_layout(capacity, fpr, bits, hashes, cell_bits=1)
        # numpy asks the system for huge pages, which make scattered reads and writes faster.
        self._cells = np.zeros(-(-self.bits // 8), np.uint8)
        self._items = 0

    def _occupy(self, positions: Ints) -> None:
        cells = whole(self._cells)
        first, end = int(positions.min()) >> 3, (int(positions.max()) >> 3) + 1
        if end - first > DENSE * len(positions):
            places, bits = positions >> 3, np.uint8(1) << (positions.astype(np.uint8) & 7)
            with WRITING:
                # Of two writes to one byte the last wins, so the few lost bits are set again.
                # That is twice as fast as np.bitwise_or.at for all.
                cells[places] = cells.take(places) | bits
                lost = np.flatnonzero(cells.take(places) & bits == 0)
                np.bitwise_or.at(cells, places[lost], bits[lost])
            return
        positions -= first * 8
        touched = np.zeros((end - first) * 8, bool)
        touched[positions] = True
        packed = np.packbits(touched, bitorder="little")
        with WRITING:
            cells[first:end] |= packed

    def _occupied(self) -> int:
        return bitarray(buffer=whole(self._cells).data, endian="little").count()


class BitStringFilter(BloomFilter):
    """A Bloom filter with one hash: one probe a search, but about n / p bits."""

    kind = "bitstring"

    def __init__(self, capacity: int | None = None, fpr: float = 0.01, *, bits: int | None = None):
        super().__init__(capacity, fpr, bits=bits, hashes=1)
