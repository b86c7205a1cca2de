"""What the two ways of cleaning a data set have in common: a run's input, output and counts."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from plagcheck.datasets.files.outputs import Destinations, Outputs, writing
from plagcheck.datasets.files.shards import Shard
from plagcheck.index.job import Job
from plagcheck.readers.records.problems import BadRecord


@dataclass
class Counts:
    """`malformed` records are counted apart. `is_written` says that the output is in place."""

    kept: int = 0
    removed: int = 0
    malformed: int = 0
    is_written: bool = field(default=False, kw_only=True)


def require_readable(job: Job) -> None:
    if job.strict and job.log.failures:
        raise job.log.failures[0].as_error()


@contextmanager
def writing_whole(
    paths: Sequence[str],
    shards: Sequence[Shard],
    destinations: Destinations,
    job: Job,
    counts: Counts,
) -> Iterator[Outputs]:
    """The output appears at the end, unless a file could not be read: its records would be missing.

    A malformed record does not hold it back, since that is reported and accounted for.
    """
    with writing(destinations, shards, any(map(os.path.isdir, paths))) as outputs:
        yield outputs
        require_readable(job)
        unread = [failure for failure in job.log.failures if not isinstance(failure, BadRecord)]
        has_records = counts.kept or counts.removed
        if not unread or (job.skip_errors and has_records):
            outputs.publish()
            counts.is_written = True
