"""What makes two texts near-duplicates, and the constants that tune the search for them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import offsets_of
from plagcheck.core.lsh import Banding, slices
from plagcheck.dupes.symbols import with_symbols_as_words
from plagcheck.errors import SettingError
from plagcheck.readers.document import ReadOptions
from plagcheck.text.respelling import HASHING
from plagcheck.text.shingles import Shingles, clean_texts, require_shingle_size, shingle

# Bytes of input in a reading task. More saves calls; less keeps the arrays in cache.
READING_BATCH = 250_000
# Bytes of text compressed together. More is smaller; less is quicker to fetch one text from.
BLOCK_BYTES = 32_000
# The chance that a pair at the threshold is turned down on its signatures alone. More spares
# exact comparisons, and adds to the chance of a miss.
SCREENING_RISK = 1e-6
# Pairs verified in one round, and characters of text in one task of it. More costs memory;
# less makes the same texts be shingled more often.
ROUND_PAIRS = 1 << 20
TASK_CHARACTERS = 1 << 20
# Past this many pairs in buckets, a search for groups passes over pairs that are already in
# one group. That keeps it near linear, and leaves the count of pairs a lower bound.
CROWDED_LOAD = 20_000_000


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

    @cached_property
    def banding(self) -> Banding:
        return Banding.choose(self.threshold, self.hashes, self.rows)

    def reading(self, options: ReadOptions) -> ReadOptions:
        """HTML in a record stays if it is code, and under the first rules, which kept it."""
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
