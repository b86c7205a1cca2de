"""What a teacher changes about who wrote what: moving files, renaming and erasing a student."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Collection, Sequence

from plagcheck.course.store import (
    DROP_EMPTY_STUDENTS,
    EARLIER,
    HAND_IN,
    LEFT_OUT,
    READING,
    TEMPLATE,
    StoredFile,
    stored_files,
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


def assign(db: sqlite3.Connection, ids: Collection[int], student: str | None, role: str) -> None:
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
