"""From files to documents: opening collections, batching the work, and containing failures."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import IO

from plagcheck.errors import ReadError, cause_of
from plagcheck.parallel.workers import Workers
from plagcheck.readers import compression, limits
from plagcheck.readers import recognition as formats
from plagcheck.readers.decoding import BinaryError, choose_encoding
from plagcheck.readers.discovery import Entry, Found, Input, discover
from plagcheck.readers.document import Document, Failure, NoProseError, ReadOptions, Skipped
from plagcheck.readers.settings_files import is_settings

Outcome = Document | Failure | Skipped

# Even an empty document costs about as much as this many bytes of text.
_DOCUMENT_COST = 200
_PARSING_COST = 4
_READING_BATCH = 8_000_000
_START_BYTES = 1 << 16


@dataclass
class ReadLog:
    """What a run has to tell about its input, besides the documents."""

    failures: list[Failure] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def sift(self, outcomes: Iterable[Outcome]) -> Iterator[Document]:
        for outcome in outcomes:
            if isinstance(outcome, Document):
                self.warnings += [f"{outcome.name}: {note.message}" for note in outcome.notes]
                yield outcome
            elif isinstance(outcome, Failure):
                self.failures.append(outcome)
            else:
                self.skipped.append(outcome.name)

    def absorb(self, other: ReadLog) -> None:
        self.failures += other.failures
        self.skipped += other.skipped
        self.warnings += other.warnings


def size_of(found: Found) -> int:
    if isinstance(found, Entry):
        return found.size
    return len(found.text) if isinstance(found, Document) else 0


def batches(inputs: Iterable[Input], options: ReadOptions, size: int) -> Iterator[list[Found]]:
    """The input in order, as tasks of about `size` bytes.

    Collections are opened here, so that one large file spreads over all workers.
    """
    batch: list[Found] = []
    load = 0
    for found in discover(inputs, options):
        is_collection = isinstance(found, Entry) and (
            isinstance(found.content, bytes)
            or formats.format_by_name(found.name) in formats.COLLECTIONS
        )
        for part in _open(found, options, parse=False) if is_collection else [found]:
            cost = size_of(part) + _DOCUMENT_COST
            if isinstance(part, Entry) and (kind := formats.format_by_name(part.name)) != "plain":
                # OCR takes seconds a page, so each file that may need it is a task of its own.
                cost = size if options.ocr and kind in ("image", "pdf") else cost * _PARSING_COST
            if batch and load + cost > size:
                yield batch
                batch, load = [], 0
            batch.append(part)
            load += cost
    if batch:
        yield batch


def read_batch(batch: Iterable[Found], options: ReadOptions) -> Iterator[Outcome]:
    for found in batch:
        for outcome in _open(found, options, parse=True):
            assert not isinstance(outcome, Entry)
            yield outcome


def read_inputs(inputs: Iterable[Input], options: ReadOptions) -> Iterator[Outcome]:
    return read_batch(discover(inputs, options), options)


def _read_whole_batch(options: ReadOptions, batch: list[Found]) -> list[Outcome]:
    return list(read_batch(batch, options))


def read_in_parallel(
    inputs: Iterable[Input], options: ReadOptions, workers: Workers
) -> Iterator[Outcome]:
    tasks = batches(inputs, options, _READING_BATCH)
    return chain.from_iterable(workers.map(partial(_read_whole_batch, options), tasks))


def read_all(inputs: Iterable[Input], options: ReadOptions) -> list[Document]:
    """For input that the run cannot do without: any failure raises."""
    log = ReadLog()
    documents = list(log.sift(read_inputs(inputs, options)))
    if log.failures:
        raise log.failures[0].as_error()
    return documents


def read_one(given: Input, options: ReadOptions) -> Document | Failure:
    outcomes = [each for each in read_inputs([given], options) if not isinstance(each, Skipped)]
    if len(outcomes) == 1:
        return outcomes[0]
    return Failure(str(given), f"holds {len(outcomes)} documents, where one is needed")


def _open(found: Found, options: ReadOptions, *, parse: bool) -> Iterator[Found]:
    """The documents in a file. Without `parse`, single documents stay unread entries."""
    if not isinstance(found, Entry):
        yield found
        return
    try:
        with found.open() as stream:
            yield from _open_stream(found, found.name, stream, options, parse)
    except BinaryError as error:
        yield Failure(found.name, str(error)) if found.wanted else Skipped(found.name)
    except NoProseError as error:
        asked_for = found.named or options.include
        yield Failure(found.name, str(error)) if asked_for else Skipped(found.name)
    except ReadError as error:
        yield Failure(found.name, str(error))
    except MemoryError:
        yield Failure(found.name, "too large for this machine's memory. Split it into parts")
    except EOFError:
        yield Failure(found.name, "cut short. Get or save a new copy")
    except UnicodeError as error:
        yield Failure(found.name, f"{cause_of(error)}. Name the right encoding with --encoding")
    except RecursionError:
        yield Failure(found.name, "nested too deeply to read. Save it as plain text")
    except (PermissionError, FileNotFoundError) as error:
        yield Failure(found.name, cause_of(error))
    except Exception as error:  # parsers fail in many ways, and one file must not end the run
        yield Failure(found.name, f"damaged ({cause_of(error)[:200]}). Get or save a new copy")


def _recognise(name: str, stream: IO[bytes]) -> tuple[str, IO[bytes]]:
    """The format, and a stream at its start that suits that format."""
    kind = formats.format_of(name, stream.read(formats.HEAD_BYTES))
    stream.seek(0)
    if kind in ("ole", "zip", "parquet"):
        stream = compression.seekable(stream)
    if kind == "ole":
        kind = formats.ole_kind(stream)
    elif kind == "zip":
        from plagcheck.readers.archives.zips import package_kind

        kind = package_kind(name, stream) or kind
        stream.seek(0)
    return kind, stream


def _require_text(stream: IO[bytes], options: ReadOptions) -> None:
    """Know a disk image or a program by its start, before its size can make it a failure."""
    if b"\0" in (start := stream.read(_START_BYTES)):
        choose_encoding(start, options.encoding)
    stream.seek(0)


def _open_stream(
    entry: Entry, inner_name: str, stream: IO[bytes], options: ReadOptions, parse: bool
) -> Iterator[Found]:
    """`inner_name` is the entry's name without the `.gz` or the like that `stream` has undone."""
    kind, stream = _recognise(inner_name, stream)
    if kind == "namesake":
        if not (entry.named or options.include):
            raise NoProseError("not a document")
        kind = "plain"
    if kind == "binary":
        raise BinaryError
    if kind == "plain" and not entry.wanted:
        _require_text(stream, options)
    if kind in formats.REFUSED or (kind == "image" and not options.ocr):
        if entry.wanted:
            raise formats.refusal(kind, inner_name)
        yield Skipped(entry.name)
    elif kind in compression.CODECS:
        yield from _open_packed(entry, inner_name, kind, stream, options, parse)
    elif kind in formats.ARCHIVES:
        from plagcheck.readers.archives import tars, zips

        for member in (zips if kind == "zip" else tars).members(entry, stream, options):
            yield from _open(member, options, parse=parse)
    elif kind in formats.RECORDS:
        from plagcheck.readers.records.reader import read_records

        if kind == "json":  # parsed whole, so it has the limits of a single document
            limits.require_size(entry.size)
            stream = io.BytesIO(data := stream.read())
            if not (entry.named or options.include) and is_settings(data):
                raise NoProseError("holds no records")
        yield from read_records(entry.name, stream, kind, options)
    elif parse:
        limits.require_size(entry.size)
        yield formats.reader_for(kind)(entry.name, stream.read(), options)
    else:
        yield entry


def _open_packed(
    entry: Entry, name: str, codec: str, stream: IO[bytes], options: ReadOptions, parse: bool
) -> Iterator[Found]:
    unpacked = compression.bounded(codec, stream, entry.packed or entry.size)
    name = compression.inner_name(name)
    # A packed tar file is one archive, not one within another.
    is_tar = formats.format_of(name, unpacked.read(formats.HEAD_BYTES)) == "tar"
    unpacked.seek(0)
    inner = entry if is_tar else replace(entry, depth=limits.deeper(entry.depth))
    for found in _open_stream(inner, name, unpacked, options, parse):
        yield entry if found is inner else found
