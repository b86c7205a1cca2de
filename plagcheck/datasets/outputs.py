"""Where kept and removed records go: a file, a folder of shards, or standard output.

Each is written beside its place and moved there once all are complete.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence, Set
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from plagcheck.core.storage.atomic import move, naming_write_errors, publish, workspace
from plagcheck.core.storage.container import MAGIC
from plagcheck.datasets.cards import cleaned_card
from plagcheck.datasets.shards import DataShard
from plagcheck.datasets.writers import Writer, compressing, writer_for
from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.readers.compression import SUFFIXES
from plagcheck.readers.discovery import STDIN
from plagcheck.readers.recognition import ARCHIVES, kind_by_name, suffix_of
from plagcheck.readers.records.batches import Divisible, FileFormat, StoredRecords
from plagcheck.readers.records.problems import BadRecord
from plagcheck.readers.records.reader import SPREADSHEETS

STDOUT = "-"
# The formats that an output's extension may name, for records of each kind.
_FITTING = {
    "jsonl": ("jsonl", "json"),
    "json": ("json",),
    "object": ("json",),
    "csv": ("csv", "tsv"),
    "tsv": ("csv", "tsv"),
    "parquet": ("parquet",),
}


def _require_fitting(path: str, shard: DataShard, kind: str | None) -> None:
    named = kind_by_name(path)
    if kind in _FITTING and named not in (None, "plain", kind_by_name(shard.name), *_FITTING[kind]):
        raise SettingError(
            f"{path} names another format than {shard.name} has, and records are not converted. "
            f"End the name in .{kind}, or leave that file out with --ignore"
        )


class _Output:
    """One file of records, or with `is_folder` a file for each shard."""

    def __init__(self, path: str, is_folder: bool, stack: ExitStack):
        self._path, self._is_folder = path, is_folder
        self._shard: DataShard | None = None
        self._writer: Writer | None = None
        self._draft: Path | None = None
        is_device = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
        if path != STDOUT and not is_device:
            self._draft = stack.enter_context(workspace(Path(path))) / "draft"
            self._draft.mkdir() if is_folder else self._draft.touch()
        self._open_file = ExitStack()
        stack.callback(self._abandon)

    def _abandon(self) -> None:
        """Closing a file on a full disk fails again, which must not hide the first error."""
        with suppress(OSError):
            self._open_file.close()

    def _naming_errors(self, shard: DataShard | None) -> AbstractContextManager[None]:
        if self._is_folder and shard:
            return naming_write_errors(os.path.join(self._path, shard.relative))
        return naming_write_errors("standard output" if self._path == STDOUT else self._path)

    def add(self, shard: DataShard, format: FileFormat, records: StoredRecords) -> None:
        if format.unwritable:
            raise SettingError(f"{shard.name} {format.unwritable}")
        if format.kind == "document" and not records:
            return
        if shard is not self._shard and self._is_folder:
            self.finish()
        if self._writer is None:
            with self._naming_errors(shard):
                self._writer = self._start(shard, format)
        elif shard is not self._shard and (cause := self._writer.mismatch(format)):
            raise SettingError(
                f"{shard.name} {cause}, so it cannot join the files before it in {self._path}. "
                "Write to a folder, or choose the files with --include"
            )
        self._shard = shard
        with self._naming_errors(shard):
            self._writer.add(records)

    def add_card(self, shard: DataShard, content: bytes) -> None:
        if self._is_folder:
            self.add(shard, FileFormat("document"), [content])

    def _start(self, shard: DataShard, format: FileFormat) -> Writer:
        name, place = self._path, self._draft or Path(self._path)
        if self._is_folder:
            name, place = shard.relative, place / shard.relative
            place.parent.mkdir(parents=True, exist_ok=True)
        _require_fitting(name, shard, format.kind)
        stream: IO[bytes] = sys.stdout.buffer
        if self._path != STDOUT:
            stream = self._open_file.enter_context(place.open("wb"))
        self._open_file.callback(stream.flush)
        stream = self._open_file.enter_context(compressing(stream, SUFFIXES.get(suffix_of(name))))
        writer = writer_for(stream, format)
        self._open_file.callback(writer.abandon)
        return writer

    def finish(self) -> None:
        with self._naming_errors(self._shard):
            if self._writer:
                self._writer.finish()
            self._open_file.close()
        self._writer = None

    def publish(self) -> None:
        if self._draft:
            with self._naming_errors(None):
                (_publish_folder if self._is_folder else publish)(self._draft, Path(self._path))


def _publish_folder(draft: Path, path: Path) -> None:
    """Sync a finished folder, and swap it for the old one. If that fails, the old one stays."""
    for file in filter(Path.is_file, draft.rglob("*")):
        with file.open("r+b") as stream:
            os.fsync(stream.fileno())
    target, old = Path(os.path.realpath(path)), draft.with_name("old")
    if target.exists():
        move(target, old)
    try:
        move(draft, target)
    except BaseException:
        if old.exists() and not target.exists():
            move(old, target)
        raise


def _is_within(inner: str, outer: str) -> bool:
    if os.path.exists(inner) and os.path.exists(outer) and os.path.samefile(inner, outer):
        return True
    return Path(os.path.realpath(inner)).is_relative_to(os.path.realpath(outer))


def _is_standard_input(path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()), os.stat(path))
    except (OSError, ValueError, AttributeError):
        return False


def _require_replaceable_folder(path: str, shards: Sequence[DataShard]) -> None:
    """Refuse a folder that holds anything but the files which this run would write again."""
    names: dict[str, DataShard] = {}
    for shard in shards:
        if shard.entry.piped:
            raise SettingError(f"a pipe has no name to take in the folder {path}. Name a file")
        if (other := names.setdefault(shard.relative, shard)) is not shard:
            raise SettingError(
                f"{other.name} and {shard.name} would be one file in {path}. "
                "Name the folder that holds them both"
            )
    if os.path.exists(path) and not os.path.isdir(path):
        raise SettingError(f"{path} is a file, and these inputs need a folder. Choose another name")
    for file in Path(path).rglob("*"):
        if not file.is_dir() and file.relative_to(path).as_posix() not in names:
            raise SettingError(
                f"{path} holds other files, such as {file.relative_to(path)}. "
                "Name a new or empty folder"
            )


def _require_replaceable_file(path: str, shards: Sequence[DataShard]) -> None:
    for shard in shards:
        _require_fitting(path, shard, kind_by_name(shard.name))
    if os.path.isfile(path):
        with open(path, "rb") as old:
            if old.read(len(MAGIC)) == MAGIC:
                raise SettingError(f"{path} is an index or dupes file. Write to another file")


@dataclass(frozen=True)
class Destinations:
    """The paths for the kept and for the removed records. Either may be absent."""

    kept: str | None = None
    removed: str | None = None

    @property
    def paths(self) -> list[str]:
        return [path for path in (self.kept, self.removed) if path is not None]

    def __post_init__(self) -> None:
        if "" in self.paths:
            raise SettingError("--keep and --removed take a name, or - for standard output")
        if self.kept and self.removed:
            Destinations(self.kept).require_apart_from([self.removed], "--removed")

    def require_apart_from(self, others: Sequence[str | None], flag: str) -> None:
        """Refuse a place that another of the run's outputs has, lies in or holds."""
        for path in self.paths:
            for other in filter(None, others):
                if _is_within(path, other) or _is_within(other, path):
                    raise SettingError(f"{path} is also the place of {flag}. Give each its own")

    def require_no_input(self, files: Sequence[str]) -> None:
        for path in self.paths:
            if path == STDOUT or not (os.path.isfile(path) or os.path.isdir(path)):
                continue
            for file in files:
                if _is_standard_input(path) if file == STDIN else _is_within(file, path):
                    what = "holds" if os.path.isdir(path) else "is also"
                    raise SettingError(f"{path} {what} an input. Write to another place")


@dataclass
class Counts:
    """`malformed` records are neither kept nor removed. `is_written` means published."""

    kept: int = 0
    removed: int = 0
    malformed: int = 0
    is_written: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Outputs:
    """Divides batches between the outputs for the kept and the removed records.

    `cards` describe the data set and are no part of it. Each folder of output gets them.
    """

    sides: tuple[_Output | None, _Output | None]
    job: Job
    cards: dict[DataShard, bytes]

    def add(self, shard: DataShard, batch: Divisible, removed: Set[int]) -> None:
        if any(self.sides) and shard not in self.cards:
            for column in batch.format.retyped:
                warning = f"{shard.name}: {column!r} is copied as raw values, without its type"
                if warning not in self.job.log.warnings:
                    self.job.log.warnings.append(warning)
            for output, records in zip(self.sides, batch.split(removed)):
                if output:
                    output.add(shard, batch.format, records)

    def unread_files(self) -> set[str]:
        """The files that failed as a whole. In a strict job, any failure raises."""
        if self.job.strict:
            self.job.log.require_no_failure()
        return {each.document for each in self.job.log.failures if not isinstance(each, BadRecord)}


@contextmanager
def writing(
    paths: Sequence[str],
    shards: Sequence[DataShard],
    destinations: Destinations,
    job: Job,
    counts: Counts,
) -> Iterator[Outputs]:
    """Open the outputs, and move them into place at the end unless a file could not be read.

    A destination that cannot be used fails before any work is done.
    """

    def output(path: str | None) -> _Output | None:
        if path is None:
            return None
        is_named_file = kind_by_name(path) or (os.path.exists(path) and not os.path.isfile(path))
        is_folder = path != STDOUT and (
            path.endswith(("/", os.sep))
            or os.path.isdir(path)
            or ((len(shards) > 1 or any(map(os.path.isdir, paths))) and not is_named_file)
        )
        (_require_replaceable_folder if is_folder else _require_replaceable_file)(path, shards)
        return _Output(path, is_folder, stack)

    destinations.require_no_input([shard.path for shard in shards])
    for shard in shards if destinations.paths else ():
        if kind_by_name(shard.name) in (*SPREADSHEETS, *ARCHIVES):
            raise shard.unsplittable()
    with ExitStack() as stack:
        cards = {shard: card for shard in shards if (card := cleaned_card(shard))}
        sides = output(destinations.kept), output(destinations.removed)
        outputs = Outputs(sides, job, cards if len(cards) < len(shards) else {})
        yield outputs
        if outputs.unread_files() and not (job.skip_errors and counts.kept + counts.removed):
            return
        for side in filter(None, outputs.sides):
            for shard, card in outputs.cards.items():
                side.add_card(shard, card)
            side.finish()
        # The kept records come last, so that a program that waits for them finds both outputs.
        for side in filter(None, reversed(outputs.sides)):
            side.publish()
        counts.is_written = True
