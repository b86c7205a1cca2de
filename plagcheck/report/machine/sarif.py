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
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.report.machine.messages import RULES, Message, Place, messages_of, place_of
from plagcheck.report.output import write_json
from plagcheck.report.style import harmless

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
# SARIF reads brackets in a message as links, and braces as placeholders.
_LITERAL = str.maketrans({"[": "\\[", "]": "\\]", "\\": "\\\\", "{": "{{", "}": "}}"})


def _location(place: Place) -> dict[str, Any]:
    path = place.file
    uri = Path(path).as_uri() if os.path.isabs(path) else quote(path, errors="replace")
    region = {"startLine": place.line or 1, "endLine": place.end_line or place.line or 1}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _result(message: Message, seen: Counter[str]) -> dict[str, Any]:
    passage = message.passage
    what = passage.fingerprint if passage else message.text.partition(":")[0]
    key = f"{named_from(top_folder(), message.document)}\0{what}".encode(errors="replace")
    seen[fingerprint := f"{hash_bytes(key):016x}"] += 1
    result = {
        "ruleId": message.rule,
        "ruleIndex": list(RULES).index(message.rule),
        "level": message.level,
        "message": {"text": harmless(message.text).translate(_LITERAL)},
        "locations": [_location(message.place())],
        "partialFingerprints": {"plagcheck/v1": f"{fingerprint}:{seen[fingerprint]}"},
    }
    if passage and passage.source:
        source = _location(place_of(passage.source, passage.source_line, passage.source_end_line))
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
