"""The five filters by name."""

from __future__ import annotations

from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.bloom import BitStringFilter, BloomFilter
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.filters.exact import ExactFilter
from plagcheck.core.filters.fingerprint import FingerprintFilter
from plagcheck.errors import SettingError

FILTERS: dict[str, type[Filter]] = {
    "counting": CountingBloomFilter,
    "bloom": BloomFilter,
    "bitstring": BitStringFilter,
    "fingerprint": FingerprintFilter,
    "exact": ExactFilter,
}


def make_filter(
    kind: str,
    capacity: int,
    fpr: float = 0.01,
    bits: int | None = None,
    hashes: int | None = None,
    counter_bits: int = 4,
) -> Filter:
    if kind == "counting":
        return CountingBloomFilter(
            capacity, fpr, bits=bits, hashes=hashes, counter_bits=counter_bits
        )
    if kind == "bloom":
        return BloomFilter(capacity, fpr, bits=bits, hashes=hashes)
    if kind == "bitstring":
        return BitStringFilter(capacity, fpr, bits=bits)
    if kind == "fingerprint":
        return FingerprintFilter(capacity, fpr, bits=bits)
    if kind == "exact":
        return ExactFilter()
    raise SettingError(f"there is no {kind!r} filter. Choose from: {', '.join(FILTERS)}")
