"""From the bytes of a page to markup that an HTML parser reads rightly, with its lines stamped."""

from __future__ import annotations

import codecs
import html
import re
from contextlib import suppress

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.formats.expansion import expanded

# The parser keeps no positions, so a comment before each text gives the line on which it begins.
LINE_STAMP = "<!--@"

_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.S)
_DECLARED = re.compile(
    rb"""<(?:meta\b[^<>]*?charset|\?xml\b[^<>]*?encoding)\s*=\s*["']?\s*([\w:.-]+)""", re.I
)
_DECLARING_BYTES = 1 << 16
# Browsers read these as wider code pages than Python's codecs of the same names.
_WIDER = {"shift_jis": "cp932", "euc-kr": "cp949", "gbk": "gb18030", "big5": "big5hkscs"}
_WIDER |= {"x-user-defined": "cp1252"}
_NO_CHARSET = re.compile("utf|idna|escape")

_RAW_TEXT = "title|script|style|textarea|iframe|xmp|noembed|noframes"
_TOKEN = re.compile(
    r"(?:<!--(?:-?>|.*?(?:--!?>|\Z))"
    r"|<!\[CDATA\[(?P<cdata>.*?)(?:\]\]>|\Z)"
    rf"|<(?P<raw>{_RAW_TEXT})(?=[\s>])[^<>]*+(?<!/)>.*?(?:</(?P=raw)\b[^<>]*+>|\Z)"
    r"|<(?P<closes>/?)(?P<name>[A-Za-z][\w:-]*+)(?P<rest>[^<>]*+)>"
    r"|(?P<frame><iframe\b)"  # with tags in its `srcdoc`
    r"|\A)(?P<blanks>[ \t\n]*+)",
    re.S | re.I,
)
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
_SHADOW_ROOT = re.compile(r"""\sshadowroot(?:mode)?\s*=\s*["']?(?:open|closed)\b""", re.I)
_STAMP = re.compile(rf"{LINE_STAMP}\d+-->")
_CLOSED_UNASKED = frozenset("a dd dt li option p rp rt tbody td tfoot th thead tr".split())
# The parser's time grows with the square of either.
_MAX_LEVELS, _MAX_ATTRIBUTES = 5000, 5000

_SUBSET = re.compile(
    r"""<!DOCTYPE[^<>\[]*+\[((?:<!--.*?(?:-->|\Z)|"[^"]*+"|'[^']*+'|[^\]"'])*+)\]\s*>""", re.S
)
_DECLARATION = re.compile(
    r"""<!--.*?(?:-->|\Z)|<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)""", re.S
)
_REFERENCE = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&([\w.:-]+);", re.S)
# An entity in another file is never opened. Like any frame, this one gives a note.
_EXTERNAL = '<iframe src="entity"></iframe>'


def _codec(label: str) -> str | None:
    """By the WHATWG Encoding Standard, else by Python's own names."""
    import webencodings

    with suppress(LookupError, ValueError):
        known = webencodings.lookup(label)
        if known and known.name != "replacement":
            label = _WIDER.get(known.name) or known.codec_info.name
        name = codecs.lookup(label).name
        # Python also has codecs that are no character sets, such as hex and punycode.
        if b"<a-b>n".decode(name) == "<a-b>n" and not _NO_CHARSET.search(name):
            return name
    return None


def declared_encoding(data: bytes) -> str | None:
    labels = _DECLARED.findall(_COMMENT.sub(b"", data[:_DECLARING_BYTES]))
    return next(filter(None, (_codec(label.decode()) for label in labels[:10])), None)


def _with_entities_expanded(markup: str) -> str:
    """Expand the entities that an XHTML page declares itself. Line numbers do not change."""
    subset = _SUBSET.match(markup, max(markup.find("<!DOCTYPE"), 0))
    if subset is None:
        return markup
    values: dict[str, str] = {}
    for found in _DECLARATION.finditer(subset[1]):
        if found[1]:
            value = _EXTERNAL if found.lastindex == 1 else found[2] or found[3] or ""
            values.setdefault(found[1], re.sub(r"[\r\n]", " ", value))
    prolog = markup[: subset.start()] + "<!DOCTYPE html>" + re.sub(r"[^\r\n]+", " ", subset[0])
    markup = prolog + expanded(markup[subset.end() :], _REFERENCE, values)
    limits.require_markup(markup.encode(errors="replace"))
    return markup


class _Preparer:
    def __init__(self, markup: str, is_xml: bool):
        self._markup, self._is_xml = markup, is_xml
        self._depth = self._counted = 0
        self._line = 1
        self._templates: list[bool] = []  # for each open one, whether it is a shadow root

    def _stamp(self, at: int) -> str:
        self._line += self._markup.count("\n", self._counted, at)
        self._counted = at
        return f"{LINE_STAMP}{self._line}-->"

    def _template(self, token: re.Match[str], whole: str) -> str:
        """A browser shows a template that is a shadow root, but the parser keeps it apart."""
        if token["closes"]:
            return "</shadow-root>" if self._templates and self._templates.pop() else whole
        self._templates.append(_SHADOW_ROOT.search(token["rest"]) is not None)
        return "<shadow-root>" if self._templates[-1] else whole

    def _tag(self, token: re.Match[str], whole: str) -> str:
        """XHTML may close any element in place, which an HTML parser reads as opening it."""
        name, rest = token["name"].lower(), token["rest"]
        if name in _VOID:
            return self._stamp(token.start()) + whole if name == "input" else whole
        if rest.endswith("/"):
            is_closed = self._is_xml or name in _RAW_TEXT.split("|")
            return f"<{name}{rest[:-1]}></{name}>" if is_closed else whole
        if name not in _CLOSED_UNASKED:
            self._depth = max(0, self._depth + (-1 if token["closes"] else 1))
            limits.require_depth(self._depth, _MAX_LEVELS)
        return self._template(token, whole) if name == "template" else whole

    def __call__(self, token: re.Match[str]) -> str:
        whole = self._markup[token.start() : token.start("blanks")]
        if whole.count("=", 0, whole.find(">")) > _MAX_ATTRIBUTES and not whole.startswith("<!"):
            raise ReadError(
                f"a tag has over {_MAX_ATTRIBUTES:,} attributes. Save it as text", code="too-large"
            )
        if token["frame"]:
            return self._stamp(token.start()) + token[0]
        if token["name"]:
            whole = self._tag(token, whole)
        elif token["raw"]:
            if self._is_xml:
                whole = whole.replace("<![CDATA[", "").replace("]]>", "")
            whole = self._stamp(token.start()) + whole
        elif token["cdata"] is not None:
            whole = self._stamp(token.start()) + html.escape(token["cdata"])
        is_before_text = self._markup[token.end() : token.end() + 1] not in ("", "<")
        return whole + token["blanks"] + (self._stamp(token.end()) if is_before_text else "")


def prepared(markup: str, is_xml: bool) -> str:
    """A CDATA section becomes text. Browsers drop it from plain HTML, but its author meant it."""
    markup = re.sub(r"\r\n?", "\n", _with_entities_expanded(markup) if is_xml else markup)
    return _TOKEN.sub(_Preparer(markup, is_xml), markup)


def unstamped(value: str) -> str:
    """Tags within an attribute's value get stamps too."""
    return _STAMP.sub("", value)
