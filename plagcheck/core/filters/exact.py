"""The set of the items themselves: no false positives, at the most memory."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from plagcheck.core.arrays import (
    Bytes,
    Ints,
    Mask,
    bisect,
    covered,
    firsts,
    owners,
    ranges,
)
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.items import Items, Spellings
from plagcheck.core.storage.container import Stored, whole

_SLAB = 1 << 16


def _same_bytes(
    left: Stored, left_starts: Ints, right: Stored, right_starts: Ints, lengths: Ints
) -> Mask:
    same = np.ones(len(lengths), bool)
    for at in range(0, len(lengths), _SLAB):
        part = slice(at, at + _SLAB)
        ours = left.take(ranges(left_starts[part], lengths[part]))
        theirs = right.take(ranges(right_starts[part], lengths[part]))
        same[at + owners(lengths[part])[ours != theirs]] = False
    return same


def _spelled(items: Items) -> tuple[Bytes, Ints, Ints]:
    nothing = np.zeros(len(items), np.int64)
    spellings = items.spellings or Spellings(b"", nothing, nothing)
    data = np.frombuffer(spellings.data, np.uint8)
    return data, spellings.starts, spellings.ends - spellings.starts


class ExactFilter(Filter):
    """Items in order of their hash, each pointing to its bytes, which settle every match."""

    kind = "exact"
    _stored: dict[str, Stored]
    _pending: list[Items]

    def __init__(self) -> None:
        types = {"hashes": "u8", "starts": "i8", "lengths": "u4", "data": "u1"}
        self._restore({}, {name: np.zeros(0, dtype) for name, dtype in types.items()})

    def __len__(self) -> int:
        return len(self._arrays()["hashes"])

    def expected_fpr(self, items: int | None = None) -> float:
        return 0.0

    def fill_fpr(self) -> float:
        return 0.0

    def _add(self, items: Items) -> None:
        self._pending.append(items)

    def _contains(self, items: Items) -> Mask:
        stored, count = self._arrays(), len(self)
        data, starts, lengths = _spelled(items)
        found = np.zeros(len(items), bool)
        low = np.zeros(len(items), np.int64)
        at = bisect(stored["hashes"].take, items.hashes, low, low + count)
        active = np.flatnonzero(at < count)
        while len(active):  # once, unless different items share a hash
            active = active[stored["hashes"].take(at[active]) == items.hashes[active]]
            alike = active[stored["lengths"].take(at[active]) == lengths[active]]
            kept_starts = stored["starts"].take(at[alike])
            found[alike] = _same_bytes(
                data, starts[alike], stored["data"], kept_starts, lengths[alike]
            )
            at[active] += 1
            active = active[~found[active] & (at[active] < count)]
        return found

    def _merge(self) -> None:
        """Fold pending items in. Deferred, as each merge sorts the whole set."""
        parts = [tuple(whole(self._stored[n]) for n in ("hashes", "data", "starts", "lengths"))]
        size = len(self._stored["data"])
        for items in self._pending:
            data, starts, lengths = _spelled(items)
            parts.append((items.hashes, data, starts + size, lengths))
            size += len(data)
        self._pending = []
        hashes, data, starts, lengths = (np.concatenate(column) for column in zip(*parts))
        del parts
        order = np.argsort(hashes, kind="stable")
        kept = []
        while len(order):  # each round keeps the first item of every hash, and drops its repeats
            leads = firsts(hashes[order])
            kept.append(order[leads])
            leaders, order = kept[-1][np.cumsum(leads)[~leads] - 1], order[~leads]
            repeats = lengths[order] == lengths[leaders]
            alike = order[repeats]
            repeats[repeats] = _same_bytes(
                data, starts[alike], data, starts[leaders[repeats]], lengths[alike]
            )
            order = order[~repeats]
        order = np.concatenate([order, *kept])
        order = order[np.argsort(hashes[order], kind="stable")]
        starts, lengths = starts[order], lengths[order]
        if lengths.sum() < len(data):  # mostly repeats, whose bytes nothing points to now
            used = covered(len(data), starts, starts + lengths)
            data, starts = data[used], np.searchsorted(np.flatnonzero(used), starts)
        self._stored = {
            "hashes": hashes[order],
            "starts": starts,
            "lengths": lengths.astype(np.uint32),
            "data": data,
        }

    def _parameters(self) -> dict[str, int]:
        return {"items": len(self)}

    def _arrays(self) -> dict[str, Stored]:
        if self._pending:
            self._merge()
        return self._stored

    def _restore(self, parameters: Mapping[str, int], arrays: Mapping[str, Stored]) -> None:
        self._stored = {name: arrays[name] for name in ("hashes", "starts", "lengths", "data")}
        self._pending = []
