"""The pictures of a PDF page that may hold text which its text layer lacks."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.readers.formats.pdf.layout import Box, Line
from plagcheck.readers.formats.pdf.objects import Drawing
from plagcheck.readers.formats.pdf.raster import WHITE, Raster, ink
from plagcheck.readers.formats.prose import CAPTION_CHARACTERS

# Shares of the page: of one strip of a picture, of all pictures for them to be looked at,
# of pictures that are reported whatever they show, and of those that make the page a scan.
_SLIVER, _SMALL, _LARGE, _SCAN = 0.002, 0.02, 0.25, 1 / 3
_GLANCE_SCALE, _GLANCE_SIDE = 1.25, 1500
_LINES_OF_PRINT = 3
_EDGES_IN_A_LINE = 40  # between paper and ink, in a row of pixels through some five words


def _shows_print(pixels: Array) -> bool:
    """Print makes bands of rows with many edges, between rows with few."""
    edges = np.diff(ink(pixels), axis=1).sum(axis=1)
    is_busy = edges >= max(_EDGES_IN_A_LINE, edges.max(initial=0) / 3)
    bands = [len(list(rows)) for busy, rows in groupby(is_busy.tolist()) if busy]
    is_spaced = 8 * (edges <= edges.max(initial=0) / 10).sum() > len(edges)
    return bool(is_spaced) and sum(3 <= rows <= 30 for rows in bands) >= _LINES_OF_PRINT


class Pictures:
    """`lines` are the page's own text."""

    def __init__(self, drawing: Drawing, lines: list[Line]):
        self._drawing = drawing
        sheet = Box(*drawing.page.get_bbox())
        self._page_area = sheet.area or 1
        boxes = (picture.box().within(sheet) for picture in drawing.pictures)
        self._boxes = [box for box in boxes if box.area > _SLIVER * self._page_area]
        self._words = [word for line in lines for word in line.words] if self._boxes else []

    def _share(self, boxes: list[Box]) -> float:
        return sum(box.area for box in boxes) / self._page_area

    def _is_bare(self, box: Box) -> bool:
        """Whether a picture is no background and has no transcript."""
        over = sum(len(word.text) for word in self._words if word.box.within(box).area)
        return over < CAPTION_CHARACTERS * min(1, box.area / self._page_area / _LARGE)

    def fill_the_page(self) -> bool:
        return self._share(self._boxes) > _SCAN

    def are_worth_reading(self) -> bool:
        return self._share([box for box in self._boxes if self._is_bare(box)]) >= _SMALL

    def may_hold_text(self) -> bool:
        if self._share(self._boxes) < _SMALL:
            return False
        if self._share([box for box in self._boxes if self._is_bare(box)]) >= _LARGE:
            return True
        return _shows_print(self.alone(_GLANCE_SCALE, _GLANCE_SIDE))

    def outline(self) -> Box:
        lefts, bottoms, rights, tops = zip(*self._boxes)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    def alone(self, scale: float, longest_side: int) -> Array:
        """The pictures on white, without what lies under the page's words, as that is read."""
        raster = Raster(self._drawing.page, scale, longest_side, without=self._drawing.texts)
        pixels = np.full_like(raster.pixels, WHITE)
        for window in map(raster.window, self._boxes):
            pixels[window] = raster.pixels[window]
        outline = self.outline()
        shown = pixels[raster.window(outline)]
        paper = np.median(shown[::4, ::4]) if shown.size else WHITE
        for word in self._words:
            if word.box.within(outline).area:
                pixels[raster.window(word.box)] = paper
        return shown
