"""HTML and other output formats within light markup, with every word kept on its line."""

from __future__ import annotations

import html
import re

from plagcheck.readers.formats.frames import shows_a_document
from plagcheck.readers.formats.markup.lined import INCLUDED, UNREAD, instead_of_comment, line_ends

_UNSEEN = re.compile(r"<!--.*?(-->|\Z)|<(script|style)\b.*?(</\2\s*>|\Z)", re.S | re.I)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_WITHIN_WORDS = re.compile(r"</?(a|b|i|u|s|em|strong|span|su[bp]|mark|font|wbr)\b", re.I)
_FRAME = re.compile(r"""<(?:iframe|embed|object)\b[^>]*?\s(?:src|data)=["']?([^\s"'>]+)""", re.I)
_IN_ATTRIBUTE = re.compile(r"""\s(?:srcdoc|value)\s*=\s*("[^"]*"|'[^']*')""", re.I)
_PLAIN_WORD = re.compile(r"(?<![^\s>{])[^\W\d_]{2,}(?![^\s.,;:!?<}])")
_NOTABLE_WORDS = 12  # fewer are a label or settings


def _is_notable(markup: str) -> bool:
    return len(_PLAIN_WORD.findall(markup)) > _NOTABLE_WORDS


def instead_of_tag(tag: str | re.Match[str]) -> str:
    markup = tag if isinstance(tag, str) else tag[0]
    if markup.startswith("<!--"):
        return instead_of_comment(markup[4:]) + line_ends(markup)
    unread = UNREAD * any(map(_is_notable, _IN_ATTRIBUTE.findall(markup)))
    if (frame := _FRAME.match(markup)) and shows_a_document(frame[1]):
        unread += INCLUDED
    return unread + (line_ends(markup) or ("" if _WITHIN_WORDS.match(markup) else " "))


def _unless_unclosed(unseen: re.Match[str]) -> str:
    """Markup that is never closed is kept as text, so one slip cannot swallow the document."""
    if unseen[1]:
        return instead_of_tag(unseen)
    return line_ends(unseen) if unseen[3] else unseen[0]


def html_prose(markup: str) -> str:
    lines = _TAG.sub(instead_of_tag, _UNSEEN.sub(_unless_unclosed, markup)).split("\n")
    return "\n".join(html.unescape(line).replace("\n", " ") for line in lines)


def raw_prose(markup: str, formats: str) -> str:
    """The text of a block that goes as it is into the named output formats. Only HTML is read."""
    if "html" in formats.lower():
        return html_prose(markup)
    return UNREAD * _is_notable(markup) + line_ends(markup)
