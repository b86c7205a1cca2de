"""PDF, through PDFium. A form feed ends each page."""

from __future__ import annotations

import re
from typing import NamedTuple

import pypdfium2 as pdfium  # type: ignore[import-untyped]

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.pdf.layout import Line, reading_order, without_running_heads
from plagcheck.readers.formats.pdf.objects import is_mostly_picture
from plagcheck.readers.formats.pdf.page import Page
from plagcheck.readers.formats.prose import CAPTION_CHARACTERS, no_text_error
from plagcheck.text.lines import PAGE_BREAK
from plagcheck.text.notes import Note, counted

_BROKEN = re.compile(r"\b([^\W\d_]{1,60})[-\u00ad\u2010]([\n\f])([^\W\d_]+)(\S*) ?")
_COMPOUND = re.compile(r"\b[^\W\d_]{1,60}-[^\W\d_]+")


class _Content(NamedTuple):
    lines: list[Line]
    is_guessed: bool  # its letters may be wrong
    is_scan: bool  # its only text is a stamp, such as the name of a scanning app


def _read_page(page: pdfium.PdfPage) -> _Content:
    characters = page.get_textpage()
    content = Page(page, characters)
    lines = reading_order(content.lines())
    is_guessed = bool(lines) and content.is_guessed()
    is_scan = characters.count_chars() < CAPTION_CHARACTERS and is_mostly_picture(page)
    characters.close()
    page.close()
    return _Content(lines, is_guessed, is_scan)


def _rejoin(text: str) -> str:
    """Mend words broken at line ends, except those that the document also spells with a hyphen."""
    compounds = set(_COMPOUND.findall(text.lower()))

    def mend(broken: re.Match[str]) -> str:
        head, line_end, tail, rest = broken.groups()
        is_compound = f"{head}-{tail}".lower() in compounds or (tail[0].isupper() > head.isupper())
        return f"{head}{'-' if is_compound else ''}{tail}{rest}{line_end}"

    return _BROKEN.sub(mend, text)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    try:
        with pdfium.PdfDocument(data) as document:
            pages = [_read_page(page) for page in document]
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise ReadError("password-protected. Save a copy without the password") from error
        raise ReadError("damaged, or not a PDF. Get or save a new copy") from error
    bodies = without_running_heads([page.lines for page in pages])
    texts = ["\n".join(line.text for line in body) for body in bodies]
    blank = [
        number
        for number, (page, text) in enumerate(zip(pages, texts), 1)
        if page.is_scan or not any(map(str.isalpha, text))
    ]
    if len(blank) == len(texts):
        raise no_text_error("a PDF")
    notes = []
    if blank:
        listed = ", ".join(map(str, blank[:10])) + (", ..." if len(blank) > 10 else "")
        message = (
            f"no text on {len(blank)} of {counted(len(texts), 'page')} (page {listed}). "
            "If they are scans, run OCR on the file"
        )
        notes.append(Note("pages-without-text", message))
    if guessed := sum(page.is_guessed for page in pages):
        message = (
            f"the fonts on {counted(guessed, 'page')} do not say which letters they draw. "
            "Look at the text with: plagcheck ingest --emit text. If it is garbled, run OCR"
        )
        notes.append(Note("partly-read", message))
    text = _rejoin(PAGE_BREAK.join(texts)).replace(PAGE_BREAK, "\n" + PAGE_BREAK)
    return Document(name, text + "\n", tuple(notes), paged=True)
