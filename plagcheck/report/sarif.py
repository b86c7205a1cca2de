"""Results as a SARIF 2.1.0 log."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO
from urllib.parse import quote

from plagcheck import __version__
from plagcheck.core.hashing import hash_bytes
from plagcheck.detect.result import Result
from plagcheck.readers.document import Failure
from plagcheck.report.findings import RULES, Message, file_of, messages_of
from plagcheck.report.output import write_json

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
# SARIF reads brackets in a message as links, and braces as placeholders.
_LITERAL = str.maketrans({"[": "\\[", "]": "\\]", "\\": "\\\\", "{": "{{", "}": "}}"})


def _location(name: str, line: int | None, end_line: int | None) -> dict[str, Any]:
    path = file_of(name)
    uri = Path(path).as_uri() if os.path.isabs(path) else quote(path, errors="replace")
    region = {"startLine": line or 1, "endLine": end_line or line or 1}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _result(message: Message, seen: Counter[str]) -> dict[str, Any]:
    passage = message.passage
    what = passage.fingerprint if passage else message.text.partition(":")[0]
    key = f"{os.path.normpath(message.document)}\0{what}".encode(errors="replace")
    seen[fingerprint := f"{hash_bytes(key):016x}"] += 1
    result = {
        "ruleId": message.rule,
        "ruleIndex": list(RULES).index(message.rule),
        "level": message.level,
        "message": {"text": message.text.translate(_LITERAL)},
        "locations": [_location(message.document, message.line, message.end_line)],
        "partialFingerprints": {"plagcheck/v1": f"{fingerprint}:{seen[fingerprint]}"},
    }
    if passage and passage.source:
        source = _location(passage.source, passage.source_line, passage.source_end_line)
        result["relatedLocations"] = [{"id": 1, **source, "message": {"text": "the source"}}]
    return result


def write_sarif(out: TextIO, outcomes: Iterable[Result | Failure]) -> None:
    seen: Counter[str] = Counter()
    results = [_result(message, seen) for outcome in outcomes for message in messages_of(outcome)]
    rules = [{"id": rule, "shortDescription": {"text": text}} for rule, text in RULES.items()]
    is_whole = all(result["ruleId"] != "unreadable" for result in results)
    run = {
        "tool": {"driver": {"name": "plagcheck", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": is_whole}],
        "results": results,
    }
    write_json(out, {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})
