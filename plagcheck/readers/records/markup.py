"""HTML inside a record's text, as web forms and rich-text editors leave it."""

from __future__ import annotations

import html
import re

from plagcheck.readers.document import Document
from plagcheck.readers.formats.html.fragment import read_fragment

_BREAKS = ("<br />", "<br/>", "<br>")
# Attributes must have values, so that `a<b and c>d` is no tag.
_TAG = re.compile(
    r"""</?[a-z][a-z\d:]{0,9}(?:\s+[\w:-]+=(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++))*+\s*/?>"""
)
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,10}\d{0,2}|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});")


def _without_breaks(text: str) -> str:
    """White space of the same length takes the place of each `<br>`."""
    for tag in _BREAKS:
        if "<" in text:
            text = text.replace(tag, "\n".rjust(len(tag)))
    return text


def readable(text: str) -> Document | str:
    """The text as a reader sees it. A Document also has its block quotations and notes.

    Where line breaks are the only markup, offsets still count in the field as it is stored.
    """
    plain = _without_breaks(text)
    if "<" in plain:
        return read_fragment("", text)
    return read_fragment("", plain) if "&" in plain else plain


def blanked(text: str) -> str:
    """The text with spaces for its tags, and entities spelled out, all at the same offsets."""
    if "<" in text and "<" in (text := _without_breaks(text)):
        text = _TAG.sub(lambda tag: " " * len(tag[0]), text)
    if "&" in text:
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]).ljust(len(entity[0])), text)
    return text
