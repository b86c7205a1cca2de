"""A PDF page rendered in shades of grey, with some of its text left out."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.core.arrays import Bytes
from plagcheck.readers.formats.pdf.layout import Box
from plagcheck.readers.formats.pdf.objects import Drawn


class Raster:
    """`scale` is in pixels to a point, and is lowered to keep within `longest_side` pixels."""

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
