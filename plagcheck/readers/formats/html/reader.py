"""HTML: the text that a browser would show."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.html.css import Styles
from plagcheck.readers.formats.prose import Prose

_PASSED_OVER = frozenset(
    "head script noscript style template iframe noframes noembed rt rp title "
    "select datalist desc annotation annotation-xml -comment".split()
)
_BLOCKS = frozenset(
    "address article aside blockquote body caption center dd details div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p "
    "pre section summary table td th tr ul button textarea text".split()
)
_BLANKS = re.compile(r"[ \t\r\n\f]+")
_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)
_FILLED_LATER = re.compile(rb"<(script|i?frame|embed|object)\b", re.I)
_NOTE_MARK = re.compile(r"\W{0,2}(\d{1,3}|[ivx]{1,5})\W{0,2}")
_NO_CHARSET = re.compile("utf|idna|escape")
_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]*+)([^<>]*+)>")
_RAW_TEXT = ("title", "script", "style", "textarea", "iframe")
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
_CLOSED_UNASKED = frozenset("a dd dt li option p rp rt tbody td tfoot th thead tr".split())
# The parser's time grows with the square of either.
_MOST_LEVELS, _MOST_ATTRIBUTES = 5000, 5000


@dataclass(frozen=True)
class _Look:
    gone: bool = False
    transparent: bool = False
    tiny: bool = False
    white: bool = False
    shaded: bool = False
    preformatted: bool = False


def _declared_encoding(data: bytes) -> str | None:
    if found := _DECLARED.search(data[:2048]):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(found[1].decode()).name
            wider = {"iso8859-1": "cp1252", "ascii": "cp1252", "gb2312": "gb18030"}
            # Python also has codecs that are no character sets, such as hex and punycode.
            if b"<a-b>\\n".decode(name) == "<a-b>\\n" and not _NO_CHARSET.search(name):
                return wider.get(name, name)
    return None


def _write_text(prose: Prose, text: str, look: _Look) -> None:
    if not look.preformatted:
        text = _BLANKS.sub(" ", text)
        text = text.lstrip(" ") if prose.at_line_start() else text
    if look.gone or look.tiny:
        prose.hide(text, takes_room=False)
    elif look.transparent or (look.white and not look.shaded):
        prose.hide(text, takes_room=True)
    else:
        prose.write(text)


def _is_note_mark(link: LexborNode) -> bool:
    """A raised number that leads to a footnote. It would make another word of the one before it."""
    is_raised = any(each is not None and each.tag == "sup" for each in (link.parent, link.child))
    return (
        is_raised
        and "#" in (link.attributes.get("href") or "")
        and _NOTE_MARK.fullmatch(link.text()) is not None
    )


def _prepared(markup: str, is_xml: bool) -> str:
    """XHTML may close any element in place, which an HTML parser reads as opening it for good."""
    depth = 0

    def prepare(tag: re.Match[str]) -> str:
        nonlocal depth
        closes, name, rest = tag[1], tag[2].lower(), tag[3]
        if rest.count("=") > _MOST_ATTRIBUTES:
            raise ReadError(f"a tag has over {_MOST_ATTRIBUTES:,} attributes. Save it as text")
        if name in _VOID:
            return tag[0]
        if rest.endswith("/"):
            return f"<{name}{rest[:-1]}></{name}>" if is_xml or name in _RAW_TEXT else tag[0]
        if name not in _CLOSED_UNASKED:
            depth = max(0, depth + (-1 if closes else 1))
            limits.require_depth(depth, _MOST_LEVELS)
        return tag[0]

    return _TAG.sub(prepare, markup)


def write_page(prose: Prose, data: bytes, encoding: str | None, *, is_xml: bool) -> None:
    limits.require_markup(data)
    markup, notes = decode(data, encoding, _declared_encoding(data))
    prose.notes += [replace(note, start=None, end=None, line=None, places=()) for note in notes]
    tree = LexborHTMLParser(_prepared(markup, is_xml))
    styles = Styles(tree)
    # Each item is a node to enter, or the offset at which a block that now ends began.
    stack: list[tuple[LexborNode, _Look, int | None]] = []
    if tree.root is not None:
        stack.append((tree.root, _Look(), None))
    while stack:
        node, look, began = stack.pop()
        tag = node.tag
        if began is not None:
            if tag == "blockquote":
                prose.quote_from(began)
            prose.end_paragraph()
        elif tag == "-text":
            _write_text(prose, node.text_content or "", look)
        elif tag == "br":
            prose.write("" if look.gone else "\n")
        elif tag not in _PASSED_OVER and not (tag == "a" and _is_note_mark(node)):
            prose.has_pictures |= tag == "img"
            changes = styles.changes(node)
            if changes or tag == "pre":
                look = replace(look, **changes, preformatted=look.preformatted or tag == "pre")
            if tag in _BLOCKS and not look.gone:
                prose.end_paragraph()
                stack.append((node, look, prose.length))
            stack += [(child, look, None) for child in node.iter(include_text=True)][::-1]


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    prose = Prose()
    write_page(prose, data, options.encoding, is_xml=name.lower().endswith(".xhtml"))
    document = prose.document(name)
    if not document.text and _FILLED_LATER.search(data):
        raise ReadError(
            "a page whose text comes from scripts or frames. Print it to PDF from a browser"
        )
    return document
