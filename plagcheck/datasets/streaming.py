"""One pass over a data set: its batches go to the workers, and come back in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from plagcheck.datasets.shards import DataShard, find_shards
from plagcheck.errors import ReadError, no_input_error
from plagcheck.index.job import Job
from plagcheck.readers.document import Failure

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Result = TypeVar("Result")


def require_shards(paths: Sequence[str], job: Job) -> list[DataShard]:
    """The input files. It is an error if there is neither one nor a failure to report."""
    shards = find_shards(paths, job.reading, job.log)
    if not (shards or job.log.failures):
        raise no_input_error(paths, "records")
    return shards


def map_shards(
    function: Callable[[Shared, Task], Result],
    shared: Shared,
    shards: Iterable[DataShard],
    tasks_of: Callable[[DataShard], Iterable[Task]],
    job: Job,
) -> Iterator[tuple[DataShard, Task, Result]]:
    """Yield each task with its result. A file whose tasks raise ReadError goes to the log."""
    waiting: deque[tuple[DataShard, Task]] = deque()
    unread: list[Failure] = []

    def tasks() -> Iterator[Task]:
        for shard in shards:
            try:
                for task in tasks_of(shard):
                    waiting.append((shard, task))
                    yield task
            except ReadError as error:
                unread.append(Failure(shard.name, str(error)))

    for result in job.workers.map_sharing(function, shared, tasks()):
        yield *waiting.popleft(), result
    # These come last, so that the order of errors does not depend on the workers.
    job.log.failures += unread
