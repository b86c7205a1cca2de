"""Word 97 to 2003 documents: the body with its tables, then text boxes, footnotes and endnotes."""

from __future__ import annotations

import io
import re
import struct
from collections.abc import Iterator
from functools import cache

import olefile

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.office import word97
from plagcheck.readers.formats.office.symbols import in_font, symbol
from plagcheck.readers.formats.office.units import TWIP
from plagcheck.readers.formats.office.word97 import Properties, TextRun, WordFile
from plagcheck.readers.formats.prose import SMALLEST_READABLE, Prose, is_white

# Operation codes of character properties, then of paragraph properties. Word 97 has older forms.
_DELETED, _HIDDEN, _SIZE, _HIGHLIGHT, _SYMBOL = 0x0800, 0x083C, 0x4A43, 0x2A0C, 0x6A09
_CHARACTER_STYLE, _FONT, _COLOUR, _OLD_COLOUR = 0x4A30, 0x4A4F, 0x6870, 0x2A42
_IN_TABLE, _ROW_END, _LIST = 0x2416, 0x2417, 0x460B
_LEFT, _FIRST_LINE, _ALIGNMENT = (0x845E, 0x840F), (0x8460, 0x8411), (0x2461, 0x2403)
_SHADINGS = (0xCA71, 0xC64D, 0xD612, 0xD616, 0xD60C, 0xD670, 0xD660)  # of text, paragraphs, cells
_OLD_SHADINGS = (0x4866, 0x442D, 0xD609)
_WHITE, _CENTRED = 8, 1
_ENCRYPTED, _SECOND_TABLE = 0x100, 0x200
_WORD_97 = 0xC0  # the least version number

_FIELD_MARKS = re.compile("([\x13\x14\x15])")
_PARAGRAPH_ENDS = re.compile("(?<=[\r\x07\x0c])")
_CONTROLS = dict.fromkeys(range(32)) | {9: "\t", 11: "\n", 14: "\n", 30: "-"}
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL (\d{1,5}) \\f "([^"]+)"')
_NO_PROSE_STYLE = re.compile(r"heading|title|list|toc|caption|biblio|index", re.I)
_LOCKED = "password-protected. Save a copy without the password"


def _first(properties: Properties, *codes: int) -> int:
    for code in codes:
        if code in properties:
            return int.from_bytes(properties[code], "little", signed=True)
    return 0


def _is_shaded(properties: Properties) -> bool:
    """A shading is a pattern in one colour over a fill. A table row lists one for each cell."""
    for operand in (properties.get(code, b"") for code in _SHADINGS):
        for _, fill, pattern in struct.iter_unpack("<4s4sH", operand[: len(operand) // 10 * 10]):
            is_filled = fill[3] == 0 and not is_white(fill[:3].hex())
            if pattern != 0xFFFF and (pattern or is_filled):
                return True
    for operand in (properties.get(code, b"") for code in _OLD_SHADINGS):
        for (bits,) in struct.iter_unpack("<H", operand[: len(operand) // 2 * 2]):
            if bits != 0xFFFF and (bits >> 10 or (bits >> 5) & 31 not in (0, _WHITE)):
                return True
    return False


def _is_white(character: Properties) -> bool:
    if colour := character.get(_COLOUR):
        return colour[3:] == b"\0" and is_white(colour[:3].hex())
    return _first(character, _OLD_COLOUR) == _WHITE


def _paragraphs(runs: Iterator[TextRun]) -> Iterator[list[TextRun]]:
    paragraph: list[TextRun] = []
    for run in runs:
        position = run.position
        for text in filter(None, _PARAGRAPH_ENDS.split(run.text)):
            paragraph.append(run._replace(position=position, text=text))
            position += len(text.encode("utf-16-le", "surrogatepass")) // 2
            if text[-1] in "\r\x07\x0c":
                yield paragraph
                paragraph = []
    if paragraph:
        yield paragraph


class _Reader:
    def __init__(self, file: WordFile):
        self.prose = Prose()
        self._file, self._styles, self._fonts = file, file.styles(), file.fonts()
        self._note_marks = {
            position
            for table in (word97.FOOTNOTE_MARKS, word97.ENDNOTE_MARKS)
            for position, _, _ in word97.ranges(file.table(table), 2)
        }
        self._styled = cache(self._resolve_style)
        self._fields: list[bool] = []  # for each open field, whether its result has begun

    def _resolve_style(self, index: int) -> tuple[Properties, str]:
        """A style's properties with those that it inherits, and the names of all those styles."""
        properties: Properties = {}
        names: list[str] = []
        while index in self._styles and len(names) < 20:
            name, index, own = self._styles[index]
            properties = own | properties
            names.append(name)
        return properties, " ".join(names)

    def _font(self, index: int) -> str:
        return self._fonts[index] if 0 <= index < len(self._fonts) else ""

    def story(self, name: str) -> None:
        self._fields.clear()
        row: list[list[TextRun]] = []  # a row's shading is stored at its end
        for paragraph in _paragraphs(self._file.runs(self._file.stories[name])):
            own = paragraph[-1].paragraph
            row.append(paragraph)
            if _first(own, _ROW_END) or not _first(own, _IN_TABLE):
                shaded = name == "boxes" or (bool(_first(own, _ROW_END)) and _is_shaded(own))
                for each in row:
                    self._paragraph(each, shaded, in_body=name == "body")
                row.clear()
        for each in row:
            self._paragraph(each, shaded=True, in_body=False)

    def _paragraph(self, runs: list[TextRun], shaded: bool, *, in_body: bool) -> None:
        styled, names = self._styled(_first(runs[-1].paragraph, word97.STYLE))
        layout = styled | runs[-1].paragraph
        start = self.prose.length
        for run in runs:
            has_style = _CHARACTER_STYLE in run.character
            own = self._styled(_first(run.character, _CHARACTER_STYLE))[0] if has_style else {}
            self._run(run, layout | own | run.character, shaded)
        is_apart = (
            _first(layout, _IN_TABLE) or _first(layout, _LIST) or _NO_PROSE_STYLE.search(names)
        )
        is_flush = _first(layout, *_FIRST_LINE) >= 0 and _first(layout, *_ALIGNMENT) != _CENTRED
        if "quot" in names.lower() or "Block Text" in names:
            self.prose.quote_from(start)
        elif in_body and is_flush and not is_apart:
            self.prose.paragraph_from(start, _first(layout, *_LEFT) * TWIP)
        if not _first(runs[-1].character, _DELETED) & 1:
            self.prose.end_paragraph()

    def _shown(self, text: str, font: str) -> str:
        """Without the instructions of fields, which lie between the first two of three marks."""
        shown = []
        for part in _FIELD_MARKS.split(text):
            if part == "\x13":
                self._fields.append(False)
            elif part in ("\x14", "\x15"):
                self._fields[-1:] = [True] if part == "\x14" and self._fields else []
            elif all(self._fields[-20:]):
                self.prose.has_pictures |= "\x01" in part or "\x08" in part
                shown.append(in_font(font, part.translate(_CONTROLS)))
            elif field := _SYMBOL_FIELD.match(part):
                shown.append(symbol(field[2], int(field[1])))
        return scrub("".join(shown))

    def _run(self, run: TextRun, look: Properties, shaded: bool) -> None:
        text = self._shown(run.text, self._font(_first(look, _FONT)))
        if _first(look, _DELETED) & 1:
            return
        if len(chosen := run.character.get(_SYMBOL, b"")) == 4:
            font, code = struct.unpack("<HH", chosen)
            text = symbol(self._font(font), code) * len(text)
        if run.position in self._note_marks:
            self.prose.mark_footnote()
        # A switch may be 0x81, the opposite of its style, which is taken to be off.
        gone = bool(_first(look, _HIDDEN) & 1) or 0 < _first(look, _SIZE) < SMALLEST_READABLE
        white = _is_white(look) and not (
            shaded or _is_shaded(look) or _first(look, _HIGHLIGHT) not in (0, _WHITE)
        )
        self.prose.write_run(text, gone=gone, white=white)


def _open(data: bytes) -> WordFile:
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise ReadError(_LOCKED, code="password-protected")
        if container.exists("PowerPoint Document"):
            raise ReadError(
                "the old PowerPoint format is not supported. Save it as PPTX or PDF",
                code="unsupported",
            )
        if not container.exists("WordDocument"):
            raise ReadError(
                "an old Office file that is no Word document. Save it as DOCX or PDF",
                code="unsupported",
            )
        main = container.openstream("WordDocument").read()
        version, flags = word97.number(main, 2), word97.number(main, 10)
        if flags & _ENCRYPTED:
            raise ReadError(_LOCKED, code="password-protected")
        if version < _WORD_97:
            raise ReadError(
                "the format of Word 95 and earlier is not supported. Save it as DOCX",
                code="unsupported",
            )
        tables = container.openstream("1Table" if flags & _SECOND_TABLE else "0Table").read()
        extra = container.openstream("Data").read() if container.exists("Data") else b""
    return WordFile(main, tables, extra)


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    try:
        reader = _Reader(_open(data))
        for story in ("body", "boxes", "footnotes", "endnotes"):
            reader.story(story)
    except (OSError, ValueError, IndexError, OverflowError, struct.error):
        raise ReadError(
            "damaged, or not a Word document. Get or save a new copy", code="damaged"
        ) from None
    return reader.prose.document(name)
