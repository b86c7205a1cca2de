"""The input files of a data set, each opened as batches of records."""

from __future__ import annotations

import io
import os
import shutil
import sys
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from plagcheck.errors import SettingError
from plagcheck.readers import limits
from plagcheck.readers.discovery import STDIN, Entry, discover, name_of
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog, open_entry
from plagcheck.readers.recognition import RECORDS
from plagcheck.readers.records.batches import FileFormat, LineBatch, RecordBatch, Split
from plagcheck.readers.records.reader import SPREADSHEETS, record_batches

_MAX_BLANK_BYTES = 1024


@dataclass(frozen=True)
class WholeFile:
    """A file that is kept or removed as one, such as a text or a PDF."""

    entry: Entry
    format = FileFormat("document")

    def split(self, removed: Set[int]) -> Split:
        with open_entry(self.entry, ReadOptions()) as (_, _, stream):
            content = stream.read()
        return ([], [content]) if removed else ([content], [])


Batch = RecordBatch | WholeFile


class _Rewindable(io.RawIOBase):
    """A pipe that keeps its first bytes, so that it can be read again once it is recognised."""

    def __init__(self, path: str):
        self._pipe = sys.stdin.buffer if path == STDIN else io.BufferedReader(io.FileIO(path))
        self._start, self._position = self._pipe.read(2 * limits.MB), 0

    def readable(self) -> bool:
        return True

    seekable = readable

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (self._position if whence == io.SEEK_CUR else 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        kept = self._start[self._position : self._position + len(buffer)]
        data = kept or self._pipe.read(len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


class _Pipe(Entry):
    """A pipe that is streamed, and so can be read only once."""

    def open(self) -> IO[bytes]:
        return io.BufferedReader(_Rewindable(os.fsdecode(self.content)))


def _is_blank(stream: IO[bytes]) -> bool:
    start = stream.read(_MAX_BLANK_BYTES + 1)
    return len(start) <= _MAX_BLANK_BYTES and not start.strip()


@dataclass(frozen=True, eq=False)
class DataShard:
    """One input file. `relative` is its name within a folder of output."""

    name: str
    path: str
    relative: str
    entry: Entry

    def unsplittable(self) -> SettingError:
        return SettingError(
            f"{self.name}: records cannot be taken out of a spreadsheet or an archive. "
            "Save it as CSV or unpack it, or leave it out with --ignore"
        )

    def spool(self, path: Path) -> DataShard:
        """Copy a pipe to this path, so that it can be read twice. A file is left where it is."""
        if not self.entry.piped:
            return self
        with self.entry.open() as pipe, path.open("wb") as copy:
            shutil.copyfileobj(pipe, copy)
        entry = Entry(self.name, str(path), path.stat().st_size, named=True, piped=True)
        return replace(self, path=str(path), entry=entry)

    def batches(self, options: ReadOptions) -> Iterator[Batch]:
        """Yield at least one batch, or raise ReadError, which may also follow some batches."""
        options = replace(options, purpose="dupes")
        with open_entry(self.entry, options) as (_, kind, stream):
            if kind in RECORDS and kind not in SPREADSHEETS:
                yield from record_batches(stream, kind, options)
            elif kind == "plain" and _is_blank(stream):
                stream.seek(0)
                yield LineBatch(FileFormat("jsonl"), stream.read(), 1)  # It has no record.
            elif self.entry.piped:
                stream.seek(0)
                data = stream.read(limits.FILE_BYTES + 1)
                yield WholeFile(Entry(self.name, data, len(data), named=True))
            else:
                yield WholeFile(self.entry)


def find_shards(paths: Sequence[str], options: ReadOptions, log: ReadLog) -> list[DataShard]:
    """Each file once, in the order of reading. What is skipped or missing goes to the log."""
    shards: dict[str, DataShard] = {}
    for path in paths:
        is_folder = os.path.isdir(path)
        if path == STDIN or (os.path.exists(path) and not (is_folder or os.path.isfile(path))):
            pipe = _Pipe(name_of(path), path, sys.maxsize, named=True, piped=True)
            shards[path] = DataShard(pipe.name, path, "", pipe)
            continue
        for found in discover([path], options):
            if not isinstance(found, Entry):
                list(log.sift([found]))
                continue
            file = os.fsdecode(found.content)
            relative = os.path.relpath(file, path if is_folder else os.path.dirname(file))
            shards.setdefault(
                file, DataShard(found.name, file, relative.replace(os.sep, "/"), found)
            )
    return list(shards.values())
