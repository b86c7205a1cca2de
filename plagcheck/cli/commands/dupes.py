"""plagcheck dupes"""

from __future__ import annotations

import os
from contextlib import ExitStack, nullcontext
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.cli import keeping, options
from plagcheck.cli.console import (
    exit_code,
    print_error,
    print_log,
    print_status,
    print_warning,
    progress,
)
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.datasets.files.outputs import Destinations
    from plagcheck.dupes.pile import Pile
    from plagcheck.dupes.search import Search
    from plagcheck.dupes.settings import DupeSettings
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions

# With so few rows, unrelated texts share buckets, and the work grows with their square.
_FEW_ROWS, _SLOW_LOAD = 3, 100_000_000
_SAMPLE_TEXTS = 100


def _settings(values: dict[str, Any]) -> DupeSettings:
    from plagcheck.dupes.settings import DupeSettings
    from plagcheck.text.shingles import dropped_words

    language = values.pop("language").lower()
    # In code and formulas, `a`, `i`, `if` and `in` carry meaning too.
    symbols, keeps_stopwords = values.pop("keep_symbols"), values.pop("keep_stopwords")
    return DupeSettings(
        **{key: values.pop(key) for key in ("threshold", "shingle", "hashes", "rows")},
        dropped=() if keeps_stopwords or symbols else dropped_words(language),
        symbols=symbols,
    )


_settings_options = options.bundle(
    "settings",
    _settings,
    click.option(
        "--threshold",
        default=0.8,
        metavar="SHARE",
        help="The least Jaccard similarity of a pair, above 0 and up to 1.  [default: 0.8]",
    ),
    click.option("--shingle", default=5, metavar="N", help="Shingle length.  [default: 5]"),
    click.option("--hashes", default=102, metavar="N", help="Signature length.  [default: 102]"),
    click.option(
        "--rows",
        type=int,
        metavar="N",
        help="Hashes in a band.  [default: the most that find 99% of pairs at the threshold]",
    ),
    options.switch("--keep-stopwords", help='Keep words such as "the" and "of".'),
    options.switch("--keep-symbols", help="For code and formulas: keep operators, and all words."),
    click.option(
        "--language", default="en", metavar="CODE", help="Of the stop words.  [default: en]"
    ),
)


@click.command("dupes", short_help="Find near-duplicates among many texts.")
@options.paths_argument
@_settings_options
@options.switch("--exact", help="Check every pair. For a few thousand texts.")
@options.switch("--clusters", help="List every group in full, instead of pairs.")
@options.switch("--with-text", help="Print the whole texts too.")
@click.option("--save", metavar="FILE", help="Write a dupes file for `plagcheck similar`.")
@keeping.destination_options
@click.option(
    "--prefer",
    type=click.Choice(["first", "longest"]),
    default="first",
    help="Which of two near-duplicates --keep takes.  [default: first]",
)
@options.reading_options
@options.output_options()
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    settings: DupeSettings,
    exact: bool,
    clusters: bool,
    with_text: bool,
    save: str | None,
    destinations: Destinations | None,
    prefer: str,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Find the documents or records that are nearly the same, by MinHash and LSH.

    Every pair is verified by the exact Jaccard similarity of its character shingles. The
    terminal view shows the largest groups; JSON and CSV give every pair. Exits 1 if there
    is one. With --keep, the input is written again, less each record that is like a kept one.

    \b
    Examples:
      plagcheck dupes reviews.jsonl
      plagcheck dupes reviews.jsonl --keep unique.jsonl
      plagcheck dupes reviews.jsonl --format csv --with-text -o pairs.csv
      plagcheck dupes posts/ --threshold 0.9 --clusters --save posts.dupes
    """
    from pathlib import Path

    from plagcheck.dupes.pile import read_pile
    from plagcheck.dupes.saved import saving
    from plagcheck.dupes.search import Search
    from plagcheck.index.job import Job

    _require_savable(save, output, destinations)
    job = Job(reading, workers, skip_errors=skip_errors)
    log, cleaning = job.log, None
    with keeping.report_stream(output, destinations) as out, ExitStack() as writing:
        if destinations:
            from plagcheck.datasets.deduplication import deduplicating

            cleaning = writing.enter_context(deduplicating(paths, destinations, job))
        with saving(Path(save)) if save else nullcontext() as write:
            with progress(output.quiet) as update:
                inputs = cleaning.inputs(settings) if cleaning else paths
                pile = read_pile(inputs, settings, reading, workers, log, update)
            print_log(log, output.quiet)
            if not len(pile):
                if log.failures:
                    raise click.exceptions.Exit(exit_code(log, skip_errors=False))
                raise options.no_documents(paths)
            # A mistyped path must not put part of the pile where the whole one is.
            keeps_old = bool(save and log.failures and not skip_errors and os.path.exists(save))
            if write and not keeps_old:
                write(pile)
        search = Search(pile, workers, exact, remember=cleaning is not None)
        _report(out, search, output, clusters, with_text)
        if search.tally.pairs and not (settings.symbols or output.quiet):
            _suggest_symbols(pile)
        if cleaning and destinations:
            from plagcheck.dupes.survivors import near_duplicates
            from plagcheck.report.datasets import duplicates_summary

            with progress(output.quiet) as update:
                cleaning.write(pile, near_duplicates(search, prefer, update), update)
            writing.close()
            summary = duplicates_summary(pile.origins.fields, cleaning.counts, destinations, log)
            keeping.print_summary(out, output, summary)
            keeping.print_unwritten(destinations, cleaning.counts)
    if keeps_old:
        print_error(
            f"some input could not be read, so {save} stays as it was. "
            "To save the rest, pass --skip-errors"
        )
    elif save and not output.quiet:
        print_status(f'Saved {save}. Look a text up with: plagcheck similar -i {save} "TEXT"')
    return exit_code(log, skip_errors, flagged=search.tally.pairs > 0)


def _suggest_symbols(pile: Pile) -> None:
    import numpy as np

    from plagcheck.dupes.symbols import look_symbolic

    sample = np.arange(0, len(pile), len(pile) // _SAMPLE_TEXTS + 1)
    if look_symbolic(pile.texts.take(sample)):
        print_warning(
            "these texts look like code or mathematics, and symbols were ignored. "
            'To tell "a + b" from "a - b", pass --keep-symbols'
        )


def _require_savable(
    save: str | None, output: options.Output, destinations: Destinations | None
) -> None:
    if destinations:
        destinations.require_apart_from([save], "--save")
    options.require_not_input(save)
    if save in ("", "-"):
        raise SettingError("--save takes the name of a file, such as reviews.dupes")
    if save and output.path and os.path.realpath(save) == os.path.realpath(output.path):
        raise SettingError(f"--save and --output both name {save}. Give each its own file")


def _report(
    out: TextIO, search: Search, output: options.Output, clusters: bool, with_text: bool
) -> None:
    from plagcheck.report import dupes as report

    pile, groups = search.pile, None
    unselective = search.exact or pile.settings.banding.rows <= _FEW_ROWS
    if unselective and not output.quiet and search.buckets.load() > _SLOW_LOAD:
        way = "Leaving out --exact" if search.exact else "A higher --threshold or more --hashes"
        print_warning(f"there are very many candidates, so this may take long. {way} gives fewer")
    if clusters or output.format == "text":
        with progress(output.quiet) as update:
            groups = search.groups(update)
        if output.format == "text":
            report.show_groups(out, pile, groups, clusters, with_text)
        else:
            report.write_groups(out, pile, groups, output.format, with_text)
    else:
        # A bar would be drawn over pairs that stream to the same terminal.
        with progress(output.quiet or out.isatty()) as update:
            report.write_pairs(out, pile, search.pairs(update), output.format, with_text)
    keeping.print_summary(out, output, report.summary(search, groups))
