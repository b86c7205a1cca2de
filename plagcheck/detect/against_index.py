"""`check`: reading suspects a batch at a time, and checking them against an index."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence

from plagcheck.detect.corpus import IndexCorpus
from plagcheck.detect.pipeline import detect
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import SettingError
from plagcheck.index.catalog import digest_of
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.reading import batches, read_batch

BATCH_BYTES = 120_000


def open_corpus(index: Shards, settings: Settings) -> IndexCorpus:
    """The index as a corpus, if it holds what the settings need."""
    path = index.shards[0].path
    index.require_built_for(code=settings.code)
    if index.settings.filter_only:
        if settings.ignore_common is not None:
            raise SettingError(f"--ignore-common needs a full index, and {path} is filter-only")
        if settings.model:
            raise SettingError(
                f"--deep needs a full index, and {path} is filter-only. "
                "Build one with: plagcheck build CORPUS --deep"
            )
        if settings.skip_self and index.settings.filter != "counting":
            raise SettingError(
                f"--skip-self needs a full index or a counting filter, unlike {path}"
            )
    if settings.model:
        index.require_model(settings.model)
    return IndexCorpus(index, settings.skip_self, excluded_documents=_own_work(index, settings))


def _own_work(index: Shards, settings: Settings) -> tuple[int, ...]:
    """The entries that are the author's own work, by their files or their texts."""
    if index.settings.filter_only:
        return ()
    numbers = {n for each in settings.own for n in own_entries(index, each, os.getcwd())}
    if digests := set(filter(index.holds, (digest_of(each.text) for each in settings.own))):
        numbers.update(n for n in range(len(index)) if index.digest(n) in digests)
    return tuple(sorted(numbers))


def check_document(index: Shards, settings: Settings, document: Document) -> Result:
    return detect([document], [open_corpus(index, settings)], settings)[0]


def check_all(
    index: Shards, settings: Settings, inputs: Iterable[Input], job: Job
) -> Iterator[Result | Failure]:
    shared = open_corpus(index, settings), settings, job.reading
    tasks = batches(inputs, job.reading, BATCH_BYTES)
    return logged(job.workers.map_sharing(_check_batch, shared, tasks), job)


def _check_batch(
    shared: tuple[IndexCorpus, Settings, ReadOptions], batch: list[Found]
) -> list[Result | Failure | Skipped]:
    corpus, settings, reading = shared
    outcomes = list(read_batch(batch, reading))
    results = iter(
        detect([each for each in outcomes if isinstance(each, Document)], [corpus], settings)
    )
    return [next(results) if isinstance(each, Document) else each for each in outcomes]


def logged(
    outcomes: Iterable[Sequence[Result | Failure | Skipped]], job: Job
) -> Iterator[Result | Failure]:
    """Pass on the outcomes, and note the skipped and unreadable files in the job's log."""
    done = 0
    for batch in outcomes:
        for outcome in batch:
            if isinstance(outcome, Skipped):
                job.log.skipped.append(outcome.name)
                continue
            if isinstance(outcome, Failure):
                job.log.failures.append(outcome)
            done += 1
            yield outcome
        job.progress("Checking", done, None)
