"""What a user chooses about an index."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from plagcheck.core.filters import sizing
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.kinds import make_filter
from plagcheck.errors import SettingError
from plagcheck.index.keys import PHRASE
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.respelling import HASHING


@dataclass(frozen=True)
class IndexSettings:
    """`capacity` is in distinct n-grams, for each file of the index. None sizes it to fit."""

    filter: str = "counting"
    spec: NgramSpec = field(default_factory=NgramSpec)
    fpr: float = 0.01
    bits: int | None = None
    hashes: int | None = None
    capacity: int | None = None
    counter_bits: int = 4
    filter_only: bool = False
    hashing: int = HASHING
    model: str | None = None  # the identity of the model whose gists it holds
    code: bool = False  # whether it was built with --code, and so holds source files too

    @property
    def confirms_hits(self) -> bool:
        """Whether postings hold the filter's own n-grams, and so expose its false positives."""
        return not self.filter_only and self.spec == PHRASE

    def for_shard(self, number: int) -> IndexSettings:
        """What sizes the filter of a folder's shard, counted from 0.

        Unconfirmed false positives add up over the shards, whose number is not known ahead. So
        each gets one term of a series that sums to the rate.
        """
        share = 1 if self.confirms_hits else 4 / ((number + 4) * (number + 5))
        return replace(self, fpr=self.fpr * share)

    def validate(self) -> None:
        """Refuse what can be refused before any document is read."""
        sizing.require_rate(self.fpr)
        sizing.require_positive(capacity=self.capacity, bits=self.bits, hashes=self.hashes)
        if self.filter_only and self.model:
            raise SettingError("--deep needs the text, which --filter-only leaves out. Give one")
        if self.filter_only and self.code:
            raise SettingError("--code needs the text, which --filter-only leaves out. Give one")
        takes_hashes = self.filter in ("counting", "bloom")
        if self.hashes is not None and not takes_hashes and self.hashes != 1:
            raise SettingError(f"the {self.filter} filter has one hash. Leave out --hashes")
        if self.bits is not None and self.filter == "exact":
            raise SettingError("the exact filter grows to fit. Leave out --bits")
        self.make_filter(self.capacity or 1)

    def make_filter(self, capacity: int) -> Filter:
        return make_filter(
            self.filter, capacity, self.fpr, self.bits, self.hashes, self.counter_bits
        )
