"""The text of a workbook that lies in no cell: its text boxes and comments."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from plagcheck.readers.formats.package import Package, parse_xml
from plagcheck.readers.records.values import is_sentence

_XLSX_PART = re.compile(r"xl/(drawings/[^/]+|comments[^/]*|comments/[^/]+)\.xml", re.IGNORECASE)
# A sheet can be far too large for a tree of elements, so only these stretches of it are parsed.
_ODS_REMARK = re.compile(
    rb"<(office:annotation|draw:text-box|draw:custom-shape|draw:rect)(?:\s[^>]*)?(?<!/)>.*?</\1>",
    re.DOTALL,
)
_PREFIX = re.compile(rb"(?<=<)(/?)\w+:([\w-]+)[^>]*?(/?)(?=>)")
_TEXT_OBJECT, _CONTINUE = 0x01B6, 0x003C  # records of the XLS format (BIFF8)


def _in_xlsx(package: Package, parts: list[str]) -> Iterator[str]:
    for part in filter(_XLSX_PART.fullmatch, parts):
        for box in package.xml(part).iter():
            if box.tag in ("txBody", "comment"):
                paragraphs = box.findall("p") or [box]
                yield "\n".join("".join(t.text or "" for t in p.iter("t")) for p in paragraphs)


def _spaced(paragraph: Element) -> str:
    for node in paragraph.iter():
        if node.tag in ("s", "tab", "line-break"):
            node.text = " "
    return "".join(paragraph.itertext())


def _in_ods(content: bytes) -> Iterator[str]:
    for found in _ODS_REMARK.finditer(content):
        remark = parse_xml(_PREFIX.sub(rb"\1\2\3", found[0]))
        yield "\n".join(map(_spaced, remark.iter("p")))


def _in_xls(data: bytes) -> Iterator[str]:
    """A text object gives its length, and the records after it hold the characters."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        book = container.openstream("Workbook").read() if container.exists("Workbook") else b""
    at, missing, pieces = 0, 0, list[str]()
    while at + 4 <= len(book):
        kind, size = struct.unpack_from("<HH", book, at)
        at += 4 + size
        if kind == _TEXT_OBJECT:
            missing, pieces = int.from_bytes(book[at - size : at][10:12], "little"), []
        elif kind == _CONTINUE and missing > 0 and (body := book[at - size : at]):
            width = 1 + (body[0] & 1)
            characters = body[1:][: missing * width]
            pieces.append(characters.decode("utf-16-le" if width == 2 else "latin-1", "replace"))
            if (missing := missing - len(characters) // width) <= 0:
                yield "".join(pieces)
        else:
            missing = 0


def remarks_in(data: bytes) -> str:
    """Those that are sentences, a paragraph each. `data` must be within the limits on size."""
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.namelist()
            if "content.xml" in parts:
                found = _in_ods(archive.read("content.xml"))
            else:
                found = _in_xlsx(Package(data, "a workbook"), parts)
    else:
        found = _in_xls(data) if data.startswith(b"\xd0\xcf\x11\xe0") else iter(())
    return "\n\n".join(filter(is_sentence, found))
