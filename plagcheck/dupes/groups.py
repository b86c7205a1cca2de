"""Groups: the documents that chains of pairs join."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Floats, Ints, offsets_of
from plagcheck.dupes.verify import SimilarPairs


@dataclass(frozen=True)
class Groups:
    """Largest first. Group i is members[offsets[i] : offsets[i + 1]], in input order.

    Members with equal `representatives` are copies. Every member of group i has a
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

    def groups(self, documents: Ints, representatives: Ints, saved_count: int) -> Groups:
        """The groups of two or more places, less those that hold only saved documents."""
        labels = self.labels[representatives]
        sizes = np.bincount(labels, minlength=len(labels))
        sizes[np.bincount(labels[saved_count:], minlength=len(labels)) == 0] = 0
        weakest = np.ones(len(labels))
        np.minimum.at(weakest, self.labels, self._weakest)
        roots = np.flatnonzero(sizes > 1)
        roots = roots[np.argsort(-sizes[roots], kind="stable")]
        order = np.flatnonzero(sizes[labels] > 1)
        order = order[np.lexsort((labels[order], -sizes[labels[order]]))]
        offsets = offsets_of(sizes[roots])
        return Groups(documents[order], representatives[order], offsets, weakest[roots])
