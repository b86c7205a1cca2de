"""plagcheck similar"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code, print_log, print_status, print_warning

if TYPE_CHECKING:
    from plagcheck.dupes.saved import Answer
    from plagcheck.readers.document import ReadOptions


@click.command("similar", short_help="Look a text up in a file saved by dupes.")
@click.argument("text", required=False)
@click.option(
    "--file", type=options.PATH, metavar="PATH", help="Look up each document here, instead of TEXT."
)
@options.index_option("The file that `plagcheck dupes --save` wrote.")
@click.option(
    "--threshold",
    type=float,
    metavar="SHARE",
    help="The least Jaccard similarity of a match.  [default: as saved]",
)
@options.switch("--exact", help="Check every saved text: slow, but misses nothing.")
@options.switch("--with-text", help="Print the whole text of each match.")
@options.reading_options
@options.output_options()
@options.skip_errors_option
def command(
    text: str | None,
    file: str | None,
    index: str,
    threshold: float | None,
    exact: bool,
    with_text: bool,
    reading: ReadOptions,
    output: options.Output,
    skip_errors: bool,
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
    from pathlib import Path

    from plagcheck.core.lsh import RECALL, require_threshold
    from plagcheck.dupes.saved import SavedPile
    from plagcheck.readers.reading import ReadLog, read_inputs
    from plagcheck.report import similar as report

    pile, log, counts = SavedPile(Path(index)), ReadLog(), list[int]()
    least = pile.settings.threshold if threshold is None else threshold
    require_threshold(least)
    if not exact and (found := pile.settings.banding.probability(least)) < RECALL:
        log.warnings.append(
            f"the bands in {index} miss {report.chance(1 - found)} of matches at {least:g}. "
            "Pass --exact, or save it again with a lower --threshold"
        )
    if text and text != "-" and os.path.isfile(text) and not output.quiet:
        print_warning(f"looking up the name {text}. For what that file holds, pass --file")
    path = "-" if text == "-" else file

    def answers() -> Iterator[tuple[str | None, Answer]]:
        inputs = [] if path is None else [path]
        documents = log.sift(read_inputs(inputs, pile.settings.reading(reading)))
        read = ((document.name, document.text) for document in documents)
        for name, query in [(None, text or "")] if path is None else read:
            answer = pile.similar(query, least, exact=exact)
            if answer.empty:
                log.warnings.append(f"{name or 'the text'} is empty once cleaned, so has no match")
            counts.append(len(answer.matches))
            yield name, answer
        if not counts:
            print_log(log, output.quiet)
            if log.failures:
                raise click.exceptions.Exit(exit_code(log, skip_errors=False))
            raise options.no_documents([str(path)])

    with output.open() as out:
        report.write_matches(out, answers(), output.format, with_text)
        summary = report.summary(sum(counts), len(pile), least)
        if output.format == "text" and not output.quiet:
            out.write(summary + "\n")
    print_log(log, output.quiet)
    if output.format != "text" and not output.quiet:
        print_status(summary)
    return exit_code(log, skip_errors)
