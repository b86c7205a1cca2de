"""plagcheck dupes --paragraphs"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from plagcheck.cli import dataset_output, options
from plagcheck.cli.console import print_error
from plagcheck.cli.running import Run

if TYPE_CHECKING:
    from plagcheck.datasets.outputs import Destinations
    from plagcheck.datasets.paragraphs.cutting import ParagraphSettings

_FOR_PARAGRAPHS = ("capacity", "fpr")
_FOR_WHOLE_TEXTS = (
    "shingle hashes rows language keep_stopwords keep_symbols exact clusters prefer ignore_common"
).split()


def require_fitting_flags(paragraphs: bool) -> None:
    """Refuse a flag of the other mode of `dupes`, which would have no effect."""
    for name in _FOR_WHOLE_TEXTS if paragraphs else _FOR_PARAGRAPHS:
        if options.is_typed(name):
            flag = "--" + name.replace("_", "-")
            cause = "does not apply to" if paragraphs else "applies only to"
            raise click.UsageError(f"{flag} {cause} --paragraphs.")


def cut_paragraphs(
    paths: Sequence[str],
    settings: ParagraphSettings,
    destinations: Destinations,
    against: str | None,
    save: str | None,
    run: Run,
) -> int:
    from plagcheck.datasets.paragraphs.cutting import Cut, ParagraphCutting
    from plagcheck.report import paragraphs as report
    from plagcheck.report.datasets import write_findings

    output = run.output
    with dataset_output.report_stream(output, destinations) as out:
        # A bar would be drawn over cuts that stream to the same terminal.
        with run.job(bar=output.format == "text" or not out.isatty()) as job:
            work = ParagraphCutting(paths, settings, destinations, job, against, save)
            shown = write_findings(out, work.cuts(), Cut, output.format)
        if work.counts.kept + work.counts.removed or not job.log.failures:
            report.show_cuts(out, *shown)
            dataset_output.print_summary(out, output, report.summary(work, destinations))
    if warning := report.capacity_warning(work):
        run.warn(warning)
    dataset_output.print_unwritten(destinations, work.counts)
    if work.counts.is_saved:
        run.say(f"Saved {save}. Clean new data against it with: --paragraphs --against {save}")
    elif save:
        print_error(f"some input could not be read, so {save} was not written")
    return dataset_output.exit_code(run, work.counts, flagged=work.counts.cuts > 0)
