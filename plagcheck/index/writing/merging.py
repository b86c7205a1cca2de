"""Writing a table of postings from sorted runs, and from what is kept of an old table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, bisect
from plagcheck.core.storage.container import ContainerWriter
from plagcheck.index.job import Crew
from plagcheck.index.postings import Layout, StoredPostings
from plagcheck.index.writing.spill import RANGES, Run, gather, slabs

_FEW = 1 << 20


@dataclass(frozen=True)
class PostingSources:
    """New runs, each with the number of its first block, and the kept blocks of an old table."""

    runs: Sequence[Run]
    shifts: Sequence[int]
    old: StoredPostings | None = None
    kept: Array | None = None


def write_postings(
    writer: ContainerWriter, sources: PostingSources, blocks: int, crew: Crew
) -> None:
    layout, old = Layout.holding(blocks), sources.old
    sizes = np.zeros((1 << layout.bucket_bits) + 1, np.int64)
    few = sum(map(len, sources.runs)) < _FEW
    if old and old.layout == layout and few and sources.kept is not None and sources.kept.all():
        entries = _inserted(old, np.sort(gather(sources.runs, (0, RANGES), sources.shifts)), sizes)
    else:
        entries = _merged(sources, layout, sizes, crew)
    writer.stream("postings.entries", "u4", entries)
    offsets = np.cumsum(sizes, out=sizes)
    writer.add("postings.directory", offsets if offsets[-1] >> 32 else offsets.astype(np.uint32))


def _merged(sources: PostingSources, layout: Layout, sizes: Array, crew: Crew) -> Iterator[Array]:
    """Yields the entries, and counts those of bucket b into sizes[b + 1]."""
    old, kept = sources.old, sources.kept
    renumbered = None if kept is None else np.where(kept, np.cumsum(kept) - 1, -1)

    def merge(slab: tuple[int, int]) -> Array:
        postings = gather(sources.runs, slab, sources.shifts)
        is_sorted = not len(postings)
        if old and renumbered is not None:
            postings = np.concatenate([old.unpack(slab, renumbered), postings])
        if not is_sorted:
            postings.sort()
        first, end = layout.bucket_span(slab)
        edges = np.arange(first, end, dtype=np.uint64) << (64 - layout.bucket_bits)
        sizes[first + 1 : end + 1] = np.diff(np.searchsorted(postings, edges), append=len(postings))
        return layout.entries(postings)

    total = sum(map(len, sources.runs)) + (len(old.entries) if old else 0)
    return crew.map("Writing", merge, slabs(total))


def _inserted(old: StoredPostings, postings: Array, sizes: Array) -> Iterator[Array]:
    """A small addition needs no sorting: its entries go between the old ones."""
    offsets = old.directory.read().astype(np.int64)
    buckets, entries = old.layout.buckets(postings), old.layout.entries(postings)
    sizes[1:] = np.diff(offsets) + np.bincount(buckets, minlength=len(sizes) - 1)
    places = bisect(old.entries.take, entries, offsets[buckets], offsets[buckets + 1])
    for start in range(0, len(old.entries) + 1, _FEW):
        first, end = np.searchsorted(places, [start, start + _FEW])
        stretch = old.entries.read(start, min(start + _FEW, len(old.entries)))
        yield np.insert(stretch, places[first:end] - start, entries[first:end])
