"""Comparing paths on a file system that ignores letter case, as that of macOS does."""

from __future__ import annotations

import os
from functools import lru_cache


@lru_cache(maxsize=4096)
def _ignores_case(folder: str) -> bool:
    """Whether the folder finds one of its entries under a name in another case."""
    try:
        with os.scandir(folder) as entries:
            name = next((e.name for e in entries if e.name.lower() != e.name.upper()), None)
        if name is not None:
            other = name.swapcase()
            return os.path.lexists(os.path.join(folder, other)) and other not in os.listdir(folder)
    except (OSError, ValueError):
        pass
    # A folder that is empty or gone is like its parent. An archive's members keep their case.
    parent = os.path.dirname(folder)
    return parent != folder and not os.path.isfile(folder) and _ignores_case(parent)


def fold_case(path: str) -> str:
    """A normalised absolute path, in lower case wherever the file system ignores case."""
    if path == path.lower():
        return path
    folder, name = os.path.split(path)
    if not name:
        return path
    return os.path.join(_fold_folder(folder), name.lower() if _ignores_case(folder) else name)


_fold_folder = lru_cache(maxsize=4096)(fold_case)
