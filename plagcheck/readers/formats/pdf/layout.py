"""From words placed on a page to lines in reading order."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

_FOLIO = re.compile(r"\W*(page\s*)?(\d+|[ivx]{1,6})(\s*(of|/)\s*\d+)?\W*", re.I)
# Letters only: Arabic digits run from left to right.
RIGHT_TO_LEFT = re.compile(r"(?=[^\W\d])[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_COLUMN_WORDS = 3  # a line of prose has at least this many, unlike most table cells
_COLUMN_LINES = 3


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def area(self) -> float:
        return max(0, self.right - self.left) * max(0, self.top - self.bottom)

    def within(self, other: Box) -> Box:
        """The part that both share, whose area is 0 if there is none."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))


@dataclass(frozen=True)
class Word:
    """`note_mark` is the raised number of a note or reference that follows the word, if any."""

    text: str
    left: float
    right: float
    bottom: float
    top: float
    note_mark: str = ""

    @property
    def box(self) -> Box:
        return Box(self.left, self.bottom, self.right, self.top)


@dataclass(frozen=True)
class PageLine:
    words: list[Word]

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def left(self) -> float:
        return min(word.left for word in self.words)

    @cached_property
    def right(self) -> float:
        return max(word.right for word in self.words)

    @cached_property
    def level(self) -> float:
        return median(word.bottom for word in self.words)

    @cached_property
    def height(self) -> float:
        return median(word.top - word.bottom for word in self.words)

    def crosses(self, gutter: float, margin: float) -> bool:
        return any(w.left - margin < gutter < w.right + margin for w in self.words)

    def side(self, gutter: float, left: bool) -> PageLine:
        return PageLine([word for word in self.words if (word.left < gutter) == left])


def reads_backwards(text: str) -> bool:
    return 2 * len(RIGHT_TO_LEFT.findall(text)) > sum(map(str.isalpha, text))


def _find_gutter(lines: list[PageLine], height: float) -> float | None:
    """The middle of the wide gap that most lines jump, if it parts two columns of prose."""
    gaps = [
        (min(a.right, b.right), max(a.left, b.left))
        for line in lines
        for a, b in pairwise(line.words)
        if max(a.left, b.left) - min(a.right, b.right) > 0.8 * height
    ]
    if not _COLUMN_LINES <= len(gaps) <= 2000:
        return None
    jumps, gutter = max(
        (sum(start < at < end for start, end in gaps), at)
        for at in {round(end - 0.4 * height, 1) for _, end in gaps}
    )
    split = [line for line in lines if not line.crosses(gutter, 0)]
    for left in (True, False):
        lengths = [count for line in split if (count := len(line.side(gutter, left).words))]
        if not lengths or median(lengths) < _COLUMN_WORDS:
            return None
    return gutter if jumps >= max(_COLUMN_LINES, len(lines) / 5) else None


def reading_order(lines: list[PageLine]) -> list[PageLine]:
    """Most programs write text in the order that it is read. Some write across the columns."""
    if not lines:
        return lines
    height = median(line.height for line in lines)
    gutter = _find_gutter(lines, height)
    if gutter is None:
        return lines
    left_first = not reads_backwards("".join(line.text for line in lines))
    ordered: list[PageLine] = []
    section: list[PageLine] = []

    def end_section() -> None:
        for left in (left_first, not left_first):
            column = [side for row in section if (side := row.side(gutter, left)).words]
            ordered.extend(reading_order(column))
        section.clear()

    for line in lines:
        if line.crosses(gutter, 0.2 * height):  # a title or caption over both columns
            end_section()
            ordered.append(line)
        else:
            section.append(line)
    end_section()
    return ordered


def _margin_lines(lines: list[PageLine]) -> list[PageLine]:
    """The highest and lowest lines of a page, where they stand apart from the rest."""
    found: list[PageLine] = []
    ordered = sorted(lines, key=lambda line: line.level)
    for side in (ordered, ordered[::-1]):
        edge = [line for line in side[:3] if abs(line.level - side[0].level) < side[0].height / 2]
        rest = side[len(edge) :]
        if len(rest) > 1 and abs(rest[0].level - side[0].level) > 1.6 * rest[0].height:
            pitch = abs(rest[1].level - rest[0].level)
            if abs(rest[0].level - side[0].level) > 1.2 * pitch or _FOLIO.fullmatch(side[0].text):
                found += edge
    return found


def without_running_heads(pages: list[list[PageLine]]) -> list[list[PageLine]]:
    """Drop page numbers and repeated heads, which would cut every passage at a page's end."""

    def patterns(line: PageLine, page: int) -> set[tuple[str, int, str]]:
        """A head stays the same but for a number that keeps step with the page."""
        text = line.text[:200]
        numbers = re.finditer(r"\d+", text)
        stepped = {(text[: n.start()], int(n[0]) - page, text[n.end() :]) for n in numbers}
        return {(text, 0, "\n"), *stepped}

    margins = [_margin_lines(lines) for lines in pages]
    repeats = Counter(
        pattern
        for page, margin in enumerate(margins)
        for pattern in {each for line in margin for each in patterns(line, page)}
    )
    enough = 2 if len(pages) < 4 else 3
    kept = []
    for page, (lines, margin) in enumerate(zip(pages, margins)):
        heads = {
            id(line)
            for line in margin
            if _FOLIO.fullmatch(line.text[:200])
            or any(repeats[pattern] >= enough for pattern in patterns(line, page))
        }
        kept.append([line for line in lines if id(line) not in heads])
    return kept
