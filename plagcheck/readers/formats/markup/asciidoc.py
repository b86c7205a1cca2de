"""AsciiDoc, line by line: prose without markup, comments, attributes or program code."""

from __future__ import annotations

import html
import re
from bisect import bisect_right
from collections import defaultdict

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.markup.lined import (
    FOOTNOTE,
    INCLUDED,
    decode_markup,
    instead_of_comment,
    line_ends,
    lined_document,
)

_DELIMITER = re.compile(r"([-.+/_=*])\1{3,}$|--$|[|,:!]={3,}$|```(?=[\w+-]*$)")
_STYLE = re.compile(r"\[(?:\[[^\]]*\]|([\w-]*)(?:[#.%][^\],]*)?(?:[,=] *([^\],]*).*)?)\]$")
_ATTRIBUTE = re.compile(r":(!?[\w-]+!?):(?:\s+(.*))?$")
_MACRO = re.compile(r"(\w+)::(?:\S[^\[]*)?\[(.*)\]$")
_LEADER = re.compile(
    r"\s*(?:[=#]{1,6} |(?:[*.]+|-|\d+\.|<\d+>) +(?:\[[ x*]\] )?|\.(?=[^\s.])"
    r"|(?:NOTE|TIP|IMPORTANT|CAUTION|WARNING): )"
)
_CELL = re.compile(r"(?:(?<!\S)[\d.+*<^>]*[adehlmsv]?)?\|")
_NOT_PROSE = frozenset("comment stem latexmath asciimath plantuml mermaid graphviz ditaa".split())
_PROSE_LANGUAGES = ("text", "txt", "plain", "plaintext")
_MAX_VALUE_LENGTH = 200  # a longer attribute is read where it is set, not wherever it is used
_TEXT = r"((?:[^\[\]]|\[[^\[\]]*\]){0,3000}?)"
_UNREAD_MACROS = "stem|latexmath|asciimath|image|icon|anchor|indexterm"
_LINKS = "https?://|(?:link|xref|mailto|kbd|btn|menu|pass):"
_INLINE = (
    (rf"\b(?:{_UNREAD_MACROS}):[^\s\[]{{0,300}}\[[^\[\]]*\]", line_ends),
    (r"\[\[\[?[\w:.-]+(?:,[^\[\]\n]*)?\]\]\]?|\(\(\([^()\n]*\)\)\)|\[[.#][\w.#-]+\](?=[#*_`])", ""),
    (r"\bcite(?:np)?:\[[^\[\]\n]*\]", FOOTNOTE),
    (rf"footnote(?:ref)?:[\w-]*\[{_TEXT}\]", rf"{FOOTNOTE} \1 "),
    (rf"\b(?:{_LINKS})[^\s\[]{{0,2000}}\[{_TEXT}\^?\]", r"\1"),
    (r"<<[^\s<>,]+(?:,([^<>]*))?>>", r"\1"),
    (r"\bhttps?://[^\s\[\]<>]+", ""),
    (r"\"`", "“"),
    (r"`\"", "”"),
    (r"\*\*|__|##|\+\+\+|`|(?<!\w)[*_#]|[*_#](?!\w)|(?m: \+$)|(?<=\S)[~^](?=\S)", ""),
)  # fmt: skip
_ENTITY = re.compile(r"&#?\w{1,30};")
_BUILT_IN = {"nbsp": " ", "sp": " ", "empty": "", "zwsp": "", "apos": "'", "quot": '"', "amp": "&"}


class _Scanner:
    """A block that is never closed is read as prose, so one slip cannot swallow the document."""

    def __init__(self, markup: str):
        self._source = [line.rstrip() for line in markup.split("\n")]
        self._delimiters: dict[str, list[int]] = defaultdict(list)
        for number, line in enumerate(self._source):
            if _DELIMITER.match(line):
                self._delimiters[line].append(number)
        self._values = dict(_BUILT_IN)
        self._style = self._language = ""  # from the line in brackets above a block
        self._closing: set[int] = set()
        self._table_end = self._literal_end = 0
        self.lines: list[str] = []
        self.quoted: list[tuple[int, int]] = []
        while len(self.lines) < len(self._source):
            self._scan(len(self.lines))

    def _scan(self, number: int) -> None:
        line, text = self._source[number], ""
        if number < self._literal_end:
            text = line
        elif number in self._closing or line in ("", "+"):
            pass
        elif delimiter := _DELIMITER.match(line):
            return self._open_block(number, delimiter[0])
        elif line.startswith("//"):
            text = instead_of_comment(line)
        elif style := _STYLE.match(line):
            if style[1]:
                self._style, self._language = style[1], (style[2] or "").strip()
            elif line.startswith("[,"):
                self._style, self._language = "source", (style[2] or "").strip()
        elif attribute := _ATTRIBUTE.match(line):
            value = attribute[2] or ""
            is_long = len(value) > _MAX_VALUE_LENGTH
            text, self._values[attribute[1]] = (value, "") if is_long else ("", value)
        elif macro := _MACRO.match(line):
            text = (
                macro[2] if macro[1] in ("ifdef", "ifndef") else INCLUDED * (macro[1] == "include")
            )
        elif self._style and not re.match(r"\.[^\s.]", line):
            return self._open_paragraph(number)
        else:
            text = line[leader.end() :] if (leader := _LEADER.match(line)) else line
            text = _CELL.sub(" ", text) if number < self._table_end else text
            text = re.sub(r"\{([\w-]+)\}", lambda used: self._values.get(used[1], used[0]), text)
        self.lines.append(text)

    def _take_style(self, first: int, end: int) -> bool:
        """Applies the pending style to these lines, and says whether they are prose."""
        style, self._style = self._style, ""
        if style in ("quote", "verse"):
            self.quoted.append((first, end))
        is_code = style == "source" and self._language not in _PROSE_LANGUAGES
        return not is_code and style not in _NOT_PROSE

    def _open_paragraph(self, number: int) -> None:
        end = number + 1
        while end < len(self._source) and self._source[end][:1] not in ("", "["):
            end += 1
        if not self._take_style(number, end):
            self.lines += [""] * (end - number)

    def _open_block(self, number: int, delimiter: str) -> None:
        alike = self._delimiters[delimiter]
        after = bisect_right(alike, number)
        self.lines.append("")
        if after == len(alike):
            self._style = ""
            return
        end, kind = alike[after], delimiter[0]
        self._closing.add(end)
        if language := self._source[number][len(delimiter) :]:
            self._style, self._language = "source", language
        self._style = {"/": "comment", "_": "quote"}.get(kind, self._style)
        inside = self._source[number + 1 : end]
        if not self._take_style(number, end):
            self.lines += [""] * len(inside)
            if kind == "/" and inside:
                self.lines[-1] = instead_of_comment(" ".join(inside))
        elif kind == "+":
            self.lines += [re.sub(r"<[^<>]*>", " ", line) for line in inside]
        elif kind in "|!":
            self._table_end = max(end, self._table_end)
        elif kind in "-.`" and delimiter != "--":
            self._literal_end = end


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    scanner = _Scanner(markup)
    prose = "\n".join(scanner.lines)
    for pattern, replacement in _INLINE:
        prose = re.sub(pattern, replacement, prose)
    lines = [
        _ENTITY.sub(lambda e: html.unescape(e[0]).replace("\n", " "), line)
        for line in prose.split("\n")
    ]
    return lined_document(name, lines, scanner.quoted, notes)
