"""OpenDocument text: the body with its tables and frames, then the notes."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office.pictures import OfficePictures
from plagcheck.readers.formats.office.symbols import in_font
from plagcheck.readers.formats.office.units import points
from plagcheck.readers.formats.package import Package
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white

_PASSED_OVER = set("tracked-changes annotation note-citation ruby-text title desc number".split())
_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}
_BLANKS = re.compile(r"[ \t\r\n]+")


_NO_PROSE_STYLE = re.compile(r"heading|title|list|contents|caption|biblio|index|preformatted", re.I)

# The text properties in force. "shaded" says that something dark lies behind the text, and
# "apart" that the text is in a list, table, frame or note.
Look = dict[str, str]


def _is_tiny(size: str) -> bool:
    return 0 < 2 * (points(size, bare_unit=0) or 0) < SMALLEST_READABLE


def is_dark(properties: Element) -> bool:
    """Whether a style's properties paint something behind the text on which white would show."""
    fill, behind = properties.get("fill", "none"), properties.get("background-color", "transparent")
    if fill != "none":
        return fill != "solid" or not is_white(properties.get("fill-color", ""))
    has_picture = any(
        len(each) or "href" in each.attrib for each in properties.iter("background-image")
    )
    return has_picture or not (behind == "transparent" or is_white(behind))


def in_force(lineage: list[Element]) -> list[Element]:
    """The properties of a style over those of its parents, whose fill it may turn off."""
    merged: dict[str, Element] = {}
    for properties in (each for style in reversed(lineage) for each in style):
        into = merged.setdefault(properties.tag, Element(properties.tag))
        into.attrib |= properties.attrib
        into.extend(properties)
    return list(merged.values())


class Reader:
    """Reads any OpenDocument file into prose. `noun` says what the file should be."""

    def __init__(self, data: bytes, noun: str, options: ReadOptions):
        package = Package(data, noun)
        manifest = "META-INF/manifest.xml"
        if manifest in package and b"encryption-data" in package.read(manifest):
            raise ReadError(
                "password-protected. Save a copy without the password", code="password-protected"
            )
        content = package.xml("content.xml")
        body = content.find("body")
        if body is None:
            raise ReadError("damaged: it has no body. Save a new copy", code="damaged")
        self.body = body
        self.shared = package.xml("styles.xml") if "styles.xml" in package else Element("styles")
        styles = [*self.shared.findall("styles/style"), *content.iter("style")]
        self._styles = {style.get("name"): style for style in styles}
        self.prose = Prose()
        self.pictures = OfficePictures(package, self.prose, options)
        self.notes: list[Element] = []
        self._frames: list[Element] = []
        fields = (*body.iterfind(".//form/text"), *body.iterfind(".//form/textarea"))
        self._typed = {
            field.get("id"): field.get("current-value", "")
            for field in fields
            if field.find("p") is None  # paragraphs in a field are read like any others
        }

    def lineage(self, node: Element) -> list[Element]:
        styles: list[Element] = []
        name = node.get("style-name")
        while name and name in self._styles and len(styles) < 20:
            styles.append(self._styles[name])
            name = styles[-1].get("parent-style-name")
        return styles

    def _look(self, node: Element, outer: Look) -> Look:
        look = dict(outer)
        for properties in in_force(self.lineage(node)):
            if properties.tag == "text-properties":
                look |= properties.attrib
            if is_dark(properties):
                look["shaded"] = "true"
        if node.tag in ("list", "table", "frame", "note-body"):
            look["apart"] = "true"
        if node.tag == "section" and node.get("display") == "none":
            look["display"] = "none"
        return look

    def _write(self, text: str, look: Look) -> None:
        gone = look.get("display") == "none" or _is_tiny(look.get("font-size", ""))
        white = is_white(look.get("color", "")) and "shaded" not in look
        text = in_font(look.get("font-name", ""), text)
        self.prose.write_run(text, gone=gone, white=white)

    def walk(self, parent: Element, look: Look, in_paragraph: bool = False) -> None:
        look = self._look(parent, look)
        if in_paragraph:
            self._write(_BLANKS.sub(" ", parent.text or ""), look)
        for node in parent:
            if node.tag in _CHARACTERS:
                self.prose.write(_CHARACTERS[node.tag])
            elif node.tag == "note-body":
                self.notes.append(node)
                self.prose.mark_footnote()
            elif node.tag in ("p", "h") and in_paragraph:
                self._frames.append(node)
            elif node.tag in ("p", "h"):
                self._paragraph(node, look)
            elif node.tag == "control":
                self._form_field(self._typed.pop(node.get("control"), ""), in_paragraph)
            elif node.tag in ("image", "binary-data"):
                self._picture(node, parent)
            elif node.tag not in _PASSED_OVER:
                self.walk(node, look, in_paragraph)
            if in_paragraph:
                self._write(_BLANKS.sub(" ", node.tail or ""), look)

    def _picture(self, node: Element, frame: Element) -> None:
        # A frame may hold a picture in several formats, of which the last is the plainest.
        if node.tag == "image" and node is not frame.findall("image")[-1]:
            return
        width, height = (points(frame.get(side), bare_unit=0) for side in ("width", "height"))
        part = node.get("href", "").removeprefix("./")
        self.pictures.add(part, (width, height) if width and height else None)

    def _form_field(self, typed: str, in_paragraph: bool) -> None:
        for line in typed.splitlines():
            paragraph = Element("p")
            paragraph.text = line
            if in_paragraph:
                self._frames.append(paragraph)
            else:
                self._paragraph(paragraph, {"apart": "true"})

    def _indent(self, node: Element) -> float | None:
        """A paragraph's indent in points, or None for a centred line or a reference."""
        settings: dict[str, str] = {}
        for style in self.lineage(node)[::-1]:
            for properties in style.iterfind("paragraph-properties"):
                settings |= properties.attrib
        if settings.get("text-align") == "center" or (points(settings.get("text-indent")) or 0) < 0:
            return None
        return points(settings.get("margin-left") or settings.get("margin")) or 0.0

    def _paragraph(self, node: Element, look: Look) -> None:
        start = self.prose.length
        self.walk(node, look, in_paragraph=True)
        names = [node.get("style-name"), *(s.get("parent-style-name") for s in self.lineage(node))]
        if node.tag == "h":
            level = node.get("outline-level", "")
            self.prose.heading_from(start, int(level) if level in tuple("123456789") else 1)
        if "Quotations" in names:
            self.prose.quote_from(start)
        elif node.tag == "p" and "apart" not in look:
            is_prose = not _NO_PROSE_STYLE.search(" ".join(filter(None, names)))
            self.prose.paragraph_from(start, self._indent(node) if is_prose else None)
        self.prose.end_paragraph()
        # Text in a frame follows its paragraph, so that it cannot split a sentence.
        framed, self._frames = self._frames, []
        for paragraph in framed:
            self._paragraph(paragraph, {"shaded": "true", "apart": "true"})
        self.pictures.write()


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    reader = Reader(data, "an OpenDocument text", options)
    pages = (
        *reader.shared.iter("page-layout-properties"),
        *reader.shared.iter("drawing-page-properties"),
    )
    look = {"shaded": "true"} if any(map(is_dark, pages)) else {}
    reader.walk(reader.body, look)
    for note in reader.notes:
        reader.walk(note, look)
    return reader.pictures.document(name)
