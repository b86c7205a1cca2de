"""`pairs`, `check` and `align` with --code: programs by their authors, and the rest as prose."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from statistics import median

from plagcheck.classroom.prose import pair_prose
from plagcheck.classroom.roster import Roster, read_class
from plagcheck.code.comparison import CodeRun, Submission
from plagcheck.code.preparing import SourceFile
from plagcheck.code.verdict import judge_class, judge_suspects
from plagcheck.detect.against_index import check_document, logged
from plagcheck.detect.against_source import align_documents
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.index.writing.building import EmptyCorpusError
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import STDIN, Input
from plagcheck.readers.document import Document, DocumentError, Failure, ReadOptions
from plagcheck.readers.languages import PROSE_PART, language_of
from plagcheck.readers.reading import read_all
from plagcheck.text.notes import Note

_SMALL_EXERCISE_TOKENS = 150
_PAIRS_PER_TASK = 24
_TOO_SMALL = (
    "this exercise is too small to tell copying from the one natural solution, so no one is "
    "flagged. Compare a larger one, or give each author's exercises together"
)


def _split(
    documents: Iterable[Document], piped: str | None = None
) -> tuple[list[SourceFile], list[Document]]:
    """The programs and the prose. Standard input has no name to go by, and is in `piped`."""
    files, prose = [], []
    for each in documents:
        if language := piped if each.name == STDIN else language_of(each.name, each.text):
            files.append(SourceFile(each, language))
        else:
            prose.append(each)
    return files, prose


def _usual_language(files: Iterable[SourceFile]) -> str | None:
    return next((name for name, _ in Counter(f.language for f in files).most_common(1)), None)


def _submissions(files: Iterable[SourceFile], authors: Mapping[str, str]) -> list[Submission]:
    grouped: dict[tuple[bool, str], Submission] = defaultdict(Submission)
    for file in files:
        name = file.document.name
        grouped[name in authors, authors.get(name, name)].files.append(file)
    return list(grouped.values())


def _stored_programs(index: Shards) -> dict[int, SourceFile]:
    """The programs in an index, by their numbers."""
    index.require_built_for(code=True)
    names = {number: index.name(number) for number in range(len(index))}
    held = {number: index.owner(number) for number, name in names.items() if language_of(name)}
    documents = [Document(names[n], shard.texts.text(at)) for n, (shard, at) in held.items()]
    return dict(zip(held, _split(documents)[0]))


def _run(
    suspects: Sequence[Submission],
    sources: Sequence[Submission],
    settings: Settings,
    workers: Workers,
    *,
    is_class: bool = False,
) -> CodeRun:
    """A template counts as code under any name, as starter code also comes in a text or PDF."""
    language = _usual_language(file for each in suspects for file in each.files) or ""
    templates, others = _split(settings.templates)
    templates += [SourceFile(document, language) for document in others]
    return CodeRun(suspects, sources, templates, settings, workers, is_class=is_class)


def pair_programs(
    documents: Sequence[Document],
    roster: Roster,
    indexes: Sequence[Shards | None],
    settings: Settings,
    job: Job,
) -> tuple[list[Result], list[Pair]]:
    """The results in the order of the documents, and the pairs with the flagged ones first."""
    files, prose = _split(documents)
    try:
        results, pairs = pair_prose(prose, roster, indexes, settings, job) if prose else ([], [])
    except EmptyCorpusError:  # All the prose is a word or two, such as the headings of notebooks.
        if not files:
            raise
        job.log.skipped += [document.name for document in prose]
        results, pairs, documents = [], [], [file.document for file in files]
    if not files:
        return results, pairs
    sources = []
    for index in (each for each in indexes if each is not None):
        # An index may hold this very class too, which is passed over.
        own = {number for each in documents for number in own_entries(index, each, os.getcwd())}
        stored = [file for number, file in _stored_programs(index).items() if number not in own]
        sources += _submissions(stored, roster.authors_of(each.document.name for each in stored))
    suspects = _submissions(files, roster.authors)
    run = _run(suspects, sources, settings, job.workers, is_class=True)
    scored, linked = judge_class(run, settings, job.workers)
    by_name = {result.document: result for result in (*scored, *results)}
    own_results = ([by_name[file.document.name] for file in each.files] for each in suspects)
    size = median(sum(r.words - r.excluded_words for r in each) for each in own_results)
    if size < _SMALL_EXERCISE_TOKENS and not any(pair.flagged for pair in linked):
        job.log.warnings.append(Note("exercise-too-small", _TOO_SMALL))
    ranked = sorted([*linked, *pairs], key=lambda pair: not pair.flagged)
    return [by_name[document.name] for document in documents], ranked


def check_programs(
    index: Shards,
    settings: Settings,
    documents: Sequence[Document],
    roster: Roster,
    workers: Workers,
) -> list[Result]:
    """The index's programs show what is usual, as a class does."""
    stored = _stored_programs(index)
    files, prose = _split(documents, _usual_language(stored.values()))
    results = [check_document(index, settings, document) for document in prose]
    names = (file.document.name for file in stored.values())
    suspects = _submissions(files, roster.authors)
    sources = _submissions(stored.values(), roster.authors_of(names))
    numbers = {id(f): n for n, each in enumerate(sources, len(suspects)) for f in each.files}

    def own_sources(suspect: Submission) -> set[int]:
        entries = (n for f in suspect.files for n in own_entries(index, f.document, os.getcwd()))
        return {numbers[id(stored[n])] for n in entries if n in stored}

    if files and not stored:
        raise ReadError("the sources hold no program to compare with. Check their file types")
    if files:
        own = [own_sources(each) if settings.skip_self else set() for each in suspects]
        results += judge_suspects(
            _run(suspects, sources, settings, workers), settings, own, workers
        )
    by_name = {result.document: result for result in results}
    return [by_name[document.name] for document in documents]


def check_all_programs(
    index: Shards, settings: Settings, inputs: Iterable[Input], job: Job
) -> Iterator[Result | Failure | Roster]:
    """Everything is read first, since an author's files are judged together."""
    roster, documents, failures = read_class(inputs, settings, job)
    yield roster
    yield from check_programs(index, settings, documents, roster, job.workers)
    yield from failures


def align_submissions(
    suspect: Sequence[Document], source: Sequence[Document], name: str, settings: Settings
) -> list[Result]:
    """Each side is one submission: a file, a notebook or a folder. `name` is the source's."""
    theirs, their_prose = _split(source, _usual_language(_split(suspect)[0]))
    ours, prose = _split(suspect, _usual_language(theirs))
    if ours and not theirs:
        raise ReadError(f"its source {name} is no program. Give it the extension of its language")
    results = []
    if ours:
        run = _run([Submission(ours)], [Submission(theirs)], settings, Workers())
        results = [
            replace(r, aligned_with=name) for r in judge_suspects(run, settings, [()], Workers())
        ]
    for document in prose:
        results += align_documents(document, their_prose or source, settings)
    return results


def _align_batch(
    settings: Settings, reading: ReadOptions, pairs: Sequence[tuple[str, str]]
) -> list[Result | Failure]:
    outcomes: list[Result | Failure] = []
    for suspect, source in pairs:
        try:
            ours, theirs = (read_submission(each, reading) for each in (suspect, source))
            outcomes += align_submissions(ours, theirs, source, settings)
        except ReadError as error:
            failure = error.failure if isinstance(error, DocumentError) else None
            cause = failure.error if failure and failure.document == suspect else str(error)
            outcomes.append(Failure(suspect, cause, source, error.code))
    return outcomes


def read_submission(given: Input, reading: ReadOptions) -> list[Document]:
    if documents := read_all([given], reading):
        return documents
    raise Failure(str(given), "holds no program or document", code="no-text").as_error()


def align_all_programs(
    pairs: Sequence[tuple[str, str]], settings: Settings, job: Job
) -> Iterator[Result | Failure]:
    tasks = (pairs[at : at + _PAIRS_PER_TASK] for at in range(0, len(pairs), _PAIRS_PER_TASK))
    return logged(job.workers.map(partial(_align_batch, settings, job.reading), tasks), job)


def _read_program(given: Input, settings: Settings) -> Document:
    """A source file, or the code of a notebook without its prose."""
    documents = read_all([given], settings.reading)
    documents = [each for each in documents if not each.name.endswith(PROSE_PART)] or documents
    if len(documents) != 1:
        raise ReadError(f"{given}: holds {len(documents)} documents, where one is needed")
    return documents[0]


def check_program(index: Shards, settings: Settings, suspect: Input) -> Result:
    program = _read_program(suspect, settings)
    return check_programs(index, settings, [program], Roster(), Workers())[0]


def align_program(suspect: Input, source: Input, settings: Settings) -> Result:
    ours, theirs = (_read_program(each, settings) for each in (suspect, source))
    return align_submissions([ours], [theirs], theirs.name, settings)[0]
