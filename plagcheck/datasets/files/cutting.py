"""Cutting a stream of records into batches, without losing or changing a byte.

Every file gives at least one batch, so that even an empty one has its layout written.
"""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise
from typing import IO

from plagcheck.datasets.files.batches import Batch, Columns, Holder, Layout, Lines, Nested, Parsed
from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import choose_encoding
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.records.fields import Row
from plagcheck.readers.records.json_objects import (
    Collection,
    Span,
    collection_in,
    member_spans,
    value_spans,
)
from plagcheck.readers.records.json_rows import DECODER, json_rows, parse_json, records_key
from plagcheck.readers.records.reader import SAMPLE_BYTES, first_text_field
from plagcheck.readers.records.tables import table_rows

# More saves calls; less keeps a batch's arrays in the processor's cache.
BATCH_BYTES = 1 << 20
_TWO_RECORDS = re.compile(rb"(\xef\xbb\xbf)?\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{")


def _blocks(stream: IO[bytes], kind: str, options: ReadOptions) -> tuple[Layout, Iterator[bytes]]:
    """The stream in an encoding whose line ends are those of ASCII, less its byte-order mark."""
    sample = stream.read(SAMPLE_BYTES)
    encoding, _ = choose_encoding(sample, options.encoding)
    blocks: Iterator[bytes] = chain([sample], iter(partial(stream.read, BATCH_BYTES), b""))
    layout = Layout(kind, encoding.removesuffix("-sig"))
    if encoding.startswith(("utf-16", "utf-32")):
        order = "le" if sample.startswith(b"\xff\xfe") else "be"
        wide = encoding if encoding.endswith("e") else f"{encoding}-{order}"
        texts = codecs.iterdecode(blocks, wide, "surrogatepass")
        blocks = (text.encode("utf-8", "surrogatepass") for text in texts)
        layout = Layout(kind, wide=wide)
    first = next(blocks, b"")
    mark = codecs.BOM_UTF8 if first.startswith(codecs.BOM_UTF8) else b""
    return replace(layout, head=mark), chain([first.removeprefix(mark)], blocks)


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


def _json_lines(layout: Layout, blocks: Iterable[bytes]) -> Iterator[Batch]:
    layout, first, data = replace(layout, kind="jsonl"), 1, None
    for data in _whole_lines(blocks):
        yield Lines(layout, data, first)
        first += len(data.splitlines()) if b"\r" in data else data.count(b"\n")
    if data is None:
        yield Lines(layout, b"", first)


def _in_batches(layout: Layout, records: Iterable[tuple[Row, bytes]]) -> Iterator[Batch]:
    batch, size = Parsed(layout, [], []), 0
    for row, stored in records:
        if size > BATCH_BYTES:
            yield batch
            batch, size = Parsed(layout, [], []), 0
        batch.parsed.append(row)
        batch.stored.append(stored)
        size += len(stored)
    yield batch


def _table(layout: Layout, blocks: Iterable[bytes], options: ReadOptions) -> Iterator[Batch]:
    """A row owns the lines up to the next row, and the head those before the first."""
    unclaimed: list[bytes] = []
    claimed = 0

    def lines() -> Iterator[str]:
        for data in _whole_lines(blocks):
            for line in data.splitlines(keepends=True):
                unclaimed.append(line)
                yield layout.decode(line)

    def claim_up_to(row: Row | None) -> bytes:
        nonlocal claimed
        count = len(unclaimed) if row is None else row[0] - 1 - claimed
        stored, claimed = b"".join(unclaimed[:count]), claimed + count
        del unclaimed[:count]
        return stored

    rows = table_rows(lines(), "\t" if layout.kind == "tsv" else ",", first_text_field(options))
    first = next(rows, None)
    headed = replace(layout, kind="csv", head=layout.head + claim_up_to(first))
    neighbours = pairwise(chain([first], rows, [None]))
    return _in_batches(headed, ((row, claim_up_to(after)) for row, after in neighbours if row))


def _stored(layout: Layout, text: str, start: int, end: int) -> bytes:
    return text[start:end].encode(layout.encoding, "surrogateescape")


def _separator(layout: Layout, text: str, spans: list[Span]) -> bytes:
    """What the file puts between two entries."""
    return _stored(layout, text, spans[0][1], spans[1][0]) if len(spans) > 1 else b","


def _nested(layout: Layout, text: str, collection: Collection) -> Nested:
    stored, top = partial(_stored, layout, text), text.index("{")
    members = member_spans(text, top)
    holders, first, end = [], 1, 0
    for opening in [members[key][1][0] for key in collection.holders] or [top]:
        if text[opening] == "[":
            spans = list(value_spans(text, opening))
        else:
            spans = [(key[0], value[1]) for key, value in member_spans(text, opening).values()]
        separator = _separator(layout, text, spans)
        entries = [(number, stored(*span)) for number, span in enumerate(spans, first)]
        holders.append(Holder(stored(end, spans[0][0]), separator, entries))
        first, end = 1 if collection.columns else first + len(spans), spans[-1][1]
    layout = replace(layout, kind="object", tail=stored(end, len(text)))
    return Nested(layout, list(collection.rows()), holders)


def _json(layout: Layout, blocks: Iterator[bytes], options: ReadOptions) -> Iterator[Batch]:
    data = next(blocks)
    if _TWO_RECORDS.match(data):
        return _json_lines(layout, chain([data], blocks))
    whole = io.BytesIO()
    for block in chain([data], blocks):
        limits.require_size(whole.tell() + whole.write(block))
    text = layout.decode(whole.getvalue())
    value = parse_json(text)
    if isinstance(value, Iterator):
        return _json_lines(layout, [whole.getvalue()])
    if collection := collection_in(value, text, replace(options, purpose="dupes")):
        return iter([_nested(layout, text, collection)])
    stored = partial(_stored, layout, text)
    rows, opening = list(json_rows(value)), len(text) - len(text.lstrip())
    if isinstance(value, dict):
        if (key := records_key(value)) is None:
            lone = Layout("document", layout.encoding, layout.wide)
            return iter([Parsed(lone, rows, [layout.head + whole.getvalue()])])
        members = list(value_spans(text, opening))
        keys = (DECODER.decode(text[start:end]) for start, end in members[::2])
        opening = dict(zip(keys, members[1::2]))[key][0]
    spans = list(value_spans(text, opening))
    start, end = (spans[0][0], spans[-1][1]) if spans else (opening + 1, opening + 1)
    separator = _separator(layout, text, spans)
    head, tail = layout.head + stored(0, start), stored(end, len(text))
    layout = replace(layout, head=head, separator=separator, tail=tail)
    return _in_batches(layout, zip(rows, (stored(*span) for span in spans)))


def cut_text(stream: IO[bytes], kind: str, options: ReadOptions) -> Iterator[Batch]:
    """JSON Lines, CSV and TSV are streamed. A JSON array is parsed whole."""
    try:
        layout, blocks = _blocks(stream, kind, options)
        if kind == "jsonl":
            yield from _json_lines(layout, blocks)
        else:
            yield from (_json if kind == "json" else _table)(layout, blocks, options)
    except UnicodeError as error:
        raise ReadError("not valid text. Name the right encoding with --encoding") from error


def cut_parquet(stream: IO[bytes]) -> Iterator[Batch]:
    from plagcheck.datasets.files.timestamps import open_exactly
    from plagcheck.readers.records.parquet import parquet_batches

    (file, layout), first = open_exactly(stream), 1
    if file.num_row_groups and file.metadata.num_columns:
        codec = file.metadata.row_group(0).column(0).compression.lower()
        known = codec in ("gzip", "brotli", "zstd", "lz4", "snappy")
        layout = replace(layout, codec=codec if known else "none")
    for batch in parquet_batches(file):
        yield Columns(layout, batch, first)
        first += len(batch)
    if first == 1:
        yield Parsed(layout, [], [])
