"""The tokens of a batch, split into those of each text."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plagcheck.core.filters.items import Spellings
from plagcheck.text.tokens import WORD, Tokens, tokenize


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
