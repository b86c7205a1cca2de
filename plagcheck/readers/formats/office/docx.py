"""Word documents: the body with its tables and text boxes, then footnotes and endnotes."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office import shading
from plagcheck.readers.formats.office.pictures import OfficePictures, Size, size_in_emu
from plagcheck.readers.formats.office.symbols import in_font, symbol
from plagcheck.readers.formats.office.units import points
from plagcheck.readers.formats.package import Package, Relationship, parse_xml
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white
from plagcheck.text.notes import Note

# Deleted text, formatting, pronunciation guides, and the second copy kept for older versions.
_PASSED_OVER = {"del", "moveFrom", "pPr", "rPr", "rt", "Fallback", "sdtPr", "instrText"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OFF = ("0", "false", "off")
# Why an embedded part was not read. The error's own advice is for a file, and would mislead.
_CAUSES = {
    "damaged": "it is damaged",
    "too-large": "it is too large or nested too deeply",
    "password-protected": "it is password-protected",
    "unsupported": "its format is not supported",
    "no-text": "it has no text",
    "hidden-text": "all of its text is hidden",
    "needs-ocr": "it has only pictures",
}
_NOUN = "a Word document"
_NO_PROSE_STYLE = re.compile(r"heading|title|list|toc|caption|biblio|index|code|abstract", re.I)
_DOCUMENT_OBJECT = re.compile(r"Word\.|Acro|PowerPoint\.|.*Writer|Package")
_ACTIVEX_TEXT_BOX = b"8BD21D10-EC42-11CE-9E0D-00AA006002F3"  # its class id
_PAGE_CHARACTERS = 4000  # how far a floating shape may reach if no end of its page is recorded
_CHARACTER_WIDTH = 0.105  # points in a hundredth of a character, a unit of East Asian indents


def _value(parent: Element | None, path: str, attribute: str = "val") -> str | None:
    for tag in path.split("/"):  # many times faster than a search by path
        if parent is None:
            break
        parent = parent.find(tag)
    return None if parent is None else parent.get(attribute)


def _inherited(layers: list[Element], path: str, *attributes: str) -> str | None:
    """The first value that any of the layers gives."""
    tag = path.partition("/")[0]
    for layer in layers:
        if layer.find(tag) is not None:
            for name in attributes or ("val",):
                if (value := _value(layer, path, name)) is not None:
                    return value
    return None


def _indent(layers: list[Element]) -> float | None:
    """A paragraph's indent in points, or None for a list item, centred line or reference."""
    if _inherited(layers, "numPr/numId") not in (None, "0"):
        return None
    if _inherited(layers, "jc") == "center":
        return None
    if points(_inherited(layers, "ind", "hanging")):
        return None
    in_characters = points(_inherited(layers, "ind", "leftChars"), _CHARACTER_WIDTH)
    return in_characters or points(_inherited(layers, "ind", "left", "start")) or 0.0


def _text_of(node: Element, font: str) -> str | None:
    if node.tag == "t":
        return in_font(font, node.text or "")
    if node.tag == "sym":
        code = node.get("char", "")
        is_code = re.fullmatch(r"[0-9a-fA-F]{1,6}", code)
        return symbol(node.get("font", font), int(code, 16)) if is_code else ""
    return _CHARACTERS.get(node.tag)


def _size_of(node: Element) -> Size | None:
    """A drawing gives its size in <extent>, and a shape of older versions gives it as CSS."""
    if node.tag == "extent":
        return size_in_emu(node.get("cx"), node.get("cy"))
    style = dict(re.findall(r"([\w-]+):([^;]+)", node.get("style", "")))
    width, height = (points(style.get(side), bare_unit=0) for side in ("width", "height"))
    return (width, height) if width and height else None


@dataclass(frozen=True)
class _Place:
    """What surrounds a piece of text."""

    shaded: bool  # white text would show
    styles: tuple[Element, ...] = ()  # of the paragraph, the nearest first
    in_body: bool = False  # in no table, text box or note


class _Reader:
    def __init__(self, package: Package, styles: Element | None, options: ReadOptions):
        self.prose = Prose()
        self.pictures = OfficePictures(package, self.prose, options)
        self._shape_size: Size | None = None  # of the drawing that is being read
        self.links: dict[str, Relationship] = {}  # of the part that is being read
        self.unread: list[str] = []  # why embedded parts were not read
        self.has_inserted_file = self.has_activex_text = False
        self._package, self._options = package, options
        found = [] if styles is None else styles.findall("style")
        self._styles = {style.get("styleId", ""): style for style in found}
        usual = [s for s in found if s.get("type") == "paragraph" and s.get("default") == "1"]
        self._usual_style = usual[0].get("styleId") if usual else None
        self._defaults = [] if styles is None else styles.findall("docDefaults/*")
        self._boxes: list[Element] = []
        self._backdrop_end = -1  # the offset up to which a floating shape may lie behind the text

    def _lineage(self, style_id: str | None) -> list[Element]:
        styles: list[Element] = []
        while style_id in self._styles and len(styles) < 20:
            styles.append(self._styles[style_id or ""])
            style_id = _value(styles[-1], "basedOn")
        return styles

    def walk(self, parent: Element, place: _Place) -> None:
        for node in parent:
            if node.tag == "p":
                self._paragraph(node, place)
            elif node.tag == "r":
                self._run(node, place)
            elif node.tag == "txbxContent":
                self._boxes.append(node)
            elif node.tag == "tbl":
                # A table style shades its rows by rules, so any of its shadings may apply.
                table = self._lineage(_value(node, "tblPr/tblStyle"))
                styled = any(shading.shades(each) for style in table for each in style.iter("shd"))
                shaded = styled or shading.shaded_by([node], "tblPr/shd", place.shaded)
                self.walk(node, _Place(shaded))
            elif node.tag in ("tr", "tc"):
                path = "tblPrEx/shd" if node.tag == "tr" else "tcPr/shd"
                self.walk(node, _Place(shading.shaded_by([node], path, place.shaded)))
            elif node.tag == "altChunk":
                self._embed(self.links.get(node.get("rid", "")))
            elif node.tag == "relIds" and (diagram := self.links.get(node.get("dm", ""))):
                if diagram.part in self._package:  # SmartArt
                    self._boxes.append(self._package.xml(diagram.part))
            elif node.tag == "OLEObject" and _DOCUMENT_OBJECT.match(node.get("ProgID", "")):
                self.has_inserted_file = True
            elif node.tag == "control" and (control := self.links.get(node.get("rid", ""))):
                stored = self._package.read(control.part) if control.part in self._package else b""
                self.has_activex_text |= _ACTIVEX_TEXT_BOX in stored.upper()
            elif node.tag in ("extent", "shape"):
                self._shape_size = _size_of(node)
                self.walk(node, place)
            elif node.tag in ("blip", "imagedata"):
                picture = self.links.get(node.get("embed") or node.get("rid", ""))
                self.pictures.add(picture.part if picture else "", self._shape_size)
            elif node.tag not in _PASSED_OVER:
                self.walk(node, place)

    def _embed(self, link: Relationship | None) -> None:
        from plagcheck.readers.formats.office import embedded

        package = self._package
        if link is None or link.part not in package:
            self.unread.append("it is missing")
            return
        data = package.read(link.part)
        try:
            if data.startswith(b"PK"):
                limits.require_depth(package.depth + 1, limits.ARCHIVE_DEPTH)
                part = _read_package(link.part, Package(data, _NOUN, package), self._options)
            elif b"<w:wordDocument" in data[:2048] or b"<pkg:package" in data[:2048]:
                self.walk(next(parse_xml(data).iter("body"), Element("body")), _Place(False))
                return
            else:
                kind = embedded.content_type(package, link.part)
                part = embedded.read_part(link.part, kind, data, self._options)
        except ReadError as error:
            self.unread.append(_CAUSES.get(error.code, "it is unreadable"))
        else:
            self.prose.include(part)

    def _paragraph(self, node: Element, place: _Place) -> None:
        style_id = _value(node, "pPr/pStyle") or self._usual_style
        styles = self._lineage(style_id)
        layers = [node, *styles, *self._defaults]
        start = self.prose.length
        layout = [found for layer in layers if (found := layer.find("pPr")) is not None]
        inner = _Place(shading.shaded_by(layout, "shd", place.shaded), tuple(layers[1:]))
        if any(map(shading.is_backdrop, node.iter())):
            self._backdrop_end = start + _PAGE_CHARACTERS
        if start <= self._backdrop_end and self._is_all_white(node, inner):
            inner = replace(inner, shaded=True)
        self.walk(node, inner)
        names = [style_id or "", *(_value(style, "name") or "" for style in styles)]
        levels = (_value(each, "outlineLvl") for each in layout)
        named = re.search(r"(?i)\bheading ?([1-9])", " ".join(names))
        if (level := next(filter(None, levels), "")) in tuple("012345678") or named:
            self.prose.heading_from(start, int(named[1]) if named else int(level) + 1)
        if any("quot" in name.lower() or name == "Block Text" for name in names):
            self.prose.quote_from(start)
        elif place.in_body and not _NO_PROSE_STYLE.search(" ".join(names)):
            self.prose.paragraph_from(start, _indent(layout))
        if node.find("pPr/rPr/del") is None:
            self.prose.end_paragraph()
        if any(each.get("type") == "page" for each in node.iter("br")):
            self._backdrop_end = -1
        # A text box follows its paragraph, so that it cannot split a sentence.
        boxes, self._boxes = self._boxes, []
        for box in boxes:
            self.walk(box, _Place(shaded=True))
        self.pictures.write()

    def _formats(self, run: Element, place: _Place) -> list[Element]:
        """The properties that apply to a run, the nearest first."""
        layers = [run, *self._lineage(_value(run, "rPr/rStyle")), *place.styles]
        return [found for layer in layers if (found := layer.find("rPr")) is not None]

    def _is_all_white(self, paragraph: Element, place: _Place) -> bool:
        """Text that is set over a shape is white throughout. White filler stands among black."""
        runs = [run for run in paragraph.iter("r") if run.findtext("t", "").strip()]
        return all(is_white(_inherited(self._formats(run, place), "color") or "") for run in runs)

    def _run(self, node: Element, place: _Place) -> None:
        formats = self._formats(node, place)

        def first(name: str) -> Element | None:
            return next((found for each in formats if (found := each.find(name)) is not None), None)

        size, vanish = _inherited(formats, "sz") or "", first("vanish")
        vanished = vanish is not None and vanish.get("val") not in _OFF
        tiny = size.isdecimal() and int(size) < SMALLEST_READABLE
        white = is_white(_inherited(formats, "color") or "") and not (
            shading.shaded_by(formats, "shd", place.shaded)
            or _inherited(formats, "highlight") not in (None, "none", "white")
            or any(each.find("textOutline/solidFill") is not None for each in formats)
        )
        font = _inherited(formats, "rFonts", "ascii", "asciiTheme") or ""
        for child in node:
            if (text := _text_of(child, font)) is not None:
                self.prose.write_run(text, gone=vanished or tiny, white=white)
            elif child.tag in ("footnoteReference", "endnoteReference"):
                self.prose.mark_footnote()
            elif child.tag not in _PASSED_OVER:
                self.walk(child, place)


def _read_package(name: str, package: Package, options: ReadOptions) -> Document:
    main = package.related("").get("officeDocument", "word/document.xml")
    document, links = package.xml(main), package.links(main)
    if document.tag != "document":
        raise ReadError(
            "an Office file that is not a Word document. Save it as CSV, DOCX or PDF",
            code="unsupported",
        )
    parts = {kind: f"word/{kind}.xml" for kind in ("styles", "footnotes", "endnotes")}
    parts = {kind: part for kind, part in (parts | dict(links.values())).items() if part in package}
    reader = _Reader(package, package.xml(parts["styles"]) if "styles" in parts else None, options)
    headers = (part for kind, part in links.values() if kind == "header" and part in package)
    shaded = shading.has_dark_page(document) or any(
        shading.covers_the_page(package.xml(part)) for part in headers
    )
    reader.links = links
    reader.walk(document, _Place(shaded, in_body=True))
    for part in (parts[kind] for kind in ("footnotes", "endnotes") if kind in parts):
        reader.links = package.links(part)
        reader.walk(package.xml(part), _Place(shaded))
    problems = [
        f"an embedded part was not read ({cause}). Open and save the file in Word"
        for cause in dict.fromkeys(reader.unread)
    ]
    if reader.has_inserted_file:
        problems.append("a file inserted as an object was not read. Save it as a file of its own")
    if reader.has_activex_text:
        problems.append("what was typed into its ActiveX fields was not read. Save it as PDF")
    reader.prose.notes += [Note("partly-read", problem) for problem in problems]
    result = reader.pictures.document(name)
    if problems and not result.text:
        raise ReadError(problems[0])
    return result


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    return _read_package(name, Package(data, _NOUN), options)
