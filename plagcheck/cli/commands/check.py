"""plagcheck check"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.classroom import Classroom, classroom_options
from plagcheck.cli.console import exit_code, print_status, then_clear
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.keeping import against_field_option
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import running
from plagcheck.cli.sources import index_for_run, require_corpus_for_fields

if TYPE_CHECKING:
    from plagcheck.detect.result import Result
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import Failure, ReadOptions


@click.command("check", short_help="Score suspects against an index.")
@click.argument("paths", metavar="PATH...", nargs=-1, type=options.PATH)
@options.indexes_option
@click.option(
    "--against",
    multiple=True,
    type=options.PATH,
    metavar="CORPUS",
    help="Check against these documents, with no saved index; repeat for more.",
)
@against_field_option
@click.option(
    "--files-from", type=options.PATH, metavar="FILE", help="Check the files listed here, or in -."
)
@click.option("-0", "--null", is_flag=True, help="The listed names end in NUL, not a line end.")
@classroom_options
@checking_options
@options.reading_options
@options.output_options(FORMATS)
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    index: tuple[str, ...],
    against: tuple[str, ...],
    against_field: tuple[str, ...],
    files_from: str | None,
    null: bool,
    classroom: Classroom,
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
    from plagcheck.cli.listing import listed_files
    from plagcheck.detect.against_index import Checker, check_all
    from plagcheck.index.lookup import open_shards

    if not paths and not files_from:
        raise click.UsageError("Name a file or folder to check, or - for standard input.")
    if null and not files_from:
        raise click.UsageError("-0 describes a list of files. Add --files-from FILE.")
    if options.is_typed("index") and against:
        if options.is_typed("against"):
            raise click.UsageError("Give --index or --against, not both.")
        against = ()
    require_corpus_for_fields(against)
    settings = checking.settings(reading)
    about = {"Corpus": ", ".join(against)} if against else {"Index": ", ".join(index)}
    report = Report(checking, output, {"Command": "check", **about}, classroom=classroom)
    with (
        running(against, reading, workers, report.is_silent, skip_errors) as job,
        ExitStack() as stack,
    ):
        suspects = [*paths, *(listed_files(files_from, null, job) if files_from else ())]
        outcomes: Iterator[Result | Failure] = iter(())
        if suspects:
            corpus = (
                index_for_run(
                    against, against_field, replace(job, model=settings.model), stack, output.quiet
                )
                if against
                else open_shards(index)
            )
            checker = Checker(corpus, settings, reading)
            report = replace(
                report, unread_sources=tuple(job.log.failures), skipped=job.log.skipped
            )
            checked = then_clear(check_all(checker, suspects, job), job.progress)
            outcomes = classroom.roster.results(checked, checker.check, job.log)
        first = next(outcomes, None)
        # A hook may name only files that --ignore leaves out, but an empty folder is a mistake.
        if first is None and paths and (not reading.ignore or any(map(os.path.isdir, paths))):
            raise options.no_documents(paths)
        if first is None and not output.quiet:
            print_status("No documents to check.")
        flagged = report.write(chain([first] if first else [], outcomes))
        if report.is_on_screen:
            job.log.skipped.clear()
    return exit_code(job.log, skip_errors, flagged)
