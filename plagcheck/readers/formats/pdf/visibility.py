"""Which text of a PDF page nobody can see: white on white, transparent, unpainted or tiny.

Text is suspected by how it is painted, and judged by rendering the page with and without it.
So white letters on any dark ground are read, and so is the invisible OCR layer of a scan.
"""

from __future__ import annotations

import ctypes
import math

import numpy as np
import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.readers.formats.pdf.layout import Box
from plagcheck.readers.formats.pdf.objects import Drawing, Drawn
from plagcheck.readers.formats.pdf.raster import Raster, ink
from plagcheck.readers.formats.prose import NEARLY_WHITE, SMALLEST_READABLE

_UNFILLED = (1, 3, 5, 7)  # text rendering modes: outlined or invisible, and each with clipping
_TINY = SMALLEST_READABLE / 2  # points
_NEARLY_CLEAR = 15  # of 255
_SCALE, _LONGEST_SIDE = 1.5, 2000
_LEAST_CONTRAST = 16  # shades of grey
# Shares of a text's box: that its letters must change, and that ink must cover for it to be a
# transcript of a picture, or of letters drawn as outlines. A rule through it covers less.
_LEAST_CHANGED, _INK_IN_A_PICTURE, _INK_IN_OUTLINES = 0.04, 0.03, 0.17


def _is_unfilled(text: Drawn) -> bool:
    return raw.FPDFTextObj_GetTextRenderMode(text.handle) in _UNFILLED


class Visibility:
    def __init__(self, drawing: Drawing):
        self._drawing = drawing
        self._colour = [ctypes.c_uint() for _ in range(4)]
        self._pictures = [picture.box() for picture in drawing.pictures[:1000]]
        self._unfilled = [text for text in drawing.texts if _is_unfilled(text)]

    def is_transcribed_scan(self) -> bool:
        """Whether this is a picture of a page with OCR text over it, which needs no rendering."""
        width, height = self._drawing.page.get_size()
        is_scan = 2 * sum(box.area for box in self._pictures) > width * height
        return is_scan and len(self._unfilled) > 0.6 * len(self._drawing.texts)

    def _is_faint(self, text: Drawn) -> bool:
        red, green, blue, alpha = self._colour
        if not raw.FPDFPageObj_GetFillColor(text.handle, red, green, blue, alpha):
            return False
        is_white = min(red.value, green.value, blue.value) >= NEARLY_WHITE
        return is_white or alpha.value <= _NEARLY_CLEAR

    def _tiny(self) -> list[Drawn]:
        """Not the labels of a figure, which is a form, nor a page that is small throughout."""
        size, matrix, found = ctypes.c_float(), raw.FS_MATRIX(), []
        for text in self._drawing.texts:
            raw.FPDFTextObj_GetFontSize(text.handle, size)
            raw.FPDFPageObj_GetMatrix(text.handle, matrix)
            is_tiny = abs(size.value) * math.hypot(matrix.c, matrix.d) < _TINY
            # A Type 3 font may draw at any size, whatever size it is given.
            if is_tiny and text.frame is None and (box := text.box()).top - box.bottom < _TINY:
                found.append(text)
        return found if len(found) < len(self._drawing.texts) else []

    def _transcribes(self, box: Box, ground: Raster) -> bool:
        in_picture = any(box.within(picture).area for picture in self._pictures)
        marks = ink(ground.pixels[ground.window(box)])
        least = _INK_IN_A_PICTURE if in_picture else _INK_IN_OUTLINES
        return bool(marks.sum() > least * marks.size)

    def hidden(self) -> dict[int, bool]:
        """The addresses of the hidden text objects, each with whether it takes room in its line."""
        if self.is_transcribed_scan():
            return {}
        page, texts = self._drawing.page, self._drawing.texts
        faint = [*self._unfilled, *filter(self._is_faint, texts)]
        suspects = {text.address: text.box() for text in faint}
        suspects = {address: box for address, box in suspects.items() if box.area}
        found = {}
        if suspects:
            others = [text for text in texts if text.address not in suspects]
            ground = Raster(page, _SCALE, _LONGEST_SIDE, without=texts)
            shown = Raster(page, _SCALE, _LONGEST_SIDE, without=others)
            changed = np.abs(shown.pixels.astype(np.int16) - ground.pixels) >= _LEAST_CONTRAST
            for address, box in suspects.items():
                own = changed[ground.window(box)]
                if own.sum() <= _LEAST_CHANGED * own.size and not self._transcribes(box, ground):
                    found[address] = True
        return found | {text.address: False for text in self._tiny()}
