"""The options of the commands that write a cleaned data set, and what those print."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

import click

from plagcheck.cli import options
from plagcheck.cli.console import print_error, print_status
from plagcheck.cli.running import Output, Run
from plagcheck.errors import EXIT_ERROR, SettingError
from plagcheck.report.style import harmless

if TYPE_CHECKING:
    from plagcheck.datasets.outputs import Counts, Destinations


_PLACE = click.Path(readable=False, allow_dash=True)


def _destinations(values: dict[str, Any]) -> Destinations:
    from plagcheck.datasets.outputs import Destinations

    return Destinations(values.pop("keep"), values.pop("removed"))


destination_options = options.bundle(
    "destinations",
    _destinations,
    click.option(
        "--keep",
        type=_PLACE,
        metavar="OUT",
        help="Write the records that stay to this file or folder, or to - for standard output.",
    ),
    click.option("--removed", type=_PLACE, metavar="OUT", help="Write the other records here."),
)


@contextmanager
def report_stream(output: Output, destinations: Destinations) -> Iterator[TextIO]:
    """Where the findings go. If the records take standard output, they go to standard error."""
    destinations.require_apart_from([output.path], "--output")
    if output.path or "-" not in destinations.paths:
        with output.open() as out:
            yield out
    elif output.format != "text":
        raise SettingError(
            f"the records and --format {output.format} cannot share standard output. Add -o FILE"
        )
    elif output.quiet:
        with open(os.devnull, "w", encoding="utf-8") as nowhere:
            yield nowhere
    else:
        yield sys.stderr


def print_summary(out: TextIO, output: Output, lines: list[str]) -> None:
    """Print below the terminal view, or on standard error for the other formats."""
    out.flush()
    for line in [] if output.quiet else lines:
        if output.format == "text":
            out.write(harmless(line) + "\n")
        else:
            print_status(line)


def print_unwritten(destinations: Destinations, counts: Counts) -> None:
    """Say why there is no output, where some of the input could be read."""
    files = [path for path in destinations.paths if path != "-"]
    if files and not counts.is_written and counts.kept + counts.removed:
        print_error(
            f"some input could not be read, so nothing was written to {' or '.join(files)}. "
            "To write the rest, pass --skip-errors"
        )


def exit_code(run: Run, counts: Counts, flagged: bool) -> int:
    """Even with --skip-errors, a run that could read no record has failed, and writes nothing."""
    if run.log.failures and not counts.kept + counts.removed:
        if run.skip_errors:
            print_error("no record could be read, so nothing was checked or written")
        return EXIT_ERROR
    return run.exit_code(flagged)
