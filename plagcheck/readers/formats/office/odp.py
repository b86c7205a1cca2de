"""OpenDocument presentations and drawings: each slide is a page, with its speaker's notes last."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from plagcheck.readers.document import Document, NoProseError, ReadOptions
from plagcheck.readers.formats.office.odt import Reader, in_force, is_dark

_REPEATED = ("page-number", "date-time", "footer", "header")


def _is_painted(page: Element, properties: list[Element]) -> bool:
    """Whether a slide or master has a picture or a dark fill, which may lie behind any text."""
    return page.find(".//image") is not None or any(map(is_dark, properties))


def _painted_masters(shared: Element) -> set[str | None]:
    styles = {style.get("name"): style for style in shared.iter("style")}

    def used(master: Element) -> list[Element]:
        names = (node.get("style-name") for node in master.iter())
        return [each for name in names if name in styles for each in styles[name]]

    return {
        master.get("name")
        for master in shared.iter("master-page")
        if _is_painted(master, used(master)) or master.find("custom-shape") is not None
    }


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    reader = Reader(data, "an OpenDocument presentation or drawing", options)
    masters = _painted_masters(reader.shared)
    for slide in reader.body.iterfind("*/page"):
        for holder in (slide, *slide.iterfind("notes")):
            shapes = [shape for shape in holder if shape.get("class") not in _REPEATED]
            holder[:] = sorted(shapes, key=lambda s: (s.tag == "notes", s.get("class") != "title"))
        for frame in slide.iter("frame"):
            if frame.find("table") is not None:  # the picture beside a table is its preview
                frame[:] = frame.findall("table")
        used = [each for node in slide.iter() for each in in_force(reader.lineage(node))]
        shaded = slide.get("master-page-name") in masters or _is_painted(slide, used)
        reader.walk(slide, {"apart": "true"} | ({"shaded": "true"} if shaded else {}))
        reader.pictures.write()
        reader.prose.end_page(has_picture=slide.find(".//image") is not None)
    has_text = reader.pictures.read_count or "".join(reader.body.itertext()).strip()
    if reader.body.find("drawing") is not None and not has_text:
        raise NoProseError("a drawing with no text. If it is a scan, pass --ocr")
    return reader.pictures.document(name)
