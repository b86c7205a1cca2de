"""Distinct labels for the records of a file, at 8 bytes of memory for each."""

from __future__ import annotations

from bisect import bisect_left

import mmh3
import numpy as np

_MIN_RECENT = 100_000


class UniqueLabels:
    """Remembers labels in two ways: the newest in a set, and the others as sorted 64-bit hashes."""

    def __init__(self) -> None:
        self._recent: set[str] = set()
        self._older = np.empty(0, np.int64).data
        self._repeats: dict[str, int] = {}

    def add(self, base: str) -> str:
        """Return the label, with `~2`, `~3` and so on if it has been given out before."""
        label = base
        while label in self._recent or (self._older and self._is_older(label)):
            self._repeats[base] = self._repeats.get(base, 1) + 1
            label = f"{base}~{self._repeats[base]}"
        self._recent.add(label)
        if len(self._recent) > _MIN_RECENT + len(self._older) // 32:
            hashes = np.sort([mmh3.hash64(each)[0] for each in self._recent])
            merged = np.concatenate([self._older, hashes])
            merged.sort(kind="stable")
            self._recent, self._older = set(), merged.data
        return label

    def _is_older(self, label: str) -> bool:
        key = mmh3.hash64(label)[0]
        at = bisect_left(self._older, key)
        return at < len(self._older) and self._older[at] == key
