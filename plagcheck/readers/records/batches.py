"""Batches of records. A batch gives the records' values, and can split their stored bytes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from plagcheck.readers.decoding import errors_for
from plagcheck.readers.records.fields import Row
from plagcheck.readers.records.json_records import json_lines
from plagcheck.text.notes import Note

StoredRecords = list[Any]  # bytes, or Arrow record batches for Parquet
Split = tuple[StoredRecords, StoredRecords]  # the kept records, and the removed ones


@dataclass(frozen=True)
class FileFormat:
    """How a file stores its records: `head`, the records with `separator` between them, `tail`.

    `kind` is jsonl, json (an array), object (of records), csv, sheet, parquet or document.
    UTF-16 and UTF-32 are held as UTF-8, and converted back to `wide_encoding` for writing.
    `notes` say what may be misread, and `unwritable` says why no exact copy can be made.
    Parquet has a `schema`, `codecs` for its columns, and keys and values in its `footer`.
    Its `retyped` columns keep their bytes in a copy, but not their logical type.
    """

    kind: str
    encoding: str = "utf-8"
    wide_encoding: str | None = None
    notes: tuple[Note, ...] = ()
    head: bytes = b""
    separator: bytes = b""
    tail: bytes = b""
    schema: Any = None
    codecs: tuple[str, ...] = ()
    footer: tuple[tuple[bytes, bytes], ...] = ()
    retyped: tuple[str, ...] = ()
    int96: bool = False
    unwritable: str | None = None

    @property
    def unit(self) -> str:
        """What a record's number counts."""
        units = {"jsonl": "line", "csv": "line", "sheet": "row", "parquet": "row"}
        return units.get(self.kind, "record")

    def decode(self, data: bytes | bytearray) -> str:
        return data.decode(self.encoding, errors_for(self.encoding))


class Divisible(Protocol):
    @property
    def format(self) -> FileFormat: ...

    def split(self, removed: Set[int]) -> Split:
        """Divide the stored records by whether their numbers are in `removed`."""


class RecordBatch(Divisible, Protocol):
    def rows(self) -> Iterator[Row]: ...


def _split(numbered: Iterable[tuple[int, bytes]], removed: Set[int]) -> Split:
    sides: Split = [], []
    for number, stored in numbered:
        sides[number in removed].append(stored)
    return sides


@dataclass(frozen=True)
class LineBatch:
    """Whole lines of JSON Lines, from line number `first`. A worker process can parse them."""

    format: FileFormat
    data: bytes
    first: int

    def rows(self) -> Iterator[Row]:
        encoding, errors = self.format.encoding, errors_for(self.format.encoding)
        # Splitting at one byte is several times as fast as splitting at any line end.
        lines = self.data.splitlines() if b"\r" in self.data else self.data.split(b"\n")
        return json_lines([line.decode(encoding, errors) for line in lines], self.first)

    def split(self, removed: Set[int]) -> Split:
        if not removed:
            return [self.data], []
        return _split(enumerate(self.data.splitlines(keepends=True), self.first), removed)


class StoredList(NamedTuple):
    """Stored records by their numbers, with the bytes `before` them and between them."""

    entries: list[tuple[int, bytes]]
    before: bytes = b""
    separator: bytes = b""


@dataclass(frozen=True)
class ParsedBatch:
    """Records that had to be parsed to find where they end.

    A JSON object has a list for each of its splits or columns, and other formats have one list.
    """

    format: FileFormat
    parsed: list[Row]
    lists: list[StoredList]

    def rows(self) -> Iterator[Row]:
        return iter(self.parsed)

    def split(self, removed: Set[int]) -> Split:
        sides: Split = [], []
        for entries, before, separator in self.lists:
            for side, chosen in zip(sides, _split(entries, removed)):
                side += [before, separator.join(chosen)] if before else chosen
        return sides
