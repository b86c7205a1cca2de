"""HTML: the text that a reader can see in a browser."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from selectolax.lexbor import LexborHTMLParser, LexborNode

from plagcheck.readers import limits
from plagcheck.readers.compression import inner_name
from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, NoProseError, ReadOptions
from plagcheck.readers.formats.frames import shows_a_document
from plagcheck.readers.formats.html import layout
from plagcheck.readers.formats.html.css import Styles
from plagcheck.readers.formats.html.source import LINE_STAMP, declared_encoding, prepared, unstamped
from plagcheck.readers.formats.marks import switch_in, with_marks
from plagcheck.readers.formats.markup.lined import with_file_lines
from plagcheck.readers.formats.prose import Prose
from plagcheck.text.notes import Note, counted

_PASSED_OVER = frozenset(
    "script noscript style template noframes noembed rt rp title "
    "datalist desc annotation annotation-xml".split()
)
BLOCKS = frozenset(
    "address article aside blockquote body caption center dd details dialog div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p "
    "pre section summary table td th tr ul button textarea text".split()
)
_FRAMES = ("iframe", "frame", "embed", "object")
_TEXTLESS_INPUTS = ("hidden", "password", "checkbox", "radio", "file", "image", "range", "color")
_FRAME_NOTE = Note(
    "partly-read", "files that it shows in frames or includes are not read with it. Name them too"
)
_MAX_FRAMES = 10  # within one another
_BLANKS = re.compile(r"[ \t\r\n\f]+")
_LINE = re.compile(r"[^\n]*\n\s*|[^\n]+", re.A)
_FILLED_LATER = re.compile(rb"<(script|i?frame|embed|object)\b", re.I)
_NOTE_MARK = re.compile(r"\W{0,2}(\d{1,3}|[ivx]{1,5})\W{0,2}")
_SECTION_WORDS = 12  # fewer hidden words within a sentence are a disguise, not a "read more"
_NOTABLE_WORDS = 60  # more prose than this is unusual in a menu or footer


@dataclass(frozen=True)
class _Look:
    gone: bool = False
    transparent: bool = False
    tiny: bool = False
    white: bool = False
    shaded: bool = False
    preformatted: bool = False


@dataclass
class ProseOffsets:
    """Offsets in the prose: of `plagcheck: off` and `on`, and where the file's lines begin."""

    switches: list[tuple[int, str]] = field(default_factory=list)
    lines: list[tuple[int, int]] = field(default_factory=list)


def _is_note_mark(link: LexborNode) -> bool:
    """A number that leads to a footnote. It would make another word of the one before it."""
    attributes = link.attributes
    is_raised = any(each is not None and each.tag == "sup" for each in (link.parent, link.child))
    is_declared = "noteref" in f"{attributes.get('role')} {attributes.get('epub:type')}"
    return (
        (is_raised or is_declared)
        and "#" in (attributes.get("href") or "")
        and _NOTE_MARK.fullmatch(link.text()) is not None
    )


def _value_of(control: LexborNode) -> str:
    """What a form's input or list of options shows."""
    if control.tag == "select":
        chosen = control.css("option[selected]") or control.css("option")[:1]
        return " ".join(option.text() for option in chosen)
    attributes = control.attributes
    if (attributes.get("type") or "").lower() in _TEXTLESS_INPUTS:
        return ""
    return unstamped(attributes.get("value") or attributes.get("placeholder") or "")


class _Writer:
    def __init__(self, prose: Prose, tree: LexborHTMLParser, left_out: set[int], depth: int = 0):
        self._prose, self._tree, self._left_out, self._depth = prose, tree, left_out, depth
        self._styles, self._opened = Styles(tree), layout.opened_names(tree)
        self._line = 1
        self.places = ProseOffsets()

    def write(self, around: _Look) -> None:
        prose = self._prose
        # Each item is a node to enter, or the offset at which a block that now ends began.
        stack: list[tuple[LexborNode, _Look, int | None]] = []
        if self._tree.root is not None:
            top = self._tree.root.parent or self._tree.root  # a comment may come before <html>
            stack += [(node, around, None) for node in top.iter(include_text=True)][::-1]
        while stack:
            node, look, began = stack.pop()
            tag = node.tag or ""
            if began is not None:
                if tag == "blockquote":
                    prose.quote_from(began)
                prose.end_paragraph()
            elif tag == "-text":
                self._text(node.text_content or "", look)
            elif tag == "-comment":
                self._comment(node.html or "")
            elif tag == "br":
                prose.write("" if look.gone else "\n")
            elif tag == "a" and _is_note_mark(node):
                prose.mark_footnote()
            elif node.mem_id in self._left_out:
                prose.end_paragraph()
            elif tag in ("input", "select"):
                self._control(node, self._look(node, look))
            elif tag == "iframe":
                self._frame(node, self._look(node, look))
            elif tag not in _PASSED_OVER and not tag.startswith("-"):
                prose.has_pictures |= tag == "img"
                look = self._look(node, look)
                if tag in _FRAMES:
                    self._frame(node, look)
                if tag in BLOCKS and not look.gone:
                    prose.end_paragraph()
                    stack.append((node, look, prose.length))
                stack += [(child, look, None) for child in node.iter(include_text=True)][::-1]

    def _control(self, node: LexborNode, look: _Look) -> None:
        # A control has colours of its own, and a hidden one is a page's machinery.
        if not look.gone and (value := _value_of(node)):
            line = self._line
            self._text(f" {value} ", replace(look, white=False))
            self._line = line

    def _frame(self, node: LexborNode, look: _Look) -> None:
        attributes, prose = node.attributes, self._prose
        if page := attributes.get("srcdoc"):
            limits.require_depth(self._depth + 1, _MAX_FRAMES)
            tree = LexborHTMLParser(prepared(unstamped(page), False))
            inside = _Look(gone=look.gone, transparent=look.transparent, shaded=look.shaded)
            prose.end_paragraph()
            self._place()
            _Writer(prose, tree, set(), self._depth + 1).write(inside)
            prose.end_paragraph()
        elif shows_a_document(attributes.get("src") or attributes.get("data") or ""):
            is_unseen = look.gone or "0" in (attributes.get("width"), attributes.get("height"))
            if not is_unseen and _FRAME_NOTE not in prose.notes:
                prose.notes.append(_FRAME_NOTE)

    def _look(self, node: LexborNode, around: _Look) -> _Look:
        changes = self._styles.changes(node)
        if changes.get("gone") or changes.get("transparent"):
            names = self._opened
            can_open = node.mem_id in self._styles.openable or layout.can_be_opened(node, names)
            if can_open and (node.tag in BLOCKS or len(node.text().split()) >= _SECTION_WORDS):
                changes = {k: v for k, v in changes.items() if k not in ("gone", "transparent")}
        if node.tag == "pre":
            changes["preformatted"] = True
        return replace(around, **changes) if changes else around

    def _comment(self, comment: str) -> None:
        if comment.startswith(LINE_STAMP) and (line := comment[len(LINE_STAMP) : -3]).isdecimal():
            self._line = int(line[:12])
        elif switch := switch_in(comment[4:]):
            self.places.switches.append((self._prose.length, switch))

    def _shown(self, text: str, look: _Look) -> str:
        if look.preformatted:
            return text
        text = _BLANKS.sub(" ", text)
        return text.lstrip(" ") if self._prose.at_line_start() else text

    def _place(self) -> None:
        lines = self.places.lines
        if not lines or lines[-1][1] != self._line:
            lines.append((self._prose.length, self._line))

    def _text(self, text: str, look: _Look) -> None:
        is_unseen = look.transparent or (look.white and not look.shaded)
        if look.gone or look.tiny or is_unseen:
            self._place()
            self._prose.hide(self._shown(text, look), takes_room=not (look.gone or look.tiny))
        elif text.isspace():
            self._prose.write(self._shown(text, look))
        else:
            for line in _LINE.findall(text):
                self._place()
                self._prose.write(self._shown(line, look))
                self._line += line.count("\n")


def write_markup(prose: Prose, markup: str, *, is_xml: bool, is_site: bool = False) -> ProseOffsets:
    """`is_site` leaves out the menus and footers that the pages of a web site share."""
    tree = LexborHTMLParser(prepared(markup, is_xml))
    furniture = layout.site_furniture(tree) if is_site else []
    if (words := sum(map(layout.unlinked_words, furniture))) > _NOTABLE_WORDS:
        message = f"{counted(words, 'word')} in its menus, side bars and footers were left out"
        prose.notes.append(Note("partly-read", message))
    writer = _Writer(prose, tree, {node.mem_id for node in furniture})
    writer.write(_Look())
    return writer.places


def write_page(
    prose: Prose, data: bytes, encoding: str | None, *, is_xml: bool, is_site: bool = False
) -> ProseOffsets:
    limits.require_markup(data)
    markup, notes = decode(data, encoding, None if data.isascii() else declared_encoding(data))
    prose.notes += [replace(note, start=None, end=None, line=None, places=()) for note in notes]
    is_xml = is_xml or markup.startswith("<?xml")
    return write_markup(prose, markup, is_xml=is_xml, is_site=is_site)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    prose = Prose()
    is_xml = inner_name(name).lower().endswith((".xhtml", ".xht"))
    places = write_page(prose, data, options.encoding, is_xml=is_xml, is_site=True)
    if is_scripted := _FILLED_LATER.search(data) is not None:
        prose.has_pictures &= prose.length > 0  # a logo makes no scan of an application's page
    document = prose.document(name)
    if is_scripted and not document.text:
        raise NoProseError(
            "a page whose text comes from scripts or frames. Print it to PDF from a browser"
        )
    return with_marks(with_file_lines(document, places.lines), places.switches)
