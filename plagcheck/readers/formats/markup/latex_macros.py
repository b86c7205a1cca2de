"""Expanding a LaTeX document's simple macros and acronyms, with every line left in its place.

A macro is simple if it only puts words around its arguments. One that tests, defines or drops
anything is left alone, so that no macro can hide text from the check.
"""

from __future__ import annotations

import re
from collections.abc import Container
from typing import NamedTuple

_MAX_DEPTH = 8
_MAX_BODY = 1000  # characters
_MAX_GROWTH = 4  # Expansion stops when it has written this many times the document's length.

_COMMAND = re.compile(r"\\(?:([A-Za-z]+)\*?|.)", re.S)
_DEFINITIONS = {
    **dict.fromkeys(
        ("newcommand", "renewcommand", "providecommand", "DeclareRobustCommand"),
        re.compile(
            r"\s*\{?\\(?P<name>[A-Za-z]+)\}?\s*(?:\[(?P<count>\d)\]\s*)?"
            r"(?:\[(?P<default>[^\[\]\n]{0,100})\])?"
        ),
    ),
    "def": re.compile(r"\s*\\(?P<name>[A-Za-z]+)(?:#(?P<count>\d))*"),
}
# The packages glossaries, acronym and acro. The groups are an acronym's key and its short form.
_ACRONYM = re.compile(
    r"\\(?:newacronym|newabbreviation)(?:\[[^\]]{0,200}\])?\s*\{([^{}]+)\}\s*\{([^{}]+)\}"
    r"|\\acro(?:def)?\{([^{}]+)\}\[([^\[\]]+)\]"
    r"|\\(?:DeclareAcronym|newglossaryentry)\{([^{}]+)\}\s*\{\s*(?:short|name)\s*=\s*\{?([^{},]+)"
)
_USES_ACRONYM = re.compile(r"(?i:gls|acrshort|acs?)(pl?)?")
_NOT_SIMPLE = re.compile(
    r"@|##|\\(?:if|If|csname|expandafter|let\b|[egx]?def\b|(?:re)?new[ce]|input|include|tikz)"
)
_OPENING = re.compile(r"[ \t]*\n?[ \t]*\{")
_OPTIONAL = re.compile(r"\[([^\[\]]{0,300})\]")
_BRACE = re.compile(r"\\.|[{}]", re.S)


class _Macro(NamedTuple):
    body: str
    arguments: int
    default: str | None  # of the first argument, which is then optional


def closing_braces(markup: str) -> dict[int, int]:
    """For the offset after each opening brace that is closed, the offset of its partner."""
    opened, partners = [], {}
    for brace in _BRACE.finditer(markup):
        if brace[0] == "{":
            opened.append(brace.end())
        elif brace[0] == "}" and opened:
            partners[opened.pop()] = brace.start()
    return partners


class _Cursor:
    def __init__(self, markup: str):
        self.markup, self.at, self._closing = markup, 0, closing_braces(markup)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.markup, self.at):
            self.at = found.end()
        return found

    def group(self) -> str | None:
        """The text in the braces that come next."""
        opening = _OPENING.match(self.markup, self.at)
        if not opening or (end := self._closing.get(opening.end())) is None:
            return None
        self.at = end + 1
        return self.markup[opening.end() : end]


class _Expander:
    def __init__(self, markup: str, reserved: Container[str]):
        self._reserved, self._budget = reserved, _MAX_GROWTH * len(markup) + _MAX_BODY
        self._macros: dict[str, _Macro] = {}
        pairs = (list(filter(None, each)) for each in _ACRONYM.findall(markup))
        self._acronyms = {key: " ".join(short.split()) for key, short in pairs}

    def expand(self, markup: str, within: tuple[str, ...] = ()) -> str:
        """`within` names the macros that are being expanded."""
        if "\\" not in markup:
            return markup
        cursor, parts, written = _Cursor(markup), [], 0
        while command := _COMMAND.search(markup, cursor.at):
            cursor.at, name = command.end(), command[1] or ""
            if name in _DEFINITIONS:
                self._define(name, cursor)
            elif (text := self._replacement(name, cursor, within)) is None:
                cursor.at = command.end()
            else:
                lost = markup.count("\n", command.start(), cursor.at) - text.count("\n")
                # The braces keep the text from running into a command before it.
                parts += [markup[written : command.start()], "{", text, "}", "\n" * lost]
                written = cursor.at
        return "".join(parts) + markup[written:]

    def _define(self, command: str, cursor: _Cursor) -> None:
        if not (head := cursor.take(_DEFINITIONS[command])) or (body := cursor.group()) is None:
            return
        name, count = head["name"], int(head["count"] or 0)
        default = head.groupdict().get("default") if count else None
        # Each argument must be used once and in order, or its lines would move.
        used, first = "".join(re.findall(r"#(\d)", body)), int(default is not None)
        is_simple = used in ("123456789"[:count], "123456789"[first:count])
        self._macros.pop(name, None)
        if is_simple and len(body) <= _MAX_BODY and not _NOT_SIMPLE.search(body):
            self._macros[name] = _Macro(re.sub(r"\s*\n\s*", " ", body), count, default)

    def _replacement(self, name: str, cursor: _Cursor, within: tuple[str, ...]) -> str | None:
        if self._budget < 0 or len(within) > _MAX_DEPTH or name in self._reserved:
            return None
        if name not in self._macros:
            if self._acronyms and (use := _USES_ACRONYM.fullmatch(name)):
                short = self._acronyms.get(cursor.group() or "")
                return short and short + "s" * bool(use[1])
            return None
        body, count, default = self._macros[name]
        arguments: list[str | None] = []
        if default is not None:
            arguments.append(given[1] if (given := cursor.take(_OPTIONAL)) else default)
        arguments += [cursor.group() for _ in range(count - len(arguments))]
        if None in arguments or (name in within and not count):
            return None
        text = re.sub(r"#(\d)", lambda number: arguments[int(number[1]) - 1] or "", body)
        self._budget -= len(text) + 1
        return self.expand(text, (*within, name))


def expand_macros(markup: str, reserved: Container[str]) -> str:
    """`markup` has no comments. The commands in `reserved` keep their usual meaning."""
    return _Expander(markup, reserved).expand(markup)
