"""Wording that a large share of the documents hold, such as a prompt's template."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Hashes, covered, members, offsets_of, ranges, tally
from plagcheck.text.characters import code_points, text_of
from plagcheck.text.shingles import shingle

PHRASE_CHARACTERS = 20
"""The length of a phrase, after cleaning. Shorter ones would make everyday language common."""
MIN_SHARE, MIN_HOLDERS = 0.02, 5
"""A phrase is common if all the distinct texts hold it, or this share and at least this many."""
_FIRST_UNSPACED = 0x0E00  # From Thai on, scripts may have no spaces, so a character is a word.


def common_phrases(documents: Sequence[Sequence[str]]) -> Hashes:
    """The sorted hashes of the phrases that are common in a sample of documents' cleaned fields."""
    texts = list(dict.fromkeys(map("\n".join, documents)))
    phrases, holders = tally(shingle(texts, PHRASE_CHARACTERS).as_sets().hashes)
    min_holders = max(min(MIN_HOLDERS, len(texts)), MIN_SHARE * len(texts), 2)
    common: Hashes = phrases[holders >= min_holders]
    return common


def without_common(cleaned: Sequence[str], common: Hashes) -> list[str]:
    """Each text without the words that lie wholly within common phrases."""
    padded = [text.ljust(PHRASE_CHARACTERS) for text in cleaned]
    points = code_points(" ".join([*padded, ""])).astype("<u4")
    phrases, edges = shingle(padded, PHRASE_CHARACTERS), offsets_of([len(t) + 1 for t in padded])
    starts = ranges(edges[:-1], np.diff(phrases.offsets))[members(phrases.hashes, common)]
    is_common = covered(len(points), starts, starts + PHRASE_CHARACTERS)
    is_space = points == ord(" ")
    words = np.cumsum(is_space | (points >= _FIRST_UNSPACED))
    is_own = np.bincount(words, ~is_common & ~is_space)[words] > 0
    points[~is_own] = ord(" ")
    blanked = text_of(points)
    return [" ".join(blanked[start:end].split()) for start, end in zip(edges, edges[1:])]
