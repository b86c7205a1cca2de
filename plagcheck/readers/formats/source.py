"""Source code, for --code: a file of it, the code cells of a notebook, or a document's listings."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, NoProseError, ReadOptions
from plagcheck.readers.generated import is_exported_document, is_generated
from plagcheck.readers.languages import (
    NOTEBOOKS,
    PROSE_PART,
    language_named,
    language_of,
    with_language,
)
from plagcheck.readers.listings import is_about_code, is_program, split_listings
from plagcheck.readers.recognition import format_by_name, reader_for, suffix_of

# IPython's magics and shell escapes are no part of the program.
_MAGIC = re.compile(r"\s*(%%?|!)[a-zA-Z]")
_MAY_BE_CODE = ("plain", "namesake", "notebook", "markdown", "html")
_STRUCTURED_DATA = re.compile(r'\s*(<\?xml|[\[{]\s*["{\[\d])')
_MAX_UNKNOWN_BYTES = 300_000


def _code_document(name: str, language: str, lines: list[tuple[int, str]]) -> Document | None:
    """Blank lines stand in for what lies between the cells, so that code keeps its line numbers."""
    parts = [with_language(name, language)]
    offset, reached, file_lines = len(parts[0]), 1 + parts[0].count("\n"), []
    for number, line in lines:
        if line.strip() and not (_MAGIC.match(line) and language in ("", "python")):
            gap = max(0, number - reached)
            file_lines.append((offset + gap, number))
            parts.append("\n" * gap + line + "\n")
            offset, reached = offset + len(parts[-1]), reached + gap + 1
    return Document(name, "".join(parts), file_lines=tuple(file_lines)) if file_lines else None


def _prose_part(name: str, kind: str, data: bytes, options: ReadOptions) -> list[Document]:
    with suppress(NoProseError):
        if (prose := reader_for(kind)(name, data, options)).text.strip():
            return [replace(prose, name=name + PROSE_PART)]
    return []


def _read_notebook(name: str, data: bytes, options: ReadOptions) -> list[Document]:
    from plagcheck.readers.formats.markup import lined, markdown, notebook

    text = lined.normalised(decode(data, options.encoding)[0])
    reader, kind = (notebook, "notebook") if suffix_of(name) == "ipynb" else (markdown, "markdown")
    code = _code_document(name, *reader.code_lines(text)) if text.strip() else None
    if documents := [*filter(None, [code]), *_prose_part(name, kind, data, options)]:
        return documents
    raise NoProseError("an empty notebook. Save it again")


def _fenced_program(name: str, data: bytes, options: ReadOptions) -> Document | None:
    """The code in a Markdown file's fences, without those that hold commands, output or data."""
    from plagcheck.readers.formats.markup import lined, markdown

    lines: list[tuple[int, str]] = []
    for label, first, text in markdown.fences(lined.normalised(decode(data, options.encoding)[0])):
        if language_named(label) not in (None, "text", "bash") or is_program(text):
            lines += enumerate(text.split("\n"), first)
    code = _code_document(name, "", lines)
    return code if code and is_program(code.text) else None


def _is_text_by_hand(name: str, text: str) -> bool:
    """Whether a file of an unknown type may be someone's writing, rather than data."""
    if len(text) > _MAX_UNKNOWN_BYTES or _STRUCTURED_DATA.match(text):
        return False
    if not suffix_of(name):
        return name.rpartition("/")[2].lower() == "readme" or is_program(text)
    return 4 * sum(map(str.isalpha, text)) > len("".join(text.split()))


def read(
    name: str, kind: str, data: bytes, options: ReadOptions, *, is_chosen: bool
) -> list[Document]:
    """A file with code and prose gives two documents. The prose has the name `NAME#text`.

    A generated or minified file is passed over, unless the user chose it.
    """
    language = language_of(name) if kind in _MAY_BE_CODE else None
    if language and suffix_of(name) in NOTEBOOKS:
        return _read_notebook(name, data, options)
    if language or (kind in ("plain", "html") and not format_by_name(name)):
        text, notes = decode(data, options.encoding)
        is_by_tool = is_generated(name, text, language or kind)
        if not is_chosen and (is_by_tool or not (language or _is_text_by_hand(name, text))):
            raise NoProseError("generated or minified code, or data")
        if kind != "html" or not (is_by_tool or is_exported_document(text)):
            return [Document(name, text, notes)]
    is_report = kind == "markdown" and not is_about_code(name)
    if is_report and (code := _fenced_program(name, data, options)):
        return [code, *_prose_part(name, kind, data, options)]
    return split_listings(reader_for(kind)(name, data, options))
