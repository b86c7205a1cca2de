"""Telling a program's settings, such as `tsconfig.json`, from a damaged data set."""

from __future__ import annotations

import json
import re

_MAX_SIZE = 200_000  # bytes
_PROSE_WORDS = 20  # in one string
_STRING = r'"(?:[^"\\]|\\.)*+"?'
_COMMENT = re.compile(rf"({_STRING})|//[^\r\n]*|/\*.*?(?:\*/|\Z)", re.S)
_TRAILING_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])", re.S)


def is_settings(data: bytes) -> bool:
    """Whether a file is empty, or one object without prose in JSON with comments (JSONC)."""
    if len(data) > _MAX_SIZE:
        return False
    text = data.decode("utf-8-sig", "replace")
    plain = _TRAILING_COMMA.sub(r"\1", _COMMENT.sub(r"\1", text))
    if not text.strip():
        return True
    if plain == text or any(map(_is_prose, re.findall(_STRING, plain))):
        return False
    try:
        return isinstance(json.loads(plain), dict)
    except ValueError:
        return False


def _is_prose(string: str) -> bool:
    """Text beyond ASCII may be in a script without spaces, so it counts as prose."""
    return len(string.split()) >= _PROSE_WORDS or not string.isascii() or "\\u" in string
