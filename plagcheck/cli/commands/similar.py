"""plagcheck similar"""

from __future__ import annotations

import os
from pathlib import Path

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.dataset_output import print_summary
from plagcheck.cli.running import SKIP_ERRORS, Run, run_options
from plagcheck.errors import EXIT_ERROR, no_input_error


@click.command(
    "similar", cls=Command, min_paths=0, short_help="Look a text up in a file saved by dupes."
)
@click.argument("text", required=False)
@options.value("--file", "PATH", "Look up each document here, instead of TEXT.", type=options.PATH)
@options.index("The file that `plagcheck dupes --save` wrote.")
@options.threshold("The least Jaccard similarity of a match.  [default: as saved]")
@options.switch("--exact", help="Check every saved text: slow, but misses nothing.")
@options.with_text
@run_options(SKIP_ERRORS)
def command(
    text: str | None,
    file: str | None,
    index: str,
    threshold: float | None,
    exact: bool,
    with_text: bool,
    run: Run,
) -> int:
    """List the saved documents that are nearly the same as TEXT, most similar first.

    TEXT is the text itself, or - for standard input. It is cleaned as the saved ones were,
    and the original files are not needed. Exits 0 whether or not there is a match.

    \b
    Examples:
      plagcheck dupes reviews.jsonl --save reviews.dupes
      plagcheck similar -i reviews.dupes "Great litter, my cats love it"
      plagcheck similar -i reviews.dupes --file new.jsonl --format json
    """
    if (text is None) == (file is None):
        raise click.UsageError("Give either TEXT or --file PATH.", click.get_current_context())
    from plagcheck.dupes.saved import DupesFile
    from plagcheck.readers.document import Document
    from plagcheck.report import similar as report

    saved, output = DupesFile(Path(index)), run.output
    threshold = saved.settings.threshold if threshold is None else threshold
    if not exact and (warning := report.recall_warning(index, saved.settings, threshold)):
        run.warn(warning)
    if text and text != "-" and os.path.isfile(text):
        run.warn(f"looking up the name {text}. For what that file holds, pass --file")
    query = file or ("-" if text == "-" else Document("", text or ""))
    with output.open() as out:
        with run.job(bar=False) as job:
            answers = saved.look_up([query], threshold, job, exact=exact)
            counts = report.write_matches(out, answers, output.format, with_text)
        if not counts:
            raise (
                click.exceptions.Exit(EXIT_ERROR)
                if run.log.failures
                else no_input_error([str(query)])
            )
        print_summary(out, output, [report.summary(sum(counts), len(saved), threshold)])
    return run.exit_code()
