"""Opening what suspects are compared with: saved indexes, or documents named by --against."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.index.job import Job
    from plagcheck.index.lookup import Shards


def index_for_run(against: Sequence[str], job: Job, stack: ExitStack) -> Shards:
    """An index of these documents, which lasts as long as the stack."""
    from plagcheck.index.writing.building import EmptyCorpusError, temporary_index
    from plagcheck.readers.discovery import matches, name_of

    # --include chooses among the suspects, so it must not thin out the corpus. Nor may a glob that
    # only keeps the corpus itself from being checked, such as vendor/* with --against vendor.
    roots = [name_of(os.path.normpath(path)) + end for path in against for end in ("", "/\0")]
    ignore = [g for g in job.reading.ignore if not any(matches([g], r, r) for r in roots)]
    reading = replace(job.reading, include=(), ignore=tuple(ignore))
    try:
        return stack.enter_context(temporary_index(against, replace(job, reading=reading)))
    except EmptyCorpusError as error:
        raise EmptyCorpusError(f"{', '.join(against[:3])}: {error}") from error


def avoiding(paths: Sequence[str], job: Job) -> Job:
    """A job that passes over these files and folders where it meets them inside another."""
    avoid = (*job.reading.avoid, *map(os.path.abspath, paths))
    return replace(job, reading=replace(job.reading, avoid=avoid))


def sources_of_class(
    index: Sequence[str], against: Sequence[str], job: Job, stack: ExitStack
) -> Shards | None:
    """Both at once, as a class may have this term's readings and an index of earlier years."""
    from plagcheck.index.lookup import Shards, open_shards
    from plagcheck.index.settings import IndexSettings

    saved = open_shards(index) if index else None
    if saved is not None and saved.settings.filter_only:
        raise SettingError(
            f"{index[0]} is filter-only, so it cannot name a source. "
            "Build it without --filter-only, or use check"
        )
    if not against:
        return saved
    if saved is not None and saved.settings.spec != IndexSettings().spec:
        raise SettingError(
            f"{index[0]} holds {saved.settings.spec}, which --against cannot join. "
            "Put those documents in it with plagcheck add"
        )
    fresh = index_for_run(against, job, stack)
    return fresh if saved is None else Shards([*fresh.shards, *saved.shards])
