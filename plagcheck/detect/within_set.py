"""Who shares text with whom: index the set, then check each document against the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plagcheck.detect.against_index import Checker, check_all
from plagcheck.detect.result import Pair, Passage, Result
from plagcheck.detect.retrieve import limits
from plagcheck.detect.settings import CheckSettings
from plagcheck.index.job import Job
from plagcheck.index.writing.building import temporary_index
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.text.tokens import count_words, tokenize

# A header in every document makes every pair share text. Past this many alignments, each
# document is paired with fewer of the others, so the work stays in step with the input.
_MOST_ALIGNMENTS, _FEWEST_PARTNERS = 10_000, 5


def compare_set(
    documents: Sequence[Document], settings: CheckSettings, job: Job
) -> tuple[list[Result], list[Pair]]:
    """Each document's result against all the others, and the pairs from most to least alike."""
    # Here a document is one of the sources that --ignore-common counts.
    others = None if settings.ignore_common is None else settings.ignore_common - 1
    settings = replace(settings, skip_self=True, ignore_common=others)
    partners = min(limits.MOST_SOURCES, max(_FEWEST_PARTNERS, _MOST_ALIGNMENTS // len(documents)))
    inner = replace(job, log=ReadLog())
    with temporary_index(documents, inner) as index:
        outcomes = list(
            check_all(Checker(index, settings, most_sources=partners), documents, inner)
        )
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    ranked = sorted(
        _pairs(results, settings.threshold), key=lambda p: (-p.score, -p.a_score - p.b_score)
    )
    return results, ranked


def _share_of_source(passages: Sequence[Passage], source: Result) -> float:
    """The source's share as the suspect's passages show it."""
    weight = reached = 0
    for start, end in sorted((p.source_start or 0, p.source_end or 0) for p in passages):
        if end > reached:
            weight += int(tokenize(source.text[max(start, reached) : end]).sizes[-1])
            reached = end
    return min(1.0, round(count_words(weight) / max(1, source.words), 6))


def _pairs(results: Sequence[Result], threshold: float) -> Iterator[Pair]:
    by_name = {result.document: result for result in results}
    shares = {(r.document, each.source): each.score for r in results for each in r.sources}
    done = set()
    for result in results:
        a = result.document
        for b in (each.source for each in result.sources if (each.source, a) not in done):
            done.add((a, b))
            passages = tuple(passage for passage in result.passages if passage.source == b)
            a_score = shares[a, b]
            b_score = shares.get((b, a))
            if b_score is None:
                b_score = 0.0 if by_name[b].excluded else _share_of_source(passages, by_name[b])
            best = max(a_score, b_score)
            yield Pair(a, b, best, a_score, b_score, best > threshold, passages)
