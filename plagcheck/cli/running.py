"""Setting up a command's run, and telling of its input afterwards."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from plagcheck.cli.console import print_log, progress

if TYPE_CHECKING:
    from plagcheck.index.job import Job
    from plagcheck.parallel.workers import Workers
    from plagcheck.readers.document import ReadOptions


def _input_bytes(paths: Sequence[str], reading: ReadOptions) -> int | None:
    from plagcheck.readers.discovery import discover
    from plagcheck.readers.reading import size_of

    stored = [path for path in paths if os.path.isdir(path) or os.path.isfile(path)]
    return sum(map(size_of, discover(stored, reading))) or None


@contextmanager
def running(
    corpus: Sequence[str], reading: ReadOptions, workers: Workers, quiet: bool, skip_errors: bool
) -> Iterator[Job]:
    """Failures are printed even if the run ends in an error, since they may be its cause."""
    from plagcheck.index.job import Job
    from plagcheck.readers.reading import ReadLog

    log = ReadLog()
    size = _input_bytes(corpus, reading) if sys.stderr.isatty() and not quiet else None
    try:
        with progress(quiet) as draw:

            def report(stage: str, done: int, total: int | None) -> None:
                draw(stage, done, size if stage == "Reading" else total)

            yield Job(reading, workers, log, report, skip_errors)
    finally:
        print_log(log, quiet)
