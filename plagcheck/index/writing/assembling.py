"""The second half of a build: parts, and what is kept of an old file, become a new file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import chain, groupby
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import (
    Bytes,
    Hashes,
    Ints,
    Mask,
    bisect,
    offsets_of,
)
from plagcheck.core.filters.base import write_filter
from plagcheck.core.storage.container import INDEX, ContainerWriter, write_container
from plagcheck.index.catalog import LENGTH, Catalog
from plagcheck.index.file import CODE_SUFFIX, HASHING_NAMES, IndexFilter, Shard
from plagcheck.index.gists import write_gists
from plagcheck.index.job import Job, Slab
from plagcheck.index.origin import as_runs
from plagcheck.index.postings import PostingLayout, StoredPostings
from plagcheck.index.settings import IndexSettings
from plagcheck.index.texts import write_texts
from plagcheck.index.writing.filling import new_filter
from plagcheck.index.writing.parts import IndexPart
from plagcheck.index.writing.spill import RANGES, gather, slabs
from plagcheck.meaning.gist import packed

_GIST_BATCH_CHARACTERS = 3_000_000
_MAX_INSERTED = 1 << 20  # Fewer new postings than this are inserted, and more are merged.


@dataclass(frozen=True)
class ShardWriter:
    """Writes the `kept` documents of an `old` file, and after them the new `parts`."""

    settings: IndexSettings
    parts: Sequence[IndexPart]
    job: Job
    old: Shard | None = None
    kept: Mask = field(default_factory=lambda: np.zeros(0, bool))

    def write(self, scratch: Path, screen: IndexFilter | None = None) -> Path:
        """Write a draft in `scratch`. With no `screen`, a new filter is sized to fit."""
        screen = screen or new_filter(self.settings, self.parts, self.job)
        old, parts, draft = self.old, self.parts, scratch / f"{os.urandom(8).hex()}.draft"
        before, kept = old.catalog.load() if old else Catalog.blank([]), self.kept
        catalog = Catalog.joined([before.select(kept), *(part.catalog for part in parts)])
        origins = [old.origin(number) for number in np.flatnonzero(kept).tolist()] if old else []
        origins += [part.origin for part in parts for _ in part.catalog.names]
        settings = asdict(self.settings)
        if not self.settings.model:
            del settings["model"]
        hashing = HASHING_NAMES[settings.pop("hashing")] + CODE_SUFFIX * settings.pop("code")
        with write_container(draft, INDEX) as writer:
            writer.meta |= {"hashing": hashing, "settings": settings}
            writer.meta["origins"] = list(as_runs(origins))
            writer.meta |= {"capacity": screen.capacity, "load": screen.load}
            catalog.write(writer)
            write_filter(screen.filter, writer)
            if not self.settings.filter_only:
                kept_blocks = np.repeat(kept, before.block_counts)
                self._write_texts(writer, catalog, kept_blocks)
                self._write_postings(writer, kept_blocks)
            if self.settings.model:
                new_gists = (part.gists.read() for part in parts if part.gists)
                write_gists(writer, catalog, chain(self._old_gists(), new_gists))
            if self.settings.code:
                self._write_fingerprints(writer)
        return draft

    def _write_fingerprints(self, writer: ContainerWriter) -> None:
        old = self.old
        kept = [old.fingerprints(n) for n in np.flatnonzero(self.kept).tolist()] if old else []
        counts = [*map(len, kept), *(n for part in self.parts for n in part.fingerprint_counts)]
        new = (part.fingerprints.read() for part in self.parts if part.fingerprints)
        writer.add("programs.offsets", offsets_of(counts))
        writer.stream("programs.fingerprints", "u8", chain(kept, new))

    def _old_gists(self) -> Iterator[Bytes]:
        """The gists of the kept documents. A file that has none gets them from its texts."""
        old, model = self.old, self.job.model
        if old and old.settings.model:
            yield from old.gists.data(self.kept)
        elif old and model:
            ends = np.cumsum(old.catalog.load().table[:, LENGTH]) // _GIST_BATCH_CHARACTERS
            for _, batch in groupby(np.flatnonzero(self.kept).tolist(), ends.__getitem__):
                numbers = list(batch)
                for gists in model.gists([old.texts.text(number) for number in numbers]):
                    yield packed(gists).ravel()
                self.job.progress("Embedding", numbers[-1] + 1, len(ends))

    def _write_texts(self, writer: ContainerWriter, catalog: Catalog, kept_blocks: Mask) -> None:
        old, parts = self.old, self.parts
        rows = [old.texts.rows()[kept_blocks] if old else np.zeros((0, 3), np.int64)]
        rows += [part.block_rows for part in parts]
        new_data = (part.text.read() for part in parts if part.text)
        data = chain(old.texts.data(kept_blocks) if old else (), new_data)
        write_texts(writer, catalog, np.concatenate(rows), data)

    def _write_postings(self, writer: ContainerWriter, kept_blocks: Mask) -> None:
        """Merge the parts' sorted runs with the old postings of the kept blocks."""
        counts = [int(kept_blocks.sum()), *(len(part.block_rows) for part in self.parts)]
        *first_blocks, block_count = offsets_of(counts)[1:].tolist()
        runs = [run for part in self.parts for run in part.postings]
        shifts = [first for part, first in zip(self.parts, first_blocks) for _ in part.postings]
        layout, old = PostingLayout.holding(block_count), self.old.postings if self.old else None
        renumbered = np.where(kept_blocks, np.cumsum(kept_blocks) - 1, -1)
        # While the entries are written, the size of bucket b is counted into sizes[b + 1].
        sizes = np.zeros((1 << layout.bucket_bits) + 1, np.int64)

        def merge(slab: Slab) -> Hashes:
            postings = gather(runs, slab, shifts)
            is_sorted = not len(postings)
            if old:
                postings = np.concatenate([old.unpack(slab, renumbered), postings])
            if not is_sorted:
                postings.sort()
            first, end = layout.bucket_span(slab)
            edges = np.arange(first, end, dtype=np.uint64) << (64 - layout.bucket_bits)
            sizes[first + 1 : end + 1] = np.diff(postings.searchsorted(edges), append=len(postings))
            return layout.entries(postings)

        added = sum(map(len, runs))
        if old and old.layout == layout and added < _MAX_INSERTED and kept_blocks.all():
            entries = _insert(old, np.sort(gather(runs, (0, RANGES), shifts)), sizes)
        else:
            total = added + (len(old.entries) if old else 0)
            entries = self.job.map_slabs("Writing", merge, slabs(total))
        writer.stream("postings.entries", "u4", entries)
        offsets = np.cumsum(sizes, out=sizes)
        writer.add("postings.directory", offsets if offsets[-1] >> 32 else offsets.astype("u4"))


def _insert(old: StoredPostings, postings: Hashes, sizes: Ints) -> Iterator[Hashes]:
    """Yield the old entries with a few new ones between them, which needs no sorting."""
    offsets = old.directory.read().astype(np.int64)
    buckets, entries = old.layout.buckets(postings), old.layout.entries(postings)
    sizes[1:] = np.diff(offsets) + np.bincount(buckets, minlength=len(sizes) - 1)
    places = bisect(old.entries.take, entries, offsets[buckets], offsets[buckets + 1])
    for start in range(0, len(old.entries) + 1, _MAX_INSERTED):
        first, end = np.searchsorted(places, [start, start + _MAX_INSERTED])
        stretch = old.entries.read(start, min(start + _MAX_INSERTED, len(old.entries)))
        yield np.insert(stretch, places[first:end] - start, entries[first:end])
