"""OpenDocument text: the body with its tables and frames, then the notes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.package import Package
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white

_PASSED_OVER = {
    "tracked-changes",
    "annotation",
    "note-citation",
    "ruby-text",
    "title",
    "desc",
    "number",
}
_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}
_BLANKS = re.compile(r"[ \t\r\n]+")


# The text properties in force, and whether something dark lies behind the text.
Look = dict[str, str]


def _is_tiny(size: str) -> bool:
    found = re.fullmatch(r"(\d{1,3}(?:\.\d+)?)pt", size)
    return found is not None and 2 * float(found[1]) < SMALLEST_READABLE


class _Reader:
    def __init__(self, styles: Iterable[Element]):
        self.prose = Prose()
        self.notes: list[Element] = []
        self._frames: list[Element] = []
        self._styles = {style.get("name"): style for style in styles}

    def _lineage(self, node: Element) -> list[Element]:
        styles: list[Element] = []
        name = node.get("style-name")
        while name and name in self._styles and len(styles) < 20:
            styles.append(self._styles[name])
            name = styles[-1].get("parent-style-name")
        return styles

    def _look(self, node: Element, outer: Look) -> Look:
        look = dict(outer)
        for properties in (each for style in self._lineage(node)[::-1] for each in style):
            if properties.tag == "text-properties":
                look |= properties.attrib
            behind = properties.get("background-color", "transparent")
            if properties.get("fill", "none") != "none" or not (
                behind == "transparent" or is_white(behind)
            ):
                look["shaded"] = "true"
        if node.tag == "section" and node.get("display") == "none":
            look["display"] = "none"
        return look

    def _write(self, text: str, look: Look) -> None:
        gone = look.get("display") == "none" or _is_tiny(look.get("font-size", ""))
        if gone or (is_white(look.get("color", "")) and "shaded" not in look):
            self.prose.hide(text, takes_room=text.isspace() or not gone)
        else:
            self.prose.write(text)

    def walk(self, parent: Element, look: Look, in_paragraph: bool = False) -> None:
        look = self._look(parent, look)
        if in_paragraph:
            self._write(_BLANKS.sub(" ", parent.text or ""), look)
        for node in parent:
            if node.tag in _CHARACTERS:
                self.prose.write(_CHARACTERS[node.tag])
            elif node.tag == "note-body":
                self.notes.append(node)
            elif node.tag in ("p", "h") and in_paragraph:
                self._frames.append(node)
            elif node.tag in ("p", "h"):
                self._paragraph(node, look)
            elif node.tag in ("image", "binary-data"):
                self.prose.has_pictures = True
            elif node.tag not in _PASSED_OVER:
                self.walk(node, look, in_paragraph)
            if in_paragraph:
                self._write(_BLANKS.sub(" ", node.tail or ""), look)

    def _paragraph(self, node: Element, look: Look) -> None:
        start = self.prose.length
        self.walk(node, look, in_paragraph=True)
        names = [node.get("style-name"), *(s.get("parent-style-name") for s in self._lineage(node))]
        if "Quotations" in names:
            self.prose.quote_from(start)
        self.prose.end_paragraph()
        # Text in a frame follows its paragraph, so that it cannot split a sentence.
        framed, self._frames = self._frames, []
        for paragraph in framed:
            self._paragraph(paragraph, {"shaded": "true"})


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "an OpenDocument text")
    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.read(manifest):
        raise ReadError("password-protected. Save a copy without the password")
    content = package.xml("content.xml")
    body = content.find("body")
    if body is None:
        raise ReadError("damaged: it has no body. Save a new copy")
    shared = package.xml("styles.xml").findall("styles/style") if "styles.xml" in package else []
    reader = _Reader([*shared, *content.iter("style")])
    reader.walk(body, {})
    for note in reader.notes:
        reader.walk(note, {})
    return reader.prose.document(name)
