"""What Pygments knows about a language: where comments and strings are, and what is a keyword."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import Any

from pygments.lexer import Lexer, inherit
from pygments.lexers import find_lexer_class_by_name
from pygments.token import Comment, Keyword, Name, Operator, String, Text

CODE, COMMENT, STRING = range(3)

# These lexers spend nearly all their time on declarations, which we do not ask about. A first rule
# in each of the states below skips to the next character that may open a comment or a string.
_SKIPPING_STATES = {
    "c": ("root", "statement"),
    "cpp": ("root", "statement"),
    "java": ("root",),
    "python": ("root",),
}
_C_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_DOCSTRING = r"""[ \t]*+[rRuU]?["']"""  # Python's lexer must meet one at the start of its line.
_PLAIN_CODE = (
    rf"""(?!^{_DOCSTRING})(?:[^\w"'/#@$\n]++|\w++(?:'\w++(?!'))*+(?!["'])|\n(?!{_DOCSTRING}))++"""
)


@cache
def plain_lexer(language: str) -> Lexer:
    return find_lexer_class_by_name(language)()


@cache
def _fast_lexer(language: str) -> Lexer:
    if language not in _SKIPPING_STATES:
        return plain_lexer(language)
    base = find_lexer_class_by_name(language)
    # C's lexer would give each escape in a string as a token of its own.
    first = [(_PLAIN_CODE, Text), *[(_C_STRING, String)] * (language in ("c", "cpp"))]
    rules = {state: [*first, inherit] for state in _SKIPPING_STATES[language]}
    return type(base)(base.__name__, (base,), {"tokens": rules})()


@cache
def _role(token_type: Any) -> int:
    if token_type in Comment.Preproc or token_type in Comment.PreprocFile:
        return CODE
    if token_type in Comment or token_type in String.Doc:
        return COMMENT
    return STRING if token_type in String and token_type not in String.Symbol else CODE


def comments_and_strings(text: str, language: str) -> list[list[int]]:
    """The start, end and role of each comment and each string literal. Any text can be lexed."""
    # Lexers expect LF line ends and a final one. The replacements keep every offset.
    text = text.replace("\r\n", " \n").replace("\r", "\n") + "\n"
    spans: list[list[int]] = []
    end = 0
    for _, token_type, value in _fast_lexer(language).get_tokens_unprocessed(text):
        start, end = end, end + len(value)
        if value and (role := _role(token_type)):
            if spans and spans[-1][1:] == [start, role]:
                spans[-1][1] = end
            else:
                spans.append([start, end, role])
    return spans


@lru_cache(maxsize=1 << 16)
def is_reserved(word: str, language: str) -> bool:
    """Whether the word is a keyword or a built-in name, which renaming leaves as it is."""
    token_type = next(iter(plain_lexer(language).get_tokens_unprocessed(f"{word} \n")))[1]
    return token_type in Keyword or token_type in Operator or token_type in Name.Builtin


def word_pattern(language: str) -> re.Pattern[str]:
    return re.compile(r"[\w.]+" if language == "r" else r"\w+")


def ignores_case(language: str) -> bool:
    return bool(getattr(plain_lexer(language), "flags", 0) & re.IGNORECASE)
