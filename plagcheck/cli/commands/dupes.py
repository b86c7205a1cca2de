"""plagcheck dupes"""

from __future__ import annotations

import os
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import dataset_output, options
from plagcheck.cli.command import Command
from plagcheck.cli.console import EXIT_ERROR, print_error
from plagcheck.cli.paragraphs import cut_paragraphs, require_fitting_flags
from plagcheck.cli.running import JOBS, SCHEDULER, SKIP_ERRORS, Output, Run, run_options
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.datasets.outputs import Destinations
    from plagcheck.dupes.saved import DupesFile
    from plagcheck.dupes.search import Search
    from plagcheck.dupes.settings import DupeSettings


_SETTINGS = "threshold shingle hashes rows language keep_stopwords keep_symbols".split()
_SETTING_KEYS = {"language": "dropped", "keep_stopwords": "dropped", "keep_symbols": "symbols"}


def _settings(values: dict[str, Any]) -> DupeSettings:
    from plagcheck.dupes.settings import DupeSettings

    return DupeSettings.from_options(**{key: values.pop(key) for key in _SETTINGS})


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
@options.switch("--paragraphs", help="Cut the paragraphs that were seen before, from any record.")
@options.value("--against", "FILE", "Also remove what a file from --save has.", type=options.PATH)
@options.count("--capacity", "With --paragraphs: the n-grams to expect.  [default: estimated]")
@options.value("--fpr", "RATE", "With --paragraphs: the filter's false-positive rate.", 0.0001)
@dataset_output.destination_options
@options.value(
    "--ignore-common",
    "auto|off",
    "With auto, wording that many records share cannot make a pair.",
    "off",
    type=click.Choice(["auto", "off"]),
)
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
    paragraphs: bool,
    against: str | None,
    capacity: int | None,
    fpr: float,
    destinations: Destinations,
    ignore_common: str,
    prefer: str,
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
    require_fitting_flags(paragraphs)
    _require_savable(save, run.output, destinations)
    if paragraphs:
        from plagcheck.datasets.paragraphs.cutting import ParagraphSettings

        cutting = ParagraphSettings(settings.threshold, capacity, fpr)
        return cut_paragraphs(paths, cutting, destinations, against, save, run)
    from plagcheck.datasets.deduplication import DupesTask, find_duplicates
    from plagcheck.report import dupes as report
    from plagcheck.report.datasets import duplicates_summary

    output, groups = run.output, None

    def take_results(search: Search) -> None:
        nonlocal groups
        if warning := report.slow_search_warning(search):
            run.warn(warning)
        if clusters or output.format == "text":
            groups = search.groups()
        else:
            report.write_pairs(out, search.corpus, search.pairs(), output.format, with_text)

    saved, settings = _open_against(against, settings, save, run) if against else (None, settings)
    choice = prefer if destinations.paths else None
    task = DupesTask(settings, destinations, choice, exact, ignore_common == "auto", save, saved)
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
            lines += duplicates_summary(search.corpus.fields, found, destinations, run.log)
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


def _open_against(
    path: str, given: DupeSettings, save: str | None, run: Run
) -> tuple[DupesFile, DupeSettings]:
    """The saved file and its settings, of which only the threshold may be overruled."""
    from plagcheck.dupes.saved import DupesFile
    from plagcheck.report.similar import recall_warning

    if save:
        raise SettingError(f"--against takes no --save. To extend it: plagcheck add -i {path} PATH")
    saved = DupesFile(Path(path))
    for name in filter(options.is_typed, _SETTINGS[1:]):
        key = _SETTING_KEYS.get(name, name)
        if getattr(given, key) != getattr(saved.settings, key):
            flag = name.replace("_", "-")
            raise SettingError(f"{path} was saved with another --{flag}. Leave the flag out")
    threshold = (given if options.is_typed("threshold") else saved.settings).threshold
    if warning := recall_warning(path, saved.settings, threshold):
        run.warn(warning)
    return saved, replace(saved.settings, threshold=threshold)


def _require_savable(save: str | None, output: Output, destinations: Destinations) -> None:
    destinations.require_apart_from([save], "--save")
    options.require_not_input(save)
    if save in ("", "-"):
        raise SettingError("--save takes the name of a file, such as reviews.dupes")
    if save and output.path and os.path.realpath(save) == os.path.realpath(output.path):
        raise SettingError(f"--save and --output both name {save}. Give each its own file")
