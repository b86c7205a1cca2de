"""Which stretches of which sources are worth aligning with a suspect.

A run of phrase hits in one block is a sure candidate. Blocks with many rare hits near one another
in the suspect are likely ones, and the best few of them are taken too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from plagcheck.core.arrays import Array, covered, distinct, firsts, offsets_of, owners, ranges, runs
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import KeyTable
from plagcheck.detect.exclude.suspect import Suspect
from plagcheck.detect.retrieve import limits
from plagcheck.index.keys import PHRASE, Keys
from plagcheck.index.lookup import Shards
from plagcheck.index.postings import BLOCK_BITS

_BLOCK_MASK = (1 << BLOCK_BITS) - 1


@dataclass(frozen=True)
class Window:
    """Some blocks of a document, numbered from its first."""

    document: int
    blocks: range


class _Lookup:
    """The postings of a suspect's keys. A spot is a document's number above a block's."""

    def __init__(self, index: Shards, keys: Array, screened: Array | None, own: Sequence[int]):
        self._index, self._own = index, own
        places = np.arange(len(keys))
        table = KeyTable.of(keys, places, places)
        repeats = np.diff(table.offsets)
        firsts_screened = None if screened is None else screened[:, table.first[table.offsets[:-1]]]
        self._located = index.locate(table.keys, firsts_screened)
        self.key_at, self.uses_before = np.empty((2, len(keys)), np.int64)
        self.key_at[table.first] = owners(repeats)
        self.uses_before[table.first] = places - np.repeat(table.offsets[:-1], repeats)
        self.counts = self._located.counts.sum(axis=0)[self.key_at]

    def hits(self, places: Array, most: int) -> tuple[Array, Array]:
        """For each hit: which of `places` it is for, and its spot."""
        which, blocks, documents = self._index.hits(self._located, self.key_at[places], most)
        spots = documents << BLOCK_BITS | blocks
        if self._own:
            others = ~np.isin(documents, self._own)
            which, spots = which[others], spots[others]
        return which, spots


def _in_long_runs(mask: Array, least: int) -> Array:
    starts, ends = runs(mask)
    long = ends - starts >= least
    return covered(len(mask), starts[long], ends[long])


def _ranks_within(groups: Array) -> Array:
    """0, 1, 2, ... along each stretch of equal values."""
    places = np.arange(len(groups))
    ranks: Array = places - np.maximum.accumulate(places * firsts(groups))
    return ranks


def _phrases_in(words: int) -> int:
    return max(1, min(words, tuning.RUN_WORDS) - PHRASE.size + 1)


class Retrieval:
    """`screened` is each shard's verdict on each phrase; `own` are documents to leave out."""

    def __init__(self, index: Shards, keys: Keys, screened: Array | None, own: Sequence[int]):
        self._index, self._keys, self._own = index, keys, own
        self._phrases = _Lookup(index, keys.phrases.hashes, screened, own)
        self._loose = _Lookup(index, keys.loose, None, own)
        self.is_capped = False

    @property
    def held(self) -> Array:
        """Which phrases have postings."""
        held: Array = self._phrases.counts > 0
        return held

    def common_tokens(self, tokens: int, sources: int, min_words: int) -> Array:
        """A mask of the tokens in passages that more than `sources` documents hold."""
        lookup, least = self._phrases, _phrases_in(min_words)
        doubtful = _in_long_runs(lookup.counts > sources, least)
        _, once = np.unique(lookup.key_at[doubtful], return_index=True)
        places, most = np.flatnonzero(doubtful)[once], 2 * sources + 4
        is_common = np.zeros(len(doubtful), bool)  # by key
        while len(places):  # more than once only where one document fills many blocks
            which, spots = lookup.hits(places, most)
            pairs = distinct(which << 32 | spots >> BLOCK_BITS)
            enough = np.bincount(pairs >> 32, minlength=len(places)) > sources
            is_common[lookup.key_at[places[enough]]] = True
            places, most = places[~enough & (lookup.counts[places] > most)], most * 8
        common = self._keys.phrases.select(_in_long_runs(is_common[lookup.key_at], least))
        return covered(tokens, common.first, common.end)

    def windows(self, suspect: Suspect, most_sources: int) -> list[Window]:
        if len(self._index) <= limits.FEW_SOURCES and (whole := self._everything()):
            return whole
        live = suspect.reasons == 0
        phrases, lives = self._keys.phrases, offsets_of(live)
        wanted = self.held & (lives[phrases.end] > lives[phrases.first])
        sure = self._sure(wanted, _phrases_in(suspect.min_words), most_sources)
        likely = self._likely(wanted, live[self._keys.loose_first], suspect, sure)
        spots = distinct(np.concatenate([sure, likely])).tolist()
        return [
            window
            for document, group in groupby(spots, lambda spot: spot >> BLOCK_BITS)
            for window in self._around(document, [spot & _BLOCK_MASK for spot in group])
        ]

    def _everything(self) -> list[Window]:
        """Every source whole, if that is little text: retrieval can only lose a rewording."""
        others = [each for each in range(len(self._index)) if each not in self._own]
        whole = [Window(each, range(self._block_count(each))) for each in others]
        if sum(len(window.blocks) for window in whole) > limits.FEW_BLOCKS:
            return []
        return [window for window in whole if window.blocks]

    def _block_count(self, document: int) -> int:
        shard, number = self._index.owner(document)
        return len(shard.texts.blocks_of(number))

    def _sure(self, wanted: Array, least: int, most_sources: int) -> Array:
        lookup = self._phrases
        stretch = _in_long_runs(wanted, least)
        # A phrase with a very long posting list is not looked up. It is a wildcard that continues
        # any run of hits, unless the whole run consists of such phrases.
        wild = stretch & (lookup.counts > limits.MOST_BLOCKS)
        wild &= ~_in_long_runs(wild, least)
        wild |= stretch & (lookup.uses_before >= limits.MOST_USES)
        places = np.flatnonzero(stretch & ~wild)
        which, spots = lookup.hits(places, limits.MOST_BLOCKS)
        if not len(spots):
            return spots
        fixed = np.concatenate([[-1], np.flatnonzero(~wild), [len(wild)]])
        at = fixed.searchsorted(places)
        order = np.lexsort((which, spots))
        which, spots = which[order], spots[order]
        starts = np.flatnonzero(firsts(spots) | (np.diff(at[which], prepend=-2) > 1))
        sizes = np.diff(starts, append=len(spots))
        lengths = fixed[at[which[starts + sizes - 1]] + 1] - fixed[at[which[starts]] - 1] - 1
        kept = ranges(starts[lengths >= least], sizes[lengths >= least])
        return self._fairly_capped(which[kept], spots[kept], most_sources)

    def _fairly_capped(self, places: Array, spots: Array, most_sources: int) -> Array:
        """At each place of the suspect, keep the sources that have the most hits overall."""
        documents = np.cumsum(firsts(spots >> BLOCK_BITS))
        order = np.lexsort((spots, -np.bincount(documents)[documents], places))
        places, spots, documents = places[order], spots[order], documents[order]
        visits = np.cumsum(firsts(places) | firsts(documents))
        ranks: Array = visits - np.maximum.accumulate(visits * firsts(places))
        within = ranks < most_sources
        self.is_capped = not within.all()
        return distinct(spots[within & (_ranks_within(visits) < limits.BLOCKS_PER_SOURCE)])

    def _likely(self, wanted: Array, loose_wanted: Array, suspect: Suspect, sure: Array) -> Array:
        columns = []
        is_tiny = suspect.min_words < PHRASE.size
        most = limits.MOST_BLOCKS if is_tiny else limits.LOOSE_MOST_BLOCKS
        for lookup, mask, first in (
            (self._phrases, wanted, self._keys.phrases.first),
            (self._loose, loose_wanted, self._keys.loose_first),
        ):
            rare = (lookup.counts > 0) & (is_tiny | (lookup.counts <= most))
            places = np.flatnonzero(mask & rare & (lookup.uses_before < 2))
            which, spots = lookup.hits(places, most)
            weights = lookup.counts[places] ** -0.5 / (1 + 3 * lookup.uses_before[places])
            columns.append((spots, first[places][which] // limits.LOOSE_CELL, weights[which]))
        spots, cells, weights = (np.concatenate(column) for column in zip(*columns))
        if not len(spots):
            return spots
        spots, scores = _best_stretches(spots, cells, weights)
        room = limits.LOOSE_CANDIDATES + len(suspect.reasons) // limits.WORDS_PER_CANDIDATE
        # Blocks with a low score become candidates only if there are few, as in a small corpus.
        is_quiet = np.count_nonzero(scores >= limits.LOOSE_FAINT) <= limits.LOOSE_QUIET * room
        least = 0 if is_tiny else limits.LOOSE_FAINT if is_quiet else limits.LOOSE_LEAST
        fresh = ~np.isin(spots, sure) & (scores >= least)
        spots, scores = spots[fresh], scores[fresh]
        order = np.argsort(-scores, kind="stable")[: room + limits.MOST_SOURCES]
        # Ties at the cut are all kept, so that the order of the documents changes no result.
        if len(order) > room and not is_tiny:
            order = order[scores[order] >= scores[order[room - 1]]]
        return spots[order]

    def _around(self, document: int, blocks: list[int]) -> list[Window]:
        count = self._block_count(document)
        spans = [[0, count]] if count <= limits.WHOLE_BLOCKS else []
        for block in blocks if not spans else ():
            if spans and block - 1 <= spans[-1][1]:
                spans[-1][1] = min(count, block + 2)
            else:
                spans.append([max(0, block - 1), min(count, block + 2)])
        return [Window(document, range(*span)) for span in spans]


def _best_stretches(spots: Array, cells: Array, weights: Array) -> tuple[Array, Array]:
    """Each spot once, with the most weight that two neighbouring cells of the suspect give it."""
    order = np.lexsort((cells, spots))
    spots, cells = spots[order], cells[order]
    starts = np.flatnonzero(firsts(spots) | firsts(cells))
    sums = np.add.reduceat(weights[order], starts)
    spots, cells = spots[starts], cells[starts]
    sums[:-1] += sums[1:] * ((spots[1:] == spots[:-1]) & (np.diff(cells) == 1))
    starts = np.flatnonzero(firsts(spots))
    return spots[starts], np.maximum.reduceat(sums, starts).round(6)
