"""Results as GitHub Actions workflow commands, which show as annotations."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TextIO

from plagcheck.errors import cause_of
from plagcheck.report.data import ReportData
from plagcheck.report.machine.messages import messages_of
from plagcheck.report.machine.step_summary import StepSummary
from plagcheck.report.style import harmless

_IN_MESSAGE = {ord("%"): "%25", ord("\r"): "%0D", ord("\n"): "%0A"}
_IN_PROPERTY = _IN_MESSAGE | {ord(":"): "%3A", ord(","): "%2C"}
_NAMES_PER_NOTICE = 3000  # characters, as the runner cuts a long message short


def _command(level: str, text: str, **properties: object) -> str:
    listed = ",".join(
        f"{key}={str(value).translate(_IN_PROPERTY)}" for key, value in properties.items() if value
    )
    return harmless(f"::{level} {listed}::{text.translate(_IN_MESSAGE)}") + "\n"


def _in_portions(names: Sequence[str]) -> Iterator[str]:
    portion = ""
    for name in names:
        if portion and len(portion) + len(name) > _NAMES_PER_NOTICE:
            yield portion
            portion = ""
        portion += f", {name}" if portion else name
    if portion:
        yield portion


def write_github(out: TextIO, report: ReportData) -> None:
    """A step shows only ten annotations of each level, so its summary gets the full table."""
    summary = StepSummary(report)
    for level, line in zip(("notice", "warning"), report.opening):
        out.write(_command(level, line, title="plagcheck authors"))
    for outcome in chain(report, report.unread_sources):
        summary.add(outcome)
        for message in messages_of(outcome, report):
            place, level = message.place(), "notice" if message.level == "note" else message.level
            where = {"file": place.file, "line": place.line, "endLine": place.end_line}
            out.write(
                _command(level, message.text(str), **where, title=f"plagcheck {message.rule}")
            )
    for names in _in_portions(report.skipped):
        out.write(
            _command("notice", f"Skipped as no documents: {names}", title="plagcheck skipped")
        )
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            summary.append_to(path)
        except OSError as error:
            text = f"cannot write {path}: {cause_of(error)}. Check GITHUB_STEP_SUMMARY"
            out.write(_command("warning", text, title="plagcheck summary"))
