"""Word documents: the body with its tables and text boxes, then footnotes and endnotes."""

from __future__ import annotations

import posixpath
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.package import Package
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white
from plagcheck.text.notes import Note

# Deleted text, formatting, pronunciation guides, and the second copy kept for older versions.
_PASSED_OVER = {"del", "moveFrom", "pPr", "rPr", "rt", "Fallback", "sdtPr", "instrText"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OFF = ("0", "false", "off")


def _value(parent: Element | None, path: str, attribute: str = "val") -> str | None:
    node = None if parent is None else parent.find(path)
    return None if node is None else node.get(attribute, "")


def _is_shaded(properties: Element | None, path: str = "shd") -> bool:
    fills = [] if properties is None else [n.get("fill", "") for n in properties.findall(path)]
    return any(fill not in ("", "auto") and not is_white(fill) for fill in fills)


class _Reader:
    def __init__(self, styles: Element | None):
        self.prose = Prose()
        found = [] if styles is None else styles.findall("style")
        self._styles = {style.get("styleId", ""): style for style in found}
        usual = [s for s in found if s.get("type") == "paragraph" and s.get("default") == "1"]
        self._usual_style = usual[0].get("styleId") if usual else None
        self._boxes: list[Element] = []

    def _lineage(self, style_id: str | None) -> list[Element]:
        styles: list[Element] = []
        while style_id in self._styles and len(styles) < 20:
            styles.append(self._styles[style_id or ""])
            style_id = _value(styles[-1], "basedOn")
        return styles

    def walk(self, parent: Element, styles: list[Element], shaded: bool) -> None:
        """`styles` are those of the paragraph; `shaded` says that white text would show."""
        for node in parent:
            if node.tag == "p":
                self._paragraph(node, shaded)
            elif node.tag == "r":
                self._run(node, styles, shaded)
            elif node.tag == "txbxContent":
                self._boxes.append(node)
            elif node.tag == "tbl":
                table = self._lineage(_value(node, "tblPr/tblStyle"))
                filled = any(_is_shaded(each, ".//shd") for each in (*table, node.find("tblPr")))
                self.walk(node, styles, shaded or filled)
            elif node.tag == "tc":
                self.walk(node, styles, shaded or _is_shaded(node.find("tcPr")))
            elif node.tag == "altChunk":
                self.prose.has_pictures = True
                message = "an embedded part was not read. Open and save the file in Word"
                self.prose.notes.append(Note("partly-read", message))
            elif node.tag not in _PASSED_OVER:
                self.prose.has_pictures |= node.tag in ("blip", "imagedata")
                self.walk(node, styles, shaded)

    def _paragraph(self, node: Element, shaded: bool) -> None:
        style_id = _value(node, "pPr/pStyle") or self._usual_style
        styles = self._lineage(style_id)
        shaded = shaded or any(_is_shaded(each, "pPr/shd") for each in (node, *styles))
        start = self.prose.length
        self.walk(node, styles, shaded)
        names = [style_id or "", *(_value(style, "name") or "" for style in styles)]
        if any("quot" in name.lower() or name == "Block Text" for name in names):
            self.prose.quote_from(start)
        if node.find("pPr/rPr/del") is None:
            self.prose.end_paragraph()
        # A text box follows its paragraph, so that it cannot split a sentence.
        boxes, self._boxes = self._boxes, []
        for box in boxes:
            self.walk(box, [], True)

    def _run(self, node: Element, styles: list[Element], shaded: bool) -> None:
        layers = [node, *self._lineage(_value(node, "rPr/rStyle")), *styles]
        formats = [found for layer in layers if (found := layer.find("rPr")) is not None]

        def setting(name: str) -> str | None:
            return next((v for each in formats if (v := _value(each, name)) is not None), None)

        size = setting("sz") or ""
        vanished = setting("vanish") not in (None, *_OFF)
        tiny = size.isdecimal() and int(size) < SMALLEST_READABLE
        white = is_white(setting("color") or "") and not (
            shaded
            or any(map(_is_shaded, formats))
            or setting("highlight") not in (None, "none", "white")
        )
        for child in node:
            text = (child.text or "") if child.tag == "t" else _CHARACTERS.get(child.tag)
            if text is None:
                if child.tag not in _PASSED_OVER:
                    self.walk(child, styles, shaded)
            elif vanished or tiny or white:
                self.prose.hide(text, takes_room=text.isspace() or not (vanished or tiny))
            else:
                self.prose.write(text)


def _related(package: Package, part: str) -> dict[str, str]:
    """The parts that a part refers to, by the last word of the relationship's type."""
    folder, file = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{file}.rels")
    return {
        link.get("Type", "").rpartition("/")[2]: posixpath.normpath(
            posixpath.join("/", folder, link.get("Target", ""))
        ).lstrip("/")
        for link in (package.xml(listing) if listing in package else [])
    }


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "a Word document")
    main = _related(package, "").get("officeDocument", "word/document.xml")
    document, related = package.xml(main), _related(package, main)
    if document.tag != "document":
        raise ReadError("an Office file that is not a Word document. Save it as CSV, DOCX or PDF")

    def optional(kind: str) -> Element | None:
        part = related.get(kind, f"word/{kind}.xml")
        return package.xml(part) if part in package else None

    reader = _Reader(optional("styles"))
    background = _value(document, "background", "color") or "auto"
    for root in (document, optional("footnotes"), optional("endnotes")):
        if root is not None:
            reader.walk(root, [], background != "auto" and not is_white(background))
    return reader.prose.document(name)
