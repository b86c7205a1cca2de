"""Passages from a filter alone: runs of hits too long to be chance."""

from __future__ import annotations

import math

import numpy as np

from plagcheck.core.arrays import Array, runs
from plagcheck.detect.align import tuning
from plagcheck.detect.align.match import Match
from plagcheck.detect.exclude.suspect import Suspect
from plagcheck.detect.retrieve import limits
from plagcheck.index.catalog import digest_of
from plagcheck.index.keys import PHRASE
from plagcheck.index.lookup import Shards
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.notes import Note
from plagcheck.text.tokens import tokenize

_CHARACTERS_PER_WORD = 5


def _shortest_run(ngrams: int, rate: float) -> float:
    """The length of a run that chance hits at this rate all but never reach."""
    if rate >= 1:
        return math.inf
    return math.ceil(math.log(limits.CHANCE_PASSAGES / ngrams) / math.log(max(rate, 1e-300)))


def _natural_rate(index: Shards, suspect: Suspect, words: float) -> float:
    """The share of an honest text's n-grams, each so many words long, that the corpus has."""
    of_phrases = min(0.8, limits.NATURAL_RATE * (index.load / limits.NATURAL_LOAD) ** 0.25)
    rate = float(of_phrases ** (words / PHRASE.size))
    if words < 2:  # such n-grams survive reversing the words, which measures the chance rate
        backwards = tokenize(
            " ".join(reversed(suspect.document.text.split())), index.settings.hashing
        )
        ngrams = index.settings.spec.of(backwards, spelled=index.has_exact_filter)
        held = index.screen(ngrams.items).any(axis=0)
        rate = max(rate, int(np.count_nonzero(held)) / (len(ngrams) + 1))
    return rate


def _too_full(rate: float, is_natural: bool, missed: str) -> Note:
    cause, remedy = f"is too full (false-positive rate {rate:.0%})", "a lower --fpr"
    if is_natural:
        cause, remedy = f"holds too many ({rate:.0%}) of any text's n-grams", "a longer --ngram"
    message = f"the filter {cause} to tell {missed} from chance. Build it with {remedy}"
    return Note("filter-too-full", message)


def probable_matches(
    index: Shards, suspect: Suspect, ngrams: Ngrams, held: Array, min_words: int
) -> tuple[list[Match], list[Note]]:
    if held.all() and index.holds(digest_of(suspect.document.text)):
        return [Match(0, len(suspect.analysis), 0, 0)], []
    spec, fpr = index.settings.spec, index.expected_fpr
    per_word = _CHARACTERS_PER_WORD if spec.unit == "char" else 1
    natural = _natural_rate(index, suspect, spec.size / per_word)
    by_error = _shortest_run(len(ngrams), fpr)
    # A word that the corpus has brings all of its character n-grams with it.
    by_nature = _shortest_run(len(ngrams), natural) * per_word
    starts, ends = runs(held)
    long = ends - starts >= max(by_error, by_nature)
    spans = zip(ngrams.first[starts[long]].tolist(), ngrams.end[ends[long] - 1].tolist())
    matches = [Match(a, b, 0, 0) for a, b in spans if suspect.analysis.words(a, b) >= min_words]
    is_natural = spec.size / per_word < 2 and by_nature > by_error
    span = (by_nature if is_natural else by_error) + spec.size - 1
    if span / per_word <= max(min_words, tuning.RUN_WORDS, spec.size + 4):
        return matches, []
    is_blind = span > len(ngrams)
    missed = "any passage" if is_blind else f"passages under {math.ceil(span / per_word):,} words"
    return matches, [_too_full(natural if is_natural else fpr, is_natural, missed)]
