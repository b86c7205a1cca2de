"""Telling a student's own earlier work from other sources."""

from __future__ import annotations

from dataclasses import replace

from plagcheck.classroom.authors import AUTO, FOLDER, find_authors
from plagcheck.classroom.layouts import MOODLE, Folder
from plagcheck.classroom.platforms import SubmittedFile, compiled
from plagcheck.detect.result import Result
from plagcheck.text.notes import Note

OWN_WORK = "own-earlier-work"


def _has_account(source: str, submission: SubmittedFile) -> bool:
    """Whether the path is from the same platform and account, perhaps in another assignment."""
    layout, account = submission.layout, submission.account
    match = compiled(layout.pattern).search(source)
    if match is None:
        return False
    groups = match.groupdict()
    if "prefix" in groups:  # Blackboard's ASSIGNMENT_USER
        return groups["prefix"].endswith(f"_{account.id}")
    if "stem" in groups:  # Google Classroom's NAME - TITLE
        return account.name in groups["stem"].split(" - ")
    (earlier,) = layout.accounts(Folder("", [match], set()))
    if layout is MOODLE:  # Its ids change, and anonymous marking calls everyone "Participant".
        is_full_name = " " in account.name or not account.name.isascii()
        return is_full_name and earlier.name == account.name
    return earlier == account


def is_own_work(
    path: str, source: str, rule: str, submission: SubmittedFile | None, author: str | None
) -> bool:
    """Whether the rule of --group-by gives an outside source the author of the document."""
    if rule == AUTO:
        return submission is not None and _has_account(source, submission)
    if rule == FOLDER:
        return author in source.split("/")[:-1]
    authors = find_authors([path, source], rule)
    return len(authors) == 2 and authors[path] == authors[source]


def with_own_work_noted(result: Result, sources: set[str]) -> Result:
    own = [each for each in result.sources if each.source in sources]
    if not own:
        return result
    notes = (
        Note(OWN_WORK, f"{each.score:.0%} is from the author's own earlier work, {each.source}")
        for each in own
    )
    names = tuple(each.source for each in own)
    return replace(result, notes=(*result.notes, *notes), own_sources=names)
