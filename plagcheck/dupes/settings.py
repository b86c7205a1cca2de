"""What makes two texts near-duplicates, and the constants that tune the search for them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from plagcheck.core.arrays import offsets_of
from plagcheck.core.lsh import Banding, slices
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
ROUND_PAIRS = TASK_CHARACTERS = 1 << 20
"""The sizes of a round and a task of verification. Smaller ones shingle a text more often."""
CROWDED_LOAD = 20_000_000
"""With more pairs than this in buckets, a search skips pairs whose outcome is already settled."""


@dataclass(frozen=True)
class DupeSettings:
    """`dropped` holds the stop words themselves, so a saved file outlives changes to a list.

    `symbols` keeps operators and brackets. `hashing` is the version of the rules for words.
    """

    threshold: float = 0.8
    shingle: int = 5
    hashes: int = 102
    rows: int | None = None
    dropped: tuple[str, ...] = ()
    seed: int = 0
    symbols: bool = False
    hashing: int = HASHING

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
        return replace(options, keeps_markup=self.symbols, purpose="dupes")

    def clean(self, texts: Sequence[str]) -> list[str]:
        if self.symbols:
            texts = [with_symbols_as_words(text) for text in texts]
        return clean_texts(texts, self.dropped, self.hashing)

    def shingle_sets(self, texts: Sequence[str]) -> Shingles:
        """A batch at a time, since the work takes several times the memory of its result."""
        parts = [
            shingle(self.clean(texts[part]), self.shingle).as_sets()
            for part in slices(np.array([len(text) for text in texts]), READING_BATCH)
        ]
        sizes = np.concatenate([np.diff(part.offsets) for part in parts])
        return Shingles(np.concatenate([part.hashes for part in parts]), offsets_of(sizes))
