"""Building an index: batches become parts in parallel, and parts become files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.core.storage.container import INDEX, require_replaceable
from plagcheck.errors import ReadError, SavedFileError, SettingError
from plagcheck.index.catalog import digest_of, identity_of
from plagcheck.index.folder import (
    MANIFEST,
    publish_folder,
    require_no_shard,
    require_replaceable_folder,
)
from plagcheck.index.job import Fingerprinter, Job
from plagcheck.index.lookup import Shards, open_shards
from plagcheck.index.origin import Origin, current_origin
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.assembling import ShardWriter
from plagcheck.index.writing.parts import IndexPart, make_part
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, batches, read_batch, size_of
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

BATCH_BYTES = 3_000_000


@dataclass(frozen=True)
class Indexer:
    """The task of one batch. Documents that `known` holds unchanged are passed over."""

    settings: IndexSettings
    reading: ReadOptions
    scratch: Path
    origin: Origin | None = None
    known: Shards | None = None
    home: str = field(default_factory=os.getcwd)
    model: Model | None = None
    fingerprint: Fingerprinter | None = None

    def __call__(self, batch: list[Found]) -> IndexPart:
        log, changed, unchanged = ReadLog(), [], []
        for document in log.sift(read_batch(batch, self.reading)):
            if (number := self._find_unchanged(document)) is None:
                changed.append(document)
            else:
                unchanged.append(number)
        part = make_part(changed, self.settings, self.scratch, self.model, self.fingerprint)
        size = sum(map(size_of, batch))
        return replace(part, origin=self.origin, log=log, input_bytes=size, unchanged=unchanged)

    def _find_unchanged(self, document: Document) -> int | None:
        if (known := self.known) is None:
            return None
        numbers = known.numbers(self.home).get(identity_of(document.name, self.home), ())
        return next((n for n in numbers if known.digest(n) == digest_of(document.text)), None)


def index_batches(
    indexer: Indexer, tasks: Iterable[list[Found]], job: Job, done: int = 0
) -> list[IndexPart]:
    parts = []
    for part in job.workers.map(indexer, tasks):
        job.log.absorb(part.log)
        if job.strict:
            job.log.require_no_failure()
        parts.append(part)
        done += part.input_bytes
        job.progress("Reading", done, None)
    return parts


def without_target(reading: ReadOptions, target: Path) -> ReadOptions:
    """Options that skip the index itself, which may lie in its own corpus under any name."""
    return replace(reading, avoid=(*reading.avoid, os.path.abspath(target)))


def batch_bytes(shard_size: int | None) -> int:
    return min(BATCH_BYTES, max(1, (shard_size or 8 * BATCH_BYTES) // 8))


def shard_numbers(size: int, used: int = 0) -> Callable[[int], int]:
    """A function that takes the size of each next batch, and says which shard it goes in."""
    number = 0

    def place(batch_size: int) -> int:
        nonlocal number, used
        if used and used + batch_size > size:
            number, used = number + 1, 0
        used += batch_size
        return number

    return place


def _assemble_shard(
    settings: IndexSettings, scratch: Path, numbered: tuple[int, Sequence[IndexPart]]
) -> Path:
    return ShardWriter(settings.for_shard(numbered[0]), numbered[1], Job()).write(scratch)


def _require_target(target: Path, sharded: bool) -> None:
    require_no_shard(target)
    if sharded:
        require_replaceable_folder(target)
    elif (target / MANIFEST).exists():
        raise SavedFileError(
            f"{target} is a folder of shards. Pass --shard-size, or choose another name"
        )
    else:
        require_replaceable(target, INDEX)


def _require_complete(parts_seen: Iterable[IndexPart], target: Path, job: Job) -> None:
    """Refuse to put an empty or incomplete index where a good one may be."""
    failures = job.log.failures
    if not any(any(part.ngrams) for part in parts_seen):
        cause = "nothing could be read" if failures else "no document with a whole n-gram in it"
        raise EmptyCorpusError(f"the corpus is empty: {cause}. Check the path and the file types")
    if failures and not job.skip_errors and (target.is_file() or (target / MANIFEST).exists()):
        raise ReadError(
            f"{counted(len(failures), 'file')} could not be read, so {target} stays as it was. "
            "To build it from the rest, pass --skip-errors"
        )


class EmptyCorpusError(ReadError):
    pass


def _waves(
    tasks: Iterable[list[Found]], shard_size: int, width: int
) -> Iterator[Iterator[tuple[int, list[Found]]]]:
    """Batches with their shard's number, `width` shards at a time, which bounds the spill."""
    place = shard_numbers(shard_size)
    numbered = ((place(sum(map(size_of, batch))), batch) for batch in tasks)
    return (wave for _, wave in groupby(numbered, lambda each: each[0] // width))


def _build_shards(
    indexer: Indexer, tasks: Iterable[list[Found]], shard_size: int, job: Job
) -> tuple[list[Path], list[IndexPart]]:
    drafts: list[Path] = []
    filled: list[IndexPart] = []
    write, done = partial(_assemble_shard, indexer.settings, indexer.scratch), 0
    for wave in _waves(tasks, shard_size, job.workers.width):
        numbers: list[int] = []
        parts = index_batches(indexer, _record_numbers(wave, numbers), job, done)
        done += sum(part.input_bytes for part in parts)
        placed = [(number, part) for number, part in zip(numbers, parts) if len(part.catalog)]
        groups = [[part for _, part in group] for _, group in groupby(placed, lambda p: p[0])]
        drafts += job.workers.map(write, enumerate(groups, len(drafts)))
        filled = filled or [part for _, part in placed if any(part.ngrams)][:1]
        for _, part in placed:
            part.discard()
    return drafts, filled


def _record_numbers(
    wave: Iterable[tuple[int, list[Found]]], numbers: list[int]
) -> Iterator[list[Found]]:
    for number, batch in wave:
        numbers.append(number)
        yield batch


def build(
    inputs: Iterable[Input],
    target: Path,
    settings: IndexSettings,
    job: Job,
    shard_size: int | None = None,
) -> None:
    model = job.model.identity if job.model else None
    settings = replace(settings, model=model, code=job.reading.code)
    settings.validate()
    if shard_size is not None and shard_size < 1:
        raise SettingError(f"the shard size must be at least 1, not {shard_size}")
    with workspace(target) as scratch:
        _require_target(target, bool(shard_size))
        origin = current_origin(target, bool(shard_size))
        indexer = Indexer(settings, job.reading, scratch, origin, model=job.model)
        indexer = replace(indexer, fingerprint=job.fingerprint)
        tasks = batches(inputs, without_target(job.reading, target), batch_bytes(shard_size))
        if shard_size:
            drafts, filled = _build_shards(indexer, tasks, shard_size, job)
            _require_complete(filled, target, job)
            publish_folder(drafts, shard_size, settings.fpr, target, scratch)
            return
        parts = index_batches(indexer, tasks, job)
        _require_complete(parts, target, job)
        publish(ShardWriter(settings, parts, job).write(scratch), target)


@contextmanager
def temporary_index(inputs: Iterable[Input], job: Job) -> Iterator[Shards]:
    """An index that lasts for one run."""
    with job.workers.scratch_folder() as folder:
        build(inputs, folder / "index.plag", IndexSettings("bloom"), job)
        yield open_shards([folder / "index.plag"])
