"""A passage of code beside its source, line by line, with the renamed names marked."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from itertools import groupby, zip_longest
from typing import NamedTuple

from plagcheck.detect.result import Passage, Result
from plagcheck.report.highlighting import highlights, rest_of_lines
from plagcheck.report.style import Style, cells, clip

_MAX_LINES = 200
_CONTEXT = 200
_LOOKS = {"comment": "dim", "string": "green", "keyword": "cyan", "renamed": "yellow underline"}
_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_NUMBER_WIDTH = 5
Letter = tuple[str, str]  # A character as it is shown, and its role.


class _Line(NamedTuple):
    number: int
    letters: list[Letter]

    @property
    def outline(self) -> str:
        """What stays of the line without names, comments and spaces, to line the sides up by."""
        kept = (letter for letter, role in self.letters if role != "comment")
        return re.sub(r"\s", "", re.sub(r"\w+", "_", "".join(kept)))


def _lines(
    parts: tuple[str, str, str], first: int, language: str, renamed: Collection[str], style: Style
) -> list[_Line]:
    """The lines that are not blank, less the indentation that they all have."""
    before, after = rest_of_lines(parts[0], parts[2])
    text = before + parts[1] + after
    roles = [""] * len(text)
    for start, end, role in highlights(text[len(before) :], language, renamed):
        roles[len(before) + start : len(before) + end] = [role] * (end - start)
    lines = []
    for number, line in enumerate(_LINE.finditer(text), first):
        letters: list[Letter] = []
        for at in range(line.start(), line.start() + len(line[1].rstrip())):
            shown = " " * (4 - len(letters) % 4) if text[at] == "\t" else style.legible(text[at])
            letters += [(each, roles[at]) for each in shown]
        lines += [_Line(number, letters)] if letters else []
    texts = ["".join(letter for letter, _ in line.letters) for line in lines]
    indent = min((len(each) - len(each.lstrip(" ")) for each in texts), default=0)
    return [_Line(line.number, line.letters[indent:]) for line in lines]


def _rows(line: _Line | None, width: int, style: Style) -> Iterator[str]:
    """A line with its number, in as many rows as it needs."""
    rows: list[list[Letter]] = [[]]
    room = width - _NUMBER_WIDTH - 1
    used = [0]
    for letter in line.letters if line else ():
        if used[-1] + cells(letter[0]) > room:
            rows.append([])
            used.append(0)
        rows[-1].append(letter)
        used[-1] += cells(letter[0])
    for at, row in enumerate(rows):
        number = f"{line.number if line and not at else '':>{_NUMBER_WIDTH}} "
        painted = (
            style.paint("".join(letter for letter, _ in run), _LOOKS.get(role, ""))
            for role, run in groupby(row, lambda letter: letter[1])
        )
        yield style.paint(number, "dim") + "".join(painted) + " " * (room - used[at])


def code_side_by_side(
    titles: tuple[str, str], result: Result, passage: Passage, style: Style, indent: int
) -> Iterator[str]:
    text, start, end = result.text, passage.start, passage.end
    language, renamed = result.language or "", dict(passage.renamed)
    here = text[max(0, start - _CONTEXT) : start], text[start:end], text[end : end + _CONTEXT]
    there = passage.source_before or "", passage.source_text or "", passage.source_after or ""
    ours = _lines(here, passage.line, language, renamed, style)
    theirs = _lines(there, passage.source_line or 1, language, set(renamed.values()), style)
    hidden = max(len(ours), len(theirs)) - _MAX_LINES
    ours, theirs = ours[:_MAX_LINES], theirs[:_MAX_LINES]

    width, bar = (style.width - indent - 3) // 2, style.paint("|", "dim")
    headings = [clip(style.legible(title), width, keep_end=True) for title in titles]
    left, right = (style.paint(each, "cyan") + " " * (width - cells(each)) for each in headings)
    yield f"{' ' * indent}{left} {bar} {right}".rstrip()
    outlines, their_outlines = ([line.outline for line in lines] for lines in (ours, theirs))
    matcher = SequenceMatcher(None, outlines, their_outlines, autojunk=False)
    for _, a, a_end, b, b_end in matcher.get_opcodes():
        for pair in zip_longest(ours[a:a_end], theirs[b:b_end]):
            columns = (_rows(line, width, style) for line in pair)
            for left, right in zip_longest(*columns, fillvalue=" " * width):
                yield f"{' ' * indent}{left} {bar} {right}".rstrip()
    if hidden > 0:
        yield f"{' ' * indent}and {hidden:,} more lines"
