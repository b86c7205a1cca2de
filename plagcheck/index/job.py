"""How a run reads and works, and where it tells of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from plagcheck.parallel.workers import Workers, map_threads
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

Progress = Callable[[str, int, int | None], None]  # stage, done, total
Slab = tuple[int, int]  # a range of keys, by their top bits, that is merged in one go
Made = TypeVar("Made")
_MOST_THREADS = 8  # each holds a slab, so this bounds memory on a machine of many cores


def no_progress(stage: str, done: int, total: int | None) -> None:
    pass


@dataclass(frozen=True)
class Crew:
    """The threads that turn parts into one file."""

    threads: int = 1
    progress: Progress = no_progress

    def map(
        self, stage: str, function: Callable[[Slab], Made], slabs: Iterable[Slab]
    ) -> Iterator[Made]:
        tasks = list(slabs)
        threads = min(self.threads, len(tasks), _MOST_THREADS)
        for done, made in enumerate(map_threads(function, tasks, threads), 1):
            self.progress(stage, done, len(tasks))
            yield made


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

    @property
    def crew(self) -> Crew:
        return Crew(self.workers.jobs, self.progress)
