"""Passages from a filter alone: runs of hits that are too long to be chance."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from plagcheck.core.arrays import Mask, covered, runs
from plagcheck.detect.corpus import IndexCorpus
from plagcheck.detect.prepare.suspect import EMPTY_INDEX, Suspect, too_short
from plagcheck.detect.settings import Settings
from plagcheck.detect.texts.match import Finding, Match
from plagcheck.detect.tuning import ALIGNMENT, RETRIEVAL
from plagcheck.errors import SettingError
from plagcheck.index.catalog import digest_of
from plagcheck.index.keys import PHRASE
from plagcheck.index.lookup import Shards
from plagcheck.index.search import BatchLookup
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.notes import Note

_CHARACTERS_PER_WORD = 5


def retrieve_from_filter(
    suspects: Sequence[Suspect], corpus: IndexCorpus, settings: Settings
) -> Iterator[tuple[Suspect, list[Finding]]]:
    index = corpus.index
    for suspect in suspects:
        document, own = suspect.document, corpus.own_documents(suspect.document)
        if changed := [each for each in own if index.digest(each) != digest_of(document.text)]:
            raise SettingError(
                f"{document.name} has changed since it went into the filter-only index "
                f"{index.owner(changed[0])[0].path}, so --skip-self cannot leave it out. "
                "Build the index again"
            )
        lookup = BatchLookup(index, [document.text], [own])
        if not lookup.ngram_counts[0]:
            yield suspect.with_retrieval(0, [too_short(index.settings.spec)]), []
            continue
        found = [_long_runs(index, suspect, *hits, settings) for hits in lookup.filter_hits()]
        notes = [note for _, some in found for note in some] if len(index) else [EMPTY_INDEX]
        # Two files of the index may both hold a passage, so the runs are merged by token.
        spans = np.array([span for some, _ in found for span in some], np.int64).reshape(-1, 2)
        whole = Finding(Match(0, len(suspect.text), 0, 0))
        parts = whole.parts(covered(len(suspect.text), *spans.T) & (suspect.reasons == 0))
        findings = [
            p for p in parts if suspect.text.words(p.match.start, p.match.end) >= suspect.min_words
        ]
        yield suspect.with_retrieval(lookup.containments()[0], notes), findings


def _chance_run(ngrams: int, rate: float) -> float:
    """The length of a run that chance hits at this rate almost never reach."""
    if rate >= 1:
        return math.inf
    return math.ceil(math.log(RETRIEVAL.chance_passages / ngrams) / math.log(max(rate, 1e-300)))


def _natural_rate(index: Shards, suspect: Suspect, words: float) -> float:
    """The share of an honest text's n-grams, each so many words long, that the corpus has."""
    load, rate = RETRIEVAL.natural_hits
    rate = float(min(0.8, rate * (index.load / load) ** 0.25) ** (words / PHRASE.size))
    if words < 2:  # Such n-grams survive reversing the words, so that measures the chance rate.
        backwards = " ".join(reversed(suspect.document.text.split()))
        for _, held in BatchLookup(index, [backwards], [()]).filter_hits():
            rate = max(rate, int(held.sum()) / (len(held) + 1))
    return rate


def _long_runs(
    index: Shards, suspect: Suspect, ngrams: Ngrams, held: Mask, settings: Settings
) -> tuple[list[tuple[int, int]], list[Note]]:
    """The runs of held n-grams that chance cannot explain, and a note if short ones are missed."""
    if held.all() and index.holds(digest_of(suspect.document.text)):
        return [(0, len(suspect.text))], []
    spec, fpr = index.settings.spec, index.expected_fpr
    per_word = _CHARACTERS_PER_WORD if spec.unit == "char" else 1
    natural = _natural_rate(index, suspect, spec.size / per_word)
    by_error = _chance_run(max(1, len(ngrams)), fpr)
    # A word that the corpus has brings all of its character n-grams with it.
    by_nature = _chance_run(max(1, len(ngrams)), natural) * per_word
    starts, ends = runs(held)
    long = ends - starts >= max(by_error, by_nature)
    spans = zip(ngrams.first[starts[long]].tolist(), ngrams.end[ends[long] - 1].tolist())
    found = [(a, b) for a, b in spans if suspect.text.words(a, b) >= settings.min_words]
    is_natural = spec.size / per_word < 2 and by_nature > by_error
    span = (by_nature if is_natural else by_error) + spec.size - 1
    if span / per_word <= max(settings.min_words, ALIGNMENT.run_words, spec.size + 4):
        return found, []
    is_blind = span > len(ngrams)
    missed = "any passage" if is_blind else f"passages under {math.ceil(span / per_word):,} words"
    cause, remedy = f"is too full (false-positive rate {fpr:.0%})", "a lower --fpr"
    if is_natural:
        cause, remedy = f"holds too many ({natural:.0%}) of any text's n-grams", "a longer --ngram"
    message = f"the filter {cause} to tell {missed} from chance. Build it with {remedy}"
    return found, [Note("filter-too-full", message)]
