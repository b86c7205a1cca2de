"""A course's folder and its database. docs/index-format.md describes both.

The database says what the course holds. Files are put in place before the rows that name them are
committed, and removed after those rows are gone, so a crash can leave only files that no row names.
"""

from __future__ import annotations

import os
import shutil
import sqlite3
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from plagcheck.core.storage.atomic import naming_write_errors
from plagcheck.errors import PlagcheckError, SavedFileError, SettingError, cause_of
from plagcheck.readers.choosing import is_clutter

DATABASE, FILES, CACHE = "course.sqlite", "files", "cache"
VERSION = 1
HAND_IN, EARLIER, LEFT_OUT = "hand-in", "earlier", "left-out"
READING, TEMPLATE = "reading", "template"
_APPLICATION_ID = int.from_bytes(b"PLGC")
_WAIT_SECONDS = 120
# With AUTOINCREMENT an id is never used again, and the ids of cases are made from these.
_SCHEMA = """
CREATE TABLE state (erasures INTEGER NOT NULL, purged INTEGER NOT NULL);
INSERT INTO state VALUES (0, 0);
CREATE TABLE assignments (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, code INTEGER, ocr TEXT,
    checked TEXT, deep INTEGER NOT NULL DEFAULT 0, fingerprint TEXT,
    has_results INTEGER NOT NULL DEFAULT 0, unread TEXT NOT NULL DEFAULT '[]'
);
CREATE TABLE students (
    id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, is_earlier INTEGER NOT NULL
);
CREATE TABLE uploads (
    id INTEGER PRIMARY KEY AUTOINCREMENT, added TEXT NOT NULL,
    assignment INTEGER NOT NULL REFERENCES assignments ON DELETE CASCADE
);
CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    upload INTEGER NOT NULL REFERENCES uploads ON DELETE CASCADE,
    student INTEGER REFERENCES students ON DELETE CASCADE,
    role TEXT NOT NULL, name TEXT NOT NULL, path TEXT, digest TEXT NOT NULL, error TEXT,
    question TEXT, quotes TEXT, account TEXT NOT NULL, alias TEXT NOT NULL, origin TEXT NOT NULL,
    version INTEGER NOT NULL
);
CREATE INDEX files_by_student ON files (student);
CREATE INDEX files_by_upload ON files (upload);
CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    assignment INTEGER NOT NULL REFERENCES assignments ON DELETE CASCADE,
    a INTEGER NOT NULL REFERENCES students ON DELETE CASCADE,
    b INTEGER REFERENCES students ON DELETE CASCADE,
    b_assignment INTEGER REFERENCES assignments ON DELETE CASCADE, reading TEXT,
    a_score REAL NOT NULL, b_score REAL NOT NULL, reason TEXT NOT NULL, flagged INTEGER NOT NULL,
    is_current INTEGER NOT NULL, is_new INTEGER NOT NULL, shared BLOB NOT NULL,
    decision TEXT, note TEXT NOT NULL DEFAULT '', decided TEXT, accepted BLOB, reopened TEXT
)
"""
DROP_EMPTY_STUDENTS = (
    "DELETE FROM students WHERE NOT EXISTS (SELECT 1 FROM files WHERE student = students.id)"
)


@dataclass(frozen=True)
class StoredFile:
    """A row of `files`, with the names of its assignment and student.

    `name` is the file's path within its submission, and `path` that of its copy within the course.
    A file that could not even be copied has an `error` instead. `version` counts the student's
    hand-ins for the assignment from 1, and the last is current. Text that was taken out of a form
    or a table has its block `quotes` as JSON, and may have a `question`. `ocr` is the language in
    which its assignment reads pictures.
    """

    id: int
    upload: int
    added: str
    assignment: int
    assignment_name: str
    student: int | None
    student_name: str | None
    role: str
    name: str
    path: str | None
    digest: str
    error: str | None
    question: str | None
    quotes: str | None
    ocr: str | None
    version: int
    is_current: bool

    @property
    def document(self) -> str:
        """Its name in results, as ASSIGNMENT/STUDENT/FILE for a student's work."""
        if self.role in (READING, TEMPLATE):
            return f"{self.role}s/{self.name}"
        version = f"version {self.version}/" * (self.version > 1)
        label = self.assignment_name + " (earlier)" * (self.role == EARLIER)
        return f"{label}/{self.student_name}/{version}{self.name}"


_FILES = """
SELECT files.id, upload, added, assignment, assignments.name, student, students.name, role,
    files.name, path, digest, error, question, quotes, ocr,
    dense_rank() OVER (own ORDER BY version), version = max(version) OVER own OR role != 'hand-in'
FROM files JOIN uploads ON uploads.id = upload JOIN assignments ON assignments.id = assignment
    LEFT JOIN students ON students.id = student
WINDOW own AS (PARTITION BY assignment, student, role) ORDER BY files.id
"""


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def is_course(folder: str | os.PathLike[str]) -> bool:
    return os.path.isfile(os.path.join(folder, DATABASE))


def stored_files(db: sqlite3.Connection) -> list[StoredFile]:
    return [StoredFile(*row) for row in db.execute(_FILES)]


def unused_name(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name = f"added later/{name}"
    return name


def erasures(db: sqlite3.Connection) -> int:
    """How often something was erased. A check that began before that must not write its caches."""
    return int(db.execute("SELECT erasures FROM state").fetchone()[0])


class Store:
    """Each use opens the database anew, so that any thread or process can have one."""

    def __init__(self, folder: str | os.PathLike[str], *, create: bool):
        self.folder, self._name = Path(folder).absolute(), os.fspath(folder)
        if not is_course(folder):
            self._make_folder(create)
        with self._connect() as db:
            version = self._version(db)
        if version == 0:
            with self.writing() as db:
                for statement in _SCHEMA.split(";") if self._version(db) == 0 else ():
                    db.execute(statement)
                db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                db.execute(f"PRAGMA user_version = {VERSION}")
        self.purge()  # This finishes an erasure that was cut short.

    def _make_folder(self, create: bool) -> None:
        if not create:
            raise SettingError(
                f"no course at {self._name}. Start one with: plagcheck course add COURSE "
                "ASSIGNMENT PATH",
                code="missing",
            )
        with naming_write_errors(self._name):
            self.folder.mkdir(parents=True, exist_ok=True)
            # Another process may be making the same course.
            names = (each.name for each in self.folder.iterdir())
            if not all(map(is_clutter, names)) and not is_course(self.folder):
                raise SettingError(
                    f"{self._name} holds other files, and is no course. Name a new folder"
                )

    def _version(self, db: sqlite3.Connection) -> int:
        application, version, tables = db.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if tables and application != _APPLICATION_ID:
            raise SavedFileError(f"{self._name}: {DATABASE} is no plagcheck course")
        if version > VERSION:
            raise SavedFileError(f"{self._name} was saved by a newer plagcheck. Upgrade plagcheck")
        return int(version)

    @contextmanager
    def _connect(self) -> Iterator[sqlite3.Connection]:
        try:
            path = self.folder / DATABASE
            with closing(sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)) as db:
                db.row_factory = sqlite3.Row
                for pragma in "foreign_keys = ON", "secure_delete = ON", "temp_store = MEMORY":
                    db.execute(f"PRAGMA {pragma}")
                yield db
        except sqlite3.OperationalError as error:
            way_out = {
                "SQLITE_BUSY": "Try again when the other process is done",
                "SQLITE_READONLY": "Copy the course to a place that you may write to",
            }.get(error.sqlite_errorname, "Check that the disk has room. Nothing was lost")
            raise PlagcheckError(
                f"cannot use {self._name}: {cause_of(error)}. {way_out}"
            ) from error
        except sqlite3.DatabaseError as error:
            if type(error) is not sqlite3.DatabaseError:  # The subclasses are faults of our own.
                raise
            raise SavedFileError(
                f"{self._name}: {DATABASE} is damaged ({cause_of(error)}). Restore it from a backup"
            ) from error

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """The database as it is at one moment."""
        with self._connect() as db:
            db.execute("BEGIN")
            yield db

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction. It is also the sole right to change the course's other folders."""
        with self._connect() as db, naming_write_errors(self._name):
            db.execute("BEGIN IMMEDIATE")
            yield db
            db.execute("COMMIT")

    def rows(self, query: str, *values: Any) -> Sequence[sqlite3.Row]:
        with self.reading() as db:
            return db.execute(query, values).fetchall()

    def path_of(self, file: StoredFile) -> Path:
        """A course may come from someone else, and its rows must not lead outside it."""
        path = Path(os.path.realpath(self.folder / FILES / (file.path or "")))
        if not path.is_relative_to(os.path.realpath(self.folder)):
            raise SavedFileError(f"{self._name} is damaged: {file.path} lies outside it")
        return path

    @contextmanager
    def erasing(self) -> Iterator[sqlite3.Connection]:
        """A transaction that deletes rows, after which nothing is left of what they named."""
        with self.writing() as db:
            yield db
            db.execute("DELETE FROM uploads WHERE id NOT IN (SELECT upload FROM files)")
            db.execute(DROP_EMPTY_STUDENTS)
            db.execute("UPDATE assignments SET fingerprint = NULL, has_results = 0")
            db.execute("UPDATE state SET erasures = erasures + 1")
        self.purge()

    def purge(self) -> None:
        """After an erasure: remove the files that no row names, the caches and the free pages."""
        due, done = self.rows("SELECT erasures, purged FROM state")[0]
        if due == done:
            return
        with self.writing() as db:
            kept = {row["path"] for row in db.execute("SELECT path FROM files")}
            _remove_except(self.folder / FILES, kept)
            for folder in self.folder / CACHE, *self.folder.glob(".plagcheck-*"):
                with suppress(FileNotFoundError):
                    shutil.rmtree(folder)
        with self._connect() as db:
            db.execute("VACUUM")
        with self.writing() as db:
            db.execute("UPDATE state SET purged = ?", (due,))


def _remove_except(root: Path, kept: set[str | None]) -> None:
    """A file system may respell a name's accents or case, which must not cost a hand-in."""

    def folded(path: str) -> str:
        return unicodedata.normalize("NFC", path).casefold()

    if root.is_symlink():
        raise SavedFileError(f"{root} is a link, and so nothing in it was erased. Make it a folder")
    names = {folded(path) for path in kept if path}
    for folder, _, files in os.walk(root, topdown=False):
        for path in (Path(folder, file) for file in files):
            if folded(path.relative_to(root).as_posix()) not in names:
                path.unlink()
        with suppress(OSError):
            os.rmdir(folder)
