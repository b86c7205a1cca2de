"""From the files of a class to its results and pairs."""

from __future__ import annotations

from collections.abc import Iterable

from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import CheckSettings
from plagcheck.detect.within_set import compare_set
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Input
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import read_in_parallel
from plagcheck.text.notes import counted


def find_pairs(
    inputs: Iterable[Input], settings: CheckSettings, job: Job
) -> tuple[list[Result | Failure], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike."""
    documents = list(job.log.sift(read_in_parallel(inputs, job.reading, job.workers)))
    if len(documents) < 2:
        raise ReadError(
            f"pairs needs two documents, and found {counted(len(documents), 'readable one')}"
        )
    results, pairs = compare_set(documents, settings, job)
    return [*results, *job.log.failures], pairs
