"""A JSON object that holds many records: in splits, under their ids, or in columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from plagcheck.errors import ReadError
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.records.documents import SAMPLE_RECORDS
from plagcheck.readers.records.fields import Malformed, Record, Row, is_text_name, value_of
from plagcheck.readers.records.json_rows import DECODER, as_record, has_prose, records_key
from plagcheck.readers.records.values import holds, is_chat, is_phrase, is_sentence

Span = tuple[int, int]

_BETWEEN_VALUES = re.compile(r"[\s\ufeff,:]*")
_SPLIT_NAME = re.compile(r"train|test|dev|val|eval", re.IGNORECASE)
_MANY_KEYS = 10  # fewer may be the fields of one record, such as Q1 and Q2


@dataclass(frozen=True)
class Collection:
    """`holders` are the keys whose values hold the records. With none, the object itself does.

    The holders follow one another, unless they are `columns`, each with a part of every record.
    """

    records: list[Record | Malformed]
    holders: tuple[str, ...] = ()
    columns: bool = False

    def rows(self) -> Iterator[Row]:
        return enumerate(self.records, 1)


def value_spans(text: str, opening: int) -> Iterator[Span]:
    """Where each value lies in the array that opens there; in an object, each key and value."""
    end = opening + 1
    while (between := _BETWEEN_VALUES.match(text, end)) and text[between.end()] not in "]}":
        end = DECODER.raw_decode(text, between.end())[1]
        yield between.end(), end


def member_spans(text: str, opening: int) -> dict[str, tuple[Span, Span]]:
    """Where each key and its value lie. Of a repeated key, a parser would keep only the last."""
    spans, members = list(value_spans(text, opening)), {}
    for key, value in zip(spans[::2], spans[1::2]):
        if (name := DECODER.decode(text[slice(*key)])) in members:
            raise ReadError(
                f"has the key {name[:60]!r} twice, so records would be lost. Rename one"
            )
        members[name] = key, value
    return members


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


def _columns(value: Record, options: ReadOptions) -> Collection | None:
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
    elif options.purpose == "prose":  # there, a list of strings is one text in lines
        return None
    if not _has_phrase(column[:SAMPLE_RECORDS] for column in columns):
        return None
    records: list[Record | Malformed] = [dict(zip(value, cells)) for cells in zip(*columns)]
    return Collection(records, tuple(value), columns=True)


def _splits(value: Record, options: ReadOptions) -> Collection | None:
    lists = {k: v for k, v in value.items() if v and isinstance(v, list) and not is_chat(v)}
    texts = {key: each for key, each in lists.items() if _has_phrase(each[:SAMPLE_RECORDS])}
    heads = [each[0] for each in texts.values()]
    if not texts:
        return None
    if sum(bool(_SPLIT_NAME.match(key)) for key in lists) > 1:
        fits = not has_prose(value)
    elif options.purpose == "benchmark" and len(value) == 1:
        fits = all(isinstance(each, str) for each in next(iter(texts.values())))
    else:
        has_own_text = _has_phrase(each for key, each in value.items() if key not in texts)
        fits = len(texts) > 1 and _share_text(heads) and not has_own_text
    if not fits:
        return None
    holders = tuple(key for key in lists if key in texts or _SPLIT_NAME.match(key))
    return Collection([as_record(each) for key in holders for each in lists[key]], holders)


def _keyed(value: Record, options: ReadOptions) -> Collection | None:
    is_many = len(value) >= _MANY_KEYS
    if len(value) < 2 or (not is_many and any(map(is_text_name, value))):
        return None
    sample = list(value.values())[:SAMPLE_RECORDS]
    if not _share_text(sample):
        is_numbered = all(any(map(str.isdecimal, key)) for key in value)
        if not (is_many and is_numbered and options.purpose != "prose" and _has_phrase(sample)):
            return None
    records = ((key, as_record(each)) for key, each in value.items())
    return Collection([r if isinstance(r, Malformed) else {"id": key} | r for key, r in records])


def collection_in(value: object, text: str, options: ReadOptions) -> Collection | None:
    """The records of the parsed `text`, unless it is an array, a wrapped one, or one record."""
    if not (value and isinstance(value, dict)):
        return None
    if (key := records_key(value)) is not None:  # the array may be one column of several
        others = [each for name, each in value.items() if name != key and isinstance(each, list)]
        has_texts = any(holds(each[:SAMPLE_RECORDS], is_sentence) for each in others)
        return _columns(value, options) if has_texts else None
    # A field that is named from the top of the object makes the object a record.
    is_record = any(value_of(value, field) is not None for field in options.text_fields)
    found = None if is_record else _splits(value, options)
    found = found or _columns(value, options)
    found = found or (None if is_record else _keyed(value, options))
    if found:
        member_spans(text, text.index("{"))
    return found


def may_hold_records(value: object) -> bool:
    """Whether a record has, at any depth, a list of several texts that is no chat, or many keys."""
    if isinstance(value, dict):
        inner, fewest = list(value.values()), _MANY_KEYS
    elif isinstance(value, list) and not is_chat(value):
        inner, fewest = value, 2
    else:
        return False
    texts = sum(holds(each, is_sentence) for each in inner)
    return texts >= fewest or any(map(may_hold_records, inner))
