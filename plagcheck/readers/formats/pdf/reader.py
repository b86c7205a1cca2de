"""PDF, through PDFium: each page's text layer, what was typed on it, and its pictures by OCR."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium  # type: ignore[import-untyped]

from plagcheck.core.arrays import Bytes
from plagcheck.errors import ReadError
from plagcheck.readers.decoding import scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.pdf.annotations import TypedText
from plagcheck.readers.formats.pdf.assembly import (
    Insert,
    Sheet,
    assemble,
    blank_pages_note,
    place_outline,
)
from plagcheck.readers.formats.pdf.layout import Box
from plagcheck.readers.formats.pdf.objects import Drawing, Raster
from plagcheck.readers.formats.pdf.page import Page
from plagcheck.readers.formats.pdf.pictures import PagePictures
from plagcheck.readers.formats.pdf.visibility import Visibility
from plagcheck.readers.formats.prose import CAPTION_CHARACTERS, all_hidden_error, page_list
from plagcheck.text.notes import Note, counted

if TYPE_CHECKING:
    from plagcheck.readers.formats.scans.tesseract import Reading

_OCR_SCALE, _OCR_SIDE = 300 / 72, 4200  # 300 dpi, on paper up to the legal size
_MAX_BOOKMARKS, _OUTLINE_LEVELS = 5000, 3
_NOTABLE_WORDS = 30  # more than this in comments may be an answer
_ATTACHED_DOCUMENT = re.compile(r"\.(pdf|docx?|odt|rtf|pptx|odp)$", re.I)


@dataclass
class _Content:
    sheet: Sheet
    is_guessed: bool  # its letters may be wrong
    is_scan: bool  # its only text is a stamp, such as the name of a scanning app
    has_unread_picture: bool  # beside its text
    comment_words: int  # in sticky notes, and on highlights and drawings
    pictures: Box | None = None  # the part of the page that is given to OCR, if not all of it

    def add(self, reading: Reading) -> None:
        self.has_unread_picture = False
        if reading.lines and self.pictures:
            found = Insert([line.text for line in reading.lines], self.pictures)
            self.sheet = self.sheet._replace(inserts=[*self.sheet.inserts, found])
        elif reading.lines:
            self.sheet = self.sheet._replace(lines=reading.lines)
            self.is_guessed = self.is_scan = False


def _read_page(typed: TypedText, index: int, ocr: bool) -> tuple[_Content, Bytes | None]:
    """A page's content, and the picture in which OCR is to find the rest."""
    typed.comment_words = 0
    page, inserts, hidden = typed.open_page(index)
    with closing(page), closing(page.get_textpage()) as characters:
        drawing, text = Drawing(page), Page(page, characters)
        visibility = Visibility(drawing)
        hidden += text.hide(visibility.hidden())
        lines = text.lines()
        pictures = PagePictures(drawing, lines)
        is_sparse = sum(len(line.text) + 2 for line in lines) < CAPTION_CHARACTERS
        is_scan = is_sparse and not inserts and pictures.fill_the_page()
        is_read = visibility.is_transcribed_scan()
        content = _Content(
            Sheet(lines, inserts, hidden),
            is_guessed=bool(lines) and text.is_guessed(),
            is_scan=is_scan,
            has_unread_picture=not (is_scan or is_read) and pictures.may_hold_text(),
            comment_words=typed.comment_words,
        )
        has_letters = any(each.isalpha() for line in lines for each in line.text)
        if ocr and (is_scan or content.is_guessed or not has_letters):
            return content, Raster(page, _OCR_SCALE, _OCR_SIDE).pixels
        if ocr and (content.has_unread_picture or pictures.are_worth_reading()):
            content.pictures = pictures.outline()
            return content, pictures.alone(_OCR_SCALE, _OCR_SIDE)
        return content, None


def _read_pages(document: Any, options: ReadOptions) -> tuple[list[_Content], dict[int, Reading]]:
    """The pages, and what OCR made of some of them, by page number."""
    pages: list[_Content] = []
    numbers: list[int] = []

    def pictures(typed: TypedText) -> Iterator[Bytes]:
        """Pages are rendered as OCR asks for them, so that few are in memory at once."""
        for index in range(len(document)):
            content, pixels = _read_page(typed, index, options.ocr)
            pages.append(content)
            if pixels is not None and pixels.size:
                numbers.append(index + 1)
                yield pixels

    with closing(TypedText(document)) as typed:
        remaining = pictures(typed)
        if (first := next(remaining, None)) is None:
            return pages, {}
        from PIL.Image import fromarray

        from plagcheck.readers.formats.scans.tesseract import recognise

        found = list(recognise(map(fromarray, chain([first], remaining)), options.ocr_language))
    readings = {}
    for number, reading in zip(numbers, found):
        page = pages[number - 1]
        # A small photo in which nothing is found is not worth a note.
        if reading.lines or reading.is_late or page.has_unread_picture or not page.pictures:
            readings[number] = reading
        page.add(reading)
    return pages, readings


def _unread_parts(document: Any) -> Iterator[str]:
    if document.get_formtype() == pdfium.raw.FORMTYPE_XFA_FULL:
        yield "its XFA form was not read. Print it to PDF from Adobe Reader"
    names = (document.get_attachment(n).get_name() for n in range(document.count_attachments()))
    if attached := sum(bool(_ATTACHED_DOCUMENT.search(name)) for name in names):
        yield f"{counted(attached, 'attached document')} not read. Save each as a file of its own"


def _outline(document: Any) -> Iterator[tuple[int, int, str]]:
    """The page, level and title of each of the upper bookmarks."""
    with suppress(pdfium.PdfiumError, UnicodeError):
        for bookmark in islice(document.get_toc(), _MAX_BOOKMARKS):
            target = bookmark.get_dest() if bookmark.level < _OUTLINE_LEVELS else None
            if target and (page := target.get_index()) is not None:
                yield page, bookmark.level + 1, " ".join(scrub(bookmark.get_title()).split())


def _doubts(pages: list[_Content], blank: list[int]) -> Iterator[str]:
    pictured = [n for n, page in enumerate(pages, 1) if page.has_unread_picture and n not in blank]
    if pictured:
        yield f"a picture on {page_list(pictured)} may hold text. To read it, pass --ocr"
    if (words := sum(page.comment_words for page in pages)) > _NOTABLE_WORDS:
        yield f"{counted(words, 'word')} in comments, such as sticky notes, were not read"
    if guessed := sum(page.is_guessed for page in pages):
        yield (
            f"the fonts on {counted(guessed, 'page')} do not say which letters they draw. "
            "Look at the text with: plagcheck ingest --emit text. If it is garbled, pass --ocr"
        )


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    try:
        with pdfium.PdfDocument(data) as file:
            problems = list(_unread_parts(file))
            pages, readings = _read_pages(file, options)
            outline = list(_outline(file))
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            raise ReadError(
                "password-protected. Save a copy without the password", code="password-protected"
            ) from error
        raise ReadError("damaged, or not a PDF. Get or save a new copy", code="damaged") from error
    document, letterless = assemble(name, [page.sheet for page in pages])
    blank = sorted({*letterless, *(n for n, page in enumerate(pages, 1) if page.is_scan)})
    if len(blank) == len(pages):
        raise _refusal(pages, readings)
    notes = [*document.notes, *blank_pages_note(blank, len(pages), options)]
    notes += [Note("partly-read", each) for each in (*problems, *_doubts(pages, blank))]
    if readings:
        from plagcheck.readers.formats.scans.tesseract import ocr_notes

        notes += ocr_notes(readings, options.ocr_language)
    return replace(document, notes=tuple(notes), headings=place_outline(document.text, outline))


def _refusal(pages: list[_Content], readings: dict[int, Reading]) -> ReadError:
    if any(page.sheet.hidden for page in pages) and not any(page.is_scan for page in pages):
        return all_hidden_error()
    if readings:
        from plagcheck.readers.formats.scans.tesseract import nothing_read_error

        return nothing_read_error(readings.values())
    return ReadError(
        "a PDF with no text, perhaps a scan. To read it by OCR, pass --ocr", code="needs-ocr"
    )
