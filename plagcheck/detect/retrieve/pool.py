"""The documents of an index as sources: who wrote them, and their analysed text."""

from __future__ import annotations

import weakref
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.retrieve.candidates import Window
from plagcheck.detect.retrieve.clues import Clues
from plagcheck.detect.settings import CheckSettings
from plagcheck.index.catalog import LENGTH, WORDS
from plagcheck.index.lookup import Shards
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.splitting import tokenize_apart

_CACHED_TOKENS = 600_000  # about 100 MB for each process


@dataclass
class Known:
    """What is worked out about a source, under these settings, once a match there needs it.

    `reasons` say why each of its tokens would be excluded from a suspect.
    """

    settings: CheckSettings
    reasons: Array | None = None
    clues: Clues | None = None


@dataclass
class Source:
    window: Window
    name: str
    analysis: Analysis
    known: Known | None = None


class _Cache:
    """The suspects of one run tend to share their sources."""

    def __init__(self) -> None:
        self.sources: OrderedDict[tuple[Window, str | None], Source] = OrderedDict()
        self.tokens = 0


_CACHES: weakref.WeakKeyDictionary[Shards, _Cache] = weakref.WeakKeyDictionary()


@dataclass(frozen=True)
class Pool:
    """`writers` numbers each document's author. Without it, each document has its own.

    No suspect finds the documents in `never`.
    """

    index: Shards
    writers: Array | None = None
    never: tuple[int, ...] = ()

    def writers_of(self, documents: Array) -> Array:
        return documents if self.writers is None else self.writers[documents]

    def by_same_writer(self, document: int) -> list[int]:
        if self.writers is None:
            return [document]
        numbers: list[int] = np.flatnonzero(self.writers == self.writers[document]).tolist()
        return numbers

    def barred(self, source: Source) -> list[int]:
        """The documents that a source would not find, if it were a suspect."""
        return [*self.by_same_writer(source.window.document), *self.never]

    @cached_property
    def writer_count(self) -> int:
        return len(self.index) if self.writers is None else int(self.writers.max()) + 1

    def others(self, own: Sequence[int]) -> int:
        """How many writers there are besides the one of these documents."""
        return self.writer_count - (len(own) if self.writers is None else 1)

    def words(self, document: int) -> int:
        shard, number = self.index.owner(document)
        return int(shard.catalog.row(number)[WORDS])

    def length(self, document: int) -> int:
        shard, number = self.index.owner(document)
        return int(shard.catalog.row(number)[LENGTH])

    def blocks(self, language: str | None, spots: Sequence[int]) -> list[Analysis]:
        places = (divmod(spot, 1 << BLOCK_BITS) for spot in spots)
        wanted = [(Window(number, range(at, at + 1)), language) for number, at in places]
        return [source.analysis for source in self.sources(wanted)]

    def sources(self, wanted: Sequence[tuple[Window, str | None]]) -> list[Source]:
        """Each window, analysed in the language that comes with it."""
        cache = _CACHES.setdefault(self.index, _Cache())
        while cache.tokens > _CACHED_TOKENS:
            cache.tokens -= len(cache.sources.popitem(last=False)[1].analysis) + 100
        missing = [key for key in dict.fromkeys(wanted) if key not in cache.sources]
        held = [(self.index.owner(window.document), window) for window, _ in missing]
        excerpts = [shard.texts.excerpt(number, each.blocks) for (shard, number), each in held]
        tokenized = tokenize_apart([excerpt.text for excerpt in excerpts])
        for (window, language), excerpt, tokens in zip(missing, excerpts, tokenized):
            name, analysis = self.index.name(window.document), Analysis(excerpt, tokens, language)
            cache.sources[window, language] = Source(window, name, analysis)
            cache.tokens += len(tokens) + 100
        for key in wanted:
            cache.sources.move_to_end(key)
        return [cache.sources[key] for key in wanted]
