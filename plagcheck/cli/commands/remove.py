"""plagcheck remove"""

from __future__ import annotations

from pathlib import Path

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import JOBS, Run, run_options


@click.command("remove", cls=Command, short_help="Withdraw documents from an index.")
@options.paths("NAME...")
@options.index("The index.")
@run_options(JOBS)
def command(paths: tuple[str, ...], index: str, run: Run) -> None:
    """Withdraw documents by name, or all that came from a folder, archive or collection.

    If one name is unknown, nothing is removed. A filter-only index needs the original files.

    \b
    Examples:
      plagcheck remove corpus/old.txt
      plagcheck remove essays/autumn/
    """
    from plagcheck.index.writing.updating import remove
    from plagcheck.report.info import write_update

    with run.output.open() as out:
        with run.job() as job:
            update = remove(paths, Path(index), job)
        if run.output.shows_summary:
            write_update(out, index, vars(update), run.output.format)
