"""plagcheck add"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import JOBS, SCHEDULER, SKIP_ERRORS, Run, open_model, run_options
from plagcheck.cli.unused import warn_unused
from plagcheck.errors import no_input_error
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.index.job import Job
    from plagcheck.index.writing.updating import Update
    from plagcheck.meaning.model import Model


def _adding_to(
    path: Path, get_model: Callable[[], Model]
) -> Callable[[Sequence[str], Path, Job], Update]:
    """The function that adds to this kind of file. Any other kind is refused as no index."""
    from plagcheck.core.storage.container import DUPES, MAGIC
    from plagcheck.index.writing.updating import add

    if path.is_file():
        with path.open("rb") as stream:
            if stream.read(len(MAGIC + DUPES.tag)) == MAGIC + DUPES.tag:
                from plagcheck.dupes.extending import extend

                return extend
    return partial(add, get_model=get_model)


@click.command(
    "add", cls=Command, short_help="Add new and changed documents to an index or dupes file."
)
@options.paths("[PATH]...", required=False)
@options.index("The index, or a file that `plagcheck dupes --save` wrote.")
@options.switch(
    "--deep", help="Prepare the index for `check --deep`, from the texts that it holds."
)
@options.model
@run_options(JOBS, SCHEDULER, SKIP_ERRORS)
def command(paths: tuple[str, ...], index: str, deep: bool, model: str | None, run: Run) -> int:
    """Add new documents, replace changed ones, and pass over the rest.

    \b
    Examples:
      plagcheck add essays/spring/
      plagcheck add new.jsonl -i reviews.dupes
      plagcheck add --deep -i earlier.plag
    """
    from plagcheck.index.writing.updating import Update, add_gists
    from plagcheck.report.info import write_update

    # `deep = true` in a settings file is meant for the checks, and must not rewrite an index.
    deep = deep and options.is_typed("deep")
    if not (paths or deep):
        raise click.UsageError("Name a file or folder to add.")
    get_model = cache(partial(open_model, model))
    with run.output.open() as out:
        with run.job(paths) as job:
            prepared = add_gists(Path(index), job, get_model) if deep else 0
            adding = _adding_to(Path(index), get_model)
            update = adding(paths, Path(index), job) if paths else Update()
        if not get_model.cache_info().currsize:
            warn_unused("model", f"on {index}, which is not prepared for --deep")
        if deep:
            run.say(f"{index} is ready for --deep: {counted(prepared, 'document')} prepared.")
        if paths and update == Update() and not job.log.failures:
            raise no_input_error(paths)
        if run.output.shows_summary and (paths or run.output.format != "text"):
            write_update(out, index, vars(update), run.output.format)
    return run.exit_code()
