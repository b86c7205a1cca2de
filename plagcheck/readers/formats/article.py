"""Articles in XML: JATS, as PubMed Central and publishers use it, and TEI, as GROBID writes it."""

from __future__ import annotations

import re
from html.entities import html5
from xml.etree.ElementTree import Element

from plagcheck.errors import ReadError
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.package import parse_xml
from plagcheck.readers.formats.prose import Prose

# Of the metadata in JATS's <front> and TEI's <teiHeader>, only the title and abstract are read.
_TITLE_AND_ABSTRACT = {
    "front": ("article-meta/title-group/article-title", "article-meta/abstract"),
    "front-stub": ("title-group/article-title", "abstract"),
    "teiHeader": ("fileDesc/titleStmt/title", "profileDesc/abstract"),
}
_BLOCKS = frozenset(
    "p sec title label caption list-item td th term def verse-line preformat disp-quote "
    "head div ab l lg item cell figDesc speaker stage byline epigraph".split()
)
_PASSED_OVER = frozenset(
    "math tex-math inline-formula disp-formula formula object-id alt-text permissions "
    "processing-meta code fw del facsimile standOff".split()
)
_SECTIONS = ("sec", "div")
_REFERENCE_LISTS = ("ref-list", "listBibl")
_REFERENCES = ("ref", "bibl", "biblStruct")
_NOTE_MARKS = ("bibr", "fn", "foot")
_NAMED_ENTITY = re.compile(rb"&([A-Za-z][\w.]{0,40});")
# HTML has the entities of ISO 8879 and 9573, except for these Greek ones and their bold forms.
_GREEK_NAMES = (
    "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh aac eac eeac iac oac uac ohac"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώ"))
_BLANKS = re.compile(r"\s+")


def _numeric(entity: re.Match[bytes]) -> bytes:
    """JATS declares its entities in a DTD, which is not fetched. An unknown one is U+FFFD."""
    name = entity[1].decode().removeprefix("b.")
    greek = _GREEK.get(name.lower().removesuffix("gr"), "\ufffd")
    text = html5.get(f"{name};") or (greek.upper() if name[:1].isupper() else greek)
    return b"".join(b"&#%d;" % ord(character) for character in text)


def _entry(reference: Element) -> str:
    """A reference on one line. One that is stored as fields has no punctuation of its own."""
    holders = (reference, *reference.iterfind("mixed-citation"))
    is_written_out = any(
        (text or "").strip() for each in holders for text in (each.text, *(n.tail for n in each))
    )
    for date in reference.iter("date"):
        date.text = date.text or date.get("when")
    pieces = [piece for piece in reference.itertext() if is_written_out or piece.strip()]
    line = " ".join(pieces) if is_written_out else ", ".join(map(str.strip, pieces)) + "."
    return re.sub(r" (?=[.,;:)])|(?<=\() ", "", _BLANKS.sub(" ", line).strip())


class _Reader:
    def __init__(self) -> None:
        self.prose = Prose()
        self.notes: list[Element] = []
        self.references: list[str] = []
        self._depth = 0  # of sections
        self._last = ""  # the last character that is no space

    def _write(self, text: str | None) -> None:
        text = _BLANKS.sub(" ", text or "")
        self.prose.write(text.lstrip() if self.prose.at_line_start() else text)
        self._last = text.rstrip()[-1:] or self._last

    def block(self, node: Element) -> None:
        self.prose.end_paragraph()
        start = self.prose.length
        self._content(node)
        if node.tag in ("disp-quote", "epigraph", "quote"):
            self.prose.quote_from(start)
        self.prose.end_paragraph()

    def _content(self, parent: Element) -> None:
        self._write(parent.text)
        for node in parent:
            self._element(node, parent)
            self._write(node.tail)

    def _is_raised_mark(self, node: Element) -> bool:
        """A bare number that leads to a note or reference would join the word before it."""
        is_link = (node.get("ref-type") or node.get("type")) in _NOTE_MARKS
        return is_link and "".join(node.itertext()).isdecimal() and self._last not in "[(,;-–"

    def _element(self, node: Element, parent: Element) -> None:
        tag = node.tag
        # TEI has a <front> too, which holds text such as a preface.
        if tag in _TITLE_AND_ABSTRACT and parent.tag != "text":
            for path in _TITLE_AND_ABSTRACT[tag]:
                for part in node.iterfind(path):
                    self.block(part)
        elif tag in _REFERENCE_LISTS:
            lists = [each for each in node.iter() if each.tag in _REFERENCE_LISTS]
            self.references += [_entry(r) for each in lists for r in each if r.tag in _REFERENCES]
        elif tag in ("fn", "note"):
            self.notes.append(node)
            self.prose.mark_footnote()
        elif self._is_raised_mark(node):
            self.prose.mark_footnote()
        elif tag == "choice":  # the last of the alternatives is the corrected or expanded one
            self._content(node[-1] if len(node) else node)
        elif tag in ("lb", "break", "s"):
            self._write("" if node.get("break") == "no" else " ")
            self._content(node)
        elif tag in _BLOCKS or (tag == "quote" and parent.tag not in ("p", "s")):
            start = self.prose.length
            self._depth += tag in _SECTIONS
            self.block(node)
            self._depth -= tag in _SECTIONS
            if tag in ("title", "head") and parent.tag in _SECTIONS:
                self.prose.heading_from(start, self._depth)
        elif tag not in _PASSED_OVER:
            self._content(node)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    reader = _Reader()
    reader.block(parse_xml(_NAMED_ENTITY.sub(_numeric, data)))
    for note in reader.notes:
        reader.block(note)
    if not reader.prose.length:
        raise ReadError(
            "an article with no text. Get a copy that has the full text", code="no-text"
        )
    if reader.references:
        reader.prose.write("\n\n".join(["References", *reader.references]))
    return reader.prose.document(name)
