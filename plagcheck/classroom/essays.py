"""The essays among the files of a class, and the authors who are left without one."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from plagcheck.classroom.layouts import Account
from plagcheck.classroom.platforms import (
    SubmittedFile,
    class_files,
    file_of,
)
from plagcheck.classroom.questions import question_of
from plagcheck.classroom.receipts import Receipt, typed_answers
from plagcheck.detect.settings import Settings
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.formats.typed_answer import REMARK_WORDS, stands_for
from plagcheck.readers.languages import language_of
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.recognition import suffix_of
from plagcheck.text.tokens import count_words, tokenize

_OPENING = 2000  # characters that are enough to tell a remark from an essay
_NO_ANSWER = "holds no answer"
_SITE_MARKUP = ("md", "markdown", "mdx", "rst", "adoc", "org")
_REPOSITORY_TEXT = (*_SITE_MARKUP, "html", "htm", "txt", "tex", "ipynb")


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


def blank_failure(document: Document, settings: Settings, *, is_expected: bool) -> Failure | None:
    """The failure of a file that is empty or only a link, and so must not pass as clean.

    A record may be blank, and a page may hold only markup. A repository has other stubs too. They
    fail only if the user expects text in that very file, and is not running a gate.
    """
    name, suffix = document.name, suffix_of(document.name)
    thing = stands_for(document)
    if not thing and (_opening_words(document) or (suffix in _SITE_MARKUP and document.text)):
        return None
    is_gate = settings.baseline is not None or settings.threshold == 0
    is_stub = suffix in _REPOSITORY_TEXT and (is_gate or not is_expected)
    if is_stub or ("#" in name and not os.path.exists(name)):
        return None
    cause = f"is only {thing}" if thing else "holds no text"
    return Failure(name, f"{cause}. Ask for the text itself", code="no-text")


def sift_essays(
    documents: Sequence[Document],
    checked: Sequence[Checked],
    owners: Mapping[str, str],
    submissions: Mapping[str, SubmittedFile],
    receipts: list[Receipt],
    paths: Sequence[str],
    settings: Settings,
    log: ReadLog,
) -> list[Document]:
    """The essays among the documents. The log gets the others, as skipped or as failures."""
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
        elif not (settings.code or question_of(essay)) and (
            failure := blank_failure(essay, settings, is_expected=True)
        ):
            log.failures.append(failure)
        else:
            essays.append(essay)
            words[owners.get(path)] += _opening_words(essay) if path in owners else 0
    _fail_unread(log, owners, words, forms, causes, settings.code)
    return essays


def without_team_copies(
    essays: list[Document], authors: Mapping[str, str], submissions: Mapping[str, SubmittedFile]
) -> list[Document]:
    """A team's file that was written out for each member is checked once."""
    kept: list[Document] = []
    members: dict[tuple[str | None, ...], Account] = {}
    for essay in essays:
        if (submission := submissions.get(essay.name)) and (author := authors.get(essay.name)):
            copy = (author, submission.download, submission.file, essay.text)
            if members.setdefault(copy, submission.account) != submission.account:
                continue
        kept.append(essay)
    return kept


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
