"""Aligning given pairs of documents, with no index."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import groupby

import numpy as np

from plagcheck.detect.against_index import logged
from plagcheck.detect.align.aligner import align
from plagcheck.detect.exclude.findings import findings_in
from plagcheck.detect.exclude.suspect import Suspect, analyse, prepare, source_reasons
from plagcheck.detect.result import Result
from plagcheck.detect.score.scoring import Case, score, too_short
from plagcheck.detect.settings import CheckSettings
from plagcheck.errors import ReadError
from plagcheck.index.catalog import identity_of
from plagcheck.index.job import Job
from plagcheck.index.keys import PHRASE
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.reading import read_one
from plagcheck.text.notes import Note
from plagcheck.text.tokens import tokenize

_PAIRS_PER_TASK = 48


def align_documents(suspect: Suspect, source: Document, settings: CheckSettings) -> Result:
    ours, theirs = suspect.analysis, analyse(source, suspect.analysis.language)
    table = ours.ngram_table(PHRASE.size)
    shared, _ = table.shared_with(theirs.ngram_table(PHRASE.size))
    containment = int(np.sum(table.counts(shared))) / max(1, len(table.first))
    is_self = settings.skip_self and identity_of(source.name) == identity_of(suspect.document.name)
    is_compared = len(table.first) > 0 and not is_self
    aligned = partial(align, ours, min_words=suspect.min_words, loosely=not settings.verbatim_only)
    reasons = partial(source_reasons, theirs, settings)
    findings = (
        findings_in(suspect, theirs, source.name, settings, aligned, reasons) if is_compared else []
    )
    if is_compared and settings.model:
        from plagcheck.detect.deep_search import deepened_by_source

        deepened_by_source(findings, suspect, theirs, source.name, settings, reasons)
    notes = [Note(note.code, f"{source.name}: {note.message}") for note in source.notes]
    notes += [] if len(table.first) else [too_short(PHRASE)]
    return replace(
        score(Case(suspect, findings, containment, notes), settings), aligned_with=source.name
    )


@dataclass(frozen=True)
class _PairTask:
    settings: CheckSettings
    reading: ReadOptions

    def __call__(self, pairs: Sequence[tuple[str, str]]) -> list[Result | Failure]:
        read = lru_cache(maxsize=8)(lambda given: read_one(given, self.reading))
        outcomes: list[Result | Failure] = []
        for given, group in groupby(pairs, lambda pair: pair[0]):
            if isinstance(document := read(given), Failure):
                outcomes += [replace(document, aligned_with=other) for _, other in group]
                continue
            suspect = prepare(document, tokenize(document.text), self.settings)
            for _, other in group:
                if isinstance(source := read(other), Failure):
                    outcomes.append(Failure(document.name, f"its source {source}", other))
                else:
                    outcomes.append(align_documents(suspect, source, self.settings))
        return outcomes


def align_all(
    pairs: Sequence[tuple[str, str]], settings: CheckSettings, job: Job
) -> Iterator[Result | Failure]:
    tasks = (pairs[at : at + _PAIRS_PER_TASK] for at in range(0, len(pairs), _PAIRS_PER_TASK))
    return logged(job.workers.map(_PairTask(settings, job.reading), tasks), job)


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
