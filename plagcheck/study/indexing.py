"""Building a real index of one text and checking suspects against it, with the time of each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from plagcheck.detect.against_index import check_document
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.index.lookup import open_shards
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.building import build
from plagcheck.parallel.scratch import scratch_folder
from plagcheck.readers.document import Document
from plagcheck.study.comparison import timed
from plagcheck.text.ngrams import NgramSpec


@dataclass(frozen=True)
class Indexing:
    """Times are CPU seconds, and `check_seconds` is the mean for one suspect."""

    results: Sequence[Result]
    nbytes: int
    build_seconds: float
    check_seconds: float


def _check(path: Path, suspects: Sequence[Document]) -> list[Result]:
    return [check_document(open_shards([path]), Settings(), each) for each in suspects]


def build_and_check(source: Document, suspects: Sequence[Document], spec: NgramSpec) -> Indexing:
    """As `build` and `check` do by default, on one core."""
    with scratch_folder() as folder:
        path = Path(folder, "study.plag")
        _, building = timed(partial(build, [source], path, IndexSettings(spec=spec), Job()))
        # The first check of a process loads word lists, which is no cost of this index.
        _check(path, suspects[:1])
        results, checking = timed(partial(_check, path, suspects))
        return Indexing(results, path.stat().st_size, building, checking / len(suspects))
