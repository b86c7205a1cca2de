"""From the files of a class to its results and pairs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from plagcheck.classroom.authors import NONE
from plagcheck.classroom.earlier import apart_from
from plagcheck.classroom.groups import number_groups
from plagcheck.classroom.roster import Roster
from plagcheck.classroom.versions import versions_warning
from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import CheckSettings
from plagcheck.detect.within_set import compare_set
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import ReadLog, read_in_parallel
from plagcheck.text.notes import counted


def find_pairs(
    inputs: Iterable[Input],
    settings: CheckSettings,
    job: Job,
    roster: Roster | None = None,
    readings: Shards | None = None,
    earlier: Shards | None = None,
) -> tuple[list[Result | Failure], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike.

    Text from the `readings` or from `earlier` work is put down to its source, and makes no pair of
    classmates.
    """
    roster, log = roster or Roster(), ReadLog()
    read = list(log.sift(read_in_parallel(inputs, job.reading, job.workers)))
    log.warnings.clear()  # each result carries its document's notes
    documents = roster.essays(read, log)
    job.log.absorb(log)
    is_alone = readings is None and earlier is None
    if len(documents) < (2 if is_alone else 1):
        needed = "two documents" if is_alone else "a document"
        found = counted(len(documents), "readable one")
        raise ReadError(f"pairs needs {needed}, and found {found}")
    authors = roster.authors
    # No name holds a NUL, so a document without an author is nobody else's.
    keys = [authors.get(each.name, f"\0{each.name}") for each in documents]
    if len(set(keys)) == 1 < len(keys):
        job.log.warnings.append(
            f"every document is by {keys[0]}, and one author's files never pair. "
            "To compare them, add --group-by none"
        )
    sources = [None if at is None else apart_from(at, documents) for at in (readings, earlier)]
    results, pairs = compare_set(documents, settings, job, keys, *sources)
    named = [
        replace(p, a_author=authors.get(p.a), b_author=None if p.b_is_source else authors.get(p.b))
        for p in pairs
    ]
    if roster.rule != NONE and (warning := versions_warning(named)):
        job.log.warnings.append(warning)
    return [*results, *log.failures], number_groups(named)
