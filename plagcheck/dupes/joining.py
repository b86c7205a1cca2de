"""Joining the spilled tables. A worker takes one range of keys, and returns what shares a key."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Bytes, Hashes, Ints, Mask, firsts
from plagcheck.core.hashing import mix
from plagcheck.core.lsh import Buckets
from plagcheck.dupes.settings import JOINED_ENTRIES, DupeSettings
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.storage import DiskArray
from plagcheck.dupes.verify import passes_screen
from plagcheck.index.job import Job
from plagcheck.index.writing.spill import SortedRun, gather, slabs

KeyRange = tuple[
    Sequence[SortedRun], tuple[int, int]
]  # the runs of one table, and a range of its keys
_MAX_SCREENED_BUCKET = 16  # A worker screens all the pairs of a bucket up to this size.


def key_ranges(runs: Sequence[SortedRun]) -> list[KeyRange]:
    return [(runs, slab) for slab in slabs(sum(map(len, runs)))]


@dataclass(frozen=True)
class Copies:
    """Documents with the same digest are copies, and the first of them is their representative.

    `numbers` are all the others, and `bits` marks the same documents with a bit each.
    """

    numbers: Ints
    representatives: Ints
    bits: Bytes


def _table(key_range: KeyRange, copies: Bytes) -> Hashes:
    """The sorted entries of the representatives in a range."""
    entries = gather(*key_range)
    numbers = entries.astype(np.uint32)
    return np.sort(entries[(copies[numbers >> 3] >> (numbers & 7)) & 1 == 0])


def tables(corpus: SignatureSet, copies: Copies) -> Iterator[Hashes]:
    """Each band's sorted table, a range at a time."""
    return (_table(each, copies.bits) for runs in corpus.runs[:-1] for each in key_ranges(runs))


def _copies_in(rows: DiskArray, key_range: KeyRange) -> tuple[Ints, Ints]:
    numbers = Buckets.of(np.sort(gather(*key_range))[None]).numbers
    high, low = rows.take(numbers)["digest"].T
    order = np.lexsort((numbers, low, high))
    numbers, is_first = numbers[order], firsts(high[order]) | firsts(low[order])
    return numbers[~is_first], numbers[is_first][np.cumsum(is_first) - 1][~is_first]


def find_copies(corpus: SignatureSet, job: Job) -> Copies:
    found = job.workers.map_sharing(_copies_in, corpus.rows, key_ranges(corpus.runs[-1]))
    numbers, representatives = map(np.concatenate, zip(*found))
    is_copy = np.zeros(len(corpus.rows), bool)
    is_copy[numbers] = True
    return Copies(numbers, representatives, np.packbits(is_copy, bitorder="little"))


def _buckets_in(shared: tuple[DupeSettings, DiskArray, Bytes], task: list[KeyRange]) -> Buckets:
    """The buckets of some ranges, without the members of small ones that are there by chance."""
    settings, sketches, copies = shared
    buckets = _without_repeats([Buckets.of(_table(each, copies)[None]) for each in task])
    is_large = buckets.sizes() > _MAX_SCREENED_BUCKET
    stays: Mask = is_large.copy()
    places = Buckets(np.flatnonzero(~is_large), buckets.opens[~is_large])
    for first, second in places.pairs():
        passes = passes_screen(settings, sketches, buckets.numbers[first], buckets.numbers[second])
        stays[first[passes]] = stays[second[passes]] = True
    return buckets.select(stays)


def _without_repeats(parts: list[Buckets]) -> Buckets:
    """Join the parts, keeping one of each set of buckets that have the same members."""
    buckets = Buckets.joined(parts)
    hashes = mix(buckets.numbers.astype(np.uint64) + 1)
    contents = np.add.reduceat(hashes, np.flatnonzero(buckets.opens))
    is_new = np.zeros(len(contents), bool)
    is_new[np.unique(contents, return_index=True)[1]] = True
    return buckets.select(is_new[np.cumsum(buckets.opens) - 1])


def find_buckets(corpus: SignatureSet, copies: Copies, job: Job) -> Buckets:
    """The representatives that share a band. Only these have to be held in memory."""
    work = [each for runs in corpus.runs[:-1] for each in key_ranges(runs)]
    step = max(1, JOINED_ENTRIES // max(len(corpus.rows), 1))
    tasks = [work[at : at + step] for at in range(0, len(work), step)]
    shared, parts = (corpus.settings, corpus.sketches, copies.bits), list[Buckets]()
    for done, part in enumerate(job.workers.map_sharing(_buckets_in, shared, tasks), 1):
        parts.append(part)
        if sum(len(each.numbers) for each in parts) > 2 * len(parts[0].numbers):
            parts = [_without_repeats(parts)]
        job.progress("Joining bands", done, len(tasks))
    return _without_repeats(parts)
