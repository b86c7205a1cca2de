"""The pictures of a PDF page that may hold text which its text layer lacks."""

from __future__ import annotations

import numpy as np

from plagcheck.core.arrays import Bytes
from plagcheck.readers.formats.pdf.layout import Box, PageLine
from plagcheck.readers.formats.pdf.objects import Drawing, Raster
from plagcheck.readers.formats.prose import CAPTION_CHARACTERS
from plagcheck.readers.formats.scans.detection import (
    GLANCE_SCALE,
    GLANCE_SIDE,
    LARGE_PICTURE,
    SMALL_PICTURE,
    WHITE,
    shows_print,
)

# Shares of the page: of one strip of a picture, and of the pictures that make the page a scan.
_SLIVER, _SCAN = 0.002, 1 / 3


class PagePictures:
    """The pictures of one page. `lines` are the page's own text."""

    def __init__(self, drawing: Drawing, lines: list[PageLine]):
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
        return over < CAPTION_CHARACTERS * min(1, box.area / self._page_area / LARGE_PICTURE)

    def fill_the_page(self) -> bool:
        return self._share(self._boxes) > _SCAN

    def are_worth_reading(self) -> bool:
        return self._share([box for box in self._boxes if self._is_bare(box)]) >= SMALL_PICTURE

    def may_hold_text(self) -> bool:
        if self._share(self._boxes) < SMALL_PICTURE:
            return False
        if self._share([box for box in self._boxes if self._is_bare(box)]) >= LARGE_PICTURE:
            return True
        return shows_print(self.alone(GLANCE_SCALE, GLANCE_SIDE))

    def outline(self) -> Box:
        lefts, bottoms, rights, tops = zip(*self._boxes)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    def alone(self, scale: float, longest_side: int) -> Bytes:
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
