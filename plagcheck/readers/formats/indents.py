"""Which indented paragraphs are block quotations."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from plagcheck.text.spans import Span

MIN_INDENT = 14.0  # points, or half a centimetre
LIST_MARK = re.compile(r"\s*(?:[•◦▪■‣·*–\ue000-\uf8ff-]|\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)])\s")
_CAPTION = re.compile(r"\s*[^\W\d]{3,12}\.? ?(?:[A-Z]\.?)?\d{1,3}(?:[.-]\d{1,3})*(?: ?[:|–—]|\.\s)")
# The writer's own text is the least indented that makes up this share of the document.
_BODY_SHARE = 0.1
_MIN_LEAD_IN = 15  # characters of the writer's own before a quotation
_CITATION = re.compile(r"(?:\([^()]*\d[^()]*\)|\[\d[^\[\]]*\])\W*$")
# A short line that ends no sentence, or a label that announces the writer's own words.
_HEADING = re.compile(
    r"(?:^|\n)(?:[^\n]{0,50}[\w)](?<!that)|\W*(?:abstract|summary|answer|response)\W*)$", re.I
)
_NEAR = 120  # characters in which a citation or a heading is looked for


class Paragraph(NamedTuple):
    """A paragraph of running text: no heading, list item or table cell."""

    start: int
    end: int
    indent: float  # of all its lines, in points


def _body_indent(paragraphs: Sequence[Paragraph]) -> float:
    needed = _BODY_SHARE * sum(each.end - each.start for each in paragraphs)
    for each in sorted(paragraphs, key=lambda paragraph: paragraph.indent):
        needed -= each.end - each.start
        if needed <= 0:
            return each.indent
    return 0.0


def _blocks(text: str, paragraphs: Sequence[Paragraph]) -> Iterator[Span]:
    """Runs of indented paragraphs that follow some of the writer's own text."""
    least = _body_indent(paragraphs) + MIN_INDENT
    own = 0
    for is_indented, run in groupby(paragraphs, lambda each: each.indent >= least):
        if not is_indented:
            own += sum(each.end - each.start for each in run)
        elif own >= _MIN_LEAD_IN:
            (start, end, _), *rest = run
            for each in rest:
                if text[end : each.start].strip():
                    yield start, end
                    start = each.start
                end = each.end
            yield start, end


def block_quotes(
    text: str, paragraphs: Sequence[Paragraph], footnotes: Sequence[int] = ()
) -> list[Span]:
    """An indented block is a quotation if it is cited, announced by a colon, or an exception
    among the paragraphs around it.

    So an essay that is indented throughout, or what stands below a question or heading, is none.
    """
    prose = [
        each
        for each in paragraphs
        if not any(mark.match(text, each.start, each.end) for mark in (LIST_MARK, _CAPTION))
    ]
    blocks = list(_blocks(text, prose))
    are_few = 2 * sum(end - start for start, end in blocks) < len(text)

    def is_quotation(start: int, end: int) -> bool:
        before = text[max(0, start - _NEAR) : start].rstrip()
        has_footnote = bisect_left(footnotes, end - 3) < bisect_left(footnotes, end + 1)
        if has_footnote or _CITATION.search(text, max(start, end - _NEAR), end):
            return True
        if before.endswith("?") or _HEADING.search(before):
            return False
        previous = bisect_left(prose, (start,)) - 1
        follows_prose = not text[prose[previous].end : start].strip()
        return before.endswith((":", "：")) or (are_few and follows_prose)

    return [block for block in blocks if is_quotation(*block)]
