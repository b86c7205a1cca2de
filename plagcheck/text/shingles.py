"""Cleaned texts and their character shingles, as hashes, for many texts at once."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from plagcheck.core.arrays import (
    Hashes,
    Ints,
    firsts,
    members,
    offsets_of,
    ranges,
)
from plagcheck.core.hashing import hash_bytes, hash_windows
from plagcheck.errors import SettingError
from plagcheck.text.characters import code_points
from plagcheck.text.respelling import HASHING
from plagcheck.text.stopwords import stop_words
from plagcheck.text.tokens import WORD, tokenize

MAX_SHINGLE = 1000

# The library's English list holds "good", "great", "works" and "not", which are all that tells
# one short review from another. This one has function words alone, and no negation.
_ENGLISH = """
    a about after also am an and any are as at be because been before being between both but by
    can could did do does doing during each for from had has have having he her here hers herself
    hes him himself his how i if im in into is it its itself ive just may me might must my myself
    of on onto or our ours ourselves shall she shes should so some such than that thats the their
    theirs them themselves then there theres these they theyre theyve this those through to until
    upon us very was we were weve what when where which while who whom whose why will with would
    you youd youll your youre yours yourself yourselves youve
"""


def dropped_words(language: str) -> tuple[str, ...]:
    """The stop words of a language, by its ISO 639-1 code, as they read once cleaned."""
    if language == "en":
        return tuple(_ENGLISH.split())
    listed = stop_words(language) if re.fullmatch("[a-z]{2}", language) else ()
    tokens = tokenize(listed)
    # In a script without spaces a token is one character, which may be part of any word.
    whole = tokens.bounds[:-1][np.diff(tokens.bounds) == 1]
    whole = whole[np.diff(tokens.sizes)[whole] == WORD]
    if 2 * len(whole) <= len(listed):
        raise SettingError(
            f"there are no stop words for the language {language!r}. "
            "Give a two-letter code such as de or es, or pass --keep-stopwords"
        )
    return tuple(sorted({word.decode() for word in tokens.words(whole)}))


@cache
def _hashes_of(words: tuple[str, ...]) -> Hashes:
    return np.sort(np.array([hash_bytes(word.encode()) for word in words], np.uint64))


def clean_texts(
    texts: Sequence[str], dropped: tuple[str, ...] = (), hashing: int = HASHING
) -> list[str]:
    """Each text folded, without punctuation or the dropped words, and singly spaced."""
    tokens = tokenize(texts, hashing)
    kept, bounds = None, tokens.bounds
    if dropped:
        kept = np.flatnonzero(~members(tokens.hashes, _hashes_of(dropped)))
        bounds = np.searchsorted(kept, bounds)
    clean = tokens.cleaned(kept)
    filled = np.flatnonzero(np.diff(bounds))
    starts, ends = clean.starts[bounds[filled]], clean.ends[bounds[filled + 1] - 1]
    cleaned = [""] * len(texts)
    for at, start, end in zip(filled.tolist(), starts.tolist(), ends.tolist()):
        cleaned[at] = clean.data[start:end].decode()
    return cleaned


@dataclass(frozen=True)
class Shingles:
    """Text i owns the well-mixed 64-bit hashes[offsets[i] : offsets[i + 1]]."""

    hashes: Hashes
    offsets: Ints

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def of(self, text: int) -> Hashes:
        return self.hashes[self.offsets[text] : self.offsets[text + 1]]

    def as_sets(self) -> Shingles:
        """Each text's hashes sorted, without repeats."""
        hashes, edges = self.hashes.copy(), self.offsets.tolist()
        for start, end in zip(edges, edges[1:]):
            hashes[start:end].sort()
        new = np.append(firsts(hashes), True)
        new[self.offsets] = True
        kept = np.flatnonzero(new[:-1])
        return Shingles(hashes.take(kept), np.searchsorted(kept, self.offsets))


def require_shingle_size(size: int) -> None:
    if not 1 <= size <= MAX_SHINGLE:
        raise SettingError(f"a shingle has from 1 to {MAX_SHINGLE:,} characters, not {size}")


def shingle(cleaned: Sequence[str], size: int = 5) -> Shingles:
    """Every run of `size` characters, in order. A shorter text is padded; an empty one has none."""
    require_shingle_size(size)
    padded = [text and text.ljust(size) for text in cleaned]
    lengths = np.fromiter(map(len, padded), np.int64, len(padded))
    counts = np.maximum(lengths - size + 1, 0)
    windows = hash_windows(code_points("".join(padded)), size)
    inside = np.ones(lengths.sum(), bool)
    inside[ranges(offsets_of(lengths)[:-1] + counts, lengths - counts)] = False
    return Shingles(windows[inside[: len(windows)]], offsets_of(counts))
