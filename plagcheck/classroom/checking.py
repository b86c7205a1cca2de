"""From the files of a class to their results against an index."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from plagcheck.classroom.roster import Roster
from plagcheck.detect.against_index import check_all, check_document
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Failure


def check_suspects(
    index: Shards, settings: Settings, inputs: Iterable[Input], roster: Roster, job: Job
) -> Iterator[Result | Failure]:
    """Check prose as it is read, or with `settings.code` each author's programs together."""
    if settings.code:
        from plagcheck.classroom.programs import check_all_programs

        return check_all_programs(index, settings, inputs, roster, job)
    checked = check_all(index, settings, inputs, job)
    return roster.results(checked, partial(check_document, index, settings), job.log)
