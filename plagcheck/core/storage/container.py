"""The file format under indexes, filters and near-duplicate files: named arrays with checksums.

docs/index-format.md gives the layout. A page is checked the first time that it is read, so
a reader never sees a damaged byte and never pays for pages that it does not need.
"""

from __future__ import annotations

import json
import mmap
import os
import stat
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import mmh3
import numpy as np

from plagcheck.core.arrays import AnyArray, Ints
from plagcheck.core.storage.background import writing_behind
from plagcheck.errors import SavedFileError, cause_of

MAGIC = b"\x89PLAGCK\n"
PAGE = 4096
_HEADER = struct.Struct("<8s4sI")  # magic, kind, version
_FOOTER = struct.Struct("<Q8s")  # length and checksum of the table of contents


@dataclass(frozen=True)
class Kind:
    """`version` is the format version that is written, and the newest that is read."""

    tag: bytes
    noun: str
    remedy: str
    version: int = 1


INDEX = Kind(b"INDX", "index", "Build one with: plagcheck build CORPUS")
FILTER = Kind(b"FILT", "filter", "Save one with Filter.save")
DUPES = Kind(b"DUPE", "dupes file", "Write one with: plagcheck dupes PATH --save FILE", 4)


def _checksum(data: bytes | memoryview) -> bytes:
    return mmh3.mmh3_x64_128_digest(data)[:8]


def _damaged(path: Path, kind: Kind) -> SavedFileError:
    return SavedFileError(f"{path} is damaged or cut short. {kind.remedy}")


def _foreign(path: Path, kind: Kind, head: bytes = b"") -> SavedFileError:
    if head.startswith(MAGIC + DUPES.tag):
        return SavedFileError(
            f"{path} is a dupes file, not a plagcheck {kind.noun}. "
            "Only plagcheck similar and plagcheck add read it"
        )
    if head.startswith(MAGIC + INDEX.tag):
        return SavedFileError(f"{path} is an index, not a plagcheck {kind.noun}. {kind.remedy}")
    return SavedFileError(f"{path} is not a plagcheck {kind.noun}. {kind.remedy}")


def _extent(size: int) -> tuple[int, int]:
    """The bytes that an array takes once padded, and the bytes of its checksums."""
    return -(-size // 8) * 8, -(-size // PAGE) * 8


def require_replaceable(path: Path, kind: Kind) -> None:
    """Refuse to write over anything but a file of this kind, or the start of one."""
    if not path.exists():
        return
    if path.is_file():
        with path.open("rb") as stream:
            if (MAGIC + kind.tag).startswith(stream.read(len(MAGIC) + len(kind.tag))):
                return
    raise SavedFileError(
        f"{path} exists and is not a plagcheck {kind.noun}, so it is left alone. "
        "Choose another name"
    )


class FileSection:
    """A mapped array that checks each page before it hands out any byte of it."""

    def __init__(self, stored: memoryview, dtype: str, length: int, path: Path, kind: Kind):
        self._array = np.frombuffer(stored, dtype, length)
        padded, _ = _extent(self._array.nbytes)
        self.stored, self._data, self._sums = stored, stored[:padded], stored[padded:]
        self._unchecked = np.ones(len(self._sums) // 8, bool)
        self._origin = path, kind
        self.dtype, self.nbytes = self._array.dtype, self._array.nbytes

    def __len__(self) -> int:
        return len(self._array)

    def _check(self, pages: list[int]) -> None:
        data, sums = self._data, self._sums
        for page in pages:
            if _checksum(data[page * PAGE : (page + 1) * PAGE]) != sums[page * 8 : page * 8 + 8]:
                raise _damaged(*self._origin)
        self._unchecked[pages] = False

    def take(self, indices: Ints) -> AnyArray:
        try:
            pages = indices // (PAGE // self.dtype.itemsize)
            fresh = pages[self._unchecked.take(pages)]
        except IndexError:
            raise _damaged(*self._origin) from None
        if len(fresh):
            self._check(list(set(fresh.tolist())))
        return self._array.take(indices)

    def read(self, start: int = 0, end: int | None = None) -> AnyArray:
        end = len(self) if end is None else end
        if not 0 <= start <= end <= len(self):
            raise _damaged(*self._origin)
        first, last = start * self.dtype.itemsize // PAGE, -(-end * self.dtype.itemsize // PAGE)
        if self._unchecked[first:last].any():
            self._check((np.flatnonzero(self._unchecked[first:last]) + first).tolist())
        return self._array[start:end]

    def slice_by(self, offsets: FileSection, item: int) -> AnyArray:
        """One piece of a ragged array whose pieces begin at `offsets`."""
        return self.read(*offsets.read(item, item + 2).tolist())


Stored: TypeAlias = "AnyArray | FileSection"


def whole(stored: Stored) -> AnyArray:
    return stored.read() if isinstance(stored, FileSection) else stored


class Container:
    """An open file: `meta` holds its settings and `sections` its arrays."""

    def __init__(self, path: Path, kind: Kind):
        self.path, self.kind, self.location = path, kind, os.path.abspath(path)
        view = self._map()
        self.size = len(view)
        length, checksum = _FOOTER.unpack(view[-_FOOTER.size :])
        contents_at = self.size - _FOOTER.size - length
        if contents_at < _HEADER.size or _checksum(view[contents_at : -_FOOTER.size]) != checksum:
            raise self.damaged()
        self.identity: str = checksum.hex()
        self.sections: dict[str, FileSection] = {}
        with self.interpreting():
            contents = json.loads(bytes(view[contents_at : -_FOOTER.size]))
            self.meta: dict[str, Any] = contents["meta"]
            at = _HEADER.size
            for name, dtype, count, _ in contents["sections"]:
                end = at + sum(_extent(np.dtype(dtype).itemsize * count))
                self.sections[name] = FileSection(view[at:end], dtype, count, path, kind)
                at = end
        if at != contents_at:
            raise self.damaged()

    def _map(self) -> memoryview:
        path, kind = self.path, self.kind
        try:
            if not stat.S_ISREG(path.stat().st_mode):  # opening a pipe could wait for ever
                raise _foreign(path, kind)
            with path.open("rb") as stream:
                head = stream.read(_HEADER.size + _FOOTER.size)
                if not head or not (MAGIC + kind.tag).startswith(head[: len(MAGIC) + 4]):
                    raise _foreign(path, kind, head)
                if len(head) < _HEADER.size + _FOOTER.size:
                    raise self.damaged()
                version = self.version = int(_HEADER.unpack_from(head)[2])
                if version > kind.version:
                    raise SavedFileError(
                        f"{path} has format version {version}, newer than this plagcheck "
                        f"reads ({kind.version}). Upgrade plagcheck"
                    )
                if version < 1:
                    raise self.damaged()
                return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
        except FileNotFoundError:
            raise SavedFileError(f"no {kind.noun} at {path}. {kind.remedy}") from None
        except OSError as error:
            raise SavedFileError(f"cannot read {path}: {cause_of(error)}") from error

    def damaged(self) -> SavedFileError:
        return _damaged(self.path, self.kind)

    @contextmanager
    def interpreting(self) -> Iterator[None]:
        """Report contents that pass their checksum yet make no sense as damage."""
        try:
            yield
        except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError) as error:
            raise self.damaged() from error

    def under(self, prefix: str) -> dict[str, FileSection]:
        return {
            name.removeprefix(prefix): section
            for name, section in self.sections.items()
            if name.startswith(prefix)
        }

    def verify(self) -> None:
        for section in self.sections.values():
            section.read()


class ContainerWriter:
    """Writes sections one after another, so none has to be in memory whole."""

    def __init__(self, stream: BinaryIO):
        self._stream = stream
        self.meta: dict[str, Any] = {}
        self.contents: list[tuple[str, str, int, str]] = []

    def add(self, name: str, stored: Stored) -> None:
        if isinstance(stored, FileSection):
            # The old checksums travel with the bytes, so any damage stays detectable.
            self._stream.write(stored.stored)
            sums = stored.stored[_extent(stored.nbytes)[0] :]
            self.contents.append((name, stored.dtype.str, len(stored), _checksum(sums).hex()))
        else:
            self.stream(name, stored.dtype, [stored])

    def stream(self, name: str, dtype: np.dtype[Any] | str, parts: Iterable[AnyArray]) -> None:
        little = np.dtype(dtype).newbyteorder("<")
        sums: list[bytes] = []
        count, partial = 0, b""
        with writing_behind(self._stream) as write:
            for part in parts:
                data = np.ascontiguousarray(part, little).reshape(-1).view(np.uint8).data
                count += part.size
                write(data)
                taken = -len(partial) % PAGE
                partial, data = partial + bytes(data[:taken]), data[taken:]
                if len(partial) == PAGE:
                    sums.append(_checksum(partial))
                    partial = b""
                end = len(data) - len(data) % PAGE
                sums += [_checksum(data[at : at + PAGE]) for at in range(0, end, PAGE)]
                partial += bytes(data[end:])
        padding = bytes(-len(partial) % 8)
        if partial:
            sums.append(_checksum(partial + padding))
        table = b"".join(sums)
        self._stream.write(padding + table)
        self.contents.append((name, little.str, count, _checksum(table).hex()))


@contextmanager
def write_container(path: Path, kind: Kind) -> Iterator[ContainerWriter]:
    """Write a draft at `path`; atomic.publish then puts it in place."""
    with path.open("wb") as stream:
        stream.write(_HEADER.pack(MAGIC, kind.tag, kind.version))
        writer = ContainerWriter(stream)
        yield writer
        contents = {"meta": writer.meta, "sections": writer.contents}
        encoded = json.dumps(contents, sort_keys=True, separators=(",", ":")).encode()
        stream.write(encoded + _FOOTER.pack(len(encoded), _checksum(encoded)))
