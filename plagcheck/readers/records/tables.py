"""CSV and TSV as spreadsheets save them: any separator, titles above the header, empty rows."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from plagcheck.readers import limits
from plagcheck.readers.records.fields import Malformed, Row, is_id_name, is_text_name, plain_name
from plagcheck.readers.records.form_columns import names_a_person
from plagcheck.readers.records.header_rows import heads_responses

_SEPARATORS = ",\t;|"
_SAMPLE_LINES = 400
_MAX_NAME_LENGTH = 60


def _rows(
    lines: Iterable[str], separator: str, quoted: bool = True
) -> Iterator[tuple[int, list[str] | Malformed]]:
    """Each row that is not empty, with the line on which it begins."""
    pending: list[str] = []
    ended = False

    def feed() -> Iterator[str]:
        nonlocal ended
        for line in lines:
            pending.append(line)
            yield line
        ended = True

    reader = csv.reader(
        feed(),
        delimiter=separator,
        skipinitialspace=separator != "\t",
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    while True:
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            raise limits.long_record_error() from None
        number = reader.line_num - len(pending) + 1
        # A quote that never closes takes in every later row, and the csv module allows that.
        if ended or (len(pending) > 1 and "".join(pending).count('"') % 2):
            yield (
                number,
                Malformed("open-quote", f"a quote is not closed, up to line {reader.line_num}"),
            )
        elif any(cell.strip(" \t\x1a\0") for cell in cells):
            yield number, cells
        pending.clear()


def _uses_quotes(lines: list[str], separator: str) -> bool:
    """Programs often write TSV with no quoting, so that a text may begin with a bare quote."""
    if separator != "\t" or len({line.count("\t") for line in lines if line.strip()}) > 1:
        return True
    try:
        for _ in csv.reader(lines, delimiter=separator, strict=True):
            pass
    except csv.Error:
        return False
    return True


def _is_data(cell: str, max_words: int = 6) -> bool:
    """Whether a cell is unlike the name of a column: a number, or a sentence."""
    return cell.strip().isdecimal() or len(cell) > _MAX_NAME_LENGTH or len(cell.split()) > max_words


def _is_named(cells: Iterable[str], text_field: str | None) -> bool:
    """Whether a row holds the name of a text or id field."""
    wanted = plain_name(text_field) if text_field else None
    return any(
        plain_name(cell) == wanted
        or is_text_name(cell)
        or (is_id_name(cell) and not _is_data(cell, 3))
        for cell in cells
    )


def _is_form_header(cells: list[str], below: Sequence[list[str]]) -> bool:
    """It names a column for who answered or when. A form's questions may be of any length."""
    return names_a_person(cells) or heads_responses(cells, below)


def _width(cells: list[str]) -> int:
    return max(at for at, cell in enumerate(cells, 1) if cell.strip() or at == 1)


def _find_header(rows: list[list[str]], text_field: str | None) -> int:
    """The first row of short names that is as wide as the rows below it."""

    def names_text(cell: str) -> bool:
        return plain_name(cell) == plain_name(text_field) if text_field else is_text_name(cell)

    widths = Counter(map(_width, rows))
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    header_met = False
    for at, cells in enumerate(rows[:20]):
        # Below a true header, a word such as "essay" is a value and not a name.
        is_value = header_met and any(_is_data(cell, 3) for cell in cells)
        is_wide = _width(cells) > 1 or usual == 1 or not at
        if any(map(names_text, cells)) and is_wide and not is_value:
            return at
        header_met |= _width(cells) >= usual and (
            not any(map(_is_data, cells)) or _is_form_header(cells, rows[at + 1 :])
        )
    for at, cells in enumerate(rows[:20]):
        # A question that spans the last columns has a heading only above the first of them.
        is_wide = _width(cells) >= usual or heads_responses(cells, rows[at + 1 :])
        if is_wide and sum(bool(cell.strip()) for cell in cells) * 2 > usual:
            return at
    return 0


def _fit(lines: list[str], separator: str, text_field: str | None) -> tuple[bool, bool, float]:
    """How well a separator fits the sample. The header counts most, since prose has commas."""
    rows = [cells for _, cells in _rows(lines, separator) if isinstance(cells, list)]
    if not rows:
        return False, False, 0.0
    header, *body = rows[_find_header(rows, text_field) :]
    is_header = len(header) > 1 and max(map(len, header)) <= _MAX_NAME_LENGTH
    agreeing = sum(len(cells) == len(header) for cells in body) / max(len(body), 1)
    is_named = is_header and _is_named(header, text_field)
    is_named |= len(header) > 1 and _is_form_header(header, body)
    return is_named, is_named or (is_header and agreeing >= 0.5), agreeing


def looks_like_table(start: str, text_field: str | None) -> bool:
    """Whether text without a file name is a table. An essay's title line must not pass for one."""
    csv.field_size_limit(limits.RECORD_CHARACTERS)
    lines = start.lstrip("\ufeff").splitlines(keepends=True)[:_SAMPLE_LINES]
    for separator in _SEPARATORS:
        rows = [cells for _, cells in _rows(lines, separator) if isinstance(cells, list)]
        header, *body = rows[(at := _find_header(rows, text_field)) :] or [[]]
        if rows[:1] == [["text"]] or (
            text_field and plain_name(text_field) in map(plain_name, header)
        ):
            return True
        is_bare = not at and len(header) > 2 and f"{separator} " not in lines[0]
        is_header = len(header) > 1 and not any(_is_data(cell, 3) for cell in header)
        agreeing = sum(len(row) == len(header) for row in body)
        agrees = len(lines) > at + 1 and 2 * agreeing >= len(body)
        if is_header and agrees and (is_bare or _is_named(header, None)):
            return True
    return False


def table_rows(text: Iterator[str], usual_separator: str, text_field: str | None) -> Iterator[Row]:
    csv.field_size_limit(limits.RECORD_CHARACTERS)
    sample = list(islice(text, _SAMPLE_LINES))
    if sample:
        sample[0] = sample[0].lstrip("\ufeff")
    if sample and sample[0].strip('\r\n"')[:-1].lower() == "sep=":  # Excel's own hint
        separator, sample[0] = sample[0].strip('\r\n"')[-1], "\n"
    else:
        candidates = usual_separator + _SEPARATORS
        separator = max(candidates, key=lambda each: _fit(sample, each, text_field))
    rows = _rows(chain(sample, text), separator, _uses_quotes(sample, separator))
    return named_cells(rows, separator, text_field)


def named_cells(
    rows: Iterator[tuple[int, list[str] | Malformed]], separator: str | None, text_field: str | None
) -> Iterator[Row]:
    """The rows below the header, as records. A spreadsheet has no `separator`."""
    first = list(islice(rows, 50))
    valid = [(number, cells) for number, cells in first if isinstance(cells, list)]
    header: dict[str, str] = {}
    header_line = 0
    if valid:
        sample = [cells for _, cells in valid]
        header_line, cells = valid[at := _find_header(sample, text_field)]
        for column, cell in enumerate(cells, 1):
            name = cell.strip() or f"column {column}"
            header[f"{name} {column}" if name in header else name] = ""
        has_sentence = any(_is_data(name) and not name.isdecimal() for name in header)
        is_named = _is_named(header, text_field) or _is_form_header(cells, sample[at + 1 :])
        if has_sentence and not is_named:
            header_line = 0  # There may be no header at all, so the first row is a record too.
            header = header if len(header) > 1 else {"text": ""}
    blank = header  # The first record gets every field, so that an error can list them.
    for number, row in chain(first, rows):
        if isinstance(row, Malformed):
            yield number, row
        elif number <= header_line:
            continue
        elif separator is None:  # In a spreadsheet, a cell without a header is not a quoting error.
            names = [*header, *(f"column {n + 1}" for n in range(len(header), _width(row)))]
            yield number, blank | dict(zip(names, row))
            blank = {}
        elif len(header) == 1:
            yield number, dict.fromkeys(header, separator.join(row))
        elif _width(row) > len(header):
            cause = f"{_width(row)} cells under {len(header)} names. Quote text that holds"
            yield number, Malformed("cell-count", f"{cause} {separator!r}")
        else:
            yield number, blank | dict(zip(header, row))
            blank = {}
