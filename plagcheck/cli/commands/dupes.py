"""plagcheck dupes"""

from __future__ import annotations

import os
from contextlib import ExitStack
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import dataset_output, options
from plagcheck.cli.command import Command
from plagcheck.cli.console import print_error
from plagcheck.cli.paragraphs import cut_paragraphs
from plagcheck.cli.running import JOBS, SCHEDULER, SKIP_ERRORS, Output, Run, run_options
from plagcheck.errors import EXIT_ERROR, SettingError

if TYPE_CHECKING:
    from plagcheck.datasets.dupes_options import DupesOptions
    from plagcheck.datasets.outputs import Destinations
    from plagcheck.dupes.search import Search


def _dupes_options(values: dict[str, Any]) -> DupesOptions:
    from plagcheck.datasets.dupes_options import DupesOptions

    given = {
        each.name: values.pop(each.name) for each in fields(DupesOptions) if each.name in values
    }
    return DupesOptions(**given, chosen=set(filter(options.is_typed, given)))


_search_options = options.bundle(
    "chosen",
    _dupes_options,
    options.threshold("The least Jaccard similarity of a pair.", 0.8),
    options.value("--shingle", "N", "Shingle length.", 5),
    options.value("--hashes", "N", "Signature length.", 102),
    options.value(
        "--rows",
        "N",
        "Hashes in a band.  [default: the most that find 99% of pairs at the threshold]",
        type=int,
    ),
    options.switch("--keep-stopwords", help='Keep words such as "the" and "of".'),
    options.switch("--keep-symbols", help="For code and formulas: keep operators, and all words."),
    options.value("--language", "CODE", "Of the stop words.", "en"),
    options.switch("--exact", help="Check every pair. For a few thousand texts."),
    options.switch("--clusters", help="List every group in full, instead of pairs."),
    options.value(
        "--save", "FILE", "Write a dupes file for `plagcheck similar`.", type=options.PLACE
    ),
    options.switch(
        "--paragraphs", help="Cut the paragraphs that were seen before, from any record."
    ),
    options.value(
        "--against", "FILE", "Also remove what a file from --save has.", type=options.PATH
    ),
    options.count("--capacity", "With --paragraphs: the n-grams to expect.  [default: estimated]"),
    options.value("--fpr", "RATE", "With --paragraphs: the filter's false-positive rate.", 0.0001),
    options.value(
        "--ignore-common",
        "auto|off",
        "With auto, wording that many records share cannot make a pair.",
        "off",
        type=click.Choice(["auto", "off"]),
    ),
    click.option(
        "--prefer",
        type=click.Choice(["first", "longest"]),
        default="first",
        help="Which of two near-duplicates --keep takes.  [default: first]",
    ),
)


@click.command("dupes", cls=Command, short_help="Find near-duplicates among many texts.")
@options.paths()
@_search_options
@options.with_text
@dataset_output.destination_options
@run_options(JOBS, SCHEDULER, SKIP_ERRORS)
def command(
    paths: tuple[str, ...],
    chosen: DupesOptions,
    with_text: bool,
    destinations: Destinations,
    run: Run,
) -> int:
    """Find the documents or records that are nearly the same, by MinHash and LSH.

    Every pair is verified by the exact Jaccard similarity of its character shingles, and each
    field of a record must be alike. The terminal view shows the largest groups; JSON and CSV
    give every pair. Exits 1 if there is one. With --keep, the input is written again, less each
    record that is like a kept one.

    With --paragraphs, a paragraph is cut if --threshold of its word 13-grams came earlier.
    --save then keeps the Bloom filter of those, for a later run's --against.

    \b
    Examples:
      plagcheck dupes reviews.jsonl
      plagcheck dupes reviews.jsonl --keep unique.jsonl
      plagcheck dupes reviews.jsonl --format csv --with-text -o pairs.csv
      plagcheck dupes posts/ --threshold 0.9 --clusters --save posts.dupes
      plagcheck dupes new/ --against posts.dupes --keep fresh/
      plagcheck dupes pages.jsonl --paragraphs --keep clean.jsonl --save seen.filter
    """
    save, clusters = chosen.save, chosen.clusters
    _require_savable(save, run.output, destinations)
    if chosen.paragraphs:
        return cut_paragraphs(paths, chosen, destinations, run)
    from plagcheck.datasets.deduplication import find_duplicates
    from plagcheck.report import dupes as report
    from plagcheck.report.datasets import duplicates_summary
    from plagcheck.report.similar import recall_warning

    output, groups = run.output, None

    def take_results(search: Search) -> None:
        nonlocal groups
        if warning := report.slow_search_warning(search):
            run.warn(warning)
        if clusters or output.format == "text":
            groups = search.groups()
        else:
            report.write_pairs(out, search.corpus, search.pairs(), output.format, with_text)

    task = chosen.task(destinations, drops=bool(destinations.paths))
    if chosen.against and task.against:
        threshold = task.settings.threshold
        if warning := recall_warning(chosen.against, task.against.settings, threshold):
            run.warn(warning)
    with dataset_output.report_stream(output, destinations) as out, ExitStack() as stack:
        # A bar would be drawn over pairs that stream to the same terminal.
        with run.job(bar=output.format == "text" or not out.isatty()) as job:
            found = stack.enter_context(find_duplicates(paths, task, job, take_results))
        if not (search := found.search):
            raise click.exceptions.Exit(EXIT_ERROR)
        if groups is not None and output.format == "text":
            report.show_groups(out, search.corpus, groups, clusters, with_text)
        elif groups is not None:
            report.write_groups(out, search.corpus, groups, output.format, with_text)
        lines = report.summary(search, groups)
        if destinations.paths:
            named = [each for each in run.reading.text_fields if "[" in each]
            compared = run.reading.text_fields if named else search.corpus.fields
            lines += duplicates_summary(compared, found, destinations, run.log)
        dataset_output.print_summary(out, output, lines)
        for warning in [] if output.quiet else report.advice(search):
            run.warn(warning)
    dataset_output.print_unwritten(destinations, found)
    if found.is_saved:
        run.say(f'Saved {save}. Look a text up with: plagcheck similar -i {save} "TEXT"')
    elif save:
        print_error(
            f"some input could not be read, so {save} stays as it was. "
            "To save the rest, pass --skip-errors"
        )
    return run.exit_code(search.tally.pairs > 0)


def _require_savable(save: str | None, output: Output, destinations: Destinations) -> None:
    destinations.require_apart_from([save], "--save")
    options.require_not_input(save)
    if save in ("", "-"):
        raise SettingError("--save takes the name of a file, such as reviews.dupes")
    if save and output.path and os.path.realpath(save) == os.path.realpath(output.path):
        raise SettingError(f"--save and --output both name {save}. Give each its own file")
