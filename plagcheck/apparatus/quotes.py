"""Finding marked quotations. A mark that is never closed quotes nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.text.spans import Span

_LONGEST = 3000  # characters of one paragraph between two marks
_LONGEST_DOUBTFUL = 400  # characters before a mark that may be an apostrophe, as in Morris’
# Languages disagree on which mark of a family opens, so its place decides.
_FAMILIES = ('"“”„‟＂', "«»", "‹›", "'‘’‚", "「」", "『』")
_ALWAYS_OPEN, _ALWAYS_CLOSE = "„‚「『", "」』"
_OPEN_BY_SHAPE = "“«‹‘"
_BEFORE_OPENING = '([{—–-:/"“«'
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n|\r[ \t]*\r")
_MARKED_LINES = re.compile(r"(?:^ {0,3}>.*\n?)+", re.M)
_ALERT = re.compile(r" *> *\[!(?!quote|cite)[a-z]+\]", re.I)  # GitHub's notes quote no one
_INDENTED_BLOCK = re.compile(r"(?<=[\n:])[ \t\r]*\n((?:(?: {4}|\t)[ \t]*+\S.*\n?)++)")
_TEX_MARKS = re.compile(r"``(?:(?!``|\n[ \t\r]*\n).){1,3000}?''", re.S)
_ELISION = re.compile(r"\d|(?:em|tis|twas|till?|cause|bout|round|n)\b", re.I)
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
        return None if mark in "'’‘" and _ELISION.match(text, at + 1) else True
    if not before.isspace() and not after.isalnum() and (after.isspace() or after.isascii()):
        return False
    return not is_open if mark in '"＂' else mark in _OPEN_BY_SHAPE


def _is_possessive(text: str, at: int) -> bool:
    """As in "the workers' own", where the mark may or may not close a quotation."""
    return text[at] in "'’" and text[at - 1] == "s" and text[at + 1 : at + 3].strip().isalpha()


def _between_marks(text: str, family: str) -> Iterator[Span]:
    starts: list[int] = []  # of the open quotations, the innermost last
    last = 0
    for found in re.finditer(f"[{family}]", text):
        at = found.start()
        opens = _opens(text, at, bool(starts))
        if opens is None:
            continue
        is_near = bool(starts) and at - last <= _LONGEST
        ends = len(_BLANK_LINE.findall(text, last, at)) if is_near else 0
        # Each further paragraph of a long quotation opens again.
        goes_on = opens and ends == 1 and text[at - 1] in "\r\n"
        if not is_near or (ends and not goes_on):
            starts.clear()
        if "'" in family and starts and not goes_on:
            # Programs and possessives have single marks too, so these do not nest or reach far.
            if opens:
                starts.clear()
            elif text[at - 1] == "s" and at - starts[-1] > _LONGEST_DOUBTFUL:
                continue
        if opens and not goes_on:
            starts.append(at)
        elif not opens and starts and not _is_possessive(text, at):
            yield starts.pop(), at + 1
        elif not opens and starts and starts[-1] == last:
            yield last, at + 1  # and a plain closing mark may still lengthen it
        last = at


def _indented_blocks(text: str) -> Iterator[Span]:
    if len(_INDENTED_LINE.findall(text)) > len(_PLAIN_LINE.findall(text)) + 4:
        return
    for found in _INDENTED_BLOCK.finditer(text):
        # One indented line is just a paragraph, and so are lines that make up most of the text.
        is_set_off = "\n" in found[1].rstrip() and 2 * len(found[1]) < len(text)
        is_announced = text[max(0, found.start() - 4) : found.start()].rstrip().endswith(":")
        if is_announced or (is_set_off and not text[found.end() : found.end() + 1].strip()):
            yield found.span(1)


def quotations(text: str) -> list[Span]:
    spans = [span for family in _FAMILIES for span in _between_marks(text, family)]
    spans += [found.span() for found in _MARKED_LINES.finditer(text) if not _ALERT.match(found[0])]
    spans += [found.span() for found in _TEX_MARKS.finditer(text)]
    return [*spans, *_indented_blocks(text)]
