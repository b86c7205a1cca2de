"""plagcheck remove"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import JOBS, Run, run_options
from plagcheck.cli.unused import warn_unused


@click.command("remove", cls=Command, short_help="Withdraw documents from an index.")
@options.paths("NAME...")
@options.index("The index.")
@run_options(JOBS)
def command(paths: tuple[str, ...], index: str, run: Run) -> None:
    """Withdraw documents by name, or all that came from a folder, archive or collection.

    --include and --ignore choose among them. If one name is unknown, nothing is removed.
    A filter-only index needs the original files.

    \b
    Examples:
      plagcheck remove corpus/old.txt
      plagcheck remove essays/autumn/
    """
    from plagcheck.index.lookup import open_shards
    from plagcheck.index.writing.updating import remove
    from plagcheck.report.info import write_update

    if not open_shards([index]).settings.filter_only:
        warn_unused("encoding ocr ocr_language text_field id_field", "on a full index")
        # The patterns of a settings file say what to read, and must not keep a document in.
        untyped: dict[str, Any] = {k: () for k in ("include", "ignore") if not options.is_typed(k)}
        run = replace(run, reading=replace(run.reading, **untyped))
    with run.output.open() as out:
        with run.job() as job:
            update = remove(paths, Path(index), job)
        if run.output.shows_summary:
            write_update(out, index, vars(update), run.output.format)
