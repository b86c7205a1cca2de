"""What a suspect and a source each share with the rest of the index, where they match."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.judging.evidence import Rivalry
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import explained, occurrences, root_of_length
from plagcheck.detect.retrieve.clues import Clues, shares_by_document
from plagcheck.index.catalog import BLOCK
from plagcheck.index.postings import BLOCK_BITS

_RANK = 3  # Two other writers may have copied the same text, so the third shows what is usual.
_FEWEST_WORDS = 50
_NEIGHBOURS, _NEARBY = 8, 100  # other documents whose words show the topic, this near to the match


@dataclass(frozen=True)
class Background:
    """`number` is the source's in the index. `parties` are the documents of the two writers.

    `blocks` reads the text at some spots.
    """

    suspect: Analysis
    source: Analysis
    suspect_clues: Clues
    source_clues: Callable[[], Clues]
    number: int
    parties: Sequence[int]
    writers: Array | None
    blocks: Callable[[Sequence[int]], Sequence[Analysis]]

    def _rivals(self, clues: Clues) -> tuple[float, float]:
        """The weight that the closest other writer shares, and that of the one at _RANK."""
        documents, shares = shares_by_document(clues)
        others = ~np.isin(documents, self.parties)
        documents, shares = documents[others], shares[others]
        order = np.argsort(-shares, kind="stable")
        if self.writers is not None:  # a writer counts once
            order = order[np.sort(np.unique(self.writers[documents[order]], return_index=True)[1])]
        best = [*shares[order[:_RANK]].tolist(), *[0.0] * _RANK]
        return best[0], best[_RANK - 1]

    def _shared(self, clues: Clues, start: int, end: int) -> float:
        """The weight of the clues that lead to the blocks of a span of the source's tokens."""
        offsets = self.source.excerpt.offset + self.source.tokens.starts[[start, end - 1]]
        first, last = self.number << BLOCK_BITS | offsets // BLOCK
        return float(clues.weights[(clues.spots >= first) & (clues.spots <= last)].sum())

    def _neighbours(self, match: Match) -> Sequence[Analysis]:
        """The best block of each of the other writers who share the most around a match."""
        reach = _NEARBY * self.suspect.scale
        ours = self.suspect_clues.between(match.start - reach, match.end + reach)
        theirs = self.source_clues().between(match.source_start - reach, match.source_end + reach)
        spots, which = np.unique(np.append(ours.spots, theirs.spots), return_inverse=True)
        sums = np.bincount(which, np.append(ours.weights, theirs.weights)).round(6)
        spots = spots[np.argsort(-sums, kind="stable")]
        spots = spots[~np.isin(spots >> BLOCK_BITS, self.parties)]
        writers = spots >> BLOCK_BITS if self.writers is None else self.writers[spots >> BLOCK_BITS]
        once = np.sort(np.unique(writers, return_index=True)[1])
        return self.blocks(spots[once[:_NEIGHBOURS]].tolist())

    def _rarity(self, match: Match) -> tuple[float, float]:
        """The index has no frequencies of single words, so they are counted among neighbours."""
        span, theirs = slice(match.start, match.end), self.source.stems[slice(*match.source_span)]
        stems = self.suspect.stems[span]
        shared = self.suspect.worths[span] * explained(stems, theirs)
        holders = sum(
            (occurrences(stems, each.stems) > 0 for each in self._neighbours(match)), 0 * shared
        )
        noise = root_of_length(self.suspect, self.source, match)
        topical = shared @ (holders >= _RANK) / max(1.0, shared.sum())
        return float(topical), float(shared @ (1 / (1 + holders))) / noise

    @cached_property
    def _crowding(self) -> float:
        sides = (self.suspect, self.suspect_clues), (self.source, self.source_clues())
        each = [self._rivals(clues)[1] / math.sqrt(len(text) / text.scale) for text, clues in sides]
        return min(1.0, sum(each) / 2)

    def __call__(self, match: Match) -> Rivalry:
        ours = self.suspect_clues.between(match.start, match.end)
        theirs = self.source_clues().between(*match.source_span)
        best, usual = np.mean([self._rivals(ours), self._rivals(theirs)], axis=0).tolist()
        words = max(1.0, self.suspect.words(match.start, match.end))
        elsewhere = self._shared(self.suspect_clues, 0, len(self.source))
        elsewhere -= self._shared(ours, 0, len(self.source))
        rest = max(_FEWEST_WORDS, len(self.suspect) / self.suspect.scale - words)
        return Rivalry(
            math.log((self._shared(ours, *match.source_span) + 1) / (usual + 1)),
            min(1.0, best / math.sqrt(words)),
            self._crowding,
            math.sqrt(min(1.0, max(0.0, elsewhere) / rest)),
            *self._rarity(match),
        )
