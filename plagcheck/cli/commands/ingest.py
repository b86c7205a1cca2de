"""plagcheck ingest"""

from __future__ import annotations

from itertools import chain, islice
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import JOBS, SKIP_ERRORS, Run, run_options
from plagcheck.errors import no_input_error

if TYPE_CHECKING:
    from plagcheck.text.ngrams import NgramSpec


@click.command("ingest", cls=Command, short_help="Clean texts and print their n-grams.")
@options.paths()
@click.option(
    "--emit",
    type=click.Choice(["ngrams", "words", "text"]),
    default="ngrams",
    help="N-grams, one a line; one cleaned document a line; or the text as extracted, "
    "which offsets refer to.  [default: ngrams]",
)
@options.ngrams
@run_options(JOBS, SKIP_ERRORS)
def command(paths: tuple[str, ...], emit: str, spec: NgramSpec, run: Run) -> int:
    """Show documents as plagcheck sees them.

    With --format json or csv, each document is a record with `id` and `text` that the
    other commands read.

    \b
    Examples:
      plagcheck ingest essay.docx --emit text
      plagcheck ingest essay.txt --ngram 5 --unit char
      plagcheck ingest essays/ --emit text --format json -o essays.jsonl
    """
    from plagcheck.readers.reading import read_in_parallel
    from plagcheck.report.ingested import write_ingested

    documents = run.log.sift(read_in_parallel(paths, run.reading, run.workers))
    # With nothing to write, an earlier output file stays as it is.
    if first := list(islice(documents, 1)):
        with run.output.open() as out:
            write_ingested(out, chain(first, documents), emit, spec, run.output.format, run.log)
    run.print_log()
    if not first and not run.log.failures:
        raise no_input_error(paths)
    return run.exit_code()
