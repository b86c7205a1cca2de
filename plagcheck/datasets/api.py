"""Cleaning a data set from Python. Input that cannot be read raises, and nothing is written."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from plagcheck.datasets.decontamination import Decontamination
from plagcheck.datasets.deduplication import DupesTask, find_duplicates
from plagcheck.datasets.leaks.tuning import COVERAGE
from plagcheck.datasets.outputs import Destinations
from plagcheck.datasets.paragraphs.cutting import ParagraphCutting, ParagraphSettings
from plagcheck.datasets.screening import Hit
from plagcheck.dupes.saved import DupesFile
from plagcheck.dupes.settings import DupeSettings
from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Input, as_inputs
from plagcheck.readers.document import ReadOptions

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Cleaned:
    """How many records were kept and removed, the `names` of the removed, and any `hits`.

    `cuts` is the number of paragraphs that were cut.
    """

    kept: int
    removed: int
    names: tuple[str, ...]
    hits: tuple[Hit, ...] = ()
    cuts: int = 0


def _paths(data: File | Iterable[File]) -> list[str]:
    return [os.fspath(path) for path in ([data] if isinstance(data, str | os.PathLike) else data)]


def _names(fields: str | Sequence[str]) -> tuple[str, ...]:
    return (fields,) if isinstance(fields, str) else tuple(fields)


def _destinations(*paths: File | None) -> Destinations:
    return Destinations(*(None if path is None else os.fspath(path) for path in paths))


def _job(workers: Workers, text_field: str | Sequence[str], id_field: str | None) -> Job:
    return Job(ReadOptions(text_fields=_names(text_field), id_field=id_field), workers, strict=True)


def decontaminate(
    data: File | Iterable[File],
    against: Input | Iterable[Input],
    keep: File | None = None,
    *,
    removed: File | None = None,
    coverage: float = COVERAGE,
    against_field: str | Sequence[str] = (),
    text_field: str | Sequence[str] = (),
    id_field: str | None = None,
    jobs: int = 1,
) -> Cleaned:
    """Like `plagcheck decontaminate`. A benchmark item may also be given as a Document."""
    benchmarks = list(as_inputs(against))
    with Workers(jobs) as workers:
        job, places = _job(workers, text_field, id_field), _destinations(keep, removed)
        run = Decontamination(
            _paths(data), benchmarks, _names(against_field), coverage, places, job
        )
        hits = tuple(run.hits())
    records = dict.fromkeys((hit.document, hit.number) for hit in hits)
    return Cleaned(run.counts.kept, run.counts.removed, tuple(name for name, _ in records), hits)


def _cut_paragraphs(run: ParagraphCutting) -> Cleaned:
    emptied = dict.fromkeys((cut.document, cut.number) for cut in run.cuts() if cut.emptied)
    names = tuple(name for name, _ in emptied)
    return Cleaned(run.counts.kept, run.counts.removed, names, cuts=run.counts.cuts)


def deduplicate(
    data: File | Iterable[File],
    keep: File | None = None,
    *,
    removed: File | None = None,
    threshold: float | None = None,
    paragraphs: bool = False,
    prefer: str = "first",
    ignore_common: str = "off",
    against: File | None = None,
    keep_symbols: bool = False,
    keep_stopwords: bool = False,
    language: str = "en",
    text_field: str | Sequence[str] = (),
    id_field: str | None = None,
    jobs: int = 1,
) -> Cleaned:
    """Like `plagcheck dupes --keep`. With `against`, that file's settings apply."""
    paths, places = _paths(data), _destinations(keep, removed)
    if paragraphs:
        cutting = ParagraphSettings(DupeSettings.threshold if threshold is None else threshold)
        with Workers(jobs) as workers:
            job, seen = _job(workers, text_field, id_field), os.fspath(against or "")
            return _cut_paragraphs(ParagraphCutting(paths, cutting, places, job, seen or None))
    if prefer not in ("first", "longest"):
        raise SettingError(f"prefer is first or longest, not {prefer!r}")
    if ignore_common not in ("auto", "off"):
        raise SettingError(f"ignore_common is auto or off, not {ignore_common!r}")
    saved = None if against is None else DupesFile(Path(against))
    settings = DupeSettings.from_options(language, keep_stopwords, keep_symbols)
    settings = settings if saved is None else saved.settings
    settings = settings if threshold is None else replace(settings, threshold=threshold)
    task = DupesTask(settings, places, prefer, ignore_common=ignore_common == "auto", against=saved)
    with (
        Workers(jobs) as workers,
        find_duplicates(paths, task, _job(workers, text_field, id_field)) as run,
    ):
        assert run.search and run.dropped is not None
        return Cleaned(run.kept, run.removed, tuple(run.search.corpus.names.take(run.dropped)))
