"""Finding marked quotations. A mark that is never closed quotes nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator

Span = tuple[int, int]

_LONGEST = 3000  # characters of one paragraph between two marks
# Languages disagree on which mark of a family opens, so its place decides.
_FAMILIES = ('"“”„‟＂', "«»", "‹›", "'‘’‚", "「」", "『』")
_ALWAYS_OPEN, _ALWAYS_CLOSE = "„‚「『", "」』"
_OPEN_BY_SHAPE = "“«‹‘"
_BEFORE_OPENING = '([{—–-:/"“«'
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n|\r[ \t]*\r")
_MARKED_LINES = re.compile(r"(?:^ {0,3}>.*\n?)+", re.M)
_INDENTED_BLOCK = re.compile(r"(?<=\n)[ \t\r]*\n((?:(?: {4}|\t).*\S.*(?:\n|\Z))+)(?![ \t]*\S)")
_INDENTED_LINE = re.compile(r"^(?: {4}|\t)[ \t]*\S", re.M)
_PLAIN_LINE = re.compile(r"^ {0,3}\S", re.M)


def _opens(text: str, at: int, is_open: bool) -> bool | None:
    """Whether the mark opens or closes a quotation; None for an apostrophe."""
    mark, before, after = text[at], text[at - 1 : at] or " ", text[at + 1 : at + 2] or " "
    if mark in "'’" and before.isalnum() and after.isalnum():
        return None
    if mark in _ALWAYS_OPEN + _ALWAYS_CLOSE:
        return mark in _ALWAYS_OPEN
    free_before = before.isspace() or before in _BEFORE_OPENING
    if free_before and not after.isspace() and after not in ".,;:!?)":
        return None if mark in "'’" and after.isdigit() else True
    if not before.isspace() and not after.isalnum() and (after.isspace() or after.isascii()):
        return False
    return not is_open if mark in '"＂' else mark in _OPEN_BY_SHAPE


def _between_marks(text: str, family: str) -> Iterator[Span]:
    start: int | None = None  # of the quotation, which may go on over several paragraphs
    last = 0
    for found in re.finditer(f"[{family}]", text):
        at = found.start()
        opens = _opens(text, at, start is not None)
        if opens is None:
            continue
        ends = [] if start is None or at - last > _LONGEST else _BLANK_LINE.findall(text, last, at)
        reachable = start is not None and at - last <= _LONGEST
        if not opens and start is not None and reachable and not ends:
            yield start, at + 1
        # Each further paragraph of a long quotation opens again.
        goes_on = opens and reachable and len(ends) == 1 and text[at - 1] in "\r\n"
        start, last = (start if goes_on else at) if opens else None, at


def quotations(text: str) -> list[Span]:
    spans = [span for family in _FAMILIES for span in _between_marks(text, family)]
    spans += [found.span() for found in _MARKED_LINES.finditer(text)]
    if len(_INDENTED_LINE.findall(text)) <= len(_PLAIN_LINE.findall(text)) + 4:
        for found in _INDENTED_BLOCK.finditer(text):
            # A single indented line is just a paragraph, unless a colon announces it.
            announced = text[max(0, found.start() - 4) : found.start()].rstrip().endswith(":")
            if announced or "\n" in found[1].rstrip():
                spans.append(found.span(1))
    return spans
