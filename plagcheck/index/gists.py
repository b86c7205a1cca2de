"""The gists of an index's windows, as `build --deep` stores them, and finding the nearest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Bytes, Floats, Ints, Mask, offsets_of, runs
from plagcheck.core.storage.container import Container, ContainerWriter
from plagcheck.index.catalog import LENGTH, Catalog
from plagcheck.meaning.gist import unpacked, window_counts

_ROWS = 8192  # Gists are read this many at a time.


def write_gists(writer: ContainerWriter, catalog: Catalog, data: Iterable[Bytes]) -> None:
    writer.add("documents.windows", offsets_of(window_counts(catalog.table[:, LENGTH])))
    writer.stream("windows.gists", "u1", data)


@dataclass(frozen=True)
class Nearest:
    """A row for each query: windows, numbered within their documents, from the most similar."""

    similarities: Floats
    documents: Ints
    windows: Ints

    @classmethod
    def best(cls, some: Sequence[Nearest], count: int) -> Nearest:
        columns = [np.hstack(column) for column in zip(*(vars(each).values() for each in some))]
        order = np.argsort(-columns[0], axis=1, kind="stable")[:, :count]
        return cls(*(np.take_along_axis(column, order, axis=1) for column in columns))

    def rows(self, start: int, end: int) -> Nearest:
        return Nearest(*(column[start:end] for column in vars(self).values()))


def top(similarities: Floats, count: int) -> tuple[Floats, Ints]:
    """Each row's highest values, and their columns."""
    count = min(count, similarities.shape[1])
    columns = np.sort(np.argpartition(similarities, -count, axis=1)[:, -count:], axis=1)
    return np.take_along_axis(similarities, columns, axis=1).round(5), columns


class StoredGists:
    def __init__(self, container: Container):
        self._firsts = container.sections["documents.windows"]
        self._data = container.sections["windows.gists"]

    def _rows(self, start: int, end: int) -> Bytes:
        width = len(self._data) // int(self._firsts.read(len(self._firsts) - 1)[0])
        return self._data.read(start * width, end * width).reshape(end - start, width)

    def data(self, kept: Mask) -> Iterator[Bytes]:
        """The bytes of the kept documents."""
        firsts = self._firsts.read()
        for first, end in zip(*runs(kept)):
            for at in range(firsts[first], firsts[end], _ROWS):
                yield self._rows(at, min(at + _ROWS, int(firsts[end]))).ravel()

    def scan(
        self, queries: Floats, count: int, first_document: int, barred: Sequence[tuple[slice, int]]
    ) -> Iterator[Nearest]:
        """Yield the nearest windows in each chunk of the file.

        `barred` pairs a slice of the queries with a document that it must not match. This file's
        documents are numbered from `first_document`.
        """
        firsts = self._firsts.read()
        local = [(rows, document - first_document) for rows, document in barred]
        spans = [(rows, firsts[n], firsts[n + 1]) for rows, n in local if 0 <= n < len(firsts) - 1]
        for at in range(0, firsts[-1], _ROWS):
            similarities = queries @ unpacked(self._rows(at, min(at + _ROWS, int(firsts[-1])))).T
            for rows, start, end in spans:
                similarities[rows, max(0, start - at) : max(0, end - at)] = -np.inf
            values, columns = top(similarities, count)
            documents = firsts.searchsorted(at + columns, "right") - 1
            yield Nearest(values, documents + first_document, at + columns - firsts[documents])
