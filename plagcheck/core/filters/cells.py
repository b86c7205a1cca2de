"""What the Bloom-family filters share: their sizing, and where a hash lands among their cells."""

from __future__ import annotations

import threading
from abc import abstractmethod
from collections.abc import Iterator, Mapping

import numpy as np

from plagcheck.core.arrays import Codes, Hashes, Ints, Mask
from plagcheck.core.filters import sizing
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.items import Item, Items, hash_item
from plagcheck.core.storage.container import Stored, whole
from plagcheck.errors import SettingError

_CHUNK_POSITIONS = 1 << 17
_STRIDE, _SCRAMBLE, _LOW = 0xD6E8FEB86659FD93, 0x9E3779B1, 0xFFFFFFFF
# Past this many cells for each position, sorting the positions beats sweeping the cells.
DENSE = 12
# Threads compute positions side by side, then take turns to write them.
WRITING = threading.Lock()


class CellLayout:
    """Maps a hash to its k cells.

    The top of the hash picks a region, and double hashing picks the cells within it. Sorted
    hashes therefore fill the filter from end to end, in cache, and a search reads few pages.
    Regions differ a little in load; at 256 k^3 cells that raises the rate by under 0.3% of itself.
    """

    def __init__(self, cells: int, hashes: int):
        self.cells, self.hashes = cells, hashes
        self.regions = max(1, cells // max(1 << 16, 256 * hashes**3))
        self._width, self._wider = divmod(cells, self.regions)

    def probe(self, hashes: Hashes) -> tuple[Ints, Ints, Hashes, Hashes]:
        """For each hash: its region's start and width, and the two hashes of double hashing."""
        regions = ((hashes >> 32) * self.regions >> 32).view(np.int64)
        starts = regions * self._width + np.minimum(regions, self._wider)
        widths = (regions < self._wider) + self._width
        strides = (hashes * np.uint64(_STRIDE) >> 32).astype(np.uint32) | np.uint32(1)
        return starts, widths, hashes.astype(np.uint32), strides

    @staticmethod
    def place(starts: Ints, widths: Ints, walk: Hashes) -> Ints:
        # Scrambling keeps two items with nearly equal hashes from sharing all their cells.
        scrambled = walk ^ (walk >> 16)
        scrambled *= np.uint32(_SCRAMBLE)
        positions: Ints = scrambled.astype(np.int64)
        positions *= widths
        positions >>= 32
        positions += starts
        return positions

    def positions(self, hashes: Hashes) -> Ints:
        """A (k, len(hashes)) array of cells."""
        starts, widths, first, strides = self.probe(hashes)
        walk = np.arange(self.hashes, dtype=np.uint32)[:, None] * strides
        walk += first
        return self.place(starts, widths, walk)

    def positions_of(self, item: Item) -> list[int]:
        """The k cells of one item. For one, plain integers are many times as fast as arrays."""
        hashed = hash_item(item)
        region = (hashed >> 32) * self.regions >> 32
        start = region * self._width + min(region, self._wider)
        width, stride = self._width + (region < self._wider), hashed * _STRIDE >> 32 & _LOW | 1
        walk = (hashed + step * stride & _LOW for step in range(self.hashes))
        return [start + (((each ^ each >> 16) * _SCRAMBLE & _LOW) * width >> 32) for each in walk]

    def chunks(self, ordered: Hashes) -> Iterator[Hashes]:
        step = max(_CHUNK_POSITIONS, 2 * self._width) // self.hashes
        step = min(step, 8 * _CHUNK_POSITIONS // self.hashes)
        return (ordered[at : at + step] for at in range(0, len(ordered), step))


def in_order(hashes: Hashes) -> Hashes:
    return hashes if np.all(hashes[1:] >= hashes[:-1]) else np.sort(hashes)


def choose_layout(
    capacity: int | None, fpr: float, bits: int | None, hashes: int | None, cell_bits: int
) -> CellLayout:
    sizing.require_rate(fpr)
    sizing.require_positive(capacity=capacity, bits=bits, hashes=hashes)
    if capacity is None and (bits is None or hashes is None):
        raise SettingError("a filter needs a capacity, or its bits and hashes")
    items = capacity or 1
    if hashes is not None and hashes > sizing.MAX_HASHES:
        raise SettingError(f"hashes must be at most {sizing.MAX_HASHES}, not {hashes}")
    try:
        if bits is None and hashes is not None:
            bits = sizing.bits_for_hash_count(items, fpr, hashes)
        bits = bits or sizing.optimal_bits(items, fpr)
    except (OverflowError, ValueError):
        bits = 1 << 80
    sizing.require_memory(bits * cell_bits // 8)
    return CellLayout(
        bits, hashes or min(sizing.MAX_HASHES, sizing.optimal_hash_count(bits, items))
    )


class CellFilter(Filter):
    """A filter in which an item is present when all of its k cells are occupied."""

    _layout: CellLayout
    _cells: Stored
    _items: int
    _cell_bits = 1  # A cell is a counter of this width, which stays full once it is full.

    @property
    def bits(self) -> int:
        """m: the number of bits, or of counters in a counting filter."""
        return self._layout.cells

    @property
    def hashes(self) -> int:
        """k: the number of cells for each item."""
        return self._layout.hashes

    @property
    def _full(self) -> int:
        return (1 << self._cell_bits) - 1

    def __len__(self) -> int:
        return self._items

    def expected_fpr(self, items: int | None = None) -> float:
        return sizing.bloom_fpr(self.bits, self.hashes, len(self) if items is None else items)

    def fill_fpr(self) -> float:
        return (self._occupied() / self.bits) ** self.hashes

    def estimate_distinct(self) -> float:
        """The number of distinct items that the fill implies."""
        return sizing.estimate_distinct(self.bits, self.hashes, self._occupied())

    def add(self, item: Item) -> None:
        cells = whole(self._cells).data
        with WRITING:
            for position in self._layout.positions_of(item):
                self._occupy_one(cells, position)
            self._items += 1

    def __contains__(self, item: Item) -> bool:
        cells = whole(self._cells).data
        return all(self._read_one(cells, each) for each in self._layout.positions_of(item))

    def _add(self, items: Items) -> None:
        for chunk in self._layout.chunks(in_order(items.hashes)):
            self._occupy(self._layout.positions(chunk).ravel())
        with WRITING:
            self._items += len(items)

    def _contains(self, items: Items) -> Mask:
        found = np.zeros(len(items), bool)
        for at in range(0, len(items), _CHUNK_POSITIONS):
            starts, widths, walk, strides = self._layout.probe(
                items.hashes[at : at + _CHUNK_POSITIONS]
            )
            alive = np.arange(len(walk))
            for step in range(self.hashes):
                steps = walk[alive] + strides[alive] * np.uint32(step)
                alive = alive[self._read(CellLayout.place(starts[alive], widths[alive], steps)) > 0]
                if not len(alive):
                    break
            found[at + alive] = True
        return found

    def _parameters(self) -> dict[str, int]:
        return {"bits": self.bits, "hashes": self.hashes, "items": self._items}

    def _arrays(self) -> dict[str, Stored]:
        return {"cells": self._cells}

    def _restore(self, parameters: Mapping[str, int], arrays: Mapping[str, Stored]) -> None:
        self._layout = CellLayout(parameters["bits"], parameters["hashes"])
        self._cells, self._items = arrays["cells"], parameters["items"]
        room = 8 * len(self._cells) // self._cell_bits
        if not (0 < self.hashes <= sizing.MAX_HASHES and 0 < self.bits <= room):
            raise ValueError("the filter's size contradicts its cells")

    def _read(self, positions: Ints) -> Codes:
        offsets = positions if self._cell_bits == 1 else positions * self._cell_bits
        return self._cells.take(offsets >> 3) >> (offsets & 7).astype(np.uint8) & self._full

    def _read_one(self, cells: memoryview, position: int) -> int:
        offset = position * self._cell_bits
        return cells[offset >> 3] >> (offset & 7) & (1 << self._cell_bits) - 1

    def _occupy_one(self, cells: memoryview, position: int, step: int = 1) -> None:
        offset, full = position * self._cell_bits, (1 << self._cell_bits) - 1
        if cells[offset >> 3] >> (offset & 7) & full != full:
            cells[offset >> 3] += step << (offset & 7)

    @abstractmethod
    def _occupy(self, positions: Ints) -> None: ...

    @abstractmethod
    def _occupied(self) -> int: ...
