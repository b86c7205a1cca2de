"""plagcheck dupes --paragraphs"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from plagcheck.cli import dataset_output
from plagcheck.cli.console import print_error
from plagcheck.cli.running import Run

if TYPE_CHECKING:
    from plagcheck.datasets.dupes_options import DupesOptions
    from plagcheck.datasets.outputs import Destinations


def cut_paragraphs(
    paths: Sequence[str], chosen: DupesOptions, destinations: Destinations, run: Run
) -> int:
    from plagcheck.datasets.paragraphs.cutting import Cut, ParagraphCutting
    from plagcheck.report import paragraphs as report
    from plagcheck.report.datasets import write_findings

    output, settings, save = run.output, chosen.paragraph_settings(), chosen.save
    with dataset_output.report_stream(output, destinations) as out:
        # A bar would be drawn over cuts that stream to the same terminal.
        with run.job(bar=output.format == "text" or not out.isatty()) as job:
            work = ParagraphCutting(paths, settings, destinations, job, chosen.against, save)
            shown = write_findings(out, work.cuts(), list(Cut.__annotations__), output.format)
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
    return dataset_output.exit_code(
        run, work.counts, flagged=work.counts.cuts + work.counts.removed > 0
    )
