"""N-grams of words or characters, as hashes. Strings are made only on request."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, ranges
from plagcheck.core.filters.items import Items, Spellings
from plagcheck.core.hashing import hash_spans, hash_windows, mix
from plagcheck.errors import SettingError
from plagcheck.text.characters import code_points
from plagcheck.text.tokens import WORD, Tokens, character_starts

UNITS = ("word", "char")
MAX_SIZE = 100_000


@dataclass(frozen=True)
class Ngrams:
    """N-gram i runs from token first[i] to before token end[i], within one text."""

    hashes: Hashes
    first: Ints
    end: Ints
    spellings: Spellings | None = None

    def __len__(self) -> int:
        return len(self.hashes)

    @property
    def items(self) -> Items:
        return Items(self.hashes, self.spellings)

    def select(self, chosen: Ints | Mask | slice) -> Ngrams:
        spelled = self.spellings
        if spelled:
            spelled = Spellings(spelled.data, spelled.starts[chosen], spelled.ends[chosen])
        return Ngrams(self.hashes[chosen], self.first[chosen], self.end[chosen], spelled)

    def strings(self) -> Iterator[str]:
        assert self.spellings is not None
        data = self.spellings.data
        for start, end in zip(self.spellings.starts.tolist(), self.spellings.ends.tolist()):
            yield data[start:end].decode()


@dataclass(frozen=True)
class NgramSpec:
    size: int = 4
    unit: str = "word"

    def __post_init__(self) -> None:
        if not 1 <= self.size <= MAX_SIZE:
            raise SettingError(f"an n-gram's length is from 1 to {MAX_SIZE:,}, not {self.size}")
        if self.unit not in UNITS:
            raise SettingError(f"the unit is word or char, not {self.unit!r}")

    def __str__(self) -> str:
        return f"{'character' if self.unit == 'char' else 'word'} {self.size}-grams"

    def of(self, tokens: Tokens, *, spelled: bool = False) -> Ngrams:
        if self.unit == "char":
            return _character_ngrams(tokens, self.size)
        ngrams = word_ngrams(tokens, self.size)
        if not spelled:
            return ngrams
        clean = tokens.cleaned()
        spellings = Spellings(clean.data, clean.starts[ngrams.first], clean.ends[ngrams.end - 1])
        return Ngrams(ngrams.hashes, ngrams.first, ngrams.end, spellings)


def word_ngrams(tokens: Tokens, size: int) -> Ngrams:
    """From each token, the shortest run that weighs `size` words."""
    counts = np.diff(tokens.bounds)
    if tokens.weights is None:
        first = ranges(tokens.bounds[:-1], np.maximum(counts - size + 1, 0))
        return Ngrams(hash_windows(tokens.hashes, size).take(first), first, first + size)
    # Weights are multiples of a third of a word, so a table finds the token at any weight.
    thirds = tokens.sizes // (WORD // 3)
    reached = np.repeat(np.arange(1, len(tokens) + 2), np.diff(thirds, append=thirds[-1] + 1))
    end = reached.take(thirds[:-1] + (3 * size - 1), mode="clip")
    first = np.flatnonzero(end <= np.repeat(tokens.bounds[1:], counts))
    end = end.take(first)
    return Ngrams(hash_spans(tokens.hashes, first, end), first, end)


def _character_ngrams(tokens: Tokens, size: int) -> Ngrams:
    clean = tokens.cleaned()
    places = character_starts(clean.data)
    starts, ends = np.searchsorted(places, clean.starts), np.searchsorted(places, clean.ends)
    filled = np.flatnonzero(np.diff(tokens.bounds))
    text_starts, text_ends = starts[tokens.bounds[filled]], ends[tokens.bounds[filled + 1] - 1]
    at = ranges(text_starts, np.maximum(text_ends - text_starts - size + 1, 0))
    letters = mix(code_points(clean.data.decode()).astype(np.uint64))
    token_at = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(letters)))
    spellings = Spellings(clean.data, places[at], places[at + size])
    hashes = hash_windows(letters, size).take(at)
    return Ngrams(hashes, token_at[at], token_at[at + size - 1] + 1, spellings)
