"""A course's files at one moment, and reading them."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from plagcheck import __version__
from plagcheck.course.cache import Cache
from plagcheck.course.store import EARLIER, HAND_IN, Store, StoredFile, erasures, stored_files
from plagcheck.course.students import digest_of
from plagcheck.errors import SettingError, cause_of
from plagcheck.index.job import Job
from plagcheck.readers.choosing import choose, hidden_part
from plagcheck.readers.discovery import Entry, Found, is_disguised
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.reading import Outcome, read_in_parallel
from plagcheck.readers.records.response import Response

BY_STUDENT = "^[^/]+/([^/]+)/"
"""The rule of --group-by that finds the student in the name of a course's document."""


def key_of(files: Iterable[StoredFile], *more: object) -> str:
    """A digest of all that a result for these files depends on."""
    parts = (f"{each.id} {each.role} {each.document} {each.ocr}" for each in files)
    return digest_of(__version__, *parts, *map(str, more))


def by_upload(files: Iterable[StoredFile]) -> dict[int, list[StoredFile]]:
    uploads = defaultdict(list)
    for file in files:
        uploads[file.upload].append(file)
    return dict(uploads)


def name_in(outcome: Outcome) -> str:
    return outcome.document if isinstance(outcome, Failure) else outcome.name


class Snapshot:
    def __init__(self, store: Store):
        with store.reading() as db:
            self.erasures, self.files = erasures(db), stored_files(db)
            self.assignments = {row["id"]: row for row in db.execute("SELECT * FROM assignments")}
        self.store, self.cache = store, Cache(store, self.erasures)
        self._read: dict[str, Sequence[Outcome]] = {}

    def assignment_id(self, name: str) -> int:
        names = {row["name"].casefold(): number for number, row in self.assignments.items()}
        if (found := names.get(" ".join(name.replace("/", "-").split()).casefold())) is None:
            known = ", ".join(row["name"] for row in self.assignments.values()) or "none yet"
            raise SettingError(
                f"the course has no assignment {name}. It has: {known}", code="missing"
            )
        return int(found)

    def is_code(self, assignment: int) -> bool:
        return bool(self.assignments[assignment]["code"])

    def current(self, assignment: int, role: str = HAND_IN) -> list[StoredFile]:
        own = (each for each in self.files if each.assignment == assignment)
        return [each for each in own if each.role == role and each.is_current]

    @cached_property
    def earlier(self) -> list[StoredFile]:
        return [each for each in self.files if each.role == EARLIER]

    def others(self, assignment: int, before: int) -> list[StoredFile]:
        """What was handed in for other assignments of the same kind, before an upload."""
        kind = self.is_code(assignment)
        return [
            each
            for each in self.files
            if each.role == HAND_IN and each.upload < before and each.assignment != assignment
            if self.is_code(each.assignment) == kind
        ]

    def fingerprint(self, assignment: int) -> str:
        """It changes whenever the assignment needs checking again."""
        own = [each for each in self.files if each.assignment == assignment and each.is_current]
        last = max((each.upload for each in own if each.role == HAND_IN), default=0)
        files = (*own, *self.earlier, *self.others(assignment, last))
        return key_of(files, self.is_code(assignment))

    @cached_property
    def _by_document(self) -> dict[str, StoredFile]:
        return {each.document: each for each in self.files}

    def file_behind(self, document: str) -> StoredFile | None:
        """The file of a document, which may be a part of it such as a record."""
        while document and document not in self._by_document:
            document = document[: max(document.rfind("#"), document.rfind("/"), 0)]
        return self._by_document.get(document)

    def read(self, files: Sequence[StoredFile], code: bool, job: Job) -> list[Outcome]:
        """What the files hold. The files of one upload and role are read and cached together."""
        outcomes: list[Outcome] = []
        wanted = {each.id for each in files}
        for upload, role in dict.fromkeys((each.upload, each.role) for each in files):
            whole = [each for each in self.files if (each.upload, each.role) == (upload, role)]
            slot = f"documents-{upload}-{role}-{code:d}"
            if slot not in self._read:
                self._read[slot] = self._read_upload(slot, whole, code, job)
            for outcome in self._read[slot]:
                file = self.file_behind(name_in(outcome))
                outcomes += [outcome] * (file is None or file.id in wanted)
        return outcomes

    def _read_upload(
        self, slot: str, files: Sequence[StoredFile], code: bool, job: Job
    ) -> Sequence[Outcome]:
        options = ReadOptions(code=code, ocr=bool(files[0].ocr), ocr_language=files[0].ocr or "eng")
        found = [self._found(file, options) for file in files]

        def read() -> list[Outcome]:
            outcomes = []
            for outcome in read_in_parallel(found, options, job.workers):
                outcomes.append(outcome)
                job.progress("Reading the class", len(outcomes), len(found))
            return outcomes

        lost = [each.document for each in found if isinstance(each, Failure)]
        outcomes: Sequence[Outcome] = self.cache.value(slot, key_of(files, lost), read)
        return outcomes

    def _found(self, file: StoredFile, options: ReadOptions) -> Found:
        """The file as the readers would meet it in a folder."""
        name = file.document
        if file.path is None:
            return Failure(name, file.error or "could not be copied")
        path = self.store.path_of(file)
        try:
            if file.quotes is not None:
                return _extract(file, path.read_bytes().decode(errors="replace"))
            size = path.stat().st_size
        except OSError as error:
            cause = (
                f"its copy {file.path} cannot be read: {cause_of(error)}. Restore it from a backup"
            )
            return Failure(name, cause, code="missing")
        wanted = choose(file.name, name, options)
        is_other_type = isinstance(wanted, Skipped) and not is_disguised(str(path))
        if wanted is None or is_other_type or hidden_part(file.name.split("/"), options):
            return Skipped(name)
        return Entry(name, str(path), size, bool(wanted))


def _extract(file: StoredFile, text: str) -> Document:
    quotes = tuple((start, end) for start, end in json.loads(file.quotes or "[]"))
    form = file.assignment_name
    return Response(file.document, text, quotes=quotes, question=file.question, file=form)
