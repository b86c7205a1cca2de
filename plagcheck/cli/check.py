"""plagcheck check"""

from __future__ import annotations

import os
import sys
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.checking import FORMATS, Checking, Report, checking_options
from plagcheck.cli.console import exit_code
from plagcheck.cli.jobs import running

if TYPE_CHECKING:
    from plagcheck.index.job import Job
    from plagcheck.index.shards import Shards
    from plagcheck.readers.document import ReadOptions
    from plagcheck.workers import Workers


def _listed(listing: str, null: bool, job: Job) -> list[str]:
    """Listed files are chosen as in a folder, since a change may touch files of any type."""
    from plagcheck.readers.discovery import choose, name_of
    from plagcheck.readers.document import Skipped

    with open(sys.stdin.fileno() if listing == "-" else listing, "rb", closefd=listing != "-") as f:
        content = f.read().removeprefix(b"\xef\xbb\xbf")
    paths = []
    for path in map(os.fsdecode, content.split(b"\0") if null else content.splitlines()):
        if "\0" in path:
            raise click.UsageError(f"The names in {listing} end in NUL bytes. Add -0.")
        wanted = path and (os.path.isdir(path) or choose(name_of(path), name_of(path), job.reading))
        if isinstance(wanted, Skipped) or (wanted is False and not _holds_text(path)):
            job.log.skipped.append(name_of(path))
        elif path and wanted is not None and os.path.abspath(path) not in job.reading.avoid:
            paths.append(os.path.join(".", path) if path == "-" else path)
    return paths


def _holds_text(path: str) -> bool:
    if os.path.basename(path).startswith("."):
        return False
    try:
        with open(path, "rb") as stream:
            head = stream.read(1024)
    except OSError:
        return True  # so that reading it reports the cause
    return b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff", b"PK", b"%PDF"))


def _open(index: tuple[str, ...], against: tuple[str, ...], job: Job, stack: ExitStack) -> Shards:
    from plagcheck.index.shards import open_shards

    if not against:
        return open_shards(index)
    from plagcheck.index.building import EmptyCorpusError, temporary_index

    # --include chooses among the suspects, so it must not thin out the corpus.
    reading = replace(job.reading, include=())
    try:
        return stack.enter_context(temporary_index(against, replace(job, reading=reading)))
    except EmptyCorpusError as error:
        raise EmptyCorpusError(f"{', '.join(against[:3])}: {error}") from error


@click.command("check", short_help="Score suspects against an index.")
@click.argument("paths", metavar="PATH...", nargs=-1, type=options.PATH)
@options.indexes_option
@click.option(
    "--against", multiple=True, type=options.PATH, metavar="CORPUS", help="Use no saved index."
)
@click.option(
    "--files-from", type=options.PATH, metavar="FILE", help="Check the files listed here, or in -."
)
@click.option("-0", "--null", is_flag=True, help="The listed names end in NUL, not a line end.")
@checking_options
@options.reading_options
@options.output_options(FORMATS)
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    index: tuple[str, ...],
    against: tuple[str, ...],
    files_from: str | None,
    null: bool,
    checking: Checking,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Find the passages of each suspect that are in the corpus, copied or reworded.

    The score is the share of the suspect's words that lie in a passage.
    Exit 1 means that a score is above the threshold.

    \b
    Examples:
      plagcheck check suspect.txt
      plagcheck check essays/ --exclude quotes --format html -o report.html
      git diff --name-only -z | plagcheck check --files-from - -0
    """
    from plagcheck.detect.checker import Checker, check_all

    if not paths and files_from is None:
        raise click.UsageError("Name a file or folder to check, or - for standard input.")
    if options.is_typed("index") and against:
        if options.is_typed("against"):
            raise click.UsageError("Give --index or --against, not both.")
        against = ()
    settings = checking.settings(reading)
    about = {"Corpus": ", ".join(against)} if against else {"Index": ", ".join(index)}
    report = Report(checking, output, {"Command": "check", **about})
    with (
        running(against, reading, workers, report.is_silent, skip_errors) as job,
        ExitStack() as stack,
    ):
        suspects = [*paths, *(_listed(files_from, null, job) if files_from else ())]
        if not suspects:
            return int(report.write([]))
        checker = Checker(_open(index, against, job, stack), settings, reading)
        outcomes = check_all(checker, suspects, job)
        first = next(outcomes, None)
        if first is None and files_from is None and not reading.ignore:
            raise options.no_documents(paths)
        flagged = report.write(chain([first] if first else [], outcomes))
    return exit_code(job.log, skip_errors, flagged)
