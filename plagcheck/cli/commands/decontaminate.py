"""plagcheck decontaminate"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from plagcheck.cli import keeping, options
from plagcheck.cli.console import exit_code
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.datasets.files.outputs import Destinations
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


def _with_against_repeated(arguments: list[str]) -> list[str]:
    """`--against A B` as `--against A --against B`."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    spelled: list[str] = []
    for word in arguments[:end]:
        follows = spelled[-2:-1] == ["--against"] or "".join(spelled[-1:]).startswith("--against=")
        spelled += ["--against", word] if follows and not word.startswith("-") else [word]
    return spelled + arguments[end:]


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The paths after --against are all benchmarks, unless that would leave no DATA.

        Click alone would read the files of `--against bench/*` as data, and write them out.
        """
        repeated = _with_against_repeated(args)
        paths = self.make_parser(ctx).parse_args(list(repeated))[0].get("paths")
        return super().parse_args(ctx, repeated if isinstance(paths, tuple) and paths else args)


@click.command(
    "decontaminate", cls=_Command, short_help="Remove the records that hold a benchmark's items."
)
@click.argument("paths", metavar="DATA...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--against",
    multiple=True,
    required=True,
    type=options.PATH,
    metavar="BENCHMARK...",
    help="Files or folders of benchmark items.",
)
@keeping.against_field_option
@click.option(
    "--coverage",
    type=float,
    metavar="SHARE",
    help="The least share of an item's field that a record must hold.  [default: 0.7]",
)
@keeping.destination_options
@options.reading_options
@options.output_options()
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    against: tuple[str, ...],
    against_field: tuple[str, ...],
    coverage: float | None,
    destinations: Destinations | None,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Find the records that hold most of one field of a benchmark item, and write the others.

    Case, punctuation, spacing and changed numbers do not hide a copy. Every field of a record
    is searched, unless --text-field names some. Exit 1 means that a record is contaminated.

    \b
    Examples:
      plagcheck decontaminate train.jsonl --against test.jsonl --keep clean.jsonl
      plagcheck decontaminate shards/ --against benchmarks/ --keep clean/ -o hits.csv
      cat train.jsonl | plagcheck decontaminate - --against test.jsonl --keep - | wc -l
    """
    from plagcheck.datasets.decontamination import Decontamination
    from plagcheck.datasets.files.outputs import Destinations
    from plagcheck.datasets.leaks.tuning import COVERAGE
    from plagcheck.index.job import no_progress
    from plagcheck.report import datasets as report

    places = destinations or Destinations()
    with keeping.report_stream(output, destinations) as out:
        # A bar would be drawn over hits that stream to the same terminal.
        is_streaming = output.format != "text" and out.isatty()
        with running((), reading, workers, output.quiet, skip_errors) as job:
            job = replace(job, progress=no_progress) if is_streaming else job
            least = COVERAGE if coverage is None else coverage
            run = Decontamination(paths, against, against_field, least, places, job)
            shown = report.write_hits(out, run.hits(), output.format)
        if run.counts.kept + run.counts.removed or not job.log.failures:
            report.show_hits(out, shown)
            keeping.print_summary(out, output, report.contamination_summary(run, places))
    keeping.print_unwritten(places, run.counts)
    return exit_code(job.log, skip_errors, flagged=run.counts.removed > 0)
