"""The second half of a build: parts, and what is kept of an old file, become a new file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.core.filters.base import write_filter
from plagcheck.core.storage.container import INDEX, ContainerWriter, write_container
from plagcheck.index.catalog import Catalog
from plagcheck.index.file import HASHING_NAMES, Screen, Shard
from plagcheck.index.gists import write_gists
from plagcheck.index.job import Crew
from plagcheck.index.origin import Origins, as_runs
from plagcheck.index.settings import IndexSettings
from plagcheck.index.texts import write_texts
from plagcheck.index.writing.merging import PostingSources, write_postings
from plagcheck.index.writing.parts import Part


@dataclass(frozen=True)
class Kept:
    """The documents of an old file that go into the new one."""

    shard: Shard
    catalog: Catalog
    documents: Array


@dataclass(frozen=True)
class Contents:
    settings: IndexSettings
    screen: Screen
    parts: Sequence[Part]
    kept: Kept | None = None


def write_shard(draft: Path, contents: Contents, crew: Crew) -> None:
    kept, screen = contents.kept, contents.screen
    old = [kept.catalog.select(kept.documents)] if kept else []
    catalog = Catalog.joined([*old, *(part.catalog for part in contents.parts)])
    with write_container(draft, INDEX) as writer:
        settings = asdict(contents.settings)
        if not contents.settings.model:
            del settings["model"]
        writer.meta |= {"hashing": HASHING_NAMES[settings.pop("hashing")], "settings": settings}
        writer.meta["origins"] = list(as_runs(_origins(contents)))
        writer.meta |= {"capacity": screen.capacity, "load": screen.load}
        catalog.write(writer)
        write_filter(screen.filter, writer)
        if not contents.settings.filter_only:
            _write_evidence(writer, catalog, contents, crew)
        if contents.settings.model:
            old_gists = kept.shard.gists.data(kept.documents) if kept else ()
            new_gists = (part.gists.read() for part in contents.parts if part.gists)
            write_gists(writer, catalog, chain(old_gists, new_gists))


def _origins(contents: Contents) -> Origins:
    kept = contents.kept
    old = map(kept.shard.origin, np.flatnonzero(kept.documents).tolist()) if kept else ()
    return [
        *old,
        *chain.from_iterable([part.origin] * len(part.catalog) for part in contents.parts),
    ]


def _write_evidence(
    writer: ContainerWriter, catalog: Catalog, contents: Contents, crew: Crew
) -> None:
    parts, kept = contents.parts, contents.kept
    blocks = np.repeat(kept.documents, kept.catalog.block_counts) if kept else np.zeros(0, bool)
    old_rows = kept.shard.texts.rows()[blocks] if kept else np.zeros((0, 3), np.int64)
    rows = [old_rows, *(part.block_rows for part in parts)]
    data = chain(
        kept.shard.texts.data(blocks) if kept else (),
        (part.text.read() for part in parts if part.text),
    )
    write_texts(writer, catalog, np.concatenate(rows), data)
    first_blocks = offsets_of([len(each) for each in rows]).tolist()
    sources = PostingSources(
        [run for part in parts for run in part.postings],
        [first for part, first in zip(parts, first_blocks[1:]) for _ in part.postings],
        kept.shard.postings if kept else None,
        blocks if kept else None,
    )
    write_postings(writer, sources, first_blocks[-1], crew)
