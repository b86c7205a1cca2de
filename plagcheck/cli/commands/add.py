"""plagcheck add"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


@click.command("add", short_help="Add new and changed documents to an index.")
@options.paths_argument
@options.index_option()
@options.reading_options
@options.output_options()
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    index: str,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Add new documents, replace changed ones, and pass over the rest.

    \b
    Example:
      plagcheck add essays/spring/
    """
    from plagcheck.index.writing.updating import Update, add
    from plagcheck.report.info import write_update

    with output.open() as out:
        with running(paths, reading, workers, output.quiet, skip_errors) as job:
            update = add(paths, Path(index), job)
        if update == Update() and not job.log.failures:
            raise options.no_documents(paths)
        if output.format != "text" or not output.quiet:
            write_update(out, index, vars(update), output.format)
    return exit_code(job.log, skip_errors)
