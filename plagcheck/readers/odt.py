"""OpenDocument text: the body with its tables and frames, then the notes."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.package import Package
from plagcheck.readers.prose import Prose

_PASSED_OVER = {"tracked-changes", "annotation", "note-citation", "ruby-text", "title", "desc"}
_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}
_BLANKS = re.compile(r"[ \t\r\n]+")


class _Reader:
    def __init__(self, content: Element):
        self.prose = Prose()
        self.notes: list[Element] = []
        self._frames: list[Element] = []
        self._parents = {s.get("name"): s.get("parent-style-name") for s in content.iter("style")}

    def walk(self, parent: Element, in_paragraph: bool = False) -> None:
        if in_paragraph:
            self.prose.write(_BLANKS.sub(" ", parent.text or ""))
        for node in parent:
            if node.tag in _CHARACTERS:
                self.prose.write(_CHARACTERS[node.tag])
            elif node.tag == "note-body":
                self.notes.append(node)
            elif node.tag in ("p", "h") and in_paragraph:
                self._frames.append(node)
            elif node.tag in ("p", "h"):
                self._paragraph(node)
            elif node.tag in ("image", "binary-data"):
                self.prose.has_pictures = True
            elif node.tag not in _PASSED_OVER:
                self.walk(node, in_paragraph)
            if in_paragraph:
                self.prose.write(_BLANKS.sub(" ", node.tail or ""))

    def _paragraph(self, node: Element) -> None:
        start, style = self.prose.length, node.get("style-name")
        self.walk(node, in_paragraph=True)
        if "Quotations" in (style, self._parents.get(style)):
            self.prose.quote_from(start)
        self.prose.end_paragraph()
        # Text in a frame follows its paragraph, so that it cannot split a sentence.
        framed, self._frames = self._frames, []
        for paragraph in framed:
            self._paragraph(paragraph)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "an OpenDocument text")
    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.read(manifest):
        raise ReadError("password-protected. Save a copy without the password")
    content = package.xml("content.xml")
    body = content.find("body")
    if body is None:
        raise ReadError("damaged: it has no body. Save a new copy")
    reader = _Reader(content)
    reader.walk(body)
    for note in reader.notes:
        reader.walk(note)
    return reader.prose.document(name)
