"""Which documents to drop, so that no two near-duplicates are kept.

Documents are taken in order of preference, and one is dropped only for a kept one that is itself
alike enough. So in a chain A ~ B ~ C, where A and C differ, B goes and both ends stay.
Documents from a saved dupes file come first, and are never dropped.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

import numpy as np

from plagcheck.core.arrays import Ints, Mask, distinct, firsts, ranges
from plagcheck.core.lsh import Buckets
from plagcheck.dupes.search import Search
from plagcheck.dupes.verify import SimilarPairs

_WORTHWHILE_ROUND = 0.9  # Another round follows only if the last left at most this share.


def _ranks(search: Search, prefer: str) -> Ints:
    """Each document's place in the order of preference. Ties go to the earlier one."""
    sizes = search.sizes * (prefer == "longest")
    is_new = np.arange(len(sizes)) >= search.saved_count
    return np.argsort(np.lexsort((-sizes, is_new)))


def _drop_in_order(links: Iterable[SimilarPairs], ranks: Ints, dropped: Mask) -> None:
    """The greedy maximal independent set of the graph of links."""
    ends = np.hstack([np.empty((2, 0), np.int64), *([each.first, each.second] for each in links)])
    better, worse = np.where(ranks[ends[0]] < ranks[ends[1]], ends, ends[::-1])
    order = np.argsort(ranks[better])
    better, worse = better[order], worse[order]
    edges = [*np.flatnonzero(firsts(better)).tolist(), len(better)]
    for start, end in zip(edges, edges[1:]):
        if not dropped[better[start]]:
            dropped[worse[start:end]] = True


def _settle_leaders(search: Search, buckets: Buckets, ranks: Ints, dropped: Mask) -> Buckets:
    """Keep each representative that is better than all its candidates, and drop what is like it.

    That is what the greedy order would do too, but it takes n comparisons for n texts that are
    all alike, not n * n / 2. Returns the buckets of the representatives that are still undecided.
    """
    numbers, (starts, ends) = buckets.numbers, buckets.neighbours()
    # Subtracting the bucket's start makes a running minimum begin afresh in each bucket.
    best = np.minimum.accumulate(ranks[numbers] - (starts << 32))[ends - 1] + (starts << 32)
    follows = np.zeros(len(ranks), bool)
    follows[numbers[(ends > starts) & (best < ranks[numbers])]] = True
    counts = np.where(follows[numbers], 0, ends - starts)
    leaders, others = np.repeat(numbers, counts), numbers[ranges(starts, counts)]
    pairs = distinct((leaders << 32 | others)[leaders != others])
    for links in search.links([(pairs >> 32, pairs & 0xFFFFFFFF)]):
        dropped[links.second] = True
    is_open = (follows & ~dropped)[numbers]
    has_new = np.bincount(starts, is_open & (numbers >= search.saved_count))[starts] > 0
    return buckets.select(is_open & has_new)


def _drop_representatives(search: Search, ranks: Ints) -> Mask:
    dropped = np.zeros(len(ranks), bool)
    links: Iterable[SimilarPairs] | None = search.confirmed
    if links is None:
        search = copy(search)
        search.tally = copy(search.tally)  # Pairs that are checked again must not count twice.
        buckets, before = search.buckets, float("inf")
        while search.max_load // 10 < (load := buckets.load()) <= _WORTHWHILE_ROUND * before:
            buckets, before = _settle_leaders(search, buckets, ranks, dropped), load
        links = search.links(buckets.pairs())
    _drop_in_order(links, ranks, dropped)
    return dropped


def choose_dropped(search: Search, prefer: str) -> Ints:
    """The numbers of the documents to drop, ascending."""
    ranks, representatives = _ranks(search, prefer), search.representatives
    # A representative stands for its copies, with the rank of the best of them.
    best_ranks = np.full(len(ranks), len(ranks))
    np.minimum.at(best_ranks, representatives, ranks)
    is_dropped = _drop_representatives(search, best_ranks)[representatives]
    is_dropped |= ranks != best_ranks[representatives]
    is_dropped[: search.saved_count] = False
    dropped: Ints = search.documents[is_dropped]
    return dropped
