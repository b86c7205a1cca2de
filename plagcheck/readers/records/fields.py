"""Which field of a record holds its text, and which its id."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from plagcheck.errors import ReadError
from plagcheck.readers.document import ReadOptions


class Malformed(str):
    """Why a row is no record."""


Record = dict[str, Any]
Row = tuple[int, Record | Malformed]

_TEXT_NAMES = frozenset(
    "text body content contents reviewtext review essay answer response document article "
    "passage message comment post fulltext".split()
)
_PROSE_BYTES = 200  # a field that is typically longer than this is no title, name or address
_ID_NAME = re.compile(r"(?i:^|[\W_])(?i:id)$|[a-z](Id|ID)$|^(?i:uu|gu|review|doc|post)(?i:id)$")


@lru_cache(maxsize=4096)
def plain_name(field: str) -> str:
    return re.sub(r"[\W_]+", "", field).casefold() or field


def is_text_name(field: str) -> bool:
    return plain_name(field) in _TEXT_NAMES


def is_id_name(field: str) -> bool:
    return bool(_ID_NAME.search(field.strip()))


def _find(fields: Iterable[str], wanted: str) -> str | None:
    alike = [field for field in fields if plain_name(field) == plain_name(wanted)]
    return wanted if wanted in alike else next(iter(alike), None)


def value_of(record: Record, field: str) -> object:
    """The value under a name in any letter case, or at a path such as `post.body`."""
    if field in record:
        return record[field]
    outer, dot, inner = field.partition(".")
    if dot and isinstance(nested := record.get(outer), dict):
        return value_of(nested, inner)
    return record.get(_find(record, field) or field)


def choose_fields(sample: list[Record], options: ReadOptions) -> tuple[str, str | None]:
    fields = list({plain_name(f): f for record in sample for f in record}.values())
    if options.text_field or options.id_field:
        fields = list(dict.fromkeys(field for record in sample for field in record))
    listing = ", ".join(" ".join(field[:60].split()) for field in fields[:30]) or "none"

    def named(wanted: str, flag: str) -> str:
        if found := _find(fields, wanted):
            return found
        if any(value_of(record, wanted) is not None for record in sample):
            return wanted
        raise ReadError(f"no field {wanted!r}. Its fields are: {listing}. Name one with {flag}")

    text = named(options.text_field, "--text-field") if options.text_field else None
    text = text or _guess_text(sample, fields)
    if text is None:
        raise ReadError(
            f"cannot tell which field holds the text. Its fields are: {listing}. "
            "Name one with --text-field, or leave the file out with --ignore"
        )
    if options.id_field:
        return text, named(options.id_field, "--id-field")
    ids = [field for field in fields if is_id_name(field) and field != text]
    return text, _find(ids, "id") or next(iter(ids), None)


def _guess_text(sample: list[Record], fields: list[str]) -> str | None:
    """`text`; else the one field with a name like it; else the one that is plainly prose.

    Nothing is chosen if that would leave another field's prose unread without a word.
    """

    def typical_length(field: str) -> float:
        values = [value for record in sample if isinstance(value := value_of(record, field), str)]
        return sum(len(value[:5000].encode(errors="replace")) for value in values) / len(sample)

    def is_outdone(chosen: str, times: int) -> bool:
        least = max(_PROSE_BYTES, times * typical_length(chosen))
        return any(length > least for length in lengths.values())

    lengths = {field: typical_length(field) for field in fields[:200]}
    lengths = {f: n for f, n in lengths.items() if n > _PROSE_BYTES or not is_id_name(f)}
    if found := _find(fields, "text"):
        return None if is_outdone(found, 20) else found
    longest = max(lengths.values(), default=0)
    likely = [f for f in lengths if is_text_name(f) and 3 * lengths[f] >= longest]
    if len(likely) == 1 or len(fields) == len(lengths) == 1:
        chosen = (likely or fields)[0]
        return None if is_outdone(chosen, 1) else chosen
    prose = [
        field
        for field, length in lengths.items()
        if 3 * length >= longest >= 25 or length > _PROSE_BYTES
    ]
    return prose[0] if len(prose) == 1 else None
