"""The list of an index's documents."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, compress, pairwise

import numpy as np

from plagcheck.core.arrays import Ints, Mask, offsets_of
from plagcheck.core.paths import fold_case
from plagcheck.core.storage.container import Container, ContainerWriter
from plagcheck.readers.recognition import COLLECTIONS, format_by_name
from plagcheck.text.characters import encode

BLOCK = 4096  # code points of text that are stored, and found, together
_ID_MARK = re.compile("#")
_COLUMNS = 6
WORDS, NGRAMS, LENGTH, PAGED = range(2, _COLUMNS)  # after two columns of digest


def digest_of(text: str) -> bytes:
    import hashlib

    return hashlib.sha256(encode(text)).digest()[:16]


def identity_of(name: str, home: str | None = None) -> str:
    """What two spellings of one path have in common. `home` stands for the current folder."""
    home = home or os.getcwd()
    for mark in _ID_MARK.finditer(name):
        # A record's id is no path: two that differ by a slash, or in case, are two records.
        if collection := _collection(name[: mark.start()], home):
            return collection + name[mark.start() :]
    return _normalised(name, home)


def _normalised(path: str, home: str) -> str:
    # macOS writes an accent as a character of its own, and other systems join it to its letter.
    whole = fold_case(os.path.normcase(os.path.normpath(os.path.join(home, path))))
    return unicodedata.normalize("NFC", whole)


def file_behind(name: str) -> str | None:
    """The file that a document's name stands for: itself, or its archive or collection."""
    while not os.path.exists(name) and (cut := max(name.rfind("#"), name.rfind("/"))) > 0:
        name = name[:cut]
    return name if os.path.isfile(name) else None


@lru_cache(maxsize=64)
def _collection(path: str, home: str) -> str | None:
    return _normalised(path, home) if path == "-" or format_by_name(path) in COLLECTIONS else None


@dataclass(frozen=True)
class Catalog:
    """A name and a row of `table` for each document, in the order that they were added."""

    names: list[str]
    table: Ints

    def __len__(self) -> int:
        return len(self.names)

    @classmethod
    def blank(cls, names: list[str]) -> Catalog:
        return cls(names, np.zeros((len(names), _COLUMNS), "<i8"))

    @classmethod
    def joined(cls, catalogs: Sequence[Catalog]) -> Catalog:
        names = list(chain.from_iterable(each.names for each in catalogs))
        return cls(names, np.concatenate([each.table for each in (cls.blank([]), *catalogs)]))

    def select(self, kept: Mask) -> Catalog:
        return Catalog(list(compress(self.names, kept.tolist())), self.table[kept])

    def digest(self, document: int) -> bytes:
        return self.table[document, :2].tobytes()

    @property
    def block_counts(self) -> Ints:
        counts: Ints = -(-self.table[:, LENGTH] // BLOCK)
        return counts

    def write(self, writer: ContainerWriter) -> None:
        names = [encode(name) for name in self.names]
        writer.meta |= {
            "documents": len(self),
            "words": int(self.table[:, WORDS].sum()),
            "ngrams": int(self.table[:, NGRAMS].sum()),
            "characters": int(self.table[:, LENGTH].sum()),
        }
        writer.add("documents.names", np.frombuffer(b"".join(names), np.uint8))
        writer.add("documents.name_offsets", offsets_of([len(name) for name in names]))
        writer.add("documents.table", self.table)


class StoredCatalog:
    """A saved catalog, read a document at a time."""

    def __init__(self, container: Container):
        self._container = container
        self._names, self._offsets, self._table = (
            container.sections[f"documents.{name}"] for name in ("names", "name_offsets", "table")
        )

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def name(self, document: int) -> str:
        with self._container.interpreting():
            name = self._names.slice_by(self._offsets, document).tobytes()
            return name.decode("utf-8", "surrogatepass")

    def row(self, document: int) -> Ints:
        return self._table.read(document * _COLUMNS, (document + 1) * _COLUMNS)

    def digest(self, document: int) -> bytes:
        return self.row(document)[:2].tobytes()

    def holds(self, digest: bytes) -> bool:
        digests = self._table.read().reshape(-1, _COLUMNS)[:, :2]
        return bool((digests == np.frombuffer(digest, "<i8")).all(axis=1).any())

    def load(self) -> Catalog:
        data = self._names.read().tobytes()
        with self._container.interpreting():
            spans = pairwise(self._offsets.read().tolist())
            names = [data[start:end].decode("utf-8", "surrogatepass") for start, end in spans]
            return Catalog(names, self._table.read().reshape(len(names), _COLUMNS).copy())
