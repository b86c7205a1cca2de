"""Spans of a text, each as its start and its exclusive end."""

from collections.abc import Iterable

Span = tuple[int, int]


def merge_spans(spans: Iterable[Span]) -> list[Span]:
    """The same text as disjoint spans, in order. Spans that touch are joined."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def covered_length(spans: Iterable[Span]) -> int:
    """The characters that lie in at least one of the spans."""
    return sum(end - start for start, end in merge_spans(spans))


def is_mostly_in(span: Span, spans: Iterable[Span]) -> bool:
    """Whether at least half of a span lies in the others."""
    start, end = span
    inside = ((max(a, start), min(b, end)) for a, b in spans if a < end and start < b)
    return 2 * covered_length(inside) >= end - start
