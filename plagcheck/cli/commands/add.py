"""plagcheck add"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import exit_code
from plagcheck.cli.deep import model_option, opened_model
from plagcheck.cli.running import running

if TYPE_CHECKING:
    from plagcheck.index.job import Job
    from plagcheck.index.writing.updating import Update
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


def _adding_to(path: Path, model: str | None) -> Callable[[Sequence[str], Path, Job], Update]:
    """The function that adds to this kind of file. Any other kind is refused as no index."""
    from plagcheck.core.storage.container import DUPES, MAGIC
    from plagcheck.index.writing.updating import add

    if path.is_file():
        with path.open("rb") as stream:
            if stream.read(len(MAGIC + DUPES.tag)) == MAGIC + DUPES.tag:
                from plagcheck.dupes.extending import extend

                return extend
    return partial(add, get_model=partial(opened_model, model))


@click.command("add", short_help="Add new and changed documents to an index or dupes file.")
@options.paths_argument
@options.index_option("The index, or a file that `plagcheck dupes --save` wrote.")
@model_option
@options.reading_options
@options.output_options()
@options.cluster_options
@options.skip_errors_option
def command(
    paths: tuple[str, ...],
    index: str,
    model: str | None,
    reading: ReadOptions,
    output: options.Output,
    workers: Workers,
    skip_errors: bool,
) -> int:
    """Add new documents, replace changed ones, and pass over the rest.

    \b
    Examples:
      plagcheck add essays/spring/
      plagcheck add new.jsonl -i reviews.dupes
    """
    from plagcheck.index.writing.updating import Update
    from plagcheck.report.info import write_update

    with output.open() as out:
        with running(paths, reading, workers, output.quiet, skip_errors) as job:
            update = _adding_to(Path(index), model)(paths, Path(index), job)
        if update == Update() and not job.log.failures:
            raise options.no_documents(paths)
        if output.format != "text" or not output.quiet:
            write_update(out, index, vars(update), output.format)
    return exit_code(job.log, skip_errors)
