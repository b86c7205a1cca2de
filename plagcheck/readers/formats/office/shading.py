"""Whether something dark lies behind text in a Word document, so that white letters show."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from plagcheck.readers.formats.office.units import EMU_PER_POINT
from plagcheck.readers.formats.prose import is_white

_LIGHT_THEME_COLOURS = ("background1", "light1", "bg1", "lt1")
FILLS = ("solidFill", "gradFill", "pattFill", "blipFill")
_OLD_SHAPES = ("shape", "rect", "roundrect", "oval")
_PAGE_AREA = 600 * 800 * EMU_PER_POINT**2


def _is_dark(colour: str | None, theme: str | None, darkened: str | None) -> bool | None:
    """None for no colour. A theme's colour wins over the plain one that is stored beside it."""
    if colour not in (None, "", "auto") and not is_white(colour or ""):
        return True
    if theme not in (None, "none"):
        return theme not in _LIGHT_THEME_COLOURS or (darkened or "FF").upper() < "F0"
    return None if colour in (None, "", "auto") else False


def shades(shading: Element) -> bool | None:
    """Whether a `shd` element is dark: a pattern in one colour over a fill. None if it is clear."""
    get = shading.get
    pattern = get("val", "clear")
    if pattern == "nil":
        return None
    fill = _is_dark(get("fill"), get("themeFill"), get("themeFillShade"))
    if pattern == "clear":
        return fill
    # A pattern with no colour is black.
    is_dark = _is_dark(get("color"), get("themeColor"), get("themeShade")) is not False
    return is_dark if pattern == "solid" else is_dark or fill


def shaded_by(layers: Iterable[Element | None], path: str, beneath: bool) -> bool:
    """The first of `layers` that has a `shd` at `path` decides, unless that one is clear."""
    for layer in layers:
        if layer is not None and (shading := layer.find(path)) is not None:
            is_dark = shades(shading)
            return beneath if is_dark is None else is_dark
    return beneath


def has_dark_page(document: Element) -> bool:
    page = document.find("background")
    if page is None:
        return False
    is_dark = _is_dark(page.get("color"), page.get("themeColor"), page.get("themeShade"))
    return bool(is_dark) or page.find(".//fill") is not None  # a gradient, texture or picture


def is_backdrop(node: Element) -> bool:
    """Whether this is a floating picture or filled shape, over which text may be set."""
    if node.tag in _OLD_SHAPES:
        is_filled = node.get("filled") not in ("f", "false") and "fillcolor" in node.attrib
        is_painted = is_filled or node.find("imagedata") is not None
        return is_painted and "position:absolute" in node.get("style", "").replace(" ", "")
    if node.tag != "anchor":
        return False
    paths = ("blip", "fillRef", *(f"spPr/{fill}" for fill in FILLS))
    return any(node.find(f".//{path}") is not None for path in paths)


def covers_the_page(header: Element) -> bool:
    """Whether a header holds a backdrop for the whole page, as letterheads and covers do."""
    for extent in (node.find("extent") for node in header.iter("anchor") if is_backdrop(node)):
        sides = [] if extent is None else [extent.get(side, "") for side in ("cx", "cy")]
        if sides and all(map(str.isdecimal, sides)):
            width, height = map(int, sides)
            if 2 * width * height > _PAGE_AREA:
                return True
    return False
