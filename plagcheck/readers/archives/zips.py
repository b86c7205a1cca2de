"""ZIP files: archives of documents, and the packages that DOCX and its like are."""

from __future__ import annotations

import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from functools import partial
from typing import IO

from plagcheck.errors import ReadError, cause_of
from plagcheck.readers import compression, limits
from plagcheck.readers import recognition as formats
from plagcheck.readers.archives.members import ArchiveMember, entries, parts_of
from plagcheck.readers.archives.names import decode_names
from plagcheck.readers.discovery import Entry, Found
from plagcheck.readers.document import ReadOptions

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_UNICODE_PATH_FIELD = 0x7075
_DEFLATE64 = 9
_CODECS = {zipfile.ZIP_BZIP2: "bz2", 93: "zst", 95: "xz"}
_NO_DEFLATE64 = "compressed by Deflate64, which is not read on this system. Unpack it first"
_STEP = 1 << 16


def package_kind(name: str, stream: IO[bytes]) -> str | None:
    """Which kind of document a ZIP file is, or None for a plain archive."""
    try:
        with zipfile.ZipFile(stream) as archive:
            names, declared = set(archive.namelist()), b""
            if "mimetype" in names:
                declared = _first_bytes(archive, archive.getinfo("mimetype"), 100)
    except zipfile.BadZipFile:
        raise ReadError("damaged or cut short. Get or save a new copy", code="damaged") from None
    if "META-INF/container.xml" in names:
        return "epub"
    if "word/document.xml" in names:
        return "docx"
    if "ppt/presentation.xml" in names:
        return "pptx"
    if names & {"xl/workbook.xml", "xl/workbook.bin"}:
        return "xlsx"
    if b"opendocument.presentation" in declared or b"opendocument.graphics" in declared:
        return "odp"
    if b"opendocument.spreadsheet" in declared:
        return "ods"
    named = formats.format_by_name(name)
    if named == "unsupported" or formats.suffix_of(name) in formats.AMBIGUOUS_SUFFIXES:
        return "unsupported"
    if "Index/Document.iwa" in names or {"Index.zip", "Metadata/DocumentIdentifier"} <= names:
        return "iwork"
    if {"content.xml", "META-INF/manifest.xml"} <= names or {"content.xml", "mimetype"} <= names:
        return named if named in ("odp", "ods") else "odt"
    if "[Content_Types].xml" in names:
        return named if named in ("pptx", "xlsx") else "docx"
    return named if named in formats.PACKAGES else None


def _pieces(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's bytes, a little at a time. Python bounds its output only for deflate."""
    method = info.compress_type
    if method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with archive.open(info) as member:
            yield from iter(partial(member.read, _STEP), b"")
        return
    if method != _DEFLATE64 and method not in _CODECS:
        raise ReadError(
            "compressed by a rare method. Unpack it, or zip it again with deflate",
            code="unsupported",
        )
    # Described as stored and without a checksum, the member gives its packed bytes.
    raw = copy(info)
    raw.compress_type, raw.file_size = zipfile.ZIP_STORED, info.compress_size
    del raw.CRC
    with archive.open(raw) as packed:
        if method == _DEFLATE64:
            try:
                from stream_inflate import stream_inflate64
            except ImportError:  # It has no wheel for Windows on ARM, and is left out there.
                raise ReadError(_NO_DEFLATE64, code="missing-dependency") from None
            yield from stream_inflate64()[0](iter(partial(packed.read, _STEP), b""))
        else:
            unpacked = compression.decompressing(_CODECS[method], packed)
            yield from iter(partial(unpacked.read, _STEP), b"")


def _first_bytes(archive: zipfile.ZipFile, info: zipfile.ZipInfo, count: int) -> bytes:
    if info.flag_bits & _ENCRYPTED:
        raise ReadError(
            "password-protected. Unpack it, or save it without a password",
            code="password-protected",
        )
    pieces, size = [], 0
    try:
        for piece in _pieces(archive, info):
            pieces.append(piece)
            if (size := size + len(piece)) >= count:
                break
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # each method has errors of its own
        raise ReadError(f"damaged ({cause_of(error)}). Get a new copy", code="damaged") from error
    return b"".join(pieces)[:count]


def unpack(archive: zipfile.ZipFile, info: zipfile.ZipInfo, limit: int) -> bytes:
    limits.require_size(info.file_size, limit)
    limits.require_ratio(info.file_size, info.compress_size)
    data = _first_bytes(archive, info, info.file_size + 1)
    if len(data) != info.file_size or zlib.crc32(data) != info.CRC:
        raise ReadError("damaged (its checksum is wrong). Get a new copy", code="damaged")
    return data


def _stored_name(info: zipfile.ZipInfo) -> bytes:
    """Python's own `filename` has lost the second bytes that look like a Windows backslash."""
    return info.orig_filename.encode("utf-8" if info.flag_bits & _UTF8_NAME else "cp437")


def _declared_name(info: zipfile.ZipInfo) -> str | None:
    """The name, if the archive gives it in Unicode: by a flag, or in Info-ZIP's extra field."""
    if info.flag_bits & _UTF8_NAME:
        return info.orig_filename
    at = 0
    while at + 4 <= len(info.extra):
        field, size = struct.unpack_from("<HH", info.extra, at)
        value, at = info.extra[at + 4 : at + 4 + size], at + 4 + size
        checksum = zlib.crc32(_stored_name(info)).to_bytes(4, "little")
        if field == _UNICODE_PATH_FIELD and value[:5] == b"\1" + checksum:
            with suppress(UnicodeError):
                return value[5:].decode() or None
    return None


def _files(archive: zipfile.ZipFile, encoding: str | None) -> list[tuple[str, zipfile.ZipInfo]]:
    """Names are decoded before they are split, or told from the names of folders."""
    declared = [(_declared_name(info), info) for info in archive.infolist()]
    undeclared = [_stored_name(info) for name, info in declared if name is None]
    decoded = iter(decode_names(undeclared, encoding))
    named = [(next(decoded) if name is None else name, info) for name, info in declared]
    files = [(name, info) for name, info in named if info.file_size or name[-1:] not in "/\\"]
    return sorted(files, key=lambda each: parts_of(each[0]))


def members(entry: Entry, stream: IO[bytes], options: ReadOptions) -> Iterator[Found]:
    with zipfile.ZipFile(stream) as archive:

        def read(info: zipfile.ZipInfo, count: int | None) -> bytes:
            if count is None:
                return unpack(archive, info, limits.FILE_BYTES)
            return _first_bytes(archive, info, count)

        files, packed = _files(archive, options.encoding), entry.packed or entry.size
        total = sum(info.file_size for _, info in files)
        limits.require_ratio(total, packed)
        listed = (
            ArchiveMember(name, partial(read, info), packed * info.file_size // max(total, 1) + 1)
            for name, info in files
        )
        yield from entries(entry, listed, options)
