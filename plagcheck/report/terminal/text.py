"""A report as text."""

from __future__ import annotations

from typing import TextIO

from plagcheck.report.data import ReportData
from plagcheck.report.style import Style
from plagcheck.report.terminal.view import TerminalView


def write_text(out: TextIO, report: ReportData, **looks: bool) -> None:
    """`looks` are the switches of `TerminalView`."""
    view = TerminalView(report, Style.of(out), **looks)
    if report.is_set:
        from plagcheck.report.terminal.pairs import case_lines

        lines = case_lines(view)
    else:
        from plagcheck.report.terminal.results import result_lines

        lines = result_lines(view)
    out.writelines(line + "\n" for line in lines)
