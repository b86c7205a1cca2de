"""Lengths as office files write them."""

from __future__ import annotations

import re

TWIP = 1 / 20  # of a point
EMU_PER_POINT = 12_700  # English Metric Units
_POINTS = {"pt": 1.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12.0, "px": 0.75}
_LENGTH = re.compile(r"(-?\d{1,9}(?:\.\d*)?|-?\.\d+)(pt|in|cm|mm|pc|px)?")


def points(length: str | None, bare_unit: float = TWIP) -> float | None:
    """`bare_unit` is what a number without a unit counts, in points."""
    found = _LENGTH.fullmatch(length or "")
    return float(found[1]) * _POINTS.get(found[2], bare_unit) if found else None
