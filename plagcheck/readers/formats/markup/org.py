"""Org mode, line by line: prose without settings, drawers, comments, addresses or program code."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.markup.lined import (
    FOOTNOTE,
    INCLUDED,
    decode_markup,
    instead_of_comment,
    line_ends,
    lined_document,
)
from plagcheck.readers.formats.markup.raw import raw_prose

_BLOCK = re.compile(r"#\+(begin|end)_(\w+)\s*(\S*)", re.I)
_KEYWORD = re.compile(r"#\+([\w-]+)(?:\[[^\]]*\])?:(.*)")
_SHOWN_KEYWORDS = ("title", "subtitle", "caption", "macro")
_PROSE_LANGUAGES = ("", "text", "org", "markdown")
_DRAWERS = (":PROPERTIES:", ":LOGBOOK:")
_UNSHOWN = re.compile(r"#(?:\s|$)|:[\w-]+:$|(?:SCHEDULED|DEADLINE|CLOSED|CLOCK): [<\[]")
_LEADER = re.compile(r"\*+ (?:TODO |DONE )?(?:\[#\w\] )?|(?:[-+]|\d+[.)]) +(?:\[[ xX-]\] )?")
_INLINE = (
    (re.compile(r"(?m)^\[fn:[\w-]+\]|(?<= ):[\w@:]{1,200}:$"), ""),
    (re.compile(r"\[fn:[\w-]+\]|\[cite[/\w]*:[^\[\]\n]*\]"), FOOTNOTE),
    (re.compile(r"\[fn:[\w-]*:"), f"{FOOTNOTE} "),
    (re.compile(r"\[\[[^\[\]\n]*\]\[([^\[\]]*)\]\]"), r"\1"),
    (re.compile(r"\[\[[^\[\]\n]*\]\]|\\\([^\n]{0,200}?\\\)|\\\[[^\[\]]*\\\]"), line_ends),
    (re.compile(r"(?<!\w)_|_(?!\w)|[*|]"), " "),
)


def _blocks(source: list[str]) -> Iterator[tuple[int, int, str, str]]:
    """The first and last line, kind and language of each block. One that never ends is prose."""
    opened: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(source):
        if block := _BLOCK.match(line):
            edge, kind, language = (part.lower() for part in block.groups())
        elif line.upper() in (*_DRAWERS, ":END:"):
            edge, kind, language = "end" if line.upper() == ":END:" else "begin", "drawer", ""
        else:
            continue
        if edge == "begin":
            opened[kind] = number, language
        elif kind in opened:
            first, language = opened.pop(kind)
            yield first, number, kind, language


def _prose_of(line: str) -> str:
    if keyword := _KEYWORD.match(line):
        name, value = keyword[1].lower(), keyword[2]
        if name in ("html", "latex"):
            return raw_prose(value, name)
        return INCLUDED if name == "include" else value if name in _SHOWN_KEYWORDS else ""
    if _BLOCK.match(line) or _UNSHOWN.match(line):
        return instead_of_comment(line[1:])
    return line[leader.end() :] if (leader := _LEADER.match(line)) else line


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    source = [line.strip() for line in markup.split("\n")]
    lines, quoted = [_prose_of(line) for line in source], []
    for first, last, kind, language in _blocks(source):
        inside = slice(first + 1, last)
        if kind == "quote":
            quoted.append((first, last))
        elif kind == "export":
            lines[first:last] = raw_prose("\n".join(["", *source[inside]]), language).split("\n")
        elif kind in ("comment", "drawer") or (kind == "src" and language not in _PROSE_LANGUAGES):
            lines[inside] = [""] * (last - first - 1)
    prose = "\n".join(lines)
    for pattern, replacement in _INLINE:
        prose = pattern.sub(replacement, prose)
    return lined_document(name, prose.split("\n"), quoted, notes)
