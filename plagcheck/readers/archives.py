"""ZIP and gzip, read in memory and within limits."""

from __future__ import annotations

import gzip
import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

from plagcheck.errors import ReadError, cause_of
from plagcheck.readers import limits
from plagcheck.readers import recognition as formats
from plagcheck.readers.discovery import Entry, Found, choose, is_clutter
from plagcheck.readers.document import Failure, ReadOptions, Skipped

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


def _deeper(entry: Entry) -> int:
    if entry.depth >= limits.ARCHIVE_DEPTH:
        raise ReadError(f"archives nested past the limit of {limits.ARCHIVE_DEPTH}. Unpack them")
    return entry.depth + 1


class _Gunzipped(io.RawIOBase):
    """A gzip stream that stops as soon as it outgrows the bytes it came from."""

    def __init__(self, packed: IO[bytes], origin: int):
        self._packed, self._origin = packed, origin
        self._file = gzip.GzipFile(fileobj=packed, mode="rb")

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        count = self._file.readinto(memoryview(buffer)[: limits.MB])
        limits.require_ratio(self._file.tell(), min(self._packed.tell(), self._origin))
        return count

    def readall(self) -> bytes:
        start = self._file.tell()
        self._skim()
        self._file.seek(start)
        return self._file.read()

    def _skim(self) -> None:
        """Run to the end and keep nothing, so that a refusal costs no memory."""
        buffer = bytearray(limits.MB)
        while self.readinto(buffer):
            limits.require_size(self._file.tell())


def gunzip(entry: Entry, name: str, stream: IO[bytes]) -> tuple[Entry, str, IO[bytes]]:
    inner_name = name[:-3] if formats.suffix_of(name) == "gz" else name
    unpacked = io.BufferedReader(_Gunzipped(stream, entry.packed or entry.size), 1 << 16)
    return replace(entry, depth=_deeper(entry)), inner_name, unpacked


def seekable(stream: IO[bytes]) -> IO[bytes]:
    """ZIP jumps about, and each jump back in a gzip stream would unpack it from the start."""
    return (
        io.BytesIO(stream.read()) if isinstance(getattr(stream, "raw", 0), _Gunzipped) else stream
    )


def package_kind(name: str, stream: IO[bytes]) -> str | None:
    """Which kind of document a ZIP file is, or None for a plain archive."""
    try:
        with zipfile.ZipFile(stream) as archive:
            names = set(archive.namelist())
            declared = (
                unpack(archive, archive.getinfo("mimetype"), limits.MB)
                if "mimetype" in names
                else b""
            )
    except zipfile.BadZipFile:
        raise ReadError("damaged or cut short. Get or save a new copy") from None
    if "META-INF/container.xml" in names:
        return "epub"
    if "word/document.xml" in names:
        return "docx"
    if "ppt/presentation.xml" in names:
        return "pptx"
    if names & {"xl/workbook.xml", "xl/workbook.bin"}:
        return "xlsx"
    if b"opendocument.presentation" in declared:
        return "odp"
    if b"opendocument.spreadsheet" in declared:
        return "ods"
    named = formats.format_by_name(name)
    if named == "unsupported":
        raise formats.refusal(named, name)
    if {"content.xml", "META-INF/manifest.xml"} <= names or {"content.xml", "mimetype"} <= names:
        return named if named in ("odp", "ods") else "odt"
    if "[Content_Types].xml" in names:
        return named if named in ("pptx", "xlsx") else "docx"
    return named if named in formats.PACKAGES else None


def unpack(archive: zipfile.ZipFile, info: zipfile.ZipInfo, limit: int) -> bytes:
    if info.flag_bits & _ENCRYPTED:
        raise ReadError("password-protected. Unpack it, or save it without a password")
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without a bound on their output.
        raise ReadError("compressed by a method other than deflate. Unpack it, or zip it again")
    limits.require_size(info.file_size, limit)
    limits.require_ratio(info.file_size, info.compress_size)
    try:
        with archive.open(info) as member:
            data = member.read(info.file_size)
            member.read(1)  # reaching the end checks the CRC
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise ReadError(f"damaged ({cause_of(error)}). Get a new copy") from error
    return data


def _member_name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:  # macOS and others write UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return "/".join(part for part in name.replace("\\", "/").split("/") if part not in ("", "."))


def members(entry: Entry, stream: IO[bytes], options: ReadOptions) -> Iterator[Found]:
    depth, packed = _deeper(entry), entry.packed or entry.size
    with zipfile.ZipFile(stream) as archive:
        files = [info for info in archive.infolist() if not info.is_dir()]
        if not files:
            yield Skipped(entry.name)
        total = sum(info.file_size for info in files)
        limits.require_ratio(total, packed)
        seen: Counter[str] = Counter()
        for info in sorted(files, key=lambda each: _member_name(each).split("/")):
            relative = _member_name(info)
            if any(is_clutter(part) and part != ".." for part in relative.split("/")):
                continue
            seen[relative] += 1
            copy = f"~{seen[relative]}" if seen[relative] > 1 else ""
            name = f"{entry.name}{copy}/{relative}"
            wanted = choose(relative, name, options)
            if isinstance(wanted, Skipped):
                yield wanted
            elif wanted is not None:
                try:
                    data = unpack(archive, info, limits.FILE_BYTES)
                except ReadError as error:
                    yield Failure(name, str(error))
                    continue
                share = packed * len(data) // max(total, 1) + 1
                yield Entry(name, data, len(data), wanted, depth, share)
