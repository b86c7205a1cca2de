"""The structures of a Word 97 to 2003 file, as Microsoft's [MS-DOC] describes them.

Text is stored in pieces, anywhere in the main stream. Formatting is stored by ranges of that
stream, as lists of property modifiers ("sprms"): an operation code and its operand.
"""

from __future__ import annotations

import struct
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

Properties = dict[int, bytes]  # operands by operation code

STYLE = 0x4600  # sprmPIstd
# sprmPHugePapx, its Word 97 form, and sprmPTableProps. Each gives the place in the Data stream of
# properties that are too long for their page, as those of a wide table's row are.
_STORED_ELSEWHERE = (0x6646, 0x6645, 0x646B)
_PAGE = 512
_OPERAND_BYTES = (1, 1, 2, 4, 2, 2, None, 3)  # by the code's top three bits
_LONG_OPERANDS = (0xD608, 0xD606)  # table definitions, whose length takes two bytes
_ONE_BYTE_TEXT = 1 << 30
# Places in the file information block's list of tables.
_STYLES, _CHARACTER_FORMATS, _PARAGRAPH_FORMATS, _FONTS, _PIECES = 1, 12, 13, 15, 33
FOOTNOTE_MARKS, ENDNOTE_MARKS = 2, 46
_STORIES = ("body", "footnotes", "headers", "macros", "comments", "endnotes", "boxes")


def number(data: bytes, at: int = 0, size: int = 2) -> int:
    if len(data) < at + size:
        raise struct.error("cut short")
    return int.from_bytes(data[at : at + size], "little")


def _properties(data: bytes) -> Properties:
    found, at = {}, 0
    while at + 2 < len(data):
        code = number(data, at)
        size, at = _OPERAND_BYTES[code >> 13], at + 2
        if code in _LONG_OPERANDS:
            size, at = max(0, int.from_bytes(data[at : at + 2], "little") - 1), at + 2
        elif size is None:
            size, at = data[at], at + 1
        found[code], at = data[at : at + size], at + size
    return found


def _with_stored(properties: Properties, data: bytes) -> Properties:
    """A paragraph's properties, with those that it keeps in the Data stream."""
    for code in _STORED_ELSEWHERE:
        if code in properties and (at := number(properties[code], 0, 4)) + 2 <= len(data):
            properties = properties | _properties(data[at + 2 : at + 2 + number(data, at)])
    return properties


def ranges(table: bytes, item_bytes: int) -> list[tuple[int, int, bytes]]:
    """A "PLC": n + 1 positions, then an item for each of the n ranges between them."""
    count = max(0, (len(table) - 4) // (4 + item_bytes))
    edges = struct.unpack_from(f"<{count + 1}I", table) if count else ()
    first = 4 * (count + 1)
    return [
        (start, end, table[first + n * item_bytes : first + (n + 1) * item_bytes])
        for n, (start, end) in enumerate(pairwise(edges))
    ]


class _Formats:
    """The properties of characters or of paragraphs, by their place in the main stream."""

    def __init__(self, main: bytes, listing: bytes, data: bytes, *, of_paragraphs: bool):
        found = {}
        for page_number in {number(item, 0, 4) & 0x3FFFFF for _, _, item in ranges(listing, 4)}:
            page = main[page_number * _PAGE : (page_number + 1) * _PAGE]
            count, item_bytes = page[_PAGE - 1], 13 if of_paragraphs else 1
            for _, end, item in ranges(page[: 4 + count * (4 + item_bytes)], item_bytes):
                own = self._parse(page, 2 * item[0], of_paragraphs) if item[0] else {}
                found[end] = _with_stored(own, data)
        self._ends = sorted(found)
        self._found = found

    @staticmethod
    def _parse(page: bytes, at: int, of_paragraphs: bool) -> Properties:
        if not of_paragraphs:
            return _properties(page[at + 1 : at + 1 + page[at]])
        start, size = (at + 1, 2 * page[at] - 1) if page[at] else (at + 2, 2 * page[at + 1])
        return {STYLE: page[start : start + 2]} | _properties(page[start + 2 : start + size])

    def at(self, place: int) -> tuple[Properties, int]:
        """The properties at a place, and the place where they end."""
        index = bisect_right(self._ends, place)
        if index == len(self._ends):
            return {}, 1 << 32
        return self._found[self._ends[index]], self._ends[index]


class NamedStyle(NamedTuple):
    name: str
    parent: int
    properties: Properties


class TextRun(NamedTuple):
    position: int  # in characters from the start of the document
    text: str
    character: Properties
    paragraph: Properties  # to be trusted only in the run that ends the paragraph


class WordFile:
    """`main` is the WordDocument stream, `tables` the stream that it names, and `data` Data."""

    def __init__(self, main: bytes, tables: bytes, data: bytes):
        self._main, self._tables = main, tables
        counts = 36 + 2 * number(main, 32)
        self._listing = counts + 4 * number(main, counts - 2) + 2
        self.stories: dict[str, range] = {}
        start = 0
        for index, story in enumerate(_STORIES, 3):
            end = start + number(main, counts + 4 * index, 4)
            self.stories[story], start = range(start, end), end
        self._characters = _Formats(main, self.table(_CHARACTER_FORMATS), b"", of_paragraphs=False)
        self._paragraphs = _Formats(main, self.table(_PARAGRAPH_FORMATS), data, of_paragraphs=True)

    def table(self, index: int) -> bytes:
        start, size = struct.unpack_from("<II", self._main, self._listing + 8 * index)
        return self._tables[start : start + size]

    def fonts(self) -> list[str]:
        table, at, names = self.table(_FONTS), 4, []
        while at < len(table):
            entry, at = table[at + 1 : at + 1 + table[at]], at + 1 + table[at]
            names.append(entry[39:].decode("utf-16-le", "replace").partition("\0")[0])
        return names

    def styles(self) -> dict[int, NamedStyle]:
        if not (table := self.table(_STYLES)):
            return {}
        count, fixed_bytes, at, found = number(table, 2), number(table, 4), 2 + number(table), {}
        for index in range(count):
            size = number(table, at)
            if entry := table[at + 2 : at + 2 + size]:
                found[index] = self._style(entry, fixed_bytes)
            at += 2 + size + size % 2
        return found

    @staticmethod
    def _style(entry: bytes, fixed_bytes: int) -> NamedStyle:
        parent, kind = divmod(number(entry, 2), 16)
        at = fixed_bytes + 2 + 2 * number(entry, fixed_bytes)
        name, at = entry[fixed_bytes + 2 : at].decode("utf-16-le", "replace"), at + 2
        properties: Properties = {}
        # A paragraph style has two lists, of which the first begins with the style's own number.
        for skipped in {1: (2, 0), 2: (0,)}.get(kind, ()):
            size = int.from_bytes(entry[at : at + 2], "little")
            properties |= _properties(entry[at + 2 + skipped : at + 2 + size])
            at += 2 + size + size % 2
        return NamedStyle(name, parent, properties)

    def runs(self, story: range) -> Iterator[TextRun]:
        """The text of a story, cut wherever its formatting changes."""
        table, at = self.table(_PIECES), 0
        while table[at] == 1:  # formatting that a fast save left in front of the pieces
            at += 3 + number(table, at + 1)
        if len(story) > len(self._main):  # pieces that repeat the same bytes could fill the memory
            raise struct.error("more text than bytes")
        position = story.start
        for start, end, item in ranges(table[at + 5 : at + 5 + number(table, at + 1, 4)], 8):
            stored = number(item, 2, 4)
            width, first = (
                (1, (stored - _ONE_BYTE_TEXT) // 2) if stored & _ONE_BYTE_TEXT else (2, stored)
            )
            while start <= position < min(end, story.stop):
                place = first + (position - start) * width
                character, character_end = self._characters.at(place)
                paragraph, paragraph_end = self._paragraphs.at(place)
                unchanged = max(1, (min(character_end, paragraph_end) - place) // width)
                count = min(unchanged, min(end, story.stop) - position)
                data = self._main[place : place + count * width]
                if len(data) < count * width:
                    raise struct.error("cut short")
                codec = ("cp1252", "replace") if width == 1 else ("utf-16-le", "surrogatepass")
                yield TextRun(position, data.decode(*codec), character, paragraph)
                position += count
        if position < story.stop:
            raise struct.error("pieces are missing")
