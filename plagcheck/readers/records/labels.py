"""Distinct labels for the records of a file, at 8 bytes of memory for each."""

from __future__ import annotations

from bisect import bisect_left

import mmh3
import numpy as np

_MIN_RECENT = 100_000


class UniqueLabels:
    """Remembers labels by their 64-bit hashes: the newest in a set, and the others sorted."""

    def __init__(self) -> None:
        self._recent: set[int] = set()
        self._older = np.empty(0, np.int64).data
        self._repeats: dict[str, int] = {}

    def add(self, base: str) -> str:
        """Return the label, with `~2`, `~3` and so on if it has been given out before."""
        label = base
        while (key := mmh3.hash64(label)[0]) in self._recent or self._is_older(key):
            self._repeats[base] = self._repeats.get(base, 1) + 1
            label = f"{base}~{self._repeats[base]}"
        self._recent.add(key)
        if len(self._recent) > _MIN_RECENT + len(self._older) // 32:
            merged = np.concatenate([self._older, np.sort(np.fromiter(self._recent, np.int64))])
            merged.sort(kind="stable")
            self._recent, self._older = set(), merged.data
        return label

    def _is_older(self, key: int) -> bool:
        at = bisect_left(self._older, key)
        return at < len(self._older) and self._older[at] == key
