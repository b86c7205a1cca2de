"""What a PDF page draws: its objects, the spaces that PDFium leaves out, and its pixels."""

from __future__ import annotations

import ctypes
import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw  # type: ignore[import-untyped]
from pypdfium2 import PdfMatrix

from plagcheck.core.arrays import Bytes
from plagcheck.readers.formats.pdf.layout import Box

_SAME_LINE = 2.0  # points between baselines


def _bounds(drawn: Any) -> tuple[float, float, float, float]:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
    return left.value, bottom.value, right.value, top.value


def _objects(page: Any) -> list[Any]:
    return [raw.FPDFPage_GetObject(page.raw, n) for n in range(raw.FPDFPage_CountObjects(page.raw))]


class Drawn(NamedTuple):
    """An object on a page. `frame` places the form that holds it, if there is one."""

    handle: Any
    frame: Any = None

    @property
    def address(self) -> int:
        return address_of(self.handle)

    def box(self) -> Box:
        bounds = _bounds(self.handle)
        return Box(*(bounds if self.frame is None else self.frame.on_rect(*bounds)))


def address_of(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def _matrix_of(handle: Any) -> Any:
    matrix = raw.FS_MATRIX(1, 0, 0, 1, 0, 0)
    raw.FPDFPageObj_GetMatrix(handle, matrix)
    return PdfMatrix.from_raw(matrix)


class Drawing:
    """The text, picture and path objects of a page, with those inside forms."""

    def __init__(self, page: Any):
        self.page = page
        self.texts: list[Drawn] = []
        self.pictures: list[Drawn] = []
        self.paths: list[Drawn] = []
        pending = [(_objects(page), None)]
        while pending:
            handles, frame = pending.pop()
            for handle in handles:
                kind = raw.FPDFPageObj_GetType(handle)
                if kind == raw.FPDF_PAGEOBJ_TEXT:
                    self.texts.append(Drawn(handle, frame))
                elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                    self.pictures.append(Drawn(handle, frame))
                elif kind == raw.FPDF_PAGEOBJ_PATH:
                    self.paths.append(Drawn(handle, frame))
                elif kind == raw.FPDF_PAGEOBJ_FORM:
                    count, own = raw.FPDFFormObj_CountObjects(handle), _matrix_of(handle)
                    parts = [raw.FPDFFormObj_GetObject(handle, n) for n in range(count)]
                    pending.append((parts, own if frame is None else own.multiply(frame)))


class DrawnSpaces:
    """Spaces drawn on their own, as browsers do.

    PDFium drops them and guesses spaces from the gaps between letters. It guesses wrongly
    wherever several glyphs stand for one cluster, as all through Arabic and Indic text.
    """

    def __init__(self, page: Any):
        self._places: list[tuple[float, float]] = []  # baseline, then left edge
        matrix = raw.FS_MATRIX()
        for drawn in _objects(page):
            if raw.FPDFPageObj_GetType(drawn) == raw.FPDF_PAGEOBJ_TEXT:
                left, _, right, _ = _bounds(drawn)
                if right - left < 0.01 and raw.FPDFPageObj_GetMatrix(drawn, matrix):
                    self._places.append((matrix.f, matrix.e))
        self._places.sort()

    def on_line(self, baseline: float) -> list[float]:
        """The left edges of the spaces on a line."""
        first = bisect_left(self._places, (baseline - _SAME_LINE,))
        end = bisect_left(self._places, (baseline + _SAME_LINE,))
        return [left for _, left in self._places[first:end]]

    def __len__(self) -> int:
        return len(self._places)


class Raster:
    """A page rendered in shades of grey, `without` some of its objects.

    `scale` is in pixels to a point, and is lowered to keep within `longest_side` pixels.
    """

    def __init__(self, page: Any, scale: float, longest_side: int, without: Sequence[Drawn] = ()):
        self._page = page
        scale = min(scale, longest_side / max(*page.get_size(), 1))
        for drawn in without:
            raw.FPDFPageObj_SetIsActive(drawn.handle, False)
        bitmap = page.render(scale, grayscale=True, draw_annots=False, may_draw_forms=False)
        for drawn in without:
            raw.FPDFPageObj_SetIsActive(drawn.handle, True)
        self.pixels: Bytes = np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)
        bitmap.close()

    def _pixel(self, x: float, y: float) -> tuple[int, int]:
        height, width = self.pixels.shape
        column, row = ctypes.c_int(), ctypes.c_int()
        if math.isfinite(x + y):
            raw.FPDF_PageToDevice(self._page.raw, 0, 0, width, height, 0, x, y, column, row)
        return max(0, row.value), max(0, column.value)

    def window(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns that a box of the page covers, however the page is turned."""
        rows, columns = zip(self._pixel(box.left, box.top), self._pixel(box.right, box.bottom))
        return slice(min(rows), max(rows) + 1), slice(min(columns), max(columns) + 1)
