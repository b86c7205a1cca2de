"""Paragraphs and their indents, worked out from where the lines of a page begin and end."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from plagcheck.readers.formats.indents import LIST_MARK
from plagcheck.readers.formats.pdf.layout import PageLine, reads_backwards

_MAX_INDENT = 110.0  # points; a line that begins further in is centred, or in another column
_ALIGNED = 4.0  # points by which lines that begin together may differ
_COLUMN_LINE = 100.0  # points; shorter lines say nothing of where the margins are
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


def rows_of(lines: list[PageLine], numbers: list[int]) -> Iterator[MeasuredLine]:
    backwards = reads_backwards("".join(line.text for line in lines[:20]))
    extents = [
        (-each.right, -each.left) if backwards else (each.left, each.right) for each in lines
    ]
    ends: dict[int, float] = {}  # how far the long lines that begin at each place reach
    for start, end in extents:
        if end - start > _COLUMN_LINE and abs(start) < 1e6:
            ends[round(start)] = max(end, ends.get(round(start), end))
    for at, (line, (start, end)) in enumerate(zip(lines, extents)):
        near = [edge for edge in ends if start - _MAX_INDENT <= edge <= start + 1]
        margin, limit = min(near, default=start), max([end, *(ends[edge] for edge in near)])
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
