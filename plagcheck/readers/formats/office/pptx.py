"""PowerPoint presentations: each slide is a page, with its speaker's notes at the end."""

from __future__ import annotations

from functools import cache
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office.pictures import OfficePictures, size_in_emu
from plagcheck.readers.formats.office.shading import FILLS
from plagcheck.readers.formats.package import Package, Relationship
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white

_REPEATED = ("sldNum", "dt", "ftr", "hdr", "sldImg")
_TITLES = ("title", "ctrTitle")
_USUAL_COLOURS = {"bg1": "lt1", "tx1": "dk1", "bg2": "lt2", "tx2": "dk2"}


def _role(shape: Element) -> str | None:
    """What a placeholder stands for, such as the title or the slide's number."""
    placeholder = shape.find("*/nvPr/ph")
    return None if placeholder is None else placeholder.get("type")


class _Colours:
    """The colours of one slide. `layers` are the slide, its layout and its master."""

    def __init__(self, layers: list[Element], theme: Element | None):
        paths = ("clrMapOvr/overrideClrMapping", "clrMap")
        maps = [found for layer in layers for path in paths for found in layer.iterfind(path)]
        self._names = maps[0].attrib if maps else _USUAL_COLOURS
        self._theme = {
            slot.tag: colour.get("lastClr") or colour.get("val", "")
            for slot in ([] if theme is None else theme.iterfind(".//themeElements/clrScheme/*"))
            for colour in slot
        }
        # Only on a slide that is white all over is white text sure to be hidden.
        self.is_plain = self._has_white_background(layers) and not any(
            self._paints(node) for layer in layers for node in layer.iterfind("cSld/spTree//*")
        )

    def is_white(self, fill: Element | None) -> bool:
        if fill is None or len(fill) != 1 or len(fill[0]):  # a colour's children change it
            return False
        value = fill[0].get("lastClr") or fill[0].get("val", "")
        if fill[0].tag == "schemeClr":
            value = self._theme.get(self._names.get(value, value), "")
        return value == "white" or is_white(value)

    def _has_white_background(self, layers: list[Element]) -> bool:
        for background in (found for layer in layers for found in layer.iterfind("cSld/bg/*")):
            if background.tag == "bgRef":  # the theme's later backgrounds are gradients
                return background.get("idx") == "1001" and self.is_white(background)
            return background.find("noFill") is not None or self.is_white(
                background.find("solidFill")
            )
        return True

    def _paints(self, node: Element) -> bool:
        if node.tag == "spPr":
            return any(fill.tag in FILLS and not self.is_white(fill) for fill in node)
        return node.tag in ("pic", "tbl", "highlight", "relIds") or (
            node.tag == "fillRef" and node.get("idx") != "0"
        )


class _Reader:
    def __init__(self, package: Package, options: ReadOptions):
        self.prose = Prose()
        self.pictures = OfficePictures(package, self.prose, options)
        self._package = package
        self._shared = cache(package.xml)  # layouts, masters and themes serve many slides
        self._related = cache(package.related)

    def _colours(self, part: str, slide: Element) -> _Colours:
        layers = [slide]
        for kind in ("slideLayout", "slideMaster", "theme"):
            part = self._related(part).get(kind, "")
            if part not in self._package:
                return _Colours(layers, None)
            layers.append(self._shared(part))
        return _Colours(layers[:-1], layers[-1])

    def slide(self, part: str) -> None:
        slide, links = self._package.xml(part), self._package.links(part)
        for shapes in slide.iterfind("cSld/spTree"):
            shapes[:] = sorted(shapes, key=lambda shape: _role(shape) not in _TITLES)
            self._walk(shapes, links, self._colours(part, slide))
        self.pictures.write()
        if notes := dict(links.values()).get("notesSlide"):
            self._walk(self._package.xml(notes), {}, None)
        self.prose.end_page(has_picture=slide.find(".//pic") is not None)

    def _walk(
        self, parent: Element, links: dict[str, Relationship], colours: _Colours | None
    ) -> None:
        for node in parent:
            if node.tag == "p":
                self._paragraph(node, colours)
            elif node.tag == "relIds" and (diagram := links.get(node.get("dm", ""))):  # SmartArt
                self._walk(self._package.xml(diagram.part), {}, None)
            elif node.tag != "Fallback" and _role(node) not in _REPEATED:
                if node.tag in ("pic", "sp"):
                    self._picture(node, links)
                self._walk(node, links, colours)

    def _picture(self, shape: Element, links: dict[str, Relationship]) -> None:
        """A picture, or a shape that is filled with one."""
        blip, extent = shape.find(".//blipFill/blip"), shape.find("spPr/xfrm/ext")
        if blip is not None or shape.tag == "pic":
            link = None if blip is None else links.get(blip.get("embed", ""))
            size = None if extent is None else size_in_emu(extent.get("cx"), extent.get("cy"))
            self.pictures.add(link.part if link else "", size)

    def _paragraph(self, node: Element, colours: _Colours | None) -> None:
        for run in node:
            if run.tag == "br":
                self.prose.write("\n")
            elif run.tag == "r" or (run.tag == "fld" and run.get("type") != "slidenum"):
                look = next(run.iterfind("rPr"), Element("rPr"))
                size = look.get("sz", "")  # in hundredths of a point
                tiny = size.isdecimal() and int(size) < 50 * SMALLEST_READABLE
                clear = any(look.find(p) is not None for p in ("noFill", "*/*/alpha[@val='0']"))
                white = bool(
                    colours and colours.is_plain and colours.is_white(look.find("solidFill"))
                )
                unseen = (clear or white) and look.find("ln/solidFill") is None
                self.prose.write_run(run.findtext("t", ""), gone=tiny, white=unseen)
        self.prose.end_paragraph()


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    package = Package(data, "a PowerPoint presentation")
    main = package.related("").get("officeDocument", "ppt/presentation.xml")
    presentation, links = package.xml(main), package.links(main)
    if presentation.tag != "presentation":
        raise ReadError(
            "an Office file that is not a presentation. Save it as PPTX or PDF", code="unsupported"
        )
    reader = _Reader(package, options)
    for slide in presentation.iterfind("sldIdLst/sldId"):
        if (link := links.get(slide.get("rid", ""))) is None:
            raise ReadError(
                "damaged: it lists a slide that it lacks. Save a new copy", code="damaged"
            )
        reader.slide(link.part)
    return reader.pictures.document(name)
