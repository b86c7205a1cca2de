"""plagcheck compare"""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import Run, run_options

if TYPE_CHECKING:
    from plagcheck.text.ngrams import NgramSpec


@click.command(
    "compare",
    cls=Command,
    min_paths=2,
    short_help="Run a naive matcher beside the counting filter.",
)
@click.argument("source", type=options.PATH)
@click.argument("suspect", type=options.PATH)
@options.switch("--all", "everything", help="Add a hash set and the other filters.")
@options.fpr
@options.count("--limit", "Compare only the first N n-grams of each text, however long that takes.")
@options.ngrams
@run_options()
def command(
    source: str,
    suspect: str,
    everything: bool,
    fpr: float,
    limit: int | None,
    spec: NgramSpec,
    run: Run,
) -> None:
    """Find the n-grams of SUSPECT in SOURCE by brute force and with a counting Bloom filter.

    Shows each method's containment, Jaccard similarity, false positives, CPU time and memory.
    The naive matcher tries every n-gram against every position, so long texts need --limit.

    \b
    Examples:
      plagcheck compare source.txt essay.txt
      plagcheck compare book.txt other-book.txt --all --limit 20000
    """
    from plagcheck.readers.reading import read_one
    from plagcheck.report.comparison import write_comparison
    from plagcheck.study.comparison import compare

    documents = list(run.log.sift(read_one(path, run.reading) for path in (source, suspect)))
    run.log.require_no_failure()
    run.print_log()
    with run.output.open() as out:
        pair = documents[0], documents[1]
        comparison = compare(pair, spec, everything=everything, fpr=fpr, limit=limit)
        write_comparison(out, comparison, run.output.format)
