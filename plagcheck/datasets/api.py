"""Cleaning a data set from Python. Input that cannot be read raises, and nothing is written."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from plagcheck.datasets.decontamination import Decontamination
from plagcheck.datasets.deduplication import find_duplicates
from plagcheck.datasets.dupes_options import DupesOptions
from plagcheck.datasets.leaks.tuning import COVERAGE
from plagcheck.datasets.outputs import Destinations
from plagcheck.datasets.paragraphs.cutting import ParagraphCutting
from plagcheck.datasets.screening import Hit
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
    reworded: bool = False,
    deep: bool = False,
    model: File | None = None,
    against_field: str | Sequence[str] = (),
    text_field: str | Sequence[str] = (),
    id_field: str | None = None,
    jobs: int = 1,
) -> Cleaned:
    """Like `plagcheck decontaminate`. A benchmark item may also be given as a Document."""
    benchmarks, fields = list(as_inputs(against)), _names(against_field)
    if model is not None and not deep:
        raise SettingError("model names the model for deep. Pass deep=True")
    with Workers(jobs) as workers:
        job, places = _job(workers, text_field, id_field), _destinations(keep, removed)
        if deep:
            from plagcheck.meaning.model import open_model

            job = replace(job, model=open_model(model))
        run = Decontamination(
            _paths(data), benchmarks, fields, coverage, places, job, reworded or deep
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
    """Like `plagcheck dupes --keep`. With `against`, that file's settings apply.

    An option that `against` or `paragraphs` has no use for is ignored.
    """
    paths, places = _paths(data), _destinations(keep, removed)
    options = DupesOptions(
        threshold=DupesOptions.threshold if threshold is None else threshold,
        language=language,
        keep_stopwords=keep_stopwords,
        keep_symbols=keep_symbols,
        prefer=prefer,
        ignore_common=ignore_common,
        paragraphs=paragraphs,
        against=None if against is None else os.fspath(against),
        chosen=set() if threshold is None else {"threshold"},
    )
    with Workers(jobs) as workers:
        job = _job(workers, text_field, id_field)
        if paragraphs:
            settings = options.paragraph_settings()
            return _cut_paragraphs(ParagraphCutting(paths, settings, places, job, options.against))
        with find_duplicates(paths, options.task(places, drops=True), job) as run:
            assert run.search and run.dropped is not None
            return Cleaned(run.kept, run.removed, tuple(run.search.corpus.names.take(run.dropped)))
