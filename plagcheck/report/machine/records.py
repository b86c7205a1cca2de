"""Results as JSON Lines and CSV."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from plagcheck.detect.result import SCHEMA, Pair, Result
from plagcheck.readers.document import Failure
from plagcheck.report.output import write_csv, write_json

_RESULT_COLUMNS = (
    *("document", "words", "score", "containment", "flagged", "source", "source_score"),
    *("sources", "passages", "excluded_words", "notes", "error"),
)
_PAIR_COLUMNS = (
    *("a", "b", "score", "a_score", "b_score", "flagged", "passages"),
    *("a_notes", "b_notes", "error"),
)


def _record(outcome: Result | Failure) -> dict[str, Any]:
    if isinstance(outcome, Failure):
        source = {} if outcome.aligned_with is None else {"source": outcome.aligned_with}
        return {"schema": SCHEMA, "document": outcome.document, **source, "error": outcome.error}
    return outcome.to_dict()


def _codes(result: Result) -> list[str]:
    return list(dict.fromkeys(note.code for note in result.notes))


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
        *(" ".join(_codes(result)), None),
    ]


def _pair_row(pair: Pair, codes: dict[str, list[str]]) -> list[object]:
    scores = pair.score, pair.a_score, pair.b_score
    notes = " ".join(codes[pair.a]), " ".join(codes[pair.b])
    return [pair.a, pair.b, *scores, pair.flagged, len(pair.passages), *notes, None]


def write_results(out: TextIO, format: str, outcomes: Iterable[Result | Failure]) -> None:
    if format == "csv":
        return write_csv(out, _RESULT_COLUMNS, map(_result_row, outcomes))
    for outcome in outcomes:
        write_json(out, _record(outcome))


def write_pairs(
    out: TextIO, format: str, outcomes: Sequence[Result | Failure], pairs: Sequence[Pair]
) -> None:
    """A record for each pair, then for each unread file."""
    codes = {each.document: _codes(each) for each in outcomes if isinstance(each, Result)}
    failures = [each for each in outcomes if isinstance(each, Failure)]
    if format == "csv":
        rows = [_pair_row(pair, codes) for pair in pairs]
        rows += [_failure_row(failure, _PAIR_COLUMNS) for failure in failures]
        return write_csv(out, _PAIR_COLUMNS, rows)
    for pair in pairs:
        write_json(out, pair.to_dict() | {"a_notes": codes[pair.a], "b_notes": codes[pair.b]})
    write_results(out, format, failures)
