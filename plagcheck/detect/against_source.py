"""`align`: comparing given pairs of documents, with no index."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby

from plagcheck.detect.against_index import logged
from plagcheck.detect.corpus import PairedSources
from plagcheck.detect.pipeline import detect
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.errors import ReadError
from plagcheck.index.job import Job
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.overwriting import require_not_named
from plagcheck.readers.reading import read_one

_PAIRS_PER_TASK = 24


def align_documents(
    suspect: Document, sources: Sequence[Document], settings: Settings
) -> list[Result]:
    """The suspect's result against each source alone."""
    results = detect([suspect] * len(sources), [PairedSources(sources)], settings)
    return [replace(result, aligned_with=source.name) for result, source in zip(results, sources)]


def _align_batch(
    settings: Settings, reading: ReadOptions, pairs: Sequence[tuple[str, str]]
) -> list[Result | Failure]:
    read = cache(partial(read_one, options=reading))
    outcomes: list[Result | Failure] = []
    for path, group in groupby(pairs, lambda pair: pair[0]):
        others = [other for _, other in group]
        if isinstance(suspect := read(path), Failure):
            outcomes += [replace(suspect, aligned_with=other) for other in others]
            continue
        sources = [read(other) for other in others]
        readable = [each for each in sources if isinstance(each, Document)]
        results = iter(align_documents(suspect, readable, settings))
        outcomes += [
            Failure(suspect.name, f"its source {each}", other, each.code)
            if isinstance(each, Failure)
            else next(results)
            for each, other in zip(sources, others)
        ]
    return outcomes


def align_all(
    pairs: Sequence[tuple[str, str]], settings: Settings, job: Job
) -> Iterator[Result | Failure]:
    for output in job.reading.avoid:
        require_not_named(output, (path for pair in pairs for path in pair))
    tasks = (pairs[at : at + _PAIRS_PER_TASK] for at in range(0, len(pairs), _PAIRS_PER_TASK))
    return logged(job.workers.map(partial(_align_batch, settings, job.reading), tasks), job)


def parse_pairs(listing: Document, suspects: str, sources: str) -> list[tuple[str, str]]:
    """Two names a line. Names with spaces are set apart by a tab, or quoted."""
    pairs = []
    for number, line in enumerate(listing.text.splitlines(), 1):
        names = line.strip().split("\t") if "\t" in line.strip() else line.split()
        if len(names) > 2 and line.count('"') in (2, 4):
            names = [name.strip('"') for name in shlex.split(line, posix=False)]
        if len(names) == 2:
            pairs.append((os.path.join(suspects, names[0]), os.path.join(sources, names[1])))
        elif names:
            raise ReadError(
                f"{listing.name}:{number}: a line must hold a suspect and a source. "
                "Put a tab between names that have spaces"
            )
    return pairs
