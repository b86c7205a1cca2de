"""The steps of `dupes`: read the input, search it, and copy it without its near-duplicates."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from plagcheck.core.arrays import Ints
from plagcheck.datasets.outputs import Counts, Destinations, Outputs, writing
from plagcheck.datasets.shards import DataShard, WholeFile, find_shards
from plagcheck.dupes.saved import DupesFile, saving
from plagcheck.dupes.search import Search
from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.signatures import SignatureSet, sign_inputs
from plagcheck.dupes.storage import writing_scratch
from plagcheck.dupes.survivors import choose_dropped
from plagcheck.errors import ReadError, no_input_error
from plagcheck.index.job import Job
from plagcheck.readers.document import Failure


@dataclass
class Deduplication(Counts):
    """What a run found. `search` is None if no input could be read."""

    search: Search | None = None
    dropped: Ints | None = None
    is_saved: bool = False


@dataclass(frozen=True)
class DupesTask:
    """What to do besides searching. With `prefer`, records are chosen to be dropped.

    `save` names a dupes file to write, and `against` is one whose documents count as kept.
    """

    settings: DupeSettings
    destinations: Destinations
    prefer: str | None = None
    exact: bool = False
    ignore_common: bool = False
    save: str | None = None
    against: DupesFile | None = None


@contextmanager
def find_duplicates(
    paths: Sequence[str], task: DupesTask, job: Job, report: Callable[[Search], None] | None = None
) -> Iterator[Deduplication]:
    """Search the input, let `report` take the pairs or groups, and write the outputs.

    The outputs are in place when the block begins. Names and texts can be fetched until it ends.
    """
    with job.workers.scratch_folder() as scratch:
        run, shards = Deduplication(), find_shards(paths, job.reading, job.log)
        with writing(paths, shards, task.destinations, job, run) as outputs:
            with saving(Path(task.save)) if task.save else nullcontext() as save:
                shards = [each for each in shards if each not in outputs.cards]
                with writing_scratch(scratch):
                    shards = [each.spool(scratch / f"pipe{n}") for n, each in enumerate(shards)]
                stamps = {shard: _stamp(shard) for shard in shards}
                corpus = SignatureSet(task.settings, scratch)
                corpus.extend(sign_inputs([each.entry for each in shards], task.settings, job))
                # After a mistyped path, part of the data must not replace a file that has it all.
                is_whole = job.skip_errors or not job.log.failures
                has_input = not corpus.has_only_blank_files()
                if save and has_input and (is_whole or not os.path.exists(task.save or "")):
                    save(corpus, job)
                    run.is_saved = True
            if has_input:
                run.search = _search(corpus, task, job, report)
            elif not job.log.failures:
                raise no_input_error(paths)
            if run.search and task.prefer:
                run.dropped = choose_dropped(run.search, task.prefer)
                run.kept, run.removed = len(corpus) - len(run.dropped), len(run.dropped)
                if task.destinations.paths and (job.skip_errors or not outputs.unread_files()):
                    _copy(stamps, corpus, run.dropped, outputs, job)
        yield run


def _search(
    corpus: SignatureSet, task: DupesTask, job: Job, report: Callable[[Search], None] | None
) -> Search:
    if task.against is not None:
        task.against.add_candidates(corpus, job, exact=task.exact)
    search = Search(corpus, job, exact=task.exact, ignore_common=task.ignore_common)
    if report:
        report(search)
    return search


def _stamp(shard: DataShard) -> tuple[int, int] | None:
    try:
        status = os.stat(shard.path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _copy(
    stamps: dict[DataShard, tuple[int, int] | None],
    corpus: SignatureSet,
    dropped: Ints,
    outputs: Outputs,
    job: Job,
) -> None:
    """Write the input again. A malformed record has no known duplicate, so it is kept."""
    removed, skipped, written = corpus.by_file(dropped), set(job.log.skipped), count(1)
    members = removed.keys() - {shard.name for shard in stamps}
    for shard, stamp in stamps.items():
        if any(name.startswith(f"{shard.name}/") for name in members):
            raise shard.unsplittable()
        numbers = removed.get(shard.name, set())
        try:
            for batch in shard.batches(job.reading):
                if isinstance(batch, WholeFile) and numbers - {0}:
                    raise shard.unsplittable()
                # A skipped file is not copied, unless it is an empty shard.
                if shard.name in skipped and (isinstance(batch, WholeFile) or any(batch.rows())):
                    break
                outputs.add(shard, batch, numbers)
                job.progress("Writing batches", next(written), None)
        except ReadError as error:
            if shard.name not in outputs.unread_files() | skipped:
                raise Failure.of(shard.name, error).as_error() from error
        if _stamp(shard) != stamp:
            raise ReadError(f"{shard.name} changed while it was read. Run the command again")
