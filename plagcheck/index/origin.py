"""The folder from which documents were named, so that a name leads to one file.

`essays/a.txt` is one file in last year's folder and another in this year's. An index holds no
absolute path for that folder, because an index is moved, cloned and shared.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

from plagcheck.index.catalog import digest_of


@dataclass(frozen=True)
class Origin:
    """`from_index` is the path to the folder from the one that holds the index file.

    That path is lost if the index moves alone. The folder is then known by `from_top`, its path
    within a Git repository, or outside a repository by `digest`, that of its absolute path.
    """

    from_index: str
    from_top: str | None = None
    digest: str | None = None

    def __post_init__(self) -> None:
        paths = (self.from_index, *(p for p in (self.from_top, self.digest) if p is not None))
        if not all(isinstance(each, str) for each in paths):
            raise TypeError("an origin holds only text")


@lru_cache(maxsize=256)
def folder_digest(folder: str) -> str:
    return digest_of(os.path.normcase(folder))[:8].hex()


@lru_cache(maxsize=256)
def lineage(folder: str) -> tuple[str, ...]:
    """A folder and those above it."""
    return folder, *map(str, Path(folder).parents)


def repository_of(folder: str) -> str | None:
    return next((up for up in lineage(folder) if os.path.exists(os.path.join(up, ".git"))), None)


def _path_to(folder: str, start: str) -> str:
    try:
        return os.path.relpath(folder, start).replace(os.sep, "/")
    except ValueError:  # on another Windows drive
        return "."


def current_origin(target: Path, is_folder: bool) -> Origin:
    """The current folder, for an index that is being written to `target`."""
    here, real = os.getcwd(), os.path.realpath(target)
    from_index = _path_to(here, real if is_folder else os.path.dirname(real))
    if top := repository_of(here):
        return Origin(from_index, from_top=_path_to(here, top))
    return Origin(from_index, digest=folder_digest(here))


def as_runs(origins: Sequence[Origin | None]) -> Iterator[tuple[int, dict[str, Any] | None]]:
    """Run-length encode the documents' origins. One that an older release added has None."""
    for origin, group in groupby(origins):
        yield sum(1 for _ in group), asdict(origin) if origin else None
