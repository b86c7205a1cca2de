"""From the paths that a user names to the files behind them."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO

from plagcheck.core.paths import fold_case
from plagcheck.errors import cause_of
from plagcheck.readers import apple
from plagcheck.readers.choosing import choose, is_clutter, is_hidden, is_skipped_folder
from plagcheck.readers.choosing import matches as matches
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.limits import FILE_BYTES, MB
from plagcheck.readers.recognition import HEAD_BYTES, is_disguised_document

STDIN = "-"


@dataclass(frozen=True)
class Entry:
    """A file not yet read: at an absolute path, or held as bytes.

    `wanted` is false for a file that was merely met, and is skipped if it is not text.
    `depth` counts the archives around it, and `packed` is its share of the outermost one.
    `named` says that the user asked for this very file, so that it is never skipped. `piped`
    says that it has no file name to show its format. `parts` are the files that a LaTeX file
    includes, each with its path from that file's folder.
    """

    name: str
    content: str | bytes
    size: int
    wanted: bool = True
    depth: int = 0
    packed: int = 0
    named: bool = False
    piped: bool = False
    parts: tuple[tuple[str, bytes], ...] = ()

    def open(self) -> IO[bytes]:
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        return open(self.content, "rb")


class Listed(str):
    """A path from a list of files. Like a file in a folder, it is skipped if it has no prose."""


Input = str | os.PathLike[str] | Document
Found = Entry | Document | Failure | Skipped


def as_inputs(given: Input | Iterable[Input]) -> Iterable[Input]:
    """The Python API takes one input wherever it takes several."""
    return [given] if isinstance(given, str | os.PathLike | Document) else given


def name_of(path: str) -> str:
    """A path as given, with `/`, and with bytes that are not UTF-8 spelled out."""
    name = path.replace(os.sep, "/")
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")


def _walk(
    folder: str, relative: str, options: ReadOptions, seen: set[tuple[int, int]]
) -> Iterator[Found]:
    if apple.is_package(folder):
        yield Failure(name_of(folder).rstrip("/"), apple.IWORK, code="unsupported")
        return
    try:
        status = os.stat(folder)
        if status.st_ino and (status.st_dev, status.st_ino) in seen:
            return
        seen.add((status.st_dev, status.st_ino))
        with os.scandir(folder) as listing:
            # Links come last, so that a folder with a link beside it keeps its own name.
            children = sorted(listing, key=lambda each: (_is_folder_link(each), each.name))
    except OSError as error:
        yield Failure(name_of(folder), f"cannot list the folder: {cause_of(error)}")
        return
    for child in children:
        if is_clutter(child.name):
            continue
        path = child.name if folder == "." else child.path
        name, below = name_of(path), relative + child.name
        if os.path.isdir(path):
            is_ignored = options.ignore and matches(options.ignore, below, name)
            if is_ignored or os.path.abspath(path) in options.avoid:
                continue
            if is_skipped_folder(child.name, options):
                yield Skipped(f"{name}/")
            else:
                yield from _walk(path, below + "/", options, seen)
            continue
        if apple.behind_placeholder(name):
            yield from placeholder_outcome(below, name, options)
            continue
        wanted = choose(below, name, options)
        if wanted is None or os.path.abspath(path) in options.avoid:
            continue
        if is_hidden(child.name) or (isinstance(wanted, Skipped) and not is_disguised(path)):
            yield Skipped(name)
        else:
            yield _file(path, bool(wanted), in_folder=True)


def placeholder_outcome(relative: str, name: str, options: ReadOptions) -> Iterator[Found]:
    """An iCloud placeholder is a failure if the file that it stands for would have been read."""
    relative, name = (apple.behind_placeholder(path) or path for path in (relative, name))
    wanted = choose(relative, name, options)
    if wanted is not None:
        yield (
            Failure(name, apple.NOT_DOWNLOADED, code="not-downloaded")
            if wanted is True
            else Skipped(name)
        )


def is_disguised(path: str) -> bool:
    """Whether a file with an unknown extension, such as `essay.final`, is a document after all."""
    try:
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as stream:
            return is_disguised_document(name_of(path), stream.read(HEAD_BYTES), lambda: stream)
    except OSError:
        return False


def _is_folder_link(child: os.DirEntry[str]) -> bool:
    return child.is_symlink() and os.path.isdir(child.path)


def _file(path: str, wanted: bool, *, in_folder: bool) -> Found:
    name = name_of(path)
    try:
        status = os.stat(path)
        if stat.S_ISREG(status.st_mode):
            named = not in_folder and not isinstance(path, Listed)
            return Entry(name, os.path.abspath(path), status.st_size, wanted, named=named)
        if in_folder:
            return Skipped(name)
        with open(path, "rb") as pipe:
            return _piped(name, pipe)
    except (OSError, ValueError) as error:
        code = "missing" if isinstance(error, FileNotFoundError) else "unreadable"
        return Failure(name, cause_of(error), code=code) if wanted else Skipped(name)


def _piped(name: str, pipe: IO[bytes]) -> Found:
    chunks, size = [], 0
    while size <= FILE_BYTES and (chunk := pipe.read(MB)):
        chunks.append(chunk)
        size += len(chunk)
    if size > FILE_BYTES:
        return Failure(
            name, f"a pipe may carry at most {FILE_BYTES // MB:,} MB. Name a file", code="too-large"
        )
    return Entry(name, b"".join(chunks), size, named=True, piped=True)


def discover(inputs: Iterable[Input | Found], options: ReadOptions) -> Iterator[Found]:
    """Each file once, in the order given, and folders in the order of their names."""
    files: set[str] = set()
    for given in inputs:
        if isinstance(given, Found):
            yield given
            continue
        for found in _find(os.fspath(given), options):
            if isinstance(found, Entry):
                path = found.content
                identity = fold_case(path) if isinstance(path, str) else found.name
                if identity in files:
                    continue
                files.add(identity)
            yield found


def _find(path: str, options: ReadOptions) -> Iterator[Found]:
    if path == STDIN:
        yield _piped(STDIN, sys.stdin.buffer)
    elif os.path.isdir(path):
        yield from _walk(path, "", options, set())
    elif not (options.ignore and matches(options.ignore, name_of(path), name_of(path))):
        is_optional = isinstance(path, Listed) and choose(path, name_of(path), options) is False
        yield _file(path, not (is_optional and os.path.isfile(path)), in_folder=False)
