"""tar files, in the order in which they are stored, since a packed one cannot jump back."""

from __future__ import annotations

import posixpath
import tarfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.archives.members import ArchiveMember, BrokenLinkError, entries
from plagcheck.readers.archives.names import decode_names
from plagcheck.readers.discovery import Entry, Found
from plagcheck.readers.document import ReadOptions


class _Content:
    """A member's bytes, each read from the archive only once."""

    def __init__(self, archive: tarfile.TarFile, info: tarfile.TarInfo):
        self._file, self._size, self._data = archive.extractfile(info), info.size, b""

    def read(self, count: int | None) -> bytes:
        assert self._file is not None
        if count is None:
            limits.require_size(self._size)
        missing = (self._size if count is None else count) - len(self._data)
        self._data += self._file.read(max(missing, 0))
        return self._data[:count]


def _refuse_link(target: str, _: int | None) -> bytes:
    raise BrokenLinkError(f"a link to {target}, which is not in the archive. Pack that file too")


def _require_end(stream: IO[bytes], offset: int) -> None:
    """Require zeros after the last member, as Python takes a damaged header for the end."""
    stream.seek(offset)
    size = 0
    while rest := stream.read(limits.MB):
        size += len(rest)
        if rest.strip(b"\0"):
            raise ReadError(
                "damaged, so that some of its files are lost. Get a new copy", code="damaged"
            )
    if size < tarfile.BLOCKSIZE:
        raise EOFError


def _linked(
    links: list[tarfile.TarInfo], files: dict[str, tarfile.TarInfo]
) -> Iterator[tuple[tarfile.TarInfo, tarfile.TarInfo | None]]:
    """Each link with its file, in the order of the files, so that one pass reads them all."""

    def target(link: tarfile.TarInfo) -> tarfile.TarInfo | None:
        folder = posixpath.dirname(link.name) if link.issym() else ""
        return files.get(posixpath.normpath(posixpath.join(folder, link.linkname)))

    pairs = [(link, target(link)) for link in links]
    yield from sorted(pairs, key=lambda pair: pair[1].offset if pair[1] else 0)


def _members(
    archive: tarfile.TarFile, packed: int, encoding: str | None
) -> Iterator[ArchiveMember]:
    unpacked = 0

    def name_of(info: tarfile.TarInfo) -> str:
        return decode_names([info.name.encode("utf-8", "surrogateescape")], encoding)[0]

    def member(info: tarfile.TarInfo, content: _Content, size: int) -> ArchiveMember:
        nonlocal unpacked
        unpacked += size  # sparse files and links unpack to more than they take
        limits.require_ratio(unpacked, packed)
        return ArchiveMember(name_of(info), content.read, size // limits.UNPACK_RATIO + 1)

    files, links = {}, []
    for info in archive:
        if info.isreg():
            files[posixpath.normpath(info.name)] = info
            yield member(info, _Content(archive, info), info.size)
        elif info.issym() or info.islnk():
            links.append(info)
    last = None
    for link, file in _linked(links, files):
        if file is None:
            yield ArchiveMember(name_of(link), partial(_refuse_link, link.linkname), 1)
            continue
        if last is None or last[0] is not file:
            last = file, _Content(archive, file)
        yield member(link, last[1], file.size)


def members(entry: Entry, stream: IO[bytes], options: ReadOptions) -> Iterator[Found]:
    try:
        with tarfile.open(fileobj=stream, mode="r:", encoding="utf-8") as archive:
            listed = _members(archive, entry.packed or entry.size, options.encoding)
            yield from entries(entry, listed, options)
            _require_end(stream, archive.offset)
    except tarfile.TarError:
        raise ReadError("damaged or cut short. Get or save a new copy", code="damaged") from None
