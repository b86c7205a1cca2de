"""How a command reads, works and writes: the options for that, gathered into one `Run`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.cli import console
from plagcheck.cli.options import (
    Decorator,
    bundle,
    count,
    input_paths,
    is_typed,
    require_not_input,
    switch,
    value,
)
from plagcheck.cli.unused import warn_of_unused_flags
from plagcheck.errors import EXIT_CLEAN, EXIT_ERROR, EXIT_FLAGGED, SettingError

if TYPE_CHECKING:
    from plagcheck.index.job import Job, Progress
    from plagcheck.meaning.model import Model
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions
    from plagcheck.readers.reading import ReadLog

FORMATS = ("text", "json", "csv")


@dataclass(frozen=True)
class Output:
    format: str
    path: str | None
    quiet: bool
    is_input: bool = False

    def open(self) -> AbstractContextManager[TextIO]:
        from plagcheck.report.output import open_output

        return open_output(
            self.path,
            for_spreadsheet=self.format == "csv",
            for_person=self.format == "text",
            is_input=self.is_input,
        )

    @property
    def is_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    @property
    def shows_summary(self) -> bool:
        """--quiet drops a summary that is text, but not one that a program asked for."""
        return self.format != "text" or not self.quiet


@dataclass(frozen=True)
class Run:
    reading: ReadOptions
    output: Output
    jobs: int
    scheduler: str | None
    log: ReadLog
    skip_errors: bool

    @cached_property
    def workers(self) -> Workers:
        from plagcheck.parallel.opening import open_workers

        return click.get_current_context().with_resource(open_workers(self.jobs, self.scheduler))

    @contextmanager
    def _progress(self, corpus: Sequence[str], bar: bool) -> Iterator[Progress]:
        """A progress bar, whose "Reading" stage is measured against `corpus`."""
        bar = bar and not self.output.quiet
        size = self._size_of(corpus) if bar and sys.stderr.isatty() else None
        with console.progress(not bar) as draw:
            yield lambda stage, done, total: draw(
                stage, done, size if stage == "Reading" else total
            )

    @contextmanager
    def job(self, corpus: Sequence[str] = (), *, bar: bool = True) -> Iterator[Job]:
        """The log is printed even if the job ends in an error, since a failure may be its cause."""
        from plagcheck.code.stored import fingerprints_to_store
        from plagcheck.index.job import Job

        try:
            with self._progress(corpus, bar) as progress:
                job = Job(self.reading, self.workers, self.log, progress, self.skip_errors)
                yield replace(job, fingerprint=fingerprints_to_store)
        finally:
            self.print_log()

    @contextmanager
    def keywords(self, corpus: Sequence[str] = (), *, bar: bool = True) -> Iterator[dict[str, Any]]:
        """Like `job`, for a call of the API: these options as its keywords."""
        names = "include ignore encoding id_field ocr ocr_language code avoid".split()
        given = {name: getattr(self.reading, name) for name in names}
        given |= {"text_field": self.reading.text_fields, "skip_errors": self.skip_errors}
        given |= {"scheduler": self.scheduler} if self.scheduler is not None else {}
        is_shown = False  # Text on the screen names the skipped files, so the log need not.
        try:
            with self._progress(corpus, bar) as progress:
                yield given | {"jobs": self.jobs, "progress": progress, "log": self.log}
            is_shown = self.output.format == "text" and self.output.is_terminal
        finally:
            self.print_log(with_skipped=not is_shown)

    def _size_of(self, paths: Sequence[str]) -> int | None:
        from plagcheck.readers.discovery import discover
        from plagcheck.readers.reading import size_of

        stored = [path for path in paths if os.path.isdir(path) or os.path.isfile(path)]
        return sum(map(size_of, discover(stored, self.reading))) or None

    def print_log(self, *, with_skipped: bool = True) -> None:
        from plagcheck.readers.languages import skipped_code_warning

        log, has_flag = self.log, "code" in click.get_current_context().params
        warning = skipped_code_warning(log.skipped, reads_code=self.reading.code)
        warnings = [warning, *log.warnings] if has_flag and warning else log.warnings
        shown = replace(log, warnings=warnings, skipped=log.skipped if with_skipped else [])
        console.print_log(shown, self.output.quiet)

    def say(self, message: str) -> None:
        if not self.output.quiet:
            console.print_status(message)

    def warn(self, message: str) -> None:
        if not self.output.quiet:
            console.print_warning(message)

    def exit_code(self, flagged: bool = False) -> int:
        if self.log.failures and not self.skip_errors:
            return EXIT_ERROR
        return EXIT_FLAGGED if flagged else EXIT_CLEAN


def open_model(path: str | None) -> Model:
    """The model that --model names, or the default one. A download is announced even if quiet."""
    from plagcheck.meaning import model

    given = click.get_current_context().params
    shows_bar = sys.stderr.isatty() and not given.get("quiet")
    opened = model.open_model(path, console.print_status, shows_bar)
    return replace(opened, threads=given.get("jobs"))


def model_if(deep: bool, path: str | None) -> Model | None:
    if not deep and is_typed("model"):
        raise click.UsageError("--model names the model for --deep. Add --deep.")
    return open_model(path) if deep else None


def _reading(values: dict[str, Any]) -> ReadOptions:
    from plagcheck.readers.document import ReadOptions

    # In either case an input would be read as empty, and pass as clean.
    stdin_uses = sum(given == "-" for given in input_paths())
    if stdin_uses > 1:
        raise SettingError("standard input can be read only once. Name a file for the other -")
    if stdin_uses and sys.stdin is None:
        raise SettingError("standard input is closed. Name a file instead of -")
    written = click.get_current_context().params
    avoid = map(
        written.get,
        ("output_path", "save", "baseline", "write_baseline", "write_roster", "reports"),
    )
    return ReadOptions(
        **{key: values.pop(key) for key in ("encoding", "id_field", "ocr", "ocr_language")},
        text_fields=tuple(dict.fromkeys(values.pop("text_field"))),
        # The --language of `dupes` is that of its stop words, and implies no --code.
        code="code" in values and (values.pop("code") or written.get("language") is not None),
        include=tuple(values.pop("include")),
        ignore=tuple(values.pop("ignore")),
        avoid=tuple(os.path.abspath(path) for path in avoid if path),
    )


def _output(formats: Sequence[str], values: dict[str, Any]) -> Output:
    from plagcheck.readers import overwriting
    from plagcheck.report import destination

    path, format, quiet = values.pop("output_path"), values.pop("format"), values.pop("quiet")
    if not path or path == "-":
        return Output(format, None, quiet)
    # These would otherwise come to light only after the work is done.
    destination.require_file_place(path)
    # What `ingest` writes is documents, so it cannot be told from an input until it is written.
    given = click.get_current_context().params
    is_input = "emit" in given and overwriting.is_met_in(path, input_paths(), given["ignore"])
    if is_input:
        overwriting.require_not_named(path, input_paths())
    else:
        require_not_input(path)
    format = destination.format_for(path, formats, format, is_chosen=is_typed("format"))
    return Output(format, path, quiet, is_input)


def _require_safe_outputs(given: dict[str, Any]) -> None:
    """Refuse to save over an input, and a --reports folder that holds inputs."""
    from plagcheck.readers import overwriting

    if save := given.get("save"):
        require_not_input(save)
    if (reports := given.get("reports")) is not None:
        overwriting.require_pages_folder(reports, input_paths(), given["ignore"])


def _run(formats: Sequence[str], values: dict[str, Any]) -> Run:
    from plagcheck.parallel.workers import available_cores
    from plagcheck.readers.reading import ReadLog

    reading, output = _reading(values), _output(formats, values)
    _require_safe_outputs(click.get_current_context().params)
    warn_of_unused_flags(output.format)
    jobs, scheduler = values.pop("jobs", 1) or available_cores(), values.pop("scheduler", None)
    return Run(reading, output, jobs, scheduler, ReadLog(), values.pop("skip_errors", False))


_READING_OPTIONS = (
    value("--include", "GLOB", "In folders, read only these.", multiple=True),
    value("--ignore", "GLOB", "Pass over these.", multiple=True),
    value("--encoding", "NAME", "Decode text as this, instead of detecting."),
    value(
        "--text-field",
        "NAME",
        "The field of a record that holds its text; repeat for more, or * for all prose.",
        multiple=True,
    ),
    value("--id-field", "NAME", "The field that names a record."),
    switch("--ocr", help="Read pictures and scanned pages, with Tesseract."),
    value("--ocr-language", "CODE", "Their language, such as deu or eng+fra.", "eng"),
)
CODE = switch("--code", help="Read source files and code cells, and compare them as programs.")
JOBS = count("-j --jobs", "Processes.  [default: all cores]")
SCHEDULER = value("--scheduler", "ADDRESS", "Run on this Dask cluster.")
SKIP_ERRORS = switch("--skip-errors", help="Report unreadable files, but do not exit 2 for them.")


def _output_options(formats: Sequence[str]) -> tuple[Decorator, ...]:
    named = f"{', '.join(formats[:-1])} or {formats[-1]}"
    return (
        value(
            "-o --output output_path",
            "FILE",
            "Write to a file, in the format of its extension.",
            type=click.Path(readable=False, allow_dash=True),
        ),
        value("--format", "NAME", f"One of {named}.", "text", type=click.Choice(formats)),
        switch("-q", "--quiet", help="No progress, warnings or summary."),
    )


output_options = bundle("output", partial(_output, FORMATS), *_output_options(FORMATS))


def run_options(*extra: Decorator, formats: Sequence[str] = FORMATS) -> Decorator:
    """Give a command its `run`. `extra` are those of CODE, JOBS and the like that it has."""
    options = (*_READING_OPTIONS, *_output_options(formats), *extra)
    return bundle("run", partial(_run, formats), *options)
