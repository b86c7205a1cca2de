"""plagcheck align"""

from __future__ import annotations

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.console import then_clear
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import CODE, JOBS, SKIP_ERRORS, Run, run_options
from plagcheck.errors import ReadError


@click.command(
    "align", cls=Command, min_paths=2, short_help="Show the passages that two documents share."
)
@options.paths("SUSPECT SOURCE", required=False)
@options.value("--pairs", "FILE", "Align many: `suspect source` on each line.", type=options.PATH)
@options.value("--suspects", "DIR", "Where the listed suspects are.", type=options.PLACE)
@options.value("--sources", "DIR", "Where the listed sources are.", type=options.PLACE)
@checking_options
@run_options(CODE, JOBS, SKIP_ERRORS, formats=FORMATS)
def command(
    paths: tuple[str, ...],
    pairs: str | None,
    suspects: str | None,
    sources: str | None,
    checking: Checking,
    run: Run,
) -> int:
    """Find the passages of SUSPECT that are in SOURCE, with no index.

    \b
    Examples:
      plagcheck align essay.docx article.pdf --passages
      plagcheck align --pairs list.txt --suspects essays/ --sources corpus/
    """
    from plagcheck.detect.against_source import align_all, parse_pairs
    from plagcheck.readers.document import ReadOptions
    from plagcheck.readers.reading import read_all

    if paths and not options.is_typed("pairs"):
        pairs = None
    if not pairs and (options.is_typed("suspects") or options.is_typed("sources")):
        raise click.UsageError("--suspects and --sources go with --pairs FILE.")
    if len(paths) != (0 if pairs else 2):
        raise click.UsageError("Give a SUSPECT and a SOURCE, or else --pairs FILE.")
    settings = checking.settings(run.reading)
    listed = [(paths[0], paths[1])] if paths else []
    for listing in read_all([pairs] if pairs else [], ReadOptions()):
        listed += parse_pairs(listing, suspects or "", sources or "")
    if not listed:
        raise ReadError(f"{pairs} lists no pairs. Put a suspect and a source on each line")
    report = Report(checking, settings, run, {"Command": "align"})
    align = align_all
    if settings.code:
        from plagcheck.classroom.programs import align_all_programs

        align = align_all_programs
    with run.job(bar=not report.streams_to_screen) as job:
        flagged = report.write(then_clear(align(listed, settings, job), job.progress))
    return run.exit_code(flagged)
