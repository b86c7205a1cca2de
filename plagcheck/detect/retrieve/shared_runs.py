"""Runs of phrases that one block of the index holds, all of them: probably verbatim text."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, distinct, firsts, owners, ranges
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.lookup import Lookup, order_by, ranks_within
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.ngrams import Ngrams


@dataclass(frozen=True)
class SharedRuns:
    """Run i covers the tokens from starts[i] to before ends[i], and lies in the block spots[i]."""

    starts: Array
    ends: Array
    spots: Array

    def __len__(self) -> int:
        return len(self.spots)

    def select(self, chosen: Array | slice) -> SharedRuns:
        return SharedRuns(self.starts[chosen], self.ends[chosen], self.spots[chosen])

    def of_text(self, first: int, end: int) -> SharedRuns:
        """The runs within one text of a batch, counted from its first token."""
        some = self.select(slice(*self.starts.searchsorted([first, end])))
        return SharedRuns(some.starts - first, some.ends - first, some.spots)


def shared_runs(lookup: Lookup, phrases: Ngrams, wanted: Array, least: Array) -> SharedRuns:
    """Runs of `least` wanted phrases or more, in the order of their starts."""
    stretch = lookup.in_long_runs(wanted, least)
    # A phrase with a long posting list is not looked up. It is a wildcard that continues any run
    # of hits, unless a whole run consists of such phrases.
    wild = stretch & (lookup.uses_before >= limits.MOST_USES)
    for most in limits.RARE_BLOCKS, limits.MOST_BLOCKS:
        frequent = stretch & (lookup.counts > most)
        wild |= frequent & ~lookup.in_long_runs(frequent, least)
    places, spots = lookup.hits(np.flatnonzero(stretch & ~wild), limits.MOST_BLOCKS)
    order = order_by(spots, places)
    places, spots = places[order], spots[order]
    fixed = np.concatenate([[-1], np.flatnonzero(~wild), [len(wild)]])
    at, texts = np.cumsum(~wild)[places], lookup.texts[places]  # `at` counts along `fixed`
    opens = np.flatnonzero(firsts(spots) | firsts(texts) | (np.diff(at, prepend=-2) > 1))
    closes = np.append(opens[1:], len(at))[: len(opens)] - 1
    texts, bounds = texts[opens], lookup.texts.searchsorted(np.arange(len(least) + 1))
    first = np.maximum(fixed[at[opens] - 1] + 1, bounds[texts])
    last = np.minimum(fixed[at[closes] + 1], bounds[texts + 1]) - 1
    kept = np.flatnonzero(last - first + 1 >= least[texts])
    kept = kept[np.argsort(first[kept], kind="stable")]
    return SharedRuns(phrases.first[first[kept]], phrases.end[last[kept]], spots[opens[kept]])


def fairly_capped(runs: SharedRuns, most_sources: int) -> tuple[Array, bool]:
    """The spots to follow, and whether any source was left out.

    At each place of the suspect, the sources that share the most with it overall are kept.
    """
    spots = distinct(runs.spots)
    if len(spots) <= min(most_sources, limits.BLOCKS_PER_SOURCE):
        return spots, False
    # Only where a run starts can the set of sources gain a member, so those places stand for all.
    starts = distinct(runs.starts)
    first = starts.searchsorted(runs.starts)
    counts = starts.searchsorted(runs.ends - limits.OVERLAP) - first
    counts = np.maximum(counts, 1)
    places, which = ranges(first, counts), owners(counts)
    _, documents = np.unique(runs.spots >> BLOCK_BITS, return_inverse=True)
    shared = np.bincount(documents, runs.ends - runs.starts)[documents]
    order = np.lexsort((runs.spots[which], -shared[which], places))
    places, which = places[order], which[order]
    visits = np.cumsum(firsts(places) | firsts(documents[which]))
    within = visits - np.maximum.accumulate(visits * firsts(places)) < most_sources
    kept = which[within & (ranks_within(visits) < limits.BLOCKS_PER_SOURCE)]
    return distinct(runs.spots[kept]), len(distinct(documents[kept])) <= documents.max()
