"""Adding documents to a saved dupes file, under the settings that it was saved with."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.dupes.pile import Signed, assemble, read_parts
from plagcheck.dupes.saved import SavedPile, saving
from plagcheck.dupes.strings import Strings
from plagcheck.index.job import Job
from plagcheck.index.writing.updating import Update
from plagcheck.readers.discovery import Input

_FETCHED_AT_ONCE = 1 << 14


def _in_chunks(strings: Strings, numbers: Array) -> Iterator[list[str]]:
    for at in range(0, len(numbers), _FETCHED_AT_ONCE):
        yield strings.take(numbers[at : at + _FETCHED_AT_ONCE])


def _only(part: Signed, kept: Array) -> Signed:
    if kept.all():
        return part
    numbers = np.flatnonzero(kept)

    def chosen(strings: Strings) -> Strings:
        return Strings.joined([Strings.of([]), *map(Strings.of, _in_chunks(strings, numbers))])

    columns = "lengths", "digests", "sketches", "keys", "contexts"
    arrays = {name: getattr(part, name)[kept] for name in columns}
    return replace(part, names=chosen(part.names), texts=chosen(part.texts), **arrays)


def _names(part: Signed) -> list[str]:
    return part.names.take(np.arange(len(part.lengths)))


def _key(name: str) -> str:
    """`./a` is `a`, and an accent may or may not be joined to its letter."""
    return unicodedata.normalize("NFC", name.removeprefix("./"))


def extend(inputs: Iterable[Input], path: Path, job: Job) -> Update:
    """A document with a saved name replaces the saved one, unless its text is the same."""
    with saving(path) as save:
        saved = SavedPile(path)
        old, settings = saved.as_part(), saved.settings
        del saved  # Windows replaces no file that is still mapped
        numbers = {_key(name): number for number, name in enumerate(_names(old))}
        stays, parts, unchanged = np.ones(len(old.lengths), bool), [], 0
        for part in read_parts(inputs, settings, job.reading, job.workers, job.log, job.progress):
            namesakes = np.array([numbers.get(_key(name), -1) for name in _names(part)], np.int64)
            known, is_new = np.flatnonzero(namesakes >= 0), namesakes < 0
            texts = zip(part.texts.take(known), old.texts.take(namesakes[known]))
            is_new[known] = [text != before for text, before in texts]
            stays[namesakes[known[is_new[known]]]] = False
            unchanged += int((~is_new).sum())
            parts.append(_only(part, is_new))
        fresh, changed = sum(len(part.lengths) for part in parts), int((~stays).sum())
        if fresh:
            save(assemble(settings, [_only(old, stays), *parts]))
    return Update(fresh - changed, changed, unchanged)
