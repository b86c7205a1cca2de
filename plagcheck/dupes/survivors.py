"""Which documents to drop, so that no two near-duplicates are kept.

Documents are taken in order of preference, and one is dropped only for a kept one that is itself
alike enough. So in a chain A ~ B ~ C, where A and C differ, B goes and both ends stay.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from plagcheck.core.arrays import Array, distinct, firsts, owners
from plagcheck.core.lsh import Buckets
from plagcheck.dupes.pile import Pile, Progress, no_progress
from plagcheck.dupes.search import Search
from plagcheck.dupes.settings import CROWDED_LOAD
from plagcheck.dupes.verify import Links
from plagcheck.errors import SettingError

PREFERENCES = ("first", "longest")
_WORTHWHILE_ROUND = 0.9  # the share of the pairs that a round may leave, for another to follow


def require_preference(prefer: str) -> None:
    if prefer not in PREFERENCES:
        raise SettingError(f"prefer is first or longest, not {prefer!r}")


def _ranks(pile: Pile, prefer: str) -> Array:
    """Each document's place in the order of preference. Ties go to the earlier one."""
    ranks = np.arange(len(pile))
    if prefer == "longest":
        ranks[np.argsort(-pile.origins.sizes, kind="stable")] = np.arange(len(pile))
    return ranks


def _drop_in_order(links: Iterable[Links], ranks: Array, dropped: Array) -> None:
    """The greedy maximal independent set of the graph of links."""
    ends = np.hstack([np.empty((2, 0), np.int64), *([each.first, each.second] for each in links)])
    better, worse = np.where(ranks[ends[0]] < ranks[ends[1]], ends, ends[::-1])
    order = np.argsort(ranks[better])
    better, worse = better[order], worse[order]
    edges = [*np.flatnonzero(firsts(better)).tolist(), len(better)]
    for start, end in zip(edges, edges[1:]):
        if not dropped[better[start]]:
            dropped[worse[start:end]] = True


def _among(buckets: Buckets, is_member: Array) -> Buckets:
    kept = is_member[buckets.numbers]
    return Buckets(buckets.numbers[kept], firsts(np.cumsum(buckets.opens)[kept]))


def _settle_leaders(
    search: Search, buckets: Buckets, ranks: Array, dropped: Array, progress: Progress
) -> Buckets:
    """Keep each head that is the best in all its buckets, and drop what is like it.

    That is what the greedy order would do too, but it takes n comparisons for n texts that are
    all alike, not n * n / 2. Returns the buckets of the heads that are still undecided.
    """
    numbers, bucket = buckets.numbers.astype(np.int64), np.cumsum(buckets.opens) - 1
    best = np.minimum.reduceat(ranks[numbers], np.flatnonzero(buckets.opens))
    leads = ranks[numbers] == best[bucket]
    follows = np.zeros(len(ranks), bool)
    follows[numbers[~leads]] = True
    leaders = numbers[leads][bucket]
    compared = ~leads & ~follows[leaders]
    pairs = distinct(leaders[compared] << 32 | numbers[compared])
    for links in search.links([(pairs >> 32, pairs & 0xFFFFFFFF)], progress):
        dropped[links.second] = True
    return _among(buckets, follows & ~dropped)


def _drop_heads(search: Search, ranks: Array, progress: Progress) -> Array:
    dropped = np.zeros(len(ranks), bool)
    links: Iterable[Links] | None = search.seen
    if links is None:
        search = Search(search.pile, search.workers, search.exact)  # so that no tally is changed
        buckets, before = search.buckets, float("inf")
        while CROWDED_LOAD < (load := buckets.load()) <= _WORTHWHILE_ROUND * before:
            buckets, before = _settle_leaders(search, buckets, ranks, dropped, progress), load
        links = search.links(buckets.pairs(), progress)
    _drop_in_order(links, ranks, dropped)
    return dropped


def near_duplicates(search: Search, prefer: str, progress: Progress = no_progress) -> Array:
    """A mask of the documents to drop. If the search remembers its links, it must have ended."""
    pile, ranks = search.pile, _ranks(search.pile, prefer)
    # A head stands for its copies, with the rank of the best of them.
    heads, head_ranks = owners(pile.copy_counts), np.full(len(pile), len(pile))
    np.minimum.at(head_ranks, heads, ranks[pile.copies])
    is_dropped_head = _drop_heads(search, head_ranks, progress)
    dropped = np.zeros(len(pile), bool)
    dropped[pile.copies] = is_dropped_head[heads] | (ranks[pile.copies] != head_ranks[heads])
    return dropped
