"""Text made by chance: a corpus to study when none is given, and edited copies."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from plagcheck.readers.document import Document
from plagcheck.text.shingles import dropped_words

_SYLLABLES = [onset + vowel for onset in "bdfgklmnprstvz" for vowel in "aeiou"]
_VOCABULARY, _DOCUMENTS, _MIN_WORDS, _MAX_WORDS = 20_000, 1_000, 40, 160
_SENTENCE = 15


def _sentences(words: list[str]) -> str:
    starts = range(0, len(words), _SENTENCE)
    return " ".join(f"{' '.join(words[at : at + _SENTENCE]).capitalize()}." for at in starts)


def generated_documents(seed: int) -> list[Document]:
    """Sentences whose words follow Zipf's law: English function words, then made-up ones."""
    random = np.random.default_rng(seed)
    ranks = np.arange(1, _VOCABULARY + 1)
    lengths = 2 + np.searchsorted([500, 8_000], ranks)
    picks = random.integers(len(_SYLLABLES), size=(_VOCABULARY, lengths.max())).tolist()
    made_up = ["".join(_SYLLABLES[at] for at in row[:size]) for row, size in zip(picks, lengths)]
    frequent = sorted(dropped_words("en"), key=len)
    vocabulary = np.array(frequent + made_up[len(frequent) :])
    sizes = random.integers(_MIN_WORDS, _MAX_WORDS + 1, _DOCUMENTS)
    words = random.choice(vocabulary, sizes.sum(), p=1 / ranks / np.sum(1 / ranks))
    return [
        Document(f"generated#{number}", _sentences(part.tolist()))
        for number, part in enumerate(np.split(words, np.cumsum(sizes)[:-1]), 1)
    ]


def edited(
    words: Sequence[str], share: float, donors: Sequence[str], random: Generator
) -> list[str]:
    """The words, each replaced with probability `share` by one drawn from `donors`."""
    replaced = (random.random(len(words)) < share).tolist()
    picks = random.integers(len(donors), size=len(words)).tolist()
    return [
        donors[pick] if replace else word for word, replace, pick in zip(words, replaced, picks)
    ]
