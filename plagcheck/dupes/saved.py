"""The dupes file: saving a SignatureSet, and looking texts up in it.

docs/near-duplicates.md gives the layout. Signatures are not kept, only their band keys.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Floats, Ints, owners, ranges
from plagcheck.core.lsh import look_up, require_threshold
from plagcheck.core.minhash import MinHash, sign
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.core.storage.container import DUPES, Container, require_replaceable, write_container
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.signatures import DOCUMENT_ROW, SignatureSet, SignedBatch
from plagcheck.dupes.strings import StringStore
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.reading import read_inputs

_STRING_SECTIONS = ("data", "offsets", "counts")
_COMPARED_AT_ONCE = 512


@contextmanager
def saving(path: Path) -> Iterator[Callable[[SignatureSet], None]]:
    """A function that saves a SignatureSet. A path that cannot be written fails before any work."""

    def save(corpus: SignatureSet) -> None:
        _write(scratch / "draft", corpus)
        publish(scratch / "draft", path)

    require_replaceable(path, DUPES)
    with workspace(path) as scratch:
        yield save


def _write(path: Path, corpus: SignatureSet) -> None:
    with write_container(path, DUPES) as writer:
        writer.meta["settings"] = asdict(
            replace(corpus.settings, rows=corpus.settings.banding.rows)
        )
        writer.add("tables", corpus.tables)
        writer.add("copies", corpus.copies.astype(np.uint32))
        writer.add("copy_offsets", corpus.copy_offsets.astype(np.uint32))
        for prefix, strings in (("names", corpus.names), ("texts", corpus.texts)):
            for name in _STRING_SECTIONS:
                writer.add(f"{prefix}.{name}", getattr(strings, name))


@dataclass(frozen=True)
class Match:
    document: str
    jaccard: float
    text: str


class DupesFile:
    """A mapped dupes file. A look-up reads a few pages of each band, and the candidates' text."""

    def __init__(self, path: Path):
        self._file = file = Container(path, DUPES)
        with file.interpreting():
            stored = {"hashing": 1, **file.meta["settings"]}  # Version 1 did not record it.
            self.settings = DupeSettings(**{**stored, "dropped": tuple(stored["dropped"])})
            self._minhash = MinHash(self.settings.hashes, self.settings.seed)
            self._tables, self._copies = file.sections["tables"], file.sections["copies"]
            self._copy_offsets = file.sections["copy_offsets"]
            self._names = StringStore(**file.under("names."))
            self._texts = StringStore(**file.under("texts."))

    def __len__(self) -> int:
        return len(self._copy_offsets) - 1

    def as_batch(self) -> SignedBatch:
        """The saved documents, ready to be assembled with more. They are not signed again."""
        count, bands = len(self), self.settings.banding.bands
        self._file.verify()
        with self._file.interpreting():
            representatives = np.full(count, -1)
            representatives[self._copies.read()] = owners(np.diff(self._copy_offsets.read()))
            tables = self._tables.read().reshape(bands, -1)
            keys = np.zeros((count, bands), np.uint32)
            for band, table in enumerate(tables):
                keys[table.astype(np.uint32), band] = table >> 32
            # A representative's number serves as the digest, and only a length of 0 matters.
            rows = np.zeros(count, DOCUMENT_ROW)
            rows["length"], rows["digest"] = representatives >= 0, representatives.astype("S16")
            names, texts = StringStore.joined([self._names]), StringStore.joined([self._texts])
            sketches = np.zeros((count, self.settings.hashes), np.uint8)
            return SignedBatch(names, texts, rows, sketches, keys[representatives])

    def look_up(
        self, inputs: Iterable[Input], threshold: float, job: Job, *, exact: bool = False
    ) -> Iterator[tuple[str | None, list[Match]]]:
        """Yield the name of each document, or None if it has none, with its matches."""
        require_threshold(threshold)
        for query in job.log.sift(read_inputs(inputs, self.settings.reading(job.reading))):
            if (matches := self.similar(query.text, threshold, exact=exact)) is None:
                name = query.name or "the text"
                job.log.warnings.append(f"{name} is empty once cleaned, so has no match")
            yield query.name or None, matches or []

    def similar(self, text: str, threshold: float, *, exact: bool = False) -> list[Match] | None:
        """The matches, best first, or None if cleaning leaves no text. `exact` skips LSH."""
        own = self.settings.shingle_sets([text])
        if not len(own.hashes):
            return None
        with self._file.interpreting():
            if exact:
                representatives = np.flatnonzero(np.diff(self._copy_offsets.read()))
            else:
                keys = self.settings.banding.keys(sign(self._minhash, own.hashes, own.offsets))
                representatives = look_up(
                    self._tables.take, len(self._tables) // keys.size, keys[0]
                )
            similarities = self._similarities(text, representatives, threshold)
            kept = similarities >= threshold
            return self._matches(representatives[kept], similarities[kept])

    def _similarities(self, text: str, representatives: Ints, threshold: float) -> Floats:
        found: list[Floats] = [np.empty(0)]
        for at in range(0, len(representatives), _COMPARED_AT_ONCE):
            texts = self._texts.take(representatives[at : at + _COMPARED_AT_ONCE])
            sets, others = self.settings.shingle_sets([text, *texts]), np.arange(len(texts)) + 1
            found.append(jaccard(sets, np.zeros_like(others), others, threshold))
        return np.concatenate(found)

    def _matches(self, representatives: Ints, similarities: Floats) -> list[Match]:
        starts = self._copy_offsets.take(representatives).astype(np.int64)
        counts = self._copy_offsets.take(representatives + 1) - starts
        numbers = self._copies.take(ranges(starts, counts))
        similarities = np.repeat(similarities, counts)
        order = np.lexsort((numbers, -similarities))
        names, texts = self._names.take(numbers[order]), self._texts.take(numbers[order])
        return list(map(Match, names, similarities[order].tolist(), texts))
