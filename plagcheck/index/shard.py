"""One index file: opening it, and writing it from parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.core.container import INDEX, Container, ContainerWriter, write_container
from plagcheck.core.filter import write_filter
from plagcheck.core.kinds import read_filter
from plagcheck.errors import SavedFileError
from plagcheck.index.catalog import PAGED, Catalog, StoredCatalog
from plagcheck.index.job import Crew
from plagcheck.index.parts import Part
from plagcheck.index.postings import PostingSources, StoredPostings, write_postings
from plagcheck.index.screen import Screen
from plagcheck.index.settings import IndexSettings
from plagcheck.index.texts import StoredTexts, write_texts
from plagcheck.readers.document import Document
from plagcheck.text.ngrams import NgramSpec

# Names the rules from text to hashes and keys, which docs/index-format.md spells out.
HASHING = "nfkc-casefold/murmur3-x64-128/1"


class Shard:
    """An open index file. A filter-only one has no `texts` and no `postings`."""

    def __init__(self, path: Path):
        self.path = path
        container = self.container = Container(path, INDEX)
        with container.interpreting():
            meta = container.meta
            if meta["hashing"] != HASHING:
                raise SavedFileError(f"{path} was hashed by a newer plagcheck. Upgrade plagcheck")
            saved = meta["settings"]
            self.settings = IndexSettings(**{**saved, "spec": NgramSpec(**saved["spec"])})
            self.totals = {
                key: int(meta[key]) for key in ("documents", "words", "ngrams", "characters")
            }
            self.screen = self.read_screen(writable=False)
            self.catalog = StoredCatalog(container)
            if not self.settings.filter_only:
                self.texts, self.postings = StoredTexts(container), StoredPostings(container)

    def read_screen(self, *, writable: bool) -> Screen:
        meta = self.container.meta
        stored = read_filter(self.container, writable=writable)
        return Screen(stored, int(meta["capacity"]), int(meta["load"]))

    def document(self, number: int) -> Document:
        paged = bool(self.catalog.row(number)[PAGED])
        return Document(self.catalog.name(number), self.texts.text(number), paged=paged)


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
        writer.meta |= {"hashing": HASHING, "settings": asdict(contents.settings)}
        writer.meta |= {"capacity": screen.capacity, "load": screen.load}
        catalog.write(writer)
        write_filter(screen.filter, writer)
        if not contents.settings.filter_only:
            _write_evidence(writer, catalog, contents, crew)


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
