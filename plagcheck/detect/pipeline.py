"""The steps of detection, in order. `check`, `pairs` and `align` all call `detect`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from plagcheck.core.arrays import keep_freed_memory
from plagcheck.detect.align.lexical import propose_matches
from plagcheck.detect.corpus import Corpus, IndexCorpus, PairedSources
from plagcheck.detect.hidden_prose import chain_runs, judge_chains_of_runs, retrieve_for_apparatus
from plagcheck.detect.judge.lexical import judge_matches
from plagcheck.detect.prepare.suspect import Suspect, prepare
from plagcheck.detect.result import Result
from plagcheck.detect.retrieve.lexical import retrieve_by_words
from plagcheck.detect.score.own_work import suggest_own
from plagcheck.detect.score.scoring import score
from plagcheck.detect.settings import Settings
from plagcheck.detect.texts.match import Finding
from plagcheck.detect.verdict import decide, rank_passages
from plagcheck.readers.document import Document


class Matcher(NamedTuple):
    """One way to find reuse, as its three steps. Each step's output is the next one's input.

    `retrieve` yields (suspect, candidates), with the suspect's common wording now marked.
    `align` turns those into proposals, and `judge` turns the proposals into findings.
    """

    retrieve: Callable[[Sequence[Suspect], Any, Settings], Iterable[tuple[Suspect, Any]]]
    align: Callable[[Suspect, Any], Iterable[Any]]
    judge: Callable[[Suspect, Iterable[Any]], Iterable[Finding]]


def detect(
    documents: Sequence[Document], corpora: Sequence[Corpus], settings: Settings
) -> list[Result]:
    """Check a batch of documents against the corpora.

    The corpora are in order of precedence: text that is found in one is not looked for in the
    later ones. So a class is checked against its readings first, and against itself last.
    """
    if not documents:
        return []
    keep_freed_memory()
    prepared = prepare(documents, settings)
    suspects, last = _match(prepared, corpora, settings), corpora[-1]
    results = []
    for suspect, own in zip(suspects, (_match_own_work(each, settings) for each in prepared)):
        result = decide(score(suspect, settings, own), settings)
        if not (isinstance(last, IndexCorpus) and last.members):  # In a set, pairs are judged.
            result = rank_passages(result, settings)
            if isinstance(last, IndexCorpus) and (notes := [*suggest_own(result, suspect, last)]):
                result = replace(result, notes=(*result.notes, *notes))
        results.append(result)
    return results


def _match(suspects: list[Suspect], corpora: Sequence[Corpus], settings: Settings) -> list[Suspect]:
    for retrieve, align, judge in _matchers(corpora[-1], settings):
        for rank, corpus in enumerate(corpora):
            suspects = [suspect.for_corpus(rank) for suspect in suspects]
            suspects = [
                suspect.with_findings(judge(suspect, align(suspect, candidates)), rank)
                for suspect, candidates in retrieve(suspects, corpus, settings)
            ]
    return suspects


def _match_own_work(suspect: Suspect, settings: Settings) -> list[Suspect]:
    """The suspect as it is aligned with each of its author's earlier works, but not with itself."""
    settings = replace(settings, skip_self=True) if settings.own else settings
    return [_match([suspect], [PairedSources([each])], settings)[0] for each in settings.own]


def _matchers(corpus: Corpus, settings: Settings) -> list[Matcher]:
    """Matching by meaning comes last, and takes only the words that are left.

    One corpus tells which matchers apply, since a filter-only index is always checked alone.
    """
    lexical = Matcher(retrieve_by_words, propose_matches, judge_matches)
    hidden = Matcher(retrieve_for_apparatus, chain_runs, judge_chains_of_runs)
    if settings.model:
        from plagcheck.detect.align.semantic import propose_chains
        from plagcheck.detect.judge.semantic import judge_chains
        from plagcheck.detect.retrieve.semantic import retrieve_by_meaning

        return [lexical, hidden, Matcher(retrieve_by_meaning, propose_chains, judge_chains)]
    if isinstance(corpus, IndexCorpus) and corpus.index.settings.filter_only:
        from plagcheck.detect.retrieve.filter_only import retrieve_from_filter

        # A filter holds no text to align with, so its long runs of hits are the findings.
        return [Matcher(retrieve_from_filter, lambda _, runs: runs, lambda _, runs: runs)]
    return [lexical, hidden]
