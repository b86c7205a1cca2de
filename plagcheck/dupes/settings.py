"""What makes two texts near-duplicates, and the constants that tune the search for them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from plagcheck.core.arrays import Hashes, distinct, offsets_of
from plagcheck.core.lsh import Banding, slices
from plagcheck.core.minhash import MinHash, sign
from plagcheck.dupes.symbols import with_symbols_as_words
from plagcheck.errors import SettingError
from plagcheck.readers.document import ReadOptions
from plagcheck.text.respelling import HASHING
from plagcheck.text.shingles import (
    Shingles,
    clean_texts,
    dropped_words,
    require_shingle_size,
    shingle,
)

READING_BATCH = 250_000
"""Bytes of input in a reading task. More saves calls, and less keeps the arrays in cache."""
BLOCK_BYTES = 32_000
"""Bytes of text compressed together. More compresses better, and less is quicker to fetch from."""
SCREENING_RISK = 1e-6
"""The chance that a pair at the threshold is rejected on its signatures alone."""
ROUND_PAIRS, TASK_CHARACTERS = 1 << 19, 1 << 20
"""The sizes of a round and a task of verification. Smaller ones shingle a text more often."""
LONG_TEXT = 1 << 20
"""A text of more characters is cleaned and shingled in pieces, which bounds the memory for it."""
RUN_DOCUMENTS = 1 << 17
"""Documents whose band keys are sorted and spilled together. More costs memory, and saves seeks."""
JOINED_ENTRIES = 1 << 20
"""Small tables are joined in one task, up to about this many entries."""
CROWDED_LOAD = 1_000_000
"""Past this many pairs in buckets, or more in a large search, they are no longer all verified."""
CROWDED_BUCKET = 128
"""A bucket with more members than this is taken for the sign of a template."""
RESIDUE_LOAD = 3_000_000
"""Candidates to list among templated documents. More finds pairs that share less, but is slower."""


@dataclass(frozen=True)
class DupeSettings:
    """`dropped` holds the stop words themselves, so a saved file outlives changes to a list.

    `symbols` keeps operators and brackets. `hashing` is the version of the rules for words.
    With `by_field`, all of a record's fields of text are read, and each must be alike.
    With `by_answer`, answers and labels must be the same.
    """

    threshold: float = 0.8
    shingle: int = 5
    hashes: int = 102
    rows: int | None = None
    dropped: tuple[str, ...] = ()
    seed: int = 0
    symbols: bool = False
    hashing: int = HASHING
    by_field: bool = True
    by_answer: bool = True

    def __post_init__(self) -> None:
        require_shingle_size(self.shingle)
        if not 1 <= self.hashing <= HASHING:
            raise SettingError(f"there is no hashing version {self.hashing}. Upgrade plagcheck")
        _ = self.banding

    @classmethod
    def from_options(
        cls, language: str, keep_stopwords: bool, keep_symbols: bool, **others: Any
    ) -> DupeSettings:
        # In code and formulas, `a`, `i`, `if` and `in` carry meaning too.
        dropped = () if keep_stopwords or keep_symbols else dropped_words(language.lower())
        return cls(dropped=dropped, symbols=keep_symbols, **others)

    @cached_property
    def banding(self) -> Banding:
        return Banding.choose(self.threshold, self.hashes, self.rows)

    def reading(self, options: ReadOptions) -> ReadOptions:
        """HTML in a record is kept with `symbols`, and by files of hashing version 1."""
        if self.hashing == 1:
            return replace(options, keeps_markup=True)
        return replace(
            options, keeps_markup=self.symbols, purpose="dupes", all_text_fields=self.by_field
        )

    def clean(self, texts: Sequence[str]) -> list[str]:
        if self.symbols:
            texts = [with_symbols_as_words(text) for text in texts]
        if max(map(len, texts), default=0) <= LONG_TEXT:
            return clean_texts(texts, self.dropped, self.hashing)
        clean = partial(clean_texts, dropped=self.dropped, hashing=self.hashing)
        return [" ".join(filter(None, (clean([p])[0] for p in _pieces(text)))) for text in texts]

    def shingle_sets(self, cleaned: Sequence[str]) -> Shingles:
        """Shingle a batch at a time, since that takes several times the memory of its result."""
        batches = slices(np.array([len(text) for text in cleaned]), READING_BATCH)
        return join_sets([self._shingle(cleaned[part]).as_sets() for part in batches])

    def sign(self, cleaned: Sequence[str]) -> Hashes:
        is_long = max(map(len, cleaned), default=0) > LONG_TEXT
        shingles = self.shingle_sets(cleaned) if is_long else shingle(cleaned, self.shingle)
        return sign(MinHash(self.hashes, self.seed), shingles.hashes, shingles.offsets)

    def _shingle(self, cleaned: Sequence[str]) -> Shingles:
        """A long text is always alone in its batch. Its repeats are dropped piece by piece."""
        if len(text := cleaned[0]) <= LONG_TEXT:
            return shingle(cleaned, self.shingle)
        found = [np.empty(0, np.uint64)]
        for at in range(0, len(text) - self.shingle + 1, LONG_TEXT):
            piece = text[at : at + LONG_TEXT + self.shingle - 1]
            found.append(distinct(shingle([piece], self.shingle).hashes))
            if sum(map(len, found)) > 2 * len(found[0]):
                found = [distinct(np.concatenate(found))]
        return Shingles(np.concatenate(found), offsets_of([sum(map(len, found))]))


def _pieces(text: str) -> Iterator[str]:
    """Cut a text into pieces of at most LONG_TEXT characters, at a space where there is one."""
    start = 0
    while len(text) - start > LONG_TEXT:
        end = text.rfind(" ", start, start + LONG_TEXT) + 1 or start + LONG_TEXT
        yield text[start:end]
        start = end
    yield text[start:]


def join_sets(parts: Sequence[Shingles]) -> Shingles:
    sizes = np.concatenate([np.diff(part.offsets) for part in parts])
    return Shingles(np.concatenate([part.hashes for part in parts]), offsets_of(sizes))
