"""Reading documents into a SignatureSet: their MinHash signatures and their text, on disk."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import mmh3
import numpy as np

from plagcheck.core.arrays import AnyArray, Bytes, Hashes, Ints, keep_freed_memory
from plagcheck.core.lsh import make_tables
from plagcheck.dupes.comparison import clean_fields, layout_of, shape_of
from plagcheck.dupes.settings import READING_BATCH, RUN_DOCUMENTS, DupeSettings
from plagcheck.dupes.storage import DiskArray, StringFile, StringStore, writing_scratch
from plagcheck.errors import SettingError
from plagcheck.index.job import Job
from plagcheck.index.writing.spill import SortedRun, Spill
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, batches, read_batch
from plagcheck.readers.records.documents import RecordDocument, field_names

MAX_DOCUMENTS = 2**31 - 1  # Two document numbers are packed into one signed 64-bit integer.
DOCUMENT_ROW = np.dtype(
    [
        ("file_length", "i4"),  # The document's name begins with this many characters of its file.
        ("number", "i8"),  # This is a record's number in its file, or 0 for a whole file.
        ("size", "i4"),  # This counts the characters of the text.
        ("length", "i4"),  # This counts them after cleaning.
        ("shape", "i8"),  # Only documents of the same shape can be a pair.
        ("digest", "u8", 2),  # This hashes the shape, the cleaned text and each field.
    ]
)
STRING_COLUMNS = ("names", "texts", "layouts")
_EMPTY_KEPT, _FETCHED_AT_ONCE = 3, 1 << 16


@dataclass(frozen=True)
class SignedBatch:
    """Documents with a DOCUMENT_ROW each, the keys of their bands, and the fields that were read.

    `strings` has the STRING_COLUMNS. `sketches` hold one byte of each hash (b-bit MinHash).
    """

    strings: Sequence[StringStore]
    rows: AnyArray
    sketches: Bytes
    keys: Hashes
    fields: tuple[str, ...] = ()


class SignatureSet:
    """All the documents of a search, numbered in input order and kept in a scratch folder.

    Each band's table is spilled as sorted `runs` of (key, number) entries, which can be read back
    by key range. One more table, the last, is keyed by the digest and serves to find copies.
    """

    def __init__(self, settings: DupeSettings, scratch: Path):
        self.settings, self.fields = settings, tuple[str, ...]()
        self.names, self.texts, self.layouts = (StringFile(scratch / n) for n in STRING_COLUMNS)
        self.rows = DiskArray(scratch / "rows", DOCUMENT_ROW)
        self.sketches = DiskArray(scratch / "sketches", (np.uint8, (settings.hashes,)))
        self.runs: list[list[SortedRun]] = [[] for _ in range(settings.banding.bands + 1)]
        self.empty_count, self.first_empty = 0, list[int]()
        self.saved_count = 0  # The last so many documents come from a saved dupes file.
        self._scratch, self._spill = scratch, Spill(scratch)
        self._held: list[tuple[Hashes, Ints]] = []

    def __len__(self) -> int:
        """The number of documents that were read from the input."""
        return len(self.rows) - self.saved_count

    def has_only_blank_files(self) -> bool:
        """Whether there is no record, and no file with text. An empty pipe is such a file."""
        if self.empty_count < len(self):
            return False
        is_any_record = any(rows["number"].any() for rows in self.rows.chunks())
        return not (is_any_record or any(map(str.strip, self.texts.take(np.arange(len(self))))))

    def extend(self, parts: Iterable[SignedBatch]) -> None:
        run_start = len(self.rows)
        for part in parts:
            with writing_scratch(self._scratch):
                self._append(part)
            if len(self.rows) - run_start >= RUN_DOCUMENTS:
                run_start = len(self.rows)
                self._spill_run()
        self._spill_run()

    def _append(self, part: SignedBatch) -> None:
        if len(self.rows) + len(part.rows) > MAX_DOCUMENTS:
            raise SettingError(f"dupes takes at most {MAX_DOCUMENTS:,} documents. Split the data")
        numbers, is_filled = len(self.rows) + np.arange(len(part.rows)), part.rows["length"] > 0
        keys = np.column_stack([part.keys, part.rows["digest"][:, 0].astype(np.uint32)])
        self._held.append((keys[is_filled], numbers[is_filled]))
        self.empty_count += len(numbers[~is_filled])
        self.first_empty = (self.first_empty + numbers[~is_filled].tolist())[:_EMPTY_KEPT]
        self.fields = tuple(dict.fromkeys(self.fields + part.fields))
        self.rows.append(part.rows)
        self.sketches.append(part.sketches)
        for file, strings in zip((self.names, self.texts, self.layouts), part.strings):
            file.append(strings)

    def _spill_run(self) -> None:
        if self._held:
            tables = make_tables(*map(np.concatenate, zip(*self._held)))
            with writing_scratch(self._scratch):
                for runs, table in zip(self.runs, tables):
                    runs.append(self._spill.park_run(table))
        self._held = []

    def by_file(self, documents: Ints) -> dict[str, set[int]]:
        """The numbers that these documents have in their files."""
        found = defaultdict(set)
        for chunk in np.array_split(documents, len(documents) // _FETCHED_AT_ONCE + 1):
            places = self.rows.take(chunk)[["file_length", "number"]].tolist()
            for name, (file_length, number) in zip(self.names.take(chunk), places):
                found[name[:file_length]].add(number)
        return found


def sign_texts(
    settings: DupeSettings, names: Sequence[str], texts: Sequence[str], layouts: Sequence[str]
) -> SignedBatch:
    cleaned, rows = settings.clean(texts), np.zeros(len(texts), DOCUMENT_ROW)
    contents = cleaned
    if any(layouts):
        fields = clean_fields(settings, texts, layouts)
        rows["shape"] = shapes = list(map(shape_of, layouts, fields))
        contents = [
            "\0".join([text, str(shape), *own]) if shape else text
            for text, shape, own in zip(cleaned, shapes, fields)
        ]
    digests = b"".join([mmh3.mmh3_x64_128_digest(each.encode()) for each in contents])
    rows["digest"] = np.frombuffer(digests, np.uint64).reshape(-1, 2)
    rows["size"], rows["length"] = list(map(len, texts)), list(map(len, cleaned))
    places: dict[str, int] = {}
    which = [places.setdefault(text, len(places)) for text in cleaned]
    signatures = settings.sign(list(places))
    return SignedBatch(
        [StringStore.from_strings(column) for column in (names, texts, layouts)],
        rows,
        # The top bits of a minimum are mostly zero, and its lowest bit is always one.
        (signatures >> 1).astype(np.uint8)[which],
        settings.banding.keys(signatures)[which],
    )


def _place(document: Document) -> tuple[int, int]:
    if isinstance(document, RecordDocument):
        return len(document.file), document.number
    return len(document.name), 0


def _sign_batch(
    settings: DupeSettings, options: ReadOptions, batch: list[Found]
) -> tuple[SignedBatch, ReadLog]:
    keep_freed_memory()
    log = ReadLog()
    documents = list(log.sift(read_batch(batch, options)))
    names, texts = [each.name for each in documents], [each.text for each in documents]
    signed = sign_texts(settings, names, texts, [layout_of(each, settings) for each in documents])
    if documents:
        signed.rows["file_length"], signed.rows["number"] = zip(*map(_place, documents))
    records = [
        each for each in documents if settings.by_answer and isinstance(each, RecordDocument)
    ]
    answers = dict.fromkeys(field for each in records for field in each.answer_fields)
    fields = field_names(documents)
    labels = [each for each in answers if not any(f.partition(".")[0] == each for f in fields)]
    return replace(signed, fields=(*fields, *labels)), log


def sign_inputs(
    inputs: Iterable[Input | Found], settings: DupeSettings, job: Job
) -> Iterator[SignedBatch]:
    done, options = 0, settings.reading(job.reading)
    tasks = batches(inputs, options, READING_BATCH)
    for part, log in job.workers.map(partial(_sign_batch, settings, options), tasks):
        job.log.absorb(log)
        job.progress("Reading", done := done + len(part.rows), None)
        yield part
