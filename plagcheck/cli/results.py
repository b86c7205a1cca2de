"""Writing a Report where the options of check, align and pairs say."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from plagcheck.cli.console import print_warning, print_warnings
from plagcheck.cli.options import input_paths
from plagcheck.cli.running import Run
from plagcheck.errors import SettingError
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.api.report import Report

FORMATS = ("text", "json", "csv", "html", "sarif", "github")


@dataclass(frozen=True)
class Writing:
    """The options that say what to write, besides -o and --format."""

    passages: bool = False
    write_baseline: str | None = None
    reports: str | None = None
    write_roster: str | None = None
    cases: bool = False

    def require_usable(self, output: str | None) -> None:
        """Refuse now what would otherwise fail after the work is done."""
        if self.write_baseline:
            from plagcheck.detect.baseline import require_replaceable

            if output and os.path.realpath(output) == os.path.realpath(self.write_baseline):
                raise SettingError(f"{output} cannot be both baseline and output. Name two files")
            require_replaceable(Path(self.write_baseline))
        if self.write_roster:
            from plagcheck.api.report import require_roster_place

            if output and os.path.realpath(output) == os.path.realpath(self.write_roster):
                raise SettingError(f"{output} cannot be both roster and output. Name two files")
            require_roster_place(self.write_roster, input_paths())

    def can_stream(self, run: Run) -> bool:
        """Whether the results are needed only once, and so need not be kept."""
        return not (self.reports or self.write_baseline or run.output.format == "html")

    def shows_bar(self, run: Run) -> bool:
        """A bar would garble results that go to the terminal as they come."""
        streams = self.can_stream(run) and (run.output.format != "text" or self.passages)
        return not (streams and run.output.is_terminal)

    def write(self, report: Report, run: Run) -> int:
        """Write the output, the authors' pages and the baseline. Return the exit code."""
        output = run.output
        looks: dict[str, Any] = {"cases": self.cases, "passages": self.passages}
        report.write(output.path, output.format, quiet=output.quiet, **looks)
        for line in report.opening if output.format != "text" or output.path else ():
            run.say(line)
        if self.write_roster:
            report.write_roster(self.write_roster)
            run.say(f"Wrote {self.write_roster}. Correct it, and give it as --roster.")
        if report.is_set and output.format in ("json", "csv") and not output.quiet:
            self._print_notes(report, run)
        if self.reports:
            pages = counted(len(report.write_pages(self.reports)), "page")
            run.say(f"Wrote {pages} to {self.reports}, one for each author.")
            # This one is printed even with --quiet, since the folder may go out to a class.
            for note in [note for note in report.warnings if note.code == "earlier-pages"]:
                print_warning(note.message)
                report.log.warnings.remove(note)
        if self.write_baseline:
            accepted = counted(report.write_baseline(self.write_baseline), "passage")
            run.say(f"Accepted {accepted} in {self.write_baseline}")
            return run.exit_code()
        return report.exit_code

    def _print_notes(self, report: Report, run: Run) -> None:
        """A list of pairs has no place for common wording, or for a document that is in no pair."""
        from plagcheck.report.style import Style
        from plagcheck.report.terminal.totals import common_lines
        from plagcheck.report.terminal.view import TerminalView

        print_warnings([f"{r.document}: {note}" for r in report.results for note in r.notes])
        print_warnings([note for case in report.cases for note in case.notes])
        view = TerminalView(report, Style.of(sys.stderr), self.passages)
        sys.stderr.writelines(line + "\n" for line in common_lines(view, report.results) if line)
