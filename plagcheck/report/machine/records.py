"""Results as JSON Lines and CSV."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TextIO

from plagcheck.detect.result import SCHEMA, Pair, Result
from plagcheck.readers.document import Failure
from plagcheck.report.data import ReportData
from plagcheck.report.findings import group_findings
from plagcheck.report.output import Json, write_csv, write_json

# Scripts may count on a column's position, so new ones go at the end.
_RESULT_COLUMNS = (
    *("document", "words", "score", "containment", "flagged", "source", "source_score"),
    *("sources", "passages", "excluded_words", "notes", "error"),
    *("verbatim_score", "reworded_score", "unread_sources", "skipped", "findings"),
    *("flagged_by", "reason"),
)
_PAIR_COLUMNS = (
    *("a", "b", "score", "a_score", "b_score", "flagged", "passages"),
    *("a_notes", "b_notes", "error"),
    *("verbatim_score", "reworded_score", "a_author", "b_author", "b_is_source", "group"),
    *("skipped", "findings", "question", "b_is_own_work", "flagged_by", "reason"),
    *("similarity", "worth_a_look"),
)
_CASE_COLUMNS = (
    *("id", "a", "b", "score", "a_score", "b_score", "flagged", "flagged_by", "reason", "group"),
    *("verbatim_score", "reworded_score", "similarity", "b_is_source", "b_is_own_work"),
    *("passages", "a_documents", "b_documents", "notes", "error", "skipped", "worth_a_look"),
)
_MAX_CELL = 32_000  # Excel's cell holds 32,767 characters


def _judged(judged: Result | Pair, for_csv: bool) -> Json:
    """A spreadsheet's record also has what a person's views give."""
    if not for_csv:
        return judged.to_dict()
    return judged.to_dict() | {
        "findings": len(group_findings(judged.passages)),
        "flagged_by": judged.flagged_by,
        "reason": judged.reason,
    }


def _record(outcome: Result | Failure, for_csv: bool = False) -> Json:
    if isinstance(outcome, Failure):
        source = {} if outcome.aligned_with is None else {"source": outcome.aligned_with}
        return {
            "schema": SCHEMA,
            "document": outcome.document,
            **source,
            "error": outcome.error,
            "code": outcome.code,
        }
    return _judged(outcome, for_csv)


def _codes(result: Result) -> list[str]:
    return list(dict.fromkeys(note.code for note in result.notes))


def _listed(names: Sequence[str]) -> str:
    """Names in one cell, as many as fit."""
    room = _MAX_CELL
    for count, name in enumerate(names):
        if (room := room - len(name) - 3) < 0:
            return " | ".join([*names[:count], f"and {len(names) - count:,} more"])
    return " | ".join(names)


def _row(record: Json, columns: Sequence[str]) -> list[object]:
    """A JSON object's values as cells: lists become counts, codes or names."""
    cells = {"a": record.get("document"), **record}
    if "error" in record:
        cells.pop("source", None)
    if record.get("sources"):
        main = record["sources"][0]
        cells |= {"source": main["source"], "source_score": main["score"]}
    cells |= {key: len(record[key]) for key in ("sources", "passages") if key in record}
    cells |= {key: " ".join(record.get(key, ())) for key in ("a_notes", "b_notes")}
    cells["notes"] = " ".join(dict.fromkeys(note["code"] for note in record.get("notes", ())))
    cells |= {k: _listed(record.get(k, ())) for k in ("skipped", "a_documents", "b_documents")}
    cells["unread_sources"] = _listed([f["document"] for f in record.get("unread_sources", ())])
    return [cells.get(column) for column in columns]


def _with_unchecked(
    records: Iterable[Json], report: ReportData, unread_sources: Sequence[Failure] = ()
) -> Iterator[Json]:
    """The last record also names the files that have none, so that no line is added for them."""
    held = None
    try:
        for record in records:
            ready, held = held, record
            if ready:
                yield ready
    except (Exception, KeyboardInterrupt):
        if held:  # a run that is cut short still gives every result that it has
            yield held
        raise
    if held:
        unread = [
            {"document": each.document, "error": each.error, "code": each.code}
            for each in unread_sources
        ]
        lists = {"unread_sources": unread, "skipped": list(report.skipped)}
        yield held | {key: names for key, names in lists.items() if names}


def write_records(out: TextIO, format: str, report: ReportData, cases: bool = False) -> None:
    """Write a record for each outcome, or else for each pair or case and then each unread file."""
    if cases:
        return write_cases(out, format, case_records(report))
    if report.is_set:
        records = chain(_pair_records(report, format == "csv"), _unread(report))
        return _write(out, format, _PAIR_COLUMNS, _with_unchecked(records, report))
    each = (_record(outcome, format == "csv") for outcome in report)
    _write(out, format, _RESULT_COLUMNS, _with_unchecked(each, report, report.unread_sources))


def case_records(report: ReportData) -> Iterator[Json]:
    return _with_unchecked(chain((c.to_dict() for c in report.cases), _unread(report)), report)


def write_cases(
    out: TextIO, format: str, records: Iterable[Json], more_columns: Sequence[str] = ()
) -> None:
    _write(out, format, (*_CASE_COLUMNS, *more_columns), records)


def _write(out: TextIO, format: str, columns: Sequence[str], records: Iterable[Json]) -> None:
    if format == "csv":
        return write_csv(out, columns, (_row(record, columns) for record in records))
    for record in records:
        write_json(out, record)


def _pair_records(report: ReportData, for_csv: bool) -> Iterator[Json]:
    codes = {each.document: _codes(each) for each in report.results}
    for pair in report.pairs:
        b_notes = [] if pair.b_is_source else codes[pair.b]
        yield _judged(pair, for_csv) | {"a_notes": codes[pair.a], "b_notes": b_notes}


def _unread(report: ReportData) -> Iterator[Json]:
    for failure in (each for each in report.outcomes if isinstance(each, Failure)):
        author = report.authors.get(failure.document)
        yield _record(failure) | ({"a_author": author} if author else {})
    yield from map(_record, report.unread_sources)
