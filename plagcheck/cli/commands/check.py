"""plagcheck check"""

from __future__ import annotations

from typing import Any

import click

import plagcheck
from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.detection import checking_options, group_by, reports, roster, write_roster
from plagcheck.cli.results import FORMATS, Writing
from plagcheck.cli.running import CODE, JOBS, SCHEDULER, SKIP_ERRORS, Run, run_options


@click.command("check", cls=Command, short_help="Score suspects against an index.")
@options.paths(required=False)
@options.against("Check against these documents, with no saved index; repeat for more.")
@options.indexes
@options.value(
    "--own",
    "PATH",
    "The author's earlier papers and drafts. Their text is listed apart, and flags no one.",
    type=options.PATH,
    multiple=True,
)
@options.value("--files-from", "FILE", "Check the files listed here, or in -.", type=options.PATH)
@click.option("-0", "--null", is_flag=True, help="The listed names end in NUL, not a line end.")
@group_by
@roster
@write_roster
@reports
@checking_options
@run_options(CODE, JOBS, SCHEDULER, SKIP_ERRORS, formats=FORMATS)
def command(paths: tuple[str, ...], writing: Writing, run: Run, **chosen: Any) -> int:
    """Find the passages of each suspect that are in the corpus, copied or reworded.

    The score is the share of the suspect's words that lie in a passage.
    A suspect is flagged, with exit 1, for a score over 10%, for 80 words from one source,
    or for several long pastes.

    \b
    Examples:
      plagcheck check suspect.txt
      plagcheck check essays/ --exclude quotes --format html -o report.html
      git diff --name-only -z | plagcheck check --files-from - -0
    """
    # A typed --index overrules the corpus of a settings file, which overrules the default index.
    if options.is_typed("index") and not options.is_typed("against"):
        chosen |= {"against": (), "against_field": ()}
    elif chosen["against"] and not options.is_typed("index"):
        chosen["index"] = ()
    with run.keywords(chosen["against"], bar=writing.shows_bar(run)) as running:
        report = plagcheck.check(paths, stream=writing.can_stream(run), **chosen, **running)
        return writing.write(report, run)
