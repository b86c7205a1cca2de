"""plagcheck serve"""

from __future__ import annotations

import threading
from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import console, options
from plagcheck.cli.command import Command

if TYPE_CHECKING:
    from plagcheck.web.guards import Access


@click.command("serve", cls=Command, min_paths=0, short_help="Do it all in the browser.")
@click.argument("folder", required=False, type=options.PLACE)
@options.value(
    "--port", "N", "0 takes a free one.  [default: 8765 if free]", type=click.IntRange(0, 65535)
)
@click.option("--no-open", is_flag=True, help="Do not open the browser.")
def command(folder: str | None, port: int | None, no_open: bool) -> None:
    """Open the courses in FOLDER in your browser. Only this computer can reach them.

    FOLDER is by default `plagcheck` in your documents. It may also be one course.
    """
    import webbrowser

    from platformdirs import user_documents_path

    from plagcheck.report.output import make_folder
    from plagcheck.web.server import serve

    home = Path(folder).resolve() if folder else user_documents_path() / "plagcheck"
    make_folder(home, "plagcheck serve")

    def announce(access: Access) -> None:
        click.echo(f"plagcheck is at {access.address()}")
        console.print_status(f"Your courses are in {home}. Leave this running; Ctrl-C stops it.")
        if not no_open:  # Some browsers do not return until they are closed.
            address = access.address(once=True)
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(home, port, announce)
