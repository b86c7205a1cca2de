"""The reports of a course: one for each assignment, with its cases' decisions."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TextIO

from plagcheck.api.options import StrPath
from plagcheck.api.report import Report, choose_format, open_report
from plagcheck.classroom.authors import NONE
from plagcheck.classroom.cases import Case
from plagcheck.classroom.roster import Roster
from plagcheck.course.across import join_across
from plagcheck.course.comparing import Comparison
from plagcheck.course.decisions import CaseRecord, id_of, sides_of, source_name
from plagcheck.course.intake import safe_path
from plagcheck.course.snapshot import BY_STUDENT, Snapshot
from plagcheck.course.store import EARLIER, READING
from plagcheck.course.students import alias_of
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.errors import EXIT_CLEAN, EXIT_ERROR, EXIT_FLAGGED
from plagcheck.meaning.model import Model
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import ReadLog
from plagcheck.text.notes import Note, counted

FORMATS = ("text", "json", "csv", "html")
_NAMESAKES = Note("may-be-one-author", "the two have the same name, and may be one person")
_COLUMNS = ("assignment", "decision", "note", "reopened", "new", "decided")


@dataclass(eq=False, repr=False, kw_only=True)
class AssignmentReport(Report):
    """`records` has what the course remembers of each case, by its id."""

    name: str
    snapshot: Snapshot
    records: Mapping[str, CaseRecord] = field(default_factory=dict)

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        def identified(case: Case) -> Case:
            a, b = sides_of(case, self.snapshot)
            parties = [(file.assignment, file.student or file.name) for file in (a, b)]
            is_doubtful = not case.b_is_source and alias_of(case.a) == alias_of(case.b)
            notes = (*case.notes, _NAMESAKES) if is_doubtful else case.notes
            return replace(case, id=id_of(*parties), notes=notes)

        return tuple(map(identified, super().cases))

    @property
    def decisions(self) -> dict[str, dict[str, Any]]:
        return {key: record.for_page() for key, record in self.records.items()}


def assemble(
    snapshot: Snapshot,
    assignment: int,
    within: Comparison,
    across: Iterable[Result],
    model: Model | None,
) -> AssignmentReport | None:
    """None if the results name a file that has since been renamed or erased."""
    outcomes: Sequence[Result | Failure] = within["outcomes"]
    names = [*(each.document for each in outcomes), *(pair.b for pair in within["pairs"])]
    files = {name: snapshot.file_behind(name) for name in names}
    if not all(files.values()):
        return None
    code, name = snapshot.is_code(assignment), snapshot.assignments[assignment]["name"]
    settings = Settings(ignore_common=AUTO, code=code, model=model, group_by=BY_STUDENT)
    results = [each for each in outcomes if isinstance(each, Result)]
    failures = [each for each in outcomes if isinstance(each, Failure)]
    results, outside = join_across(results, across, snapshot, settings)

    def with_source(pair: Pair) -> Pair:
        file = snapshot.file_behind(pair.b) if pair.b_is_source else None
        if not file or not file.student:
            return pair
        author = source_name(file.student_name, file.assignment_name, file.role == EARLIER)
        return replace(pair, b_author=author)

    own = {
        path: snapshot.file_behind(path)
        for path in (*(o.document for o in outcomes), *within["skipped"])
    }
    authors = {path: file.student_name for path, file in own.items() if file and file.student_name}
    students = counted(len(set(authors.values())), "student")
    documents = counted(len(results), "document")
    return AssignmentReport(
        [*results, *failures],
        list(map(with_source, (*within["pairs"], *outside))),
        settings,
        Roster(
            NONE,
            authors,
            summary=f"{students} and {documents}, as the course lists them.",
        ),
        ReadLog([*failures, *within["sources"]], list(within["skipped"]), list(within["warnings"])),
        within["sources"],
        [f"{READING}s"],
        {"Course": snapshot.store.folder.name, "Assignment": name},
        digests={each.document: each.digest for each in snapshot.files},
        name=name,
        snapshot=snapshot,
    )


def _as_one(reports: Sequence[AssignmentReport]) -> AssignmentReport:
    """Several assignments on one page. A student has a submission for each."""
    authors = {
        path: f"{author} ({each.name})" for each in reports for path, author in each.authors.items()
    }
    log = ReadLog()
    for each in reports:
        log.absorb(each.log)
    return replace(
        reports[0],
        found=[outcome for each in reports for outcome in each.found],
        ranked=[pair for each in reports for pair in each.ranked or ()],
        roster=Roster(NONE, authors),
        log=log,
        unread_sources=list(dict.fromkeys(f for each in reports for f in each.unread_sources)),
        about={"Course": reports[0].about["Course"]},
        name=reports[0].about["Course"],
        records={key: record for each in reports for key, record in each.records.items()},
    )


def assignments_by_student(records: Iterable[CaseRecord]) -> dict[str, list[str]]:
    """For each student, the assignments with a flagged case that is not dismissed."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for record in records:
        for student in record.students if record.stands else ():
            found[student][record.assignment] = None
    return {student: list(names) for student, names in sorted(found.items())}


@dataclass(frozen=True)
class CourseReport:
    """A check of a course. `repeated` has the students with cases in several assignments."""

    folder: Path
    assignments: tuple[AssignmentReport, ...]
    repeated: Mapping[str, Sequence[str]]
    gone: Sequence[CaseRecord] = ()
    """The cases that earlier checks of these assignments flagged, in work since replaced."""

    @property
    def cases(self) -> list[CaseRecord]:
        return [record for each in self.assignments for record in each.records.values()]

    @property
    def unread(self) -> list[Failure]:
        return list(dict.fromkeys(failure for each in self.assignments for failure in each.unread))

    @property
    def flagged(self) -> bool:
        """Whether a flagged case is not dismissed."""
        return any(record.stands for record in self.cases)

    @property
    def exit_code(self) -> int:
        return EXIT_ERROR if self.unread else EXIT_FLAGGED if self.flagged else EXIT_CLEAN

    def write(self, path: StrPath | None = None, format: str | None = None) -> None:
        """Write to a file, by its extension, or to standard output."""
        format = choose_format(path, format, FORMATS, [os.fspath(self.folder)])
        with open_report(path, format) as out:
            self.write_to(out, format)

    def write_to(self, out: TextIO, format: str, **page: Any) -> None:
        """`page` are the arguments of an HTML page that a server shows."""
        if format == "text":
            from plagcheck.report.terminal.course import Assignment, course_lines

            parts = [
                Assignment(each.name, each, each.decisions, self._gone_from(each.name))
                for each in self.assignments
            ]
            out.writelines(line + "\n" for line in course_lines(out, parts, self.repeated))
        elif format == "html":
            from plagcheck.report.html import write_html

            whole = self.assignments[0] if len(self.assignments) == 1 else _as_one(self.assignments)
            write_html(out, whole, decisions=whole.decisions, title=whole.name, **page)
        else:
            from plagcheck.report.machine.records import case_records, write_cases

            records = (
                record
                | (
                    each.records[record["id"]].status()
                    if "id" in record
                    else {"assignment": each.name}
                )
                for each in self.assignments
                for record in case_records(each)
            )
            write_cases(out, format, records, _COLUMNS)

    def _gone_from(self, assignment: str) -> list[str]:
        own = (each for each in self.gone if each.assignment == assignment)
        return [f"{each.a} & {each.b} ({each.decision or 'never decided'})" for each in own]

    def write_pages(self, folder: StrPath) -> list[Path]:
        """Write a page for each student. With several assignments, each has a folder."""
        from plagcheck.report.html import write_author_pages

        pages = []
        for each in self.assignments:
            own = Path(folder, safe_path(each.name)) if len(self.assignments) > 1 else folder
            pages += write_author_pages(os.fspath(own), each, decisions=each.decisions)
        return pages
