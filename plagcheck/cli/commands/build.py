"""plagcheck build"""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code, print_warning
from plagcheck.cli.deep import chosen_model, model_option
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.index.settings import IndexSettings
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions

_SIZE = re.compile(r"(\d{1,15}(?:\.\d+)?) *(?:([kmgt])(i?))?b?", re.I)


def _size(context: click.Context, option: click.Parameter, value: str | None) -> int | None:
    if value is None:
        return None
    if not (found := _SIZE.fullmatch(value.strip())):
        raise click.BadParameter(f"{value!r} is no size. Write one like 500MB or 2GB.")
    power = " kmgt".index((found[2] or " ").lower())
    return int(float(found[1]) * (1024 if found[3] else 1000) ** power)


def _settings(values: dict[str, Any]) -> IndexSettings:
    from plagcheck.index.settings import IndexSettings
    from plagcheck.text.ngrams import NgramSpec

    names = ("filter", "fpr", "bits", "hashes", "capacity", "filter_only")
    return IndexSettings(
        spec=NgramSpec(values.pop("ngram"), values.pop("unit")),
        counter_bits=int(values.pop("counter_bits")),
        **{name: values.pop(name) for name in names},
    )


_settings_options = options.bundle(
    "settings",
    _settings,
    click.option(
        "--filter",
        type=click.Choice(["counting", "bloom", "bitstring", "fingerprint", "exact"]),
        default="counting",
        help="[default: counting]",
    ),
    options.switch("--filter-only", help="Keep no text: small, but names no source."),
    options.ngram_options,
    click.option("--fpr", default=0.01, metavar="RATE", help="False positives.  [default: 0.01]"),
    click.option("--capacity", type=int, metavar="N", help="Make room for N distinct n-grams."),
    click.option(
        "--bits", type=int, metavar="M", help="Bits or counters, or a fingerprint's width."
    ),
    click.option("--hashes", type=int, metavar="K", help="Hashes for each n-gram."),
    click.option("--counter-bits", type=click.Choice(["4", "8"]), default="4", help="[default: 4]"),
)


@click.command("build", short_help="Index a corpus.")
@options.paths_argument
@options.index_option("The index to write.")
@_settings_options
@options.switch("--deep", help="Also store what `check --deep` needs.")
@model_option
@click.option(
    "--shard-size",
    metavar="SIZE",
    callback=_size,
    help="Write a folder of index files, each for this much input, such as 1GB.",
)
@options.reading_options
@options.output_options()
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    index: str,
    settings: IndexSettings,
    deep: bool,
    model: str | None,
    shard_size: int | None,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Index the documents in files, folders and archives.

    The filter is sized to fit. An earlier index is replaced only by a whole new one.

    \b
    Examples:
      plagcheck build corpus/
      plagcheck build corpus/ --filter bloom --filter-only -i small.plag
    """
    from plagcheck.index.lookup import open_shards
    from plagcheck.index.writing.building import EmptyCorpusError, build
    from plagcheck.report.info import write_facts

    if output.path and (output.path.lower().endswith(".plag") or Path(output.path) == Path(index)):
        raise click.UsageError(f"--output is for the summary. Use --index {output.path} instead.")
    if deep and settings.filter_only:
        raise click.UsageError("--deep needs the text, which --filter-only leaves out. Give one.")
    chosen = chosen_model(deep, model)
    with output.open() as out:
        with running(paths, reading, workers, output.quiet, skip_errors) as job:
            try:
                build(paths, Path(index), settings, replace(job, model=chosen), shard_size)
            except EmptyCorpusError as error:
                if len(job.log.failures) == 1:
                    raise job.log.failures.pop().as_error() from error
                raise EmptyCorpusError(f"{', '.join(paths[:3])}: {error}") from error
        facts = open_shards([index]).describe() | {"skipped": len(job.log.skipped)}
        if output.format != "text" or not output.quiet:
            write_facts(out, f"Built {index}", facts, output.format)
    if facts["expected_fpr"] > 1.5 * settings.fpr and not output.quiet:
        rate = f"{facts['expected_fpr']:.2g}"
        print_warning(f"the filter is small for this corpus, so its false-positive rate is {rate}")
    return exit_code(job.log, skip_errors)
