"""Text for a terminal: colour where it is wanted, and no control code from a document."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from dataclasses import dataclass
from typing import TextIO

from plagcheck.text.notes import counted

_CODES = {"bold": 1, "dim": 2, "underline": 4, "red": 31, "green": 32, "yellow": 33, "cyan": 36}
# Control codes, line separators, and the marks that reorder the text around them.
_HARMFUL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_MARKS = str.maketrans("‘’“”„–—", '\'\'"""--')
_PLAIN_WIDTH, _MAX_WIDTH = 80, 160


def harmless(text: str) -> str:
    return _HARMFUL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    return harmless(" ".join(text.split()))


def cells(text: str) -> int:
    """The columns that text takes."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(each) in "WF")
        for each in text
        if unicodedata.category(each) not in ("Mn", "Me", "Cf")
    )


def clip(text: str, width: int, *, keep_end: bool = False) -> str:
    if cells(text[: 4 * width]) <= width and len(text) <= 4 * width:
        return text
    kept = text[-width:] if keep_end else text[:width]
    while kept and cells(kept) > width - 3:
        kept = kept[1:] if keep_end else kept[:-1]
    return "..." + kept if keep_end else kept + "..."


def percent(share: float) -> str:
    """Never 0% for something, nor 100% for less than everything."""
    if 0 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def byte_size(size: float) -> str:
    if size < 1000:
        return counted(round(size), "byte")
    for unit in ("kB", "MB", "GB"):
        if (size := size / 1000) < 1000:
            return f"{size:.1f} {unit}"
    return f"{size / 1000:,.1f} TB"


@dataclass(frozen=True)
class Style:
    colour: bool = False
    width: int = _PLAIN_WIDTH
    encoding: str = "utf-8"

    @classmethod
    def of(cls, stream: TextIO) -> Style:
        if not stream.isatty():
            return cls()
        understood = sys.platform != "win32" or "WT_SESSION" in os.environ
        colour = understood and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        try:
            width = os.get_terminal_size(stream.fileno()).columns or _PLAIN_WIDTH
        except (OSError, ValueError):  # On Windows NUL counts as a terminal, and has no size.
            width = _PLAIN_WIDTH
        return cls(colour, max(40, min(width, _MAX_WIDTH)), stream.encoding)

    def legible(self, text: str) -> str:
        """Harmless text that this console can show, so that its width can be measured."""
        text = harmless(text)
        if text.encode(self.encoding, "replace").decode(self.encoding) == text:
            return text
        return text.translate(_PLAIN_MARKS).encode(self.encoding, "replace").decode(self.encoding)

    def paint(self, text: str, looks: str) -> str:
        """`looks` holds names such as "bold red"."""
        if not (self.colour and text and looks):
            return text
        return f"\x1b[{';'.join(str(_CODES[look]) for look in looks.split())}m{text}\x1b[0m"
