"""`check`, `pairs` and `align_pairs`: one run, from its inputs to its Report."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any

from plagcheck.api.options import (
    Inputs,
    Names,
    StrPath,
    as_names,
    as_paths,
    load_settings,
    paths_of,
)
from plagcheck.api.report import Report
from plagcheck.classroom.detectors import detector_for
from plagcheck.classroom.roster import Roster
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import SettingError, no_input_error
from plagcheck.index.job import DONE, Job, Progress, no_progress
from plagcheck.index.lookup import Shards, open_shards
from plagcheck.parallel.opening import open_workers
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Input, as_inputs, matches, name_of
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.reading import ReadLog

DEFAULT_INDEX = "index.plag"
_MAX_LISTED = 5
Indexes = StrPath | Iterable[StrPath]


@contextmanager
def _start(
    settings: Settings, workers: Workers, progress: Progress | None, log: ReadLog
) -> Iterator[Job]:
    with workers:
        job = Job(settings.reading, workers, log, progress or no_progress, settings.skip_errors)
        yield job
        job.progress(DONE, 0, None)


def _avoiding(paths: Sequence[str], job: Job) -> Job:
    """A job that passes over these files and folders where it meets them inside another."""
    avoid = (*job.reading.avoid, *map(os.path.abspath, paths))
    return replace(job, reading=replace(job.reading, avoid=avoid))


@contextmanager
def _index_sources(against: Sequence[Input], fields: Names, job: Job) -> Iterator[Shards]:
    """Index `against` for as long as the run lasts."""
    from plagcheck.datasets.against import corpus_fields
    from plagcheck.index.writing.building import EmptyCorpusError, temporary_index

    # --include chooses among the suspects, so it must not thin out the corpus. Nor may a glob that
    # only keeps the corpus itself from being checked, such as vendor/* with --against vendor.
    paths = paths_of(against)
    roots = [name_of(os.path.normpath(path)) + end for path in paths for end in ("", "/\0")]
    ignore = [g for g in job.reading.ignore if not any(matches([g], r, r) for r in roots)]
    reading = replace(job.reading, include=(), ignore=tuple(ignore), author_field=None)
    reading, lines = corpus_fields(paths, reading, as_names(fields))
    job.log.notices += lines
    with ExitStack() as stack:
        try:
            index = stack.enter_context(temporary_index(against, replace(job, reading=reading)))
        except EmptyCorpusError as error:
            raise EmptyCorpusError(f"{', '.join(paths[:3]) or 'against'}: {error}") from error
        yield index


def _open_earlier_work(index: Sequence[str]) -> Shards:
    saved = open_shards(index)
    if saved.settings.filter_only:
        raise SettingError(
            f"{index[0]} is filter-only, so it cannot name a source. "
            "Build it without --filter-only, or use check"
        )
    return saved


def _named(
    command: str, options: dict[str, Any], *unstated: str, **paths: list[str]
) -> dict[str, Any]:
    """The files that a run named, as its Report keeps them: for a page to state, and to guard."""
    paths["Template"] = as_paths(options.get("template", ()))
    paths["Own work"] = as_paths(options.get("own", ()))
    paths["Baseline"] = as_paths(options.get("baseline") or ())
    if isinstance(roster := options.get("roster"), str | os.PathLike):
        paths["Roster"] = as_paths(roster)
    listed = {
        label: ", ".join(own[:_MAX_LISTED]) + ", ..." * (len(own) > _MAX_LISTED)
        for label, own in paths.items()
        if own
    }
    return {"about": {"Command": command, **listed}, "inputs": [*unstated, *chain(*paths.values())]}


def pairs(
    inputs: Inputs,
    *,
    against: Inputs = (),
    against_field: Names = (),
    index: Indexes = (),
    jobs: int = 1,
    progress: Progress | None = None,
    log: ReadLog | None = None,
    **options: Any,
) -> Report:
    """Find who shares text with whom in one set, as `plagcheck pairs` does.

    Each of the command's flags is a keyword. `progress` is called with the stage, the amount done
    and the total if it is known; an exception that it raises cancels the run.
    """
    from plagcheck.classroom.pairing import find_pairs

    sources, indexes, log = list(as_inputs(against)), as_paths(index), log or ReadLog()
    if against_field and not sources:
        raise SettingError("--against-field describes a corpus. Add --against CORPUS")
    # A glob such as *.pdf may name a reading along with the essays.
    given, named = list(as_inputs(inputs)), set(map(os.path.abspath, paths_of(sources)))
    essays = [each for each in given if named.isdisjoint(map(os.path.abspath, paths_of([each])))]
    if given and not essays:
        raise SettingError("--against names the class itself. Name the readings there")
    settings = load_settings(True, **options)
    with _start(settings, open_workers(jobs), progress, log) as job, ExitStack() as stack:
        earlier, readings = _open_earlier_work(indexes) if indexes else None, None
        if sources:
            indexing = replace(_avoiding(paths_of(essays), job), model=settings.model)
            readings = stack.enter_context(_index_sources(sources, against_field, indexing))
        unread = tuple(log.failures)
        reading = _avoiding(paths_of(sources), job)
        roster, outcomes, ranked = find_pairs(essays, settings, reading, readings, earlier)
    outside = [*paths_of(sources), *indexes]
    files = _named("pairs", options, Documents=paths_of(essays), Sources=outside)
    nameable = [each.name if isinstance(each, Document) else os.fspath(each) for each in sources]
    return Report(outcomes, ranked, settings, roster, log, unread, nameable, **files)


def check(
    inputs: Inputs = (),
    *,
    against: Inputs = (),
    against_field: Names = (),
    index: Indexes = (),
    files_from: StrPath | None = None,
    null: bool = False,
    stream: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
    log: ReadLog | None = None,
    **options: Any,
) -> Report:
    """Find the passages of each suspect that are in a corpus, as `plagcheck check` does.

    The keywords are as for `pairs`. With `stream`, documents are checked while the Report is
    iterated or written, which can be done once, and their results are not kept.
    """
    sources, indexes, read = list(as_inputs(against)), as_paths(index), log or ReadLog()
    given = as_inputs(inputs)
    paths = paths_of(given) if isinstance(given, Sequence) else []
    if isinstance(given, Sequence) and not given and not files_from:
        raise SettingError("name a file or folder to check, or - for standard input")
    if null and not files_from:
        raise SettingError("-0 describes a list of files. Add --files-from FILE")
    if sources and indexes:
        raise SettingError("give --index or --against, not both")
    if against_field and not sources:
        raise SettingError("--against-field describes a corpus. Add --against CORPUS")
    indexes = indexes or [DEFAULT_INDEX] * (not sources)
    settings, unread, listed = load_settings(**options), list[Failure](), list[str]()

    def run() -> Generator[Result | Failure | Roster]:
        workers = open_workers(jobs, scheduler)
        with _start(settings, workers, progress, read) as job, ExitStack() as stack:
            suspects = given
            if files_from:
                from plagcheck.readers.listing import listed_files

                listed.extend(listed_files(os.fspath(files_from), null, job.reading, read))
                if not (suspects := [*given, *listed]):
                    return
            if sources:
                indexing = replace(job, model=settings.model)
                corpus = stack.enter_context(_index_sources(sources, against_field, indexing))
            else:
                corpus = open_shards(indexes)
            unread.extend(read.failures)
            yield from detector_for(settings).check_all(corpus, settings, suspects, job)

    # The run goes as far as its first outcome here, so that a refusal is raised by this call.
    running, head = run(), []
    for each in running:
        head.append(each)
        if not isinstance(each, Roster):
            break
    else:
        # A hook may name only files that --ignore leaves out, but an empty folder is a mistake.
        if paths and (not settings.reading.ignore or any(map(os.path.isdir, paths))):
            raise no_input_error(paths)
        read.notices.append("No documents to check.")
    files = _named("check", options, *paths, *listed, Corpus=paths_of(sources), Index=indexes)
    report = Report(chain(head, running), None, settings, Roster(), read, unread, **files)
    return report.streaming(running) if stream else report.finished()


def align_pairs(
    listed: Iterable[tuple[StrPath, StrPath]],
    *,
    stream: bool = False,
    jobs: int = 1,
    progress: Progress | None = None,
    log: ReadLog | None = None,
    **options: Any,
) -> Report:
    """Align each suspect with its source, as `plagcheck align` does, with `check`'s keywords."""
    named = [(os.fspath(suspect), os.fspath(source)) for suspect, source in listed]
    settings, read = load_settings(**options), log or ReadLog()

    def run() -> Generator[Result | Failure]:
        with _start(settings, open_workers(jobs), progress, read) as job:
            yield from detector_for(settings).align_all(named, settings, job)

    running, files = run(), _named("align", options, *chain(*named))
    report = Report(running, settings=settings, log=read, **files)
    return report.streaming(running) if stream else report.finished()
