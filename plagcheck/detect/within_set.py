"""Who shares text with whom: index the set, then check each document against the others."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.against_index import BATCH_BYTES, Checker, logged
from plagcheck.detect.exclude.suspect import analyse
from plagcheck.detect.result import VERBATIM, Pair, Passage, Result, Source
from plagcheck.detect.retrieve import limits
from plagcheck.detect.score.scoring import score
from plagcheck.detect.settings import CheckSettings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.index.writing.building import temporary_index
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.text.tokens import count_words, tokenize

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

Member = tuple[int, Document]  # with its number in the set's index


def _check(checker: Checker, batch: list[Member]) -> list[Result]:
    own = [checker.pool.by_same_writer(number) for number, _ in batch]
    cases = checker.cases([document for _, document in batch], own)
    return [score(case, checker.settings) for case in cases]


def _embed(model: Model, batch: list[Member]) -> tuple[list[str], Array]:
    from plagcheck.detect.align.paraphrases import sentence_texts

    texts = [analyse(document, None) for _, document in batch]
    sentences = [each for text in texts for each in sentence_texts(text, text.sentences)]
    return sentences, model.embed(sentences)


def _vectors(documents: Sequence[Document], model: Model, job: Job) -> dict[str, Array]:
    """Every sentence of the set is embedded once, and not again by each worker that meets it."""
    vectors: dict[str, Array] = {}
    batches = list(_batches(documents, 4 * job.workers.width))
    for done, embedded in enumerate(job.workers.map(partial(_embed, model), batches), 1):
        vectors.update(zip(*embedded))
        job.progress("Embedding", done, len(batches))
    return vectors


def _batches(documents: Sequence[Document], width: int) -> Iterator[list[Member]]:
    ends = np.cumsum([len(document.text) + 1 for document in documents])
    size = min(BATCH_BYTES, ends[-1] // width + 1)
    for _, batch in groupby(enumerate(documents), lambda member: ends[member[0]] // size):
        yield list(batch)


def _against(
    sources: Shards | None, documents: Sequence[Document], settings: CheckSettings
) -> Checker | None:
    """The sources may hold this very set too, which is passed over."""
    if sources is None:
        return None
    members = {n for each in documents for n in own_entries(sources, each, os.getcwd())}
    return Checker(sources, settings, never=tuple(sorted(members)))


def compare_set(
    documents: Sequence[Document],
    settings: CheckSettings,
    job: Job,
    authors: Sequence[str] | None = None,
    readings: Shards | None = None,
    earlier: Shards | None = None,
) -> tuple[list[Result], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike.

    Documents with the same entry in `authors` never pair. Text that the `readings` or the
    `earlier` work hold is put down to that source, and makes no pair within the set.
    """
    writers = np.unique(authors, return_inverse=True)[1] if authors else np.arange(len(documents))
    in_readings, in_earlier = (_against(each, documents, settings) for each in (readings, earlier))
    partners = limits.MOST_ALIGNMENTS // len(documents)
    partners = min(limits.MOST_SOURCES, max(limits.FEWEST_PARTNERS, partners))
    is_large = sum(len(each.text) for each in documents) > limits.SMALL_SET
    inner = replace(job, log=ReadLog(), model=settings.model if is_large else None)
    with temporary_index(documents, inner) as index:
        assert len(index) == len(documents)
        vectors = _vectors(documents, settings.model, job) if settings.model else None
        checker = Checker(
            index,
            settings,
            most_sources=partners,
            writers=writers,
            readings=in_readings,
            earlier=in_earlier,
            vectors=vectors,
        )
        outcomes = job.workers.map_sharing(_check, checker, _batches(documents, job.workers.width))
        results = [each for each in logged(outcomes, inner) if isinstance(each, Result)]
    return results, sorted(_pairs(results, settings.threshold), key=_rank)


def _rank(pair: Pair) -> tuple[float, ...]:
    """Where scores tie, the pair with more words, and more alike ones, goes first."""
    strength = sum(passage.words * passage.similarity for passage in pair.passages)
    return -pair.score, -strength, -pair.a_score - pair.b_score


def _words_covered(passages: Sequence[Passage], text: str) -> int:
    weight = reached = 0
    for start, end in sorted((p.source_start or 0, p.source_end or 0) for p in passages):
        if end > reached:
            weight += int(tokenize(text[max(start, reached) : end]).sizes[-1])
            reached = end
    return count_words(weight)


def _share_of_source(passages: Sequence[Passage], source: Result) -> Source:
    """The source's shares as the suspect's passages show them, where its own check found none."""
    counted = [
        each
        for each in passages
        if not any(
            gap.start < (each.source_end or 0) and (each.source_start or 0) < gap.end
            for gap in source.excluded
        )
    ]
    whole, verbatim = (
        min(1.0, round(_words_covered(some, source.text) / max(1, source.words), 6))
        for some in (counted, [each for each in counted if each.kind == VERBATIM])
    )
    return Source(source.document, whole, verbatim, round(whole - verbatim, 6))


def _pairs(results: Sequence[Result], threshold: float) -> Iterator[Pair]:
    members = {result.document: result for result in results}
    shares = {(r.document, each.source): each for r in results for each in r.sources}
    done = set()
    for result in results:
        a = result.document
        for b in (each.source for each in result.sources if (each.source, a) not in done):
            done.add((a, b))
            passages = tuple(passage for passage in result.passages if passage.source == b)
            ours, theirs = shares[a, b], shares.get((b, a), Source(a, 0.0))
            if b in members and (b, a) not in shares:
                theirs = _share_of_source(passages, members[b])
            best = max(ours, theirs, key=lambda share: share.score)
            yield Pair(
                *(a, b, best.score, ours.score, theirs.score, best.score > threshold, passages),
                *(best.verbatim_score, best.reworded_score),
                b_is_source=b not in members,
            )
