"""HTML inside a record's text, as web forms and rich-text editors leave it."""

from __future__ import annotations

import html
import re

from plagcheck.readers.document import Document
from plagcheck.readers.formats.html.fragment import ENTITY, read_fragment

_MAX_PARSED = 10_000_000  # `untagged` leaves a longer text alone, as parsing it takes gigabytes.
_BREAKS = ("<br />", "<br/>", "<br>")
# Attributes must have values, so that `a<b and c>d` is no tag.
_TAG = re.compile(
    r"""</?[a-z][a-z\d:]{0,9}(?:\s+[\w:-]+=(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++))*+\s*/?>"""
)
_ATTRIBUTE = re.compile(r"""([\w:-]+)\s*=\s*("[^"]*+"|'[^']*+'|[^\s"'<>]++)""")
_OPENING_TAG = re.compile(
    rf"<(?P<name>[a-z][a-z\d:]{{0,9}})(?:\s+(?:{_ATTRIBUTE.pattern}|hidden|nowrap))++\s*/?>", re.I
)
_HIDING_MARK = re.compile(r"</?(?:script|style|title)>|<!--|-->", re.I)
_LOOKS = frozenset(
    "class style dir lang align valign width height color bgcolor face size border "
    "cellpadding cellspacing target rel".split()
)
# An escape of JSON, unless it begins a command of LaTeX.
_ESCAPE = re.compile(
    r"\\(?!(?:times|text[a-z]*|theta|tanh?|tau|to|top|triangle|tfrac|tilde|neq?|neg|nu|not|notin"
    r"|nabla|newline|right[a-z]*|rho|rangle|rfloor|rceil|rm)(?![a-z]))(?:[nrt]|u([0-9a-fA-F]{4}))"
)


def without_breaks(text: str) -> str:
    """White space of the same length takes the place of each `<br>`."""
    for tag in _BREAKS:
        if "<" in text:
            text = text.replace(tag, "\n".rjust(len(tag)))
    return text


def readable(text: str) -> Document | str:
    """The text as a reader sees it. A Document also has its block quotations and notes.

    Where line breaks are the only markup, offsets still count in the field as it is stored.
    """
    plain = without_breaks(text)
    if "<" in plain:
        return read_fragment("", text)
    return read_fragment("", plain) if "&" in plain else plain


def _bare(tag: re.Match[str]) -> str:
    values = [value for name, value in _ATTRIBUTE.findall(tag[0]) if name.lower() not in _LOOKS]
    return " ".join([f"<{tag['name']}>", *values, ""]) if values else f"<{tag['name']}>"


def untagged(text: str) -> Document | str:
    """Like `readable`, but with what a browser does not show: scripts, comments, addresses."""
    if len(text) > _MAX_PARSED or not ("<" in text or "&" in text):
        return text
    if "<" not in (plain := without_breaks(text)):
        return readable(plain)
    return readable(_HIDING_MARK.sub(" ", _OPENING_TAG.sub(_bare, text)))


def _unescaped(escape: re.Match[str]) -> str:
    letter = chr(int(escape[1], 16)) if escape[1] else " "
    return (" " if "\ud800" <= letter <= "\udfff" else letter).ljust(len(escape[0]))


def blanked(text: str) -> str:
    """The text with spaces for its tags, and entities and escapes spelled out, at the same offsets.

    Only a text with `<`, `&` or a backslash changes.
    """
    if "\\" in text:
        text = _ESCAPE.sub(_unescaped, text)
    if "<" in text and "<" in (text := without_breaks(text)):
        text = _TAG.sub(lambda tag: " " * len(tag[0]), text)
    if "&" in text:
        text = ENTITY.sub(lambda entity: html.unescape(entity[0]).ljust(len(entity[0])), text)
    return text
