"""Runs of records from one file. A batch gives their values, and splits them as they are stored."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from plagcheck.readers.compression import open_decompressed
from plagcheck.readers.decoding import errors_for
from plagcheck.readers.discovery import Entry
from plagcheck.readers.records.fields import Row
from plagcheck.readers.records.json_rows import json_lines

# Stored records: bytes, or Arrow record batches for Parquet.
Pieces = list[Any]


@dataclass(frozen=True)
class Layout:
    """What a file has besides its records: `head`, the records with `separator` between, `tail`.

    `kind` is jsonl, json, object, csv, parquet or document. The bytes of a file in UTF-16 or
    UTF-32 are held as UTF-8, and turned back into that `wide` encoding when they are written.
    `int96` is for Parquet's old timestamps, and `unwritable` says why no exact copy can be made.
    """

    kind: str
    encoding: str = "utf-8"
    wide: str | None = None
    head: bytes = b""
    separator: bytes = b""
    tail: bytes = b""
    schema: Any = None
    codec: str = "snappy"
    int96: bool = False
    unwritable: str | None = None

    @property
    def unit(self) -> str:
        """What the numbers of its records count."""
        return {"json": "record", "object": "record", "parquet": "row"}.get(self.kind, "line")

    def decode(self, data: bytes) -> str:
        return data.decode(self.encoding, errors_for(self.encoding))


@dataclass(frozen=True)
class Lines:
    """Whole lines of JSON Lines, from line number `first`. They are parsed by the worker."""

    layout: Layout
    data: bytes
    first: int

    def rows(self) -> Iterator[Row]:
        encoding, errors = self.layout.encoding, errors_for(self.layout.encoding)
        # Splitting at one byte is several times as fast as at any line end.
        lines = self.data.splitlines() if b"\r" in self.data else self.data.split(b"\n")
        return json_lines([line.decode(encoding, errors) for line in lines], self.first)

    def split(self, removed: Set[int]) -> tuple[Pieces, Pieces]:
        if not removed:
            return [self.data], []
        return _split(enumerate(self.data.splitlines(keepends=True), self.first), removed)


@dataclass(frozen=True)
class Parsed:
    """Records that had to be parsed to find their ends, with the bytes of each."""

    layout: Layout
    parsed: list[Row]
    stored: list[bytes]

    def rows(self) -> Iterator[Row]:
        return iter(self.parsed)

    def split(self, removed: Set[int]) -> tuple[Pieces, Pieces]:
        return _split(zip((number for number, _ in self.parsed), self.stored), removed)


@dataclass(frozen=True)
class Holder:
    """An array or object of JSON: the bytes `before` its entries, and those of each by record."""

    before: bytes
    separator: bytes
    entries: list[tuple[int, bytes]]


@dataclass(frozen=True)
class Nested:
    """All the records of a JSON object. Either side gets the whole object, less the others."""

    layout: Layout
    parsed: list[Row]
    holders: list[Holder]

    def rows(self) -> Iterator[Row]:
        return iter(self.parsed)

    def split(self, removed: Set[int]) -> tuple[Pieces, Pieces]:
        sides: tuple[Pieces, Pieces] = [], []
        for holder in self.holders:
            for side, entries in zip(sides, _split(iter(holder.entries), removed)):
                side += [holder.before, holder.separator.join(entries)]
        return sides


@dataclass(frozen=True)
class Columns:
    """An Arrow record batch, from row number `first`."""

    layout: Layout
    batch: Any
    first: int

    def rows(self) -> Iterator[Row]:
        from plagcheck.readers.records.parquet import batch_rows

        return batch_rows(self.batch, self.first)

    def split(self, removed: Set[int]) -> tuple[Pieces, Pieces]:
        """By slicing, since Arrow cannot filter columns of every type."""
        sides: tuple[Pieces, Pieces] = [], []
        at = 0
        for is_removed, run in groupby(
            self.first + row in removed for row in range(len(self.batch))
        ):
            length = len(list(run))
            sides[is_removed].append(self.batch.slice(at, length))
            at += length
        return sides


@dataclass(frozen=True)
class WholeFile:
    """A file that is kept or removed as one, such as a text or a PDF."""

    entry: Entry
    layout: Layout = Layout("document")

    def split(self, removed: Set[int]) -> tuple[Pieces, Pieces]:
        if isinstance(content := self.entry.content, str):
            with open_decompressed(content) as stream:
                content = stream.read()
        return ([], [content]) if removed else ([content], [])


Batch = Lines | Parsed | Nested | Columns | WholeFile


def _split(numbered: Iterator[tuple[int, bytes]], removed: Set[int]) -> tuple[Pieces, Pieces]:
    sides: tuple[Pieces, Pieces] = [], []
    for number, stored in numbered:
        sides[number in removed].append(stored)
    return sides
