"""A batch of items in the form that filters work on."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from plagcheck.core.arrays import Codes, Hashes, Ints, offsets_of
from plagcheck.core.hashing import hash_bytes, hash_slices, mix

Item: TypeAlias = str | bytes | int


@dataclass(frozen=True)
class Spellings:
    """Item i reads data[starts[i] : ends[i]]. Slices may overlap, as n-grams do."""

    data: bytes
    starts: Ints
    ends: Ints


@dataclass(frozen=True)
class Items:
    """Well-mixed 64-bit hashes, and for the exact filter the items themselves."""

    hashes: Hashes
    spellings: Spellings | None = None

    def __len__(self) -> int:
        return len(self.hashes)


Batch: TypeAlias = "Items | Codes | Iterable[Item]"


def as_items(batch: Batch) -> Items:
    if isinstance(batch, Items):
        return batch
    if isinstance(batch, str | bytes):
        raise TypeError("a bulk call takes a collection of items, not one string")
    if isinstance(batch, np.ndarray) and batch.dtype.kind in "iu":
        return Items(_hash_integers(batch.astype(np.uint64).ravel()))
    items = list(batch)
    spelled = [_spell(item) for item in items]
    offsets = offsets_of([len(each) for each in spelled])
    spellings = Spellings(b"".join(spelled), offsets[:-1], offsets[1:])
    hashes = hash_slices(spellings.data, spellings.starts, spellings.ends)
    numbers = {at: item for at, item in enumerate(items) if isinstance(item, int | np.integer)}
    if numbers:
        values = np.array([int(number) % 2**64 for number in numbers.values()], np.uint64)
        hashes[list(numbers)] = _hash_integers(values)
    return Items(hashes, spellings)


def hash_item(item: Item) -> int:
    """One item's hash, as `as_items` gives it, without the cost of arrays."""
    if not isinstance(item, int | np.integer):
        return hash_bytes(_spell(item))
    return int(_hash_integers(np.array([int(item) % 2**64], np.uint64))[0])


def _hash_integers(values: Hashes) -> Hashes:
    # The offset keeps the number 0 apart from the empty string, whose hash is mix(0).
    return mix(values + np.uint64(0x9E3779B97F4A7C15))


def _spell(item: object) -> bytes:
    """An item's bytes. An integer needs none, as its hash is a bijection."""
    if isinstance(item, str):
        return item.encode("utf-8", "surrogatepass")
    if isinstance(item, bytes):
        return item
    if isinstance(item, int | np.integer):
        return b""
    raise TypeError(f"an item is a str, bytes or int, not {type(item).__name__}")
