"""The steps of `dupes`: read the input, search it, and copy it without its near-duplicates."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from plagcheck.core.arrays import Ints
from plagcheck.datasets.outputs import Counts, Destinations, Outputs, writing
from plagcheck.datasets.shards import Shard, WholeFile, find_shards
from plagcheck.dupes.saved import saving
from plagcheck.dupes.search import Search
from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.signatures import SignatureSet, read_signatures
from plagcheck.dupes.survivors import choose_dropped
from plagcheck.errors import ReadError, SettingError
from plagcheck.index.job import Job
from plagcheck.readers.document import Failure


@dataclass
class Deduplication(Counts):
    """What a run found. `search` is None if no input could be read."""

    search: Search | None = None
    dropped: Ints | None = None
    is_saved: bool = False


def find_duplicates(
    paths: Sequence[str],
    settings: DupeSettings,
    destinations: Destinations,
    job: Job,
    prefer: str | None,
    *,
    exact: bool = False,
    save: str | None = None,
    report: Callable[[Search], None] | None = None,
) -> Deduplication:
    """Search the input. `report` takes the pairs or groups, and `save` names a dupes file.

    With `prefer`, records are chosen to be dropped, and the input is read again to be copied.
    """
    run, shards = Deduplication(), find_shards(paths, job.reading, job.log)
    with ExitStack() as stack:
        outputs = stack.enter_context(writing(paths, shards, destinations, job, run))
        write_file = stack.enter_context(saving(Path(save))) if save else None
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        shards = [shard.spool(scratch / f"pipe{at}") for at, shard in enumerate(shards)]
        stamps = [_stamp(shard) for shard in shards]
        corpus = read_signatures([shard.entry for shard in shards], settings, job)
        if not len(corpus):
            if job.log.failures:
                return run
            raise SettingError(
                f"no documents in {', '.join(paths[:3])}. Check the path, --include and --ignore"
            )
        # After a mistyped path, a part of the data must not replace a file that has all of it.
        is_whole = job.skip_errors or not job.log.failures
        if save and write_file and (is_whole or not os.path.exists(save)):
            write_file(corpus)
            run.is_saved = True
        run.search = Search(corpus, job, exact, remember=bool(prefer and report))
        if report:
            report(run.search)
        if prefer:
            run.dropped = choose_dropped(run.search, prefer)
            run.kept, run.removed = len(corpus) - len(run.dropped), len(run.dropped)
            if destinations.paths and (job.skip_errors or not outputs.unread_files()):
                _copy(dict(zip(shards, stamps)), corpus, run.dropped, outputs, job)
    return run


def _stamp(shard: Shard) -> tuple[int, int] | None:
    try:
        status = os.stat(shard.path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _copy(
    stamps: dict[Shard, tuple[int, int] | None],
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
                raise Failure(shard.name, str(error)).as_error() from error
        if _stamp(shard) != stamp:
            raise ReadError(f"{shard.name} changed while it was read. Run the command again")
