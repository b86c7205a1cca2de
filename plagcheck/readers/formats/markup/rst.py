"""reStructuredText, line by line. Docutils would open included files and reject Sphinx's markup."""

from __future__ import annotations

import re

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

_NOT_PROSE = frozenset(
    "code code-block sourcecode math image include literalinclude toctree highlight "
    "doctest testcode testsetup testoutput graphviz meta index contents role "
    "currentmodule".split()
)
_QUOTING = ("epigraph", "pull-quote", "highlights")
_TITLED = frozenset(
    "note warning tip hint important caution attention danger error admonition topic sidebar "
    "rubric seealso table list-table csv-table centered epigraph pull-quote highlights "
    "versionadded versionchanged deprecated".split()
)
_EXPLICIT = re.compile(r"\.\.(?: +(?:([\w:-]+)::|(\[[^\]]+\]))?(.*))?$")
_REPLACEMENT = re.compile(r"\.\. +\|[^|]+\| +replace::(.*)")
_FROM_A_FILE = re.compile(r"^ *:(?:file|url): .*", re.M)
_RULE = re.compile(r"([=\-~^\"'`#*+_.:])\1{2,}$|[=+\- ]{4,}$")
_FIELD = re.compile(r":[\w][\w -]*:(?:\s|$)")
_BULLET = re.compile(r"(?:[-*+•|]|\(?(?:\d+|#)[.)])\s+")
_INLINE = (
    (re.compile(r":math:`[^`]*`"), line_ends),
    (re.compile(r"\[(?:\d+|[#*][\w-]*|[A-Za-z]\w*)\]_|:(?:foot)?cite[:\w]*:`[^`\n]*`"), FOOTNOTE),
    (re.compile(r"<[^<>`\n]*>(?=`)"), ""),
    (re.compile(r":[\w:+-]{1,40}:(?=`)|`_{1,2}|`|\*+|(?<=\w)__?(?!\w)|\\ |\\"), ""),
    (re.compile(r"\|"), " "),
)


def _raw_block(source: list[str], first: int, formats: str) -> list[str]:
    """The prose of each line of the `raw` directive that begins at `first`."""
    margin, end = " " * (source[first].index("..") + 1), first + 1
    while end < len(source) and (source[end].startswith(margin) or not source[end].strip()):
        end += 1
    body, files = _FROM_A_FILE.subn("", "\n".join(["", *source[first + 1 : end]]))
    return (INCLUDED * files + raw_prose(body, formats)).split("\n")


def prose_lines(markup: str) -> tuple[list[str], list[tuple[int, int]]]:
    """The prose of each line, and the ranges of lines that are quoted."""
    lines: list[str] = []
    quoted: list[tuple[int, int]] = []
    # Lines indented past these are dropped, and quoted.
    dropping: int | None = None
    quoting: int | None = None
    paragraph: int | None = None  # the indent of the last line, if it was plain prose
    source = markup.expandtabs().split("\n")
    for number, line in enumerate(source):
        if number < len(lines):  # within a raw block
            continue
        text = line.strip()
        indent = len(line) - len(line.lstrip())
        if not text or (dropping is not None and indent > dropping):
            lines.append("")
            continue
        dropping = None
        if quoting is not None and indent <= quoting:
            quoting = None
        if quoting is None and paragraph is not None and indent > paragraph and not lines[-1]:
            quoting = paragraph
        continues = paragraph == indent and bool(lines[-1])
        paragraph = None
        if text == ".." and not "".join(source[number + 1 : number + 2]).strip():
            text = ""  # an empty comment, which takes no block with it
        elif text.startswith(".. ") and (switch := instead_of_comment(text[3:])):
            text = switch
        elif replacement := _REPLACEMENT.match(text):
            text = replacement[1]
        elif not continues and (explicit := _EXPLICIT.match(text)):
            directive, footnote, rest = explicit.groups()
            if directive == "raw":
                lines += _raw_block(source, number, rest)
                continue
            text = rest if footnote or directive in _TITLED else INCLUDED * (directive == "include")
            if not footnote and (directive is None or directive in _NOT_PROSE):
                dropping = indent
            quoting = indent if directive in _QUOTING else quoting
        elif _RULE.match(text) or text.startswith(">>>"):
            text = ""
        elif field := _FIELD.match(text):
            text = text[field.end() :] if len(text.split()) > 4 else ""
        else:
            bullet = None if continues else _BULLET.match(text)
            paragraph = indent + (bullet.end() if bullet else 0)
            text = text[paragraph - indent :]
            if text.endswith("::"):
                dropping, text = paragraph, text[:-1]
        if quoting is not None and indent > quoting:
            quoted.append((number, number + 1))
        lines.append(text)
    prose = "\n".join(lines)
    for pattern, instead in _INLINE:
        prose = pattern.sub(instead, prose)
    return prose.split("\n"), quoted


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    return lined_document(name, *prose_lines(markup), notes)
