"""plagcheck info"""

from __future__ import annotations

import click

from plagcheck.cli import options


@click.command("info", short_help="Describe or verify an index.")
@click.argument("files", metavar="[INDEX]...", nargs=-1, type=options.PATH)
@options.indexes_option
@options.switch("--documents", help="List the documents instead.")
@options.switch("--verify", help="Check every byte against its checksum.")
@options.output_options()
def command(
    files: tuple[str, ...],
    index: tuple[str, ...],
    documents: bool,
    verify: bool,
    output: options.Output,
) -> None:
    """Show what an index holds, its size and its expected false-positive rate.

    \b
    Examples:
      plagcheck info --verify
      plagcheck info --documents -i books.plag
    """
    from plagcheck.index.lookup import open_shards
    from plagcheck.report.info import write_facts, write_listing

    shards = open_shards(files or index)
    if verify:
        shards.verify()
    with output.open() as out:
        if documents:
            write_listing(out, shards.listing(), output.format)
        else:
            facts = shards.describe() | ({"verified": True} if verify else {})
            write_facts(out, ", ".join(files or index), facts, output.format)
