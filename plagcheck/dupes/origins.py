"""Where each document of a pile came from, so that it can be found in its file again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.readers.document import Document
from plagcheck.readers.records.documents import RecordDocument, field_names


@dataclass(frozen=True)
class Origins:
    """Document i is record numbers[i] of files[places[i]], and has sizes[i] characters.

    A file that is one document has the number 0. `fields` are those that records were read from.
    """

    files: list[str]
    places: Array
    numbers: Array
    sizes: Array
    fields: tuple[str, ...]

    @classmethod
    def of(cls, documents: Sequence[Document]) -> Origins:
        files: dict[str, int] = {}
        rows = []
        for each in documents:
            file, number = each.name, 0
            if isinstance(each, RecordDocument):
                file, number = each.file, each.number
            rows.append((files.setdefault(file, len(files)), number, len(each.text)))
        places, numbers, sizes = np.array(rows, np.int64).reshape(-1, 3).T
        return cls(list(files), places, numbers, sizes, field_names(documents))

    @classmethod
    def joined(cls, parts: Sequence[Origins]) -> Origins:
        before = offsets_of([len(part.files) for part in parts])
        return cls(
            [file for part in parts for file in part.files],
            np.concatenate([part.places + shift for part, shift in zip(parts, before)]),
            np.concatenate([part.numbers for part in parts]),
            np.concatenate([part.sizes for part in parts]),
            tuple(dict.fromkeys(field for part in parts for field in part.fields)),
        )

    def by_file(self, documents: Array) -> dict[str, set[int]]:
        """The numbers that these documents have in their files."""
        found = defaultdict(set)
        for place, number in zip(self.places[documents].tolist(), self.numbers[documents].tolist()):
            found[self.files[place]].add(number)
        return dict(found)
