"""Runs of a text's phrases that all lie in one block of the index: probably verbatim text."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import (
    Ints,
    Mask,
    covered,
    distinct,
    firsts,
    owners,
    ranges,
    ranks_within,
)
from plagcheck.detect.tuning import ALIGNMENT, RETRIEVAL
from plagcheck.index.keys import PHRASE
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BLOCK_MASK, BatchLookup, KeyLookup
from plagcheck.text.tokens import WORD


class SharedRuns(NamedTuple):
    """Run i covers the tokens from starts[i] to before ends[i], and lies in block_ids[i]."""

    starts: Ints
    ends: Ints
    block_ids: Ints


def min_phrases(lookup: BatchLookup, min_words: int) -> Ints:
    """For each text, how many phrases in a row make the shortest run."""
    words = np.diff(lookup.tokens.sizes[lookup.tokens.bounds]) // WORD
    phrases: Ints = words.clip(max=min(min_words, ALIGNMENT.run_words)) - PHRASE.size + 1
    return phrases.clip(min=1)


def in_long_runs(postings: KeyLookup, mask: Mask, min_lengths: Ints) -> Mask:
    """A mask over phrases, without the runs that are shorter than their text's minimum."""
    continues = mask & ~firsts(postings.texts)
    continues[1:] &= mask[:-1]
    starts = np.flatnonzero(mask & ~continues)
    ends = np.flatnonzero(mask & ~np.append(continues[1:], False)) + 1
    long = ends - starts >= min_lengths[postings.texts[starts]]
    return covered(len(mask), starts[long], ends[long])


def order_by_block(block_ids: Ints, positions: Ints) -> Ints:
    """The order that sorts by block, then position. One packed key sorts much faster than two."""
    if not len(block_ids):
        return np.zeros(0, np.int64)
    blocks = block_ids & BLOCK_MASK
    dense = (block_ids >> BLOCK_BITS) * (int(blocks.max()) + 1) + blocks
    position_bits, order_bits = int(positions.max()).bit_length(), len(block_ids).bit_length()
    if int(dense.max()).bit_length() + position_bits + order_bits > 63:
        return np.lexsort((positions, block_ids))
    packed = (dense << position_bits | positions) << order_bits | np.arange(len(block_ids))
    order: Ints = np.sort(packed) & (1 << order_bits) - 1
    return order


def find_shared_runs(lookup: BatchLookup, wanted: Mask, min_lengths: Ints) -> list[SharedRuns]:
    """For each text, its runs among the `wanted` phrases, in the order of their starts."""
    postings, phrases = lookup.phrase_postings, lookup.phrases
    wanted = in_long_runs(postings, wanted, min_lengths)
    # A phrase with a long posting list is not looked up. It is a wildcard that continues any run
    # of hits, unless a whole run consists of such phrases.
    wild = wanted & (postings.repeats >= RETRIEVAL.max_repeats)
    for limit in RETRIEVAL.max_rare_blocks, RETRIEVAL.max_postings:
        frequent = wanted & (postings.counts > limit)
        wild |= frequent & ~in_long_runs(postings, frequent, min_lengths)
    hits, block_ids = postings.hits(np.flatnonzero(wanted & ~wild), RETRIEVAL.max_postings)
    order = order_by_block(block_ids, hits)
    hits, block_ids = hits[order], block_ids[order]
    # Hits are neighbours if only wildcards lie between them, so `steps` counts the other phrases.
    plain = np.concatenate([[-1], np.flatnonzero(~wild), [len(wild)]])
    steps, texts = np.cumsum(~wild)[hits], postings.texts[hits]
    opens = np.flatnonzero(firsts(block_ids) | firsts(texts) | (np.diff(steps, prepend=-2) > 1))
    closes = np.append(opens[1:], len(steps))[: len(opens)] - 1
    texts, bounds = texts[opens], postings.texts.searchsorted(np.arange(len(min_lengths) + 1))
    first = np.maximum(plain[steps[opens] - 1] + 1, bounds[texts])
    last = np.minimum(plain[steps[closes] + 1], bounds[texts + 1]) - 1
    kept = np.flatnonzero(last - first + 1 >= min_lengths[texts])
    kept = kept[np.argsort(first[kept], kind="stable")]
    shifts = lookup.tokens.bounds[texts[kept]]
    starts, ends = phrases.first[first[kept]] - shifts, phrases.end[last[kept]] - shifts
    block_ids, cuts = block_ids[opens[kept]], texts[kept].searchsorted(np.arange(len(bounds)))
    return [SharedRuns(starts[a:b], ends[a:b], block_ids[a:b]) for a, b in pairwise(cuts.tolist())]


def capped_blocks(runs: SharedRuns, max_sources: int) -> tuple[Ints, bool]:
    """The blocks to follow, and whether any source was left out.

    At each place of the suspect, the sources that share the most with it overall are kept.
    """
    block_ids = distinct(runs.block_ids)
    if len(block_ids) <= min(max_sources, RETRIEVAL.short_source_blocks):
        return block_ids, False
    # The set of sources grows only where a run starts, so only those places are ranked.
    starts = distinct(runs.starts)
    first = starts.searchsorted(runs.starts)
    counts = np.maximum(starts.searchsorted(runs.ends - PHRASE.size) - first, 1)
    places, which = ranges(first, counts), owners(counts)
    _, documents = np.unique(runs.block_ids >> BLOCK_BITS, return_inverse=True)
    shared = np.bincount(documents, runs.ends - runs.starts)[documents]
    order = np.lexsort((runs.block_ids[which], -shared[which], places))
    places, which = places[order], which[order]
    visits = np.cumsum(firsts(places) | firsts(documents[which]))
    within = visits - np.maximum.accumulate(visits * firsts(places)) < max_sources
    kept = which[within & (ranks_within(visits) < RETRIEVAL.short_source_blocks)]
    return distinct(runs.block_ids[kept]), len(distinct(documents[kept])) <= int(documents.max())
