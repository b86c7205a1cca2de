"""Which of a course's students a new submission is by. In doubt, it is by a new one."""

from __future__ import annotations

import hashlib
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from plagcheck.classroom.people import KnownNames, names_work
from plagcheck.classroom.versions import words_of
from plagcheck.course.intake import NewSubmission
from plagcheck.errors import SettingError
from plagcheck.readers.roster_file import tidy_name

_MAX_NAME = 200


def clean_name(name: str, what: str) -> str:
    """A student's or an assignment's name. It is a folder in the names of documents."""
    printable = re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", name)
    if not (cleaned := tidy_name(re.sub(r"[/\\]", "-", printable))[:_MAX_NAME]).strip(". "):
        raise SettingError(f"{what} needs a name")
    return cleaned


def digest_of(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()[:24]


def without_id(name: str) -> str:
    return re.sub(r"(?<=\S) \([^()]*\)$", "", name)


def alias_of(name: str) -> str:
    """What the spellings of a name share: `Lee, Ann`, `ann_lee` and `Ann Lee (102)` are alike."""
    return digest_of(*sorted(words_of(without_id(name))) or [name])


def aliases_of(name: str) -> set[str]:
    """Also the name run together in either order, as Canvas writes `leeann`."""
    words = words_of(without_id(name))
    joined = () if any(map(str.isdecimal, words)) else range(len(words))
    return {alias_of(name), *(digest_of("".join(words[at:] + words[:at])) for at in joined)}


def _is_nobodys(submission: NewSubmission) -> bool:
    """A file called `essay` says nothing of who wrote it, but `essay 7` may."""
    name = submission.author
    return not submission.is_named and names_work(name) and not re.search(r"\d", name)


def add_student(db: sqlite3.Connection, name: str, is_earlier: bool) -> int:
    """A name that is taken gets a number."""
    name = clean_name(name, "a student")
    for unique in (name if number == 1 else f"{name} ({number})" for number in count(1)):
        added = db.execute(
            "INSERT OR IGNORE INTO students VALUES (NULL, ?, ?)", (unique, is_earlier)
        )
        if added.rowcount:
            break
    assert added.lastrowid
    return added.lastrowid


class KnownStudents:
    """This year's students or the earlier ones, as they were before an upload to one assignment."""

    def __init__(self, db: sqlite3.Connection, assignment: int, is_earlier: bool):
        self._db, self._is_earlier = db, is_earlier
        query = "SELECT id, name FROM students WHERE is_earlier = ?"
        self.names: dict[int, str] = dict(map(tuple, db.execute(query, (is_earlier,))))
        self._by_alias: dict[str, set[int]] = defaultdict(set)
        self._by_account: dict[str, set[int]] = defaultdict(set)
        self._accounts: dict[tuple[int, str], set[str]] = defaultdict(set)
        for student, name in self.names.items():
            for alias in aliases_of(name):
                self._by_alias[alias].add(student)
        for student, alias, account, where in db.execute(
            "SELECT DISTINCT student, alias, account, assignment "
            "FROM files JOIN uploads ON uploads.id = upload"
        ):
            if student in self.names:
                self._by_alias[alias].add(student)
                if account and (where == assignment or not account.startswith("~")):
                    self._by_account[account].add(student)
                    self._accounts[student, _platform(account)].add(account)

    def _bearers(self, submission: NewSubmission) -> set[int]:
        return set().union(*(self._by_alias[each] for each in aliases_of(submission.author)))

    def enrol(self, student: int | None, submission: NewSubmission) -> tuple[int, str]:
        """A student's id and name. One known as `leeann` gets the name `Ann Lee` once it comes."""
        if student is None:
            student = add_student(self._db, submission.author, self._is_earlier)
        elif submission.is_named and len(words_of(self.names[student])) == 1:
            name = clean_name(submission.author, "a student")
            if aliases_of(name) & aliases_of(self.names[student]) and " " in name:
                self._db.execute(
                    "UPDATE OR IGNORE students SET name = ? WHERE id = ?", (name, student)
                )
        query = "SELECT name FROM students WHERE id = ?"
        return student, self._db.execute(query, (student,)).fetchone()[0]

    def has_namesake(self, submission: NewSubmission) -> bool:
        return submission.is_named and bool(self._bearers(submission))

    def _with_name(self, submission: NewSubmission, is_alone: bool) -> set[int]:
        """The students of that name, less those whom the platform knows by another account."""
        platform = _platform(submission.account)
        found = {
            student
            for student in self._bearers(submission)
            if not self._accounts[student, platform] and not _is_nobodys(submission)
        }
        name = clean_name(submission.author, "a student")
        exact = {student for student in found if self.names[student] == name}
        # Moodle's ids tell two namesakes apart only within one assignment.
        is_exact = exact and (not is_alone or not submission.account)
        return exact if is_exact else found if is_alone else set()

    def match(self, submissions: Sequence[NewSubmission]) -> list[int | None]:
        """Each one's student. Two submissions of one upload never get the same."""
        bearers = Counter(alias_of(each.author) for each in submissions)
        known = KnownNames(self.names)

        def in_file_name(each: NewSubmission) -> Iterable[int]:
            student = None if each.is_named else known.bearer(each.author)
            return [student] if student else []

        students: list[int | None] = [None] * len(submissions)
        taken: set[int] = set()
        for rule in (
            lambda each: self._by_account[each.account],
            lambda each: self._with_name(each, bearers[alias_of(each.author)] == 1),
            in_file_name,
        ):
            for at, submission in enumerate(submissions):
                found = set(rule(submission)) if students[at] is None else set()
                if len(found) == 1 and not found & taken:
                    taken |= found
                    students[at] = found.pop()
        return students


def _platform(account: str) -> str:
    return account.partition(":")[0]
