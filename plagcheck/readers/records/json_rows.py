"""JSON Lines, and JSON with its records in an array."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Iterator

from plagcheck.errors import ReadError
from plagcheck.readers.document import NoProseError
from plagcheck.readers.records.fields import Malformed, Record, Row

DECODER = json.JSONDecoder(strict=False)


def as_record(value: object) -> Record | Malformed:
    if isinstance(value, dict):
        return value
    if isinstance(value, str):
        return {"text": value}
    if isinstance(value, list) and value and isinstance(value[0], dict) and "role" in value[0]:
        return {"messages": value}
    return Malformed("a record must be a JSON object")


def _cause(error: Exception) -> str:
    """Some of the library's messages end in "at", and leave the place to the caller."""
    if not isinstance(error, json.JSONDecodeError):
        return "too large"
    return f"{error.msg} column {error.colno}" if error.msg.endswith(" at") else error.msg


def json_lines(lines: Iterable[str], first: int = 1) -> Iterator[Row]:
    decode = DECODER.raw_decode  # `decode` would search for the white space that is stripped here
    for number, line in enumerate(lines, first):
        if line := line.lstrip("\ufeff").strip(" \t\r\n\x1a\0"):
            try:
                value, end = decode(line)
                if end < len(line):
                    raise json.JSONDecodeError("Extra data", line, end)
                yield number, as_record(value)
            except (ValueError, RecursionError) as error:
                yield number, Malformed(f"not valid JSON ({_cause(error)})")


def parse_json(content: str) -> object:
    """The value in a .json file. If the file is JSON Lines in truth, an iterator of its rows."""
    try:
        return DECODER.decode(content.lstrip("\ufeff").rstrip("\x1a\0"))
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and content.partition("\n")[0].strip().endswith("}"):
            return json_lines(io.StringIO(content, newline=None))
        raise ReadError(
            f"not valid JSON at line {error.lineno} ({_cause(error)}). Mend it there"
        ) from None


def has_prose(value: Record) -> bool:
    return any(isinstance(each, str) and each.count(" ") > 20 for each in value.values())


def records_key(value: Record) -> str | None:
    """The key under which an object wraps its records, or None if the object is one itself."""
    keys = [k for k, v in value.items() if v and isinstance(v, list) and isinstance(v[0], dict)]
    keys = [key for key in keys if not {"role", "content"} <= value[key][0].keys()]  # one chat
    return keys[0] if len(keys) == 1 and not has_prose(value) else None


def json_rows(value: object) -> Iterator[Row]:
    """The rows of what `parse_json` returned."""
    if isinstance(value, Iterator):
        return value
    if isinstance(value, dict):
        key = records_key(value)
        value = [value] if key is None else value[key]
    if not isinstance(value, list):
        raise NoProseError("holds no records. It should be a JSON array of objects")
    return enumerate(map(as_record, value), 1)
