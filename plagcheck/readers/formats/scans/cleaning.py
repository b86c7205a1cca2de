"""Making a scan or photo easier to read: even lighting, dark print on white, level lines."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageFilter, ImageOps

_SKETCH_SIDE = 800  # pixels of the small copy on which the skew is measured
_MAX_SKEW = 15.0  # degrees
_MIN_SKEW = 0.4  # below this, turning blurs more than it helps
_PAPER = 290  # whiter than white, so that the grain of the paper is clipped away
_SMALL_SIDE = 1200  # a picture this small, such as a screenshot, is enlarged


def evenly_lit(picture: Image.Image) -> Image.Image:
    """Divide by the brightness of the paper nearby, which removes shadows."""
    sketch = picture.reduce(max(1, max(picture.size) // 200))
    levels = np.asarray(picture)[::4, ::4]
    darkest, middle, brightest = np.percentile(levels, (1, 50, 99))
    if middle < 100 and brightest - middle > 2 * (middle - darkest):  # light print on dark
        picture, sketch = ImageOps.invert(picture), ImageOps.invert(sketch)
    paper = sketch.filter(ImageFilter.MaxFilter(7)).filter(ImageFilter.BoxBlur(3))
    brightness = np.maximum(np.asarray(paper.resize(picture.size, Image.Resampling.BILINEAR)), 40)
    even = np.asarray(picture).astype(np.uint32) * _PAPER // brightness
    return Image.fromarray(np.minimum(even, 255).astype(np.uint8))


def skew(picture: Image.Image) -> float:
    """The angle at which the ink's projection profile is sharpest, in degrees clockwise."""
    sketch = np.asarray(picture.reduce(max(1, max(picture.size) // _SKETCH_SIDE)))
    rows, columns = np.nonzero(sketch < 180)
    if len(rows) < 100:
        return 0.0

    def sharpness(degrees: float) -> float:
        levels = np.rint(rows - columns * np.tan(np.radians(degrees))).astype(np.int64)
        return float(np.square(np.diff(np.bincount(levels - levels.min()), prepend=0)).sum())

    rough = max(sorted(np.arange(-_MAX_SKEW, _MAX_SKEW + 0.1, 0.5), key=abs), key=sharpness)
    best = float(max(rough + np.arange(-0.4, 0.5, 0.1), key=sharpness))
    return best if sharpness(best) > 1.2 * sharpness(0) else 0.0


def is_blank(picture: Image.Image) -> bool:
    """Whether a page has no ink. Tesseract takes very long over the grain of an empty one."""
    return bool((np.asarray(picture.reduce(2)) < 225).sum() < 30)


def cleaned(picture: Image.Image) -> Image.Image:
    """A grey picture made ready for OCR: enlarged if small, evenly lit, and level."""
    if max(picture.size) < _SMALL_SIDE:
        picture = picture.resize((2 * picture.width, 2 * picture.height), Image.Resampling.BICUBIC)
    picture = evenly_lit(picture)
    if abs(angle := skew(picture)) >= _MIN_SKEW:
        picture = picture.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    return picture
