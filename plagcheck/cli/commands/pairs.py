"""plagcheck pairs"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.classroom import Classroom, classroom_options
from plagcheck.cli.console import exit_code
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


@click.command("pairs", short_help="Rank who shares text with whom in one set.")
@options.paths_argument
@classroom_options
@checking_options
@options.reading_options
@options.output_options(FORMATS)
@options.worker_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    classroom: Classroom,
    checking: Checking,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Find the pairs of documents that share text, with each side's share.

    A pair is flagged when either share is above the threshold.

    \b
    Examples:
      plagcheck pairs essays/ --template assignment.txt
      plagcheck pairs class.zip --format html -o report.html
    """
    from plagcheck.classes.pairing import find_pairs
    from plagcheck.detect.result import Result

    settings = checking.settings(reading)
    with running(paths, reading, workers, output.quiet, skip_errors) as job:
        outcomes, pairs = find_pairs(paths, settings, job, classroom.roster)
        # JSON and CSV have no record for a document in no pair, so its notes would be lost.
        # The other formats show every note themselves.
        job.log.warnings += [
            f"{outcome.document}: {note.message}"
            for outcome in outcomes
            if isinstance(outcome, Result) and output.format in ("json", "csv")
            for note in outcome.notes
        ]
    about = {"Command": "pairs", "Documents": ", ".join(paths[:5]) + ", ..." * (len(paths) > 5)}
    report = Report(checking, output, about, (), job.log.skipped, classroom)
    return exit_code(job.log, skip_errors, report.write(outcomes, pairs))
