"""Joining a LaTeX main file and the files that it includes into one entry."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

from plagcheck.errors import ReadError
from plagcheck.readers.choosing import matches
from plagcheck.readers.discovery import Entry, Found
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.limits import MARKUP_BYTES
from plagcheck.readers.recognition import format_by_name

_MAX_HELD_BYTES = 100_000_000  # This much of an archive may wait in memory for a main file.
# A part's main file is sought in this many folders from its own upwards, and files in each.
_MAX_LEVELS, _MAX_NEIGHBOURS = 3, 200


def _is_latex(found: Found) -> bool:
    return isinstance(found, Entry) and format_by_name(found.name) == "latex"


def _held_bytes(found: Found) -> int:
    if isinstance(found, Entry):
        return found.size if isinstance(found.content, bytes) else 0
    return len(found.text) if isinstance(found, Document) else 0


def join_latex_projects(files: Iterable[Found], options: ReadOptions) -> Iterator[Found]:
    """The files, less those that a LaTeX file among them includes and now has as its `parts`.

    A main file may come after its parts, so everything from the first LaTeX file on is held back.
    If that grows too large, other files go ahead.
    """
    held: list[Found] = []
    size = 0
    try:
        for found in files:
            if not _is_latex(found) and (not held or size > _MAX_HELD_BYTES):
                yield found
                continue
            held.append(found)
            size += _held_bytes(found)
            if size > 2 * _MAX_HELD_BYTES:
                yield from _join(held, options)
                held, size = [], 0
    except Exception:  # The files before the damage in an archive are still read.
        yield from _join(held, options)
        raise
    yield from _join(held, options)


def _identity(entry: Entry, path: str = "") -> str:
    """What tells a file from all others: the entry's own, or that at a path from its folder."""
    if isinstance(entry.content, bytes):
        return posixpath.join(posixpath.dirname(entry.name), path) if path else entry.name
    beside = os.path.join(os.path.dirname(entry.content), path)
    return os.path.realpath(beside if path else entry.content)


def _join(held: list[Found], options: ReadOptions) -> Iterator[Found]:
    latex = {
        at: each for at, each in enumerate(held) if isinstance(each, Entry) and _is_latex(each)
    }
    members = {
        each.name: each.content for each in latex.values() if isinstance(each.content, bytes)
    }
    parts = {at: each.parts or _find_parts(each, members, options) for at, each in latex.items()}
    included: set[str] = set()
    mains: dict[int, Entry] = {}
    # A main file has more parts than any of its parts has.
    for at in sorted(latex, key=lambda each: -len(parts[each])):
        if _identity(entry := latex[at]) not in included:
            included.update(_identity(entry, path) for path, _ in parts[at])
            mains[at] = replace(entry, parts=parts[at])
    for at, found in enumerate(held):
        if at in mains or at not in latex:
            yield mains.get(at, found)


def _find_parts(
    main: Entry, members: dict[str, bytes], options: ReadOptions
) -> tuple[tuple[str, bytes], ...]:
    """The included files. If one cannot be read there are none, and each file stands alone."""
    from plagcheck.readers.formats.markup.latex_includes import splice
    from plagcheck.readers.formats.markup.lined import decode_markup

    room, own = MARKUP_BYTES - main.size, _identity(main)

    def load(path: str) -> bytes | None:
        nonlocal room
        name, identity = posixpath.join(posixpath.dirname(main.name), path), _identity(main, path)
        if identity == own or "/." in path or matches(options.ignore, path, name):
            return None
        if isinstance(main.content, bytes):
            data = members.get(identity)
        elif Path(identity).is_relative_to(_identity(main, ".")) and os.path.isfile(identity):
            data = Path(identity).read_bytes() if os.path.getsize(identity) <= room else None
        else:
            data = None
        if data is None or len(data) > room:
            return None
        room -= len(data)
        return data

    try:
        with main.open() as stream:
            data = stream.read() if room > 0 else b""
        if not any(word in data for word in (b"\\in", b"\\sub", b"\\import", b"\0")):
            return ()
        return tuple(splice(decode_markup(data, options)[0], load, options).files.items())
    except (OSError, ValueError, ReadError):
        return ()


def find_main_files(path: str) -> Iterator[str]:
    """The LaTeX files on disk, in a file's folder or those above it, that include that file."""
    if format_by_name(path) != "latex" or not os.path.isfile(path):
        return
    own = os.path.realpath(path)
    for folder in Path(os.path.abspath(path)).parents[:_MAX_LEVELS]:
        for other in islice(filter(Path.is_file, folder.glob("*.tex")), _MAX_NEIGHBOURS):
            status = other.stat()
            if own in _included_files(str(other), status.st_size, status.st_mtime_ns):
                yield str(other)


@lru_cache(maxsize=1024)
def _included_files(path: str, size: int, changed: int) -> frozenset[str]:
    """The real paths of the files that one includes. `changed` only serves as a cache key."""
    main = Entry(path, path, size)
    return frozenset(_identity(main, part) for part, _ in _find_parts(main, {}, ReadOptions()))
