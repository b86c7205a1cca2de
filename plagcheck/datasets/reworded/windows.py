"""Choosing, around each candidate, the run of sentences that is most like its item."""

from __future__ import annotations

import numpy as np

from plagcheck.core.arrays import Floats, Ints, firsts, owners, ranges
from plagcheck.core.lsh import slices
from plagcheck.datasets.reworded.index import ItemIndex, WeightedTerms, Windows
from plagcheck.datasets.reworded.tuning import TUNING

_TOKENS_AT_ONCE = 1 << 18
_MAX_EDGES = 6  # A window begins at one of at most this many places, and ends likewise.


def combined(cosines: Floats) -> Floats:
    """One similarity from the cosine of the stems and that of the numbers."""
    stems, numbers = cosines
    support = np.minimum(stems / TUNING.supporting_cosine, 1)
    similarity: Floats = stems + TUNING.number_weight * support * numbers
    return similarity


def _spread(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Up to _MAX_EDGES evenly spaced numbers from each low to its high, with whose they are."""
    counts = np.clip(high - low + 1, 0, _MAX_EDGES)
    owner, steps = owners(counts), ranges(np.zeros_like(counts), counts)
    return owner, low[owner] + steps * (high - low)[owner] // np.maximum(counts - 1, 1)[owner]


def _around(
    index: ItemIndex, found: WeightedTerms, stretches: Windows
) -> tuple[Ints, Windows, Ints]:
    """Windows of whole sentences near the stretches: each one's stretch, and its inner edges."""
    (edges, is_line), bounds = found.terms.edges, found.terms.tokens.bounds
    items, starts, ends = stretches
    texts, reach = found.terms.owners(starts), index.reach(items)
    opening = edges.searchsorted(starts, "right") - 1
    closing = edges.searchsorted(ends)
    # A window may take in one more sentence than the keys lie in, or leave out any of those.
    earliest = np.maximum(opening - 1, edges.searchsorted(bounds[texts]))
    latest = np.minimum(closing + 2, edges.searchsorted(bounds[texts + 1]))
    owner, first = _spread(earliest, closing - 1)
    shortest = (index.lengths[items] * TUNING.min_length_ratio).astype(np.int64)[owner]
    low = np.maximum(edges.searchsorted(edges[first] + shortest), first + 1)
    high = edges.searchsorted(edges[first] + reach[owner], "right") - 1
    chosen, last = _spread(low, np.minimum(high, latest[owner]))
    owner, first = owner[chosen], first[chosen]
    inner = 2 - is_line[first].astype(np.int64) - is_line[last]
    return owner, Windows(items[owner], edges[first], edges[last]), inner


def best_windows(index: ItemIndex, found: WeightedTerms) -> tuple[Windows, Floats]:
    """The best window for each text and candidate item, and its similarity less its cost."""
    owner, windows, inner = _around(index, found, index.candidates(found))
    parts = slices(windows.ends - windows.starts, _TOKENS_AT_ONCE)
    measured = (index.similarities(found, windows.select(part)) for part in parts)
    scores = combined(np.hstack([np.empty((2, 0)), *measured])) - inner * TUNING.inner_edge_cost
    order = np.lexsort((-scores, owner))
    best = order[firsts(owner[order])]
    return windows.select(best), scores[best]
