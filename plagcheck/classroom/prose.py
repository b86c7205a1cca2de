"""`pairs`, `check` and `align` on prose. programs.py has the same for --code."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain

from plagcheck.classroom.earlier import with_baseline_known, with_downloads_known
from plagcheck.classroom.questions import ResultsAndPairs, compare_by_question, sets_to_compare
from plagcheck.classroom.roster import Roster, read_class, stream_essays
from plagcheck.detect.against_index import check_all, check_document
from plagcheck.detect.against_source import align_documents
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.formats.typed_answer import stands_for
from plagcheck.readers.reading import read_one
from plagcheck.readers.recognition import suffix_of

_SITE_MARKUP = ("md", "markdown", "mdx", "rst", "adoc", "org")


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
    if settings.roster:
        roster, documents, failures = read_class(inputs, settings, job)
        checked = check_all(index, roster.with_course_documents(settings), documents, job)
        noted = (roster.with_own_work_noted(r) if isinstance(r, Result) else r for r in checked)
        return _fail_blanks(chain([roster], noted, failures), job)
    checked = check_all(index, settings, inputs, job)
    essays = stream_essays(checked, partial(check_document, index, settings), settings, job.log)
    return _fail_blanks(essays, job)


def _why_blank(result: Result) -> str | None:
    """Why a file has nothing to check. A record may be blank, and so may a page of a web site."""
    name = result.document
    if result.passages or ("#" in name and not os.path.exists(name)):
        return None
    if thing := stands_for(Document(name, result.text, result.notes)):
        return f"is only {thing}. Ask for the text itself"
    is_markup_alone = suffix_of(name) in _SITE_MARKUP and result.text.count("\n") > 1
    return None if result.words or is_markup_alone else "holds no text. Ask for the text itself"


def _fail_blanks(
    outcomes: Iterable[Result | Failure | Roster], job: Job
) -> Iterator[Result | Failure | Roster]:
    """A file that is empty or only a link must not pass as clean."""
    failures = []
    for each in outcomes:
        if isinstance(each, Result) and (cause := _why_blank(each)):
            failures.append(failure := Failure(each.document, cause, code="no-text"))
            yield failure
        else:
            yield each
    job.log.failures += failures


def _read(given: Input, settings: Settings) -> Document:
    if isinstance(outcome := read_one(given, settings.reading), Failure):
        raise outcome.as_error()
    return outcome


def check_prose(index: Shards, settings: Settings, suspect: Input) -> Result:
    return check_document(index, settings, _read(suspect, settings))


def align_prose(suspect: Input, source: Input, settings: Settings) -> Result:
    return align_documents(_read(suspect, settings), [_read(source, settings)], settings)[0]
