"""Results as GitHub Actions workflow commands, which show as annotations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO

from plagcheck.detect.result import Result
from plagcheck.readers.document import Failure
from plagcheck.report.machine.messages import messages_of
from plagcheck.report.style import harmless

_IN_MESSAGE = {ord("%"): "%25", ord("\r"): "%0D", ord("\n"): "%0A"}
_IN_PROPERTY = _IN_MESSAGE | {ord(":"): "%3A", ord(","): "%2C"}


def write_github(out: TextIO, outcomes: Iterable[Result | Failure]) -> None:
    for outcome in outcomes:
        for message in messages_of(outcome):
            place = message.place()
            properties = {
                "file": place.file,
                "line": place.line,
                "endLine": place.end_line,
                "title": f"plagcheck {message.rule}",
            }
            listed = ",".join(
                f"{key}={str(value).translate(_IN_PROPERTY)}"
                for key, value in properties.items()
                if value
            )
            level = "notice" if message.level == "note" else message.level
            out.write(harmless(f"::{level} {listed}::{message.text.translate(_IN_MESSAGE)}") + "\n")
