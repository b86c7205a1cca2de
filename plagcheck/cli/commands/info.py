"""plagcheck info"""

from __future__ import annotations

import click

from plagcheck.cli import options
from plagcheck.cli.command import Command
from plagcheck.cli.running import Output, output_options


@click.command("info", cls=Command, short_help="Describe or verify an index.")
@options.paths("[INDEX]...", required=False)
@options.indexes
@options.switch("--documents", help="List the documents instead.")
@options.switch("--verify", help="Check every byte against its checksum.")
@output_options
def command(
    paths: tuple[str, ...], index: tuple[str, ...], documents: bool, verify: bool, output: Output
) -> None:
    """Show what an index holds, its size and its expected false-positive rate.

    \b
    Examples:
      plagcheck info --verify
      plagcheck info --documents -i books.plag
    """
    from plagcheck.index.lookup import open_shards
    from plagcheck.report.info import write_facts, write_listing

    files = (*index, *paths) if options.is_typed("index") else paths or index
    shards = open_shards(files)
    if verify:
        shards.verify()
    with output.open() as out:
        if documents:
            write_listing(out, shards.listing(), output.format)
        else:
            facts = shards.describe() | ({"verified": True} if verify else {})
            write_facts(out, ", ".join(files), facts, output.format)
