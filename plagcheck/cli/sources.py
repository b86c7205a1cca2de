"""Opening what suspects are compared with: saved indexes, or documents named by --against."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import click

from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.cli.running import Run
    from plagcheck.index.job import Job
    from plagcheck.index.lookup import Shards


def index_for_run(against: Sequence[str], fields: Sequence[str], job: Job, run: Run) -> Shards:
    """Index --against for as long as the command runs, and say which `fields` are read."""
    from plagcheck.datasets.against import corpus_fields
    from plagcheck.index.writing.building import EmptyCorpusError, temporary_index
    from plagcheck.readers.discovery import matches, name_of

    # --include chooses among the suspects, so it must not thin out the corpus. Nor may a glob that
    # only keeps the corpus itself from being checked, such as vendor/* with --against vendor.
    roots = [name_of(os.path.normpath(path)) + end for path in against for end in ("", "/\0")]
    ignore = [g for g in job.reading.ignore if not any(matches([g], r, r) for r in roots)]
    reading = replace(job.reading, include=(), ignore=tuple(ignore))
    reading, lines = corpus_fields(against, reading, tuple(dict.fromkeys(fields)))
    for line in lines:
        run.say(line)
    try:
        index = temporary_index(against, replace(job, reading=reading))
        return click.get_current_context().with_resource(index)
    except EmptyCorpusError as error:
        raise EmptyCorpusError(f"{', '.join(against[:3])}: {error}") from error


def avoiding(paths: Sequence[str], job: Job) -> Job:
    """A job that passes over these files and folders where it meets them inside another."""
    avoid = (*job.reading.avoid, *map(os.path.abspath, paths))
    return replace(job, reading=replace(job.reading, avoid=avoid))


def open_earlier_work(index: Sequence[str]) -> Shards:
    from plagcheck.index.lookup import open_shards

    saved = open_shards(index)
    if saved.settings.filter_only:
        raise SettingError(
            f"{index[0]} is filter-only, so it cannot name a source. "
            "Build it without --filter-only, or use check"
        )
    return saved
