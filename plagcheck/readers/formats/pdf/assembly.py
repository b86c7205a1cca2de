"""From the lines of each page to one document. A form feed ends each page."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from itertools import accumulate
from typing import NamedTuple

from plagcheck.readers.document import Document, Heading, ReadOptions
from plagcheck.readers.formats.indents import Paragraph, block_quotes
from plagcheck.readers.formats.pdf.layout import (
    Box,
    PageLine,
    Word,
    reading_order,
    without_running_heads,
)
from plagcheck.readers.formats.pdf.numbering import without_line_numbers
from plagcheck.readers.formats.pdf.paragraphs import (
    MeasuredLine,
    body_margins,
    paragraphs_of,
    rows_of,
)
from plagcheck.readers.formats.prose import hidden_note, page_list
from plagcheck.text.lines import PAGE_BREAK
from plagcheck.text.notes import Note, counted

_BROKEN = re.compile(r"\b([^\W\d_]{1,60})[-\u00ad\u2010]([\n\f])([^\W\d_]+)(\S*) ?")
_COMPOUND = re.compile(r"\b[^\W\d_]{1,60}-[^\W\d_]+")
_NOTE = "\ufdd0"  # This noncharacter holds the place of a note's mark while words are mended.
_NOTE_NUMBER = re.compile(r"\[?(\d{1,3})\b")
_MAX_PLACED = 100  # pieces of hidden text whose place is looked up


class Insert(NamedTuple):
    """Text that is not in a page's flow: a field's value, or what OCR read in a picture."""

    lines: list[str]
    box: Box


class Sheet(NamedTuple):
    lines: list[PageLine]
    inserts: Sequence[Insert] = ()
    hidden: Sequence[Word] = ()


def blank_pages_note(blank: list[int], pages: int, options: ReadOptions) -> list[Note]:
    advice = ", even with OCR" if options.ocr else ". If they are scans, pass --ocr"
    message = f"no text on {len(blank)} of {counted(pages, 'page')} ({page_list(blank)}){advice}"
    return [Note("pages-without-text", message)] if blank else []


def _rejoin(text: str) -> str:
    """Mend words broken at line ends, except those that the document also spells with a hyphen."""
    compounds = set(_COMPOUND.findall(text.lower()))

    def mend(broken: re.Match[str]) -> str:
        head, line_end, tail, rest = broken.groups()
        is_compound = f"{head}-{tail}".lower() in compounds or (tail[0].isupper() > head.isupper())
        return f"{head}{'-' if is_compound else ''}{tail}{rest}{line_end}"

    return _BROKEN.sub(mend, text)


def _lines_before(lines: list[PageLine], box: Box) -> int:
    """An insert follows the paragraph above or beside it, so that it cannot split a sentence."""
    above = [at for at, line in enumerate(lines) if line.level + line.height > box.top - 6]
    over = [at for at in above if lines[at].left < box.right and box.left < lines[at].right + 200]
    if not above:
        return 0
    at = min(reversed(over or above), key=lambda each: lines[each].level)
    while at + 1 < len(lines) and not lines[at].text.endswith(tuple(".?!:_")):
        if not 0 < lines[at].level - lines[at + 1].level < 1.5 * lines[at].height:
            break
        at += 1
    return at + 1


def _marked_text(line: PageLine, numbers: Container[str]) -> str:
    """A line's text, with a placeholder for each note's mark.

    A mark in brackets with no note of its number was pasted from a web page, and cites nothing.
    """

    def cites(mark: str) -> bool:
        return "[" not in mark or all(number in numbers for number in re.findall(r"\d+", mark))

    return " ".join(
        word.text.replace(_NOTE, "\ufffd") + _NOTE * bool(word.note_mark and cites(word.note_mark))
        for word in line.words
    )


def _merged(
    lines: list[PageLine], inserts: Sequence[Insert], numbers: Container[str]
) -> tuple[list[str], list[int]]:
    """The texts of a page's lines and inserts, and where among them each of `lines` is."""
    slots: dict[int, list[str]] = {}
    for insert in sorted(inserts, key=lambda each: (-round(each.box.top / 4, 0), each.box.left)):
        slots.setdefault(_lines_before(lines, insert.box), []).extend(insert.lines)
    texts, places = slots.get(0, []), []
    for count, line in enumerate(lines, 1):
        places.append(len(texts))
        texts += [_marked_text(line, numbers), *slots.get(count, ())]
    return texts or [""], places


def _place_of(hidden: Word, lines: list[PageLine]) -> tuple[int, int]:
    """The nearest line, and how many characters of it come first."""

    def distance(at: int) -> tuple[float, float]:
        line = lines[at]
        return round(abs(line.level - hidden.bottom) / 3, 0), abs(line.left - hidden.left)

    nearest = min(range(len(lines)), key=distance)
    before = [word.text for word in lines[nearest].words if word.left < hidden.left]
    return nearest, len(" ".join(before))


def assemble(name: str, sheets: Sequence[Sheet]) -> tuple[Document, list[int]]:
    """The document, and the numbers of its pages that have no letters."""
    unnumbered = without_line_numbers([sheet.lines for sheet in sheets])
    bodies = without_running_heads([reading_order(lines) for lines in unnumbered])
    pages: list[str] = []
    rows: list[MeasuredLine] = []
    places: list[tuple[int, int]] = []  # of hidden text: a line of the text, and a column
    count = 0
    numbers = {n[1] for body in bodies for line in body if (n := _NOTE_NUMBER.match(line.text))}
    for sheet, body, margins in zip(sheets, bodies, body_margins(bodies)):
        texts, own = _merged(body, sheet.inserts, numbers)
        rows += rows_of(body, [count + at for at in own], margins)
        for word in sheet.hidden[: _MAX_PLACED - len(places)]:
            at, column = _place_of(word, body) if body else (None, 0)
            places.append((count if at is None else count + own[at], column))
        pages.append("\n".join(texts))
        count += len(texts)
    text = _rejoin(PAGE_BREAK.join(pages)).replace(PAGE_BREAK, "\n" + PAGE_BREAK) + "\n"
    footnotes = tuple(mark.start() - n for n, mark in enumerate(re.finditer(_NOTE, text)))
    text = text.replace(_NOTE, "")
    # Mending moves parts of words between lines, but adds and removes no line.
    starts = list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))
    paragraphs = [
        Paragraph(starts[first], starts[last + 1] - 1, indent)
        for first, last, indent in paragraphs_of(rows)
    ]
    offsets = [min(starts[line] + column, starts[line + 1] - 1) for line, column in places]
    hidden = [word.text for sheet in sheets for word in sheet.hidden]
    notes = (hidden_note(text, hidden, offsets),) if hidden else ()
    blank = [number for number, page in enumerate(pages, 1) if not any(map(str.isalpha, page))]
    quotes = tuple(block_quotes(text, paragraphs, footnotes))
    return Document(name, text, notes, True, quotes, footnotes), blank


def place_outline(text: str, outline: Sequence[tuple[int, int, str]]) -> tuple[Heading, ...]:
    """Each bookmark is placed at its title on its page, or else at the top of that page."""
    pages = text.split(PAGE_BREAK)
    starts = list(accumulate((len(page) + 1 for page in pages), initial=0))
    headings = []
    for page, level, title in outline:
        if title and page < len(pages):
            words = r"\W+".join(re.findall(r"[^\W\d_]+", title)[:4])
            found = re.search(rf"(?im)^[\d. ]*{words}", pages[page])
            headings.append(Heading(starts[page] + (found.start() if found else 0), level, title))
    return tuple(headings)
