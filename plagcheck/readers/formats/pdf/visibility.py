"""Which text of a PDF page nobody can see: coloured as its ground, unpainted, tiny or outside.

Text is suspected by how it is painted, and judged by rendering the page with and without it.
So white letters on any dark ground are read, and so is the invisible OCR layer of a scan.
"""

from __future__ import annotations

import ctypes
import math
from functools import cached_property

import numpy as np
import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.readers.formats.pdf.layout import Box
from plagcheck.readers.formats.pdf.objects import Drawing, Drawn, Raster
from plagcheck.readers.formats.prose import NEARLY_WHITE, SMALLEST_READABLE
from plagcheck.readers.formats.scans.detection import ink

_UNFILLED = (1, 3, 5, 7)  # text rendering modes: outlined or invisible, and each with clipping
_TINY = SMALLEST_READABLE / 2  # points
_SQUEEZED = 0.1  # of the letters' width
_NEARLY_CLEAR = 15  # of 255
_BLACK = (0, 0, 0, 255)
_SCALE, _LONGEST_SIDE = 1.5, 2000
_MIN_CONTRAST = 16  # shades of grey
# Shares of a text's box: that its letters must change, and that ink must cover for it to be a
# transcript of a picture, or of letters drawn as outlines. A rule through it covers less.
_MIN_CHANGED, _INK_IN_A_PICTURE, _INK_IN_OUTLINES = 0.04, 0.03, 0.17


def _is_unfilled(text: Drawn) -> bool:
    return raw.FPDFTextObj_GetTextRenderMode(text.handle) in _UNFILLED


def _is_in_a_layer(text: Drawn) -> bool:
    """A layer ("optional content") may be switched off. Its mark is named OC."""
    name, size = (raw.FPDF_WCHAR * 3)(), ctypes.c_ulong()
    for number in range(raw.FPDFPageObj_CountMarks(text.handle)):
        mark = raw.FPDFPageObj_GetMark(text.handle, number)
        raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), size)
        if bytes(name) == "OC\0".encode("utf-16-le"):
            return True
    return False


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

    def _fill(self, drawn: Drawn) -> tuple[int, ...]:
        """Red, green, blue and opacity. Black, if there is no plain colour."""
        if not raw.FPDFPageObj_GetFillColor(drawn.handle, *self._colour):
            return _BLACK
        return tuple([part.value for part in self._colour])

    @cached_property
    def _grounds(self) -> set[tuple[int, ...]]:
        """The colours of the shapes that are thick enough to lie behind a letter."""
        return {self._fill(path) for path in self._drawing.paths[:1000] if path.box().height > 4}

    def _may_not_show(self, text: Drawn) -> bool:
        """Black is never suspected, or every page with a rule on it would be rendered."""
        fill = self._fill(text)
        is_faint = min(fill[:3]) >= NEARLY_WHITE or fill[3] <= _NEARLY_CLEAR
        return is_faint or (fill != _BLACK and fill in self._grounds) or _is_in_a_layer(text)

    def _without_room(self) -> list[Drawn]:
        """Text that is tiny, squeezed flat or beside the page.

        Not the labels of a figure, which is a form, nor a page that is small throughout.
        """
        size, matrix, found = ctypes.c_float(), raw.FS_MATRIX(), []
        left, _, right, _ = self._drawing.page.get_bbox()
        for text in self._drawing.texts:
            if text.frame is not None:
                continue
            raw.FPDFTextObj_GetFontSize(text.handle, size)
            raw.FPDFPageObj_GetMatrix(text.handle, matrix)
            height = math.hypot(matrix.c, matrix.d)
            # A Type 3 font may draw at any size, whatever size it is given.
            is_tiny = abs(size.value) * height < _TINY and text.box().height < _TINY
            is_beside = not left <= matrix.e <= right and (
                text.box().right < left or text.box().left > right
            )
            if is_tiny or is_beside or math.hypot(matrix.a, matrix.b) < _SQUEEZED * height:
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
        faint = [*self._unfilled, *filter(self._may_not_show, texts)]
        suspects = {text.address: text.box() for text in faint}
        suspects = {address: box for address, box in suspects.items() if box.area}
        found = {}
        if suspects:
            others = [text for text in texts if text.address not in suspects]
            ground = Raster(page, _SCALE, _LONGEST_SIDE, without=texts)
            shown = Raster(page, _SCALE, _LONGEST_SIDE, without=others)
            changed = np.abs(shown.pixels.astype(np.int16) - ground.pixels) >= _MIN_CONTRAST
            for address, box in suspects.items():
                own = changed[ground.window(box)]
                if own.sum() <= _MIN_CHANGED * own.size and not self._transcribes(box, ground):
                    found[address] = True
        return found | {text.address: False for text in self._without_room()}
