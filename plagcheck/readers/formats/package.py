"""A ZIP of XML parts, as DOCX, ODT and EPUB are."""

from __future__ import annotations

import io
import zipfile
from contextlib import suppress
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.archives import unpack


class _PrologEndError(Exception):
    pass


def parse_xml(data: bytes) -> Element:
    """A tree with namespaces dropped from its names. Entity declarations are refused."""

    def refuse(*_: object) -> None:
        raise ReadError("declares XML entities, past the limit of none. Save a new copy")

    def stop(*_: object) -> None:
        raise _PrologEndError

    limits.require_markup(data)
    prolog = expat.ParserCreate()
    prolog.EntityDeclHandler, prolog.StartElementHandler = refuse, stop
    with suppress(_PrologEndError):
        prolog.Parse(data, True)
    root = fromstring(data)
    for node in root.iter():
        node.tag = node.tag.rpartition("}")[2]
        if node.attrib:
            node.attrib = {key.rpartition("}")[2]: value for key, value in node.attrib.items()}
    return root


class Package:
    def __init__(self, data: bytes, noun: str):
        self._noun, self._size, self._unpacked = noun, len(data), 0
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except zipfile.BadZipFile:
            raise ReadError(f"damaged, or not {noun}. Get or save a new copy") from None
        self._parts = {info.filename.lower(): info for info in self._archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def read(self, part: str) -> bytes:
        if part not in self:
            raise ReadError(f"damaged, or not {self._noun}: it has no {part}. Save a new copy")
        info = self._parts[part.lower()]
        self._unpacked += info.file_size
        limits.require_ratio(self._unpacked, self._size)
        return unpack(self._archive, info, limits.MARKUP_BYTES)

    def xml(self, part: str) -> Element:
        return parse_xml(self.read(part))
