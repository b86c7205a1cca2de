"""A check of a course as text: each assignment's cases with their ids, then the term's totals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TextIO

from plagcheck.classroom.cases import Case
from plagcheck.readers.document import Failure
from plagcheck.report.data import ReportData
from plagcheck.report.style import Style, harmless, percent
from plagcheck.report.terminal.totals import failure_lines
from plagcheck.report.terminal.view import CAUTION, TerminalView, spaced
from plagcheck.text.notes import DISGUISES, UNREAD_PARTS, counted

_MAX_CASES = 30
_LOOKS = {"FLAGGED": "bold red", "CONFIRMED": "bold red", "dismissed": "dim"}


class Assignment(NamedTuple):
    """`decisions` has each case's `decision`, `note`, `reopened` and `new`, by its id.

    `gone` describes the cases that were flagged in work that has since been replaced.
    """

    name: str
    report: ReportData
    decisions: Mapping[str, Mapping[str, Any]]
    gone: Sequence[str]


def _case_lines(view: TerminalView, case: Case, status: Mapping[str, Any]) -> Iterator[str]:
    label = {"confirmed": "CONFIRMED", "dismissed": "dismissed"}.get(status["decision"], "FLAGGED")
    other = f"<- {case.b}" if case.b_is_source else f"& {case.b} ({percent(case.b_score)})"
    who = harmless(f"{case.a} ({percent(case.a_score)}) {other}")
    new = view.style.paint("  NEW", "bold yellow") * status["new"]
    yield f"  {view.style.paint(f'{label:<9}', _LOOKS[label])}  {case.id}  {who}{new}"
    remarks = [case.reason + "; own earlier work" * case.b_is_own_work] * (not status["decision"])
    remarks += [f"Reopened: {status['reopened']}"] * bool(status["reopened"])
    remarks += [f"Note: {status['note']}"] * bool(status["note"])
    for remark in (*remarks, *case.notes):
        yield from view.paragraph(str(remark), 13, "dim")


def _assignment_lines(view: TerminalView, assignment: Assignment) -> Iterator[str]:
    name, report, decisions, gone = assignment
    flagged = [case for case in report.cases if case.flagged]
    flagged.sort(key=lambda c: (bool(decisions[c.id]["decision"]), not decisions[c.id]["new"]))
    states = [decisions[case.id] for case in flagged]
    counts = {"new": sum(each["new"] for each in states)}
    counts |= {k: sum(each["decision"] == k for each in states) for k in ("confirmed", "dismissed")}
    parts = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    students = counted(len(set(report.authors.values())), "student")
    found = f"{counted(len(flagged), 'case')} flagged" + f" ({parts})" * bool(parts)
    yield from view.paragraph(f"{name}: {students}, {found}", 0, "bold")
    shown = flagged if view.is_file else flagged[:_MAX_CASES]
    for case in shown:
        yield from _case_lines(view, case, decisions[case.id])
    if hidden := len(flagged) - len(shown):
        yield f"  and {hidden:,} more. List all with --format csv"
    for each in gone[:_MAX_CASES]:
        yield from view.paragraph(f"No longer in the current work: {each}", 2, "dim")
    for case in (each for each in report.cases if each.worth_a_look):
        who = f"{case.a} ({percent(case.a_score)}) & {case.b}"
        yield from view.paragraph(f"Worth a look: {case.id}  {who}: {case.reason}", 2, "dim")
    unread = [each for each in report.outcomes if isinstance(each, Failure)]
    yield from (f"  {line}" for line in failure_lines(view, [*unread, *report.unread_sources]))
    notes = [
        f"{r.document}: {n}"
        for r in report.results
        for n in r.notes
        if n.code in DISGUISES | UNREAD_PARTS
    ]
    for warning in (*report.warnings, *notes):
        yield from view.paragraph(f"! {warning}", 2, "yellow")


def course_lines(
    out: TextIO, assignments: Sequence[Assignment], repeated: Mapping[str, Sequence[str]]
) -> Iterator[str]:
    """`repeated` has the assignments of each student who has cases in several."""
    views = [
        TerminalView(each.report, Style.of(out), is_file=not out.isatty()) for each in assignments
    ]
    view, several = views[0], ["Students with cases in several assignments"] * bool(repeated)
    for student, names in repeated.items():
        several += view.paragraph(f"{student}: {', '.join(names)}", 2)
    states = [each.decisions[c.id] for each in assignments for c in each.report.cases if c.flagged]
    waiting, new = sum(not each["decision"] for each in states), sum(each["new"] for each in states)
    news = f"{new:,} new" if new else "Nothing new"
    summary = f"{counted(waiting, 'case')} to decide. {news} since the last check."
    closing = [*view.paragraph(summary, 0, "bold")]
    if waiting:
        closing.append("For the evidence, add -o report.html, or run: plagcheck serve COURSE")
        closing.append("To decide: plagcheck course decide COURSE ID dismiss|confirm")
    if any(each.report.unread or each.report.warnings for each in assignments):
        closing.append(
            "--code and --ocr are remembered from: plagcheck course add COURSE ASSIGNMENT"
        )
    for limit in dict.fromkeys(each.report.limits for each in assignments):
        closing += view.paragraph(limit, 0, "dim")
    closing += view.paragraph(CAUTION, 0, "dim") if waiting else ()
    return spaced(*map(_assignment_lines, views, assignments), several, closing)
