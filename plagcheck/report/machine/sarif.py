"""Results as a SARIF 2.1.0 log, within what GitHub's code scanning accepts."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, TextIO
from urllib.parse import quote

from plagcheck import __version__
from plagcheck.core.hashing import hash_bytes
from plagcheck.detect.result import Passage, Result
from plagcheck.readers.document import Failure
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.report.data import ReportData
from plagcheck.report.machine.file_lines import FileLines
from plagcheck.report.machine.messages import Message, Place, messages_of, origin_of, place_of
from plagcheck.report.machine.rules import RULES
from plagcheck.report.output import Json, write_json
from plagcheck.report.style import harmless

MAX_RESULTS = 25_000  # GitHub rejects a run that has more
_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
# SARIF reads brackets in a message as links, and braces as placeholders.
_LITERAL = str.maketrans({"[": "\\[", "]": "\\]", "\\": "\\\\", "{": "{{", "}": "}}"})
_LEVELS = ("error", "warning", "note")
_LEAD = 10_000  # characters before a passage in which the start of its line is sought


def _literal(text: str) -> str:
    return harmless(text).translate(_LITERAL)


def _artifact(place: Place) -> Json:
    path = place.file
    uri = Path(path).as_uri() if os.path.isabs(path) else quote(path, errors="replace")
    return {"artifactLocation": {"uri": uri}}


class _Run:
    """Makes the results of one run, each with a fingerprint of its own."""

    def __init__(self) -> None:
        self._read = lru_cache(maxsize=64)(FileLines.read)
        self._seen: Counter[object] = Counter()

    def _location(self, place: Place, before: str = "", passage: str = "") -> Json:
        """A place with no passage is a whole line, and one with no line is the file's first."""
        lines = place.line or 1, place.end_line or place.line or 1
        if place.line is None:
            before = passage = ""
        if file := self._read(place.path):
            start, end = file.columns(lines, before, passage)
        else:  # the columns of the text that was read, as the lines are
            file = FileLines(before + passage)
            start, end = file.columns((len(FileLines(before)), len(file)), before, passage)
        region = {"startLine": lines[0], "startColumn": start, "endLine": lines[1]}
        region["endColumn"] = max(end, start + 1 if lines[0] == lines[1] else 1)
        return {"physicalLocation": {**_artifact(place), "region": region}}

    def _fingerprints(self, message: Message, place: Place) -> Json:
        finding = message.finding
        what = finding.main.fingerprint if finding else message.opening.partition(":")[0]
        key = f"{named_from(top_folder(), message.document)}\0{what}".encode(errors="replace")
        self._seen[key] += 1
        by_words = f"{hash_bytes(key):016x}:{self._seen[key]}"
        # GitHub takes results with one file, rule and hash for one alert. So a line's hash goes
        # only to its first result, and the others are known by their words.
        self._seen[line := (place.file, place.line or 1, message.rule)] += 1
        file = self._read(place.path) if self._seen[line] == 1 else None
        by_line = file.line_hash(place.line or 1) if file else None
        return {"primaryLocationLineHash": by_line or by_words, "plagcheck/v1": by_words}

    def _source(self, number: int, passage: Passage) -> Json:
        place = place_of(passage.source or "", passage.source_line, passage.source_end_line)
        location = self._location(place, passage.source_before or "", passage.source_text or "")
        return {"id": number, **location, "message": {"text": "the source"}}

    def result(self, message: Message, outcome: Result | Failure) -> Json:
        place, before, text, extra = message.place(), "", "", dict[str, Any]()
        if message.finding and isinstance(outcome, Result):
            start, end = message.finding.span
            before, text = outcome.text[max(0, start - _LEAD) : start], outcome.text[start:end]
            extra["properties"] = _properties(message.finding.main, outcome)
        # GitHub shows a related location only where the message links to its id.
        sources = list(enumerate((each for each in message.named if each.source), 1))
        links = [f"[{_literal(origin_of(passage))}]({number})" for number, passage in sources]
        if sources:
            extra["relatedLocations"] = [self._source(*source) for source in sources]
        return {
            "ruleId": message.rule,
            "ruleIndex": list(RULES).index(message.rule),
            "level": message.level,
            "message": {"text": message.text(_literal, links)},
            "locations": [self._location(place, before, text)],
            "partialFingerprints": self._fingerprints(message, place),
            **extra,
        }


def _properties(passage: Passage, result: Result) -> Json:
    return {
        **{key: getattr(passage, key) for key in ("words", "similarity", "quoted", "cited")},
        **{key: getattr(result, key) for key in ("score", "verbatim_score", "reworded_score")},
        "flagged_by": result.flagged_by,
        **({} if passage.rank is None else {"caused_flag": passage.caused_flag}),
    }


def _gravest(results: list[Json]) -> list[Json]:
    """As many as GitHub accepts: unread files, then by level, then the longest passages."""

    def rank(at: int) -> tuple[bool, int, int]:
        result = results[at]
        words = result.get("properties", {}).get("words", 0)
        return result["ruleId"] != "unreadable", _LEVELS.index(result["level"]), -words

    return [results[at] for at in sorted(sorted(range(len(results)), key=rank)[:MAX_RESULTS])]


def _notifications(found: int, report: ReportData) -> Iterator[Json]:
    for line in report.opening:
        yield {"level": "note", "message": {"text": _literal(line)}}
    if found > MAX_RESULTS:
        text = (
            f"{found - MAX_RESULTS:,} of {found:,} results are left out, as GitHub accepts "
            f"{MAX_RESULTS:,}. For all of them, use --format json."
        )
        yield {"level": "warning", "message": {"text": text}}
    for name in report.skipped:
        yield {
            "level": "note",
            "message": {"text": _literal(f"{name} was skipped: it is no document.")},
            "locations": [{"physicalLocation": _artifact(place_of(name))}],
        }


def _rules() -> Iterator[Json]:
    for name, rule in RULES.items():
        yield {
            "id": name,
            "shortDescription": {"text": rule.summary},
            "fullDescription": {"text": rule.description},
            "help": {"text": rule.help},
            "defaultConfiguration": {"level": rule.level},
        }


def write_sarif(out: TextIO, report: ReportData) -> None:
    maker = _Run()
    results = [
        maker.result(message, each)
        for each in chain(report, report.unread_sources)
        for message in messages_of(each, report)
    ]
    invocation: Json = {"executionSuccessful": all(r["ruleId"] != "unreadable" for r in results)}
    if notifications := list(_notifications(len(results), report)):
        invocation["toolExecutionNotifications"] = notifications
    run = {
        "tool": {"driver": {"name": "plagcheck", "version": __version__, "rules": list(_rules())}},
        "invocations": [invocation],
        "columnKind": "utf16CodeUnits",
        "results": _gravest(results),
    }
    write_json(out, {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})
