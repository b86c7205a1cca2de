"""HTML inside a record's text, as web forms and rich-text editors leave it."""

from __future__ import annotations

import re

_BREAK = re.compile(r"<[bB][rR] ?/?>")


def readable(text: str) -> str:
    """The text as a reader sees it.

    Where line breaks are the only tags, white space of the same length takes their place. That
    needs no parser, and offsets still count in the field as it is stored.
    """
    if "<" not in text:
        return text
    plain = _BREAK.sub(lambda tag: "\n".rjust(len(tag[0])), text)
    return text if "<" in plain else plain
