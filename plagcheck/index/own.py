"""Which entries of an index are the suspect itself, for --skip-self."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from plagcheck.index.catalog import digest_of, file_behind, identity_of
from plagcheck.index.file import Shard
from plagcheck.index.folder import is_shard
from plagcheck.index.lookup import Shards
from plagcheck.index.origin import Origin, folder_digest, lineage, repository_of
from plagcheck.readers.discovery import STDIN
from plagcheck.readers.document import Document
from plagcheck.readers.latex_projects import find_main_files


class ClassView(Shards):
    """An index in which some documents, given by number, have other names.

    `own` finds further entries that count as a suspect's own.
    """

    def __init__(
        self, index: Shards, names: dict[int, str], own: Callable[[Document], Iterable[int]]
    ):
        vars(self).update(vars(index))
        self._index, self._names, self.own = index, names, own

    def __reduce__(self) -> tuple[Any, ...]:
        return ClassView, (self._index, self._names, self.own)

    def name(self, document: int) -> str:
        return self._names.get(document) or super().name(document)


def own_entries(index: Shards, document: Document, home: str) -> list[int]:
    """The entries made from the suspect's file, whatever its text was then.

    `home` is the folder from which the suspect is named.
    """
    if document.name == STDIN:  # any text may have had that name
        digest = digest_of(document.text)
        piped = index.numbers(home).get(identity_of(STDIN, home), [])
        return [number for number in piped if index.digest(number) == digest]
    path = os.path.join(home, document.name)
    # A LaTeX project may have been indexed whole and be checked file by file, or the reverse.
    project = {*(name for _, name in document.files), *find_main_files(path)} - {document.name}
    joined = {n for name in project for n in _entries_at(index, os.path.join(home, name), home)}
    own = _entries_at(index, path, home) or _entries_at(index, os.path.realpath(path), home)
    # Linux lets two files differ only in how an accent is encoded. Neither may hide the other.
    exact = [number for number in own if index.name(number) == document.name]
    twins = [number for number in own if exact and _is_other_file(index.name(number), path, home)]
    joined.update(index.own(document) if isinstance(index, ClassView) else ())
    return sorted(joined | set(own) - set(twins))


def _is_other_file(name: str, path: str, home: str) -> bool:
    """Whether `name` is `path` in another Unicode form, and yet a file of its own."""
    other = os.path.join(home, name)
    if os.path.normpath(other) == os.path.normpath(path) or identity_of(other) != identity_of(path):
        return False
    return os.path.exists(other) and os.path.exists(path) and not os.path.samefile(other, path)


def _entries_at(index: Shards, path: str, home: str) -> list[int]:
    identity, found = identity_of(path, home), set()
    for (folder, origin), shard in index.origins.items():
        for start, preferred in _starts(shard, origin, os.path.normpath(path), home):
            for number in index.numbers(start).get(identity, ()):
                holder, place = index.owner(number)
                if (holder.folder, holder.origin(place)) != (folder, origin):
                    continue
                name = holder.catalog.name(place)
                if preferred is None or not _leads_elsewhere(name, preferred, start):
                    found.add(number)
    return sorted(found)


def _leads_elsewhere(name: str, preferred: str, start: str) -> bool:
    """Whether the name leads to a file from `preferred`, and to another one from `start`."""
    theirs = file_behind(os.path.join(preferred, name))
    ours = file_behind(os.path.join(start, name))
    return theirs is not None and (ours is None or not os.path.samefile(theirs, ours))


def _starts(
    shard: Shard, origin: Origin | None, path: str, home: str
) -> Iterator[tuple[str, str | None]]:
    """The folders from which names of this origin may start.

    A guess is paired with a preferred folder, which wins if it has a file of that name.
    """
    if origin is None:
        # An older index was most likely built in the folder where it lies, or else in this one.
        beside = os.path.dirname(shard.folder) if is_shard(shard.path) else shard.folder
        yield beside, None
        yield home, beside
        return
    beside = os.path.normpath(os.path.join(shard.folder, origin.from_index))
    yield beside, None
    for folder in dict.fromkeys((*lineage(home), *lineage(os.path.dirname(path)))):
        if folder != beside and folder_digest(folder) == origin.digest:
            yield folder, None
    if origin.from_top is not None and (top := repository_of(home)):
        yield os.path.normpath(os.path.join(top, origin.from_top)), beside
