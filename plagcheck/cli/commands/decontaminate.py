"""plagcheck decontaminate"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from plagcheck.cli import dataset_output, options
from plagcheck.cli.command import Command
from plagcheck.cli.running import JOBS, SCHEDULER, SKIP_ERRORS, Run, model_if, run_options

if TYPE_CHECKING:
    from plagcheck.datasets.outputs import Destinations


@click.command(
    "decontaminate", cls=Command, short_help="Remove the records that hold a benchmark's items."
)
@options.paths("DATA...")
@options.against("Files or folders of benchmark items.", "BENCHMARK...", required=True)
@options.share("--coverage", "The least share of an item's field that a record must hold.", 0.7)
@options.switch("--reworded", help="Also find questions in other words. About 4 times as slow.")
@options.switch("--deep", help="As --reworded, and find translations too, with a sentence model.")
@options.model
@dataset_output.destination_options
@run_options(JOBS, SCHEDULER, SKIP_ERRORS)
def command(
    paths: tuple[str, ...],
    against: tuple[str, ...],
    against_field: tuple[str, ...],
    coverage: float,
    reworded: bool,
    deep: bool,
    model: str | None,
    destinations: Destinations,
    run: Run,
) -> int:
    """Find the records that hold a benchmark's item, and write the others.

    Most of one field of the item is enough, or a short question with its options or answer.
    Case, punctuation, spacing and changed numbers do not hide a copy. Every field of a record
    is searched, unless --text-field names some. Exit 1 means that a record is contaminated.

    \b
    Examples:
      plagcheck decontaminate train.jsonl --against test.jsonl --keep clean.jsonl
      plagcheck decontaminate shards/ --against benchmarks/ --keep clean/ -o hits.csv
      cat train.jsonl | plagcheck decontaminate - --against test.jsonl --keep - | wc -l
    """
    from plagcheck.datasets.decontamination import Decontamination
    from plagcheck.report import datasets as report

    output, reworded, opened = run.output, reworded or deep, model_if(deep, model)
    with dataset_output.report_stream(output, destinations) as out:
        # A bar would be drawn over hits that stream to the same terminal.
        is_streaming = output.format != "text" and out.isatty()
        with run.job(bar=not is_streaming) as job:
            job = replace(job, model=opened)
            work = Decontamination(
                paths, against, against_field, coverage, destinations, job, reworded
            )
            shown = report.write_findings(
                out, work.hits(), report.hit_keys(reworded), output.format
            )
        if work.counts.kept + work.counts.removed or not job.log.failures:
            report.show_hits(out, *shown, with_items=reworded)
            dataset_output.print_summary(
                out, output, report.contamination_summary(work, destinations)
            )
    dataset_output.print_unwritten(destinations, work.counts)
    return dataset_output.exit_code(run, work.counts, flagged=work.counts.removed > 0)
