"""Scans and photos as picture files. Each picture of a TIFF is a page."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PIL import Image, ImageOps, ImageSequence

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.pdf.assembly import Sheet, assemble, blank_pages_note
from plagcheck.readers.formats.scans import tesseract

MAX_PIXELS = 120_000_000  # of one page
MAX_PAGES = 2000
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF")
_TOO_LARGE = f"larger than the limit of {MAX_PIXELS // 10**6} million pixels. Scale it down"


def _grey(frame: Image.Image) -> Image.Image:
    """Upright as a viewer shows it, on white where it is transparent."""
    if frame.width * frame.height > MAX_PIXELS:
        raise ReadError(_TOO_LARGE, code="too-large")
    # A fax has half as many dots down the page as across it.
    across, down = (float(each) for each in frame.info.get("dpi", (1, 1)))
    frame = ImageOps.exif_transpose(frame) or frame
    if down > 0 and 1.5 < across / down < 2.5:
        frame = frame.resize((frame.width, round(frame.height * across / down)))
    if frame.mode.startswith(("I", "F")):  # more than eight bits
        levels = np.nan_to_num(np.asarray(frame, np.float32)).clip(0)
        frame = Image.fromarray((levels * (255 / (float(levels.max()) or 1))).astype(np.uint8))
    elif frame.has_transparency_data:
        paper = Image.new("RGBA", frame.size, "white")
        frame = Image.alpha_composite(paper, frame.convert("RGBA"))
    grey = frame.convert("L")
    grey.thumbnail((tesseract.LONGEST_SIDE, tesseract.LONGEST_SIDE))
    return grey


def grey_pages(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(io.BytesIO(data), formats=_FORMATS)
            # The further pictures in other formats are previews or an animation.
            count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
        if count > MAX_PAGES:
            raise ReadError(
                f"more pages than the limit of {MAX_PAGES:,}. Split it into parts", code="too-large"
            )
        for _, frame in zip(range(count), ImageSequence.Iterator(file)):
            with warnings.catch_warnings(action="ignore"):
                page = _grey(frame)
            yield page
    except Image.DecompressionBombError:
        raise ReadError(_TOO_LARGE, code="too-large") from None
    except (OSError, ValueError, SyntaxError, TypeError):
        raise ReadError(
            "damaged, or a kind of picture that is not read. Save it as PNG", code="damaged"
        ) from None


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    if not options.ocr:
        raise ReadError(
            "a picture, not text. If it is a scan or a photo of a page, pass --ocr",
            code="needs-ocr",
        )
    readings = dict(enumerate(tesseract.recognise(grey_pages(data), options.ocr_language), 1))
    document, blank = assemble(name, [Sheet(reading.lines) for reading in readings.values()])
    if len(blank) == len(readings):
        raise tesseract.nothing_read_error(readings.values())
    notes = tesseract.ocr_notes(readings, options.ocr_language)
    notes += blank_pages_note(blank, len(readings), options)
    return replace(document, notes=tuple(notes))
