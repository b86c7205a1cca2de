"""The digests by which a printed case identifies its files."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from plagcheck.readers.discovery import Entry
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import batches

_BATCH_BYTES = 1 << 20


def text_digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="backslashreplace")).hexdigest()


def file_digests(names: Collection[str], *, code: bool) -> dict[str, str]:
    """The SHA-256 of each of these documents that is a file, on disk or in an archive there."""
    holders = dict.fromkeys(filter(None, map(_file_holding, names)))
    digests = {}
    for entry in _entries(holders, names, ReadOptions(code=code)):
        with suppress(OSError), entry.open() as content:
            digests[entry.name] = hashlib.sha256(content.read()).hexdigest()
    return digests


def _file_holding(name: str) -> str | None:
    return next(filter(os.path.isfile, [name, *map(str, PurePosixPath(name).parents)]), None)


def _entries(
    files: Collection[str], names: Collection[str], options: ReadOptions
) -> Iterator[Entry]:
    yield from (Entry(file, file, 0) for file in files if file in names)
    for batch in batches([file for file in files if file not in names], options, _BATCH_BYTES):
        yield from (each for each in batch if isinstance(each, Entry) and each.name in names)
