"""The cases that a course remembers, and what a person decided about them."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from plagcheck.classroom.cases import Case, case_id
from plagcheck.course import store
from plagcheck.course.snapshot import Snapshot
from plagcheck.course.store import StoredFile
from plagcheck.errors import SettingError
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.notes import counted
from plagcheck.text.tokens import tokenize

DISMISSED, CONFIRMED = "dismissed", "confirmed"
DECISIONS = {"dismiss": DISMISSED, "confirm": CONFIRMED, "reopen": None}
_HASHING, _NGRAM = 2, 4  # These decide the hashes in saved courses, and so must not change.
_MIN_NEW_NGRAMS = 12
"""So much new text reopens a case. Less may be the edge of a passage that another run has moved."""
_MAX_NOTE = 10_000


@dataclass(frozen=True)
class CaseRecord:
    """A case as the last check found it, without its evidence.

    `b` is a classmate, or else a source. `reopened` says why an earlier decision no longer holds.
    Without `is_current`, an earlier check found it, in work that was since replaced or erased.
    """

    id: str
    assignment: str
    a: str
    b: str
    b_is_classmate: bool
    a_score: float
    b_score: float
    reason: str
    flagged: bool
    is_new: bool
    is_current: bool
    decision: str | None
    note: str
    decided: str | None
    reopened: str | None

    @property
    def stands(self) -> bool:
        """Whether it is flagged and not dismissed. Once its text is gone, it must be confirmed."""
        return (
            self.flagged and self.decision != DISMISSED and (self.is_current or bool(self.decision))
        )

    @property
    def students(self) -> tuple[str, ...]:
        """Those whom it concerns. The writer of a source is not among them."""
        return (self.a, self.b) if self.b_is_classmate else (self.a,)

    def status(self) -> dict[str, Any]:
        """What a course adds to the case's JSON."""
        shown = {key: getattr(self, key) for key in ("assignment", "decision", "note", "reopened")}
        return shown | {"new": self.is_new, "decided": self.decided}

    def for_page(self) -> dict[str, Any]:
        time = self.decided and 1000 * datetime.fromisoformat(self.decided).timestamp()
        return self.status() | {"time": time}


_RECORDS = """
SELECT cases.*, own.name AS assignment_name, other.name AS source_name,
    first.name AS a_name, second.name AS b_name, second.is_earlier
FROM cases JOIN assignments own ON own.id = assignment JOIN students first ON first.id = a
    LEFT JOIN assignments other ON other.id = b_assignment
    LEFT JOIN students second ON second.id = b
WHERE cases.id = coalesce(?, cases.id)
ORDER BY own.id, is_current DESC, cases.flagged DESC, a_score DESC, cases.id
"""


def source_name(student: str | None, assignment: str | None, is_earlier: bool) -> str:
    return f"{student} ({'earlier work: ' * is_earlier}{assignment})"


def case_records(db: sqlite3.Connection, case: str | None = None) -> list[CaseRecord]:
    def record(row: sqlite3.Row) -> CaseRecord:
        b, is_classmate = (
            row["reading"] or row["b_name"],
            not (row["reading"] or row["b_assignment"]),
        )
        if row["b_assignment"]:
            b = source_name(b, row["source_name"], bool(row["is_earlier"]))
        return CaseRecord(
            *(row["id"], row["assignment_name"], row["a_name"], b),
            b_is_classmate=is_classmate,
            flagged=bool(row["flagged"]),
            is_new=bool(row["is_new"]),
            is_current=bool(row["is_current"]),
            **{k: row[k] for k in "a_score b_score reason decision note decided reopened".split()},
        )

    return list(map(record, db.execute(_RECORDS, (case,))))


def _shared_ngrams(case: Case, texts: Mapping[str, str]) -> bytes:
    """The hashes of both sides of each passage. They hold whichever side is `a` next time."""
    passages = sorted(case.passages, key=lambda each: (each.document, each.start))
    ours = (texts[each.document or ""][each.start : each.end] for each in passages)
    text = "\n".join([*ours, *(each.source_text or "" for each in passages)])
    hashes = word_ngrams(tokenize(text, _HASHING), _NGRAM).hashes
    return np.unique(hashes >> 32).astype("<u4").tobytes()


def _why_reopened(old: sqlite3.Row, shared: bytes) -> str | None:
    new = np.setdiff1d(np.frombuffer(shared, "<u4"), np.frombuffer(old["accepted"], "<u4"))
    if len(new) < _MIN_NEW_NGRAMS:
        return None
    more = counted(len(new), "new word")
    return f"they share about {more} since the case was {old['decision']} on {old['decided'][:10]}"


def id_of(*sides: tuple[int, object]) -> str:
    """A case's id, from each side's assignment and student or reading. It survives a new name."""
    return case_id(*sorted(f"{assignment} {party}" for assignment, party in sides))


def sides_of(case: Case, snapshot: Snapshot) -> tuple[StoredFile, StoredFile]:
    """A file of each side."""
    a, b = (snapshot.file_behind(side.submission.documents[0]) for side in case.sides)
    assert a and b
    return a, b


def remember_cases(
    db: sqlite3.Connection,
    assignment: int,
    cases: Iterable[Case],
    texts: Mapping[str, str],
    snapshot: Snapshot,
) -> None:
    """A case that is no longer found stays on record if it was decided, or its work replaced."""
    query = "SELECT * FROM cases WHERE assignment = ?"
    known = {row["id"]: row for row in db.execute(query, (assignment,))}
    db.execute("UPDATE cases SET is_current = 0, is_new = 0 WHERE assignment = ?", (assignment,))
    for case in cases:
        (a, b), old = sides_of(case, snapshot), known.get(case.id)
        shared = _shared_ngrams(case, texts)
        reopened = _why_reopened(old, shared) if old and old["decision"] else None
        was_flagged = old and old["flagged"] and (old["is_current"] or old["decision"])
        values = {
            **{"id": case.id, "assignment": assignment, "a": a.student, "b": b.student},
            "b_assignment": b.assignment if b.student and case.b_is_source else None,
            "reading": None if b.student else b.name,
            **{"a_score": case.a_score, "b_score": case.b_score, "reason": case.reason},
            **{"flagged": case.flagged, "is_current": True, "shared": shared},
            "is_new": bool(case.flagged and (reopened or not was_flagged)),
            **({"decision": None, "reopened": reopened} if reopened else {}),
        }
        db.execute(
            f"INSERT INTO cases ({', '.join(values)}) VALUES (:{', :'.join(values)}) "
            f"ON CONFLICT (id) DO UPDATE SET {', '.join(f'{key} = :{key}' for key in values)}",
            values,
        )
    replaced = {f.student for f in snapshot.current(assignment) if f.version > 1}
    for gone in db.execute(f"{query} AND NOT is_current", (assignment,)).fetchall():
        was_replaced = gone["flagged"] and not replaced.isdisjoint((gone["a"], gone["b"]))
        if not (gone["decided"] or was_replaced):
            db.execute("DELETE FROM cases WHERE id = ?", (gone["id"],))


def move_cases(db: sqlite3.Connection, assignment: int, old: int, new: int) -> None:
    """Let the cases follow a student's work in one assignment, which turns out to be another's."""
    for row in db.execute("SELECT * FROM cases WHERE ? IN (a, b)", (old,)).fetchall():
        ours, theirs = row["assignment"], row["b_assignment"] or row["assignment"]
        a = new if (ours, row["a"]) == (assignment, old) else row["a"]
        b = new if (theirs, row["b"]) == (assignment, old) else row["b"]
        if (ours, a) == (theirs, b):
            db.execute("DELETE FROM cases WHERE id = ?", (row["id"],))
        else:
            identifier = id_of((ours, a), (theirs, b or row["reading"]))
            # If both have the case, one with a decision wins.
            conflict = "REPLACE" if row["decided"] else "IGNORE"
            query = f"UPDATE OR {conflict} cases SET id = ?, a = ?, b = ? WHERE id = ?"
            db.execute(query, (identifier, a, b, row["id"]))


def keep_cases_with(db: sqlite3.Connection, assignment: int) -> None:
    """Keep other assignments' decisions about text from this one, which is about to be deleted."""
    db.execute(
        "UPDATE cases SET b = NULL, b_assignment = NULL, reading = 'a deleted assignment', "
        "is_current = 0, is_new = 0 WHERE b_assignment = ? AND decided IS NOT NULL",
        (assignment,),
    )


def decide(db: sqlite3.Connection, case: str, action: str, note: str | None) -> str:
    """`case` is an id, or a start that only one has. Returns the whole id."""
    if action not in DECISIONS:
        raise SettingError(f"cannot {action} a case. Choose from: {', '.join(DECISIONS)}")
    if note and len(note) > _MAX_NOTE:
        raise SettingError(f"a note has at most {_MAX_NOTE:,} characters. Shorten it")
    start = case.strip().lower().encode(errors="replace").decode()
    query = "SELECT id FROM cases WHERE is_current AND substr(id, 1, ?) = ?"
    found = db.execute(query, (max(len(start), 4), start)).fetchall()
    if len(found) != 1:
        raise SettingError(
            f"the course has {'several cases that start with' if found else 'no case'} {case}. "
            "plagcheck course check lists the ids",
            code="missing",
        )
    db.execute(
        "UPDATE cases SET decision = ?1, note = coalesce(?2, note), decided = ?3, "
        "accepted = shared, reopened = CASE WHEN ?1 IS NULL THEN reopened END WHERE id = ?4",
        (
            DECISIONS[action],
            note and note.encode(errors="replace").decode(),
            store.now(),
            found[0][0],
        ),
    )
    return str(found[0][0])
