"""Options that several commands share, each group gathered into one value."""

from __future__ import annotations

import functools
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]
DEFAULT_INDEX = "index.plag"
PATH = click.Path(readable=False, allow_dash=True)
_SUFFIX_FORMATS = {"jsonl": "json", "ndjson": "json", "htm": "html"}


def bundle(name: str, make: Callable[[dict[str, Any]], Any], *options: Decorator) -> Decorator:
    """Add options to a command, and pass it one argument that `make` takes out of their values."""

    def decorate(function: Command) -> Command:
        @functools.wraps(function)
        def gathered(**values: Any) -> Any:
            made = make(values)
            return function(**values, **{name: made})

        command: Command = gathered
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def switch(*names: str, help: str) -> Decorator:
    """An on/off option. Its `--no-` form lets the command line overrule a settings file."""
    spellings = [f"{name}/--no-{name[2:]}" if name.startswith("--") else name for name in names]
    return click.option(*spellings, default=False, help=help)


def _inputs() -> Iterator[str]:
    """Every path that the running command names as input."""
    context = click.get_current_context()
    for parameter in context.command.params:
        if parameter.type is PATH:
            value = context.params.get(str(parameter.name)) or ()
            yield from [value] if isinstance(value, str) else value


def _require_usable_stdin() -> None:
    """Otherwise an input would be read as empty, and pass as clean."""
    uses = sum(given == "-" for given in _inputs())
    if uses > 1:
        raise SettingError("standard input can be read only once. Name a file for the other -")
    if uses and sys.stdin is None:
        raise SettingError("standard input is closed. Name a file instead of -")


def _reading(values: dict[str, Any]) -> object:
    from plagcheck.readers.document import ReadOptions

    _require_usable_stdin()
    written = click.get_current_context().params
    avoid = map(written.get, ("output_path", "save", "baseline", "write_baseline", "reports"))
    return ReadOptions(
        **{key: values.pop(key) for key in ("encoding", "id_field", "ocr", "ocr_language")},
        text_fields=tuple(dict.fromkeys(values.pop("text_field"))),
        include=tuple(values.pop("include")),
        ignore=tuple(values.pop("ignore")),
        avoid=tuple(os.path.abspath(path) for path in avoid if path),
    )


reading_options = bundle(
    "reading",
    _reading,
    click.option("--include", metavar="GLOB", multiple=True, help="In folders, read only these."),
    click.option("--ignore", metavar="GLOB", multiple=True, help="Pass over these."),
    click.option("--encoding", metavar="NAME", help="Decode text as this, instead of detecting."),
    click.option(
        "--text-field",
        metavar="NAME",
        multiple=True,
        help="The field of a record that holds its text; repeat for more, or * for all prose.",
    ),
    click.option("--id-field", metavar="NAME", help="The field that names a record."),
    switch("--ocr", help="Read pictures and scanned pages, with Tesseract."),
    click.option(
        "--ocr-language",
        metavar="CODE",
        default="eng",
        help="Their language, such as deu or eng+fra.  [default: eng]",
    ),
)


@dataclass(frozen=True)
class Output:
    format: str
    path: str | None
    quiet: bool

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        from plagcheck.report.output import open_output

        with open_output(
            self.path, for_spreadsheet=self.format == "csv", for_person=self.format == "text"
        ) as stream:
            yield stream


def require_not_input(path: str | None) -> None:
    """Refuse to write over a file that the running command names as input."""
    if path is None or not os.path.isfile(path):
        return
    if any(os.path.exists(given) and os.path.samefile(given, path) for given in _inputs()):
        raise SettingError(f"{path} is also an input. Write to another file")


def _output(formats: Sequence[str], values: dict[str, Any]) -> Output:
    path, format = values.pop("output_path"), values.pop("format")
    require_not_input(path)
    # These would otherwise come to light only after the work is done.
    if path and os.path.isdir(path):
        raise SettingError(f"cannot write {path}: is a directory. Name a file")
    if path and not os.path.isdir(os.path.dirname(path) or "."):
        raise SettingError(f"cannot write {path}: no such file or directory. Make its folder")
    suffix = os.path.splitext(path or "")[1][1:].lower()
    if (named := _SUFFIX_FORMATS.get(suffix, suffix)) in formats and not is_typed("format"):
        format = named
    return Output(format, path if path and path != "-" else None, values.pop("quiet"))


def output_options(formats: Sequence[str] = ("text", "json", "csv")) -> Decorator:
    return bundle(
        "output",
        functools.partial(_output, formats),
        click.option(
            "--format",
            type=click.Choice(formats),
            default="text",
            help="[default: as the output file's extension, else text]",
        ),
        click.option(
            "-o",
            "--output",
            "output_path",
            type=click.Path(readable=False, allow_dash=True),
            metavar="FILE",
            help="Write to a file.",
        ),
        switch("-q", "--quiet", help="No progress, warnings or summary."),
    )


def _workers(values: dict[str, Any]) -> Workers:
    from plagcheck.parallel.workers import Workers, available_cores

    jobs, scheduler = values.pop("jobs") or available_cores(), values.pop("scheduler", None)
    if scheduler is None:
        return click.get_current_context().with_resource(Workers(jobs))
    from plagcheck.parallel.cluster import Cluster

    return click.get_current_context().with_resource(Cluster(jobs, scheduler))


_jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Processes.  [default: all cores]"
)
_scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
worker_options = bundle("workers", _workers, _jobs)
cluster_options = bundle("workers", _workers, _jobs, _scheduler)

paths_argument = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
skip_errors_option = switch(
    "--skip-errors", help="Report unreadable files, but do not exit 2 for them."
)


def index_option(help: str = "The index.") -> Decorator:
    text = f"{help}  [default: $PLAGCHECK_INDEX, else {DEFAULT_INDEX}]"
    return click.option(
        "-i", "--index", type=PATH, metavar="FILE", default=DEFAULT_INDEX, help=text
    )


indexes_option = click.option(
    "-i",
    "--index",
    type=PATH,
    metavar="FILE",
    multiple=True,
    default=[DEFAULT_INDEX],
    help="An index or a folder of them; repeat for more.  "
    f"[default: $PLAGCHECK_INDEX, else {DEFAULT_INDEX}]",
)


def is_typed(name: str) -> bool:
    """Whether a value comes from the command line, and not from settings or a default."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.COMMANDLINE


def ngram_options(function: Command) -> Command:
    unit = click.option(
        "--unit", type=click.Choice(["word", "char"]), default="word", help="[default: word]"
    )
    size = click.option("--ngram", default=4, metavar="N", help="N-gram length.  [default: 4]")
    return size(unit(function))


def no_documents(paths: Sequence[str]) -> SettingError:
    return SettingError(
        f"no documents in {', '.join(paths[:3])}. Check the path, --include and --ignore"
    )
