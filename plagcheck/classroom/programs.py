"""`pairs`, `check` and `align` with --code: programs by their authors, and the rest as prose."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import median

from plagcheck.classroom.earlier import with_baseline_known, with_downloads_known
from plagcheck.classroom.program_files import (
    authors_without_program,
    group_submissions,
    split_programs,
    stored_programs,
    usual_language,
    without_assets,
    without_examples,
)
from plagcheck.classroom.roster import Roster, read_class
from plagcheck.code.comparison import CodeRun
from plagcheck.code.preparing import SourceFile, Submission, holders_of_one_solution
from plagcheck.code.verdict import judge_class, judge_suspects
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, DocumentError, Failure, ReadOptions
from plagcheck.readers.languages import PROSE_PART
from plagcheck.readers.listings import is_about_code
from plagcheck.readers.reading import ReadLog, read_all
from plagcheck.text.notes import Note

_SMALL_EXERCISE_TOKENS = 150
_PAIRS_PER_TASK = 24
_ADD_LANGUAGE = "If it holds one, add --language"
_NO_PROGRAM = "no program was found, so all is compared as prose. If it is code, add --language"
_GENERATED_ALIKE = (
    "several authors have the same code in files that only a comment calls generated, so it was "
    "not compared: {}. If no tool wrote them, use --include"
)
_TOO_SMALL = (
    "this exercise is too small to tell copying from the one natural solution, so no one is "
    "flagged. Compare a larger one, or give each author's exercises together"
)


def _run(
    suspects: Sequence[Submission],
    sources: Sequence[Submission],
    settings: Settings,
    workers: Workers,
    *,
    is_class: bool = False,
) -> CodeRun:
    """A template counts as code under any name, as starter code also comes in a text or PDF."""
    files = [file for each in suspects for file in each.files]
    templates, others = split_programs(settings.templates, settings, files)
    language = usual_language(file.language for file in files)
    templates += [SourceFile(document, language) for document in others]
    return CodeRun(suspects, sources, templates, settings, workers, is_class=is_class)


def _class_warnings(run: CodeRun, settings: Settings, has_flag: bool) -> Iterator[Note]:
    suspects = run.submissions[: run.suspect_count]
    holders = [suspects[n] for n in holders_of_one_solution(suspects, bool(settings.templates))]
    if holders:
        names = ", ".join(each.author or each.files[0].document.name for each in holders)
        what = (
            " beyond the template. It may be the natural one, or come from class, or be shared"
            if settings.templates
            else ". If it is starter code, give it as --template"
        )
        message = f"{len(holders):,} of {len(suspects):,} have one and the same solution{what}"
        yield Note("one-solution", f"{message}. They are: {names}")
    if run.generated_alike:
        yield Note("generated-alike", _GENERATED_ALIKE.format(", ".join(run.generated_alike)))
    if not has_flag and median(map(run.own_tokens, range(len(suspects)))) < _SMALL_EXERCISE_TOKENS:
        yield Note("exercise-too-small", _TOO_SMALL)


def _beside_programs(result: Result, programmers: Collection[str | None], roster: Roster) -> Result:
    """A README that is the course's, or a line long, is usual in a project and needs no note."""
    if roster.authors.get(result.document, "") not in programmers:
        return result

    def is_news(note: Note) -> bool:
        starts = [start for start, _ in note.places]
        starts += [] if note.start is None else [note.start]
        is_given = bool(starts) and all(
            any(each.start <= at < each.end for each in result.excluded) for at in starts
        )
        return not is_given and note.code not in ("mostly-excluded", "too-short")

    is_whole = result.words == result.excluded_words > 0
    return replace(result, notes=() if is_whole else tuple(filter(is_news, result.notes)))


def _pair_prose(
    prose: Sequence[Document],
    roster: Roster,
    indexes: Sequence[Shards | None],
    settings: Settings,
    job: Job,
    has_programs: bool,
) -> tuple[list[Result], list[Pair]]:
    if not prose:  # The steps for prose are slow to import.
        return [], []
    from plagcheck.classroom.prose import pair_prose
    from plagcheck.index.writing.building import EmptyCorpusError

    try:
        return pair_prose(prose, roster, indexes, settings, job)
    except EmptyCorpusError:  # All the prose is a word or two, such as the headings of notebooks.
        if not has_programs:
            raise
        job.log.skipped += [document.name for document in prose]
        return [], []


def pair_programs(
    documents: Sequence[Document],
    roster: Roster,
    indexes: Sequence[Shards | None],
    settings: Settings,
    job: Job,
) -> tuple[list[Result], list[Pair]]:
    """The results in the order of the documents, and the pairs with the flagged ones first."""
    documents = without_assets(documents, job.log)
    files, prose = split_programs(documents, settings, key_of=roster.key_of)
    files = without_examples(files, documents, roster)
    job.log.failures += authors_without_program(files, prose, roster)
    results, pairs = _pair_prose(prose, roster, indexes, settings, job, bool(files))
    if not files:
        job.log.warnings.append(Note("no-program", _NO_PROGRAM))
        return results, pairs
    unowned = (each.name for each in prose if each.name not in roster.authors)
    if loose := [name for name in unowned if not is_about_code(name)]:
        named = loose[0] + f" and {len(loose) - 1:,} more" * (len(loose) > 1)
        message = f"no program was found in {named}. {_ADD_LANGUAGE}"
        job.log.warnings.append(Note("no-program", message))
    sources = []
    for index in (each for each in indexes if each is not None):
        # An index may hold this very class too, which is passed over.
        own = {number for each in documents for number in own_entries(index, each, os.getcwd())}
        stored = [f for n, f in stored_programs(index, settings, files).items() if n not in own]
        sources += group_submissions(
            stored, roster.authors_of(each.document.name for each in stored)
        )
    suspects = group_submissions(files, roster.authors, roster.rows)
    run = _run(suspects, sources, settings, job.workers, is_class=True)
    scored, linked = judge_class(run, settings, job.workers)
    job.log.skipped += sorted(run.generated)
    job.log.warnings += _class_warnings(run, settings, any(pair.flagged for pair in linked))
    programmers = {each.author for each in suspects}
    results = [_beside_programs(each, programmers, roster) for each in results]
    ranked = sorted([*linked, *pairs], key=lambda pair: not pair.flagged)
    return _in_order((*scored, *results), documents, job.log, ranked), ranked


def _in_order(
    results: Iterable[Result], documents: Iterable[Document], log: ReadLog, pairs: Iterable[Pair]
) -> list[Result]:
    """A document that is reported as not checked has no result too, unless it shares text."""
    unchecked = {each.document for each in log.failures}
    unchecked -= {name for pair in pairs for name in (pair.a, pair.b)}
    by_name = {r.document: r for r in results if r.passages or r.document not in unchecked}
    return [by_name[each.name] for each in documents if each.name in by_name]


def check_programs(
    index: Shards, settings: Settings, documents: Sequence[Document], roster: Roster, job: Job
) -> list[Result]:
    """The index's programs show what is usual, as a class does."""
    from plagcheck.detect.against_index import check_document

    stored, documents = stored_programs(index, settings), without_assets(documents, job.log)
    files, prose = split_programs(documents, settings, list(stored.values()), roster.key_of)
    files = without_examples(files, documents, roster)
    job.log.failures += authors_without_program(files, prose, roster)
    results = [check_document(index, settings, document) for document in prose]
    names = (file.document.name for file in stored.values())
    suspects = group_submissions(files, roster.authors, roster.rows)
    sources = group_submissions(stored.values(), roster.authors_of(names))
    numbers = {id(f): n for n, each in enumerate(sources, len(suspects)) for f in each.files}

    def own_sources(suspect: Submission) -> set[int]:
        entries = (n for f in suspect.files for n in own_entries(index, f.document, os.getcwd()))
        return {numbers[id(stored[n])] for n in entries if n in stored}

    if files and not stored:
        raise ReadError("the sources hold no program to compare with. Check their file types")
    if files:
        own = [own_sources(each) if settings.skip_self else set() for each in suspects]
        run = _run(suspects, sources, settings, job.workers)
        programmers = {each.author for each in suspects}
        results = [_beside_programs(each, programmers, roster) for each in results]
        results += judge_suspects(run, settings, own, job.workers)
        job.log.skipped += sorted(run.generated)
    return _in_order(results, documents, job.log, ())


def check_all_programs(
    index: Shards, settings: Settings, inputs: Iterable[Input], job: Job
) -> Iterator[Result | Failure | Roster]:
    """Everything is read first, since an author's files are judged together."""
    known = len(job.log.failures)
    roster, documents, _ = read_class(inputs, settings, job)
    settings = with_baseline_known(roster.with_course_documents(settings), roster, roster.authors)
    index = with_downloads_known(index) if settings.skip_self else index
    yield roster
    yield from check_programs(index, settings, documents, roster, job)
    yield from job.log.failures[known:]


def align_submissions(
    suspect: Sequence[Document], source: Sequence[Document], name: str, settings: Settings
) -> list[Result]:
    """Each side is one submission: a file, a notebook or a folder. `name` is the source's."""
    from plagcheck.detect.against_source import align_documents

    theirs, their_prose = split_programs(
        source, settings, split_programs(suspect, settings)[0], lambda _: name
    )
    ours, prose = split_programs(suspect, settings, theirs, lambda _: name)
    if ours and not theirs:
        raise ReadError(f"no program was found in its source {name}. {_ADD_LANGUAGE}")
    results = []
    if ours:
        run = _run([Submission(ours)], [Submission(theirs, name)], settings, Workers())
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
    from plagcheck.detect.against_index import logged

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
    return check_programs(index, settings, [program], Roster(), Job())[0]


def align_program(suspect: Input, source: Input, settings: Settings) -> Result:
    ours, theirs = (_read_program(each, settings) for each in (suspect, source))
    return align_submissions([ours], [theirs], theirs.name, settings)[0]
