"""Finding a long work's chapters: among the headings that its format marks, or else in its text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from plagcheck.apparatus.lines import ends_sentence, shape, split_lines
from plagcheck.core.patterns import lazy_pattern
from plagcheck.readers.document import Document, Heading
from plagcheck.text.lines import PAGE_BREAK

_MIN_CHAPTERS, _MAX_CHAPTERS = 2, 60
_MIN_CHARACTERS = 1000  # Numbered lines that are closer together are a list, and no headings.
_MAX_TITLE = 100
_MIN_BOOK_PAGES = 50  # In a work of so many pages, a chapter begins a page.

_PART = lazy_pattern(r"(?i:part|partie|parte|teil|deel|część|часть)\b|[IVX]{1,3}\.? ")
_NAMED = lazy_pattern(
    r"(?i:chapter|chapitre|kapitel|cap[ií]t[uo]lo|hoofdstuk|rozdział|kapitola|luku|глава|bab|第)"
    r" ?(\d{1,2}|[IVX]{1,6}\b)(?![.,]?\d)"
)
_NUMBERED = lazy_pattern(r"(\d{1,2})\.? [A-Z한字][^.,;:=|]{0,60}[^\W\d]\??")
_ROMAN = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX".split()


def _is_part(text: str, heading: Heading, following: Heading) -> bool:
    """A part says so, or has a page to itself before its first chapter."""
    between = text[heading.start : following.start]
    has_own_page = len(between) < 3 * _MAX_TITLE and PAGE_BREAK in between
    return following.level > heading.level and (has_own_page or bool(_PART.match(heading.title)))


def _top_level(text: str, headings: Sequence[Heading]) -> list[Heading]:
    """The highest level that divides the work, with the chapters of any parts among it."""
    levels = Counter(each.level for each in headings)
    top = min((level for level in levels if levels[level] >= _MIN_CHAPTERS), default=0)
    chosen, lowest = [], top
    for heading, following in pairwise([*headings, Heading(len(text), 0, "")]):
        if heading.level <= top:
            lowest = following.level if _is_part(text, heading, following) else top
        chosen += [heading] * (heading.level <= lowest)
    return chosen


def _in_sequence(
    text: str, number_of: Callable[[str], re.Match[str] | None], counts: Callable[[int], bool]
) -> Iterator[Heading]:
    """The short lines that are numbered 1, 2, 3 and so on."""
    lines, expected, earliest = split_lines(text), 1, 0
    is_book = text.count(PAGE_BREAK) >= _MIN_BOOK_PAGES
    for before, line, following in zip([None, *lines], lines, lines[1:]):
        if len(line.text) > _MAX_TITLE or line.start < earliest or line.text.endswith((".", ",")):
            continue
        opens_page = not before or PAGE_BREAK in text[before.end : line.start]
        is_in_sentence = before and line.follows and not ends_sentence(shape(before.text))
        if not opens_page and (is_book or is_in_sentence):
            continue
        if not (found := number_of(line.text)) or not counts(line.start):
            continue
        rest = line.text[found.end() :].strip(" .:章")
        number = str(_ROMAN.index(found[1]) + 1) if found[1] in _ROMAN else found[1]
        if number == str(expected) and not rest[:1].islower():
            is_split = (
                found.re.pattern == _NAMED.pattern
                and not rest
                and len(following.text) <= _MAX_TITLE
            )
            yield Heading(line.start, 1, f"{line.text} {following.text}" if is_split else line.text)
            expected, earliest = expected + 1, line.start + _MIN_CHARACTERS


def find_chapters(document: Document, counts: Callable[[int], bool]) -> list[Heading]:
    """`counts` says whether the text at an offset is the writer's, and so no table of contents."""
    text = document.text
    if _MIN_CHAPTERS <= len(marked := _top_level(text, sorted(document.headings))) <= _MAX_CHAPTERS:
        return marked
    for number_of in _NAMED.match, lambda line: _NUMBERED.fullmatch(shape(line)):
        chapters = list(_in_sequence(text, number_of, counts))
        # A numbered list does not stretch over most of a work.
        if len(chapters) >= _MIN_CHAPTERS and 3 * (chapters[-1].start - chapters[0].start) > len(
            text
        ):
            return chapters
    return []
