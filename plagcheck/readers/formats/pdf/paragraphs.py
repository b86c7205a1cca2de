"""Paragraphs and their indents, worked out from where the lines of a page begin and end."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from plagcheck.readers.formats.indents import LIST_MARK
from plagcheck.readers.formats.pdf.layout import PageLine, reads_backwards

_MAX_INDENT = 110.0  # points; a line that begins further in is centred, or in another column
_ALIGNED = 4.0  # points by which lines that begin together may differ
_COLUMN_LINE = 100.0  # points; shorter lines say nothing of where the margins are
_MARGIN_SHARE = 0.12  # Body text begins where at least this share of the long lines do.
_MIN_TWO_SIDED = 6  # With so many pages, the odd and the even ones may have margins of their own.
_SENTENCE_END = re.compile(r"[.!?:)\]。！？：][\"'”’»\d]*$")


class MeasuredLine(NamedTuple):
    """A line, measured in points from the side at which its reading begins."""

    number: int  # among all lines of the document's text
    text: str
    indent: float
    room: float  # left free at its end
    width: float
    first_word: float  # the width of that word with a space
    drop: float | None  # from the line before, if that is above it in its column


def _extents(lines: list[PageLine]) -> list[tuple[float, float]]:
    backwards = reads_backwards("".join(line.text for line in lines[:20]))
    return [(-each.right, -each.left) if backwards else (each.left, each.right) for each in lines]


def _is_long(start: float, end: float) -> bool:
    return end - start > _COLUMN_LINE and abs(start) < 1e6


def _frequent_edges(pages: Sequence[list[PageLine]]) -> set[int]:
    starts = Counter(round(each[0]) for page in pages for each in _extents(page) if _is_long(*each))
    needed = _MARGIN_SHARE * starts.total()
    return {at for at in starts if sum(starts[at + step] for step in (-1, 0, 1)) >= needed}


def body_margins(pages: Sequence[list[PageLine]]) -> list[set[int]]:
    """For each page, the places at which the lines of the body text begin.

    A wide caption, table or margin note begins further out, and does not make the body indented.
    A page that is laid out unlike the others is measured by itself.
    """
    sides = 2 if len(pages) >= _MIN_TWO_SIDED else 1
    usual = [_frequent_edges(pages[side::sides]) for side in range(sides)]
    margins = []
    for number, page in enumerate(pages):
        is_usual = any(round(start) in usual[number % sides] for start, _ in _extents(page))
        margins.append(usual[number % sides] if is_usual else _frequent_edges([page]))
    return margins


def rows_of(
    lines: list[PageLine], numbers: list[int], margins: Container[int]
) -> Iterator[MeasuredLine]:
    extents = _extents(lines)
    ends: dict[int, float] = {}  # how far the long lines that begin at each place reach
    for start, end in extents:
        if _is_long(start, end):
            ends[round(start)] = max(end, ends.get(round(start), end))
    for at, (line, (start, end)) in enumerate(zip(lines, extents)):
        near = [edge for edge in ends if start - _MAX_INDENT <= edge <= start + 1]
        margin = min((edge for edge in near if edge in margins), default=start)
        limit = max([end, *(ends[edge] for edge in near if edge >= margin - 1)])
        drop = lines[at - 1].level - line.level if at else 0
        word = line.words[0].right - line.words[0].left + line.height / 3
        indent, width = start - margin, end - start
        yield MeasuredLine(
            numbers[at], line.text, indent, limit - end, width, word, drop if drop > 0 else None
        )


def _ends_paragraph(
    paragraph: list[MeasuredLine], row: MeasuredLine, following: MeasuredLine | None
) -> bool:
    """Whether `row` begins a new paragraph. `following` is the row after it."""
    last = paragraph[-1]
    if row.number != last.number + 1:
        return True
    pitches = [each.drop for each in (last, following) if each and each.drop]
    if row.drop and pitches and row.drop > 1.25 * min(pitches):
        return True
    shift = row.indent - last.indent
    if abs(shift) > _ALIGNED and len(paragraph) > 1:
        return True
    if shift > _ALIGNED and last.text.endswith((":", "：")):
        return True
    # The next word would have fitted, even if the line is indented on both sides.
    spare = last.room - row.first_word - (last.indent if abs(shift) <= _ALIGNED else 0)
    if _SENTENCE_END.search(last.text):
        # A first-line indent may be as deep as the quotation above it.
        is_first_line = following is not None and following.indent < row.indent - _ALIGNED
        is_full = row.room < following.first_word if following else False
        goes_on = is_first_line and is_full and not _SENTENCE_END.search(row.text)
        return spare > 0 or goes_on or bool(LIST_MARK.match(row.text))
    return spare > last.width / 2


def _indent(rows: list[MeasuredLine]) -> float | None:
    """A paragraph's indent, or None for a heading, table, reference or centred line."""
    first, last = rows[0], rows[-1]
    if len(rows) == 1:  # its indent may be that of any first line
        return 0.0 if _SENTENCE_END.search(first.text) else None
    letters = sum(sum(map(str.isalpha, row.text)) for row in rows[:3])
    if first.width < _COLUMN_LINE or 3 * letters < sum(len(row.text) for row in rows[:3]):
        return None
    is_centred = len(rows) == 2 and all(
        abs(row.indent - row.room) < _ALIGNED < row.indent for row in rows
    )
    return None if is_centred or first.indent < last.indent - _ALIGNED else max(0.0, last.indent)


def paragraphs_of(rows: list[MeasuredLine]) -> Iterator[tuple[int, int, float]]:
    """The first line, last line and indent of each paragraph of running text."""
    paragraphs: list[list[MeasuredLine]] = []
    for row, following in zip(rows, [*rows[1:], None]):
        if not paragraphs or _ends_paragraph(paragraphs[-1], row, following):
            paragraphs.append([])
        paragraphs[-1].append(row)
    for paragraph in paragraphs:
        if (indent := _indent(paragraph)) is not None:
            yield paragraph[0].number, paragraph[-1].number, indent
