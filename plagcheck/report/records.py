"""Results as JSON Lines and CSV."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TextIO

from plagcheck.detect.result import SCHEMA, Pair, Result
from plagcheck.readers.document import Failure
from plagcheck.report.output import write_csv, write_json

_RESULT_COLUMNS = (
    *("document", "words", "score", "containment", "flagged", "source", "source_score"),
    *("sources", "passages", "excluded_words", "notes", "error"),
)
_PAIR_COLUMNS = ("a", "b", "score", "a_score", "b_score", "flagged", "passages", "error")


def _write_json_lines(out: TextIO, outcomes: Iterable[Result | Pair | Failure]) -> None:
    for each in outcomes:
        record = {"schema": SCHEMA, **vars(each)} if isinstance(each, Failure) else each.to_dict()
        write_json(out, record)


def _failure_row(failure: Failure, columns: Sequence[str]) -> list[object]:
    return [failure.document, *[None] * (len(columns) - 2), failure.error]


def _result_row(result: Result | Failure) -> list[object]:
    if isinstance(result, Failure):
        return _failure_row(result, _RESULT_COLUMNS)
    top = result.sources[0] if result.sources else None
    return [
        *(result.document, result.words, result.score, result.containment, result.flagged),
        *((top.source, top.score) if top else (result.aligned_with, None)),
        *(len(result.sources), len(result.passages), result.excluded_words),
        *(" ".join(dict.fromkeys(note.code for note in result.notes)), None),
    ]


def _pair_row(pair: Pair | Failure) -> list[object]:
    if isinstance(pair, Failure):
        return _failure_row(pair, _PAIR_COLUMNS)
    scores = pair.score, pair.a_score, pair.b_score
    return [pair.a, pair.b, *scores, pair.flagged, len(pair.passages), None]


def write_records(
    out: TextIO, format: str, outcomes: Iterable[Result | Failure], pairs: Sequence[Pair] | None
) -> None:
    """A record for each suspect, or for each pair and each unread file."""
    if pairs is None and format == "csv":
        return write_csv(out, _RESULT_COLUMNS, map(_result_row, outcomes))
    if pairs is None:
        return _write_json_lines(out, outcomes)
    listed: list[Pair | Failure] = [*pairs, *(o for o in outcomes if isinstance(o, Failure))]
    if format == "csv":
        return write_csv(out, _PAIR_COLUMNS, map(_pair_row, listed))
    return _write_json_lines(out, listed)
