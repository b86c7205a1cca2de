"""plagcheck align"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code, then_clear
from plagcheck.cli.detection import Checking, checking_options
from plagcheck.cli.results import FORMATS, Report
from plagcheck.cli.running import running
from plagcheck.errors import ReadError

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions

_FOLDER = click.Path(readable=False)


@click.command("align", short_help="Show the passages that two documents share.")
@click.argument("paths", metavar="SUSPECT SOURCE", nargs=-1, type=options.PATH)
@click.option(
    "--pairs", type=options.PATH, metavar="FILE", help="Align many: `suspect source` on each line."
)
@click.option(
    "--suspects", type=_FOLDER, default="", metavar="DIR", help="Where the listed suspects are."
)
@click.option(
    "--sources", type=_FOLDER, default="", metavar="DIR", help="Where the listed sources are."
)
@checking_options
@options.reading_options
@options.output_options(FORMATS)
@options.worker_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    pairs: str | None,
    suspects: str,
    sources: str,
    checking: Checking,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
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
    settings = checking.settings(reading)
    listed = [(paths[0], paths[1])] if paths else []
    for listing in read_all([pairs] if pairs else [], ReadOptions()):
        listed += parse_pairs(listing, suspects, sources)
    if not listed:
        raise ReadError(f"{pairs} lists no pairs. Put a suspect and a source on each line")
    report = Report(checking, output, {"Command": "align"})
    with running((), reading, workers, report.is_silent, skip_errors) as job:
        flagged = report.write(then_clear(align_all(listed, settings, job), job.progress))
    return exit_code(job.log, skip_errors, flagged)
