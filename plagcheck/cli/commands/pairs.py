"""plagcheck pairs"""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace

import click

from plagcheck.cli import options
from plagcheck.cli.classroom import Classroom, classroom_options
from plagcheck.cli.command import Command
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import CODE, JOBS, SKIP_ERRORS, Run, run_options
from plagcheck.cli.sources import avoiding, index_for_run, open_earlier_work


def _listed(paths: Sequence[str]) -> str:
    return ", ".join(paths[:5]) + ", ..." * (len(paths) > 5)


@click.command("pairs", cls=Command, short_help="Rank who shares text with whom in one set.")
@options.paths()
@options.against("Put text down to these sources, such as the readings; repeat for more.")
@options.index("The same for an index, such as one of earlier years.", multiple=True, optional=True)
@classroom_options
@options.value("--author-field", "NAME", "The column that says who wrote a row, such as a team.")
@checking_options
@run_options(CODE, JOBS, SKIP_ERRORS, formats=FORMATS)
def command(
    paths: tuple[str, ...],
    against: tuple[str, ...],
    against_field: tuple[str, ...],
    index: tuple[str, ...],
    classroom: Classroom,
    author_field: str | None,
    checking: Checking,
    run: Run,
) -> int:
    """Find who shares text with whom, and gather them into groups.

    A pair is flagged if over 10% of either text is shared, or 80 words, and chance does not
    explain it. One author's files never pair.
    Text from a source makes a pair with that source, and none of classmates.

    \b
    Examples:
      plagcheck pairs download.zip --against readings/ -o report.html
      plagcheck pairs essays/ --group-by folder --template assignment.txt
      plagcheck pairs download.zip --index earlier.plag --reports pages/
      plagcheck pairs responses.xlsx
      plagcheck pairs homework.zip --code --template starter/
    """
    from plagcheck.classroom.pairing import find_pairs
    from plagcheck.detect.result import Result

    classroom = replace(classroom, roster=replace(classroom.roster, author_field=author_field))
    settings = checking.settings(run.reading)
    # A glob such as *.pdf may name a reading along with the essays.
    named = {os.path.abspath(path) for path in against}
    essays = [path for path in paths if os.path.abspath(path) not in named]
    if not essays:
        raise click.UsageError("--against names the class itself. Name the readings there.")
    with run.job((*against, *essays)) as job:
        indexing = replace(avoiding(essays, job), model=settings.model)
        earlier = open_earlier_work(index) if index else None
        readings = index_for_run(against, against_field, indexing, run) if against else None
        unread = tuple(job.log.failures)
        outcomes, pairs = find_pairs(
            essays, settings, avoiding(against, job), classroom.roster, readings, earlier
        )
        # JSON and CSV have no record for a document in no pair, so its notes would be lost.
        # The other formats show every note themselves.
        job.log.warnings += [
            f"{outcome.document}: {note.message}"
            for outcome in outcomes
            if isinstance(outcome, Result) and run.output.format in ("json", "csv")
            for note in outcome.notes
        ]
        about = {"Command": "pairs", "Documents": _listed(essays)}
        about |= {"Sources": _listed((*against, *index))} if against or index else {}
        report = Report(
            checking, settings, run, about, unread, tuple(job.log.skipped), classroom, against
        )
        if report.is_on_screen:
            run.forget_skipped()
    return run.exit_code(report.write(outcomes, pairs))
