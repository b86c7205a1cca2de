"""The parts in other formats that a Word document may embed whole (`altChunk`)."""

from __future__ import annotations

import codecs
import email
import re
from collections.abc import Iterator
from dataclasses import replace

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.package import Package

_MIME_HEADER = re.compile(rb"\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?(?i:mime-version|content-type):")


def content_type(package: Package, part: str) -> str:
    listing = "[Content_Types].xml"
    types = {
        (each.get("PartName") or each.get("Extension", "")).lower(): each.get("ContentType", "")
        for each in (package.xml(listing) if listing in package else [])
    }
    return types.get(f"/{part.lower()}") or types.get(part.lower().rpartition(".")[2], "")


def _web_page(name: str, data: bytes, options: ReadOptions) -> Document:
    from plagcheck.readers.formats.html.reader import read

    return read(name, data, options)


def _archived_pages(data: bytes, options: ReadOptions) -> Iterator[Document]:
    """The first page of a web archive (MHT). Its other parts are pictures, styles and headers."""
    parts = list(email.message_from_bytes(data.lstrip()).walk())
    for kind in ("text/html", "application/xhtml+xml", "text/plain"):
        for part in parts:
            content = part.get_payload(decode=True)
            if part.get_content_type() == kind and isinstance(content, bytes):
                try:
                    encoding = codecs.lookup(part.get_content_charset() or "").name
                    content = codecs.BOM_UTF8 + content.decode(encoding).lstrip("\ufeff").encode()
                except (LookupError, ValueError):
                    pass  # the page's own declaration or a guess decides
                if kind == "text/plain":
                    yield Document("", *decode(content, options.encoding))
                else:
                    yield _web_page("page.html", content, options)


def read_part(name: str, kind: str, data: bytes, options: ReadOptions) -> Document:
    """`kind` is the part's content type. A signature wins over it."""
    label = f"{kind} {name}".lower()
    start = data[:2048].removeprefix(codecs.BOM_UTF8)
    if start.lstrip().startswith(b"{\\rtf"):
        from plagcheck.readers.formats.office import rtf

        return rtf.read(name, data, options)
    if "text/plain" not in label and _MIME_HEADER.match(start):
        for page in _archived_pages(data.removeprefix(codecs.BOM_UTF8), options):
            return page
        raise ReadError("a web archive with no page in it", code="no-text")
    if "htm" in label or (start.lstrip().startswith(b"<") and "text/plain" not in label):
        return _web_page("page.xhtml" if "xhtml" in label else "page.html", data, options)
    text = Document(name, *decode(data, options.encoding))
    return replace(text, text=text.text.replace("\f", "\n"))
