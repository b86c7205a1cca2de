"""Translations of a benchmark's questions, found with the sentence model.

Only passages in another language than the benchmark's are considered. Their gists, numbers and
names propose a few items, and the transformer runs only where the best of those is close.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.core.arrays import Floats, Ints
from plagcheck.datasets.reworded.index import ItemIndex, WeightedTerms, Windows
from plagcheck.datasets.reworded.terms import Terms
from plagcheck.datasets.reworded.tuning import TRANSLATION, TUNING
from plagcheck.text.tokens import WORD, tokenize_apart
from plagcheck.text.vocabulary import guess_language

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

_MIN_WORDS = 5


def gists_of(model: Model, texts: Sequence[str]) -> Floats:
    return np.array([windows[0] for windows in model.gists(texts)])


def _passages(terms: Terms, lengths: Ints) -> Iterator[tuple[int, int]]:
    """The tokens of each line. A line longer than most items also gives its runs of sentences."""
    edges, is_line = terms.edges
    sizes = terms.tokens.sizes[edges] // WORD
    usual, long = np.quantile(lengths, [0.5, 0.9])
    for first, last in pairwise(np.flatnonzero(is_line).tolist()):
        if _MIN_WORDS <= sizes[last] - sizes[first] <= 2 * long:
            yield edges[first], edges[last]
        for start in range(first, last) if sizes[last] - sizes[first] > long else ():
            end = min(int(sizes.searchsorted(sizes[start] + 0.8 * usual)), last)
            if sizes[end] - sizes[start] >= max(_MIN_WORDS, usual / 2):
                yield edges[start], edges[end]


def find_translations(
    model: Model, index: ItemIndex, items: Sequence[str], gists: Floats, found: WeightedTerms
) -> tuple[Windows, Floats]:
    """Passages that the model compared, each with its best item, and their scores."""
    terms, tokens = found.terms, found.terms.tokens
    starts, ends = np.array(list(_passages(terms, index.lengths)), np.int64).reshape(-1, 2).T
    texts = [terms.text[a:b] for a, b in zip(tokens.starts[starts], tokens.ends[ends - 1])]
    languages = map(guess_language, tokenize_apart(texts))
    foreign = np.flatnonzero([each is None or each != index.language for each in languages])
    windows = Windows(np.full(len(foreign), -1), starts[foreign], ends[foreign])
    texts, scores = [texts[at] for at in foreign], np.zeros(len(foreign))
    for part, (stems, numbers) in index.all_similarities(found, windows):
        shared = TRANSLATION.hint_weight * (stems + numbers)
        # Each row is multiplied by itself, so that its result does not depend on the batch.
        by_gist = np.array([gists @ each for each in gists_of(model, texts[part])])
        screened, hints = shared + by_gist, shared + TRANSLATION.hint_weight * by_gist
        for row in np.flatnonzero(screened.max(axis=1) >= TRANSLATION.min_screen_score).tolist():
            at = part.start + row
            near = np.argsort(-screened[row], kind="stable")[: TUNING.rivals + 1]
            vectors = model.embed([texts[at], *(items[each] for each in near)])
            similarities = vectors[1:] @ vectors[0] + hints[row, near]
            best = similarities.max()
            usual = max(
                (similarities.sum() - best) / TUNING.rivals, TRANSLATION.min_rival_similarity
            )
            windows.items[at] = near[similarities.argmax()]
            scores[at] = best - TRANSLATION.rival_weight * usual
    scores -= TRANSLATION.numeric_item_cost * index.numeric_shares[windows.items]
    return windows.select(windows.items >= 0), scores[windows.items >= 0]
