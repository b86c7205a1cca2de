"""EPUB books: the chapters in reading order."""

from __future__ import annotations

import posixpath
from urllib.parse import unquote

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.html import write_page
from plagcheck.readers.package import Package
from plagcheck.readers.prose import Prose


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "an EPUB book")
    root = package.xml("META-INF/container.xml").find(".//rootfile")
    listing = "" if root is None else root.get("full-path", "")
    contents = package.xml(listing)
    folder = posixpath.dirname(listing)
    parts = {
        item.get("id"): posixpath.normpath(posixpath.join(folder, unquote(item.get("href", ""))))
        for item in contents.iter("item")
    }
    chapters = [parts[reference.get("idref")] for reference in contents.iter("itemref")]
    if not chapters:
        raise ReadError("damaged: it lists no chapters. Get a new copy")
    if "META-INF/encryption.xml" in package:
        references = package.xml("META-INF/encryption.xml").iter("CipherReference")
        if any(unquote(reference.get("URI", "")) in chapters for reference in references):
            raise ReadError("protected by DRM. Use a copy without it")
    prose = Prose()
    for chapter in dict.fromkeys(chapters):
        write_page(prose, package.read(chapter), None)
    return prose.document(name)
