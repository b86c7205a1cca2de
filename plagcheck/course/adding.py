"""Adding an upload to a course: only what is new, and all of that or nothing."""

from __future__ import annotations

import os
import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from plagcheck.classroom.versions import stem_of, without_version
from plagcheck.core.storage.atomic import move
from plagcheck.course import store
from plagcheck.course.intake import Intake, NewFile, NewSubmission
from plagcheck.course.store import EARLIER, FILES, HAND_IN, Store, stored_files, unused_name
from plagcheck.course.students import KnownStudents, alias_of, digest_of
from plagcheck.errors import PlagcheckError
from plagcheck.readers.document import Failure
from plagcheck.text.notes import Note

_MAX_NAMED = 8
_CORRECT = "use Correct on the assignment's page in the browser"


@dataclass
class Added:
    """What `Course.add` did. `assignment` is an id. `material` names files, the others students."""

    assignment: int = 0
    new: list[str] = field(default_factory=list)
    resubmitted: list[str] = field(default_factory=list)
    extended: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    material: list[str] = field(default_factory=list)
    unread: list[Failure] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED:,} more" * (len(names) > _MAX_NAMED)
    return ", ".join(names[:_MAX_NAMED]) + more


def take_course(other: Store, intake: Intake) -> list[NewSubmission]:
    """Another course's current hand-ins and earlier work, with a folder for each assignment."""
    with other.reading() as db:
        files = stored_files(db)
    submissions: dict[int | None, tuple[NewSubmission, int]] = {}
    for file in files:
        if file.role in (HAND_IN, EARLIER) and file.is_current and file.path:
            if file.student not in submissions:
                submissions[file.student] = (
                    NewSubmission(file.student_name or "", True),
                    intake.new_folder(),
                )
            submission, folder = submissions[file.student]
            new = NewFile(f"{file.assignment_name}/{file.name}", quotes=file.quotes)
            with other.path_of(file).open("rb") as stream:
                submission.files.append(intake.copy(stream, new, folder))
    return [submission for submission, _ in submissions.values()]


def _origin(submission: NewSubmission, file: NewFile) -> str:
    """What a file is known by when it is added again, even if the teacher has moved it since."""
    return digest_of(alias_of(submission.author), submission.account, file.digest or file.name)


def _is_further_part(submission: NewSubmission, current: set[str]) -> bool:
    """A loose file, such as an appendix, replaces nothing unless its name says that it does."""
    stems = [stem_of(each.name) for each in submission.files]
    is_version = any(without_version(stem) != stem for stem in stems)
    is_same = not {alias_of(stem_of(old)) for old in current}.isdisjoint(map(alias_of, stems))
    return not (submission.is_named or is_version or is_same)


class Upload:
    """One transaction's additions to an assignment, from the copies in `scratch`."""

    def __init__(self, db: sqlite3.Connection, assignment: int, scratch: Path, added: Added):
        self._db, self._assignment, self._scratch, self._added = db, assignment, scratch, added
        added.assignment = assignment
        self._id = db.execute(
            "INSERT INTO uploads VALUES (NULL, ?, ?)", (store.now(), assignment)
        ).lastrowid
        self._kept: set[str] = set()
        self._old = db.execute(
            "SELECT files.* FROM files JOIN uploads ON uploads.id = upload WHERE assignment = ?",
            (assignment,),
        ).fetchall()

    def _insert(
        self, file: NewFile, role: str, student: int | None, by: NewSubmission, version: int = 1
    ) -> None:
        self._kept.add(file.path or "")
        self._db.execute(
            "INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(self._id, student, role, file.name, file.path and f"{self._id}/{file.path}"),
                *(file.digest, file.error, file.question, file.quotes),
                *(by.account, alias_of(by.author), _origin(by, file), version),
            ),
        )

    def add_material(self, material: Sequence[tuple[str, NewFile]]) -> None:
        known = {(row["role"], row["digest"]) for row in self._old}
        names = {row["name"] for row in self._old if row["student"] is None}
        for role, file in material:
            if (role, file.digest) not in known:
                self._added.material.append(file.name)
                file.name = unused_name(file.name, names)
                known.add((role, file.digest))
                names.add(file.name)
                self._insert(file, role, None, NewSubmission("", False))

    def add_submissions(self, submissions: Sequence[NewSubmission], role: str) -> None:
        known = KnownStudents(self._db, self._assignment, role == EARLIER)
        rows = [row for row in self._old if (row["role"] == EARLIER) == (role == EARLIER)]
        origins, by_student = (
            {row["origin"] for row in rows},
            defaultdict[int | None, list[sqlite3.Row]](list),
        )
        for row in rows:
            by_student[row["student"]].append(row)
        added, guessed, namesakes = self._added, [], []
        for submission, student in zip(submissions, known.match(submissions)):
            old, files = by_student[student] if student else [], submission.files
            digests = {row["digest"] or row["name"] for row in old}
            # A named student without work here may have handed in what a namesake has.
            is_known = all(_origin(submission, file) in origins for file in files)
            is_known &= student is None or bool(old) or not submission.is_named
            if is_known or all((file.digest or file.name) in digests for file in files):
                added.unchanged.append(known.names.get(student or 0, submission.author))
                continue
            is_namesake = student is None and known.has_namesake(submission)
            student, name = known.enrol(student, submission)
            version = max((row["version"] for row in old), default=0)
            current = {row["name"] for row in old if row["version"] == version}
            is_part = bool(old) and _is_further_part(submission, current)
            (added.extended if is_part else added.resubmitted if old else added.new).append(name)
            guessed += [name] * (bool(old) and not submission.account)
            namesakes += [name] * is_namesake
            for file in files:
                self._insert(file, role, student, submission, version + (not is_part))
        if role == HAND_IN:
            added.warnings += _doubts(guessed, namesakes)

    def finish(self, course: Path) -> None:
        """Put the copies in place. A crash may have left a folder with the same number."""
        if not all((self._scratch / path).is_file() for path in self._kept if path):
            # An erasure by another process removes every scratch folder.
            raise PlagcheckError("something was erased from the course meanwhile. Add these again")
        if not self._kept:
            self._db.execute("DELETE FROM uploads WHERE id = ?", (self._id,))
        for folder, _, names in os.walk(self._scratch, topdown=False):
            for path in (Path(folder, name) for name in names):
                if path.relative_to(self._scratch).as_posix() not in self._kept:
                    path.unlink()
            with suppress(OSError):
                os.rmdir(folder)
        target = course / FILES / str(self._id)
        shutil.rmtree(target, ignore_errors=True)
        if self._scratch.exists():
            target.parent.mkdir(exist_ok=True)
            move(self._scratch, target)


def _doubts(guessed: Sequence[str], namesakes: Sequence[str]) -> list[Note]:
    notes = []
    if guessed:
        message = (
            f"going by the name alone, new work was put down to {listed(guessed)}. "
            f"If it is someone else's, a copy could pass: {_CORRECT}"
        )
        notes.append(Note("may-hide-copy", message))
    if namesakes:
        message = (
            f"{listed(namesakes)}: the course has that name already, but may mean someone else by "
            f"it, so this is a new student. If it is the same one, {_CORRECT}"
        )
        notes.append(Note("may-be-one-author", message))
    return notes
