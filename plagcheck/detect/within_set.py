"""`pairs`: index a set of documents, check each against the others, and rank the pairs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.apparatus.forms import mark_shared_forms
from plagcheck.core.arrays import Floats
from plagcheck.detect.against_index import BATCH_BYTES, logged, open_corpus
from plagcheck.detect.corpus import IndexCorpus
from plagcheck.detect.pipeline import detect
from plagcheck.detect.result import VERBATIM, Pair, Passage, Result, Source
from plagcheck.detect.settings import Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import RETRIEVAL, SEMANTIC, interpolate
from plagcheck.detect.verdict import decide_pair
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.index.writing.building import temporary_index
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.text.tokens import count_words, tokenize

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model


def compare_set(
    documents: Sequence[Document],
    settings: Settings,
    job: Job,
    authors: Sequence[str] | None = None,
    readings: Shards | None = None,
    earlier: Shards | None = None,
) -> tuple[list[Result], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike.

    Documents with the same entry in `authors` never pair. Text that the `readings` or the
    `earlier` work hold is put down to that source, and makes no pair within the set.
    """
    if "cover" in settings.excluded:
        documents = mark_shared_forms(documents, authors or range(len(documents)))
    corpora = [
        _outside(each, documents, settings) for each in (readings, earlier) if each is not None
    ]
    is_large = sum(len(each.text) for each in documents) > SEMANTIC.small_set_characters
    job = replace(job, log=ReadLog(), model=settings.model if is_large else None)
    with temporary_index(documents, job) as index:
        members = {document.name: number for number, document in enumerate(documents)}
        assert len(index) == len(members)
        own = IndexCorpus(
            index,
            max_sources=int(interpolate(RETRIEVAL.sources_by_set_size, len(index))),
            members=members,
            writers=np.unique(authors, return_inverse=True)[1]
            if authors
            else np.arange(len(index)),
        )
        if earlier is not None:
            corpora[-1] = replace(corpora[-1], classmates=own)
        if corpora:
            # A rewording of a reading must not pair with a classmate who pasted that reading. So a
            # first pass finds what each member, as a source, owes to the readings or earlier work.
            first = _detect_all(
                documents, corpora, replace(settings, model=None, baseline=None), job
            )
            spans = ([(each.start, each.end) for each in result.passages] for result in first)
            own = replace(own, attributed=dict(enumerate(spans)))
        if settings.model:
            own = replace(own, vectors=_embed_all(documents, settings.model, job))
        results = _detect_all(documents, [*corpora, own], settings, job)
    return results, sorted(_pairs(results, settings), key=_rank)


def _outside(index: Shards, documents: Sequence[Document], settings: Settings) -> IndexCorpus:
    """Readings or earlier work as a corpus. It may hold the set itself, which is passed over."""
    corpus = open_corpus(index, settings)
    members = {number for each in documents for number in own_entries(index, each, corpus.home)}
    return replace(corpus, skip_self=False, excluded_documents=tuple(sorted(members)))


def _batches(documents: Sequence[Document], count: int) -> list[list[Document]]:
    """At least `count` batches of about equal size, if there are enough documents."""
    ends = np.cumsum([len(document.text) + 1 for document in documents])
    numbers = ends // min(BATCH_BYTES, ends[-1] // count + 1)
    return [
        [each for _, each in batch] for _, batch in groupby(zip(numbers, documents), lambda p: p[0])
    ]


def _detect_batch(
    shared: tuple[Sequence[IndexCorpus], Settings], batch: list[Document]
) -> list[Result]:
    return detect(batch, *shared)


def _detect_all(
    documents: Sequence[Document], corpora: Sequence[IndexCorpus], settings: Settings, job: Job
) -> list[Result]:
    batches = _batches(documents, job.workers.width)
    outcomes = logged(job.workers.map_sharing(_detect_batch, (corpora, settings), batches), job)
    return [each for each in outcomes if isinstance(each, Result)]


def _embed_batch(model: Model, batch: list[Document]) -> dict[str, Floats]:
    from plagcheck.detect.retrieve.semantic import sentence_texts

    texts = map(AnalysedText.of, batch)
    sentences = [each for text in texts for each in sentence_texts(text, text.sentences)]
    return dict(zip(sentences, model.embed(sentences)))


def _embed_all(documents: Sequence[Document], model: Model, job: Job) -> dict[str, Floats]:
    """Every sentence of the set is embedded once, and not again by each worker that meets it."""
    vectors: dict[str, Floats] = {}
    batches = _batches(documents, 4 * job.workers.width)
    for done, embedded in enumerate(job.workers.map(partial(_embed_batch, model), batches), 1):
        vectors |= embedded
        job.progress("Embedding", done, len(batches))
    return vectors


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


def _pairs(results: Sequence[Result], settings: Settings) -> Iterator[Pair]:
    members = {result.document: result for result in results}
    shares = {(r.document, each.source): each for r in results for each in r.sources}
    found: dict[tuple[str, str | None], list[Passage]] = defaultdict(list)
    for result in results:
        for passage in result.passages:
            found[result.document, passage.source].append(passage)
    done = set()
    for result in results:
        a = result.document
        for b in (each.source for each in result.sources if (each.source, a) not in done):
            done.add((a, b))
            passages = tuple(found[a, b])
            ours, theirs = shares[a, b], shares.get((b, a), Source(a, 0.0))
            if b in members and (b, a) not in shares:
                theirs = _share_of_source(passages, members[b])
            best = max(ours, theirs, key=lambda share: share.score)
            pair = Pair(
                *(a, b, best.score, ours.score, theirs.score, False, passages),
                *(best.verbatim_score, best.reworded_score),
                b_is_source=b not in members,
            )
            yield decide_pair(pair, found.get((b, a), ()), settings)
