"""A counting filter's memory against its false-positive rate, and against its items."""

from __future__ import annotations

import math

from numpy.random import Generator

from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.study.probing import HOW, MEASURED, probe

RATES = (0.2, 0.1, 0.05, 0.02, 0.01, 1e-3, 1e-4, 1e-5)
FIXED_RATE = 0.01
_STEPS = 8
_COLUMNS = (
    Column("hashes", "k"),
    Column("bytes", "4-bit", "bytes"),
    Column("bytes_theory", "theory", "bytes"),
    Column("bytes_8_bit", "8-bit", "bytes"),
    *MEASURED,
)


def _measure(material: Material, items: int, fpr: float, random: Generator) -> Row:
    held = CountingBloomFilter(items, fpr)
    held.add_many(material.items(items))
    return {
        "items": items,
        "fpr_target": fpr,
        "counters": held.bits,
        "hashes": held.hashes,
        "bytes": held.nbytes,
        "bytes_theory": -items * math.log(fpr) / math.log(2) ** 2 * held.counter_bits / 8,
        "bytes_8_bit": CountingBloomFilter(items, fpr, counter_bits=8).nbytes,
        **probe(held, items, random, 10_000_000),
    }


def _series(rows: list[Row], theory_key: str, measured_key: str) -> list[Series]:
    seen = [row for row in rows if row[measured_key]]
    series = []
    for colour, (key, width) in enumerate((("bytes", 4), ("bytes_8_bit", 8))):
        theory = values(rows, "bytes_theory", width / 4e6)
        label = f"{width}-bit counters"
        series += [
            Series("line", values(rows, theory_key), theory, "", colour),
            Series("points", values(seen, measured_key), values(seen, key, 1e-6), label, colour),
        ]
    return series


def run(material: Material, random: Generator) -> Findings:
    count = len(material.distinct)
    by_rate = [_measure(material, count, fpr, random) for fpr in RATES]
    sizes = [count * step // _STEPS for step in range(1, _STEPS + 1)]
    by_items = [_measure(material, size, FIXED_RATE, random) for size in sizes]
    fixed, memory = f"At a rate of {FIXED_RATE:.0%}", Axis("Memory (MB)")
    rate, items = Column("fpr_target", "target", "target"), Column("items", "items")
    return Findings(
        material.subject,
        [
            Table("rate", "Memory by rate, with 4- and 8-bit counters", (rate, *_COLUMNS), by_rate),
            Table("items", fixed, (items, *_COLUMNS), by_items),
        ],
        [
            Panel(
                f"With {count:,} items",
                Axis("False-positive rate", "log"),
                memory,
                _series(by_rate, "fpr_target", "fpr_measured"),
            ),
            Panel(fixed, Axis("Items stored"), memory, _series(by_items, "items", "items")),
        ],
        ["In theory n items at rate p take -n ln p / (ln 2)^2 counters.", HOW],
    )
