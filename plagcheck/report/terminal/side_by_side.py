"""A passage beside its source in two columns, with the words that differ marked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, zip_longest

from plagcheck.report.differences import differences
from plagcheck.report.style import Style, cells, clip
from plagcheck.text.spans import Span

_MAX_CHARACTERS = 3000
_WORD = re.compile(r"\s*\S+")
Letter = tuple[str, bool]  # as it is shown, and whether the other side lacks its word


def _words(text: str, spans: list[Span], style: Style) -> Iterator[list[Letter]]:
    """Without colour, brackets stand around the words that differ."""
    differing = {at for start, end in spans if start < _MAX_CHARACTERS for at in range(start, end)}
    for word in _WORD.finditer(text[:_MAX_CHARACTERS].rstrip()):
        letters = []
        for at in range(word.end() - len(word[0].lstrip()), word.end()):
            shown, differs = style.legible(text[at]), at in differing
            if differs and not style.colour:
                shown = "[" * (at - 1 not in differing) + shown + "]" * (at + 1 not in differing)
            letters.append((shown, differs))
        yield letters
    if len(text) > _MAX_CHARACTERS:
        yield [("... (cut short)", False)]


def _wrapped(words: Iterator[list[Letter]], width: int) -> Iterator[list[Letter]]:
    line: list[Letter] = []
    used = 0
    for word in words:
        if line and used + 1 + sum(cells(shown) for shown, _ in word) > width:
            yield line
            line, used = [], 0
        for letter in [(" ", line[-1][1] and word[0][1]), *word] if line else word:
            if used + cells(letter[0]) > width:
                yield line
                line, used = [], 0
            line.append(letter)
            used += cells(letter[0])
    yield line


def _painted(line: list[Letter], width: int, style: Style) -> str:
    runs = [
        ("".join(shown for shown, _ in run), differs)
        for differs, run in groupby(line, lambda letter: letter[1])
    ]
    padding = " " * (width - sum(cells(text) for text, _ in runs))
    return "".join(style.paint(text, "yellow underline" * mark) for text, mark in runs) + padding


def side_by_side(
    titles: tuple[str, str], texts: tuple[str, str], style: Style, indent: int, marked: bool = True
) -> Iterator[str]:
    """The titles' line comes first. `marked` points out the words that the other side lacks."""
    width = (style.width - indent - 3) // 2
    columns = []
    for title, text, spans in zip(titles, texts, differences(*texts) if marked else ([], [])):
        heading = clip(style.legible(title), width, keep_end=True)
        padded = style.paint(heading, "cyan") + " " * (width - cells(heading))
        lines = _wrapped(_words(text, spans, style), width)
        columns.append([padded, *(_painted(line, width, style) for line in lines)])
    for left, right in zip_longest(*columns, fillvalue=" " * width):
        yield f"{' ' * indent}{left} {style.paint('|', 'dim')} {right}".rstrip()
