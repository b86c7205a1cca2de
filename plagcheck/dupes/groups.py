"""Groups: the documents that chains of pairs join."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, offsets_of, owners
from plagcheck.dupes.pile import Pile
from plagcheck.dupes.verify import Links


@dataclass(frozen=True)
class Groups:
    """Largest first. Group i is members[offsets[i] : offsets[i + 1]], in input order.

    `heads` gives each member's head. Every member of group i has a similarity of at least
    weakest[i] to some other member.
    """

    members: Array
    heads: Array
    offsets: Array
    weakest: Array

    def __len__(self) -> int:
        return len(self.weakest)


class Joiner:
    """Union-find in bulk. Between calls, `labels` gives each head the lowest in its group."""

    def __init__(self, documents: int):
        self.labels = np.arange(documents)
        self._weakest = np.ones(documents)

    def join(self, links: Links) -> None:
        np.minimum.at(self._weakest, links.first, links.jaccard)
        first, second, labels = links.first, links.second, self.labels
        while (apart := labels[first] != labels[second]).any():
            first, second = labels[first[apart]], labels[second[apart]]
            np.minimum.at(labels, np.maximum(first, second), np.minimum(first, second))
            while ((above := labels[labels]) != labels).any():
                labels[:] = above

    def groups(self, pile: Pile) -> Groups:
        heads = owners(pile.copy_counts)
        labels = self.labels[heads]
        sizes = np.bincount(labels, minlength=len(pile))
        weakest = np.ones(len(pile))
        np.minimum.at(weakest, self.labels, self._weakest)
        roots = np.flatnonzero(sizes > 1)
        roots = roots[np.argsort(-sizes[roots], kind="stable")]
        order = np.flatnonzero(sizes[labels] > 1)
        order = order[np.lexsort((pile.copies[order], labels[order], -sizes[labels[order]]))]
        return Groups(pile.copies[order], heads[order], offsets_of(sizes[roots]), weakest[roots])
