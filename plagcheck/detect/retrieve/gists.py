"""Which stretches of which sources are near a suspect in meaning, by their gists.

The transformer is slow, so only the best few are kept, up to a budget. Those that are not the
suspect's source still serve: they show how alike a text on its topic is.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, firsts
from plagcheck.detect.retrieve import limits
from plagcheck.index.gists import Nearest
from plagcheck.index.lookup import Shards
from plagcheck.meaning.gist import CELL


@dataclass(frozen=True, order=True)
class Region:
    """A span of a document's code points."""

    document: int
    start: int
    end: int


def nearest(
    index: Shards, queries: Array, count: int, barred: Sequence[tuple[slice, int]]
) -> Nearest:
    found = Nearest(*(np.zeros((len(queries), 0), kind) for kind in (np.float32, int, int)))
    for shard, first in zip(index.shards, index.first_documents.tolist()):
        for some in shard.gists.scan(queries, count, first, barred):
            found = Nearest.best([found, some], count)
    return found


def budget_for(section: str, is_cheap: bool = False) -> int:
    if is_cheap:
        return limits.CHEAP_BUDGET * len(section)
    least = np.clip(limits.SHORT_BUDGET * len(section), *limits.SHORT_BUDGETS)
    return max(int(least), limits.BUDGET * len(section))


def regions(near: Nearest, length_of: Callable[[int], int], budget: int) -> list[Region]:
    """Runs of neighbouring windows, with a margin, that hold about `budget` code points in all.

    `near` has a row for each of the suspect's windows.
    """
    rows, ranks = np.nonzero(np.isfinite(near.similarities))
    if not len(rows):
        return []
    values = near.similarities[rows, ranks]
    # A window counts by how far it leads the last of its row.
    leads = values - values[rows.searchsorted(rows, "right") - 1]
    order = np.lexsort((near.windows[rows, ranks], near.documents[rows, ranks]))
    documents, windows = near.documents[rows, ranks][order], near.windows[rows, ranks][order]
    opens = firsts(documents) | (np.diff(windows, prepend=0) > limits.WINDOW_GAP)
    best = np.zeros((np.count_nonzero(opens), len(near.similarities)))
    np.maximum.at(best, (np.cumsum(opens) - 1, rows[order]), leads[order])
    starts = np.flatnonzero(opens)
    lasts = np.maximum.reduceat(windows, starts)
    chosen: list[Region] = []
    for at in np.argsort(-(best**2).sum(axis=1).round(8), kind="stable").tolist():
        document = int(documents[starts[at]])
        start, end = max(0, int(windows[starts[at]]) - 1) * CELL, (int(lasts[at]) + 3) * CELL
        if (length := length_of(document)) <= limits.WHOLE_SOURCE:
            start, end = 0, length
        if (region := Region(document, start, min(end, length))) not in chosen:
            chosen.append(region)
            budget -= region.end - region.start
        if budget <= 0 and len(chosen) >= limits.FEWEST_REGIONS:
            break
    return sorted(chosen)
