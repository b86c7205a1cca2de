"""Words with their offsets and hashes, for many texts at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import (
    Bytes,
    Codes,
    Hashes,
    Ints,
    Mask,
    offsets_of,
    ranges,
    runs,
)
from plagcheck.core.filters.items import Spellings
from plagcheck.core.hashing import hash_slices
from plagcheck.text import characters as chars
from plagcheck.text.folding import Folded, fold
from plagcheck.text.respelling import HASHING, respell

# In scripts without spaces a token is one character, and weighs a fraction of a word. These
# weights give translations of one text about the same length as the English.
WORD = 12
_HAN, _SYLLABLE = 8, 4


@dataclass(frozen=True)
class Tokens:
    """The tokens of texts laid end to end. Text i owns tokens bounds[i] to bounds[i + 1].

    `starts` and `ends` count code points in the joined original, where text i begins at
    text_starts[i]. `weights` is None when every token is a whole word.
    """

    hashes: Hashes
    starts: Ints
    ends: Ints
    spellings: Spellings
    weights: Bytes | None
    bounds: Ints
    text_starts: Ints

    def __len__(self) -> int:
        return len(self.hashes)

    @cached_property
    def sizes(self) -> Ints:
        """The weight of the tokens before each position, so a span's weight is a difference."""
        if self.weights is None:
            return np.arange(len(self) + 1) * WORD
        return offsets_of(self.weights)

    def words(self, indices: Ints) -> list[bytes]:
        data, starts, ends = self.spellings.data, self.spellings.starts, self.spellings.ends
        return [data[a:b] for a, b in zip(starts[indices].tolist(), ends[indices].tolist())]

    def cleaned(self, kept: Ints | Mask | None = None) -> Spellings:
        """The tokens, or the kept ones, with one space between words and none within unspaced text.

        The slices of the result are the tokens' places in it.
        """
        chosen = slice(None) if kept is None else kept
        starts = self.spellings.starts[chosen]
        lengths = self.spellings.ends[chosen] - starts
        gaps = np.ones(len(starts), np.int64)
        if self.weights is not None:
            unspaced = self.weights[chosen] < WORD
            gaps[:-1] = ~(unspaced[:-1] & unspaced[1:])
        offsets = offsets_of(lengths + gaps)
        source = np.frombuffer(self.spellings.data, np.uint8)
        data = source.take(ranges(starts, lengths + gaps), mode="clip")
        data[offsets[1:][gaps > 0] - 1] = chars.SPACE
        return Spellings(data.tobytes(), offsets[:-1], offsets[:-1] + lengths)


def count_words(weight: int) -> int:
    return -(-int(weight) // WORD)


def tokenize(texts: str | Sequence[str], hashing: int = HASHING) -> Tokens:
    """Every hashing version gives the same tokens in the same places, but may spell them apart."""
    if isinstance(texts, str):
        texts = [texts]
    text_starts = offsets_of([len(text) + 1 for text in texts])
    folded = fold("\n".join(texts), text_starts)
    codes: Codes = folded.entries & chars.CODE
    first, end, weights = _edges(folded, codes)
    starts, ends = folded.places(first), folded.places(end)
    if folded.flags & chars.EXPANDS:  # one character may have become several tokens
        ends = np.maximum(ends, folded.places(end - 1) + 1)
    if hashing > 1 and folded.flags & chars.VARIANT:
        codes, first, end = respell(codes, first, end)
    if codes.max(initial=0) < 128:
        spellings = Spellings(codes.astype(np.uint8).tobytes(), first, end)
    elif weights is None:
        data = chars.text_of(codes).encode()
        spellings = Spellings(data, *runs(np.frombuffer(data, np.uint8) != chars.SPACE))
    else:
        data = chars.text_of(codes).encode()
        places = character_starts(data)
        spellings = Spellings(data, places.take(first), places.take(end))
    hashes = hash_slices(spellings.data, spellings.starts, spellings.ends)
    bounds = np.searchsorted(starts, text_starts)
    return Tokens(hashes, starts, ends, spellings, weights, bounds, text_starts)


def split(tokens: Tokens) -> list[Tokens]:
    """What `tokenize` gives for each text alone."""
    counts, spelled = np.diff(tokens.bounds), tokens.spellings
    shifts = np.repeat(tokens.text_starts[:-1], counts)
    starts, ends = tokens.starts - shifts, tokens.ends - shifts
    parts, lengths = [], np.diff(tokens.text_starts)
    for (first, end), length in zip(pairwise(tokens.bounds.tolist()), lengths.tolist()):
        own = slice(first, end)
        low, high = (spelled.starts[first], spelled.ends[end - 1]) if end > first else (0, 0)
        spellings = Spellings(
            spelled.data[low:high], spelled.starts[own] - low, spelled.ends[own] - low
        )
        weights = None if tokens.weights is None else tokens.weights[own]
        if weights is not None and (weights == WORD).all():
            weights = None
        bounds = np.array([0, end - first]), np.array([0, length])
        parts.append(
            Tokens(tokens.hashes[own], starts[own], ends[own], spellings, weights, *bounds)
        )
    return parts


def tokenize_apart(texts: Sequence[str]) -> list[Tokens]:
    """Tokenize each text. For short texts, one batch is far faster than a call for each."""
    return split(tokenize(texts)) if texts else []


def character_starts(data: bytes) -> Ints:
    """The byte at which each character of UTF-8 begins, then the length."""
    return np.flatnonzero(np.frombuffer(data + b" ", np.int8) >= -64)


def _edges(folded: Folded, codes: Codes) -> tuple[Ints, Ints, Bytes | None]:
    inside = codes != chars.SPACE
    if not folded.flags & chars.UNSPACED:
        return *runs(inside), None
    unspaced = folded.entries & chars.UNSPACED != 0
    cut = np.ones(len(codes) + 1, bool)
    cut[1:-1] = (unspaced[1:] | unspaced[:-1]) & (folded.entries[1:] & chars.MARK == 0)
    cut[1:-1] |= inside[1:] != inside[:-1]
    first, end = np.flatnonzero(cut[:-1] & inside), np.flatnonzero(cut[1:] & inside) + 1
    leading = folded.entries.take(first)
    weights = np.full(len(first), WORD, np.uint8)
    weights[leading & chars.UNSPACED != 0] = _HAN
    weights[leading & chars.NARROW != 0] = _SYLLABLE
    return first, end, weights
