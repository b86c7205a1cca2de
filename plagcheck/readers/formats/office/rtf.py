"""Rich Text Format: the body, then footnotes and text boxes.

The tables come from striprtf. Its own converter drops footnotes and text boxes, and keeps
deleted and hidden text.
"""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass, replace

from striprtf.striprtf import charset_map, destinations, specialchars

from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.prose import NEARLY_WHITE, SMALLEST_READABLE, Prose

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.S
)
_CHARACTERS: dict[str, str] = {**specialchars, "cell": "\t", "nestcell": "\t", "-": "", "\r": "\n"}
_CHARACTERS |= {"column": "\n", "nestrow": "\n", "zwnj": "\u200c", "zwj": "\u200d"}
_ASIDES = ("footnote", "shptxt", "dptxbxtext")
_PASSED_OVER = {*destinations, "*", "shprslt", "listtext", "pntext"} - {"field", "fldrslt"}
_SWITCHES = {"v": "hidden", "deleted": "deleted", "highlight": "marked", "chcbpat": "marked"}
_SWITCHES |= {"cb": "marked", "cbpat": "shaded"}
_MOST_GROUPS = 10_000

# Text, or its bytes and their encoding; whether it is gone from the page; whether it is white.
Run = tuple[list[str | tuple[bytearray, str]], bool, bool]


@dataclass(frozen=True)
class _Group:
    runs: list[Run]
    passed_over: str = ""  # the control word that made it so
    font: int | None = None
    fallback: int = 1  # characters after each \u that stand in for it
    hidden: bool = False
    deleted: bool = False
    tiny: bool = False
    white: bool = False
    marked: bool = False
    shaded: bool = False


class _Reader:
    def __init__(self, encoding: str, raw_utf8: bool):
        self._raw_utf8 = raw_utf8
        self.stories: list[list[Run]] = [[]]
        self.has_pictures = False
        self._group = _Group(self.stories[0])
        self._encoding, self._to_skip = encoding, 0
        self._fonts: dict[int | None, str] = {}
        self._default_font: int | None = None
        self._row_is_shaded = False
        self._colours: list[list[int]] = [[]]

    def scan(self, data: bytes) -> bool:
        """Returns whether the outermost group was closed."""
        outer: list[_Group] = []
        at = 0
        while token := _TOKEN.search(data, at):
            at = token.end()
            word, number, escaped, symbol, brace, text = token.groups()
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
                limits.require_depth(len(outer), _MOST_GROUPS)
            elif brace:
                self._group = outer.pop()
                if not outer:
                    return True
            elif word == b"bin":
                at += max(0, int(number or 0))
            elif symbol and symbol in b"\\{}":  # may be the second byte of a character
                self._text(symbol)
            else:
                self._word((word or symbol).decode("latin-1"), int(number) if number else None)
        return False

    def _text(self, data: bytes) -> None:
        data, self._to_skip = data[self._to_skip :], max(0, self._to_skip - len(data))
        if self._group.passed_over == "colortbl":
            self._colours += [[] for _ in range(data.count(b";"))]
        elif data:
            font = self._default_font if self._group.font is None else self._group.font
            self._write((bytearray(data), self._fonts.get(font, self._encoding)))

    def _write(self, piece: str | tuple[bytearray, str]) -> None:
        group = self._group
        if group.passed_over or group.deleted:
            return
        look = (group.hidden or group.tiny, group.white and not (group.marked or group.shaded))
        if not group.runs or group.runs[-1][1:] != look:
            group.runs.append(([], *look))
        pieces = group.runs[-1][0]
        last = pieces[-1] if pieces else ""
        if isinstance(last, tuple) and isinstance(piece, tuple) and last[1] == piece[1]:
            last[0].extend(piece[0])
        else:
            pieces.append(piece)

    def _word(self, word: str, number: int | None) -> None:
        group = self._group
        if word == "u" and number is not None:
            self._write(chr(number % 0x10000))
            self._to_skip = group.fallback
        elif word in _CHARACTERS:
            self._write(_CHARACTERS[word])
        elif word in _ASIDES and group.passed_over in ("", "*", "shp"):
            self.stories.append([])
            self._group = replace(group, runs=self.stories[-1], passed_over="")
        elif word in _PASSED_OVER:
            self.has_pictures |= word == "pict"
            if not group.passed_over or word == "shprslt":
                self._group = replace(group, passed_over=word)
        elif word in ("plain", "pard"):
            plain = _Group(group.runs, group.passed_over, None, group.fallback, shaded=group.shaded)
            self._group = plain if word == "plain" else replace(group, shaded=False)
        elif word == "trowd":
            self._row_is_shaded = False
        elif word == "intbl":
            self._group = replace(group, shaded=group.shaded or self._row_is_shaded)
        elif word in _SWITCHES:
            self._group = replace(group, **{_SWITCHES[word]: number != 0})  # type: ignore[arg-type]
        elif number is not None:
            self._setting(word, number)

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
        elif word in ("clcbpat", "clcbpatraw", "trcbpat"):
            self._row_is_shaded |= number > 0 and not self._is_white(number)
        elif word in ("clshdng", "trshdng"):
            self._row_is_shaded |= number > 0
        elif word in ("red", "green", "blue"):
            self._colours[-1].append(number)
        elif word == "deff":
            self._default_font = number
        elif word == "ansicpg":
            self._encoding = _known(f"cp{number}") or self._encoding
        elif word == "fcharset" and (encoding := _known(charset_map.get(number, ""))):
            self._fonts[group.font] = encoding


def _known(encoding: str) -> str | None:
    try:
        return codecs.lookup(encoding).name
    except LookupError:
        return None


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    data = data.lstrip(b"\xef\xbb\xbf \r\n")
    # RTF escapes all but ASCII, yet scripts and text editors put UTF-8 straight into it.
    raw_utf8 = not options.encoding and data.decode(errors="ignore").encode() == data
    reader = _Reader(options.encoding or "cp1252", raw_utf8)
    if not (data.startswith(b"{\\rtf") and reader.scan(data)):
        raise ReadError("cut short, or not RTF. Get or save a new copy")
    prose = Prose()
    prose.has_pictures = reader.has_pictures
    for story in reader.stories:
        for pieces, gone, white in story:
            parts = (p if isinstance(p, str) else p[0].decode(p[1], "replace") for p in pieces)
            text = scrub("".join(parts))
            if gone or white:
                prose.hide(text, takes_room=text.isspace() or not gone)
            else:
                prose.write(text)
        prose.end_paragraph()
    return prose.document(name)
