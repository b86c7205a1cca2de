"""Where a program's comments and strings are, which language each part is in, and its keywords."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from plagcheck.code.syntax import SYNTAXES

if TYPE_CHECKING:
    from pygments.lexer import Lexer

CODE, COMMENT, STRING, IGNORED = range(4)

_EMBEDDED = re.compile(
    r"<(script|style)\b[^<>]*>((?:[^<]++|<(?!/?\1\b))*+)(?:(?=<\1\b)|</\1|\Z)", re.I
)
_PHP = re.compile(r"<\?(?!xml)(?:[^?]++|\?(?!>))*+(?:\?>|\Z)")
_LISPS = ("racket", "scheme", "common-lisp", "clojure")
# Word processors curl quotes, and web pages have spaces that do not break.
_TYPOGRAPHY = str.maketrans(
    "\u2018\u2019\u201c\u201d\u201e\u2013\u2212\xa0\u202f\u3000\ufeff\u2028"
    + "".join(map(chr, range(0x2000, 0x2010))),
    '\'\'"""--    \n' + " " * 16,
)


def as_typed(text: str) -> str:
    """The text with plain quotes, spaces and line ends. Every offset stays as it was."""
    text = text.replace("\r\n", " \n").replace("\r", "\n")
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def regions(text: str, language: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and language of each part: a page holds scripts and styles, and PHP a page."""
    reached = 0
    if language == "php" and _PHP.search(text):
        for found in [*_PHP.finditer(text), None]:
            start, end = found.span() if found else (len(text), len(text))
            for first, last, inner in regions(text[reached:start], "html"):
                yield reached + first, reached + last, inner
            yield start, (reached := end), "php"
        return
    for found in _EMBEDDED.finditer(text) if language == "html" else ():
        yield reached, found.start(2), "html"
        reached = found.end(2)
        yield found.start(2), reached, "css" if found[1].lower() == "style" else "typescript"
    yield reached, len(text), language


@cache
def _scanner(language: str) -> tuple[re.Pattern[str], list[int]]:
    """One pattern for a language, and the role that each of its groups stands for."""
    syntax = SYNTAXES[language]
    listed = syntax.code, syntax.ignored, syntax.comments, syntax.strings
    rules = [
        (p, role) for some, role in zip(listed, (CODE, IGNORED, COMMENT, STRING)) for p in some
    ]
    # An empty group at the end tells which rule matched, and leaves its first character in front.
    pattern = re.compile("|".join(f"{rule}()" for rule, _ in rules))
    return pattern, [CODE, *(role for _, role in rules)]


def scan(text: str, language: str) -> list[tuple[int, int, int]]:
    """The start, end and role of all that is not plain code, in one region of typed text."""
    pattern, roles = _scanner(language)
    return [
        (max(0, found.start() - 1), min(found.end() - 1, len(text)), role)
        for found in pattern.finditer(f"\n{text}\n")
        if (role := roles[found.lastindex or 0])
    ]


def comments_and_strings(text: str, language: str) -> list[list[int]]:
    """The start, end and role of each comment and each string literal. Any text can be lexed."""
    text = as_typed(text)
    return [
        [first + start, first + end, role]
        for first, last, inner in regions(text, language)
        for start, end, role in scan(text[first:last], inner)
        if role != IGNORED
    ]


@cache
def _lexer(language: str) -> Lexer:
    from pygments.lexers import find_lexer_class_by_name

    return find_lexer_class_by_name(language)(startinline=True)  # PHP's would wait for `<?php`.


@lru_cache(maxsize=1 << 16)
def is_reserved(word: str, language: str) -> bool:
    """Whether the word is a keyword or a built-in name, which renaming leaves as it is."""
    if keywords := SYNTAXES[language].keywords:
        return word in keywords.split()
    from pygments.token import Keyword, Name, Operator

    opener = "(" * (language in _LISPS)  # There a keyword is known only at the head of a list.
    lexer = _lexer("typescript" if language == "html" else language)
    lexed = lexer.get_tokens_unprocessed(f"{opener}{word} \n")
    kind, spelled = next((kind, value) for _, kind, value in lexed if value and value != opener)
    is_whole = spelled.rstrip() == word
    return is_whole and (kind in Keyword or kind in Operator or kind in Name.Builtin)


@cache
def word_pattern(language: str) -> re.Pattern[str]:
    return re.compile(rf"[\w{re.escape(SYNTAXES[language].word_marks)}]+")
