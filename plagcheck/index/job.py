"""How a run reads and works, and where it tells of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog
from plagcheck.workers import Workers

Progress = Callable[[str, int, int | None], None]  # stage, done, total


def no_progress(stage: str, done: int, total: int | None) -> None:
    pass


@dataclass(frozen=True)
class Job:
    """Unless `skip_errors` is set, an unreadable file keeps a build from replacing an index.

    With `strict` it ends a build or an addition before anything is written.
    """

    reading: ReadOptions = field(default_factory=ReadOptions)
    workers: Workers = field(default_factory=Workers)
    log: ReadLog = field(default_factory=ReadLog)
    progress: Progress = no_progress
    skip_errors: bool = False
    strict: bool = False
