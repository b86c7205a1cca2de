"""Who handed in what: the essays among a download's files, and the authors left without one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple

from plagcheck.classroom.accounts import link_accounts, one_name_for_each_id
from plagcheck.classroom.authors import AUTO, NONE, find_authors, project_authors, unique_names
from plagcheck.classroom.gradescope import read_submitters
from plagcheck.classroom.layouts import Account
from plagcheck.classroom.own_work import is_own_work, with_own_work_noted
from plagcheck.classroom.platforms import (
    SubmittedFile,
    class_files,
    file_of,
    find_submissions,
    guess_submission,
)
from plagcheck.classroom.questions import question_of
from plagcheck.classroom.receipts import Receipt, receipts_in, typed_answers
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.formats.typed_answer import REMARK_WORDS, stands_for
from plagcheck.readers.languages import language_of
from plagcheck.readers.reading import ReadLog, read_in_parallel
from plagcheck.readers.recognition import suffix_of
from plagcheck.readers.records.response import Response
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words, tokenize

_OPENING = 2000  # characters that are enough to tell a remark from an essay
_NO_ANSWER = "holds no answer"
_FOLDERS_ARE_AUTHORS = (
    "each folder of programs is taken for one author's work. If it is not, add --group-by none"
)


class Checked(NamedTuple):
    """A document that has been checked already. Its text is kept only if it is from a download."""

    name: str
    words: int
    text: str


def _opening_words(document: Document) -> int:
    return count_words(tokenize(document.text.lstrip()[:_OPENING]).sizes[-1])


def _why_no_essay(document: Document, submission: SubmittedFile | None) -> str | None:
    if submission and submission.is_link_page:
        return "is only a link"
    if thing := stands_for(document):
        return f"is only {thing}"
    return None if _opening_words(document) else _NO_ANSWER


def _platform_authors(
    submissions: Mapping[str, SubmittedFile],
    paths: Iterable[str],
    texts: Mapping[str, str],
    receipts: Iterable[Receipt],
) -> dict[str, str]:
    """The authors in a download, by their full names where only a platform's own file has them."""
    accounts, submitters = link_accounts(submissions, texts), read_submitters(paths)
    full = {
        account: replace(account, name=receipt.name)
        for receipt in receipts
        if receipt.name and (account := accounts.get(receipt.document.name))
    }
    for path, account in accounts.items():
        listed = submitters.get((submissions[path].download, account.name))
        accounts[path] = listed or full.get(account, account)
    return unique_names(accounts)


@dataclass(frozen=True)
class Roster:
    """Who wrote each file, by its path. `rule` is the value of --group-by.

    `submissions` are the files of a platform's download, and `rows` has the row of a form that
    each answer stands in.
    """

    rule: str = AUTO
    authors: Mapping[str, str] = field(default_factory=dict)
    submissions: Mapping[str, SubmittedFile] = field(default_factory=dict)
    rows: Mapping[str, str] = field(default_factory=dict)

    def authors_of(self, paths: Iterable[str]) -> dict[str, str]:
        """The authors of programs from outside the class, such as those of an earlier year."""
        listed = list(paths)
        found = find_authors(listed, self.rule)
        return project_authors(listed) if self.rule == AUTO and not found else found

    def submission_name(self, path: str) -> str:
        return self.authors.get(path) or self.rows.get(path, path)

    def key_of(self, document: Document) -> str:
        """What the documents that must not pair have in common."""
        # No name holds a NUL, so a document without an author is nobody else's.
        return self.authors.get(document.name, f"\0{self.submission_name(document.name)}")

    def is_own_work(self, path: str, source: str) -> bool:
        """Whether a source from outside the class is by the author of the document."""
        submission = self.submissions.get(path) or guess_submission(path)
        return source != path and is_own_work(
            path, source, self.rule, submission, self.authors.get(path)
        )

    def with_own_work_noted(self, result: Result) -> Result:
        sources = (each.source for each in result.sources)
        own = {source for source in sources if self.is_own_work(result.document, source)}
        return with_own_work_noted(result, own)


def may_have_author(path: str, rule: str) -> bool:
    return rule != NONE and (rule != AUTO or guess_submission(path) is not None)


def read_class(
    inputs: Iterable[Input], settings: Settings, job: Job
) -> tuple[Roster, list[Document], list[Failure]]:
    """Read a whole class: its roster, essays and failures, which go to the job's log as well."""
    log, read = ReadLog(), []
    for document in log.sift(read_in_parallel(inputs, job.reading, job.workers)):
        read.append(document)
        job.progress("Reading the class", len(read), None)
    log.warnings.clear()  # Each result carries its document's notes.
    roster, documents = find_essays(read, settings, log)
    job.log.absorb(log)
    return roster, documents, log.failures


def find_essays(
    documents: Sequence[Document], settings: Settings, log: ReadLog, checked: Sequence[Checked] = ()
) -> tuple[Roster, list[Document]]:
    """The roster, and the documents that are worth checking. The class's own log gets the rest.

    `checked` are the class's other documents, which are known to be essays.
    """
    rule = settings.group_by
    texts = {each.name: each.text for each in checked}
    texts |= {each.name: each.text for each in documents}
    paths = [*texts, *log.skipped, *(each.document for each in log.failures)]
    submissions, receipts = find_submissions(paths), receipts_in(documents)
    if rule == AUTO:
        authors = _platform_authors(submissions, paths, texts, receipts)
    else:
        authors = find_authors(paths, rule)
    if settings.code and rule == AUTO and not authors:
        authors = project_authors(paths)
        log.warnings += [Note("authors-guessed", _FOLDERS_ARE_AUTHORS)] * bool(authors)
    if rule == AUTO or settings.reading.author_field:
        # The rows of a table that a student handed in are that student's work.
        records = (d for d in documents if isinstance(d, Response) and d.name not in submissions)
        accounts = {each.name: Account(each.author, each.author_id) for each in records}
        authors |= unique_names(one_name_for_each_id(accounts))
    if rule not in (AUTO, NONE) and paths and not authors:
        log.warnings.append(Note("no-authors", f"--group-by {rule} gives no file an author"))
    rows = {each.name: each.name.rpartition("/")[0] for each in documents if question_of(each)}
    roster = Roster(
        rule, MappingProxyType(authors), MappingProxyType(submissions), MappingProxyType(rows)
    )
    # Whatever the rule, a student of a download who has no essay must not pass as clean.
    owners = unique_names({p: each.account for p, each in submissions.items()}) | authors
    answers = typed_answers(receipts)
    forms = {each.document.name for each in receipts} - answers.keys()
    forms |= {path for path, each in submissions.items() if each.is_platform_file}
    forms |= class_files(paths, submissions.values())
    log.skipped += [each.document for each in log.failures if each.document in forms]
    log.failures[:] = [each for each in log.failures if each.document not in forms]
    essays, causes, words = [], {}, Counter[str | None]()
    for each in checked:
        words[owners.get(each.name)] += each.words
    for document in documents:
        path, essay = document.name, answers.get(document.name, document)
        if path in forms:
            log.skipped.append(file_of(path))
        elif question_of(essay) and (thing := stands_for(essay)):
            log.failures.append(
                Failure(path, f"is only {thing}. Ask for the text itself", code="no-text")
            )
        elif path in owners and (cause := _why_no_essay(essay, submissions.get(path))):
            log.skipped.append(path)
            causes[path] = cause
        else:
            essays.append(essay)
            words[owners.get(path)] += _opening_words(essay) if path in owners else 0
    _fail_unread(log, owners, words, forms, causes, settings.code)
    return roster, _without_team_copies(essays, roster) if rule == AUTO else essays


def _without_team_copies(essays: list[Document], roster: Roster) -> list[Document]:
    """A team's file that was written out for each member is checked once."""
    kept: list[Document] = []
    members: dict[tuple[str | None, ...], Account] = {}
    for essay in essays:
        if submission := roster.submissions.get(essay.name):
            author = roster.authors.get(essay.name)
            copy = (author, submission.download, submission.file, essay.text)
            if members.setdefault(copy, submission.account) != submission.account:
                continue
        kept.append(essay)
    return kept


def _is_in_doubt(result: Result, submission: SubmittedFile | None, rule: str) -> bool:
    """Whether the file may be no essay, which only the rest of the download can tell."""
    if submission is None and rule in (AUTO, NONE):
        return False
    if submission and (
        submission.is_receipt or submission.is_link_page or submission.is_platform_file
    ):
        return True
    return not result.words or bool(
        stands_for(Document(result.document, result.text, result.notes))
    )


def stream_essays(
    outcomes: Iterable[Result | Failure],
    check: Callable[[Document], Result],
    settings: Settings,
    log: ReadLog,
) -> Iterator[Result | Failure | Roster]:
    """Like `find_essays`, for a stream. The roster and the files that may be no essay come last."""
    failures, skipped = len(log.failures), len(log.skipped)  # Those so far are the corpus's.
    roster = Roster(settings.group_by)
    checked: list[Checked] = []
    waiting: dict[str, Result] = {}
    for outcome in outcomes:
        path = outcome.document
        submission = guess_submission(path)
        if isinstance(outcome, Failure):
            yield outcome
        elif _is_in_doubt(outcome, submission, roster.rule):
            waiting[path] = outcome
        else:
            checked.append(Checked(path, outcome.words, outcome.text if submission else ""))
            yield roster.with_own_work_noted(outcome)
    own = ReadLog(log.failures[failures:], log.skipped[skipped:], log.warnings)
    known = len(own.failures)
    documents = [Document(path, each.text, each.notes) for path, each in waiting.items()]
    roster, essays = find_essays(documents, settings, own, checked)
    log.failures[failures:], log.skipped[skipped:] = own.failures, own.skipped
    yield roster
    for essay in essays:
        result = waiting[essay.name]
        yield roster.with_own_work_noted(result if essay.text == result.text else check(essay))
    yield from own.failures[known:]


def _fail_unread(
    log: ReadLog,
    owners: Mapping[str, str],
    words: Counter[str | None],
    forms: set[str],
    causes: Mapping[str, str],
    reads_code: bool,
) -> None:
    """Turn a skipped file into a failure if its author handed in no essay besides it.

    `forms` are the platform's own files. `causes` says why a file that was read is no essay.
    """
    failed = {owners.get(failure.document) for failure in log.failures}
    uploads = {owners.get(path) for path in log.skipped if path not in forms}
    skipped = []
    for path in dict.fromkeys(log.skipped):
        author = owners.get(path)
        cause = _NO_ANSWER if path in forms else causes.get(path)
        is_all = words[author] <= (0 if cause == _NO_ANSWER else REMARK_WORDS)
        is_all &= not (path in forms and author in uploads)
        if author is None or author in failed or not is_all:
            skipped.append(path)
        else:
            log.failures.append(Failure(path, _why_unread(path, author, cause, reads_code)))
            if path in forms:  # one failure says it for all of the platform's files
                failed.add(author)
    log.skipped[:] = skipped


def _why_unread(path: str, author: str, cause: str | None, reads_code: bool) -> str:
    way_out = "Ask for a DOCX or PDF file"
    if cause is None and suffix_of(path) in ("png", "jpg", "jpeg", "tif", "tiff"):
        cause, way_out = "is a picture", "Add --ocr to read it"
    elif cause is None and language_of(path) and not reads_code:
        cause, way_out = "is source code", "Add --code to compare programs"
    elif reads_code:
        cause = cause or "is vendored, generated or of a type that is not read"
        way_out = "Ask for the source files"
    cause = cause or "is of a type that is not read"
    return f"{cause}, and {author} handed in no other essay. {way_out}"
