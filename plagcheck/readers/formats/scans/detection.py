"""Telling a picture of print from a photo or a logo, without OCR."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from plagcheck.core.arrays import Bytes, Mask

WHITE = 255
SMALL_PICTURE = 0.02  # of a page; a smaller picture is not looked at
LARGE_PICTURE = 0.25  # of a page; a picture this large is reported whatever it shows
GLANCE_SCALE = 1.25  # pixels to a point, at which `shows_print` expects a picture
GLANCE_SIDE = 1500  # the most pixels on a side of such a picture

_LINES_OF_PRINT = 3
_EDGES_IN_A_LINE = 40  # between paper and ink, in a row of pixels through some five words


def ink(pixels: Bytes) -> Mask:
    """Which pixels stand out from the paper, whatever its shade."""
    paper = int(np.median(pixels)) if pixels.size else WHITE
    marks: Mask = np.abs(pixels.astype(np.int16) - paper) > 40
    return marks


def shows_print(pixels: Bytes) -> bool:
    """Print makes bands of rows with many edges, between rows with few."""
    edges = np.diff(ink(pixels), axis=1).sum(axis=1)
    is_busy = edges >= max(_EDGES_IN_A_LINE, edges.max(initial=0) / 3)
    bands = [len(list(rows)) for busy, rows in groupby(is_busy.tolist()) if busy]
    is_spaced = 8 * (edges <= edges.max(initial=0) / 10).sum() > len(edges)
    return bool(is_spaced) and sum(3 <= rows <= 30 for rows in bands) >= _LINES_OF_PRINT
