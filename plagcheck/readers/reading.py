"""From files to documents: opening collections, batching the work, and containing failures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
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
from plagcheck.readers.languages import language_of
from plagcheck.readers.latex_projects import join_latex_projects
from plagcheck.readers.settings_files import is_settings
from plagcheck.text.notes import Note

Outcome = Document | Failure | Skipped

# Even an empty document costs about as much as this many bytes of text.
_DOCUMENT_COST = 200
_PARSING_COST = 4
_READING_BATCH = 8_000_000
_START_BYTES = 1 << 16
_MAY_NEED_OCR = ("image", "pdf", "docx", "odt", "pptx", "odp")


@dataclass
class ReadLog:
    """What a run has to tell about its input, besides the documents."""

    failures: list[Failure] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    warnings: list[Note | str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)  # how the input was taken, such as its fields

    def sift(self, outcomes: Iterable[Outcome]) -> Iterator[Document]:
        for outcome in outcomes:
            if isinstance(outcome, Document):
                self.warnings += [f"{outcome.name}: {note.message}" for note in outcome.notes]
                yield outcome
            elif isinstance(outcome, Failure):
                self.failures.append(outcome)
            else:
                self.skipped.append(outcome.name)

    def require_no_failure(self) -> None:
        if self.failures:
            raise self.failures[0].as_error()

    def absorb(self, other: ReadLog) -> None:
        self.failures += other.failures
        self.skipped += other.skipped
        self.warnings += other.warnings


def size_of(found: Found) -> int:
    if isinstance(found, Entry):
        return found.size + sum(len(data) for _, data in found.parts)
    return len(found.text) if isinstance(found, Document) else 0


def batches(
    inputs: Iterable[Input | Found], options: ReadOptions, size: int
) -> Iterator[list[Found]]:
    """The input in order, as tasks of about `size` bytes.

    Collections are opened here, so that one large file spreads over all workers.
    """
    batch: list[Found] = []
    load = 0
    for found in join_latex_projects(discover(inputs, options), options):
        is_collection = isinstance(found, Entry) and (
            found.piped or formats.format_by_name(found.name) in formats.COLLECTIONS
        )
        for part in _open(found, options, parse=False) if is_collection else [found]:
            cost = size_of(part) + _DOCUMENT_COST
            if isinstance(part, Entry) and (kind := formats.format_by_name(part.name)) != "plain":
                # OCR takes seconds a page, so each file that may need it is a task of its own.
                cost = size if options.ocr and kind in _MAY_NEED_OCR else cost * _PARSING_COST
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
    return read_batch(join_latex_projects(discover(inputs, options), options), options)


def _read_whole_batch(options: ReadOptions, batch: list[Found]) -> list[Outcome]:
    return list(read_batch(batch, options))


def read_in_parallel(
    inputs: Iterable[Input | Found], options: ReadOptions, workers: Workers
) -> Iterator[Outcome]:
    tasks = batches(inputs, options, _READING_BATCH)
    return chain.from_iterable(workers.map(partial(_read_whole_batch, options), tasks))


def read_all(inputs: Iterable[Input], options: ReadOptions) -> list[Document]:
    """For input that the run cannot do without: any failure raises."""
    log = ReadLog()
    documents = list(log.sift(read_inputs(inputs, options)))
    log.require_no_failure()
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
        with open_entry(found, options) as (inner, kind, stream):
            for outcome in _read_stream(inner, kind, stream, options, parse):
                yield found if outcome is inner else outcome
    except BinaryError as error:
        yield Failure.of(found.name, error) if found.wanted else Skipped(found.name)
    except NoProseError as error:
        asked_for = found.named or options.include
        yield Failure.of(found.name, error) if asked_for else Skipped(found.name)
    except ReadError as error:
        yield Failure.of(found.name, error)


@contextmanager
def open_entry(entry: Entry, options: ReadOptions) -> Iterator[tuple[Entry, str, IO[bytes]]]:
    """Decompress a file and recognise it. Gives the entry at its new depth, format and content.

    Whatever a parser raises within the block becomes a ReadError.
    """
    try:
        with ExitStack() as stack:
            name, stream = entry.name, stack.enter_context(entry.open())
            kind, stream = _recognise(name, stream, stack)
            while kind in compression.CODECS:
                name = compression.inner_name(name)
                unpacked = compression.bounded(kind, stream, entry.packed or entry.size)
                kind, stream = _recognise(name, unpacked, stack)
                if kind != "tar":  # A compressed tar file is one archive, not one within another.
                    entry = replace(entry, depth=limits.deeper(entry.depth))
            if entry.piped and kind in ("plain", "jsonl") and not formats.format_by_name(name):
                kind = formats.format_of_pipe(_peek(stream), options)
            yield entry, kind, stream
    except ReadError:
        raise
    except Exception as error:  # Parsers fail in many ways, and one file must not end the run.
        raise _explain(error) from error


def _explain(error: Exception) -> ReadError:
    if isinstance(error, MemoryError):
        return ReadError(
            "too large for this machine's memory. Split it into parts", code="too-large"
        )
    if isinstance(error, EOFError):
        return ReadError("cut short. Get or save a new copy", code="damaged")
    if isinstance(error, UnicodeError):
        return ReadError(
            f"{cause_of(error)}. Name the right encoding with --encoding", code="encoding"
        )
    if isinstance(error, RecursionError):
        return ReadError("nested too deeply to read. Save it as plain text", code="too-large")
    if isinstance(error, PermissionError | FileNotFoundError):
        return ReadError(cause_of(error))
    return ReadError(f"damaged ({cause_of(error)[:200]}). Get or save a new copy", code="damaged")


def _peek(stream: IO[bytes], size: int = _START_BYTES) -> bytes:
    start = stream.read(size)
    stream.seek(0)
    return start


def _recognise(name: str, stream: IO[bytes], stack: ExitStack) -> tuple[str, IO[bytes]]:
    """The format, and a stream at its start that suits that format."""
    kind = formats.format_of(name, _peek(stream, formats.HEAD_BYTES))
    if kind in ("ole", "zip", "parquet"):
        stream = stack.enter_context(compression.seekable(stream))
    if kind == "ole":
        kind = formats.ole_kind(stream)
    elif kind == "zip":
        from plagcheck.readers.archives.zips import package_kind

        kind = package_kind(name, stream) or kind
        stream.seek(0)
    return kind, stream


def _read_stream(
    entry: Entry, kind: str, stream: IO[bytes], options: ReadOptions, parse: bool
) -> Iterator[Found]:
    if kind == "namesake" and not (options.code and language_of(entry.name)):
        if not (entry.named or options.include):
            raise NoProseError("not a document")
        kind = "plain"
    if kind == "binary":
        raise BinaryError
    if kind == "plain" and not entry.wanted and b"\0" in (start := _peek(stream)):
        choose_encoding(start, options.encoding)  # This refuses a binary file before its size does.
    if kind in formats.REFUSED or (kind == "image" and not options.ocr):
        if entry.wanted:
            raise formats.refusal(kind, compression.inner_name(entry.name))
        yield Skipped(entry.name)
    elif kind in formats.ARCHIVES:
        from plagcheck.readers.archives import tars, zips

        members = (zips if kind == "zip" else tars).members(entry, stream, options)
        for member in join_latex_projects(members, options):
            yield from _open(member, options, parse=parse)
    elif kind in formats.RECORDS:
        from plagcheck.readers.records.reader import read_records

        if kind == "json":  # It is parsed whole, so it has the limits of a single document.
            limits.require_size(entry.size)
            if not (entry.named or options.include) and is_settings(_peek(stream, limits.MB)):
                raise NoProseError("holds no records")
        yield from read_records(entry.name, stream, kind, options)
    elif parse and options.code and not entry.parts:
        from plagcheck.readers.formats import source

        limits.require_size(entry.size)
        is_chosen = entry.named or bool(options.include)
        yield from source.read(entry.name, kind, stream.read(), options, is_chosen=is_chosen)
    elif parse and entry.parts and kind == "latex":
        from plagcheck.readers.formats.markup import latex

        yield latex.read(entry.name, stream.read(), options, dict(entry.parts))
    elif parse:
        limits.require_size(entry.size)
        yield formats.reader_for(kind)(entry.name, stream.read(), options)
    else:
        yield entry
