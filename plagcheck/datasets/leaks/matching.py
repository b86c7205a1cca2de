"""Verifying what the indexes proposed: how much of a field a text really holds, and where.

Coverage is n-gram containment: the share of the field's own n-grams that lie in one stretch of
the text. It compares the letters themselves, so no hash can cause a match.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from plagcheck.core.arrays import Mask, covered, offsets_of
from plagcheck.datasets.leaks.benchmark import BOILERPLATE, Benchmark
from plagcheck.datasets.leaks.letters import DIGITS, NUMBER, Letters, letter_bytes
from plagcheck.datasets.leaks.ngram_index import FieldCandidate
from plagcheck.datasets.leaks.tuning import NGRAM, TUNING
from plagcheck.datasets.leaks.whole_items import ItemMatch
from plagcheck.readers.records.markup import blanked
from plagcheck.text.characters import encode

_NUMBER_WORD = re.compile(
    r"\b(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty|forty"
    r"|(?:thir|four|fif|six|seven|eigh|nine)t(?:een|y)|hundred|thousand|million|billion)\b",
    re.IGNORECASE,
)
_CACHED_FIELDS = 2000


@dataclass(frozen=True)
class Leak:
    """texts[text][start:end] holds benchmark.fields[field].

    `kind` is verbatim, reworded or translated. A verbatim leak's `score` is its coverage.
    """

    text: int
    field: int
    start: int
    end: int
    score: float
    kind: str = "verbatim"


def _ngrams_avoiding(letters: str, avoided: Mask) -> frozenset[str]:
    totals = offsets_of(avoided)
    starts = np.flatnonzero(totals[NGRAM:] == totals[:-NGRAM])
    return frozenset(letters[at : at + NGRAM] for at in starts.tolist())


def _main_stretch(places: list[int]) -> tuple[int, int]:
    """The first and last of the n-grams' places, less the few that chance put far from the rest."""
    groups = np.split(places, np.flatnonzero(np.diff(places) > TUNING.stray_gap) + 1)
    kept = [group for group in groups if len(group) > TUNING.max_stray_ngrams] or groups
    return int(kept[0][0]), int(kept[-1][-1])


@dataclass(frozen=True)
class _FieldMatcher:
    """A field's letters, the n-grams that count, and how many of them a copy needs.

    `is_own` marks the letters that no other item shares. `numbers` has each number in the field,
    with the letter that it precedes.
    """

    letters: str
    ngrams: frozenset[str]
    needed: float
    is_own: Mask
    numbers: tuple[tuple[int, str], ...]

    def window(self, candidate: FieldCandidate) -> slice:
        """The letters of the text in which the rest of the field could lie."""
        return slice(max(candidate.start - len(self.letters), 0), candidate.end + len(self.letters))

    def find(self, text: str) -> ItemMatch | None:
        """The span of a match among the text's letters, and the share that it covers."""
        if (at := text.find(self.letters)) >= 0:
            return at, at + len(self.letters), 1.0
        places = [at for at in range(len(text)) if text[at : at + NGRAM] in self.ngrams]
        held = len({text[at : at + NGRAM] for at in places})
        if held < self.needed:
            return None
        first, last = _main_stretch(places)
        return first, last + NGRAM, held / len(self.ngrams)

    def is_stock_sentence(self, match: str, surroundings: str) -> bool:
        """Whether the letters of a short match lack what sets the field apart from others."""
        if len(match) > TUNING.max_sentence_letters:
            return False
        starts = np.flatnonzero(
            [self.letters[at : at + NGRAM] in match for at in range(len(self.letters) - NGRAM + 1)]
        )
        held = covered(len(self.letters), starts, starts + NGRAM)
        if self.is_own.sum() >= TUNING.min_own_letters and held[self.is_own].mean() < 0.5:
            return True
        outside = [n for at, n in self.numbers if not starts[0] < at < starts[-1] + NGRAM]
        missing = set(outside) - set(NUMBER.findall(surroundings))
        return len(missing) >= 2 and 2 * len(outside) > len(self.numbers)


@lru_cache(maxsize=_CACHED_FIELDS)
def _matcher(text: str, sharing: bytes, coverage: float) -> _FieldMatcher:
    text, codes = blanked(text), np.frombuffer(sharing, np.uint8)
    shared = codes == BOILERPLATE
    letters = Letters.of(text, with_digits=False)
    avoided = shared.copy()
    for number in _NUMBER_WORD.finditer(text):
        avoided[slice(*letters.places.searchsorted(number.span()))] = True
    ngrams = _ngrams_avoiding(letters.text, avoided)
    if len(ngrams) < TUNING.min_field_ngrams:  # little is left, so the number words have to count
        ngrams = _ngrams_avoiding(letters.text, shared)
    needed = max(coverage * len(ngrams), min(len(ngrams), TUNING.min_match_ngrams))
    numbers = ((int(letters.places.searchsorted(n.start())), n[0]) for n in NUMBER.finditer(text))
    return _FieldMatcher(letters.text, ngrams, needed, codes == 0, tuple(numbers))


def find_leaks(benchmark: Benchmark, texts: Sequence[str]) -> list[Leak]:
    """The best match of each field in each text, in order of text and place."""

    @cache
    def letters_of(number: int, with_digits: bool) -> Letters:
        return Letters.of(plain[number], with_digits)

    # Most texts have no markup, and testing for it here spares them a call.
    plain = [blanked(t) if "<" in t or "&" in t or "\\" in t else t for t in texts]
    full = letter_bytes(plain)
    best: dict[tuple[int, int], Leak] = {}
    for candidate in benchmark.ngrams.candidates([text.translate(None, DIGITS) for text in full]):
        key = candidate.text, candidate.field
        sharing = benchmark.sharing[candidate.field].tobytes()
        matcher = _matcher(benchmark.fields[candidate.field].text, sharing, benchmark.coverage)
        letters, window = letters_of(candidate.text, False), matcher.window(candidate)
        match = matcher.find(letters.text[window])
        if match and (key not in best or match[2] > best[key].score):
            start, last = letters.places[window][[match[0], match[1] - 1]].tolist()
            reach = len(benchmark.fields[candidate.field].text)
            around = plain[candidate.text][max(start - reach, 0) : last + reach]
            if not matcher.is_stock_sentence(letters.text[window][match[0] : match[1]], around):
                best[key] = Leak(*key, start, last + 1, match[2])
    proposed = benchmark.by_letters.find(full)
    if len(benchmark.by_characters):
        proposed |= benchmark.by_characters.find([encode(text) for text in texts])
    for text, number in sorted(proposed):
        item = benchmark.whole_items[number]
        if (text, item.field) in best or not item.may_be_in(full[text]):
            continue
        if match := item.find(texts[text], letters_of(text, True), benchmark.coverage):
            best[text, item.field] = Leak(text, item.field, *match)
    return sorted(best.values(), key=lambda leak: (leak.text, leak.start, leak.field))
