"""Keeping an earlier year's documents apart from this year's that have the same names."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from plagcheck.index.catalog import identity_of
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.readers.discovery import name_of
from plagcheck.readers.document import Document


class _Renamed(Shards):
    """A view of an index in which some documents, given by number, have other names."""

    def __init__(self, index: Shards, names: dict[int, str]):
        vars(self).update(vars(index))
        self._index, self._names = index, names

    def __reduce__(self) -> tuple[Any, ...]:
        return _Renamed, (self._index, self._names)

    def name(self, document: int) -> str:
        return self._names.get(document) or super().name(document)


def apart_from(index: Shards, members: Iterable[Document]) -> Shards:
    """The index, in which another file with a member's name is called INDEX/NAME.

    Results know a source by its name alone. Without this, a copy of last year's essays/07.txt
    would be put down to the student who handed in this year's.
    """
    home, names = os.getcwd(), {}
    for member in members:
        namesakes = index.numbers(home).get(identity_of(member.name, home), ())
        own = own_entries(index, member, home) if namesakes else []
        for number in namesakes:
            if number not in own and index.name(number) == member.name:
                file = name_of(os.fspath(index.owner(number)[0].path))
                names[number] = f"{file}/{member.name}"
    return _Renamed(index, names) if names else index
