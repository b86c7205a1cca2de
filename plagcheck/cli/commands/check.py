"""plagcheck check"""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.classroom import Classroom, classroom_options
from plagcheck.cli.command import Command
from plagcheck.cli.console import then_clear
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import CODE, JOBS, SCHEDULER, SKIP_ERRORS, Run, run_options
from plagcheck.cli.sources import index_for_run
from plagcheck.errors import no_input_error

if TYPE_CHECKING:
    from plagcheck.detect.result import Result
    from plagcheck.readers.document import Failure


@click.command("check", cls=Command, short_help="Score suspects against an index.")
@options.paths(required=False)
@options.against("Check against these documents, with no saved index; repeat for more.")
@options.indexes
@options.value("--files-from", "FILE", "Check the files listed here, or in -.", type=options.PATH)
@click.option("-0", "--null", is_flag=True, help="The listed names end in NUL, not a line end.")
@classroom_options
@checking_options
@run_options(CODE, JOBS, SCHEDULER, SKIP_ERRORS, formats=FORMATS)
def command(
    paths: tuple[str, ...],
    index: tuple[str, ...],
    against: tuple[str, ...],
    against_field: tuple[str, ...],
    files_from: str | None,
    null: bool,
    classroom: Classroom,
    checking: Checking,
    run: Run,
) -> int:
    """Find the passages of each suspect that are in the corpus, copied or reworded.

    The score is the share of the suspect's words that lie in a passage.
    A suspect is flagged, with exit 1, for a score over 10% or for 80 words from one source.

    \b
    Examples:
      plagcheck check suspect.txt
      plagcheck check essays/ --exclude quotes --format html -o report.html
      git diff --name-only -z | plagcheck check --files-from - -0
    """
    from plagcheck.classroom.checking import check_suspects
    from plagcheck.cli.listing import listed_files
    from plagcheck.index.lookup import open_shards

    if not paths and not files_from:
        raise click.UsageError("Name a file or folder to check, or - for standard input.")
    if null and not files_from:
        raise click.UsageError("-0 describes a list of files. Add --files-from FILE.")
    if options.is_typed("index") and against:
        if options.is_typed("against"):
            raise click.UsageError("Give --index or --against, not both.")
        against = ()
    settings = checking.settings(run.reading)
    about = {"Corpus": ", ".join(against)} if against else {"Index": ", ".join(index)}
    report = Report(checking, settings, run, {"Command": "check", **about}, classroom=classroom)
    with run.job(against, bar=not report.streams_to_screen) as job:
        suspects = [*paths, *(listed_files(files_from, null, job) if files_from else ())]
        outcomes: Iterator[Result | Failure] = iter(())
        if suspects:
            if against:
                indexing = replace(job, model=settings.model)
                sources = index_for_run(against, against_field, indexing, run)
            else:
                sources = open_shards(index)
            unread = tuple(job.log.failures)
            report = replace(report, unread_sources=unread, skipped=job.log.skipped)
            checked = check_suspects(sources, settings, suspects, classroom.roster, job)
            outcomes = then_clear(checked, job.progress)
        first = next(outcomes, None)
        # A hook may name only files that --ignore leaves out, but an empty folder is a mistake.
        if first is None and paths and (not job.reading.ignore or any(map(os.path.isdir, paths))):
            raise no_input_error(paths)
        if first is None:
            run.say("No documents to check.")
        flagged = report.write(chain([first] if first else [], outcomes))
        if report.is_on_screen:
            run.forget_skipped()
    return run.exit_code(flagged)
