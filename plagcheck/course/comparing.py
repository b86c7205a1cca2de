"""Comparing an assignment within itself and with the rest of its course, reusing earlier results.

One run of `pairs` compares the class, with its readings and earlier years. Each upload is also
checked against what other assignments had before it, so the later writer is the suspect. Those
uploads never change, and so a late hand-in costs one run of `pairs` and one small check.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from plagcheck.api.options import load_settings
from plagcheck.api.runs import check, pairs
from plagcheck.classroom.roster import read_class
from plagcheck.course.snapshot import BY_STUDENT, Snapshot, by_upload, key_of
from plagcheck.course.store import HAND_IN, READING, TEMPLATE, StoredFile
from plagcheck.detect.result import Result
from plagcheck.errors import SavedFileError
from plagcheck.index.job import Job
from plagcheck.index.lookup import open_shards
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing.building import EmptyCorpusError, build
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.languages import language_of
from plagcheck.readers.reading import ReadLog
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words, tokenize

_MIN_WORDS = 4
Comparison = dict[str, Any]
"""A run of `pairs`, as its `outcomes`, `pairs`, `skipped`, `warnings` and unread `sources`."""


def within_slot(assignment: int, deep: bool) -> str:
    return f"within-{assignment}-{deep:d}"


def across_slot(upload: int, deep: bool) -> str:
    return f"across-{upload}-{deep:d}"


def read_hand_ins(snapshot: Snapshot, assignment: int, job: Job) -> tuple[list[Document], ReadLog]:
    """The assignment's essays or programs, and the log of what is not read."""
    code = snapshot.is_code(assignment)
    outcomes = snapshot.read(snapshot.current(assignment), code, job)
    settings, log = load_settings(True, code=code, group_by=BY_STUDENT), ReadLog()
    return read_class(outcomes, settings, Job(settings.reading, log=log))[1], log


class Comparer:
    """`job` has the workers, the progress and, for --deep, the model."""

    def __init__(self, snapshot: Snapshot, assignment: int, job: Job):
        self._snapshot, self._assignment, self._job = snapshot, assignment, job
        self._code, self._deep = snapshot.is_code(assignment), job.model is not None
        self._method = self._code, job.model and job.model.identity
        self._hand_ins = snapshot.current(assignment)
        self._templates = snapshot.current(assignment, TEMPLATE)

    def _read(self, files: Sequence[StoredFile]) -> tuple[list[Document], list[Failure]]:
        log = ReadLog()
        return list(log.sift(self._snapshot.read(files, self._code, self._job))), log.failures

    def _options(self) -> dict[str, Any]:
        job = self._job
        return {
            **{"code": self._code, "deep": self._deep, "model": job.model, "group_by": BY_STUDENT},
            **{"template": self._read(self._templates)[0], "ignore_common": "auto"},
            **{"jobs": job.workers.jobs, "progress": job.progress},
        }

    def _indexes(self, files: Sequence[StoredFile]) -> list[Path]:
        """An index for each upload among the files, unless it has nothing to compare with."""
        indexes = []
        for upload, own in by_upload(files).items():
            if self._code and not any(language_of(each.name) for each in own):
                continue
            slot = f"index-{upload}-{own[0].role}-{self._code:d}-{self._deep:d}"
            entry = partial(self._snapshot.cache.file, slot, key_of(own, self._method))
            try:
                path = entry(partial(self._build, own))
                try:
                    open_shards([path])
                except SavedFileError:  # A power cut has left it incomplete.
                    path.unlink()
                    entry(partial(self._build, own))
            except EmptyCorpusError:
                continue
            indexes.append(path)
        return indexes

    def _build(self, files: Sequence[StoredFile], target: Path) -> None:
        job = replace(self._job, reading=ReadOptions(code=self._code), log=ReadLog())
        build(self._read(files)[0], target, IndexSettings("bloom"), job)

    def within(self) -> Comparison:
        snapshot = self._snapshot
        readings = snapshot.current(self._assignment, READING)
        key = key_of(
            (*self._hand_ins, *readings, *self._templates, *snapshot.earlier), self._method
        )
        slot = within_slot(self._assignment, self._deep)
        found: Comparison = snapshot.cache.value(slot, key, partial(self._pair, readings))
        return found

    def _pair(self, readings: Sequence[StoredFile]) -> Comparison:
        sources, unread = self._read(readings)
        unread += [*self._read(self._templates)[1], *self._read(self._snapshot.earlier)[1]]
        # Readings that are all too short for an n-gram would make an empty index.
        sources = [each for each in sources if _word_count(each.text.lstrip()[:5000]) >= _MIN_WORDS]
        indexes = self._indexes(self._snapshot.earlier)
        essays, log = read_hand_ins(self._snapshot, self._assignment, self._job)
        if len(essays) >= (1 if sources or indexes else 2):
            try:
                # Failures and skipped files go in too, so that a student with only those is named.
                outcomes: Any = self._snapshot.read(self._hand_ins, self._code, self._job)
                report = pairs(outcomes, against=sources, index=indexes, **self._options())
                return {
                    **{"outcomes": report.found, "pairs": report.ranked, "sources": unread},
                    **{"skipped": report.skipped, "warnings": report.log.warnings},
                }
            except EmptyCorpusError:  # Every text is a word or two.
                pass
        warnings = [Note("nothing-to-compare", "there is too little here to compare yet")]
        return {
            **{"outcomes": [*map(_uncompared, essays), *log.failures], "pairs": []},
            **{"sources": unread, "skipped": log.skipped, "warnings": warnings},
        }

    def across(self) -> list[Result]:
        """The results against other assignments, for the documents that share text with them."""
        results = []
        for upload in by_upload(self._hand_ins):
            own = [f for f in self._snapshot.files if (f.upload, f.role) == (upload, HAND_IN)]
            others = self._snapshot.others(self._assignment, upload)
            key = key_of((*own, *others, *self._templates), self._method)
            make = partial(self._check, own, others)
            results += self._snapshot.cache.value(across_slot(upload, self._deep), key, make)
        return results

    def _check(self, own: Sequence[StoredFile], others: Sequence[StoredFile]) -> list[Result]:
        documents = self._read(own)[0] if others else []
        if not documents or not (indexes := self._indexes(others)):
            return []
        report = check(documents, index=indexes, **self._options())
        return [each for each in report.results if each.passages]


def _word_count(text: str) -> int:
    return count_words(tokenize(text).sizes[-1])


def _uncompared(document: Document) -> Result:
    words = _word_count(document.text)
    return Result(document.name, words, 0.0, 0.0, False, notes=document.notes, text=document.text)
