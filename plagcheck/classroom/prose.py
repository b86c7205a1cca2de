"""`pairs`, `check` and `align` on prose. programs.py has the same for --code."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

from plagcheck.classroom.earlier import with_baseline_known, with_downloads_known
from plagcheck.classroom.essays import blank_failure
from plagcheck.classroom.questions import ResultsAndPairs, compare_by_question, sets_to_compare
from plagcheck.classroom.roster import Roster, read_class, stream_essays
from plagcheck.detect.against_index import check_all, check_document
from plagcheck.detect.against_source import align_documents
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input, Listed
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.reading import read_one


def pair_prose(
    documents: Sequence[Document],
    roster: Roster,
    indexes: Sequence[Shards | None],
    settings: Settings,
    job: Job,
) -> ResultsAndPairs:
    """`indexes` are the readings and the earlier work, each None if there are none."""
    from plagcheck.detect.within_set import compare_set

    keys = {each.name: roster.key_of(each) for each in documents}

    def compare(members: Sequence[Document], settings: Settings) -> ResultsAndPairs:
        return compare_set(members, settings, job, [keys[each.name] for each in members], *indexes)

    return compare_by_question(sets_to_compare(documents), settings, compare, keys)


def check_all_prose(
    index: Shards, settings: Settings, inputs: Iterable[Input], job: Job
) -> Iterator[Result | Failure | Roster]:
    """Each document is checked as it is read, unless a roster may set some of them aside."""
    index = with_downloads_known(index) if settings.skip_self else index
    settings = with_baseline_known(settings, Roster(), ())
    named: set[str] = set()
    inputs = _noting_names(inputs, named)
    if settings.roster:
        roster, documents, failures = read_class(inputs, settings, job)
        checked = check_all(index, roster.with_course_documents(settings), documents, job)
        noted = (roster.with_own_work_noted(r) if isinstance(r, Result) else r for r in checked)
        return _fail_blanks(chain([roster], noted, failures), named, settings, job)
    checked = check_all(index, settings, inputs, job)
    essays = stream_essays(checked, partial(check_document, index, settings), settings, job.log)
    return _fail_blanks(essays, named, settings, job)


def _noting_names(inputs: Iterable[Input], named: set[str]) -> Iterator[Input]:
    """Pass the inputs on, and add to `named` those that the user gave one by one."""
    for each in inputs:
        if not isinstance(each, Listed | Document):
            named.add(os.path.abspath(each))
        yield each


def _fail_blanks(
    outcomes: Iterable[Result | Failure | Roster], named: set[str], settings: Settings, job: Job
) -> Iterator[Result | Failure | Roster]:
    failures = []
    for each in outcomes:
        failure = None
        if isinstance(each, Result) and not each.passages:
            document = Document(each.document, each.text, each.notes)
            is_named = os.path.abspath(each.document) in named
            failure = blank_failure(document, settings, is_expected=is_named)
        failures += [failure] if failure else []
        yield failure or each
    job.log.failures += failures


def _read(given: Input, settings: Settings) -> Document:
    if isinstance(outcome := read_one(given, settings.reading), Failure):
        raise outcome.as_error()
    return outcome


def check_prose(index: Shards, settings: Settings, suspect: Input) -> Result:
    return check_document(index, settings, _read(suspect, settings))


def align_prose(suspect: Input, source: Input, settings: Settings) -> Result:
    return align_documents(_read(suspect, settings), [_read(source, settings)], settings)[0]
