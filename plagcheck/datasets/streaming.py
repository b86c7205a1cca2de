"""One pass over a data set: its batches go to the workers, and come back in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from plagcheck.datasets.outputs import Counts
from plagcheck.datasets.shards import DataShard, find_shards
from plagcheck.errors import ReadError, no_input_error
from plagcheck.index.job import Job
from plagcheck.parallel.workers import Outcome, Shared, Task
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.records.batches import FileFormat
from plagcheck.readers.records.fields import Malformed
from plagcheck.readers.records.problems import BadRecords
from plagcheck.text.notes import counted


def require_shards(paths: Sequence[str], job: Job) -> list[DataShard]:
    """The input files. It is an error if there is neither one nor a failure to report."""
    shards = find_shards(paths, job.reading, job.log)
    if not (shards or job.log.failures):
        raise no_input_error(paths, "records")
    return shards


def require_records(paths: Sequence[str], counts: Counts, job: Job) -> None:
    """An input with no records must not pass as clean, or replace an earlier output."""
    if not (counts.kept + counts.removed or job.log.failures):
        raise no_input_error(paths, "records")


def map_shards(
    function: Callable[[Shared, Task], Outcome],
    shared: Shared,
    shards: Iterable[DataShard],
    tasks_of: Callable[[DataShard], Iterable[Task]],
    job: Job,
) -> Iterator[tuple[DataShard, Task, Outcome]]:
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
                unread.append(Failure.of(shard.name, error))

    for result in job.workers.map_sharing(function, shared, tasks()):
        yield *waiting.popleft(), result
    # These come last, so that the order of errors does not depend on the workers.
    job.log.failures += unread


class ShardProblems:
    """Gathers the problems in the batches of one file, so that the log names each only once."""

    def __init__(self, name: str):
        self._name, self._textless = name, 0
        self._notes: dict[str, None] = {}
        self._malformed: BadRecords | None = None

    def add(
        self, format: FileFormat, malformed: Iterable[tuple[int, Malformed]], textless: int
    ) -> None:
        self._notes |= {note.message: None for note in format.notes}
        self._malformed = self._malformed or BadRecords(self._name, format.unit)
        for number, cause in malformed:
            self._malformed.add(number, cause)
        self._textless += textless

    def report(self, log: ReadLog, verb: str) -> None:
        """`verb` is what the run does with a record's text."""
        log.failures += self._malformed.failures() if self._malformed else []
        log.warnings += [f"{self._name}: {message}" for message in self._notes]
        if self._textless:
            records = counted(self._textless, "record")
            log.warnings.append(f"{self._name}: no text to {verb} in {records}")
