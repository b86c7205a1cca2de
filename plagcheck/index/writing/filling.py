"""An index's filter: sizing it, filling it from runs, and keeping count of its load."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plagcheck.core.arrays import distinct
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.filters.items import Items
from plagcheck.index.file import IndexFilter
from plagcheck.index.job import Job
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.parts import IndexPart
from plagcheck.index.writing.spill import RANGES, SortedRun, gather, slabs

HEADROOM = 1.1  # trades file size against how soon `add` has to regrow the filter
_COUNTED_EXACTLY = 1 << 21


def _runs(parts: Sequence[IndexPart]) -> list[SortedRun]:
    return [run for part in parts for run in part.ngrams]


def count_load(parts: Sequence[IndexPart], unless_in: Filter | None = None) -> int:
    """Count the distinct n-grams. Hashes are uniform, so a sample of key ranges is enough."""
    runs = _runs(parts)
    total = sum(map(len, runs))
    sampled = min(RANGES, math.ceil(RANGES * _COUNTED_EXACTLY / max(total, 1)))
    hashes = distinct(gather(runs, (0, sampled)))
    if unless_in is not None:
        hashes = hashes[~unless_in.contains_many(Items(hashes))]
    return len(hashes) * RANGES // sampled


def _fill(target: Filter, parts: Sequence[IndexPart], job: Job) -> None:
    if target.kind == "exact":
        for part in parts:
            for items in part.spelled_items():
                target.add_many(items)
        return
    runs = _runs(parts)

    def fill(slab: tuple[int, int]) -> None:
        hashes = gather(runs, slab)
        hashes.sort()
        target.add_many(Items(hashes))

    for _ in job.map_slabs("Filling the filter", fill, slabs(sum(map(len, runs)))):
        pass


def _capacity_at(target: Filter, fpr: float, at_least: int) -> int:
    """The load at which a filter sized by hand reaches a rate."""
    capacity = at_least
    while target.expected_fpr(grown := math.ceil(capacity * 1.02)) <= fpr and grown < 1 << 60:
        capacity = grown
    return capacity


def new_filter(
    settings: IndexSettings, parts: Sequence[IndexPart], job: Job, headroom: float = HEADROOM
) -> IndexFilter:
    load = count_load(parts)
    capacity = settings.capacity or math.ceil(load * headroom) + 1
    # With the bits given, the number of hashes should suit today's load.
    made = settings.make_filter(settings.capacity or (max(load, 1) if settings.bits else capacity))
    if settings.bits and not settings.capacity:
        capacity = _capacity_at(made, settings.fpr, capacity)
    _fill(made, parts, job)
    return IndexFilter(made, capacity, len(made) if made.kind == "exact" else load)


def load_after_adding(screen: IndexFilter, parts: Sequence[IndexPart]) -> int:
    if screen.filter.kind == "exact":
        return 0  # it grows to fit, so no load is too much
    fresh = count_load(parts, unless_in=screen.filter)
    most = sum(map(len, _runs(parts)))
    seen_by_chance = screen.expected_fpr
    return screen.load + (most if seen_by_chance > 0.5 else round(fresh / (1 - seen_by_chance)))


def with_added(screen: IndexFilter, parts: Sequence[IndexPart], load: int, job: Job) -> IndexFilter:
    _fill(screen.filter, parts, job)
    return replace(screen, load=len(screen.filter) if screen.filter.kind == "exact" else load)


def with_removed(screen: IndexFilter, parts: Sequence[IndexPart]) -> IndexFilter:
    """Raises MissingItemError if the filter does not hold the parts' n-grams."""
    counting, runs, gone = screen.filter, _runs(parts), 0
    assert isinstance(counting, CountingBloomFilter)
    for slab in slabs(sum(map(len, runs))):
        hashes = np.sort(gather(runs, slab))
        counting.remove_many(Items(hashes))
        gone += int(np.count_nonzero(~counting.contains_many(Items(distinct(hashes)))))
    estimate = screen.load - round(gone / (1 - min(screen.expected_fpr, 0.5)))
    return replace(screen, load=max(0, min(estimate, len(counting))))
