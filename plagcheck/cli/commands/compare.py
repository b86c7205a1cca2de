"""plagcheck compare"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import EXIT_CLEAN, print_log
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.readers.document import ReadOptions


@click.command("compare", short_help="Run a naive matcher beside the counting filter.")
@click.argument("source", type=options.PATH)
@click.argument("suspect", type=options.PATH)
@options.switch("--all", "everything", help="Add a hash set and the other filters.")
@click.option(
    "--fpr", default=0.01, metavar="RATE", help="The filters' false-positive rate.  [default: 0.01]"
)
@click.option(
    "--limit",
    type=click.IntRange(1),
    metavar="N",
    help="Compare only the first N n-grams of each text, however long that takes.",
)
@options.ngram_options
@options.reading_options
@options.output_options()
def command(
    source: str,
    suspect: str,
    everything: bool,
    fpr: float,
    limit: int | None,
    ngram: int,
    unit: str,
    reading: ReadOptions,
    output: options.Output,
) -> int:
    """Find the n-grams of SUSPECT in SOURCE by brute force and with a counting Bloom filter.

    Shows each method's containment, Jaccard similarity, false positives, CPU time and memory.
    The naive matcher tries every n-gram against every position, so long texts need --limit.

    \b
    Examples:
      plagcheck compare source.txt essay.txt
      plagcheck compare book.txt other-book.txt --all --limit 20000
    """
    from plagcheck.readers.reading import ReadLog, read_one
    from plagcheck.report.comparison import write_comparison
    from plagcheck.study.comparison import compare
    from plagcheck.text.ngrams import NgramSpec

    if source == suspect == "-":
        raise SettingError("standard input can be read only once. Give a file for the other text")
    spec, log = NgramSpec(ngram, unit), ReadLog()
    documents = list(log.sift(read_one(path, reading) for path in (source, suspect)))
    if log.failures:
        raise log.failures[0].as_error()
    print_log(log, output.quiet)
    with output.open() as out:
        pair = documents[0], documents[1]
        comparison = compare(pair, spec, everything=everything, fpr=fpr, limit=limit)
        write_comparison(out, comparison, output.format)
    return EXIT_CLEAN
