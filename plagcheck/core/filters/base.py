"""The interface that all five filters share."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import ClassVar, Self

from plagcheck.core.arrays import Mask
from plagcheck.core.filters.items import Batch, Item, Items, as_items
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.core.storage.container import (
    FILTER,
    Container,
    ContainerWriter,
    Stored,
    require_replaceable,
    write_container,
)
from plagcheck.errors import SavedFileError


class Filter(ABC):
    """A set that may claim an item it never saw, but never denies one that it did.

    An item is a str, bytes or 64-bit int. Bulk calls take any iterable of items, and are
    fastest on a numpy array of integers.
    """

    kind: ClassVar[str]

    def add(self, item: Item) -> None:
        self.add_many([item])

    def __contains__(self, item: Item) -> bool:
        return bool(self.contains_many([item])[0])

    def add_many(self, items: Batch) -> None:
        self._add(as_items(items))

    def contains_many(self, items: Batch) -> Mask:
        """One boolean for each item."""
        return self._contains(as_items(items))

    @abstractmethod
    def __len__(self) -> int:
        """The items held. Filters that cannot tell a repeat count every insertion."""

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self._arrays().values())

    @abstractmethod
    def expected_fpr(self, items: int | None = None) -> float:
        """The false-positive rate in theory, at `items` distinct items or else at len(self)."""

    @abstractmethod
    def fill_fpr(self) -> float:
        """The false-positive rate that the present fill implies."""

    def save(self, path: str | os.PathLike[str]) -> None:
        target = Path(path)
        with workspace(target) as scratch:
            require_replaceable(target, FILTER)
            with write_container(scratch / "draft", FILTER) as writer:
                write_filter(self, writer)
            publish(scratch / "draft", target)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a saved filter. On Filter itself this accepts any kind."""
        loaded = read_filter(Container(Path(path), FILTER), writable=True)
        if not isinstance(loaded, cls):
            raise SavedFileError(f"{path} holds a {loaded.kind} filter. Use Filter.load")
        return loaded

    @abstractmethod
    def _add(self, items: Items) -> None: ...

    @abstractmethod
    def _contains(self, items: Items) -> Mask: ...

    @abstractmethod
    def _parameters(self) -> dict[str, int]: ...

    @abstractmethod
    def _arrays(self) -> dict[str, Stored]: ...

    @abstractmethod
    def _restore(self, parameters: Mapping[str, int], arrays: Mapping[str, Stored]) -> None:
        """Initialise from saved values. With mapped sections, the filter is read-only."""


def write_filter(saved: Filter, writer: ContainerWriter, key: str = "filter") -> None:
    writer.meta[key] = {"kind": saved.kind, **saved._parameters()}
    for name, array in saved._arrays().items():
        writer.add(f"{key}.{name}", array)


def read_filter(container: Container, *, writable: bool, key: str = "filter") -> Filter:
    arrays: dict[str, Stored] = {
        name: section.read().copy() if writable else section
        for name, section in container.under(f"{key}.").items()
    }
    with container.interpreting():
        parameters = container.meta[key]
        # The filters import this module, so their table can be imported only now.
        kinds = import_module("plagcheck.core.filters.kinds").FILTERS
        restored: Filter = object.__new__(kinds[parameters["kind"]])
        restored._restore(parameters, arrays)
    return restored
