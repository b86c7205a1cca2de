"""The text that experiments run on, capped so that any input takes bounded time and memory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Ints
from plagcheck.core.filters.items import Items
from plagcheck.errors import PlagcheckError
from plagcheck.readers.document import Document
from plagcheck.text.ngrams import Ngrams, NgramSpec
from plagcheck.text.shingles import clean_texts, dropped_words
from plagcheck.text.tokens import Tokens, tokenize

MAX_CHARACTERS = 10_000_000
MAX_ITEMS = 1_000_000
MIN_ITEMS = 1_000
# Bounds the n-grams that are spelled out, however long --ngram makes them.
_MAX_ITEM_BYTES = 40_000_000
_MAX_NGRAMS = 2_000_000
SHINGLE = 5
# The fewest texts that make 10,000 different pairs.
MIN_TEXTS = 142
_PASSAGE_WORDS = 100


class TooLittleTextError(PlagcheckError):
    """The input is too small for an experiment."""


@dataclass(frozen=True)
class Material:
    """`cut` says that the input went on after these texts."""

    name: str
    texts: Sequence[str]
    spec: NgramSpec
    cut: bool = False

    @classmethod
    def of(cls, name: str, documents: Iterable[Document], spec: NgramSpec) -> Material:
        """Stops reading at MAX_CHARACTERS."""
        texts, room = [], MAX_CHARACTERS
        for document in documents:
            texts.append(document.text[:room])
            room -= len(document.text) + 1
            if room < 0:
                return cls(name, texts, spec, cut=True)
        return cls(name, texts, spec)

    @property
    def origin(self) -> str:
        return f"the first {MAX_CHARACTERS:,} characters of {self.name}" if self.cut else self.name

    def require(self, needed: int, present: int, what: str) -> None:
        if present < needed:
            raise TooLittleTextError(
                f"needs at least {needed:,} {what}, and {self.origin} has {present:,}. "
                "Give more text, or no PATH to use generated text"
            )

    @cached_property
    def tokens(self) -> Tokens:
        return tokenize(self.texts)

    @cached_property
    def _joined(self) -> str:
        return "\n".join(self.texts)

    def _edges(self, start: int, end: int) -> list[int]:
        edges: list[int] = self.tokens.starts[start : end + 1].tolist()
        return edges if end < len(self.tokens) else [*edges, len(self._joined)]

    def passage(self, start: int, end: int) -> str:
        """A run of tokens as written, since alignment reads punctuation and case too."""
        return self._joined[self._edges(start, start)[0] : self._edges(end, end)[0]]

    def words(self, start: int, end: int) -> list[str]:
        """A run of tokens as written, with a string for each token."""
        return [self._joined[a:b] for a, b in pairwise(self._edges(start, end))]

    @cached_property
    def _leading(self) -> tuple[Ngrams, Ints, bool]:
        """The n-grams that fit the caps, where each first occurs, and whether that is all."""
        tokens, whole = self.tokens, True
        if self.spec.unit == "char" and tokens.text_starts[-1] > _MAX_NGRAMS:
            starts = tokens.text_starts.tolist()
            texts = [text[: max(0, _MAX_NGRAMS - at)] for text, at in zip(self.texts, starts)]
            tokens, whole = tokenize(texts), False
        ngrams = self.spec.of(tokens, spelled=True)
        assert ngrams.spellings is not None
        firsts = np.sort(np.unique(ngrams.hashes, return_index=True)[1])
        sizes = np.cumsum(ngrams.spellings.ends[firsts] - ngrams.spellings.starts[firsts])
        kept = min(MAX_ITEMS, max(MIN_ITEMS, int(np.searchsorted(sizes, _MAX_ITEM_BYTES))))
        if kept < len(firsts):
            return ngrams.select(slice(firsts[kept])), firsts[:kept], False
        return ngrams, firsts, whole

    def require_ngrams(self, needed: int, distinct: bool = True) -> None:
        present = len(self.firsts if distinct else self.stream)
        what = f"{'distinct ' * distinct}{self.spec}"
        if present < needed and not self._leading[2]:
            raise TooLittleTextError(
                f"needs at least {needed:,} {what}, and the part of {self.origin} that fits in "
                f"memory has {present:,}. Choose another --ngram"
            )
        self.require(needed, present, what)

    @property
    def stream(self) -> Ngrams:
        """The n-grams in the order of the text, repeats included."""
        return self._leading[0]

    @property
    def firsts(self) -> Ints:
        """The place in `stream` where each distinct n-gram first occurs."""
        return self._leading[1]

    @cached_property
    def distinct(self) -> Ngrams:
        self.require_ngrams(MIN_ITEMS)
        return self.stream.select(self.firsts)

    def items(self, count: int | None = None) -> Items:
        """The hashes of the first distinct n-grams, or of all."""
        return Items(self.distinct.hashes[:count])

    @property
    def subject(self) -> str:
        which = "" if self._leading[2] else "the first "
        return f"{which}{len(self.distinct):,} distinct {self.spec} of {self.origin}"

    def short_texts(self) -> tuple[list[str], str]:
        """The documents, or if few their passages, cleaned as by `dupes`, and a name for them."""
        texts, kind, what = self.texts, "documents", "documents with more than stop words in them"
        if len(texts) < MIN_TEXTS:
            texts = [
                self.passage(at, at + _PASSAGE_WORDS)
                for first, end in pairwise(self.tokens.bounds.tolist())
                for at in range(first, end - _PASSAGE_WORDS + 1, _PASSAGE_WORDS)
            ]
            kind = f"passages ({_PASSAGE_WORDS} words each)"
            what = f"documents, or passages of {_PASSAGE_WORDS} words"
        cleaned = [text for text in clean_texts(texts, dropped_words("en")) if text]
        self.require(MIN_TEXTS, len(cleaned), what)
        return cleaned, kind


def ladder(low: int, high: int) -> list[int]:
    """Sizes that double from `low`, ending at `high`."""
    sizes = [low << step for step in range(high.bit_length())]
    return [size for size in sizes if size * 1.3 < high] + [high]
