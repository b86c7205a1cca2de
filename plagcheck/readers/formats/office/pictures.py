"""The pictures in a Word, OpenDocument or PowerPoint file, which may be screenshots of text."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office.units import EMU_PER_POINT
from plagcheck.readers.formats.package import Package
from plagcheck.readers.formats.prose import Prose
from plagcheck.readers.formats.scans import detection
from plagcheck.text.notes import Note, counted

if TYPE_CHECKING:
    from PIL.Image import Image

Size = tuple[float, float]  # width and height in points

_PAGE_AREA = 595 * 842  # of A4 in square points. A slide has about the same.
_POINTS_IN_A_PIXEL = 0.75


def size_in_emu(width: str | None, height: str | None) -> Size | None:
    if width and height and width.isdecimal() and height.isdecimal():
        return int(width[:12]) / EMU_PER_POINT, int(height[:12]) / EMU_PER_POINT
    return None


def _share_of_page(size: Size) -> float:
    return size[0] * size[1] / _PAGE_AREA


def _may_hold_text(picture: Image | None, size: Size) -> bool:
    if _share_of_page(size) >= detection.LARGE_PICTURE:
        return True
    if picture is None:
        return False
    # A screenshot may be shown much smaller than it was taken, so both sizes are tried.
    shown = (max(1, round(side * detection.GLANCE_SCALE)) for side in size)
    width, height = (min(side, detection.GLANCE_SIDE) for side in shown)
    stored = picture.copy()
    stored.thumbnail((detection.GLANCE_SIDE, detection.GLANCE_SIDE))
    views = (picture.resize((width, height)), stored)
    return any(detection.shows_print(np.asarray(view)) for view in views)


class OfficePictures:
    """Reads a file's pictures into its prose with --ocr, and otherwise notes them."""

    def __init__(self, package: Package, prose: Prose, options: ReadOptions):
        self._package, self._prose, self._options = package, prose, options
        self._waiting: list[tuple[str, Size | None]] = []
        self._seen: set[str] = set()  # a logo may be on every slide
        self.read_count = self._unread_count = 0

    def add(self, part: str, size: Size | None) -> None:
        """`size` is the size at which the picture is shown, if the file gives one."""
        self._prose.has_pictures = True
        if size is None or _share_of_page(size) >= detection.SMALL_PICTURE:
            self._waiting.append((part, size))

    def write(self) -> None:
        """Call this between paragraphs, so that a picture's text cannot split a sentence."""
        waiting, self._waiting = self._waiting, []
        for part, size in waiting:
            if part not in self._seen:
                self._seen.add(part)
                self._look_at(part, size)

    def _open(self, part: str) -> Image | None:
        from plagcheck.readers.formats.scans.image import grey_pages

        try:
            return next(grey_pages(self._package.read(part)), None)
        except ReadError:  # a vector drawing, or a picture that is only linked
            return None

    def _look_at(self, part: str, size: Size | None) -> None:
        is_large = size is not None and _share_of_page(size) >= detection.LARGE_PICTURE
        picture = None if is_large and not self._options.ocr else self._open(part)
        if size is None and picture is not None:
            size = picture.width * _POINTS_IN_A_PIXEL, picture.height * _POINTS_IN_A_PIXEL
        if size is None or _share_of_page(size) < detection.SMALL_PICTURE:
            return
        if not (self._options.ocr and picture is not None and self._recognise(picture)):
            self._unread_count += _may_hold_text(picture, size)

    def _recognise(self, picture: Image) -> bool:
        """Write the picture's text. Returns whether OCR was sure of it."""
        from plagcheck.readers.formats.pdf.assembly import Sheet, assemble
        from plagcheck.readers.formats.scans.tesseract import recognise

        (reading,) = recognise([picture], self._options.ocr_language)
        if reading.lines:
            self.read_count += 1
            self._prose.end_paragraph()
            self._prose.write(assemble("", [Sheet(reading.lines)])[0].text.strip())
            self._prose.end_paragraph()
        return bool(reading.lines) and not reading.is_doubtful

    def document(self, name: str) -> Document:
        """The prose as a document, with notes on its pictures."""
        self.write()
        prose, options = self._prose, self._options
        prose.picture_advice = (
            "Check --ocr-language, or save it as PDF"
            if options.ocr
            else "Pass --ocr to read them by OCR"
        )
        if self.read_count:
            pictures = (
                f"{counted(self.read_count, 'picture')} read by OCR in {options.ocr_language}"
            )
            prose.notes.append(Note("ocr", f"{pictures}, so some words may be wrong"))
            prose.has_pictures = False
        if self._unread_count:
            message = f"{counted(self._unread_count, 'picture')} may hold text"
            advice = " that OCR could not read" if options.ocr else ". Pass --ocr to read such text"
            prose.picture_note = Note("partly-read", message + advice)
        return prose.document(name)
