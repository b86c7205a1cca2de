"""What suspects are checked against: an index, or one given document for each suspect."""

from __future__ import annotations

import os
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from plagcheck.core.arrays import Floats, Ints
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import RETRIEVAL
from plagcheck.index.catalog import LENGTH, WORDS
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.readers.document import Document
from plagcheck.text.tokens import tokenize_apart

Key = TypeVar("Key", bound=Hashable)
Text = TypeVar("Text", bound=Sized)


class Window(NamedTuple):
    """Neighbouring blocks of a document, and the language in which to analyse them."""

    document: int
    blocks: range
    language: str | None


class TextCache:
    """Keeps the most recently used texts, since the suspects of one run tend to share sources."""

    def __init__(self) -> None:
        self._texts: OrderedDict[Hashable, Any] = OrderedDict()
        self._tokens = 0

    def get(self, keys: Sequence[Key], make: Callable[[list[Key]], list[Text]]) -> list[Text]:
        """`make` is called once, for all the keys that are missing."""
        while self._tokens > RETRIEVAL.cached_tokens:
            self._tokens -= len(self._texts.popitem(last=False)[1]) + 100
        if missing := [key for key in dict.fromkeys(keys) if key not in self._texts]:
            for key, text in zip(missing, make(missing)):
                self._texts[key] = text
                self._tokens += len(text) + 100  # An empty text takes some memory too.
        for key in keys:
            self._texts.move_to_end(key)
        return [self._texts[key] for key in keys]


@dataclass(frozen=True, eq=False)
class IndexCorpus:
    """An index, for one run with one set of settings."""

    index: Shards
    skip_self: bool = False
    home: str = field(default_factory=os.getcwd)
    """The folder that the suspects' names are relative to."""
    excluded_documents: tuple[int, ...] = ()
    """The documents that no suspect finds."""
    max_sources: int = RETRIEVAL.max_sources
    classmates: IndexCorpus | None = None
    """For earlier work: the suspects' own set, whose common phrases are no sign of copying."""

    # The rest is for `pairs`, where the suspects are the index's own documents.
    members: Mapping[str, int] = field(default_factory=dict)
    """Each document's number, by its name."""
    writers: Ints | None = None
    """The number of each document's author."""
    attributed: Mapping[int, Sequence[tuple[int, int]]] = field(default_factory=dict)
    """For each document, the spans of characters that were found in readings or earlier work."""
    vectors: Mapping[str, Floats] | None = None
    """With --deep, the vector of every sentence."""

    @cached_property
    def source_cache(self) -> TextCache:
        return TextCache()

    @cached_property
    def _text_cache(self) -> TextCache:
        return TextCache()

    def own_documents(self, suspect: Document) -> list[int]:
        """The documents that a suspect must not find."""
        if self.members:
            return self.by_same_writer(self.members[suspect.name])
        own = own_entries(self.index, suspect, self.home) if self.skip_self else []
        return [*own, *self.excluded_documents]

    def writers_of(self, documents: Ints) -> Ints:
        return documents if self.writers is None else self.writers[documents]

    def by_same_writer(self, document: int) -> list[int]:
        if self.writers is None:
            return [document]
        return list(map(int, np.flatnonzero(self.writers == self.writers[document])))

    @cached_property
    def writer_count(self) -> int:
        return len(self.index) if self.writers is None else int(self.writers.max()) + 1

    def other_writers(self, own: Sequence[int]) -> int:
        """How many writers there are besides the one of these documents."""
        return self.writer_count - (len(own) if self.writers is None else 1)

    def has_background(self, own: Sequence[int]) -> bool:
        """Whether enough writers, besides a suspect's and a source's, show what is usual."""
        return self.other_writers(own) - 1 >= RETRIEVAL.min_background_writers

    def word_count(self, document: int) -> int:
        shard, number = self.index.owner(document)
        return int(shard.catalog.row(number)[WORDS])

    def length(self, document: int) -> int:
        shard, number = self.index.owner(document)
        return int(shard.catalog.row(number)[LENGTH])

    def blocks(self, document: int) -> range:
        shard, number = self.index.owner(document)
        return range(len(shard.texts.blocks_of(number)))

    def read(self, windows: Sequence[Window]) -> list[AnalysedText]:
        return self._text_cache.get(windows, self._read)

    def _read(self, windows: list[Window]) -> list[AnalysedText]:
        held = [(*self.index.owner(window.document), window.blocks) for window in windows]
        excerpts = [shard.texts.excerpt(number, blocks) for shard, number, blocks in held]
        tokens = tokenize_apart([excerpt.text for excerpt in excerpts])
        return list(map(AnalysedText, excerpts, tokens, (each.language for each in windows)))


@dataclass(frozen=True)
class PairedSources:
    """For `align`: suspect i is compared with documents[i] alone."""

    documents: Sequence[Document]


Corpus = IndexCorpus | PairedSources
