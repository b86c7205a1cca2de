"""Jupyter notebooks: Markdown cells and raw cells of prose, and apart from them the code."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Iterator
from importlib import import_module
from itertools import accumulate
from typing import Any

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import decode, scrub
from plagcheck.readers.document import Document, NoProseError, ReadOptions
from plagcheck.readers.formats.markup import rst
from plagcheck.readers.formats.markup.lined import lined_document, normalised
from plagcheck.readers.formats.markup.markdown import Lines, prose_lines
from plagcheck.readers.formats.markup.raw import html_prose
from plagcheck.readers.languages import unread_code_notes
from plagcheck.readers.limits import MARKUP_BYTES, require_size
from plagcheck.text.notes import Note, counted

_NOTABLE_WORDS = 30  # fewer than this in raw cells are settings, not prose
# Cells are also made raw to switch their code off. Code has one of these in most lines.
_CODE_SIGN = re.compile(r"[=_{}\\]|[a-z][(\[]|^ *(?:import |from \S+ import |[%!])", re.M)
_PROSE_PER_SIGN = 100  # characters
_SHOWN_AS_TEXT = re.compile(r"%%(?:markdown|html|HTML)\b.*")


class _Placed(str):
    """A JSON string that knows its line of the file."""

    line = 1


def _parse(content: str) -> Any:
    counted_to, line = 0, 1

    def parse_string(text: str, at: int, strict: bool) -> tuple[str, int]:
        nonlocal counted_to, line
        value, end = json.decoder.scanstring(text, at, strict)  # type: ignore[attr-defined]
        counted_to, line = at, line + text.count("\n", counted_to, at)
        placed = _Placed(value)
        placed.line = line
        return placed, end

    # Only the scanner written in Python lets us see where each string begins.
    decoder: Any = json.JSONDecoder(strict=False)
    decoder.parse_string = parse_string
    decoder.scan_once = import_module("json.scanner").py_make_scanner(decoder)
    try:
        return decoder.decode(content.rstrip("\x1a\0"))
    except json.JSONDecodeError as error:
        raise ReadError(
            f"not valid JSON at line {error.lineno} ({error.msg}). Mend it there", code="damaged"
        ) from None


def _cells(notebook: Any) -> Iterator[tuple[str, str, list[_Placed]]]:
    """Each cell's type, its format if raw, and its source. Version 3 keeps cells in worksheets."""
    damaged = ReadError("damaged, or not a Jupyter notebook. Save a new copy", code="damaged")
    try:
        for sheet in notebook.get("worksheets", [notebook]):
            for cell in sheet["cells"]:
                source = cell.get("source", cell.get("input", []))
                pieces: list[Any] = [source] if isinstance(source, str) else list(source)
                if not all(isinstance(piece, _Placed) for piece in pieces):
                    raise damaged
                about = cell.get("metadata") or {}
                target = about.get("raw_mimetype") or about.get("format") or ""
                yield cell["cell_type"], str(target).lower(), pieces
    except (KeyError, TypeError, AttributeError):
        raise damaged from None


def _file_lines(pieces: list[_Placed], count: int) -> list[int]:
    """For each of a cell's lines, the line of the file that holds it."""
    ends = list(accumulate(piece.count("\n") for piece in pieces))
    return [pieces[min(bisect_left(ends, n + 1), len(ends) - 1)].line for n in range(count)]


def _raw_lines(source: str, target: str) -> Lines | None:
    """The prose of a raw cell, or None for code and for markup that is not read."""
    if "html" in target:
        return html_prose(source).split("\n"), []
    if "rst" in target or "restructured" in target:
        return rst.prose_lines(source)
    lines, quoted = prose_lines(source)
    text = "\n".join(lines)
    is_code = "python" in target or len(_CODE_SIGN.findall(text)) * _PROSE_PER_SIGN > len(text)
    return None if is_code else (lines, quoted)


def code_lines(content: str) -> tuple[str, list[tuple[int, str]]]:
    """The kernel's language, and each line of the code cells with its number in the file."""
    notebook, lines = _parse(content), list[tuple[int, str]]()
    for kind, _, pieces in _cells(notebook):
        source = normalised(scrub("".join(pieces)))
        if kind == "code" and source and not _SHOWN_AS_TEXT.match(source):
            own = source.split("\n")
            lines += zip(_file_lines(pieces, len(own)), own)
    about = notebook.get("metadata")
    for key, field in (("kernelspec", "language"), ("language_info", "name")):
        if isinstance(about, dict) and isinstance(about.get(key), dict) and field in about[key]:
            return str(about[key][field]).lower(), lines
    return "", lines


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    content, doubts = decode(data, options.encoding)
    if not content.strip():
        raise NoProseError("an empty notebook. Save it again")
    notes = tuple(Note(note.code, note.message, line=note.line) for note in doubts)
    lines: list[str] = []
    numbers: list[int] = []
    quoted: list[tuple[int, int]] = []
    raw_words = latex_words = size = unread_lines = 0
    for kind, target, pieces in _cells(_parse(normalised(content))):
        source = normalised(scrub("".join(pieces))).rstrip("\n") + "\n"
        if kind == "code" and (magic := _SHOWN_AS_TEXT.match(source)):
            kind, source = "markdown", source[magic.end() :]
        if kind == "code" and not options.code:
            unread_lines += sum(bool(line.strip()) for line in source.split("\n"))
        if kind not in ("markdown", "heading", "raw") or not source.strip():
            continue
        require_size(size := size + len(source), MARKUP_BYTES)
        found = _raw_lines(source, target) if kind == "raw" else prose_lines(source)
        if found is None:
            raw_words += len(source.split())
            latex_words += len(source.split()) if "latex" in target else 0
            continue
        prose, quotes = found
        quoted += [(len(lines) + first, len(lines) + end) for first, end in quotes]
        lines += prose
        numbers += _file_lines(pieces, len(prose))
    if raw_words > _NOTABLE_WORDS:
        message = f"{counted(raw_words, 'word')} in raw cells were not read. Make them Markdown"
        notes += (Note("partly-read", message),)
    document = lined_document(name, lines, quoted, notes + unread_code_notes(unread_lines), numbers)
    if not document.text.strip():
        if latex_words > _NOTABLE_WORDS:
            raise ReadError(
                "a notebook whose text is in raw LaTeX cells. Export it as LaTeX",
                code="unsupported",
            )
        raise NoProseError("a notebook with no text in Markdown cells. Add --code for its code")
    return document
