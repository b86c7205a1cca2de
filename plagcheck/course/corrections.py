"""What a teacher changes about who wrote what: moving files, renaming and erasing a student."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Collection, Sequence

from plagcheck.course.decisions import move_cases
from plagcheck.course.store import (
    DROP_EMPTY_STUDENTS,
    EARLIER,
    HAND_IN,
    LEFT_OUT,
    READING,
    TEMPLATE,
    StoredFile,
    stored_files,
    unused_name,
)
from plagcheck.course.students import add_student, clean_name, without_id
from plagcheck.errors import SettingError

_FORGOTTEN = "[forgotten]"


def _owner(
    db: sqlite3.Connection, name: str, chosen: Sequence[StoredFile], stored: Sequence[StoredFile]
) -> int:
    """The student of that name, who is made or renamed if there is none."""
    name, first = clean_name(name, "a student"), chosen[0]
    for row in db.execute("SELECT id, name FROM students"):
        if row["name"].casefold() == name.casefold() and row["id"] != first.student:
            return int(row["id"])
    own = [f for f in stored if (f.student, f.assignment) == (first.student, first.assignment)]
    if first.student and (own == chosen or name == first.student_name):
        db.execute("UPDATE students SET name = ? WHERE id = ?", (name, first.student))
        return first.student
    return add_student(db, name, first.role == EARLIER)


def _place_in_version(db: sqlite3.Connection, ids: Collection[int], *, is_new: bool) -> None:
    """Make one student's files a new version of their hand-in, or a part of the current one."""
    everything = stored_files(db)
    files = [each for each in everything if each.id in ids]
    first, query = files[0], "SELECT version FROM files WHERE id = ?"
    own = first.assignment, first.student, first.role
    others = [f for f in everything if (f.assignment, f.student, f.role) == own and f.id not in ids]
    versions = {each.id: db.execute(query, (each.id,)).fetchone()[0] for each in others}
    last = max(versions.values(), default=0)
    taken = {each.name for each in others if versions[each.id] == last and not is_new}
    for file in files:
        name = unused_name(file.name, taken)
        taken.add(name)
        values = last + (is_new or not last), name, file.id
        db.execute("UPDATE files SET version = ?, name = ? WHERE id = ?", values)


def assign(
    db: sqlite3.Connection, ids: Collection[int], student: str | None, role: str, replaces: bool
) -> None:
    if role not in (HAND_IN, READING, TEMPLATE, LEFT_OUT):
        raise SettingError(f"a file cannot be a {role}")
    stored = stored_files(db)
    if not (chosen := [each for each in stored if each.id in ids]):
        raise SettingError("the course has no such file", code="missing")
    owner = None if student is None else _owner(db, student, chosen, stored)
    with_other_files = {each.student for each in stored if each.id not in ids}
    for file in chosen:
        writer = owner or (None if role in (READING, TEMPLATE) else file.student)
        if role == HAND_IN and writer is None:
            raise SettingError(f"{file.name} needs a student's name")
        query = "SELECT is_earlier FROM students WHERE id = ?"
        is_earlier = role == HAND_IN and db.execute(query, (writer,)).fetchone()[0]
        db.execute(
            "UPDATE files SET role = ?, student = ? WHERE id = ?",
            (EARLIER if is_earlier else role, writer, file.id),
        )
        # Unless all of a student's work moves, the name and the account were wrong for this file.
        if writer != file.student and (writer is None or file.student in with_other_files):
            db.execute("UPDATE files SET alias = '', account = '' WHERE id = ?", (file.id,))
    first = chosen[0]
    if role == HAND_IN and (replaces or owner not in (None, first.student) or first.role != role):
        _place_in_version(db, {each.id for each in chosen}, is_new=replaces)
    staying = (f for f in stored if f.id not in ids and f.assignment == first.assignment)
    if owner and first.student not in (None, owner, *(each.student for each in staying)):
        move_cases(db, first.assignment, first.student or 0, owner)
    db.execute(DROP_EMPTY_STUDENTS)
    # Results that have a file under its old name are void. Their decisions stay.
    names = {each.id: each.document for each in stored_files(db)}
    changed = [each for each in stored if each.id in ids or names[each.id] != each.document]
    for assignment in {None if each.role == EARLIER else each.assignment for each in changed}:
        db.execute(
            "UPDATE assignments SET has_results = 0, fingerprint = NULL WHERE id = coalesce(?, id)",
            (assignment,),
        )


def erase_student(db: sqlite3.Connection, name: str) -> None:
    """Other cases' notes lose the name, and each word of it that no other student's name has."""
    db.execute("DELETE FROM students WHERE name = ?", (name,))
    others = [row[0] for row in db.execute("SELECT name FROM students")]
    theirs, bare = set(re.findall(r"\w+", " ".join(others).casefold())), without_id(name)
    words = [word for word in re.findall(r"\w\w+", bare) if word.casefold() not in theirs]
    spellings = "|".join(map(re.escape, [name, *[bare] * (bare not in others), *words]))
    # Scripts without spaces have no edges between words.
    pattern = re.compile(rf"(?<![a-zÀ-ɏ\d])(?:{spellings})(?![a-zÀ-ɏ\d])", re.IGNORECASE)
    db.create_function("scrubbed", 1, lambda note: pattern.sub(_FORGOTTEN, note))
    db.execute("UPDATE cases SET note = scrubbed(note) WHERE note != ''")
