"""Reading a class: who handed in what. The roster is built once, and is then immutable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType

from plagcheck.classroom.authors import (
    AUTO,
    NONE,
    attribute_class,
    attribute_paths,
    names_of,
    platform_authors,
)
from plagcheck.classroom.doubts import hidden_copies, patchy_guess
from plagcheck.classroom.essays import Checked, sift_essays, without_team_copies
from plagcheck.classroom.guessing import Attribution
from plagcheck.classroom.own_work import is_own_work, with_own_work_noted
from plagcheck.classroom.platforms import (
    SubmittedFile,
    find_submissions,
    guess_submission,
)
from plagcheck.classroom.questions import question_of
from plagcheck.classroom.receipts import receipts_in
from plagcheck.classroom.summary import summary_of
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.formats.typed_answer import stands_for
from plagcheck.readers.reading import ReadLog, read_in_parallel
from plagcheck.readers.records.response import INFO_FILE
from plagcheck.readers.roster_file import COURSE, LEFT_OUT
from plagcheck.text.notes import Note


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
    attributions: Mapping[str, Attribution] = field(default_factory=dict)
    """How each of the `authors` is known."""
    work: tuple[str, ...] = ()
    """The names of all that is to be checked, be it readable or not."""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """COURSE or LEFT_OUT, for each file that the user said so of."""
    course_documents: tuple[Document, ...] = ()
    summary: str = ""
    """What was understood, in a line."""

    @property
    def entries(self) -> dict[str, str]:
        """What --write-roster writes: for each file or row, its author, "", COURSE or LEFT_OUT."""
        listed = {name: self.authors.get(name, "") for name in self.work} | dict(self.set_aside)
        return {self.rows.get(name, name): author for name, author in listed.items()}

    def authors_of(self, paths: Iterable[str]) -> dict[str, str]:
        """The authors of programs from outside the class, such as those of an earlier year."""
        return names_of(attribute_paths(paths, self.rule))

    def with_course_documents(self, settings: Settings) -> Settings:
        """The files that are the course's own are templates."""
        return replace(settings, templates=(*settings.templates, *self.course_documents))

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
    inputs: Iterable[Input | Found], settings: Settings, job: Job | None = None
) -> tuple[Roster, list[Document], list[Failure]]:
    """Read a whole class, and compare nothing: its roster, its essays, and its failures.

    These also go to the job's log. Without a job, the files are read as `pairs` reads them.
    """
    job = job or Job(replace(settings.reading, responses=True))
    log, read = ReadLog(), []
    for document in log.sift(read_in_parallel(inputs, job.reading, job.workers)):
        read.append(document)
        job.progress("Reading the class", len(read), None)
    log.warnings.clear()  # Each result carries its document's notes.
    roster, documents = find_essays(read, settings, log, guesses=job.reading.responses)
    job.log.absorb(log)
    return roster, documents, log.failures


def find_essays(
    documents: Sequence[Document],
    settings: Settings,
    log: ReadLog,
    checked: Sequence[Checked] = (),
    *,
    guesses: bool = True,
) -> tuple[Roster, list[Document]]:
    """The roster, and the documents that are worth checking. The class's own log gets the rest.

    `checked` are the class's other documents, which are known to be essays. Without `guesses`,
    prose has an author only where a platform or the user names one.
    """
    rule = settings.group_by
    texts = {each.name: each.text for each in checked}
    texts |= {each.name: each.text for each in documents}
    paths = [*texts, *log.skipped, *(each.document for each in log.failures)]
    submissions, receipts = find_submissions(paths), receipts_in(documents)
    platform = platform_authors(submissions, paths, texts, receipts)
    found = attribute_class(documents, paths, texts, platform, settings, guesses)
    set_aside = {p: name for p in found if (name := found[p].account.name) in (COURSE, LEFT_OUT)}
    attributions = {path: each for path, each in found.items() if path not in set_aside}
    authors = names_of(attributions)
    if rule not in (AUTO, NONE) and paths and not authors:
        log.warnings.append(Note("no-authors", f"--group-by {rule} gives no file an author"))
    rows = {each.name: each.name.rpartition("/")[0] for each in documents if question_of(each)}
    course = tuple(each for each in documents if set_aside.get(each.name) == COURSE)
    read_listings = {each.home + INFO_FILE for each in found.values() if each.rule == INFO_FILE}
    log.skipped[:] = [p for p in log.skipped if p not in read_listings and p not in set_aside]
    log.failures[:] = [each for each in log.failures if set_aside.get(each.document) != LEFT_OUT]
    # Whatever the rule, a student of a download who has no essay must not pass as clean.
    owners = {p: name for p, name in names_of(platform).items() if p not in found} | authors
    kept = [each for each in documents if each.name not in set_aside]
    essays = sift_essays(kept, checked, owners, submissions, receipts, paths, settings, log)
    if rule == AUTO:
        essays = without_team_copies(essays, authors, submissions)
    log.warnings += hidden_copies(essays, authors, attributions, rows)
    work = [each.name for each in checked] + [each.name for each in essays]
    work += [each.document for each in log.failures]
    work = [name for name in work if name not in set_aside]
    log.warnings += patchy_guess(work, attributions)
    # A check of a million records has no authors, and nothing to say of them.
    is_class = guesses or bool(found)
    summary = summary_of(work, essays, attributions, rows, set_aside) if is_class else ""
    roster = Roster(
        rule,
        authors=MappingProxyType(authors),
        submissions=MappingProxyType(submissions),
        rows=MappingProxyType(rows),
        attributions=MappingProxyType(attributions),
        work=tuple(work),
        set_aside=MappingProxyType(set_aside),
        course_documents=course,
        summary=summary,
    )
    return roster, essays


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
    roster, essays = find_essays(documents, settings, own, checked, guesses=False)
    log.failures[failures:], log.skipped[skipped:] = own.failures, own.skipped
    yield roster
    for essay in essays:
        result = waiting[essay.name]
        yield roster.with_own_work_noted(result if essay.text == result.text else check(essay))
    yield from own.failures[known:]
