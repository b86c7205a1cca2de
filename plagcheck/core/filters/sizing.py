"""The formulas that relate a filter's size, its load and its false-positive rate."""

from __future__ import annotations

import math
import os

from plagcheck.errors import SettingError

MAX_HASHES = 128


def require_rate(fpr: float) -> None:
    if not 0 < fpr < 1:
        raise SettingError(f"the false-positive rate must lie between 0 and 1, not {fpr}")


def require_threshold(threshold: float) -> None:
    if not 0 < threshold <= 1:
        raise SettingError(f"the threshold is above 0 and at most 1, not {threshold:g}")


def require_positive(**values: int | None) -> None:
    for name, value in values.items():
        if value is not None and value < 1:
            raise SettingError(f"{name.replace('_', ' ')} must be at least 1, not {value}")


def physical_memory() -> int | None:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return None


def require_memory(size: int) -> None:
    """Refuse early what the system would grant lazily and later kill the process for."""
    if size > 0.9 * (physical_memory() or 1 << 40):
        amount = f"{size // 10**6:,} MB" if size < 10**15 else "over a petabyte"
        raise SettingError(
            f"a filter of {amount} does not fit in memory. "
            "Choose a higher false-positive rate, a lower capacity or fewer bits"
        )


def optimal_bits(items: int, fpr: float) -> int:
    """The fewest cells that hold the items at a rate: -n ln p / (ln 2)^2."""
    return max(1, math.ceil(-items * math.log(fpr) / math.log(2) ** 2))


def optimal_hash_count(bits: int, items: int) -> int:
    """The number of hashes that gives the fewest false positives: (m / n) ln 2."""
    return max(1, round(bits / items * math.log(2)))


def bits_for_hash_count(items: int, fpr: float, hashes: int) -> int:
    """The cells needed when the number of hashes is fixed: -k n / ln(1 - p^(1/k))."""
    return max(1, math.ceil(-hashes * items / math.log1p(-(fpr ** (1 / hashes)))))


def bloom_fpr(bits: int, hashes: int, items: int) -> float:
    """The chance that a new item finds all its cells set: (1 - e^(-k n / m))^k."""
    return abs(math.expm1(-hashes * items / bits)) ** hashes


def estimate_distinct(bits: int, hashes: int, ones: int) -> float:
    """The number of distinct items that a fill implies: -(m / k) ln(1 - ones / m)."""
    return math.inf if ones >= bits else abs(bits / hashes * math.log1p(-ones / bits))


def fingerprint_bits(items: int, fpr: float) -> int:
    """The narrowest fingerprint that holds the items at a rate: log2(n / -ln(1 - p))."""
    return max(1, math.ceil(math.log2(items) - math.log2(-math.log1p(-fpr))))


def birthday_bits(items: int) -> float:
    """The fingerprint width at which a first collision is expected: log2((n / 1.25)^2)."""
    return math.log2((items / 1.25) ** 2)
