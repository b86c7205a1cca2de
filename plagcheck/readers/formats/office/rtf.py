"""Rich Text Format: the body, then footnotes and text boxes.

The tables come from striprtf. Its own converter drops footnotes and text boxes, and keeps
deleted and hidden text.
"""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from striprtf.striprtf import destinations, specialchars

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import decode, scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office.code_pages import codec_of_character_set, codec_of_page
from plagcheck.readers.formats.office.symbols import in_font, is_symbol_font, symbol
from plagcheck.readers.formats.office.units import TWIP
from plagcheck.readers.formats.prose import NEARLY_WHITE, SMALLEST_READABLE, Prose
from plagcheck.text.notes import Note

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.S
)
_CHARACTERS: dict[str, str] = {**specialchars, "cell": "\t", "nestcell": "\t", "-": "", "\r": "\n"}
_CHARACTERS |= {"column": "\n", "nestrow": "\n", "zwnj": "\u200c", "zwj": "\u200d"}
_ASIDES = ("footnote", "shptxt", "dptxbxtext")
_PASSED_OVER = {*destinations, "*", "shprslt", "listtext", "pntext"} - {"field", "fldrslt"}
_HOLDING_ASIDES = ("", "*", "shp", "shpgrp", "shpinst", "do")
_SWITCHES = {"v": "hidden", "deleted": "deleted"}
_FILLS = {"highlight": "marked", "chcbpat": "marked", "cb": "marked", "cbpat": "shaded"}
_PATTERNS = {"chshdng": "marked", "shading": "shaded"}
_DOCUMENT_PAGES = {"mac": "mac-roman", "pc": "cp437", "pca": "cp850"}
_SYMBOL_FIELD = re.compile(rb'[\s{]*(?:\\\w+ ?)*\s*SYMBOL (\d{1,5}) \\\\f "([^"]{1,40})"')
_MAX_GROUPS = 10_000
_NAMES_ITS_BYTES = re.compile(rb"\\(?:(?:ansi)?cpg|mac\b|pca?\b|fcharset[1-9]\d|bin\d)")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]")


class _Run(NamedTuple):
    pieces: list[str | tuple[bytearray, str]]  # text, or its bytes and their encoding
    gone: bool = False
    white: bool = False


class _ParagraphEnd(NamedTuple):
    indent: float | None  # None, if it is no running text


class _Footnote:
    """Stands where a footnote is referred to."""


_Story = list[_Run | _ParagraphEnd | _Footnote]


@dataclass(frozen=True)
class _Group:
    runs: _Story
    passed_over: str = ""  # the control word that made it so
    font: int | None = None
    fallback: int = 1  # characters after each \u that stand in for it
    hidden: bool = False
    deleted: bool = False
    tiny: bool = False
    white: bool = False
    marked: bool = False
    shaded: bool = False
    indent: float = 0.0
    apart: bool = False  # the paragraph is in a table or list, hangs or is centred
    # In an \upr group: the numbers of runs and of stories before its version without Unicode.
    before_stand_in: tuple[int, int] | None = None


class _Reader:
    def __init__(self, encoding: str, raw_utf8: bool):
        self._raw_utf8 = raw_utf8
        self.stories: list[_Story] = [[]]
        self.has_pictures = False
        self._group = _Group(self.stories[0])
        self._encoding, self._to_skip = encoding, 0
        self._fonts: dict[int | None, str] = {}
        self._font_pages: dict[int | None, str] = {}  # \cpg wins over \fcharset
        self._font_names: dict[int | None, str] = {}
        self._default_font: int | None = None
        self._row_is_shaded = self._result_is_written = False
        self._colours: list[list[int]] = [[]]

    def scan(self, data: bytes) -> bool:
        """Returns whether the outermost group was closed."""
        outer: list[_Group] = []
        at = 0
        while token := _TOKEN.search(data, at):
            at = token.end()
            word, number, escaped, sign, brace, text = token.groups()
            if text and self._raw_utf8 and not text.isascii():
                self._write(text.decode(errors="replace")[self._to_skip :])
                self._to_skip = 0
                continue
            if escaped or text:
                self._text(text or bytes([int(escaped, 16)]))
                continue
            self._to_skip = 0
            if brace == b"{":
                outer.append(self._group)
                limits.require_depth(len(outer), _MAX_GROUPS)
            elif brace:
                self._group = outer.pop()
                if not outer:
                    return True
            elif word == b"bin":
                at += max(0, int(number or 0))
            elif word == b"fldinst" and (field := _SYMBOL_FIELD.match(data, at, at + 200)):
                self._symbol_field(field[2].decode("latin-1"), int(field[1]), outer[-1])
            elif sign and sign in b"\\{}":  # may be the second byte of a character
                self._text(sign)
            else:
                self._word((word or sign).decode("latin-1"), int(number) if number else None)
        return False

    def _text(self, data: bytes) -> None:
        data, self._to_skip = data[self._to_skip :], max(0, self._to_skip - len(data))
        if self._group.passed_over == "colortbl":
            self._colours += [[] for _ in range(data.count(b";"))]
        elif self._group.passed_over == "fonttbl":
            name = self._font_names.get(self._group.font, "") + data.decode("latin-1")
            self._font_names[self._group.font] = name[:64]
        elif data and is_symbol_font(name := self._font_name()):
            self._write(in_font(name, data.decode("latin-1")))
        elif data:
            font = self._font()
            encoding = self._font_pages.get(font) or self._fonts.get(font, self._encoding)
            self._write((bytearray(data), encoding))

    def _font(self) -> int | None:
        return self._default_font if self._group.font is None else self._group.font

    def _font_name(self) -> str:
        return self._font_names.get(self._font(), "").partition(";")[0].strip()

    def _symbol_field(self, font: str, code: int, field: _Group) -> None:
        """Word gives a symbol as a field's instruction, and its result is left out."""
        instruction, self._group = self._group, field
        self._write(symbol(font, code))
        self._group = replace(instruction, passed_over="fldinst")
        self._result_is_written = True

    def _write(self, piece: str | tuple[bytearray, str]) -> None:
        group = self._group
        if group.passed_over or group.deleted:
            return
        look = (group.hidden or group.tiny, group.white and not (group.marked or group.shaded))
        run = group.runs[-1] if group.runs else None
        if not isinstance(run, _Run) or run[1:] != look:
            group.runs.append(run := _Run([], *look))
        last = run.pieces[-1] if run.pieces else ""
        if isinstance(last, tuple) and isinstance(piece, tuple) and last[1] == piece[1]:
            last[0].extend(piece[0])
        else:
            run.pieces.append(piece)

    def _word(self, word: str, number: int | None) -> None:
        group = self._group
        if word == "u" and number is not None:
            code = number % 0x10000
            self._write(in_font(self._font_name(), chr(code)) if code >> 8 == 0xF0 else chr(code))
            self._to_skip = group.fallback
        elif word in _CHARACTERS:
            if word in ("par", "\n", "\r") and not (group.passed_over or group.deleted):
                group.runs.append(_ParagraphEnd(None if group.apart else group.indent))
            self._write(_CHARACTERS[word])
        elif word in _PASSED_OVER or word in ("field", "fldrslt"):
            self._destination(word)
        elif word == "plain":
            usual = dict.fromkeys(("hidden", "deleted", "tiny", "white", "marked"), False)
            self._group = replace(group, font=None, **usual)  # type: ignore[arg-type]
        elif word == "pard":
            self._group = replace(group, shaded=False, indent=0.0, apart=False)
        elif word == "trowd":
            self._row_is_shaded = False
        elif word == "intbl":
            self._group = replace(group, shaded=group.shaded or self._row_is_shaded, apart=True)
        elif word in ("qc", "ls") or (word == "fi" and (number or 0) < 0):
            self._group = replace(group, apart=True)
        elif word in _SWITCHES:
            self._switch(_SWITCHES[word], number != 0)
        elif word in _DOCUMENT_PAGES:
            self._encoding = _DOCUMENT_PAGES[word]
        elif number is not None:
            self._setting(word, number)

    def _destination(self, word: str) -> None:
        """A word that says where the text of its group goes."""
        group = self._group
        if word in _ASIDES and group.passed_over in _HOLDING_ASIDES:
            if word == "footnote":
                group.runs.append(_Footnote())
            self.stories.append([])
            self._group = replace(group, runs=self.stories[-1], passed_over="")
            self._switch("shaded", group.shaded or word != "footnote")  # a box may have any fill
        elif word == "upr" and not group.passed_over:
            self._group = replace(group, before_stand_in=(len(group.runs), len(self.stories)))
            group.runs.append(_Run([]))
        elif word == "ud" and group.before_stand_in and group.passed_over in ("", "*"):
            runs, stories = group.before_stand_in
            del group.runs[runs:], self.stories[stories:]
            self._group = replace(group, passed_over="", before_stand_in=None)
        elif word == "result" and group.passed_over == "object":
            self._group = replace(group, passed_over="")
        elif word == "field":
            self._result_is_written = False
        elif word != "fldrslt" or self._result_is_written:
            self.has_pictures |= word == "pict"
            in_font_table = group.passed_over == "fonttbl"  # whose inner groups are no names
            if not group.passed_over or word == "shprslt" or in_font_table:
                self._group = replace(group, passed_over=word)

    def _switch(self, name: str, is_on: bool) -> None:
        self._group = replace(self._group, **{name: is_on})  # type: ignore[arg-type]

    def _is_white(self, number: int) -> bool:
        colour = self._colours[number] if 0 <= number < len(self._colours) else []
        return min(colour[:3], default=0) >= NEARLY_WHITE

    def _setting(self, word: str, number: int) -> None:
        group = self._group
        if word == "f":
            self._group = replace(group, font=number)
        elif word == "uc":
            self._group = replace(group, fallback=max(number, 0))
        elif word == "fs":
            self._group = replace(group, tiny=0 < number < SMALLEST_READABLE)
        elif word == "cf":
            self._group = replace(group, white=self._is_white(number))
        elif word in ("li", "lin"):
            self._group = replace(group, indent=number * TWIP)
        elif word in _FILLS:
            self._switch(_FILLS[word], number > 0 and not self._is_white(number))
        elif word in _PATTERNS and number > 0:
            self._switch(_PATTERNS[word], True)
        elif word in ("clcbpat", "clcbpatraw", "trcbpat"):
            self._row_is_shaded |= number > 0 and not self._is_white(number)
        elif word in ("clshdng", "trshdng"):
            self._row_is_shaded |= number > 0
        elif word in ("red", "green", "blue"):
            self._colours[-1].append(number)
        elif word == "deff":
            self._default_font = number
        elif word == "ansicpg":
            self._encoding = codec_of_page(number) or self._encoding
        elif word == "fcharset" and (encoding := codec_of_character_set(number)):
            self._fonts[group.font] = encoding
        elif word == "cpg" and (encoding := codec_of_page(number)):
            self._font_pages[group.font] = encoding


def _write_story(prose: Prose, story: _Story, *, is_body: bool) -> None:
    start = prose.length
    for item in story:
        if isinstance(item, _Run):
            parts = (p if isinstance(p, str) else p[0].decode(p[1], "replace") for p in item.pieces)
            prose.write_run(scrub("".join(parts)), gone=item.gone, white=item.white)
        elif isinstance(item, _Footnote):
            prose.mark_footnote()
        else:
            if is_body:
                prose.paragraph_from(start, item.indent)
            start = prose.length + 1  # past the line end that follows
    prose.end_paragraph()


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    # RTF escapes all but ASCII, yet scripts and text editors put text straight into it.
    prose, encoding = Prose(), options.encoding
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if is_wide or (
        not encoding and _NOT_WESTERN.search(data) and not _NAMES_ITS_BYTES.search(data)
    ):
        markup, doubts = decode(data)
        data, encoding = markup.encode(), None
        prose.notes += [Note(note.code, note.message) for note in doubts]
    data = data.lstrip(b"\xef\xbb\xbf \r\n")
    raw_utf8 = not encoding and data.decode(errors="ignore").encode() == data
    reader = _Reader(encoding or "cp1252", raw_utf8)
    if not (data.startswith(b"{\\rtf") and reader.scan(data)):
        raise ReadError("cut short, or not RTF. Get or save a new copy", code="damaged")
    prose.has_pictures = reader.has_pictures
    for story in reader.stories:
        _write_story(prose, story, is_body=story is reader.stories[0])
    return prose.document(name)
