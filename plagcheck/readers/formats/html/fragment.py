"""HTML within a record's text, as a web form's editor leaves it."""

from __future__ import annotations

import html
import re
from contextlib import suppress

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document

_BLOCKS = (
    "p|div|li|ul|ol|dl|dt|dd|h[1-6]|hr|table|thead|tbody|tfoot|tr|td|th|caption|blockquote|pre|"
    "section|article|header|footer|main|nav|aside|figure|figcaption|center|html|head|body|o:p"
)
_INLINE = (
    "a|b|i|u|s|em|strong|span|font|su[bp]|small|big|mark|code|tt|cite|q|abbr|del|ins|strike|"
    "img|wbr|meta|link|col|colgroup"
)
# Attributes must have values, so that `a<b and c>d` is no tag.
_ATTRIBUTES = (
    r"""(?:\s+(?:[\w:-]+\s*=\s*(?:"[^"]*+"|'[^']*+'|[^\s"'<>]++)|hidden|nowrap))*+\s*/?>"""
)
_TAG = rf"</?(?:(?P<br>br)|(?P<block>{_BLOCKS})|{_INLINE}){_ATTRIBUTES}"
_TAGS = re.compile(_TAG, re.I)
_SURE_SIGN = re.compile(rf"</(?:{_BLOCKS}|{_INLINE})>|<(?:br|hr|p|img){_ATTRIBUTES}", re.I)
_BREAK = re.compile(r"<br ?/?>")
ENTITY = re.compile(r"&(?:[A-Za-z]{2,10}\d{0,2}|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});")
# What takes a parser to read rightly: text that may be hidden, and block quotations.
_NEEDS_PARSER = re.compile(r"style|hidden|color|<script|<!--|<blockquote|<!doctype", re.I)
# Any other `<` is the writer's own. A comment or script must close, or it would swallow the rest.
_MARKUP = re.compile(
    rf"{_TAG}|<!doctype[^<>]*>|<!--(?:(?!<!--).)*?-->"
    r"|<(?P<raw>script|style|title)\b(?:(?!<(?P=raw)).)*?</(?P=raw)>|(?P<own><)",
    re.I | re.S,
)


def _unescaped(text: str) -> str:
    """Only whole entities: `&copy` in an address is none."""
    return ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def _instead_of(tag: re.Match[str]) -> str:
    return "\n" if tag["br"] or tag["block"] else ""


def _parsed(name: str, text: str) -> Document:
    from plagcheck.readers.formats.html.reader import write_markup
    from plagcheck.readers.formats.prose import Prose

    prose = Prose()
    write_markup(prose, _MARKUP.sub(lambda m: "&lt;" if m["own"] else m[0], text), is_xml=False)
    prose.has_pictures = False
    return prose.document(name)


def read_fragment(name: str, text: str) -> Document:
    """A text without its tags and entities. Text that is no HTML stays as it is."""
    if "<" not in text:
        return Document(name, _unescaped(text))
    broken = _BREAK.sub("\n", text)
    if "<" not in broken:  # the usual case in large data sets, and much the fastest
        return Document(name, _unescaped(broken))
    if not _SURE_SIGN.search(text):
        return Document(name, text)
    if _NEEDS_PARSER.search(text):
        with suppress(ReadError):  # as when all is hidden, which is then read like any text
            return _parsed(name, text)
    return Document(name, _unescaped(_TAGS.sub(_instead_of, text)).strip())


def without_html(text: str) -> str:
    return read_fragment("", text).text
