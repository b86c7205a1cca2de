"""Building, opening and checking an index from Python."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from plagcheck.api.options import Inputs, StrPath, load_model, load_settings
from plagcheck.classroom.detectors import detector_for
from plagcheck.code.stored import fingerprints_to_store
from plagcheck.detect.result import Result
from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards, open_shards
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing import building, updating
from plagcheck.meaning.model import open_model
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Input, as_inputs
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.text.ngrams import NgramSpec


class Index:
    """An open index. Get one from `build_index` or `open_index`."""

    def __init__(self, *paths: str | os.PathLike[str]):
        self._paths = [Path(path).absolute() for path in paths]
        self._shards: Shards | None = open_shards(paths)

    def _open(self) -> Shards:
        if self._shards is None:
            self._shards = open_shards(self._paths)
        return self._shards

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the files. The next call opens them again, and sees any change since."""
        self._shards = None

    def __len__(self) -> int:
        """The number of documents."""
        return len(self._open())

    def info(self) -> dict[str, Any]:
        """What `plagcheck info --format json` prints."""
        return self._open().describe()

    def documents(self) -> list[str]:
        """The documents' names, in the order that they were added."""
        return [name for shard in self._open().shards for name in shard.catalog.load().names]

    def check(self, suspect: Input, **options: Any) -> Result:
        """Check a file or a Document. A file that cannot be read raises ReadError."""
        settings = load_settings(**options)
        return detector_for(settings).check(self._open(), settings, suspect)

    def check_text(self, text: str, **options: Any) -> Result:
        return self.check(Document("-", text), **options)

    def add(self, inputs: Inputs, *, model: StrPath | None = None) -> None:
        """Add new and changed documents. If one cannot be read, none is added."""
        job = Job(strict=True, fingerprint=fingerprints_to_store)
        updating.add(as_inputs(inputs), self._release(), job, lambda: open_model(model))

    def remove(self, *names: Input) -> None:
        """Withdraw documents. A filter-only index needs their files, or the Documents."""
        given = [name if isinstance(name, Document) else os.fspath(name) for name in names]
        updating.remove(given, self._release(), Job())

    def _release(self) -> Path:
        if len(self._paths) > 1:
            raise SettingError("open one index alone to change it")
        self.close()
        return self._paths[0]


def open_index(*paths: str | os.PathLike[str]) -> Index:
    """Open one or more index files or folders as one index; by default, index.plag."""
    return Index(*(paths or ["index.plag"]))


def build_index(
    inputs: Inputs,
    path: str | os.PathLike[str] = "index.plag",
    *,
    filter: str = "counting",
    filter_only: bool = False,
    ngram: int = 4,
    unit: str = "word",
    fpr: float = 0.01,
    capacity: int | None = None,
    shard_size: int | None = None,
    jobs: int = 1,
    deep: bool = False,
    model: StrPath | None = None,
    code: bool = False,
) -> Index:
    """Index files, folders or Documents. If one cannot be read, nothing is written."""
    spec = NgramSpec(ngram, unit)
    settings = IndexSettings(filter, spec, fpr, capacity=capacity, filter_only=filter_only)
    with Workers(jobs) as workers:
        job = Job(ReadOptions(code=code), workers, strict=True, model=load_model(deep, model))
        job = replace(job, fingerprint=fingerprints_to_store)
        building.build(as_inputs(inputs), Path(path), settings, job, shard_size)
    return Index(path)


def align(suspect: Input, source: Input, **options: Any) -> Result:
    """The passages that two files or Documents share, with no index."""
    settings = load_settings(**options)
    return detector_for(settings).align(suspect, source, settings)
