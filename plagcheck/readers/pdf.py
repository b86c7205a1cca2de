"""PDF, through PDFium. A form feed ends each page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.layout import Line, Word, reading_order, without_running_heads
from plagcheck.readers.prose import no_text_error
from plagcheck.text.lines import PAGE_BREAK
from plagcheck.text.notes import Note, counted

# PDFium gives a hyphen at the end of a line as a control character, with no line end after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?")
_BROKEN = re.compile(r"\b([^\W\d_]{1,60})[-\u00ad\u2010]([\n\f])([^\W\d_]+)(\S*) ?")
_COMPOUND = re.compile(r"\b[^\W\d_]{1,60}-[^\W\d_]+")
_UNMAPPED = re.compile("[\x00-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_LIGATURES = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\x02": "-", "\ufffe": "-"}
)


def _words(page: pdfium.PdfPage) -> Iterator[Word]:
    characters = page.get_textpage()
    handle = characters.raw
    codes = (raw.FPDFText_GetUnicode(handle, at) for at in range(characters.count_chars()))
    text = "".join(chr(code) if code < 0x110000 else "\ufffd" for code in codes)
    done = 0
    for word in _WORD.finditer(text):
        first = characters.get_charbox(word.start(), loose=True)
        last = characters.get_charbox(word.end() - 1, loose=True)
        gap, done = text[done : word.start()], word.end()
        yield Word(
            scrub(word[0].translate(_LIGATURES)),
            min(first[0], last[0]),
            max(first[2], last[2]),
            first[1],
            first[3],
            starts_line="\n" in gap or not gap,
        )
    characters.close()


def _lines(page: pdfium.PdfPage) -> list[Line]:
    words = list(_words(page))
    page.close()
    text = "".join(word.text for word in words)
    # A font without a character map yields codes that stand for no letters.
    return [] if 3 * len(_UNMAPPED.findall(text)) > len(text) else reading_order(words)


def _rejoin(text: str) -> str:
    """Mend words broken at line ends, except those that the document also spells with a hyphen."""
    compounds = Counter(_COMPOUND.findall(text.lower()))

    def mend(broken: re.Match[str]) -> str:
        head, line_end, tail, rest = broken.groups()
        is_compound = f"{head}-{tail}".lower() in compounds or (tail[0].isupper() > head.isupper())
        return f"{head}{'-' if is_compound else ''}{tail}{rest}{line_end}"

    return _BROKEN.sub(mend, text)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    try:
        with pdfium.PdfDocument(data) as document:
            pages = [_lines(page) for page in document]
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise ReadError("password-protected. Save a copy without the password") from error
        raise ReadError("damaged, or not a PDF. Get or save a new copy") from error
    texts = ["\n".join(line.text for line in page) for page in without_running_heads(pages)]
    blank = [number for number, text in enumerate(texts, 1) if not any(map(str.isalpha, text))]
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
    text = _rejoin(PAGE_BREAK.join(texts)).replace(PAGE_BREAK, "\n" + PAGE_BREAK)
    return Document(name, text + "\n", tuple(notes), paged=True)
