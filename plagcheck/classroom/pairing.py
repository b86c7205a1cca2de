"""From the files of a class to its roster, results and pairs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from plagcheck.classroom.detectors import detector_for
from plagcheck.classroom.earlier import seen_from_class, with_baseline_known
from plagcheck.classroom.material import doubtful_material, mark_material
from plagcheck.classroom.own_work import with_own_work_noted
from plagcheck.classroom.questions import sets_to_compare
from plagcheck.classroom.replies import without_quoted_posts
from plagcheck.classroom.roster import Roster, read_class
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.formats.typed_answer import REMARK_WORDS
from plagcheck.readers.languages import CODE_UNREAD, language_of
from plagcheck.text.notes import Note, counted


def find_pairs(
    inputs: Iterable[Input],
    settings: Settings,
    job: Job,
    readings: Shards | None = None,
    earlier: Shards | None = None,
) -> tuple[Roster, list[Result | Failure], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike.

    Text from the `readings` or from `earlier` work is put down to its source, and makes no pair of
    classmates.
    """
    reading = replace(job.reading, responses=True)
    roster, documents, failures = read_class(inputs, settings, replace(job, reading=reading))
    is_alone = readings is None and earlier is None
    if len(documents) < (2 if is_alone else 1):
        needed = "two documents" if is_alone else "a document"
        found = counted(len(documents), "readable one")
        raise ReadError(f"pairs needs {needed}, and found {found}")
    settings = roster.with_course_documents(settings)
    settings = with_baseline_known(settings, roster, (each.name for each in documents))
    sources = [
        None if at is None else seen_from_class(at, documents, roster, job.log)
        for at in (readings, earlier)
    ]
    documents = without_quoted_posts(documents, in_marks="quotes" in settings.excluded)
    documents = _with_material(documents, roster, settings, sources, job)
    job.log.warnings += _warnings(documents, roster)
    known = len(job.log.failures)
    results, pairs = detector_for(settings).pair(documents, roster, sources, settings, job)
    failures += job.log.failures[known:]
    pairs = [_with_authors(pair, roster) for pair in pairs]
    own: dict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        own[pair.a] |= {pair.b} if pair.b_is_own_work else set()
    results = [with_own_work_noted(result, own[result.document]) for result in results]
    results = _without_material_notes(results, documents, roster)
    return roster, [*results, *failures], pairs


def _with_material(
    documents: list[Document],
    roster: Roster,
    settings: Settings,
    sources: Iterable[Shards | None],
    job: Job,
) -> list[Document]:
    """Programs have their own rules for starter code, and a quiz for answers that many give."""
    if settings.ignore_common != AUTO:
        return documents
    keys = {each.name: roster.key_of(each) for each in documents}
    programs = {d.name for d in documents if settings.code and language_of(d.name, d.text)}
    prose = [d for d in sets_to_compare(documents).get(None, []) if d.name not in programs]
    indexes = [each for each in sources if each is not None and not each.settings.code]
    programmers = {keys[name] for name in programs}
    found = mark_material(prose, keys, programmers, indexes)
    job.log.warnings += doubtful_material(found, keys, programmers)
    marked = {each.name: each for each in found}
    return [marked.get(each.name, each) for each in documents]


def _without_material_notes(
    results: list[Result], documents: Sequence[Document], roster: Roster
) -> list[Result]:
    """The course's material is listed once, and not again for each student with work beside it."""
    keys = {each.name: roster.key_of(each) for each in documents}
    own_words = Counter[str]()
    for result in results:
        own_words[keys[result.document]] += result.words - result.excluded_words
    beside = {d.name for d in documents if d.material and own_words[keys[d.name]] > REMARK_WORDS}
    return [
        replace(each, notes=tuple(note for note in each.notes if note.code != "mostly-excluded"))
        if each.document in beside
        else each
        for each in results
    ]


def _with_authors(pair: Pair, roster: Roster) -> Pair:
    return replace(
        pair,
        a_author=roster.authors.get(pair.a),
        b_author=pair.b_author if pair.b_is_source else roster.authors.get(pair.b),
        b_is_own_work=pair.b_is_source and roster.is_own_work(pair.a, pair.b),
    )


def _warnings(documents: Sequence[Document], roster: Roster) -> Iterator[Note]:
    """What was not compared."""
    if count := sum(note.code == CODE_UNREAD for each in documents for note in each.notes):
        notebooks = counted(count, "notebook")
        yield Note(CODE_UNREAD, f"the code in {notebooks} is compared only with --code")
    if len(set(map(roster.key_of, documents))) == 1 < len(documents):
        yield Note(
            "one-author",
            f"every document is by {roster.authors.get(documents[0].name, 'one author')}, and one "
            "author's files never pair. To compare them, add --group-by none",
        )
    if len(sets := sets_to_compare(documents)) > 1 and None in sets:
        yield Note(
            "not-an-answer",
            f"{sets[None][0].name} is no answer in a sheet of questions, and was not compared "
            "with those. To compare it, give it as --against",
        )
