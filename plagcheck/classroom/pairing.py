"""From the files of a class to its results and pairs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from plagcheck.classroom.authors import NONE
from plagcheck.classroom.earlier import apart_from
from plagcheck.classroom.groups import number_groups
from plagcheck.classroom.own_work import with_own_work_noted
from plagcheck.classroom.questions import ResultsAndPairs, compare_by_question, sets_to_compare
from plagcheck.classroom.roster import Roster
from plagcheck.classroom.versions import versions_warning
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import Settings
from plagcheck.detect.within_set import compare_set
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.languages import CODE_UNREAD
from plagcheck.text.notes import counted


def find_pairs(
    inputs: Iterable[Input],
    settings: Settings,
    job: Job,
    roster: Roster | None = None,
    readings: Shards | None = None,
    earlier: Shards | None = None,
) -> tuple[list[Result | Failure], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike.

    Text from the `readings` or from `earlier` work is put down to its source, and makes no pair of
    classmates.
    """
    roster = roster or Roster()
    reading = replace(job.reading, responses=True, author_field=roster.author_field)
    documents, failures = roster.read_essays(inputs, replace(job, reading=reading))
    if count := sum(note.code == CODE_UNREAD for each in documents for note in each.notes):
        job.log.warnings.append(
            f"the code in {counted(count, 'notebook')} is compared only with --code"
        )
    is_alone = readings is None and earlier is None
    if len(documents) < (2 if is_alone else 1):
        needed = "two documents" if is_alone else "a document"
        found = counted(len(documents), "readable one")
        raise ReadError(f"pairs needs {needed}, and found {found}")
    keys = {each.name: roster.key_of(each) for each in documents}
    sources = [None if at is None else apart_from(at, documents) for at in (readings, earlier)]

    def compare(members: Sequence[Document], settings: Settings) -> ResultsAndPairs:
        return compare_set(members, settings, job, [keys[each.name] for each in members], *sources)

    def pair_prose(members: Sequence[Document]) -> ResultsAndPairs:
        return compare_by_question(sets_to_compare(members), settings, compare, keys)

    sets = sets_to_compare(documents)
    if settings.code:
        from plagcheck.classroom.programs import pair_programs

        indexes = [each for each in sources if each is not None]
        results, pairs = pair_programs(documents, roster, indexes, settings, job, pair_prose)
    else:
        results, pairs = pair_prose(documents)
    pairs = [_with_authors(pair, roster) for pair in pairs]
    own: dict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        own[pair.a] |= {pair.b} if pair.b_is_own_work else set()
    results = [with_own_work_noted(result, own[result.document]) for result in results]
    if len(set(keys.values())) == 1 < len(keys):
        job.log.warnings.append(
            f"every document is by {roster.authors.get(documents[0].name, 'one author')}, and one "
            "author's files never pair. To compare them, add --group-by none"
        )
    if len(sets) > 1 and None in sets:
        job.log.warnings.append(
            f"{sets[None][0].name} is no answer in a sheet of questions, and was not compared "
            "with those. To compare it, give it as --against"
        )
    if roster.rule != NONE and (warning := versions_warning(pairs)):
        job.log.warnings.append(warning)
    return [*results, *failures], number_groups(pairs)


def _with_authors(pair: Pair, roster: Roster) -> Pair:
    return replace(
        pair,
        a_author=roster.authors.get(pair.a),
        b_author=None if pair.b_is_source else roster.authors.get(pair.b),
        b_is_own_work=pair.b_is_source and roster.is_own_work(pair.a, pair.b),
    )
