"""plagcheck align"""

from __future__ import annotations

from typing import Any

import click

import plagcheck
from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.detection import checking_options
from plagcheck.cli.results import FORMATS, Writing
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
    writing: Writing,
    run: Run,
    **chosen: Any,
) -> int:
    """Find the passages of SUSPECT that are in SOURCE, with no index.

    \b
    Examples:
      plagcheck align essay.docx article.pdf --passages
      plagcheck align --pairs list.txt --suspects essays/ --sources corpus/
    """
    from plagcheck.detect.against_source import parse_pairs
    from plagcheck.readers.document import ReadOptions
    from plagcheck.readers.reading import read_all

    if paths and not options.is_typed("pairs"):
        pairs = None
    if not pairs and (options.is_typed("suspects") or options.is_typed("sources")):
        raise click.UsageError("--suspects and --sources go with --pairs FILE.")
    if len(paths) != (0 if pairs else 2):
        raise click.UsageError("Give a SUSPECT and a SOURCE, or else --pairs FILE.")
    listed = [(paths[0], paths[1])] if paths else []
    for listing in read_all([pairs] if pairs else [], ReadOptions()):
        listed += parse_pairs(listing, suspects or "", sources or "")
    if not listed:
        raise ReadError(f"{pairs} lists no pairs. Put a suspect and a source on each line")
    with run.keywords(bar=writing.shows_bar(run)) as running:
        report = plagcheck.align_pairs(listed, stream=writing.can_stream(run), **chosen, **running)
        return writing.write(report, run)
