"""plagcheck ingest"""

from __future__ import annotations

from itertools import chain, islice
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code, print_log

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


@click.command("ingest", short_help="Clean texts and print their n-grams.")
@options.paths_argument
@click.option(
    "--emit",
    type=click.Choice(["ngrams", "words", "text"]),
    default="ngrams",
    help="N-grams, one a line; one cleaned document a line; or the text as extracted, "
    "which offsets refer to.  [default: ngrams]",
)
@options.ngram_options
@options.reading_options
@options.output_options()
@options.worker_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    emit: str,
    ngram: int,
    unit: str,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Show documents as plagcheck sees them.

    With --format json or csv, each document is a record with `id` and `text` that the
    other commands read.

    \b
    Examples:
      plagcheck ingest essay.docx --emit text
      plagcheck ingest essay.txt --ngram 5 --unit char
      plagcheck ingest essays/ --emit text --format json -o essays.jsonl
    """
    from plagcheck.readers.reading import ReadLog, read_in_parallel
    from plagcheck.report.ingested import write_ingested
    from plagcheck.text.ngrams import NgramSpec

    spec, log = NgramSpec(ngram, unit), ReadLog()
    documents = log.sift(read_in_parallel(paths, reading, workers))
    # With nothing to write, an earlier output file stays as it is.
    if first := list(islice(documents, 1)):
        with output.open() as out:
            write_ingested(out, chain(first, documents), emit, spec, output.format, log)
    print_log(log, output.quiet)
    if not first and not log.failures:
        raise options.no_documents(paths)
    return exit_code(log, skip_errors)
