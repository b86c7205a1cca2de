"""Telling a table's header rows from its records, in any language, by the shape of the cells."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from plagcheck.readers.records.fields import Record
from plagcheck.readers.records.values import is_phrase

MAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
# A date with its time, a date alone, or the serial number that a spreadsheet keeps for one.
_TIME = re.compile(
    r"(?=.*\d[:h時]\d\d)(?=.{8,60}$).*\d\D.*\d\D.*\d.*"
    r"|\d{1,4}([-/.])\d\d?\1\d{2,4}|4\d{4}(?:[.,]\d+)?"
)
_STAMP = re.compile(f"{_TIME.pattern}|{MAIL.pattern}")
_MAX_EXTRA_ROWS = 3


def _is_stamp(cell: str, shape: re.Pattern[str] = _STAMP) -> bool:
    """Whether a cell says when or by whom a row was written."""
    return len(cell) < 80 and bool(shape.fullmatch(cell.strip()))


def _stamp_columns(rows: Sequence[Sequence[str]], shape: re.Pattern[str] = _STAMP) -> list[int]:
    stamps = Counter(at for row in rows for at, cell in enumerate(row) if _is_stamp(cell, shape))
    return [at for at, count in stamps.items() if 2 * count > len(rows)]


def heads_responses(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row has words where those below have times or addresses, and has none itself."""
    cells = [row[at] if at < len(row) else "" for at in _stamp_columns(below[:20])]
    return any(map(str.isalpha, "".join(cells))) and not any(map(_is_stamp, row))


def _cells(records: Sequence[Record]) -> list[list[str]]:
    return [[str(each.get(column) or "").strip() for column in records[0]] for each in records[:50]]


def has_times(records: Sequence[Record]) -> bool:
    return bool(_stamp_columns(_cells(records), _TIME))


def extra_headers(records: Sequence[Record]) -> tuple[int, dict[str, str]]:
    """How many of the first records are further header rows, and the headings that they give.

    Such a row has no time where the others do, and has text above their answers.
    """
    columns = list(records[0]) if records else []
    rows = _cells(records)
    # An address may be missing or "anonymous", but every response has its time.
    stamps, count = _stamp_columns(rows[1:], _TIME), 0
    answers = {at for row in rows[1:] for at, cell in enumerate(row) if is_phrase(cell)} - {*stamps}
    headings: dict[str, str] = {}
    for row in rows[: min(_MAX_EXTRA_ROWS, len(rows) - 1)] if stamps else ():
        # A student whose time is missing still has something in the first column.
        is_labelled = all(any(map(str.isalpha, row[at])) for at in stamps)
        is_indented = not any(row[: max(2, min(stamps) + 1)])
        is_above_answers = any(any(map(str.isalpha, row[at])) for at in answers)
        has_data = any(cell.isdecimal() or _is_stamp(cell) for cell in row[: max(stamps) + 1])
        if has_data or not is_above_answers or not (is_labelled or is_indented):
            break
        count += 1
        uses = Counter(row)
        for column, cell in zip(columns, row):
            # A cell that several columns have, or one for a program, only says what kind it is.
            if cell and uses[cell] == 1 and cell[0] != "{" and cell not in columns:
                headings.setdefault(column, cell)
    return count, headings
