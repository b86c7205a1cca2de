"""plagcheck pairs"""

from __future__ import annotations

from typing import Any

import click

import plagcheck
from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.detection import checking_options, group_by, reports, roster, write_roster
from plagcheck.cli.results import FORMATS, Writing
from plagcheck.cli.running import CODE, JOBS, SKIP_ERRORS, Run, run_options


@click.command("pairs", cls=Command, short_help="Rank who shares text with whom in one set.")
@options.paths()
@options.against("Put text down to these sources, such as the readings; repeat for more.")
@options.index("The same for an index, such as one of earlier years.", multiple=True, optional=True)
@group_by
@roster
@write_roster
@reports
@options.value("--author-field", "NAME", "The column that says who wrote a row, such as a team.")
@options.switch("--cases", help="In JSON and CSV, list pairs of authors, and not of files.")
@checking_options
@run_options(CODE, JOBS, SKIP_ERRORS, formats=FORMATS)
def command(paths: tuple[str, ...], writing: Writing, run: Run, **chosen: Any) -> int:
    """Find who shares text with whom, and gather them into groups.

    Two authors are flagged if over 10% of either text is shared, or 80 words, and chance does not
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
    with run.keywords((*chosen["against"], *paths)) as running:
        report = plagcheck.pairs(paths, **chosen, **running)
    return writing.write(report, run)
