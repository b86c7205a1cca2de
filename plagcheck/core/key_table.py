"""A sorted multimap from hashes to their positions, for joining two texts without a Python loop."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, firsts, hash_order


@dataclass(frozen=True)
class KeyTable:
    """`keys` are sorted and distinct. Key k came from the places order[offsets[k]:offsets[k+1]]."""

    keys: Hashes
    offsets: Ints
    order: Ints

    @classmethod
    def of(cls, keys: Hashes) -> KeyTable:
        order = hash_order(keys)
        ordered = keys.take(order)
        if np.any(ordered[1:] < ordered[:-1]):  # Two keys differ in their low bits alone.
            order = np.argsort(keys, kind="stable")
            ordered = keys.take(order)
        starts = np.flatnonzero(firsts(ordered))
        return cls(ordered.take(starts), np.append(starts, len(keys)), order)

    def shared_with(self, other: KeyTable) -> tuple[Ints, Ints]:
        """The numbers, in this table and in the other, of the keys that both hold."""
        if len(self.keys) > len(other.keys):
            theirs, ours = other.shared_with(self)
            return ours, theirs
        places = other.keys.searchsorted(self.keys)
        ours = np.flatnonzero(other.keys.take(places, mode="clip") == self.keys)
        return ours, places.take(ours)

    def counts(self, numbers: Ints) -> Ints:
        """How often each of these keys occurs."""
        return self.offsets.take(numbers + 1) - self.offsets.take(numbers)
