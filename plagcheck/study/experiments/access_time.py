"""A counting filter's time to insert, search and delete, against the items that it holds."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence
from typing import Any

from numpy.random import Generator

from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.filters.items import Items
from plagcheck.study.comparison import MIN_TIMING
from plagcheck.study.material import Material, ladder
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values

RATE = 0.01
OPERATIONS = ("insert", "search", "delete")
_SINGLE, _ROUNDS = 20, 5
# A batch of more than a tenth of the items is inserted another, faster way, which would hide
# the effect of size. So the smallest filter holds ten batches.
_BATCHES, _MIN_BATCH, _MAX_BATCH = 10, 50, 1_000
_SPAN = 16


def _cycle(steps: Sequence[Callable[[Any], object]], arguments: Sequence[Any]) -> list[float]:
    """CPU seconds for one call of each step. Together the steps leave the filter as it was."""
    spent, calls = [0.0] * len(steps), 0
    while sum(spent) < MIN_TIMING * len(steps) or not all(spent):
        for at, step in enumerate(steps):
            start = time.process_time()
            for argument in arguments:
                step(argument)
            spent[at] += time.process_time() - start
        calls += len(arguments)
    return [seconds / calls for seconds in spent]


def _measure(material: Material, size: int, batch: int, random: Generator) -> Row:
    held = CountingBloomFilter(size, RATE)
    order = random.permutation(size)
    moving = material.distinct.select(order[:batch])
    held.add_many(Items(material.distinct.hashes[order[batch:]]))
    bulk = _cycle((held.add_many, held.contains_many, held.remove_many), [Items(moving.hashes)])
    held.add_many(Items(moving.hashes[_SINGLE:]))
    strings = list(moving.select(slice(_SINGLE)).strings())
    single = _cycle((held.add, held.__contains__, held.remove), strings)
    return {
        "items": size,
        "batch": batch,
        "hashes": held.hashes,
        "bytes": held.nbytes,
        **{f"{name}_seconds": seconds / batch for name, seconds in zip(OPERATIONS, bulk)},
        **{f"single_{name}_seconds": seconds for name, seconds in zip(OPERATIONS, single)},
    }


def _panel(rows: list[Row], title: str, prefix: str, unit: str, scale: float) -> Panel:
    sizes, series = values(rows, "items"), []
    for colour, name in enumerate(OPERATIONS):
        times = values(rows, f"{prefix}{name}_seconds", scale)
        flat = [statistics.median(times)] * len(sizes)
        series += [
            Series("line", sizes, flat, "", colour),
            Series("points", sizes, times, name, colour),
        ]
    top = 1.6 * max(max(each.y) for each in series)
    time_axis = Axis(f"CPU time for an item ({unit})", limits=(0, top))
    return Panel(title, Axis("Items stored", "log"), time_axis, series)


def run(material: Material, random: Generator) -> Findings:
    items = len(material.firsts)
    material.require_ngrams(_SPAN * _BATCHES * _MIN_BATCH)
    batch = min(_MAX_BATCH, items // (_SPAN * _BATCHES * _MIN_BATCH) * _MIN_BATCH)
    sizes = ladder(_BATCHES * batch, items)
    # Other programs only ever slow a round down, so the fastest is the truest.
    rounds = [[_measure(material, size, batch, random) for size in sizes] for _ in range(_ROUNDS)]
    rows: list[Row] = [
        {key: min(row[key] for row in tries) for key in tries[0]} for tries in zip(*rounds)
    ]
    columns = [
        *(Column("items", "items"), Column("bytes", "memory", "bytes")),
        *(Column(f"{name}_seconds", f"bulk\n{name}", "seconds") for name in OPERATIONS),
        *(Column(f"single_{name}_seconds", f"single\n{name}", "seconds") for name in OPERATIONS),
    ]
    return Findings(
        material.subject,
        [Table("times", f"CPU time for an item in a counting filter at {RATE:.0%}", columns, rows)],
        [
            _panel(rows, f"In bulk calls of {batch:,} hashes", "", "ns", 1e9),
            _panel(rows, "One string a call", "single_", "µs", 1e6),
        ],
        [
            f"Each operation touches k = {rows[-1]['hashes']} counters at any size, so in theory "
            f"its time is constant. A bulk call takes {batch:,} hashes, and a single call one "
            f"string. Searches are for items that are present. Best of {_ROUNDS} rounds."
        ],
    )
