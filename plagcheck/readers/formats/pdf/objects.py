"""What a PDF page draws besides letters: spaces that PDFium leaves out, and pictures."""

from __future__ import annotations

import ctypes
from bisect import bisect_left
from typing import Any

import pypdfium2.raw as raw  # type: ignore[import-untyped]

_SAME_LINE = 2.0  # points between baselines


def _bounds(drawn: Any) -> tuple[float, float, float, float]:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
    return left.value, bottom.value, right.value, top.value


def _objects(page: Any) -> list[Any]:
    return [raw.FPDFPage_GetObject(page.raw, n) for n in range(raw.FPDFPage_CountObjects(page.raw))]


def is_mostly_picture(page: Any) -> bool:
    """Whether pictures cover a third of the page. A stamping tool may wrap them in a form."""
    area = 0.0
    for drawn in _objects(page):
        parts = [drawn]
        if raw.FPDFPageObj_GetType(drawn) == raw.FPDF_PAGEOBJ_FORM:
            count = raw.FPDFFormObj_CountObjects(drawn)
            parts = [raw.FPDFFormObj_GetObject(drawn, n) for n in range(count)]
        if any(raw.FPDFPageObj_GetType(part) == raw.FPDF_PAGEOBJ_IMAGE for part in parts):
            left, bottom, right, top = _bounds(drawn)
            area += (right - left) * (top - bottom)
    width, height = page.get_size()
    return bool(3 * area > width * height)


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
