"""Replacing strings within stored records, so that everything else keeps its bytes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import errors_for
from plagcheck.readers.records.batches import (
    FileFormat,
    LineBatch,
    ParsedBatch,
    RecordBatch,
    StoredList,
)
from plagcheck.readers.records.fields import KeyPath
from plagcheck.readers.records.json_records import DECODER

_JSON_STRING = re.compile(r'("[^"\\]*+(?:\\.[^"\\]*+)*+")(\s*:)?', re.DOTALL)
_QUOTED_CELL = r' *"[^"]*+(?:""[^"]*+)*+"'
_CELLS = [re.compile(rf"{_QUOTED_CELL}|[^{separator}\r\n]+") for separator in [*",\t;|", ""]]


class Edit(NamedTuple):
    """The string at `path` changes from `old` to `new`. `later` strings after it equal `old`."""

    path: KeyPath
    old: str
    new: str
    later: int


def strings_in(value: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
    """Every string in a value, in the order in which they are stored."""
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, dict):
        for key, each in value.items():
            yield from strings_in(each, (*path, key))
    elif isinstance(value, list | tuple) and not (value and isinstance(value[0], int | float)):
        for at, each in enumerate(value):
            yield from strings_in(each, (*path, at))


def make_edit(value: object, path: KeyPath, old: str, new: str) -> Edit:
    equal = [each for each, text in strings_in(value) if text == old]
    return Edit(path, old, new, len(equal) - 1 - equal.index(path))


class _Token(NamedTuple):
    """A stored string: the number of its piece, its span there, and its value."""

    piece: int
    start: int
    end: int
    value: str


def _locate(tokens: Sequence[_Token], edits: Sequence[Edit]) -> list[tuple[_Token, str]] | None:
    """Each edit's token and new value, from last to first. None if one is not among them."""
    located = []
    for edit in edits:
        equal = [token for token in tokens if token.value == edit.old]
        if len(equal) <= edit.later:
            return None
        located.append((equal[-1 - edit.later], edit.new))
    return sorted(located, reverse=True)


def _json_string(text: str, is_escaped: bool, encoding: str) -> str:
    """The text as JSON, with escapes if it had them or if the file's encoding needs them."""
    literal = json.dumps(text, ensure_ascii=is_escaped)
    try:
        literal.encode(encoding, errors_for(encoding))
    except UnicodeEncodeError:
        return json.dumps(text)
    return literal


def edit_json(pieces: Sequence[str], edits: Sequence[Edit], encoding: str) -> list[str] | None:
    """Edit a record that is stored as these pieces of JSON: one, or one for each column."""
    tokens = [
        _Token(at, *match.span(1), DECODER.decode(match[1]))
        for at, piece in enumerate(pieces)
        for match in _JSON_STRING.finditer(piece)
        if not match[2]  # A string before a colon is a key.
    ]
    if (located := _locate(tokens, edits)) is None:
        return None
    edited = list(pieces)
    for (at, start, end, _), new in located:
        literal = _json_string(new, edited[at][start:end].isascii(), encoding)
        edited[at] = edited[at][:start] + literal + edited[at][end:]
    return edited


def _cell_value(cell: str) -> str:
    bare = cell.lstrip(" ")
    return bare[1:-1].replace('""', '"') if len(bare) > 1 and bare[0] == bare[-1] == '"' else cell


def _edit_row(row: str, edits: Sequence[Edit]) -> list[str] | None:
    """Edit a row of CSV, with whichever separator gives the cells to be changed."""
    olds = {edit.old for edit in edits}
    for cells in _CELLS:
        tokens = [_Token(0, *cell.span(), _cell_value(cell[0])) for cell in cells.finditer(row)]
        # The reader skips the spaces after a separator.
        tokens = [t if t.value in olds else t._replace(value=t.value.lstrip(" ")) for t in tokens]
        if located := _locate(tokens, edits):
            for (_, start, end, value), new in located:
                is_quoted = row[start:end].lstrip(" ") != value.lstrip(" ")
                cell = '"' + new.replace('"', '""') + '"' if is_quoted else new
                row = row[:start] + cell + row[end:]
            return [row]
    return None


def _edit_stored(format: FileFormat, stored: Sequence[bytes], edits: Sequence[Edit]) -> list[bytes]:
    pieces = [format.decode(each) for each in stored]
    if format.kind == "csv":
        edited = _edit_row(pieces[0], edits)
    else:
        edited = edit_json(pieces, edits, format.encoding)
    if edited is None:
        raise ReadError(
            "a cell is quoted in a way that cannot be rewritten. Save it as JSON Lines",
            code="unsupported",
        )
    return [each.encode(format.encoding, errors_for(format.encoding)) for each in edited]


def _edit_lists(batch: ParsedBatch, edits: Mapping[int, Sequence[Edit]]) -> list[StoredList]:
    """In a JSON object of columns, each list holds a piece of every record."""
    stored: dict[int, list[bytes]] = {number: [] for number in edits}
    for each in batch.lists:
        for number, data in each.entries:
            if number in stored:
                stored[number].append(data)
    new = {n: iter(_edit_stored(batch.format, stored[n], edits[n])) for n in edits}
    return [
        each._replace(entries=[(n, next(new[n]) if n in new else old) for n, old in each.entries])
        for each in batch.lists
    ]


def edit_batch(batch: LineBatch | ParsedBatch, edits: Mapping[int, Sequence[Edit]]) -> RecordBatch:
    """The batch with the edits for each record's number in its stored bytes."""
    if isinstance(batch, ParsedBatch):
        return replace(batch, lists=_edit_lists(batch, edits))
    lines = batch.data.splitlines(keepends=True)
    for number, own in edits.items():
        at = number - batch.first
        (lines[at],) = _edit_stored(batch.format, [lines[at]], own)
    return replace(batch, data=b"".join(lines))
