"""The first half of a build: a batch of documents becomes sorted runs on disk."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.core.arrays import (
    Hashes,
    Ints,
    distinct,
    firsts,
    hash_order,
    offsets_of,
    owners,
)
from plagcheck.core.filters.items import Items, Spellings
from plagcheck.index.catalog import BLOCK, LENGTH, NGRAMS, PAGED, WORDS, Catalog, digest_of
from plagcheck.index.job import Fingerprinter
from plagcheck.index.keys import keys_of
from plagcheck.index.origin import Origin
from plagcheck.index.postings import pack
from plagcheck.index.settings import IndexSettings
from plagcheck.index.texts import compress_texts
from plagcheck.index.writing.spill import SortedRun, Spill, Spilled
from plagcheck.index.writing.tokenizing import Piece, pieces
from plagcheck.meaning.gist import packed
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.tokens import WORD

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

# Keys this close to a block's start are filed under the block before too, so that a short
# passage across the edge still shows as one run of hits.
_EDGE = 64
_RUN_VALUES = 1 << 22


@dataclass
class IndexPart:
    """One batch, indexed. `ngrams` holds each document's distinct ones. Blocks count from 0."""

    catalog: Catalog
    ngrams: list[SortedRun] = field(default_factory=list)
    postings: list[SortedRun] = field(default_factory=list)
    spelled: list[tuple[Spilled, ...]] = field(default_factory=list)
    text: Spilled | None = None
    gists: Spilled | None = None
    fingerprints: Spilled | None = None
    fingerprint_counts: Sequence[int] = ()
    block_rows: Ints = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    origin: Origin | None = None
    log: ReadLog = field(default_factory=ReadLog)
    input_bytes: int = 0
    unchanged: Sequence[int] = ()  # the numbers of indexed documents that the batch had too

    def spelled_items(self) -> Iterator[Items]:
        for parked in self.spelled:
            hashes, data, starts, ends = (each.read() for each in parked)
            yield Items(hashes, Spellings(data.tobytes(), starts, ends))

    def discard(self) -> None:
        for path in {run.values.path for run in self.ngrams + self.postings}:
            Path(path).unlink(missing_ok=True)


def _park(pending: list[Hashes], runs: list[SortedRun], spill: Spill, min_values: int = 0) -> None:
    """Once `min_values` values are pending, move them to disk as one more sorted run."""
    if pending and sum(map(len, pending)) >= min_values:
        values = np.concatenate(pending) if len(pending) > 1 else pending[0]
        pending.clear()
        values.sort()
        runs.append(spill.park_run(values))


def _catalog_of(documents: Sequence[Document]) -> Catalog:
    catalog = Catalog.blank([document.name for document in documents])
    digests = b"".join(digest_of(document.text) for document in documents)
    catalog.table[:, :2] = np.frombuffer(digests, "<i8").reshape(-1, 2)
    catalog.table[:, LENGTH] = [len(document.text) for document in documents]
    catalog.table[:, PAGED] = [document.paged for document in documents]
    return catalog


def _once_per_text(hashes: Hashes, counts: Ints) -> tuple[Hashes, Ints]:
    """The distinct hashes of each text, and how many they are. Text i has counts[i] in turn."""
    if len(counts) == 1:
        hashes.sort()  # in place, as one long document has hundreds of megabytes of them
        hashes = hashes[firsts(hashes)]
        return hashes, np.array([len(hashes)])
    order = hash_order(hashes)
    hashes, texts = hashes.take(order), owners(counts).take(order)
    kept = firsts(hashes) | firsts(texts)
    return hashes[kept], np.bincount(texts[kept], minlength=len(counts))


def _postings(piece: Piece, ngrams: Ngrams, settings: IndexSettings, first_blocks: Ints) -> Hashes:
    tokens = piece.tokens
    keys = keys_of(tokens, settings.spec, ngrams)
    # Each token's offset if every document began at a multiple of BLOCK, which gives its block.
    texts = slice(piece.first, piece.first + len(tokens.bounds) - 1)
    shifts = first_blocks[texts] * BLOCK + piece.offset - tokens.text_starts[:-1]
    places = tokens.starts + np.repeat(shifts, np.diff(tokens.bounds))
    blocks = places // BLOCK
    owned = np.searchsorted(keys.phrases.first, piece.owned)
    phrases, first = keys.phrases.hashes[:owned], keys.phrases.first[:owned]
    near = np.flatnonzero(places.take(first) % BLOCK < _EDGE)
    edge_blocks = blocks[first[near]]
    inner = first_blocks[np.searchsorted(first_blocks, edge_blocks)] != edge_blocks
    # A long document's last piece may be so short that it gets the whole-text key meant for tiny
    # documents. That extra key does no harm.
    loose = keys.loose_first < piece.owned
    return np.concatenate(
        [
            pack(phrases, blocks.take(first)),
            pack(phrases[near[inner]], edge_blocks[inner] - 1),
            pack(keys.loose.compress(loose), blocks.take(keys.loose_first.compress(loose))),
        ]
    )


def make_part(
    documents: Sequence[Document],
    settings: IndexSettings,
    scratch: Path,
    model: Model | None = None,
    fingerprint: Fingerprinter | None = None,
) -> IndexPart:
    spill, part = Spill(scratch), IndexPart(_catalog_of(documents))
    new_ngrams, new_postings = list[Hashes](), list[Hashes]()
    table, first_blocks = part.catalog.table, offsets_of(part.catalog.block_counts)
    is_exact = settings.filter == "exact"
    all_pieces = pieces(
        [document.text for document in documents], settings.spec.size, settings.hashing
    )
    for first, group in groupby(all_pieces, lambda piece: piece.first):
        hashes, counts = [], []
        for piece in group:
            tokens = piece.tokens
            ngrams = settings.spec.of(tokens, spelled=is_exact)
            bounds = np.minimum(tokens.bounds, piece.owned)
            weights = bounds * WORD if tokens.weights is None else tokens.sizes[bounds]
            table[first : first + len(bounds) - 1, WORDS] += np.diff(weights)
            if not settings.filter_only:
                new_postings.append(distinct(_postings(piece, ngrams, settings, first_blocks)))
                _park(new_postings, part.postings, spill, _RUN_VALUES)
            ends = np.searchsorted(ngrams.first, bounds)
            ngrams = ngrams.select(slice(ends[-1]))
            hashes.append(ngrams.hashes)
            counts.append(np.diff(ends))
            if is_exact and (spelled := ngrams.spellings):
                data = np.frombuffer(spelled.data, np.uint8)
                columns = ngrams.hashes, data, spelled.starts, spelled.ends
                part.spelled.append(tuple(map(spill.park, columns)))
        joined = np.concatenate(hashes)
        del hashes
        unique, totals = _once_per_text(joined, np.sum(counts, axis=0))
        del joined
        table[first : first + len(totals), NGRAMS] = totals
        new_ngrams.append(unique)
        del unique
        _park(new_ngrams, part.ngrams, spill, _RUN_VALUES)
    _park(new_ngrams, part.ngrams, spill)
    _park(new_postings, part.postings, spill)
    table[:, WORDS] = -(-table[:, WORDS] // WORD)
    if not settings.filter_only:
        data, part.block_rows = compress_texts(documents)
        part.text = spill.park(data)
    if model and documents:
        gists = model.gists([document.text for document in documents])
        part.gists = spill.park(np.concatenate([packed(each).ravel() for each in gists]))
    if settings.code and documents:
        stored = [fingerprint(each) if fingerprint else np.zeros(0, "u8") for each in documents]
        part.fingerprints = spill.park(np.concatenate(stored))
        part.fingerprint_counts = [len(each) for each in stored]
    return part
