"""Passages from a filter alone: runs of hits too long to be chance."""

from __future__ import annotations

import math

from plagcheck.core.arrays import Array, runs
from plagcheck.detect import tuning
from plagcheck.detect.match import Match
from plagcheck.detect.suspect import Suspect
from plagcheck.index.catalog import digest_of
from plagcheck.index.shards import Shards
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.notes import Note

_CHARACTERS_PER_WORD = 5


def _shortest_run(ngrams: int, rate: float) -> float:
    """The length of a run that chance hits at this rate all but never reach."""
    if rate >= 1:
        return math.inf
    return math.ceil(math.log(tuning.CHANCE_PASSAGES / ngrams) / math.log(max(rate, 1e-300)))


def probable_matches(
    index: Shards, suspect: Suspect, ngrams: Ngrams, held: Array
) -> tuple[list[Match], list[Note]]:
    spec, rate = index.settings.spec, index.expected_fpr
    # A large corpus really holds many of any text's n-grams, though never in a row.
    natural = min(0.8, tuning.NATURAL_RATE * (index.load / tuning.NATURAL_LOAD) ** 0.25)
    starts, ends = runs(held)
    long = ends - starts >= _shortest_run(len(ngrams), max(rate, natural))
    is_indexed = held.all() and index.holds(digest_of(suspect.document.text))
    matches = [
        Match(start, end, 0, 0)
        for start, end in zip(
            ngrams.first[starts[long | is_indexed]].tolist(),
            ngrams.end[ends[long | is_indexed] - 1].tolist(),
        )
        if suspect.analysis.words(start, end) >= suspect.min_words
    ]
    span = _shortest_run(len(ngrams), rate) + spec.size - 1
    words = span / (_CHARACTERS_PER_WORD if spec.unit == "char" else 1)
    if words <= max(suspect.min_words, tuning.RUN_WORDS, spec.size + 4):
        return matches, []
    missed = "any passage" if span > len(ngrams) else f"passages under {math.ceil(words):,} words"
    message = (
        f"the filter is too full (false-positive rate {rate:.0%}) to tell {missed} from chance. "
        "Build it with a lower --fpr"
    )
    return matches, [Note("filter-too-full", message)]
