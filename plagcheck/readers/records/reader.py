"""The one reader of records: JSON Lines, JSON, CSV, TSV, spreadsheets and Parquet.

`record_batches` cuts a file into batches that keep its bytes, so that a cleaned copy can be
written. `read_records` turns the same batches into documents.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise
from typing import IO

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import choose_encoding, errors_for
from plagcheck.readers.document import Document, Failure, NoProseError, ReadOptions, Skipped
from plagcheck.readers.records.batches import (
    FileFormat,
    LineBatch,
    ParsedBatch,
    RecordBatch,
    StoredList,
)
from plagcheck.readers.records.documents import documents_of
from plagcheck.readers.records.fields import Row
from plagcheck.readers.records.json_records import entry_spans, find_records
from plagcheck.readers.records.tables import table_rows

SPREADSHEETS = ("xlsx", "xls", "ods")
SAMPLE_BYTES = 1 << 20  # The encoding is chosen from this much of a file.
BATCH_BYTES = 1 << 20  # Larger batches save calls, and smaller ones stay in the processor's cache.
_TWO_RECORDS = re.compile(rb"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{")


def read_records(
    name: str, stream: IO[bytes], kind: str, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """Yield a document for each record. A valid file with no prose raises NoProseError."""
    if kind in SPREADSHEETS:
        return _read_sheets(name, stream, options)
    first = next(batches := record_batches(stream, kind, options))
    rows = chain.from_iterable(batch.rows() for batch in chain([first], batches))
    return _documents(name, rows, first.format, options)


def _documents(
    name: str, rows: Iterator[Row], format: FileFormat, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    if not options.responses:
        return documents_of(name, rows, format, options)
    from plagcheck.readers.records.forms import responses_of

    return responses_of(name, rows, format, options)


def record_batches(stream: IO[bytes], kind: str, options: ReadOptions) -> Iterator[RecordBatch]:
    """Yield at least one batch, so that even an empty file has its header written.

    A JSON array or object is parsed whole, and the other formats are streamed.
    """
    if kind == "parquet":
        from plagcheck.readers.records.parquet import parquet_batches

        return parquet_batches(stream)
    cut = {"jsonl": _line_batches, "json": _json_batches}.get(kind, _table_batches)
    return cut(*_blocks(stream, kind, options), options)


def _blocks(
    stream: IO[bytes], kind: str, options: ReadOptions
) -> tuple[FileFormat, Iterator[bytes]]:
    """The stream without its byte-order mark, in an encoding that has ASCII's line ends."""
    sample = stream.read(SAMPLE_BYTES)
    encoding, notes = choose_encoding(sample, options.encoding)
    blocks: Iterator[bytes] = chain([sample], iter(partial(stream.read, BATCH_BYTES), b""))
    format = FileFormat(kind, encoding.removesuffix("-sig"), notes=notes)
    if encoding.startswith(("utf-16", "utf-32")):
        order = "le" if sample.startswith(b"\xff\xfe") else "be"
        wide = encoding if encoding.endswith("e") else f"{encoding}-{order}"
        texts = codecs.iterdecode(blocks, wide, "surrogatepass")
        blocks = (text.encode("utf-8", "surrogatepass") for text in texts)
        format = FileFormat(kind, wide_encoding=wide)
    first = next(blocks, b"")
    mark = codecs.BOM_UTF8 if first.startswith(codecs.BOM_UTF8) else b""
    return replace(format, head=mark), chain([first.removeprefix(mark)], blocks)


def _whole_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    held: list[bytes] = []
    for block in blocks:
        # A carriage return that ends a block may be half of a line end.
        if cut := block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1:
            yield b"".join([*held, memoryview(block)[:cut]])
            held = []
        held.append(block[cut:])
        if sum(map(len, held)) > limits.RECORD_CHARACTERS:
            raise limits.long_record_error()
    if last := b"".join(held):
        yield last


def _line_batches(
    format: FileFormat, blocks: Iterable[bytes], _: ReadOptions
) -> Iterator[RecordBatch]:
    format, first, lines = replace(format, kind="jsonl"), 1, _whole_lines(blocks)
    try:
        for data in chain([next(lines, b"")], lines):
            yield LineBatch(format, data, first)
            first += len(data.splitlines()) if b"\r" in data else data.count(b"\n")
    except ReadError as error:
        raise ReadError(f"line {first}: {error}", code=error.code) from error


def _in_batches(format: FileFormat, records: Iterable[tuple[Row, bytes]]) -> Iterator[RecordBatch]:
    rows: list[Row] = []
    entries, size = list[tuple[int, bytes]](), 0
    for row, stored in records:
        if size > BATCH_BYTES:
            yield ParsedBatch(format, rows, [StoredList(entries)])
            rows, entries, size = [], [], 0
        rows.append(row)
        entries.append((row[0], stored))
        size += len(stored)
    yield ParsedBatch(format, rows, [StoredList(entries)])


def _table_batches(
    format: FileFormat, blocks: Iterable[bytes], options: ReadOptions
) -> Iterator[RecordBatch]:
    """A row is stored with the lines up to the next row. The header is what precedes the first."""
    unclaimed: list[bytes] = []
    claimed = 0

    def lines() -> Iterator[str]:
        for data in _whole_lines(blocks):
            for line in data.splitlines(keepends=True):
                unclaimed.append(line)
                yield format.decode(line)

    def claim_up_to(row: Row | None) -> bytes:
        nonlocal claimed
        count = len(unclaimed) if row is None else row[0] - 1 - claimed
        stored, claimed = b"".join(unclaimed[:count]), claimed + count
        del unclaimed[:count]
        return stored

    rows = table_rows(lines(), "\t" if format.kind == "tsv" else ",", options.text_field)
    first = next(rows, None)
    headed = replace(format, kind="csv", head=format.head + claim_up_to(first))
    neighbours = pairwise(chain([first], rows, [None]))
    return _in_batches(headed, ((row, claim_up_to(after)) for row, after in neighbours if row))


def _json_batches(
    format: FileFormat, blocks: Iterator[bytes], options: ReadOptions
) -> Iterator[RecordBatch]:
    data = bytearray(next(blocks))
    if _TWO_RECORDS.match(data):
        return _line_batches(format, chain([bytes(data)], blocks), options)
    for block in blocks:
        data += block
        limits.require_size(len(data))
    text = format.decode(data)
    if (found := find_records(text, options)) is None:
        return _line_batches(format, [bytes(data)], options)
    rows = list(enumerate(found.records, 1))
    if found.kind == "document":
        whole = replace(format, kind="document", head=b"")
        return iter([ParsedBatch(whole, rows, [StoredList([(1, format.head + data)])])])

    def stored(start: int, end: int) -> bytes:
        return text[start:end].encode(format.encoding, errors_for(format.encoding))

    lists, first, end = [], 1, 0
    for start, spans in entry_spans(text, found.keys):
        separator = stored(spans[0][1], spans[1][0]) if len(spans) > 1 else b","
        entries = [(number, stored(*span)) for number, span in enumerate(spans, first)]
        lists.append(StoredList(entries, stored(end, start), separator))
        first, end = 1 if found.in_columns else first + len(spans), spans[-1][1] if spans else start
    format = replace(format, kind=found.kind, tail=stored(end, len(text)))
    if found.kind == "object":
        return iter([ParsedBatch(format, rows, lists)])
    (array,) = lists
    format = replace(format, head=format.head + array.before, separator=array.separator)
    return _in_batches(format, zip(rows, (entry for _, entry in array.entries)))


def _read_sheets(
    name: str, stream: IO[bytes], options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """In a workbook of several sheets, each sheet is named like a member of an archive."""
    from plagcheck.readers.records.sheet_remarks import remarks_in
    from plagcheck.readers.records.sheets import sheets_of

    data = stream.read(limits.FILE_BYTES + 1)
    sheets = sheets_of(data, options.text_field)
    remarks = "" if options.text_field else remarks_in(data)
    unread: dict[str, ReadError] = {}
    for title, rows in sheets:
        sheet = name if len(sheets) == 1 else f"{name}/{title}"
        try:
            yield from _documents(sheet, rows, FileFormat("sheet"), options)
        except ReadError as error:  # The sheet has no prose, or lacks the named field.
            unread[sheet] = error
    if remarks:
        yield Document(f"{name}#text-boxes-and-comments", remarks)
        yield from (Skipped(sheet) for sheet in unread if sheet != name)
    elif not sheets:
        yield Skipped(name)
    elif len(unread) == len(sheets):
        errors = unread.values()
        raise min(errors, key=lambda error: isinstance(error, NoProseError))
    else:
        yield from map(Skipped, unread)
