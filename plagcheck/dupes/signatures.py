"""Reading documents into a SignatureSet: their MinHash signatures, copies and compressed text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import mmh3
import numpy as np

from plagcheck.core.arrays import Array, Bytes, Hashes, Ints, keep_freed_memory, offsets_of
from plagcheck.core.lsh import make_tables
from plagcheck.core.minhash import MinHash, sign
from plagcheck.dupes.settings import READING_BATCH, DupeSettings
from plagcheck.dupes.strings import StringStore
from plagcheck.index.job import Job
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, batches, read_batch
from plagcheck.readers.records.documents import RecordDocument, field_names
from plagcheck.text.shingles import shingle

DOCUMENT_ROW = np.dtype(
    [
        ("file_length", "i4"),  # The document's name begins with this many characters of its file.
        ("number", "i8"),  # This is a record's number in its file, or 0 for a whole file.
        ("size", "i8"),  # This counts the characters of the text.
        ("length", "i8"),  # This counts them after cleaning.
        ("context", "u8"),  # This hashes a chat's system prompt. Only equal ones can pair.
        ("digest", "S16"),  # This hashes the cleaned text and the context.
    ]
)


@dataclass(frozen=True)
class SignedBatch:
    """Documents with a DOCUMENT_ROW each, the keys of their bands, and the fields that were read.

    `sketches` hold one byte of each hash of a signature (b-bit MinHash).
    """

    names: StringStore
    texts: StringStore
    rows: Array
    sketches: Bytes
    keys: Hashes
    fields: tuple[str, ...] = ()


class SignatureSet:
    """All the documents of a search, numbered in input order.

    Documents with the same digest are copies, and the first is their representative. Only
    representatives are in the LSH `tables`. Representative i stands for the documents
    copies[copy_offsets[i] : copy_offsets[i + 1]], which include itself.
    """

    def __init__(self, settings: DupeSettings, parts: Sequence[SignedBatch]):
        self.settings = settings
        self.names = StringStore.joined([part.names for part in parts])
        self.texts = StringStore.joined([part.texts for part in parts])
        self.rows = np.concatenate([part.rows for part in parts])
        self.sketches = np.concatenate([part.sketches for part in parts])
        self.fields = tuple(dict.fromkeys(field for part in parts for field in part.fields))
        self.empty = np.flatnonzero(self.rows["length"] == 0)
        filled = np.flatnonzero(self.rows["length"])
        digests = self.rows["digest"][filled]
        _, first, which = np.unique(digests, return_index=True, return_inverse=True)
        chosen = filled[first]
        self.tables = make_tables(np.concatenate([part.keys for part in parts])[chosen], chosen)
        self.copies = filled[np.argsort(chosen[which], kind="stable")]
        self.copy_counts = np.bincount(chosen[which], minlength=len(self))
        self.copy_offsets = offsets_of(self.copy_counts)
        self.representatives = np.sort(chosen)

    def __len__(self) -> int:
        return len(self.rows)

    def by_file(self, documents: Ints) -> dict[str, set[int]]:
        """The numbers that these documents have in their files."""
        found, places = defaultdict(set), self.rows[["file_length", "number"]][documents].tolist()
        for name, (file_length, number) in zip(self.names.take(documents), places):
            found[name[:file_length]].add(number)
        return found


def _row(document: Document, cleaned: str) -> tuple[int, int, int, int, int, bytes]:
    file, number, context = document.name, 0, b""
    if isinstance(document, RecordDocument):
        file, number = document.file, document.number
        context = document.context.encode(errors="surrogatepass")
    context_hash = mmh3.hash64(context, signed=False)[0] if context else 0
    digest = mmh3.mmh3_x64_128_digest(cleaned.encode() + b"\xff" + context)
    return len(file), number, len(document.text), len(cleaned), context_hash, digest


def _sign_batch(
    settings: DupeSettings, options: ReadOptions, batch: list[Found]
) -> tuple[SignedBatch, ReadLog]:
    keep_freed_memory()
    log = ReadLog()
    documents = list(log.sift(read_batch(batch, options)))
    texts = [document.text for document in documents]
    cleaned = settings.clean(texts)
    places: dict[str, int] = {}
    which = [places.setdefault(text, len(places)) for text in cleaned]
    shingles = shingle(list(places), settings.shingle)
    signatures = sign(MinHash(settings.hashes, settings.seed), shingles.hashes, shingles.offsets)
    return SignedBatch(
        StringStore.from_strings([document.name for document in documents]),
        StringStore.from_strings(texts),
        np.array(list(map(_row, documents, cleaned)), DOCUMENT_ROW),
        # The top bits of a minimum are mostly zero, and its lowest bit is always one.
        (signatures >> 1).astype(np.uint8)[which],
        settings.banding.keys(signatures)[which],
        field_names(documents),
    ), log


def sign_inputs(
    inputs: Iterable[Input | Found], settings: DupeSettings, job: Job
) -> Iterator[SignedBatch]:
    """Yield at least one batch, in the order of the input."""
    done, options = 0, settings.reading(job.reading)
    tasks = batches(inputs, options, READING_BATCH)
    yield _sign_batch(settings, options, [])[0]
    for part, log in job.workers.map(partial(_sign_batch, settings, options), tasks):
        job.log.absorb(log)
        job.progress("Reading", done := done + len(part.rows), None)
        yield part


def read_signatures(
    inputs: Iterable[Input | Found], settings: DupeSettings, job: Job
) -> SignatureSet:
    return SignatureSet(settings, list(sign_inputs(inputs, settings, job)))
