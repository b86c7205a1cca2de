"""The Report: a finished run, and the ways to write it."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar, Self, TextIO

from plagcheck.api.options import StrPath
from plagcheck.errors import EXIT_CLEAN, EXIT_ERROR, EXIT_FLAGGED, SettingError
from plagcheck.readers import overwriting, roster_file
from plagcheck.report import destination
from plagcheck.report.data import ReportData
from plagcheck.report.output import open_output, write_csv
from plagcheck.text.notes import Note, counted

FORMATS = ("text", "json", "csv", "html", "sarif", "github")


def choose_format(
    path: StrPath | None,
    format: str | None,
    formats: Sequence[str],
    inputs: Iterable[str],
    ignore: Sequence[str] = (),
) -> str:
    """The format to write, by the extension unless one is given. An unsafe path is refused."""
    if path is not None and path != "-":
        destination.require_file_place(target := os.fspath(path))
        overwriting.require_not_input(target, inputs, ignore)
        format = destination.format_for(target, formats, format or "text", is_chosen=bool(format))
    if format not in (None, *formats):
        raise SettingError(f"there is no format {format!r}. Choose from: {', '.join(formats)}")
    return format or "text"


def open_report(path: StrPath | None, format: str) -> AbstractContextManager[TextIO]:
    target = None if path is None or path == "-" else os.fspath(path)
    return open_output(target, for_spreadsheet=format == "csv", for_person=format == "text")


def require_roster_place(path: str, inputs: Iterable[str]) -> None:
    """A roster replaces no file but an earlier roster, and not the one that the run reads."""
    if path == "-":
        raise SettingError("--write-roster takes the name of a file, such as roster.csv")
    destination.require_file_place(path)
    destination.require_own_extension(path, "--write-roster", "roster.csv")
    overwriting.require_not_named(path, inputs)
    if os.path.isfile(path) and os.path.getsize(path) and not roster_file.is_roster(path):
        raise SettingError(f"{path} exists, and is no roster. Name another file for --write-roster")


@dataclass(eq=False, repr=False)
class Report(ReportData):
    """What `check`, `pairs` or `align_pairs` found: its `cases`, `results`, `pairs` and `unread`.

    docs/python-api.md lists all that it holds.
    """

    COURSE: ClassVar[str] = roster_file.COURSE
    LEFT_OUT: ClassVar[str] = roster_file.LEFT_OUT
    inputs: Sequence[str] = ()
    """Every path that the run read, which no output may replace."""
    _running: Generator[object] | None = field(default=None, init=False)

    def __repr__(self) -> str:
        if "outcomes" not in vars(self) and not self.is_set:
            return "<Report: streaming>"
        flagged = sum(case.flagged for case in self.cases)
        counts = f"{len(self.results)} results, {len(self.cases)} cases ({flagged} flagged)"
        return f"<Report: {counts}, {len(self.unread)} unread>"

    def streaming(self, running: Generator[object]) -> Self:
        """Leave the run going. It is ended, and its scratch files removed, when writing ends."""
        self._running = running
        return self

    def finished(self) -> Self:
        """Run to the end, and keep every result."""
        _ = self.outcomes
        return self

    @property
    def exit_code(self) -> int:
        """The command's: 2 if a file is unread, unless `skip_errors`; else 1 if any is flagged."""
        flagged = self.flagged
        if self.unread and not self.settings.skip_errors:
            return EXIT_ERROR
        return EXIT_FLAGGED if flagged else EXIT_CLEAN

    def write(
        self,
        path: StrPath | None = None,
        format: str | None = None,
        *,
        cases: bool = False,
        passages: bool = False,
        quiet: bool = False,
    ) -> None:
        """Write what the command writes: to a file, by its extension, or to standard output."""
        format = choose_format(path, format, FORMATS, self.inputs, self.settings.reading.ignore)
        opened, is_file = open_report(path, format), path not in (None, "-")
        with closing(self._running) if self._running else nullcontext(), opened as out:
            if format == "text":
                from plagcheck.report.terminal.text import write_text

                write_text(out, self, everything=passages, quiet=quiet, is_file=is_file)
            else:
                self._write_as(out, format, cases)

    def _write_as(self, out: TextIO, format: str, cases: bool) -> None:
        if format == "html":
            from plagcheck.report.html import write_html

            write_html(out, self)
        elif format == "sarif":
            from plagcheck.report.machine.sarif import write_sarif

            write_sarif(out, self)
        elif format == "github":
            from plagcheck.report.machine.github import write_github

            write_github(out, self)
        else:
            from plagcheck.report.machine.records import write_records

            write_records(out, format, self, cases)

    def write_pages(self, folder: StrPath) -> list[Path]:
        """Write a page for each author, as --reports does, and return the files."""
        from plagcheck.report.html import earlier_pages, write_author_pages

        overwriting.require_pages_folder(
            os.fspath(folder), self.inputs, self.settings.reading.ignore
        )
        written = write_author_pages(os.fspath(folder), self)
        if stale := earlier_pages(os.fspath(folder), written):
            message = (
                f"{os.fspath(folder)} also holds {counted(len(stale), 'page')} of an earlier run "
                f"({', '.join(stale[:3])}{', ...' * (len(stale) > 3)}). "
                "Remove those before you hand the folder out, or write to a new one"
            )
            self.log.warnings.append(Note("earlier-pages", message))
        return written

    def write_roster(self, path: StrPath) -> None:
        """Write who wrote what, as --write-roster does, for `roster` to read once corrected."""
        require_roster_place(target := os.fspath(path), self.inputs)
        if not self._is_streamed:  # The roster is whole only once every file has been met.
            self.finished()
        with open_output(target, for_spreadsheet=True) as out:
            write_csv(out, ("file", "author"), self.roster.entries.items())

    def write_baseline(self, path: StrPath) -> int:
        """Accept today's passages, as --write-baseline does, and return their number."""
        from plagcheck.detect.baseline import write_baseline

        return write_baseline(Path(path), self.results)
