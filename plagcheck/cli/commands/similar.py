"""plagcheck similar"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.console import EXIT_ERROR, print_status, print_warning
from plagcheck.cli.running import SKIP_ERRORS, Run, run_options

if TYPE_CHECKING:
    from plagcheck.dupes.saved import Answer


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
    from pathlib import Path

    from plagcheck.core.lsh import RECALL, require_threshold
    from plagcheck.dupes.saved import SavedPile
    from plagcheck.readers.reading import read_inputs
    from plagcheck.report import similar as report

    pile, counts = SavedPile(Path(index)), list[int]()
    log, output = run.log, run.output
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
        documents = log.sift(read_inputs(inputs, pile.settings.reading(run.reading)))
        read = ((document.name, document.text) for document in documents)
        for name, query in [(None, text or "")] if path is None else read:
            answer = pile.similar(query, least, exact=exact)
            if answer.empty:
                log.warnings.append(f"{name or 'the text'} is empty once cleaned, so has no match")
            counts.append(len(answer.matches))
            yield name, answer
        if not counts:
            run.print_log()
            if log.failures:
                raise click.exceptions.Exit(EXIT_ERROR)
            raise options.no_documents([str(path)])

    with output.open() as out:
        report.write_matches(out, answers(), output.format, with_text)
        summary = report.summary(sum(counts), len(pile), least)
        if output.format == "text" and not output.quiet:
            out.write(summary + "\n")
    run.print_log()
    if output.format != "text" and not output.quiet:
        print_status(summary)
    return run.exit_code()
