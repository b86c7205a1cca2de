"""The dupes file: saving a SignatureSet, and looking texts up in it.

docs/near-duplicates.md gives the layout. Signatures are not kept, only their band keys.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import (
    Floats,
    Hashes,
    Ints,
    bisect,
    distinct,
    members,
    offsets_of,
    owners,
    ranges,
)
from plagcheck.core.filters.sizing import require_threshold
from plagcheck.core.hashing import mix
from plagcheck.core.lsh import look_up
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.core.storage.container import (
    DUPES,
    Container,
    require_replaceable,
    whole,
    write_container,
)
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.joining import Copies, find_copies, key_ranges, tables
from plagcheck.dupes.settings import JOINED_ENTRIES, DupeSettings
from plagcheck.dupes.signatures import (
    DOCUMENT_ROW,
    STRING_COLUMNS,
    SignatureSet,
    SignedBatch,
    sign_texts,
)
from plagcheck.dupes.storage import StringStore
from plagcheck.index.job import Job
from plagcheck.index.writing.spill import gather
from plagcheck.readers.discovery import Input
from plagcheck.readers.reading import read_inputs

_COMPARED_AT_ONCE = 512


@contextmanager
def saving(path: Path) -> Iterator[Callable[[SignatureSet, Job], None]]:
    """A function that saves a SignatureSet. A path that cannot be written fails before any work."""

    def save(corpus: SignatureSet, job: Job) -> None:
        _write(scratch / "draft", corpus, find_copies(corpus, job))
        publish(scratch / "draft", path)

    require_replaceable(path, DUPES)
    with workspace(path) as scratch:
        yield save


def _write(path: Path, corpus: SignatureSet, copies: Copies) -> None:
    settings = replace(corpus.settings, rows=corpus.settings.banding.rows)
    representatives = np.arange(len(corpus), dtype=np.uint32)
    representatives[copies.numbers] = copies.representatives
    filled = np.flatnonzero(np.concatenate([rows["length"] > 0 for rows in corpus.rows.chunks()]))
    counts = np.bincount(representatives[filled], minlength=len(corpus))
    with write_container(path, DUPES) as writer:
        writer.meta["settings"] = asdict(settings)
        writer.stream("tables", "u8", tables(corpus, copies))
        order = np.argsort(representatives[filled], kind="stable")
        writer.add("copies", filled[order].astype(np.uint32))
        writer.add("copy_offsets", offsets_of(counts).astype(np.uint32))
        for column, file in zip(STRING_COLUMNS, (corpus.names, corpus.texts, corpus.layouts)):
            writer.stream(f"{column}.data", "u1", file.data.chunks())
            writer.add(f"{column}.offsets", file.store().offsets)
            writer.add(f"{column}.counts", file.store().counts)


@dataclass(frozen=True)
class SimilarDocument:
    document: str
    jaccard: float
    text: str


def _sign_saved(settings: DupeSettings, strings: list[list[str]]) -> SignedBatch:
    return sign_texts(settings, *strings)


class DupesFile:
    """A mapped dupes file. A look-up reads a few pages of each band, and the candidates' text."""

    def __init__(self, path: Path):
        self._file = file = Container(path, DUPES)
        with file.interpreting():
            # Version 1 did not record the hashing, and versions before 3 compared whole texts.
            # Before version 4, answers only had to be alike.
            stored = {"hashing": 1, "by_field": False, "by_answer": False, **file.meta["settings"]}
            self.settings = DupeSettings(**{**stored, "dropped": tuple(stored["dropped"])})
            self._tables, self._copies = file.sections["tables"], file.sections["copies"]
            self._copy_offsets = file.sections["copy_offsets"]
            self._names = StringStore(**file.under("names."))
            self._texts = StringStore(**file.under("texts."))
            self._layouts = StringStore(**file.under("layouts.")) if file.version > 2 else None

    def __len__(self) -> int:
        return len(self._copy_offsets) - 1

    def as_batch(self) -> SignedBatch:
        """The saved documents, ready to be assembled with more. They are not signed again."""
        count, bands = len(self), self.settings.banding.bands
        self._file.verify()
        with self._file.interpreting():
            representatives = np.full(count, -1)
            representatives[self._copies.read()] = owners(np.diff(self._copy_offsets.read()))
            keys = np.zeros((count, bands), np.uint32)
            for band, table in enumerate(self._tables.read().reshape(bands, -1)):
                keys[table.astype(np.uint32), band] = table >> 32
            # A representative's number serves as the digest, and only a length of 0 matters.
            rows = np.zeros(count, DOCUMENT_ROW)
            rows["length"] = representatives >= 0
            rows["digest"] = mix(representatives.astype(np.uint64) + 1)[:, None]
            layouts = self._layouts or StringStore.from_strings([""] * count)
            stores = (vars(each).values() for each in (self._names, self._texts, layouts))
            strings = [StringStore(*(whole(part).copy() for part in each)) for each in stores]
            sketches = np.zeros((count, self.settings.hashes), np.uint8)
            return SignedBatch(strings, rows, sketches, keys[representatives])

    def add_candidates(self, corpus: SignatureSet, job: Job, *, exact: bool = False) -> None:
        """Add the saved documents that share a band with one in the corpus, or with `exact` all."""
        is_wanted, before = np.zeros(len(self), bool), len(corpus)
        with self._file.interpreting():
            size = len(self._tables) // self.settings.banding.bands
            if exact:
                is_wanted[self._tables.read(0, size).astype(np.uint32)] = True
            for band, runs in enumerate([] if exact else corpus.runs[:-1]):
                for key_range in key_ranges(runs):
                    keys = distinct(gather(*key_range) >> 32)
                    is_wanted[self._holders(keys, band * size, (band + 1) * size)] = True
            wanted = np.flatnonzero(is_wanted)
            chunks = np.array_split(wanted, len(wanted) // _COMPARED_AT_ONCE + 1)
            tasks = map(self._strings, chunks)
            corpus.extend(job.workers.map(partial(_sign_saved, self.settings), tasks))
        corpus.saved_count = len(corpus.rows) - before

    def _holders(self, keys: Hashes, start: int, end: int) -> Ints:
        """The documents that have one of these sorted keys, in one band's part of the tables."""
        if not len(keys):
            return np.empty(0, np.int64)
        bounds = np.array([keys[0] << 32, keys[-1] << 32 | 0xFFFFFFFF])
        start, end = bisect(self._tables.take, bounds, np.full(2, start), np.full(2, end)).tolist()
        steps = range(start, end, JOINED_ENTRIES)
        parts = (self._tables.read(at, min(at + JOINED_ENTRIES, end)) for at in steps)
        found = [part[members(part >> 32, keys)] for part in parts]
        return np.concatenate([np.empty(0, np.uint64), *found]).astype(np.uint32).astype(np.int64)

    def _strings(self, numbers: Ints) -> list[list[str]]:
        layouts = self._layouts.take(numbers) if self._layouts else [""] * len(numbers)
        return [self._names.take(numbers), self._texts.take(numbers), layouts]

    def look_up(
        self, inputs: Iterable[Input], threshold: float, job: Job, *, exact: bool = False
    ) -> Iterator[tuple[str | None, list[SimilarDocument]]]:
        """Yield the name of each document, or None if it has none, with its matches."""
        require_threshold(threshold)
        for query in job.log.sift(read_inputs(inputs, self.settings.reading(job.reading))):
            if (matches := self.similar(query.text, threshold, exact=exact)) is None:
                name = query.name or "the text"
                job.log.warnings.append(f"{name} is empty once cleaned, so has no match")
            yield query.name or None, matches or []

    def similar(
        self, text: str, threshold: float, *, exact: bool = False
    ) -> list[SimilarDocument] | None:
        """The matches, best first, or None if cleaning leaves no text. `exact` skips LSH."""
        if not (cleaned := self.settings.clean([text])[0]):
            return None
        with self._file.interpreting():
            if exact:
                representatives = np.flatnonzero(np.diff(self._copy_offsets.read()))
            else:
                keys = self.settings.banding.keys(self.settings.sign([cleaned]))
                representatives = look_up(
                    self._tables.take, len(self._tables) // keys.size, keys[0]
                )
            similarities = self._similarities(cleaned, representatives, threshold)
            kept = similarities >= threshold
            return self._matches(representatives[kept], similarities[kept])

    def _similarities(self, cleaned: str, representatives: Ints, threshold: float) -> Floats:
        found: list[Floats] = [np.empty(0)]
        for at in range(0, len(representatives), _COMPARED_AT_ONCE):
            texts = self.settings.clean(
                self._texts.take(representatives[at : at + _COMPARED_AT_ONCE])
            )
            sets, others = self.settings.shingle_sets([cleaned, *texts]), np.arange(len(texts)) + 1
            found.append(jaccard(sets, np.zeros_like(others), others, threshold))
        return np.concatenate(found)

    def _matches(self, representatives: Ints, similarities: Floats) -> list[SimilarDocument]:
        starts = self._copy_offsets.take(representatives).astype(np.int64)
        counts = self._copy_offsets.take(representatives + 1) - starts
        numbers = self._copies.take(ranges(starts, counts))
        similarities = np.repeat(similarities, counts)
        order = np.lexsort((numbers, -similarities))
        names, texts = self._names.take(numbers[order]), self._texts.take(numbers[order])
        return list(map(SimilarDocument, names, similarities[order].tolist(), texts))
