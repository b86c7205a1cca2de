"""Measuring a false-positive rate, by asking for items that were never inserted."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from plagcheck.core.filters.base import Filter
from plagcheck.study.measurements import Column, Row, Series, values

Z_95 = 1.959964
# Enough hits for an interval of about 3% either way.
_WANTED_HITS = 4_000
_MIN_PROBES, _BOUNDING_PROBES, _BATCH = 100_000, 1_000_000, 1 << 17

MEASURED = (
    Column("fpr_measured", "measured", "measured"),
    Column("fpr_high", "95% interval", "interval"),
)
FROM_FILL = Column("fpr_fill", "by fill", "rate")
THEORY = Column("fpr_theory", "theory", "rate")
HOW = (
    "Rates are measured with items that were never inserted. Where none of them was a false "
    "positive, the interval is an upper bound."
)


def interval(hits: int, probes: int) -> tuple[float, float]:
    """Wilson's 95% interval; with no hit, the exact one-sided bound, which is about 3 / probes."""
    if not hits:
        return 0.0, -math.expm1(math.log(0.05) / probes)
    square = Z_95**2
    middle = (hits + square / 2) / (probes + square)
    half = Z_95 * math.sqrt(hits * (probes - hits) / probes + square / 4) / (probes + square)
    return middle - half, 1.0 if hits == probes else middle + half


def observed(hits: int, probes: int) -> Row:
    low, high = interval(hits, probes)
    return {
        "probes": probes,
        "false_positives": hits,
        "fpr_measured": hits / probes,
        "fpr_low": low,
        "fpr_high": high,
    }


def probe(held: Filter, items: int, random: Generator, max_probes: int = 2_000_000) -> Row:
    """A filter's rate as measured, by its fill, and in theory for `items` distinct n-grams.

    The probes are integers, so none of them is an n-gram. The fill chooses only their number.
    """
    fill = held.fill_fpr()
    if fill * max_probes < 0.5:
        probes = min(max_probes, _BOUNDING_PROBES)
    else:
        probes = min(max_probes, max(_MIN_PROBES, round(_WANTED_HITS / fill)))
    first = int(random.integers(1 << 62))
    hits = sum(
        int(held.contains_many(np.arange(first + at, first + min(at + _BATCH, probes))).sum())
        for at in range(0, probes, _BATCH)
    )
    return {**observed(hits, probes), "fpr_fill": fill, "fpr_theory": held.expected_fpr(items)}


def rate_series(rows: Sequence[Row], key: str, label: str, colour: int) -> list[Series]:
    """Measured rates against `key` with their intervals, and the fill's where none was seen."""
    seen = [row for row in rows if row["false_positives"]]
    unseen = [row for row in rows if not row["false_positives"] and row.get("fpr_fill")]
    rates, low, high = (values(seen, each) for each in ("fpr_measured", "fpr_low", "fpr_high"))
    return [
        Series("points", values(seen, key), rates, label, colour, low, high),
        Series("hollow", values(unseen, key), values(unseen, "fpr_fill"), "", colour),
    ]
