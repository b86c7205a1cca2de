"""The number of distinct items that a Bloom filter's fill implies, against the true count."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from plagcheck.core.filters.bloom import BloomFilter
from plagcheck.core.filters.items import Items
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.study.probing import Z_95

RATE = 0.01
_STEPS = 16


def estimate_deviation(bits: int, hashes: int, items: int) -> float:
    """The estimate's standard deviation: sqrt(m (e^t - t - 1)) / k, where t = k n / m."""
    load = hashes * items / bits
    return math.sqrt(bits * (math.expm1(load) - load)) / hashes


def _panels(rows: list[Row]) -> list[Panel]:
    inserted, true = values(rows, "inserted"), values(rows, "distinct")
    counts = [
        Series("line", inserted, true, "true count", None),
        Series("points", inserted, values(rows, "estimate"), "estimate from the fill"),
    ]
    low, high = values(rows, "error_bound", -100), values(rows, "error_bound", 100)
    errors = [
        Series("band", inserted, [], "95% range in theory", 0, low, high),
        Series("points", inserted, values(rows, "error", 100), "measured"),
    ]
    reach = 1.7 * max(*high, *map(abs, errors[1].y))
    x = Axis("N-grams inserted, repeats included")
    return [
        Panel("The estimate", x, Axis("Distinct n-grams"), counts),
        Panel("Its error", x, Axis("Error (%)", limits=(-reach, reach)), errors),
    ]


def run(material: Material, random: Generator) -> Findings:
    stream = material.stream.hashes
    held = BloomFilter(len(material.distinct), RATE)
    rows: list[Row] = []
    for part in np.array_split(stream, _STEPS):
        held.add_many(Items(part))
        true, estimate = int(np.searchsorted(material.firsts, len(held))), held.estimate_distinct()
        rows.append(
            {
                **{"inserted": len(held), "distinct": true, "estimate": estimate},
                "error": estimate / true - 1,
                "error_bound": Z_95 * estimate_deviation(held.bits, held.hashes, true) / true,
            }
        )
    columns = (
        *(Column("inserted", "inserted"), Column("distinct", "distinct")),
        *(Column("estimate", "estimate"), Column("error", "error", "percent")),
        Column("error_bound", "95% within", "percent"),
    )
    title = f"A Bloom filter of {held.bits:,} bits and {held.hashes} hashes"
    return Findings(
        material.subject,
        [Table("counts", title, columns, rows)],
        _panels(rows),
        ["The estimate is -(m / k) ln(1 - ones / m). A repeat sets no new bit."],
    )
