"""Finding a document's apparatus: the parts that are not its writer's own prose."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from plagcheck.apparatus.bibliography import find_reference_lists
from plagcheck.apparatus.contents import find_contents
from plagcheck.apparatus.cover import find_covers
from plagcheck.apparatus.lines import split_lines
from plagcheck.apparatus.notices import find_notices
from plagcheck.apparatus.runs import find_addresses, find_regular_numbers
from plagcheck.apparatus.statements import find_statements
from plagcheck.readers.document import Document
from plagcheck.text.spans import Span, merge_spans


class Part(NamedTuple):
    """A stretch of a document's text, in code points, and its kind, such as "cover"."""

    start: int
    end: int
    kind: str


def find_apparatus(document: Document) -> list[Part]:
    """The parts in the order of the text. They do not overlap."""
    text = document.text
    lines = split_lines(text)
    references = list(find_reference_lists(text, lines))
    notices = merge_spans([*find_notices(text), *find_statements(text, lines, references)])
    # Where two kinds claim the same text, the first of these has it.
    found: dict[str, Iterable[Span]] = {
        "notice": notices,
        "bibliography": references,
        "contents": find_contents(lines),
        "cover": [*find_covers(lines, notices), *document.form],
        "url": find_addresses(text),
        "numbers": find_regular_numbers(text),
    }
    parts: list[Part] = []
    for kind, spans in found.items():
        free = [each for span in _join_neighbours(text, spans) for each in _outside(parts, *span)]
        parts += [Part(start, end, kind) for start, end in free if not text[start:end].isspace()]
        parts.sort()
    return parts


def _join_neighbours(text: str, spans: Iterable[Span]) -> list[Span]:
    """The spans, with those joined that have only white space between them."""
    joined: list[Span] = []
    for start, end in merge_spans(list(spans)):
        if joined and text[joined[-1][1] : start].isspace():
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _outside(parts: list[Part], start: int, end: int) -> Iterable[Span]:
    """The pieces of a span that lie in none of the parts."""
    at = bisect_right(parts, start, key=lambda part: part.end)
    while at < len(parts) and parts[at].start < end:
        if start < parts[at].start:
            yield start, parts[at].start
        start, at = parts[at].end, at + 1
    if start < end:
        yield start, end
