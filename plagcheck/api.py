"""Building, opening and checking an index from Python."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, Self, TypedDict, Unpack

from plagcheck.core.filters.sizing import require_positive
from plagcheck.detect.against_index import check_document
from plagcheck.detect.against_source import align_documents
from plagcheck.detect.result import Result
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.errors import ReadError, SettingError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards, open_shards
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing import building, updating
from plagcheck.meaning.model import Model, open_model
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Input, as_inputs
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.languages import PROSE_PART
from plagcheck.readers.reading import read_all, read_one
from plagcheck.text.ngrams import NgramSpec

Inputs = Input | Iterable[Input]
Folder = str | os.PathLike[str]


class CheckOptions(TypedDict, total=False):
    """The flags of `plagcheck check` that have the same names."""

    threshold: float | None
    flag_words: int | None
    min_words: int
    exclude: Sequence[str]
    count: Sequence[str]
    template: Inputs
    ignore_common: int | Literal["auto", "off"] | None
    skip_self: bool
    verbatim_only: bool
    deep: bool
    model: Folder | None
    code: bool


def _model(deep: bool, folder: Folder | None) -> Model | None:
    if folder is not None and not deep:
        raise SettingError("model names the model for deep=True. Pass that too")
    return open_model(folder) if deep else None


def _settings(options: CheckOptions) -> Settings:
    values: dict[str, Any] = dict(options)
    if unknown := values.keys() - CheckOptions.__annotations__:
        raise TypeError(f"unexpected keyword argument {unknown.pop()!r}")
    if code := values.get("code", False):
        values.setdefault("ignore_common", AUTO)
    if values.get("ignore_common") == "off":
        del values["ignore_common"]
    if isinstance(common := values.get("ignore_common"), str) and common != AUTO:
        raise SettingError(f'ignore_common is "auto", "off" or a number of sources, not {common!r}')
    require_positive(ignore_common=None if common == AUTO else common)
    values["model"] = _model(values.pop("deep", False), values.get("model"))
    for key in "exclude", "count":
        names = values.get(key) or ()
        values[key] = tuple(names.split(",") if isinstance(names, str) else names)
    templates = read_all(as_inputs(values.pop("template", ())), ReadOptions(code=code))
    return Settings(templates=tuple(templates), **values)


def _document(given: Input) -> Document:
    if isinstance(outcome := read_one(given, ReadOptions()), Failure):
        raise outcome.as_error()
    return outcome


def _program(given: Input) -> Document:
    """A source file, or the code of a notebook without its prose."""
    documents = read_all([given], ReadOptions(code=True))
    documents = [each for each in documents if not each.name.endswith(PROSE_PART)] or documents
    if len(documents) != 1:
        raise ReadError(f"{given}: holds {len(documents)} documents, where one is needed")
    return documents[0]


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

    def check(self, suspect: Input, **options: Unpack[CheckOptions]) -> Result:
        """Check a file or a Document. A file that cannot be read raises ReadError."""
        settings = _settings(options)
        if not settings.code:
            return check_document(self._open(), settings, _document(suspect))
        from plagcheck.classroom.programs import check_programs
        from plagcheck.classroom.roster import Roster

        return check_programs(self._open(), settings, [_program(suspect)], Roster(), Workers())[0]

    def check_text(self, text: str, **options: Unpack[CheckOptions]) -> Result:
        return self.check(Document("-", text), **options)

    def add(self, inputs: Inputs, *, model: Folder | None = None) -> None:
        """Add new and changed documents. If one cannot be read, none is added."""
        updating.add(
            as_inputs(inputs), self._release(), Job(strict=True), lambda: open_model(model)
        )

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
    model: Folder | None = None,
    code: bool = False,
) -> Index:
    """Index files, folders or Documents. If one cannot be read, nothing is written."""
    spec = NgramSpec(ngram, unit)
    settings = IndexSettings(filter, spec, fpr, capacity=capacity, filter_only=filter_only)
    with Workers(jobs) as workers:
        job = Job(ReadOptions(code=code), workers, strict=True, model=_model(deep, model))
        building.build(as_inputs(inputs), Path(path), settings, job, shard_size)
    return Index(path)


def align(suspect: Input, source: Input, **options: Unpack[CheckOptions]) -> Result:
    """The passages that two files or Documents share, with no index."""
    settings = _settings(options)
    if not settings.code:
        return align_documents(_document(suspect), [_document(source)], settings)[0]
    from plagcheck.classroom.programs import align_submissions

    theirs = _program(source)
    return align_submissions([_program(suspect)], [theirs], theirs.name, settings)[0]
