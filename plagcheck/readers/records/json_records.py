"""Records in JSON: one a line, in an array, or in an object of splits, ids or columns."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from plagcheck.errors import ReadError
from plagcheck.readers.document import NoProseError, ReadOptions
from plagcheck.readers.records.fields import (
    SAMPLE_RECORDS,
    Malformed,
    Record,
    Row,
    is_text_name,
    value_of,
)
from plagcheck.readers.records.values import holds, is_chat, is_phrase, is_sentence
from plagcheck.text.spans import Span

DECODER = json.JSONDecoder(strict=False)
_BETWEEN_VALUES = re.compile(r"[\s\ufeff,:]*")
_SPLIT_NAME = re.compile(r"train|test|dev|val|eval", re.IGNORECASE)
_MANY_KEYS = 10  # Fewer keys may be the fields of one record, such as Q1 and Q2.


@dataclass(frozen=True)
class JsonRecords:
    """The records of a JSON file. `kind` is that of its FileFormat.

    They are the entries of the values under `keys`, or with no keys, of the whole. With
    `in_columns`, each of those values holds one field of every record.
    """

    kind: str
    records: list[Record | Malformed]
    keys: tuple[str, ...] = ()
    in_columns: bool = False


def as_record(value: object) -> Record | Malformed:
    if isinstance(value, dict):
        return value
    if isinstance(value, str):
        return {"text": value}
    if isinstance(value, list) and value and isinstance(value[0], dict) and "role" in value[0]:
        return {"messages": value}
    return Malformed("not-object", "a record must be a JSON object")


def _cause(error: Exception) -> str:
    """Some of the library's messages end in "at", and leave the place to the caller."""
    if not isinstance(error, json.JSONDecodeError):
        return "too large"
    return f"{error.msg} column {error.colno}" if error.msg.endswith(" at") else error.msg


def json_lines(lines: Iterable[str], first: int = 1) -> Iterator[Row]:
    decode = DECODER.raw_decode  # This is faster than `decode`, which looks for white space.
    for number, line in enumerate(lines, first):
        if line := line.lstrip("\ufeff").strip(" \t\r\n\x1a\0"):
            try:
                value, end = decode(line)
                if end < len(line):
                    raise json.JSONDecodeError("Extra data", line, end)
                yield number, as_record(value)
            except (ValueError, RecursionError) as error:
                yield number, Malformed("not-json", f"not valid JSON ({_cause(error)})")


def _value_spans(text: str, opening: int) -> list[Span]:
    """Where each value lies in the array that opens there. In an object, keys count as values."""
    spans, end = [], opening + 1
    while (between := _BETWEEN_VALUES.match(text, end)) and text[between.end()] not in "]}":
        end = DECODER.raw_decode(text, between.end())[1]
        spans.append((between.end(), end))
    return spans


def _member_spans(text: str, opening: int) -> dict[str, tuple[Span, Span]]:
    """Where each key and its value lie in the object that opens there."""
    spans, members = _value_spans(text, opening), {}
    for key, value in zip(spans[::2], spans[1::2]):
        if (name := DECODER.decode(text[slice(*key)])) in members:
            raise ReadError(
                f"has the key {name[:60]!r} twice, so records would be lost. Rename one",
                code="damaged",
            )
        members[name] = key, value
    return members


def entry_spans(text: str, keys: Sequence[str]) -> Iterator[tuple[int, list[Span]]]:
    """For each array or object of records, where its entries begin and where each one lies."""
    top = len(text) - len(text.lstrip("\ufeff \t\r\n"))
    members = _member_spans(text, top) if keys else {}
    for opening in [members[key][1][0] for key in keys] or [top]:
        if text[opening] == "[":
            spans = _value_spans(text, opening)
        else:
            spans = [(key[0], value[1]) for key, value in _member_spans(text, opening).values()]
        yield spans[0][0] if spans else opening + 1, spans


def _has_prose(value: Record) -> bool:
    return any(isinstance(each, str) and each.count(" ") > 20 for each in value.values())


def _has_phrase(values: Iterable[object]) -> bool:
    return any(holds(value, is_phrase) for value in values)


def _share_text(records: list[Any]) -> bool:
    """Whether these are objects of one kind: most have one field, which holds text."""
    if not all(isinstance(record, dict) for record in records):
        return False
    for field in dict.fromkeys(field for record in records[:5] for field in record):
        values = [record[field] for record in records if field in record]
        if 2 * len(values) > len(records) and _has_phrase(values):
            return True
    return False


def _columns(value: Record, options: ReadOptions) -> JsonRecords | None:
    """Lists of one length, or objects with the same row numbers, as pandas writes a table."""
    first, *others = columns = list(value.values())
    if not (others and isinstance(first, list | dict) and len(first) > 1):
        return None
    if any(type(each) is not type(first) or len(each) != len(first) for each in others):
        return None
    if isinstance(first, dict):
        if not all(map(str.isdecimal, first)) or any(list(each) != list(first) for each in others):
            return None
        columns = [list(each.values()) for each in columns]
    elif options.purpose == "prose":  # For prose, a list of strings is the lines of one text.
        return None
    if not _has_phrase(column[:SAMPLE_RECORDS] for column in columns):
        return None
    records: list[Record | Malformed] = [dict(zip(value, cells)) for cells in zip(*columns)]
    return JsonRecords("object", records, tuple(value), in_columns=True)


def _splits(value: Record, options: ReadOptions) -> JsonRecords | None:
    lists = {k: v for k, v in value.items() if v and isinstance(v, list) and not is_chat(v)}
    texts = {key: each for key, each in lists.items() if _has_phrase(each[:SAMPLE_RECORDS])}
    heads = [each[0] for each in texts.values()]
    if not texts:
        return None
    if sum(bool(_SPLIT_NAME.match(key)) for key in lists) > 1:
        fits = not _has_prose(value)
    elif options.purpose == "benchmark" and len(value) == 1:
        fits = all(isinstance(each, str) for each in next(iter(texts.values())))
    else:
        has_own_text = _has_phrase(each for key, each in value.items() if key not in texts)
        fits = len(texts) > 1 and _share_text(heads) and not has_own_text
    if not fits:
        return None
    keys = tuple(key for key in lists if key in texts or _SPLIT_NAME.match(key))
    return JsonRecords("object", [as_record(each) for key in keys for each in lists[key]], keys)


def _keyed(value: Record, options: ReadOptions) -> JsonRecords | None:
    is_many = len(value) >= _MANY_KEYS
    if len(value) < 2 or (not is_many and any(map(is_text_name, value))):
        return None
    sample = list(value.values())[:SAMPLE_RECORDS]
    if not _share_text(sample):
        is_numbered = all(any(map(str.isdecimal, key)) for key in value)
        if not (is_many and is_numbered and options.purpose != "prose" and _has_phrase(sample)):
            return None
    records = ((key, as_record(each)) for key, each in value.items())
    return JsonRecords(
        "object", [r if isinstance(r, Malformed) else {"id": key} | r for key, r in records]
    )


def _wrapped(value: Record, options: ReadOptions) -> JsonRecords | None:
    """One array of objects beside other keys, as in `{"version": 1, "data": [...]}`."""
    keys = [k for k, v in value.items() if v and isinstance(v, list) and isinstance(v[0], dict)]
    keys = [key for key in keys if not {"role", "content"} <= value[key][0].keys()]  # not a chat
    if len(keys) != 1 or _has_prose(value):
        return None
    # If another list holds sentences, the array may be one column of several.
    others = [each for key, each in value.items() if key not in keys and isinstance(each, list)]
    has_texts = any(holds(each[:SAMPLE_RECORDS], is_sentence) for each in others)
    columns = _columns(value, options) if has_texts else None
    return columns or JsonRecords("json", list(map(as_record, value[keys[0]])), tuple(keys))


def find_records(text: str, options: ReadOptions) -> JsonRecords | None:
    """The records of a .json file, or None if the file is really JSON Lines."""
    try:
        value = DECODER.decode(text.lstrip("\ufeff").rstrip("\x1a\0"))
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text.partition("\n")[0].strip().endswith("}"):
            return None
        raise ReadError(
            f"not valid JSON at line {error.lineno} ({_cause(error)}). Mend it there",
            code="damaged",
        ) from None
    if isinstance(value, list):
        return JsonRecords("json", list(map(as_record, value)))
    if not isinstance(value, dict):
        raise NoProseError("holds no records. It should be a JSON array of objects")
    # If --text-field starts at the top of the object, the object is a record or a table.
    is_record = any(value_of(value, field) is not None for field in options.text_fields)
    shapes = (_wrapped, _columns) if is_record else (_wrapped, _splits, _columns, _keyed)
    found = (shape(value, options) for shape in shapes if value)
    return next(filter(None, found), JsonRecords("document", [value]))


def may_hold_records(value: object) -> bool:
    """Whether a record has, at any depth, a list of several texts that is no chat, or many keys."""
    if isinstance(value, dict):
        inner, min_texts = list(value.values()), _MANY_KEYS
    elif isinstance(value, list) and not is_chat(value):
        inner, min_texts = value, 2
    else:
        return False
    texts = sum(holds(each, is_sentence) for each in inner)
    return texts >= min_texts or any(map(may_hold_records, inner))
