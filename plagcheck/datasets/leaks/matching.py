"""Verifying what the screen proposed: how much of a field a text really holds, and where.

Coverage is n-gram containment: the share of the field's own n-grams that lie in one stretch of
the text. It compares the letters themselves, so no hash can cause a match.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.datasets.leaks import tuning
from plagcheck.datasets.leaks.benchmark import Benchmark, Field
from plagcheck.datasets.leaks.letters import DIGITS, Letters, letter_bytes
from plagcheck.datasets.leaks.screen import Candidate
from plagcheck.datasets.leaks.tuning import NGRAM
from plagcheck.readers.records.markup import blanked

_NUMBER_WORD = re.compile(
    r"\b(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty|forty"
    r"|(?:thir|four|fif|six|seven|eigh|nine)t(?:een|y)|hundred|thousand|million|billion)\b",
    re.IGNORECASE,
)
_FIELDS_KEPT_READY = 2000


@dataclass(frozen=True)
class Leak:
    """texts[text][start:end] holds the share `coverage` of benchmark.fields[field]."""

    text: int
    field: int
    start: int
    end: int
    coverage: float


def _ngrams_avoiding(letters: str, avoided: Array) -> frozenset[str]:
    totals = offsets_of(avoided)
    starts = np.flatnonzero(totals[NGRAM:] == totals[:-NGRAM])
    return frozenset(letters[at : at + NGRAM] for at in starts.tolist())


def _main_stretch(places: list[int]) -> tuple[int, int]:
    """The first and last of the n-grams' places, less the few that chance put far from the rest."""
    groups = np.split(places, np.flatnonzero(np.diff(places) > tuning.STRAY_GAP) + 1)
    kept = [group for group in groups if len(group) > tuning.STRAY_NGRAMS] or groups
    return int(kept[0][0]), int(kept[-1][-1])


@dataclass(frozen=True)
class _Target:
    """A field made ready to match. With no `ngrams`, only the whole of it counts."""

    letters: str
    ngrams: frozenset[str] = frozenset()
    needed: float = 1

    def window(self, candidate: Candidate) -> slice:
        """The letters of the text in which the rest of the field could lie."""
        return slice(max(candidate.start - len(self.letters), 0), candidate.end + len(self.letters))

    def find(self, text: str) -> tuple[int, int, float] | None:
        """The first and the last letter of a match in the text, and the share that it covers."""
        if (at := text.find(self.letters)) >= 0:
            return at, at + len(self.letters) - 1, 1.0
        places = [at for at in range(len(text)) if text[at : at + NGRAM] in self.ngrams]
        held = len({text[at : at + NGRAM] for at in places})
        if held < self.needed:
            return None
        first, last = _main_stretch(places)
        return first, last + NGRAM - 1, held / len(self.ngrams)


@lru_cache(maxsize=_FIELDS_KEPT_READY)
def _target(field: Field, coverage: float) -> _Target:
    letters = Letters.of(field.text, field.with_digits)
    if field.stock is None:
        return _Target(letters.text)
    avoided = field.stock.copy()
    for number in _NUMBER_WORD.finditer(field.text):
        avoided[slice(*letters.places.searchsorted(number.span()))] = True
    ngrams = _ngrams_avoiding(letters.text, avoided)
    if len(ngrams) < tuning.FEWEST_NGRAMS:  # little is left, so the number words have to count
        ngrams = _ngrams_avoiding(letters.text, field.stock)
    needed = max(coverage * len(ngrams), min(len(ngrams), tuning.SHORTEST_MATCH))
    return _Target(letters.text, ngrams, needed)


def find_leaks(benchmark: Benchmark, texts: Sequence[str]) -> list[Leak]:
    """The best match of each field in each text, in order of text and place."""

    @cache
    def letters_of(number: int, with_digits: bool) -> Letters:
        return Letters.of(texts[number], with_digits)

    # Testing here spares most texts a call.
    texts = [blanked(t) if "<" in t or "&" in t or "\\" in t else t for t in texts]
    full = letter_bytes(texts)
    bare = [text.translate(None, DIGITS) for text in full]
    candidates = list(benchmark.letters.candidates(bare))
    if len(benchmark.digits):
        fewest = benchmark.fewest_digits
        numbered = [a if len(a) - len(b) >= fewest else b"" for a, b in zip(full, bare)]
        candidates += benchmark.digits.candidates(numbered)
    best: dict[tuple[int, int], Leak] = {}
    for candidate in candidates:
        field, key = benchmark.fields[candidate.field], (candidate.text, candidate.field)
        target = _target(field, benchmark.coverage)
        letters = letters_of(candidate.text, field.with_digits)
        window = target.window(candidate)
        match = target.find(letters.text[window])
        if match and (key not in best or match[2] > best[key].coverage):
            start, last = letters.places[window][list(match[:2])].tolist()
            best[key] = Leak(*key, start, last + 1, match[2])
    return sorted(best.values(), key=lambda leak: (leak.text, leak.start, leak.field))
