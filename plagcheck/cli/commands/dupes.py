"""plagcheck dupes"""

from __future__ import annotations

import os
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.cli import options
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
    from plagcheck.dupes.search import Search
    from plagcheck.dupes.settings import DupeSettings
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions

# With so few rows, unrelated texts share buckets, and the work grows with their square.
_FEW_ROWS, _SLOW_LOAD = 3, 100_000_000


def _settings(values: dict[str, Any]) -> DupeSettings:
    from plagcheck.dupes.settings import DupeSettings
    from plagcheck.text.shingles import dropped_words

    language = values.pop("language").lower()
    return DupeSettings(
        **{key: values.pop(key) for key in ("threshold", "shingle", "hashes", "rows")},
        dropped=() if values.pop("keep_stopwords") else dropped_words(language),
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
    click.option("--keep-stopwords", is_flag=True, help='Keep words such as "the" and "of".'),
    click.option(
        "--language", default="en", metavar="CODE", help="Of the stop words.  [default: en]"
    ),
)


@click.command("dupes", short_help="Find near-duplicates among many texts.")
@options.paths_argument
@_settings_options
@click.option("--exact", is_flag=True, help="Check every pair. For a few thousand texts.")
@click.option("--clusters", is_flag=True, help="List every group in full, instead of pairs.")
@click.option("--with-text", is_flag=True, help="Print the whole texts too.")
@click.option("--save", metavar="FILE", help="Write a dupes file for `plagcheck similar`.")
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
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Find the documents or records that are nearly the same, by MinHash and LSH.

    Every pair is verified by the exact Jaccard similarity of its character shingles. The
    terminal view shows the largest groups; JSON and CSV give every pair. Exits 1 if there
    is one.

    \b
    Examples:
      plagcheck dupes reviews.jsonl
      plagcheck dupes reviews.jsonl --format csv --with-text -o pairs.csv
      plagcheck dupes posts/ --threshold 0.9 --clusters --save posts.dupes
    """
    from pathlib import Path

    from plagcheck.dupes.pile import read_pile
    from plagcheck.dupes.saved import saving
    from plagcheck.dupes.search import Search
    from plagcheck.readers.reading import ReadLog

    _require_savable(save, output)
    log = ReadLog()
    with output.open() as out:
        with saving(Path(save)) if save else nullcontext() as write:
            with progress(output.quiet) as update:
                pile = read_pile(paths, settings, reading, workers, log, update)
            print_log(log, output.quiet)
            if not len(pile):
                if log.failures:
                    raise click.exceptions.Exit(exit_code(log, skip_errors=False))
                raise options.no_documents(paths)
            # A mistyped path must not put part of the pile where the whole one is.
            keeps_old = bool(save and log.failures and not skip_errors and os.path.exists(save))
            if write and not keeps_old:
                write(pile)
        search = Search(pile, workers, exact)
        _report(out, search, output, clusters, with_text)
    if keeps_old:
        print_error(
            f"some input could not be read, so {save} stays as it was. "
            "To save the rest, pass --skip-errors"
        )
    elif save and not output.quiet:
        print_status(f'Saved {save}. Look a text up with: plagcheck similar -i {save} "TEXT"')
    return exit_code(log, skip_errors, flagged=search.tally.pairs > 0)


def _require_savable(save: str | None, output: options.Output) -> None:
    options.require_not_input(save)
    if save in ("", "-"):
        raise SettingError("--save takes the name of a file, such as reviews.dupes")
    if save and output.path and os.path.realpath(save) == os.path.realpath(output.path):
        raise SettingError(f"--save and --output both name {save}. Give each its own file")


def _report(
    out: TextIO, search: Search, output: options.Output, clusters: bool, with_text: bool
) -> None:
    from plagcheck.report import dupes as report
    from plagcheck.report.style import harmless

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
    out.flush()
    for line in [] if output.quiet else report.summary(search, groups):
        if output.format == "text":
            out.write(harmless(line) + "\n")
        else:
            print_status(line)
