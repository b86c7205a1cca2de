"""A sorted set of b-bit fingerprints: any rate for log2(n / p) bits an item, by binary search."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from plagcheck.core.arrays import (
    Hashes,
    Ints,
    Mask,
    bisect,
    distinct,
    firsts,
)
from plagcheck.core.filters import sizing
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.items import Items
from plagcheck.core.storage.container import Stored
from plagcheck.errors import SettingError

_SLAB = 1 << 16


class FingerprintFilter(Filter):
    """The top `bits` bits of each item's hash. Give `capacity` and `fpr`, or `bits` by hand."""

    kind = "fingerprint"
    _bits: int
    _items: int
    _packed: Stored
    _pending: list[Hashes]

    def __init__(self, capacity: int | None = None, fpr: float = 0.01, *, bits: int | None = None):
        sizing.require_rate(fpr)
        sizing.require_positive(capacity=capacity, bits=bits)
        if bits is None:
            if capacity is None:
                raise SettingError("a fingerprint filter needs a capacity, or its bits")
            bits = sizing.fingerprint_bits(capacity, fpr)
        if bits > 64:
            raise SettingError(
                f"a fingerprint has at most 64 bits, not {bits}. Choose fewer bits or a higher rate"
            )
        self._restore({"bits": bits, "items": 0}, {"packed": np.zeros(1, np.uint64)})

    @property
    def bits(self) -> int:
        """b: the width of one fingerprint."""
        return self._bits

    def __len__(self) -> int:
        self._merge()
        return self._items

    def expected_fpr(self, items: int | None = None) -> float:
        """1 - e^(-n / 2^b)."""
        if items is None:  # colliding items have merged, so the fill is all that is known
            return self.fill_fpr()
        return abs(math.expm1(-items / 2**self._bits))

    def fill_fpr(self) -> float:
        return len(self) / (1 << self._bits)

    def _add(self, items: Items) -> None:
        self._pending.append(distinct(items.hashes >> (64 - self._bits)))

    def _contains(self, items: Items) -> Mask:
        wanted, count = items.hashes >> (64 - self._bits), len(self)
        if not count:
            return np.zeros(len(items), bool)
        at = bisect(self._unpack, wanted, np.zeros(len(items), int), np.full(len(items), count - 1))
        found: Mask = self._unpack(at) == wanted
        return found

    def _unpack(self, indices: Ints) -> Hashes:
        starts = indices * self._bits
        words, shifts = starts >> 6, (starts & 63).astype(np.uint64)
        joined = self._packed.take(words) >> shifts
        joined |= self._packed.take(words + 1) << (63 - shifts) << 1
        fingerprints: Hashes = joined & np.uint64((1 << self._bits) - 1)
        return fingerprints

    def _merge(self) -> None:
        """Fold pending fingerprints in. Deferred, as each merge rewrites the whole array."""
        if not self._pending:
            return
        merged = np.concatenate([self._unpack(np.arange(self._items)), *self._pending])
        self._pending = []
        merged.sort()
        merged = merged[firsts(merged)]
        packed = np.zeros(len(merged) * self._bits // 64 + 2, "<u8")
        for at in range(0, len(merged), _SLAB):
            slab = merged[at : at + _SLAB].astype("<u8").view(np.uint8).reshape(-1, 8)
            bits = np.unpackbits(slab, axis=1, count=self._bits, bitorder="little")
            data, start = np.packbits(bits, bitorder="little"), at * self._bits // 8
            packed.view(np.uint8)[start : start + len(data)] = data
        self._packed, self._items = packed, len(merged)

    def _parameters(self) -> dict[str, int]:
        return {"bits": self._bits, "items": len(self)}

    def _arrays(self) -> dict[str, Stored]:
        self._merge()
        return {"packed": self._packed}

    def _restore(self, parameters: Mapping[str, int], arrays: Mapping[str, Stored]) -> None:
        self._bits = parameters["bits"]
        self._items = parameters["items"]
        self._packed = arrays["packed"]
        self._pending = []
        if not (0 < self._bits <= 64 and 0 <= self._items * self._bits <= 64 * len(self._packed)):
            raise ValueError("the filter's size contradicts its fingerprints")
