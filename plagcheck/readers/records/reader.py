"""Collections of records: JSON Lines, JSON, CSV and TSV. Each record is a document."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import choose_encoding, errors_for, mend, scrub
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.records.fields import Malformed, Record, Row, choose_fields, value_of
from plagcheck.readers.records.tables import table_rows
from plagcheck.text.notes import Note

_SAMPLE_BYTES = 1 << 20
_SAMPLE_RECORDS = 200


def _as_record(value: object) -> Record | Malformed:
    if isinstance(value, dict):
        return value
    if isinstance(value, str):
        return {"text": value}
    return Malformed("a record must be a JSON object")


def _json_lines(text: IO[str]) -> Iterator[Row]:
    decode = json.JSONDecoder(strict=False).decode
    for number, line in enumerate(limits.bounded_lines(text), 1):
        if line := line.lstrip("\ufeff").strip(" \t\r\n\x1a\0"):
            try:
                yield number, _as_record(decode(line))
            except (ValueError, RecursionError) as error:
                yield number, Malformed(f"not valid JSON ({getattr(error, 'msg', 'too large')})")


def _json(text: IO[str]) -> Iterator[Row]:
    content = text.read()
    try:
        value = json.loads(content.lstrip("\ufeff").rstrip("\x1a\0"), strict=False)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and content.partition("\n")[0].strip().endswith("}"):
            return _json_lines(io.StringIO(content, newline=None))
        raise ReadError(
            f"not valid JSON at line {error.lineno} ({error.msg}). Mend it there"
        ) from None
    if isinstance(value, dict):
        lists = [v for v in value.values() if v and isinstance(v, list) and isinstance(v[0], dict)]
        has_prose = any(isinstance(v, str) and v.count(" ") > 20 for v in value.values())
        value = lists[0] if len(lists) == 1 and not has_prose else [value]
    if not isinstance(value, list):
        raise ReadError("holds no records. It should be a JSON array of objects")
    return enumerate(map(_as_record, value), 1)


def _text_of(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return "\n".join(value)
    return str(value) if isinstance(value, int | float) else None


def read_records(
    name: str, stream: IO[bytes], kind: str, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    encoding, doubts = choose_encoding(stream.read(_SAMPLE_BYTES), options.encoding)
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors_for(encoding), newline="")
    if kind in ("csv", "tsv"):
        rows = table_rows(
            limits.bounded_lines(text), "\t" if kind == "tsv" else ",", options.text_field
        )
    else:
        rows = _json_lines(text) if kind == "jsonl" else _json(text)
    sample = list(islice(rows, _SAMPLE_RECORDS))
    records = [record for _, record in sample if not isinstance(record, Malformed)]
    if not sample:
        yield Skipped(name)
        return
    if not records:
        raise ReadError(f"no valid record. Line {sample[0][0]}: {sample[0][1]}")
    text_field, id_field = choose_fields(records, options)
    unit = "record" if kind == "json" else "line"
    uses: dict[str, int] = {}
    for number, record in chain(sample, rows):
        value = None if isinstance(record, Malformed) else value_of(record, text_field)
        body = _text_of(value)
        if body is None or isinstance(record, Malformed):
            cause = record if isinstance(record, Malformed) else f"{text_field} is not text"
            yield Failure(f"{name}:{number}", f"{unit} {number}: {cause}")
            continue
        given = value_of(record, id_field) if id_field else None
        label = scrub(mend(("" if given is None else str(given).strip()) or str(number))[0])
        base = label
        while label in uses:
            uses[base] += 1
            label = f"{base}~{uses[base]}"
        uses[label] = 1
        notes: tuple[Note, ...] = ()
        if value is None:
            notes = (Note("partly-read", f"has no {text_field!r}, so it counts as empty"),)
        elif not body.isascii():
            body, notes = mend(body)
            body = scrub(body)
        yield Document(f"{name}#{label}", body, doubts + notes)
        doubts = ()
