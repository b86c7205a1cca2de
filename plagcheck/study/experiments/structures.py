"""Sets and filters side by side: the rate for a given memory, and the memory for a given rate."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from plagcheck.core.filters import sizing
from plagcheck.core.filters.cells import CellFilter
from plagcheck.core.filters.exact import ExactFilter
from plagcheck.core.filters.kinds import make_filter
from plagcheck.study.comparison import python_bytes
from plagcheck.study.experiments.hash_count import POWERS
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table
from plagcheck.study.probing import FROM_FILL, HOW, MEASURED, THEORY, observed, probe, rate_series

KINDS = ("bloom", "counting", "bitstring", "fingerprint")
RATES = (0.1, 0.01, 1e-3, 1e-6, 1e-9, 1e-12)
_COUNTER_BITS, _MAX_FINGERPRINT = 4, 64
_SET_PROBES = 100_000


def _cells(kind: str, bits: int, items: int) -> int:
    """The `bits` parameter that makes a filter fit in so many bits of memory."""
    if kind == "fingerprint":
        return max(1, min(_MAX_FINGERPRINT, bits // items))
    return bits // _COUNTER_BITS if kind == "counting" else bits


def _filter_row(material: Material, kind: str, bits: int, random: Generator) -> Row:
    items = len(material.distinct)
    cells = _cells(kind, bits, items)
    held = make_filter(kind, items, bits=cells, counter_bits=_COUNTER_BITS)
    held.add_many(material.items())
    has_cells = isinstance(held, CellFilter)
    return {
        "structure": kind,
        "items": items,
        "bits": bits,
        "bytes": held.nbytes,
        "hashes": held.hashes if isinstance(held, CellFilter) else None,
        "fingerprint_bits": None if has_cells else cells,
        **probe(held, items, random, 20_000_000 if has_cells else 1_000_000),
    }


def _set_rows(material: Material, random: Generator) -> list[Row]:
    strings, exact = set(material.distinct.strings()), ExactFilter()
    exact.add_many(material.distinct.items)
    # No n-gram holds a "#".
    absent = [f"#{number}" for number in random.integers(1 << 62, size=_SET_PROBES).tolist()]
    measured = {
        "set": (python_bytes(strings), sum(each in strings for each in absent)),
        "exact": (exact.nbytes, int(exact.contains_many(absent).sum())),
    }
    return [
        {
            **{"structure": name, "items": len(strings), "bits": None, "bytes": size},
            **{"hashes": None, "fingerprint_bits": None, **observed(hits, len(absent))},
            **{"fpr_fill": 0.0, "fpr_theory": 0.0},
        }
        for name, (size, hits) in measured.items()
    ]


def bytes_needed(kind: str, items: int, fpr: float) -> int | None:
    """By formula, since a bit string for a low rate is too large to make."""
    if kind == "fingerprint":
        width = sizing.fingerprint_bits(items, fpr)
        return math.ceil(items * width / 8) if width <= _MAX_FINGERPRINT else None
    if kind == "bitstring":
        return math.ceil(sizing.bits_for_hash_count(items, fpr, 1) / 8)
    cell_bits = _COUNTER_BITS if kind == "counting" else 1
    return math.ceil(sizing.optimal_bits(items, fpr) * cell_bits / 8)


def _choice(items: int, fpr: float, exact: int) -> Row:
    sizes = {**{kind: bytes_needed(kind, items, fpr) for kind in KINDS}, "exact": exact}
    return {
        "fpr_target": fpr,
        **{f"{kind}_bytes": size for kind, size in sizes.items()},
        "smallest": min(sizes, key=lambda kind: sizes[kind] or math.inf),
    }


def _theory(kind: str, bits: int, items: int) -> float:
    cells = _cells(kind, bits, items)
    if kind == "fingerprint":
        return -math.expm1(-items / 2**cells)
    best = 1 if kind == "bitstring" else sizing.optimal_hash_count(cells, items)
    return sizing.bloom_fpr(cells, min(best, sizing.MAX_HASHES), items)


def _panels(rows: list[Row], items: int) -> list[Panel]:
    budgets = np.logspace(POWERS[0], POWERS[-1], 200, base=2).astype(int).tolist()
    rates = np.geomspace(RATES[-1], RATES[0], 200).tolist()
    by_memory, by_rate = [], []
    for colour, kind in enumerate(KINDS):
        curve = [_theory(kind, bits, items) for bits in budgets]
        by_memory += [
            Series("line", budgets, curve, "", colour),
            *rate_series([row for row in rows if row["structure"] == kind], "bits", kind, colour),
        ]
        needed = [(bytes_needed(kind, items, fpr) or math.nan) / 1e6 for fpr in rates]
        by_rate.append(Series("line", rates, needed, kind, colour))
    for colour, name in enumerate(("exact", "set"), len(KINDS)):
        size = next(row["bytes"] for row in rows if row["structure"] == name) / 1e6
        by_rate.append(Series("line", rates, [size] * len(rates), name, colour))
    smallest = min(each.y[-1] for each in by_rate)
    memory = Axis("Memory (MB)", "log", (smallest / 2, 4 * by_rate[-1].y[0]))
    rate = Axis("False-positive rate", "log")
    return [
        Panel("The rate for a given memory", Axis("Memory (bits)", "log2"), rate, by_memory),
        Panel("The memory for a given rate", rate, memory, by_rate),
    ]


def run(material: Material, random: Generator) -> Findings:
    items, sets = len(material.distinct), _set_rows(material, random)
    rows = sets + [
        _filter_row(material, kind, 1 << power, random) for kind in KINDS for power in POWERS
    ]
    choices = [_choice(items, fpr, sets[1]["bytes"]) for fpr in RATES]
    rate_columns = (
        *(Column("structure", "structure", "text"), Column("bits", "bits", "power")),
        *(Column("bytes", "memory", "bytes"), Column("hashes", "k"), *MEASURED, FROM_FILL, THEORY),
    )
    choice_columns = (
        Column("fpr_target", "rate", "target"),
        *(Column(f"{kind}_bytes", kind, "bytes") for kind in (*KINDS, "exact")),
        Column("smallest", "smallest", "text"),
    )
    return Findings(
        material.subject,
        [
            Table("rates", "False-positive rate at equal memory", rate_columns, rows),
            Table("choice", "Memory for a given rate, by formula", choice_columns, choices),
        ],
        _panels(rows, items),
        [
            "`set` is a Python set of the strings. `counting` spends its bits on 4-bit counters, "
            "and is the one filter that can delete. A fingerprint gets bits / items bits, 64 at "
            "most; short ones merge, so their set takes less than its allowance.",
            f"Items are 64-bit hashes, so no filter but `exact` really gets below n / 2^64 = "
            f"{items / 2**64:.0e}.",
            HOW,
        ],
    )
