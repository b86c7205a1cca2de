"""Text made by chance: a corpus to study when none is given, and edited copies."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from plagcheck.readers.document import Document

_SYLLABLES = [onset + vowel for onset in "bdfgklmnprstvz" for vowel in "aeiou"]
_VOCABULARY, _DOCUMENTS, _SHORTEST, _LONGEST = 20_000, 1_000, 40, 160


def generated_documents(seed: int) -> list[Document]:
    """Made-up words whose frequencies follow Zipf's law, as those of real languages do."""
    random = np.random.default_rng(seed)
    ranks = np.arange(1, _VOCABULARY + 1)
    lengths = 1 + np.searchsorted([20, 500, 8_000], ranks)
    picks = random.integers(len(_SYLLABLES), size=(_VOCABULARY, lengths.max())).tolist()
    vocabulary = np.array(
        ["".join(_SYLLABLES[at] for at in row[:length]) for row, length in zip(picks, lengths)]
    )
    sizes = random.integers(_SHORTEST, _LONGEST + 1, _DOCUMENTS)
    words = random.choice(vocabulary, sizes.sum(), p=1 / ranks / np.sum(1 / ranks))
    return [
        Document(f"generated#{number}", " ".join(part.tolist()))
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
