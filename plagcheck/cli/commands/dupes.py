"""plagcheck dupes"""

from __future__ import annotations

import os
from contextlib import ExitStack, nullcontext
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.cli import keeping, options
from plagcheck.cli.command import Command
from plagcheck.cli.console import (
    EXIT_ERROR,
    print_error,
    print_status,
    print_warning,
    progress,
)
from plagcheck.cli.running import JOBS, SCHEDULER, SKIP_ERRORS, Output, Run, run_options
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.datasets.files.outputs import Destinations
    from plagcheck.dupes.pile import Pile
    from plagcheck.dupes.search import Search
    from plagcheck.dupes.settings import DupeSettings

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
)


@click.command("dupes", cls=Command, short_help="Find near-duplicates among many texts.")
@options.paths()
@_settings_options
@options.switch("--exact", help="Check every pair. For a few thousand texts.")
@options.switch("--clusters", help="List every group in full, instead of pairs.")
@options.with_text
@options.value("--save", "FILE", "Write a dupes file for `plagcheck similar`.", type=options.PLACE)
@keeping.destination_options
@click.option(
    "--prefer",
    type=click.Choice(["first", "longest"]),
    default="first",
    help="Which of two near-duplicates --keep takes.  [default: first]",
)
@run_options(JOBS, SCHEDULER, SKIP_ERRORS)
def command(
    paths: tuple[str, ...],
    settings: DupeSettings,
    exact: bool,
    clusters: bool,
    with_text: bool,
    save: str | None,
    destinations: Destinations | None,
    prefer: str,
    run: Run,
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

    output = run.output
    _require_savable(save, output, destinations)
    job = Job(run.reading, run.workers, run.log, skip_errors=run.skip_errors)
    log, cleaning = job.log, None
    with keeping.report_stream(output, destinations) as out, ExitStack() as writing:
        if destinations:
            from plagcheck.datasets.deduplication import deduplicating

            cleaning = writing.enter_context(deduplicating(paths, destinations, job))
        with saving(Path(save)) if save else nullcontext() as write:
            with progress(output.quiet) as update:
                inputs = cleaning.inputs(settings) if cleaning else paths
                pile = read_pile(inputs, settings, run.reading, run.workers, log, update)
            run.print_log()
            if not len(pile):
                if log.failures:
                    raise click.exceptions.Exit(EXIT_ERROR)
                raise options.no_documents(paths)
            # A mistyped path must not put part of the pile where the whole one is.
            keeps_old = bool(save and log.failures and not run.skip_errors and os.path.exists(save))
            if write and not keeps_old:
                write(pile)
        search = Search(pile, run.workers, exact, remember=cleaning is not None)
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
    return run.exit_code(search.tally.pairs > 0)


def _suggest_symbols(pile: Pile) -> None:
    import numpy as np

    from plagcheck.dupes.symbols import look_symbolic

    sample = np.arange(0, len(pile), len(pile) // _SAMPLE_TEXTS + 1)
    if look_symbolic(pile.texts.take(sample)):
        print_warning(
            "these texts look like code or mathematics, and symbols were ignored. "
            'To tell "a + b" from "a - b", pass --keep-symbols'
        )


def _require_savable(save: str | None, output: Output, destinations: Destinations | None) -> None:
    if destinations:
        destinations.require_apart_from([save], "--save")
    options.require_not_input(save)
    if save in ("", "-"):
        raise SettingError("--save takes the name of a file, such as reviews.dupes")
    if save and output.path and os.path.realpath(save) == os.path.realpath(output.path):
        raise SettingError(f"--save and --output both name {save}. Give each its own file")


def _report(out: TextIO, search: Search, output: Output, clusters: bool, with_text: bool) -> None:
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
