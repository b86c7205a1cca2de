"""Files of records: JSON Lines, JSON, CSV, TSV, spreadsheets and Parquet."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import IO

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import choose_encoding, errors_for
from plagcheck.readers.document import Document, Failure, NoProseError, ReadOptions, Skipped
from plagcheck.readers.records.documents import documents_of
from plagcheck.readers.records.json_objects import collection_in
from plagcheck.readers.records.json_rows import json_lines, json_rows, parse_json, records_key
from plagcheck.readers.records.tables import table_rows

SAMPLE_BYTES = 1 << 20
SPREADSHEETS = ("xlsx", "xls", "ods")


def first_text_field(options: ReadOptions) -> str | None:
    """A name that helps to find a table's header."""
    return next((field for field in options.text_fields if field != "*"), None)


def read_records(
    name: str, stream: IO[bytes], kind: str, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """A document for each record. A sound file with no prose raises NoProseError."""
    if kind in SPREADSHEETS:
        return _read_sheets(name, stream, options)
    if kind == "parquet":
        from plagcheck.readers.records.parquet import parquet_rows

        return documents_of(name, parquet_rows(stream), options, "row", reads_all=True)
    encoding, doubts = choose_encoding(stream.read(SAMPLE_BYTES), options.encoding)
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors_for(encoding), newline="")
    if kind == "json":
        value = parse_json(content := text.read())
        if collection := collection_in(value, content, options):
            return documents_of(name, collection.rows(), options, "record", doubts, reads_all=True)
        # A lone object is as often a program's settings as a record, so it must not fail a folder.
        is_lone = isinstance(value, dict) and records_key(value) is None
        unit = "line" if isinstance(value, Iterator) else "record"
        return documents_of(name, json_rows(value), options, unit, doubts, reads_all=is_lone)
    lines = limits.bounded_lines(text)
    if kind == "jsonl":
        rows = json_lines(lines)
    else:
        rows = table_rows(lines, "\t" if kind == "tsv" else ",", first_text_field(options))
    return documents_of(name, rows, options, "line", doubts)


def _read_sheets(
    name: str, stream: IO[bytes], options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """Where a workbook has several sheets, each is named like a member of an archive."""
    from plagcheck.readers.records.sheet_remarks import remarks_in
    from plagcheck.readers.records.sheets import sheets_of

    data = stream.read(limits.FILE_BYTES + 1)
    sheets = sheets_of(data, first_text_field(options))
    remarks = "" if first_text_field(options) else remarks_in(data)
    passed_over: dict[str, ReadError] = {}
    for title, rows in sheets:
        sheet = name if len(sheets) == 1 else f"{name}/{title}"
        try:
            yield from documents_of(sheet, rows, options, "row", reads_all=True)
        except ReadError as error:  # a sheet of marks, or one without the field that was named
            passed_over[sheet] = error
    if remarks:
        yield Document(f"{name}#text-boxes-and-comments", remarks)
        yield from (Skipped(sheet) for sheet in passed_over if sheet != name)
    elif not sheets:
        yield Skipped(name)
    elif len(passed_over) == len(sheets):
        errors = passed_over.values()
        raise min(errors, key=lambda error: isinstance(error, NoProseError))
    else:
        yield from map(Skipped, passed_over)
