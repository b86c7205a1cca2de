"""What a person sees in place of a path: its author, or the part that tells it from the others."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile

_GAP = "..."
_PIECE = re.compile(r"[^\W_]+|.", re.DOTALL)
# What a platform puts before the name that a student gave to a file.
_PLATFORM_PREFIX = re.compile(
    r"^.*?_(?:assignsubmission_[a-z]+_|\d{4}(?:-\d\d){5}_|\d+_\d+_|\d+_(?=text\.html$))(?=.)"
    r"|^\d+-\d+ - .*?- .*?\d{4}.*? - (?=.)|^.*\)_+(?=submissionText\.html$)"
)


def shared_parts(names: Iterable[Sequence[str]]) -> int:
    """How many leading parts all the names share. The last part of a name never counts."""
    columns = zip(*(parts[:-1] for parts in names))
    return len(list(takewhile(lambda column: len(set(column)) == 1, columns)))


def without_shared_folders(paths: Iterable[str]) -> dict[str, str]:
    parts = {path: path.split("/") for path in paths}
    shared = shared_parts(parts.values())
    return {path: "/".join(each[shared:]) for path, each in parts.items()}


def _cut(name: str, spread: Counter[str], width: int) -> str:
    """The part of a name around its rarest word. `spread` counts the names that have a word."""
    pieces = _PIECE.findall(name)
    words = [at for at, piece in enumerate(pieces) if piece.isalnum()] or [0]
    first = last = min(words, key=lambda at: spread[pieces[at]])

    def shown(first: int, last: int) -> str:
        kept = "".join(pieces[first : last + 1])
        return _GAP * (first > 0) + kept + _GAP * (last + 1 < len(pieces))

    # Grow from the rarest word: back towards the start of its folder or file, on, and back again.
    while first and pieces[first - 1] != "/" and len(shown(first - 1, last)) <= 0.7 * width:
        first -= 1
    while last + 1 < len(pieces) and len(shown(first, last + 1)) <= width:
        last += 1
    while first and len(shown(first - 1, last)) <= width:
        first -= 1
    return shown(first, last)


def short_names(paths: Iterable[str], width: int | None = None) -> dict[str, str]:
    """Each path without the folders that all share. No two paths get the same name.

    With `width`, a longer name is cut down to the part around its rarest word.
    """
    names = without_shared_folders(paths)
    if width is None or all(len(name) <= width for name in names.values()):
        return names
    spread = Counter(piece for name in names.values() for piece in set(_PIECE.findall(name)))
    cut = {
        p: name if len(name) <= width else _cut(name, spread, width) for p, name in names.items()
    }
    uses = Counter(cut.values())
    return {path: name if uses[name] == 1 else names[path] for path, name in cut.items()}


def file_names(paths: Iterable[str]) -> dict[str, str]:
    """Names for the files of one author: as the student gave them, where that tells them apart."""
    short = short_names(paths)
    if len({name.partition("#")[0] for name in short.values()}) == 1:  # the rows of one table
        short = {path: name.partition("#")[2] or name for path, name in short.items()}
    own = {path: _PLATFORM_PREFIX.sub("", path.rpartition("/")[2]) for path in short}
    uses = Counter(own.values())
    return {path: name if uses[name] == 1 else short[path] for path, name in own.items()}


def display_names(
    paths: Iterable[str], authors: Mapping[str, str], width: int | None = None
) -> dict[str, str]:
    """A different name for each path: "Author", "Author (file)" if there are several, or a path."""
    files: dict[str | None, list[str]] = defaultdict(list)
    for path in dict.fromkeys(paths):
        files[authors.get(path)].append(path)
    names = short_names(files.pop(None, []), width)
    for author, own in files.items():
        for path, file in file_names(own).items():
            names[path] = f"{author} ({file})" if len(own) > 1 else str(author)
    return names
