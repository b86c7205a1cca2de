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
        self._cells = np.frombuffer(memoryview(bitarray(self.bits, endian="little")), np.uint8)
        self._items = 0

    def _occupy(self, positions: Ints) -> None:
        cells = whole(self._cells)
        first, end = int(positions.min()) >> 3, (int(positions.max()) >> 3) + 1
        if end - first > DENSE * len(positions):
            with WRITING:
                np.bitwise_or.at(cells, positions >> 3, (1 << (positions & 7)).astype(np.uint8))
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
