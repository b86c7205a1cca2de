"""The bit string: a Bloom filter with one hash. One probe a search, but about n / p bits."""

from __future__ import annotations

from plagcheck.core.filters.bloom import BloomFilter


class BitStringFilter(BloomFilter):
    """One bit for each item. Give `capacity` and `fpr`, or `bits` by hand."""

    kind = "bitstring"

    def __init__(self, capacity: int | None = None, fpr: float = 0.01, *, bits: int | None = None):
        super().__init__(capacity, fpr, bits=bits, hashes=1)


FILTER_CLASS = BitStringFilter
