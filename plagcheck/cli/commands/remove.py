"""plagcheck remove"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


@click.command("remove", short_help="Withdraw documents from an index.")
@click.argument("names", metavar="NAME...", nargs=-1, required=True, type=options.PATH)
@options.index_option()
@options.reading_options
@options.output_options()
@options.worker_options
def command(
    names: tuple[str, ...],
    index: str,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
) -> None:
    """Withdraw documents by name, or all that came from a folder, archive or collection.

    If one name is unknown, nothing is removed. A filter-only index needs the original files.

    \b
    Examples:
      plagcheck remove corpus/old.txt
      plagcheck remove essays/autumn/
    """
    from plagcheck.index.writing.updating import remove
    from plagcheck.report.info import write_update

    with output.open() as out:
        with running((), reading, workers, output.quiet, False) as job:
            update = remove(names, Path(index), job)
        if output.format != "text" or not output.quiet:
            write_update(out, index, vars(update), output.format)
