"""What a suspect and a source each share with the rest of the index, where they match."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.retrieve.clues import Clues, shares_by_document
from plagcheck.index.catalog import BLOCK
from plagcheck.index.postings import BLOCK_BITS


@dataclass(frozen=True)
class Background:
    """`number` is the source's in the index. `parties` are the documents of the two writers."""

    suspect_clues: Clues
    source_clues: Callable[[], Clues]
    source: Analysis
    number: int
    parties: Sequence[int]
    writers: Array | None

    def _rivals(self, clues: Clues) -> Array:
        documents, shares = shares_by_document(clues)
        others = ~np.isin(documents, self.parties)
        documents, shares = documents[others], shares[others]
        order = np.argsort(-shares, kind="stable")
        if self.writers is not None:  # a writer counts once
            order = order[np.sort(np.unique(self.writers[documents[order]], return_index=True)[1])]
        return np.append(shares[order[:8]], np.zeros(8))[:8]

    def __call__(self, match: Match) -> tuple[float, ...]:
        ours = self.suspect_clues.between(match.start, match.end)
        starts = self.source.tokens.starts[[match.source_start, match.source_end - 1]]
        first, last = self.number << BLOCK_BITS | (self.source.excerpt.offset + starts) // BLOCK
        shared = ours.weights[(ours.spots >= first) & (ours.spots <= last)]
        theirs = self.source_clues().between(match.source_start, match.source_end)
        mass = [
            float((c.weights[~np.isin(c.spots >> BLOCK_BITS, self.parties)] ** 2).sum())
            for c in (ours, theirs)
        ]
        return (
            float(shared.sum()),
            float((shared**2).sum()),
            len(shared),
            *self._rivals(ours),
            *self._rivals(theirs),
            *mass,
            *self._rivals(self.suspect_clues)[[0, 2, 5]],
            *self._rivals(self.source_clues())[[0, 2, 5]],
            float(
                self.suspect_clues.weights[
                    self.suspect_clues.spots >> BLOCK_BITS == self.number
                ].sum()
            ),
        )
