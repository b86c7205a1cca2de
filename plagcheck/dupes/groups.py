"""Groups: the documents that chains of pairs join."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Floats, Ints, offsets_of, owners
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.verify import SimilarPairs


@dataclass(frozen=True)
class Groups:
    """Largest first. Group i is members[offsets[i] : offsets[i + 1]], in input order.

    `representatives` gives each member's representative. Every member of group i has a
    similarity of at least weakest[i] to some other member.
    """

    members: Ints
    representatives: Ints
    offsets: Ints
    weakest: Floats

    def __len__(self) -> int:
        return len(self.weakest)


class UnionFind:
    """Joins many pairs at once. Between calls, a group's label is its lowest member."""

    def __init__(self, documents: int):
        self.labels = np.arange(documents)
        self._weakest = np.ones(documents)

    def join(self, links: SimilarPairs) -> None:
        np.minimum.at(self._weakest, links.first, links.jaccard)
        first, second, labels = links.first, links.second, self.labels
        while (apart := labels[first] != labels[second]).any():
            first, second = labels[first[apart]], labels[second[apart]]
            np.minimum.at(labels, np.maximum(first, second), np.minimum(first, second))
            while ((above := labels[labels]) != labels).any():
                labels[:] = above

    def groups(self, corpus: SignatureSet) -> Groups:
        representatives = owners(corpus.copy_counts)
        labels = self.labels[representatives]
        sizes = np.bincount(labels, minlength=len(corpus))
        weakest = np.ones(len(corpus))
        np.minimum.at(weakest, self.labels, self._weakest)
        roots = np.flatnonzero(sizes > 1)
        roots = roots[np.argsort(-sizes[roots], kind="stable")]
        order = np.flatnonzero(sizes[labels] > 1)
        order = order[np.lexsort((corpus.copies[order], labels[order], -sizes[labels[order]]))]
        return Groups(
            corpus.copies[order],
            representatives[order],
            offsets_of(sizes[roots]),
            weakest[roots],
        )
