"""Which documents to drop, so that no two near-duplicates are kept.

Documents are taken in order of preference, and one is dropped only for a kept one that is itself
alike enough. So in a chain A ~ B ~ C, where A and C differ, B goes and both ends stay.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from plagcheck.core.arrays import Ints, Mask, distinct, firsts, owners
from plagcheck.core.lsh import Buckets
from plagcheck.dupes.search import Search
from plagcheck.dupes.settings import CROWDED_LOAD
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.verify import SimilarPairs

_WORTHWHILE_ROUND = 0.9  # Another round follows only if the last left at most this share.


def _ranks(corpus: SignatureSet, prefer: str) -> Ints:
    """Each document's place in the order of preference. Ties go to the earlier one."""
    ranks = np.arange(len(corpus))
    if prefer == "longest":
        ranks[np.argsort(-corpus.rows["size"], kind="stable")] = np.arange(len(corpus))
    return ranks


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


def _among(buckets: Buckets, is_member: Mask) -> Buckets:
    kept = is_member[buckets.numbers]
    return Buckets(buckets.numbers[kept], firsts(np.cumsum(buckets.opens)[kept]))


def _settle_leaders(search: Search, buckets: Buckets, ranks: Ints, dropped: Mask) -> Buckets:
    """Keep each representative that is the best in all its buckets, and drop what is like it.

    That is what the greedy order would do too, but it takes n comparisons for n texts that are
    all alike, not n * n / 2. Returns the buckets of the representatives that are still undecided.
    """
    numbers, bucket = buckets.numbers.astype(np.int64), np.cumsum(buckets.opens) - 1
    best = np.minimum.reduceat(ranks[numbers], np.flatnonzero(buckets.opens))
    leads = ranks[numbers] == best[bucket]
    follows = np.zeros(len(ranks), bool)
    follows[numbers[~leads]] = True
    leaders = numbers[leads][bucket]
    compared = ~leads & ~follows[leaders]
    pairs = distinct(leaders[compared] << 32 | numbers[compared])
    for links in search.links([(pairs >> 32, pairs & 0xFFFFFFFF)]):
        dropped[links.second] = True
    return _among(buckets, follows & ~dropped)


def _drop_representatives(search: Search, ranks: Ints) -> Mask:
    dropped = np.zeros(len(ranks), bool)
    links: Iterable[SimilarPairs] | None = search.seen
    if links is None:
        search = Search(
            search.corpus, search.job, search.exact
        )  # The first search keeps its tally.
        buckets, before = search.buckets, float("inf")
        while CROWDED_LOAD < (load := buckets.load()) <= _WORTHWHILE_ROUND * before:
            buckets, before = _settle_leaders(search, buckets, ranks, dropped), load
        links = search.links(buckets.pairs())
    _drop_in_order(links, ranks, dropped)
    return dropped


def choose_dropped(search: Search, prefer: str) -> Ints:
    """The numbers of the documents to drop. A search that remembers its pairs must have ended."""
    corpus, ranks = search.corpus, _ranks(search.corpus, prefer)
    # A representative stands for its copies, with the rank of the best of them.
    representatives, best_ranks = (
        owners(corpus.copy_counts),
        np.full(len(corpus), len(corpus)),
    )
    np.minimum.at(best_ranks, representatives, ranks[corpus.copies])
    is_dropped = _drop_representatives(search, best_ranks)
    dropped = np.zeros(len(corpus), bool)
    dropped[corpus.copies] = is_dropped[representatives] | (
        ranks[corpus.copies] != best_ranks[representatives]
    )
    return np.flatnonzero(dropped)
