"""EPUB books: the chapters in reading order."""

from __future__ import annotations

import posixpath
from urllib.parse import unquote

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.html.reader import write_page
from plagcheck.readers.formats.package import Package
from plagcheck.readers.formats.prose import Prose


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "an EPUB book")
    root = package.xml("META-INF/container.xml").find(".//rootfile")
    listing = "" if root is None else root.get("full-path", "")
    contents = package.xml(listing)
    folder = posixpath.dirname(listing)
    items = {item.get("id"): item for item in contents.iter("item")}
    spine = [items.get(reference.get("idref")) for reference in contents.iter("itemref")]
    if any(item is None for item in spine):
        raise ReadError("damaged: it lists a chapter that it lacks. Get a new copy", code="damaged")
    chapters = [
        posixpath.normpath(posixpath.join(folder, unquote(item.get("href", "")))).lstrip("/")
        for item in spine
        if item is not None and not item.get("media-type", "").startswith("image/")
    ]
    if not chapters:
        raise ReadError("damaged: it lists no chapters of text. Get a new copy", code="damaged")
    if "META-INF/encryption.xml" in package:
        references = package.xml("META-INF/encryption.xml").iter("CipherReference")
        if {unquote(reference.get("URI", "")) for reference in references} & set(chapters):
            raise ReadError("protected by DRM. Use a copy without it", code="password-protected")
    prose = Prose()
    for chapter in dict.fromkeys(chapters):
        write_page(prose, package.read(chapter), None, is_xml=True)
    return prose.document(name)
