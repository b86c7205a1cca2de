"""Reading documents into a pile: their signatures, their copies, and their compressed text."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import mmh3
import numpy as np

from plagcheck.core.arrays import Array, keep_freed_memory, offsets_of
from plagcheck.core.lsh import make_tables
from plagcheck.core.minhash import MinHash, sign
from plagcheck.dupes.origins import Origins
from plagcheck.dupes.settings import READING_BATCH, DupeSettings
from plagcheck.dupes.strings import Strings
from plagcheck.parallel.workers import Workers
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import ReadLog, batches, read_batch
from plagcheck.readers.records.documents import RecordDocument
from plagcheck.text.shingles import shingle

Progress = Callable[[str, int, int | None], None]


def no_progress(stage: str, done: int, total: int | None) -> None:
    """For a caller that shows none."""


@dataclass(frozen=True)
class Pile:
    """Documents are numbered in input order.

    Those that clean to the same text are copies, and the first stands for them all as their
    head. Head i has copies[copy_offsets[i] : copy_offsets[i + 1]], itself included; any other
    document has none. `lengths` are those of the cleaned texts, and `sketches` hold one byte
    of each hash of a signature. Only heads are in the LSH `tables`. `contexts` are hashes of
    system prompts, or 0. Documents with different ones are neither copies nor a pair.
    """

    settings: DupeSettings
    names: Strings
    texts: Strings
    lengths: Array
    sketches: Array
    tables: Array
    copies: Array
    copy_offsets: Array
    contexts: Array
    origins: Origins

    def __len__(self) -> int:
        return len(self.lengths)

    @property
    def copy_counts(self) -> Array:
        return np.diff(self.copy_offsets)

    @property
    def heads(self) -> Array:
        return np.flatnonzero(self.copy_counts)

    @property
    def empty(self) -> Array:
        return np.flatnonzero(self.lengths == 0)


@dataclass(frozen=True)
class Signed:
    """Part of a pile. Documents with the same digest are copies, and `keys` are those of bands."""

    names: Strings
    texts: Strings
    lengths: Array
    digests: Array
    sketches: Array
    keys: Array
    contexts: Array
    origins: Origins
    log: ReadLog


def _context_hash(document: Document) -> int:
    if not (isinstance(document, RecordDocument) and document.context):
        return 0
    return mmh3.hash64(document.context.encode(errors="surrogatepass"), signed=False)[0]


def _sign_batch(settings: DupeSettings, options: ReadOptions, batch: list[Found]) -> Signed:
    keep_freed_memory()
    log = ReadLog()
    documents = list(log.sift(read_batch(batch, options)))
    texts = [document.text for document in documents]
    cleaned = settings.clean(texts)
    places: dict[str, int] = {}
    which = [places.setdefault(text, len(places)) for text in cleaned]
    shingles = shingle(list(places), settings.shingle)
    signatures = sign(MinHash(settings.hashes, settings.seed), shingles.hashes, shingles.offsets)
    contexts = np.array([_context_hash(document) for document in documents], np.uint64)
    digests = np.array([mmh3.mmh3_x64_128_digest(text.encode()) for text in places], "S16")[which]
    digests.view(np.uint64)[::2] ^= contexts
    return Signed(
        Strings.of([document.name for document in documents]),
        Strings.of(texts),
        np.array([len(text) for text in cleaned], np.int64),
        digests,
        # The top bits of a minimum are mostly zero, and its lowest bit is always one.
        (signatures >> 1).astype(np.uint8)[which],
        settings.banding.keys(signatures)[which],
        contexts,
        Origins.of(documents),
        log,
    )


def read_pile(
    inputs: Iterable[Input],
    settings: DupeSettings,
    options: ReadOptions,
    workers: Workers,
    log: ReadLog,
    progress: Progress = no_progress,
) -> Pile:
    return assemble(settings, read_parts(inputs, settings, options, workers, log, progress))


def read_parts(
    inputs: Iterable[Input],
    settings: DupeSettings,
    options: ReadOptions,
    workers: Workers,
    log: ReadLog,
    progress: Progress,
) -> list[Signed]:
    parts, done, options = [], 0, settings.reading(options)
    tasks = batches(inputs, options, READING_BATCH)
    for part in workers.map(partial(_sign_batch, settings, options), tasks):
        parts.append(part)
        log.absorb(part.log)
        done += len(part.lengths)
        progress("Reading", done, None)
    return parts or [_sign_batch(settings, options, [])]


def assemble(settings: DupeSettings, parts: list[Signed]) -> Pile:
    lengths = np.concatenate([part.lengths for part in parts])
    filled = np.flatnonzero(lengths)
    digests = np.concatenate([part.digests for part in parts])[filled]
    _, first, which = np.unique(digests, return_index=True, return_inverse=True)
    heads = filled[first]
    return Pile(
        settings,
        Strings.joined([part.names for part in parts]),
        Strings.joined([part.texts for part in parts]),
        lengths,
        np.concatenate([part.sketches for part in parts]),
        make_tables(np.concatenate([part.keys for part in parts])[heads], heads),
        filled[np.argsort(heads[which], kind="stable")],
        offsets_of(np.bincount(heads[which], minlength=len(lengths))),
        np.concatenate([part.contexts for part in parts]),
        Origins.joined([part.origins for part in parts]),
    )
