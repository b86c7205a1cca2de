"""plagcheck build"""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import CODE, JOBS, SCHEDULER, SKIP_ERRORS, Run, model_if, run_options

_FILTERS = ("counting", "bloom", "bitstring", "fingerprint", "exact")
_SIZE = re.compile(r"(\d{1,15}(?:\.\d+)?) *(?:([kmgt])(i?))?b?", re.I)


def _parse_size(text: str) -> int:
    if not (found := _SIZE.fullmatch(str(text).strip())):
        raise ValueError(f"{text!r} is no size. Write one like 500MB or 2GB.")
    power = " kmgt".index((found[2] or " ").lower())
    return int(float(found[1]) * (1024 if found[3] else 1000) ** power)


@click.command("build", cls=Command, short_help="Index a corpus.")
@options.paths()
@options.index("The index to write.")
@options.switch("--deep", help="Also store what `check --deep` needs.")
@options.switch("--filter-only", help="Keep no text: small, but names no source.")
@options.model
@options.value(
    "--filter", "KIND", f"One of {', '.join(_FILTERS)}.", "counting", type=click.Choice(_FILTERS)
)
@options.ngrams
@options.fpr
@options.value("--capacity", "N", "Make room for N distinct n-grams.", type=int)
@options.value("--bits", "M", "Bits or counters, or a fingerprint's width.", type=int)
@options.value("--hashes", "K", "Hashes for each n-gram.", type=int)
@options.value("--counter-bits", None, "A counter's width.", 4, type=click.Choice([4, 8]))
@options.value(
    "--shard-size",
    "SIZE",
    "Write a folder of index files, each for this much input, such as 1GB.",
    type=_parse_size,
)
@run_options(CODE, JOBS, SCHEDULER, SKIP_ERRORS)
def command(
    paths: tuple[str, ...],
    index: str,
    deep: bool,
    model: str | None,
    shard_size: int | None,
    run: Run,
    **chosen: Any,
) -> int:
    """Index the documents in files, folders and archives.

    The filter is sized to fit. An earlier index is replaced only by a whole new one.

    \b
    Examples:
      plagcheck build corpus/
      plagcheck build corpus/ --filter bloom --filter-only -i small.plag
    """
    from plagcheck.index.lookup import open_shards
    from plagcheck.index.settings import IndexSettings
    from plagcheck.index.writing.building import EmptyCorpusError, build
    from plagcheck.report.info import write_facts

    settings, output = IndexSettings(**chosen), run.output
    if output.path and (output.path.lower().endswith(".plag") or Path(output.path) == Path(index)):
        raise click.UsageError(f"--output is for the summary. Use --index {output.path} instead.")
    if deep and settings.filter_only:
        raise click.UsageError("--deep needs the text, which --filter-only leaves out. Give one.")
    opened = model_if(deep, model)
    with output.open() as out:
        with run.job(paths) as job:
            try:
                build(paths, Path(index), settings, replace(job, model=opened), shard_size)
            except EmptyCorpusError as error:
                if len(job.log.failures) == 1:
                    raise job.log.failures.pop().as_error() from error
                raise EmptyCorpusError(f"{', '.join(paths[:3])}: {error}") from error
        facts = open_shards([index]).describe() | {"skipped": len(job.log.skipped)}
        if output.shows_summary:
            write_facts(out, f"Built {index}", facts, output.format)
    if facts["expected_fpr"] > 1.5 * settings.fpr:
        rate = f"{facts['expected_fpr']:.2g}"
        run.warn(f"the filter is small for this corpus, so its false-positive rate is {rate}")
    return run.exit_code()
