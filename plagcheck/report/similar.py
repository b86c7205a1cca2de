"""The saved documents that are like a text."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple
from typing import TextIO

from plagcheck.core.lsh import RECALL
from plagcheck.dupes.saved import SimilarDocument
from plagcheck.dupes.settings import DupeSettings
from plagcheck.report.output import write_csv, write_json
from plagcheck.report.style import Style, cells, clip, harmless, one_line
from plagcheck.text.notes import counted

_MIN_TEXT_WIDTH = 24


def floored(similarity: float) -> str:
    """Two decimals, never rounded up: 1.00 means the same shingles."""
    return f"{math.floor(similarity * 100 + 1e-9) / 100:.2f}"


def chance(share: float) -> str:
    if share == 0:
        return "none"
    return "under 0.01%" if share < 0.0001 else f"{share:.2%}"


def named_text(
    rows: Sequence[tuple[str, str]], style: Style, indent: int, in_full: bool
) -> Iterator[str]:
    """A line for each name, with its whole text or with as much as fits."""
    names = [harmless(name) for name, _ in rows]
    width = max(map(cells, names), default=0)
    room = max(_MIN_TEXT_WIDTH, style.width - indent - width - 2)
    for name, (_, text) in zip(names, rows):
        shown = one_line(text) if in_full else clip(one_line(text.lstrip()[: 8 * room]), room)
        yield f"{style.paint(name, 'cyan')}{' ' * (width - cells(name))}  {shown}"


def write_matches(
    out: TextIO,
    answers: Iterable[tuple[str | None, list[SimilarDocument]]],
    format: str,
    with_text: bool,
) -> list[int]:
    """Write each query's matches, and return how many each had."""
    header, counts = ["query", "document", "jaccard", *(["text"] if with_text else [])], list[int]()
    for query, matches in answers:
        rows = [(query, *astuple(match))[: len(header)] for match in matches]
        if format == "text":
            _show(out, query, matches, with_text)
        elif format == "csv":
            write_csv(out, None if counts else header, rows)
        else:
            for row in rows:
                write_json(out, dict(zip(header, row)))
        counts.append(len(matches))
    return counts


def recall_warning(file: str, settings: DupeSettings, threshold: float) -> str | None:
    if threshold <= 0 or (found := settings.banding.probability(threshold)) >= RECALL:
        return None
    return (
        f"the bands in {file} miss {chance(1 - found)} of matches at {threshold:g}. "
        "Pass --exact, or save it again with a lower --threshold"
    )


def _show(out: TextIO, query: str | None, matches: list[SimilarDocument], with_text: bool) -> None:
    if not matches:
        return
    style = Style.of(out)
    if query is not None:
        out.write(style.paint(f"Like {harmless(query)}:", "bold") + "\n")
    rows = [(match.document, match.text) for match in matches]
    for match, line in zip(matches, named_text(rows, style, 6, with_text)):
        out.write(f"{floored(match.jaccard)}  {line}\n")
    out.write("\n")


def summary(matches: int, documents: int, threshold: float) -> str:
    found = "1 match" if matches == 1 else f"{matches:,} matches"
    return f"{found} at Jaccard {threshold:g} or more, among {counted(documents, 'document')}."
