"""The one place that chooses between comparing prose and comparing programs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from plagcheck.classroom.questions import ResultsAndPairs
from plagcheck.classroom.roster import Roster
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Document, Failure


class Detector(NamedTuple):
    """The ways to compare one kind of text. `check` and `align` raise if a file is unreadable."""

    pair: Callable[
        [Sequence[Document], Roster, Sequence[Shards | None], Settings, Job], ResultsAndPairs
    ]
    check: Callable[[Shards, Settings, Input], Result]
    check_all: Callable[
        [Shards, Settings, Iterable[Input], Job], Iterator[Result | Failure | Roster]
    ]
    align: Callable[[Input, Input, Settings], Result]
    align_all: Callable[[Sequence[tuple[str, str]], Settings, Job], Iterator[Result | Failure]]


def detector_for(settings: Settings) -> Detector:
    if not settings.code:
        from plagcheck.classroom import prose
        from plagcheck.detect.against_source import align_all

        return Detector(
            prose.pair_prose, prose.check_prose, prose.check_all_prose, prose.align_prose, align_all
        )
    from plagcheck.classroom import programs

    return Detector(
        programs.pair_programs,
        programs.check_program,
        programs.check_all_programs,
        programs.align_program,
        programs.align_all_programs,
    )
