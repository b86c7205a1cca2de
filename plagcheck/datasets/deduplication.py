"""Deduplication: reading a data set into a pile, then copying it less its near-duplicates."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, count

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.datasets.files.batches import Batch, WholeFile
from plagcheck.datasets.files.outputs import Destinations, Outputs
from plagcheck.datasets.files.shards import Shard, find_shards, is_pipe
from plagcheck.datasets.run import Counts, require_readable, writing_whole
from plagcheck.dupes.pile import Pile, Progress, no_progress
from plagcheck.dupes.settings import DupeSettings
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.reading import ReadLog, read_batch
from plagcheck.readers.records.documents import documents_of
from plagcheck.readers.records.problems import BadRecord


def _stamp(shard: Shard) -> tuple[int, int] | None:
    try:
        status = os.stat(shard.path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


class Deduplication:
    """The input is read twice: for its texts, through `inputs`, and then for its bytes."""

    def __init__(
        self, paths: Sequence[str], shards: list[Shard], outputs: Outputs, job: Job, counts: Counts
    ):
        self.counts = counts
        self._paths, self._shards, self._outputs, self._job = paths, shards, outputs, job
        self._stamps = [_stamp(shard) for shard in shards]

    def inputs(self, settings: DupeSettings) -> Iterator[Input]:
        options = settings.reading(self._job.reading)
        pipes = iter([shard for shard in self._shards if shard.is_piped])
        for path in dict.fromkeys(self._paths):
            yield from self._piped(next(pipes), options) if is_pipe(path) else [path]

    def _piped(self, shard: Shard, options: ReadOptions) -> Iterator[Document]:
        log = self._job.log
        try:
            batches = shard.batches(options)
            if isinstance(first := next(batches), WholeFile):
                yield from log.sift(read_batch([first.entry], options))
                return
            parts = chain([first], batches)
            rows = (row for part in parts if not isinstance(part, WholeFile) for row in part.rows())
            unit, reads_all = first.layout.unit, first.layout.kind in ("parquet", "object")
            yield from log.sift(documents_of(shard.name, rows, options, unit, (), reads_all))
        except ReadError as error:
            log.failures.append(Failure(shard.name, str(error)))

    def write(self, pile: Pile, dropped: Array, progress: Progress = no_progress) -> None:
        """Only near-duplicates are removed. A malformed record is none, so it is kept."""
        job, counts = self._job, self.counts
        require_readable(job)
        counts.removed = int(dropped.sum())
        counts.kept = len(pile) - counts.removed
        unread = {each.document for each in job.log.failures if not isinstance(each, BadRecord)}
        if unread and not job.skip_errors:
            return
        skipped = set(job.log.skipped)
        removed = pile.origins.by_file(np.flatnonzero(dropped))
        strangers, written = removed.keys() - {shard.name for shard in self._shards}, count(1)
        for shard, stamp in zip(self._shards, self._stamps):
            if any(name.startswith(f"{shard.name}/") for name in strangers):
                raise shard.unsplittable()
            # A file with no records keeps its place among the shards, but one of numbers has none.
            if shard.name in skipped and not self._is_empty(shard):
                continue
            try:
                for batch in shard.batches(job.reading):
                    self._add(shard, batch, removed.get(shard.name, set()))
                    progress("Writing batches", next(written), None)
            except ReadError as error:
                if shard.name not in unread:
                    raise Failure(shard.name, str(error)).as_error() from error
            if _stamp(shard) != stamp:
                raise ReadError(f"{shard.name} changed while it was read. Run the command again")

    def _add(self, shard: Shard, batch: Batch, removed: set[int]) -> None:
        if isinstance(batch, WholeFile) and removed - {0}:
            raise shard.unsplittable()
        self._outputs.add(shard, batch, removed)

    def _is_empty(self, shard: Shard) -> bool:
        first = next(shard.batches(self._job.reading))
        return not isinstance(first, WholeFile) and next(first.rows(), None) is None


@contextmanager
def deduplicating(
    paths: Sequence[str], destinations: Destinations, job: Job
) -> Iterator[Deduplication]:
    """The output is in place once the block has called `write` and has ended."""
    counts = Counts()
    with ExitStack() as stack:
        # Reading the pile tells of the files that are skipped or missing.
        found = find_shards(paths, job.reading, ReadLog())
        outputs = stack.enter_context(writing_whole(paths, found, destinations, job, counts))
        yield Deduplication(paths, [shard.spooled(stack) for shard in found], outputs, job, counts)
