"""A ZIP of XML parts, as Office, OpenDocument and EPUB files are."""

from __future__ import annotations

import io
import posixpath
import zipfile
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.archives.zips import unpack


class _PrologEndError(Exception):
    pass


class Relationship(NamedTuple):
    """An Office relationship: the last word of its type, and the part that it leads to."""

    kind: str
    part: str


def _local(attribute: str) -> str:
    """A slide has an `id` of its own beside that of its relationship, which becomes `rid`."""
    return "rid" if attribute.endswith("/relationships}id") else attribute.rpartition("}")[2]


def parse_xml(data: bytes) -> Element:
    """A tree with namespaces dropped from its names. Entity declarations are refused."""

    def refuse(*_: object) -> None:
        raise ReadError(
            "declares XML entities, past the limit of none. Save a new copy", code="too-large"
        )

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
            node.attrib = {_local(key): value for key, value in node.attrib.items()}
    return root


class Package:
    """One that is embedded in `outer` counts towards that file's limits."""

    def __init__(self, data: bytes, noun: str, outer: Package | None = None):
        self._noun, self._size, self._unpacked = noun, len(data), 0
        self._outermost: Package = outer._outermost if outer else self
        self.depth: int = outer.depth + 1 if outer else 1
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except zipfile.BadZipFile:
            raise ReadError(
                f"damaged, or not {noun}. Get or save a new copy", code="damaged"
            ) from None
        self._parts = {info.filename.lower(): info for info in self._archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def read(self, part: str) -> bytes:
        if part not in self:
            raise ReadError(
                f"damaged, or not {self._noun}: it has no {part}. Save a new copy", code="damaged"
            )
        info = self._parts[part.lower()]
        self._outermost._unpacked += info.file_size
        limits.require_ratio(self._outermost._unpacked, self._outermost._size)
        return unpack(self._archive, info, limits.MARKUP_BYTES)

    def xml(self, part: str) -> Element:
        return parse_xml(self.read(part))

    def links(self, part: str) -> dict[str, Relationship]:
        """The relationships of an Office part by their ids. "" stands for the package itself."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        found = {}
        for link in self.xml(listing) if listing in self else []:
            path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
            target = path.lstrip("/") if path.lstrip("/") in self else unquote(path).lstrip("/")
            found[link.get("Id", path)] = Relationship(
                link.get("Type", "").rpartition("/")[2], target
            )
        return found

    def related(self, part: str) -> dict[str, str]:
        """The parts that a part refers to, one of each kind."""
        return dict(self.links(part).values())
