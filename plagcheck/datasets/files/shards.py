"""The files of a data set, each opened as batches of records."""

from __future__ import annotations

import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from plagcheck.datasets.files.batches import Batch, WholeFile
from plagcheck.datasets.files.cutting import cut_parquet, cut_text
from plagcheck.errors import ReadError, SettingError, cause_of
from plagcheck.readers import compression, limits
from plagcheck.readers import recognition as formats
from plagcheck.readers.discovery import STDIN, Entry, discover, name_of
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.records.fields import is_id_name, is_text_name, plain_name
from plagcheck.readers.records.reader import SPREADSHEETS

_TEXT_KINDS = ("jsonl", "json", "csv", "tsv")
_JSON_LINE = re.compile(rb'^(\xef\xbb\xbf)?(\{.*\}|\{\s*".*)\s*$', re.MULTILINE)
# An indented object, or one line that nests. If more lines follow, they are still streamed.
_JSON_OBJECT = re.compile(rb'(\xef\xbb\xbf)?\{(\s*\n\s*"|[^\r\n]*?":\s?[\[{][^\r\n]*+\s*\Z)')


def kind_by_name(name: str) -> str | None:
    return formats.format_by_name(compression.inner_name(name))


class _Rejoined(io.RawIOBase):
    """A stream that cannot seek, with the bytes already read from it put back."""

    def __init__(self, head: bytes, rest: IO[bytes]):
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _peek(stream: IO[bytes]) -> tuple[bytes, IO[bytes]]:
    head = stream.read(formats.HEAD_BYTES)
    return head, io.BufferedReader(_Rejoined(head, stream))


def _piped_kind(head: bytes, options: ReadOptions) -> str:
    """A pipe has no extension to tell records from a text, so its first lines have to."""
    if _JSON_LINE.search(head):
        return "jsonl"
    header = head.partition(b"\n")[0].decode(errors="replace")
    names, wanted = re.split("[,;|\t]", header), set(map(plain_name, options.text_fields))
    is_header = all(len(name.split()) <= 3 for name in names) and (
        len(names) > 2 or any(is_text_name(n) or is_id_name(n) for n in names)
    )
    if is_header or wanted & set(map(plain_name, names)):
        return "tsv" if "\t" in header else "csv"
    return "plain"


@contextmanager
def _explaining() -> Iterator[None]:
    """Whatever a library raises for a bad file becomes a ReadError."""
    try:
        yield
    except (ReadError, MemoryError):
        raise
    except EOFError:
        raise ReadError("cut short. Get or save a new copy") from None
    except (PermissionError, FileNotFoundError) as error:
        raise ReadError(cause_of(error)) from error
    except Exception as error:
        raise ReadError(f"damaged ({cause_of(error)[:200]}). Get or save a new copy") from error


@dataclass(frozen=True, eq=False)
class Shard:
    """One input file. `relative` is its name within a folder of output.

    A pipe has no `entry`, and can be read only once unless it has been `spooled`.
    """

    name: str
    path: str
    relative: str
    entry: Entry | None = None

    @property
    def is_piped(self) -> bool:
        return self.entry is None

    def require_splittable(self) -> None:
        if kind_by_name(self.name) in (*SPREADSHEETS, *formats.ARCHIVES):
            raise self.unsplittable()

    def unsplittable(self) -> SettingError:
        return SettingError(
            f"{self.name}: records cannot be taken out of a spreadsheet or an archive. "
            "Save it as CSV or unpack it, or leave it out with --ignore"
        )

    def _open(self, stack: ExitStack) -> IO[bytes]:
        if self.path == STDIN:
            return sys.stdin.buffer
        return stack.enter_context(Path(self.path).open("rb"))

    def spooled(self, stack: ExitStack) -> Shard:
        """The same shard, with a pipe's bytes put in a temporary file that lasts as the stack."""
        if not self.is_piped:
            return self
        path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "input")
        with open(path, "wb") as copy:
            shutil.copyfileobj(self._open(stack), copy)
        return replace(self, path=path)

    def batches(self, options: ReadOptions) -> Iterator[Batch]:
        """At least one batch, or a ReadError, which may also come after some batches."""
        with _explaining(), ExitStack() as stack:
            file = self._open(stack)
            head, stream = _peek(file)
            if codec := compression.codec_of(head):
                if self.entry is None:
                    head, stream = _peek(compression.decompressing(codec, stream))
                else:
                    file.seek(0)
                    head, stream = _peek(compression.bounded(codec, file, self.entry.size))
            kind = formats.format_of(compression.inner_name(self.name), head)
            if kind == "plain" and self.is_piped:
                kind = _piped_kind(head, options) if head else "jsonl"
            if kind == "jsonl" and self.is_piped and _JSON_OBJECT.match(head):
                kind = "json"
            if kind in _TEXT_KINDS:
                yield from cut_text(stream, kind, options)
            elif kind == "parquet":
                if codec or self.is_piped:  # its table of contents is at the end
                    file = stack.enter_context(tempfile.TemporaryFile())
                    shutil.copyfileobj(stream, file)
                yield from cut_parquet(file)
            elif self.entry:
                yield WholeFile(self.entry)
            else:
                data = stream.read(limits.FILE_BYTES + 1)
                limits.require_size(len(data))
                yield WholeFile(Entry(self.name, data, len(data), named=True))


def is_pipe(path: str) -> bool:
    is_stored = os.path.isfile(path) or os.path.isdir(path)
    return path == STDIN or (os.path.exists(path) and not is_stored)


def find_shards(paths: Sequence[str], options: ReadOptions, log: ReadLog) -> list[Shard]:
    """Each file once, in the order of reading. What is skipped or missing goes to the log."""
    shards: dict[str, Shard] = {}
    for path in paths:
        if is_pipe(path):
            shards[path] = Shard(name_of(path), path, "")
            continue
        for found in discover([path], options):
            if not isinstance(found, Entry):
                list(log.sift([found]))
                continue
            file = os.fsdecode(found.content)
            relative = os.path.relpath(file, path if os.path.isdir(path) else os.path.dirname(file))
            shards.setdefault(file, Shard(found.name, file, relative.replace(os.sep, "/"), found))
    return list(shards.values())


def files_under(paths: Sequence[str], options: ReadOptions) -> list[str]:
    """The files that reading these paths would open."""
    return [shard.path for shard in find_shards(paths, options, ReadLog())]
