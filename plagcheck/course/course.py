"""The Course: everything that can be done to one."""

from __future__ import annotations

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from plagcheck.api.options import StrPath, as_paths, load_model
from plagcheck.core.storage.atomic import naming_write_errors
from plagcheck.course import corrections, decisions, store
from plagcheck.course.adding import Added, Upload, take_course
from plagcheck.course.cache import require_no_erasure
from plagcheck.course.comparing import Comparer, across_slot, read_hand_ins, within_slot
from plagcheck.course.decisions import CaseRecord, case_records, remember_cases
from plagcheck.course.intake import Intake, are_programs
from plagcheck.course.reports import (
    AssignmentReport,
    CourseReport,
    assemble,
    assignments_by_student,
)
from plagcheck.course.snapshot import Snapshot, by_upload
from plagcheck.course.store import EARLIER, HAND_IN, READING, TEMPLATE, Store, StoredFile
from plagcheck.course.students import aliases_of, clean_name
from plagcheck.errors import PlagcheckError, ReadError, SettingError, no_input_error
from plagcheck.index.job import DONE, Job, Progress, no_progress
from plagcheck.meaning.model import Model
from plagcheck.parallel.scratch import scratch_folder
from plagcheck.parallel.workers import Workers
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.text.notes import UNREAD_PARTS, Note

Paths = StrPath | Iterable[StrPath]
PARTLY = "partly-read"


@dataclass(frozen=True)
class Assignment:
    """`code` is None until someone says whether it is of programs, which `has_programs` guesses.

    `checked` is the time of its last check, and `is_stale` says that it has changed since.
    Without `has_results`, a correction or an erasure has voided its evidence.
    `unread_files` are the ids of the files that this check could not read, or read only in part.
    """

    id: int
    name: str
    students: int
    code: bool | None
    has_programs: bool
    checked: str | None
    deep: bool
    is_stale: bool
    has_results: bool
    unread_files: tuple[int, ...]


class Course:
    """A folder with a term's hand-ins, cases and decisions. Several processes can use one."""

    def __init__(self, folder: StrPath, *, create: bool = False):
        """With `create`, a missing or empty folder becomes a course."""
        self._store = Store(folder, create=create)

    @property
    def folder(self) -> Path:
        return self._store.folder

    def add(
        self,
        assignment: str,
        inputs: Paths = (),
        *,
        against: Paths = (),
        template: Paths = (),
        code: bool | None = None,
        ocr: bool | None = None,
        ocr_language: str = "eng",
        roster: StrPath | Mapping[str, str] | None = None,
        earlier: bool = False,
        jobs: int = 1,
        progress: Progress | None = None,
    ) -> Added:
        """Copy in what is new, making the assignment if need be. It keeps `code` and `ocr`."""
        name, paths = clean_name(assignment, "an assignment"), as_paths(inputs)
        courses = [path for path in paths if store.is_course(path)]
        if courses and not earlier:
            raise SettingError(f"{courses[0]} is a course. To use it as a source, add --earlier")
        if any(os.path.samefile(path, self.folder) for path in courses):
            raise SettingError(f"{courses[0]} is this course. Name another")
        material = {READING: as_paths(against), TEMPLATE: as_paths(template)}
        was_code = any(
            each.code for each in self.assignments() if each.name.casefold() == name.casefold()
        )
        with (
            Workers(jobs) as workers,
            scratch_folder(str(self.folder)) as scratch,
            naming_write_errors(self.folder),
        ):
            reading = ReadOptions(avoid=(str(self.folder),))
            intake = Intake(
                scratch / "copies", Job(reading, workers, progress=progress or no_progress)
            )
            for role, own in material.items():
                intake.take_material(own, role, avoid=paths)
            submissions = [
                s for path in courses for s in take_course(Store(path, create=False), intake)
            ]
            if downloads := [path for path in paths if path not in courses]:
                avoid = [self.folder, *material[READING], *material[TEMPLATE]]
                is_code = was_code if code is None else code
                submissions += intake.take_class(downloads, is_code, roster=roster, avoid=avoid)
            log = intake.log
            if paths and not submissions:
                raise log.failures[0].as_error() if log.failures else no_input_error(paths)
            added = Added(unread=log.failures, skipped=log.skipped)
            added.warnings += [w if isinstance(w, Note) else Note("input", w) for w in log.warnings]
            with self._store.writing() as db:
                number = _assignment_id(db, name, code)
                if ocr is not None:
                    query = "UPDATE assignments SET ocr = ? WHERE id = ?"
                    db.execute(query, (ocr_language if ocr else None, number))
                upload = Upload(db, number, scratch / "copies", added)
                upload.add_material(intake.material)
                upload.add_submissions(submissions, EARLIER if earlier else HAND_IN)
                upload.finish(self.folder)
        return added

    def assignments(self) -> list[Assignment]:
        snapshot = Snapshot(self._store)

        def described(row: sqlite3.Row) -> Assignment:
            files = snapshot.current(row["id"])
            return Assignment(
                *(row["id"], row["name"]),
                students=len({each.student for each in files}),
                code=None if row["code"] is None else bool(row["code"]),
                has_programs=are_programs(each.name for each in files),
                checked=row["checked"],
                deep=bool(row["deep"]),
                is_stale=row["fingerprint"] != snapshot.fingerprint(row["id"]),
                has_results=bool(row["has_results"]),
                unread_files=tuple(json.loads(row["unread"])),
            )

        return list(map(described, snapshot.assignments.values()))

    def files(self, assignment: str | None = None) -> list[StoredFile]:
        """The files of an assignment, or of all, with the earlier versions too."""
        snapshot = Snapshot(self._store)
        wanted = None if assignment is None else snapshot.assignment_id(assignment)
        return [each for each in snapshot.files if wanted in (None, each.assignment)]

    def path_of(self, file: StoredFile) -> Path:
        """Where the course keeps its copy of a file."""
        return self._store.path_of(file)

    def unread(self, assignment: str, *, jobs: int = 1) -> dict[int, Failure]:
        """The current files that are not read, or with the code PARTLY only in part, by id."""
        snapshot = Snapshot(self._store)
        number = snapshot.assignment_id(assignment)
        sources = [
            f for role in (READING, TEMPLATE, EARLIER) for f in snapshot.current(number, role)
        ]
        with Workers(jobs) as workers:
            essays, log = read_hand_ins(snapshot, number, Job(workers=workers))
            outcomes = snapshot.read(sources, snapshot.is_code(number), Job(workers=workers))
        failures = [*_partly_read(essays), *log.failures]
        failures += [each for each in outcomes if isinstance(each, Failure)]
        return {file.id: each for each in failures if (file := snapshot.file_behind(each.document))}

    def assign(
        self,
        files: Iterable[int],
        student: str | None = None,
        role: str = HAND_IN,
        *,
        replaces: bool = False,
    ) -> None:
        """Say whose these files are, or that they are a `reading`, a `template` or `left-out`.

        A new name for all of a student's files in one assignment renames the student. Files that
        move join their new writer's hand-in, or with `replaces` become its next version.
        """
        with self._store.writing() as db:
            corrections.assign(db, set(files), student, role, replaces)

    def check(
        self,
        assignment: str | None = None,
        *,
        deep: bool = False,
        model: StrPath | Model | None = None,
        jobs: int = 1,
        progress: Progress | None = None,
    ) -> CourseReport:
        """Check one assignment or all. Only what has changed is compared again."""
        snapshot, progress = Snapshot(self._store), progress or no_progress
        numbers = self._chosen(snapshot, assignment)
        loaded, reports = load_model(deep, model), []
        with Workers(jobs) as workers:
            for number in numbers:
                name = snapshot.assignments[number]["name"]

                def report_progress(
                    stage: str, done: int, total: int | None, name: str = name
                ) -> None:
                    progress(f"{name}: {stage}" if stage != DONE else name, done, total)

                # A sentence model has nothing to say about programs.
                own = None if snapshot.is_code(number) else loaded
                comparer = Comparer(
                    snapshot, number, Job(workers=workers, progress=report_progress, model=own)
                )
                report = assemble(snapshot, number, comparer.within(), comparer.across(), own)
                assert report
                reports.append(report)
        with self._store.writing() as db:
            require_no_erasure(store.erasures(db), snapshot.erasures)
            now = {(each.id, each.document) for each in store.stored_files(db)}
            if not now.issuperset((each.id, each.document) for each in snapshot.files):
                raise PlagcheckError("a student's name was changed meanwhile. Check again")
            for number, report in zip(numbers, reports):
                _record_check(db, number, report)
            records = case_records(db)
        progress(DONE, 0, None)
        return self._with_decisions(reports, records)

    def report(self, assignment: str) -> CourseReport | None:
        """The last check's results with today's decisions, or None if it must be checked first."""
        snapshot = Snapshot(self._store)
        number = snapshot.assignment_id(assignment)
        deep = bool(snapshot.assignments[number]["deep"])
        if not snapshot.assignments[number]["has_results"] or not (
            within := snapshot.cache.last(within_slot(number, deep))
        ):
            return None
        uploads = by_upload(each for each in snapshot.files if each.assignment == number)
        across = (r for each in uploads for r in snapshot.cache.last(across_slot(each, deep)) or ())
        report = assemble(snapshot, number, within, across, Model("", Path()) if deep else None)
        records = self.cases()
        # A check that was cancelled may have left results that it never recorded.
        if not report or {case.id for case in report.cases} - {each.id for each in records}:
            return None
        return self._with_decisions([report], records)

    def _chosen(self, snapshot: Snapshot, assignment: str | None) -> list[int]:
        named = snapshot.assignments if assignment is None else [snapshot.assignment_id(assignment)]
        if numbers := [number for number in named if snapshot.current(number)]:
            return numbers
        raise ReadError(
            f"{assignment or self.folder.name} has no hand-ins to check. Add some first"
        )

    def _with_decisions(
        self, reports: Sequence[AssignmentReport], records: Sequence[CaseRecord]
    ) -> CourseReport:
        gone = []
        for report in reports:
            own, ids = (
                [r for r in records if r.assignment == report.name],
                {c.id for c in report.cases},
            )
            report.records = {each.id: each for each in own if each.id in ids}
            gone += [each for each in own if each.flagged and not each.is_current]
        found = assignments_by_student(records)
        repeated = {student: names for student, names in found.items() if len(names) > 1}
        return CourseReport(self.folder, tuple(reports), repeated, gone)

    def cases(self) -> list[CaseRecord]:
        """The cases on record, with their decisions."""
        with self._store.reading() as db:
            return case_records(db)

    def decide(self, case: str, action: str, note: str | None = None) -> CaseRecord:
        """`dismiss`, `confirm` or `reopen` a case. Without a `note`, it keeps its old one."""
        with self._store.writing() as db:
            whole = decisions.decide(db, case, action, note)
            return case_records(db, whole)[0]

    def student(self, name: str) -> str:
        """The course's own spelling of a student's name. It must fit one student alone."""
        names = [row["name"] for row in self._store.rows("SELECT name FROM students ORDER BY name")]
        alike = [each for each in names if aliases_of(each) & aliases_of(name)]
        if name in names or len(alike) == 1:
            return name if name in names else str(alike[0])
        from difflib import get_close_matches

        near = alike or get_close_matches(name, names, 3)
        hint = f"Did you mean {' or '.join(near)}?" if near else "Check the spelling"
        which = "several students" if alike else "no student"
        raise SettingError(f"the course has {which} called {name}. {hint}", code="missing")

    def similar_names(self, name: str) -> list[str]:
        """The other students whose names may be other spellings of this one."""
        from difflib import get_close_matches

        query = "SELECT name FROM students WHERE name != ?"
        names = [row["name"] for row in self._store.rows(query, name)]
        alike = [each for each in names if aliases_of(each) & aliases_of(name)]
        return list(dict.fromkeys([*alike, *get_close_matches(name, names, 3, 0.8)]))

    def forget(self, name: str) -> None:
        """Erase a student's name, files, cases and decisions, and the name in other notes."""
        name = self.student(name)
        with self._store.erasing() as db:
            corrections.erase_student(db, name)

    def delete(self, assignment: str) -> None:
        """Erase an assignment with its files and cases, and the students who have nothing else."""
        number = Snapshot(self._store).assignment_id(assignment)
        with self._store.erasing() as db:
            decisions.keep_cases_with(db, number)
            db.execute("DELETE FROM assignments WHERE id = ?", (number,))


def _partly_read(documents: Iterable[Document]) -> Iterator[Failure]:
    for each in documents:
        if notes := [note.message for note in each.notes if note.code in UNREAD_PARTS]:
            yield Failure(each.name, "; ".join(notes), code=PARTLY)


def _assignment_id(db: sqlite3.Connection, name: str, code: bool | None) -> int:
    known = {row["name"].casefold(): row["id"] for row in db.execute("SELECT * FROM assignments")}
    if name.casefold() in (f"{READING}s", f"{TEMPLATE}s"):
        raise SettingError(f"the course keeps its own files under {name}. Choose another name")
    number = known.get(name.casefold())
    number = number or db.execute("INSERT INTO assignments (name) VALUES (?)", (name,)).lastrowid
    db.execute("UPDATE assignments SET code = coalesce(?, code) WHERE id = ?", (code, number))
    assert number
    return int(number)


def _record_check(db: sqlite3.Connection, number: int, report: AssignmentReport) -> None:
    snapshot = report.snapshot
    state = snapshot.fingerprint(number), report.settings.model is not None
    query = "SELECT fingerprint, deep FROM assignments WHERE id = ?"
    if tuple(db.execute(query, (number,)).fetchone()) == state:
        db.execute("UPDATE cases SET is_new = 0 WHERE assignment = ?", (number,))
    else:
        texts = {each.document: each.text for each in report.results}
        remember_cases(db, number, report.cases, texts, snapshot)
    failures = (
        *report.unread,
        *_partly_read(Document(r.document, "", r.notes) for r in report.results),
    )
    unread = {file.id for each in failures if (file := snapshot.file_behind(each.document))}
    db.execute(
        "UPDATE assignments SET fingerprint = ?, deep = ?, checked = ?, unread = ?, "
        "has_results = 1 WHERE id = ?",
        (*state, store.now(), json.dumps(sorted(unread)), number),
    )
