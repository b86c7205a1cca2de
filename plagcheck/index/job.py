"""What a run reads with, the workers that it uses, and where it reports."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from plagcheck.parallel.workers import Workers, map_threads
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog

if TYPE_CHECKING:
    from plagcheck.core.arrays import Hashes
    from plagcheck.meaning.model import Model

Progress = Callable[[str, int, int | None], None]  # stage, done, total
DONE = "Done"  # the last stage of a check
Slab = tuple[int, int]  # a range of keys, by their top bits, that is merged in one go
Fingerprinter = Callable[[Document], "Hashes"]
Made = TypeVar("Made")
_MAX_THREADS = 8  # each holds a slab, so this bounds memory on a machine of many cores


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
    model: Model | None = None  # for an index with gists
    fingerprint: Fingerprinter | None = None  # for an index of programs

    def map_slabs(
        self, stage: str, function: Callable[[Slab], Made], slabs: Iterable[Slab]
    ) -> Iterator[Made]:
        """Run a function over the slabs in threads, in order, and report progress."""
        tasks = list(slabs)
        threads = min(self.workers.jobs, len(tasks), _MAX_THREADS)
        for done, made in enumerate(map_threads(function, tasks, threads), 1):
            self.progress(stage, done, len(tasks))
            yield made
