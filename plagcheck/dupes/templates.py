"""Candidates among documents that share a template, in near-linear time.

Such documents fill a few LSH buckets, although most pairs in those fall short of the threshold.
So they are searched again by what sets them apart. Let the template be the shingles that most of
them hold, and let a document's residue R be its symmetric difference with the template. With
k = (1 - t) / (1 + t), sets x and y have a Jaccard similarity of at least t exactly if

    2 |R(x) & R(y)| >= slack(x) + slack(y),    where slack(x) = |R(x)| - k |x|.

If the two slacks sum to at most 0, the template alone makes the pair, and sorting finds it. Any
other pair must share part of its residues, and an index of the residues finds it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import (
    Floats,
    Hashes,
    Ints,
    distinct,
    firsts,
    members,
    offsets_of,
    owners,
    tally,
)
from plagcheck.core.lsh import Banding, Buckets, make_tables, slices
from plagcheck.core.minhash import MinHash, sign
from plagcheck.dupes.comparison import DocumentComparer
from plagcheck.dupes.jaccard import shared_counts
from plagcheck.dupes.settings import CROWDED_BUCKET, TASK_CHARACTERS, DupeSettings, join_sets
from plagcheck.text.shingles import Shingles

_SAMPLE_DOCUMENTS, _SAMPLE_BANDS, _SAMPLE_STEP = 200, 3, 64
_SLACK_STEPS, _MAX_SLACK = 1024, 1 << 30  # Buckets take slack as a whole number of these steps.


@dataclass(frozen=True)
class Crowd:
    """Documents that share a template. The search may list up to `max_load` candidates."""

    documents: Ints
    lengths: Ints
    max_load: int
    seed: int


def find_crowds(buckets: Buckets) -> tuple[list[Ints], Buckets]:
    """The members of each crowd, and the buckets that belong to none.

    A document's home is the largest crowded bucket that it is in. A bucket joins the home that is
    most usual among its members, if at least half of them have a home.
    """
    numbers, bucket = buckets.numbers, np.cumsum(buckets.opens) - 1
    sizes = buckets.sizes()[buckets.opens]
    by_size = np.argsort(-sizes, kind="stable")
    ranks, none = np.argsort(by_size), len(sizes)
    is_plain = buckets.slacks() == 0
    is_crowded = (sizes[bucket] > CROWDED_BUCKET) & is_plain
    homes = np.full(numbers.max() + 1, none)
    np.minimum.at(homes, numbers[is_crowded], ranks[bucket[is_crowded]])
    votes = (homes[numbers] < none) & is_plain
    choices, counts = tally(ranks[bucket[votes]] << 32 | homes[numbers[votes]])
    choices = choices[np.lexsort((-counts, choices >> 32))]
    choices = choices[firsts(choices >> 32)]
    parents = np.full(none + 1, none)
    parents[choices >> 32] = choices & 0xFFFFFFFF
    parents[ranks[2 * np.bincount(bucket, votes) < sizes]] = none
    while (parents[parents] != parents).any():
        parents = parents[parents]
    crowds = parents[ranks[bucket]]
    joined = distinct((crowds << 32 | numbers)[crowds < none])
    edges = np.flatnonzero(firsts(joined >> 32))
    return np.split(joined & 0xFFFFFFFF, edges)[1:], buckets.select(crowds == none)


def _residues(sets: Shingles, template: Hashes) -> Shingles:
    owner, in_template = owners(np.diff(sets.offsets)), members(sets.hashes, template)
    lacks = np.ones((len(sets), len(template)), bool)
    lacks[owner[in_template], np.searchsorted(template, sets.hashes[in_template])] = False
    lacking, missing = np.nonzero(lacks)
    owner = np.concatenate([owner[~in_template], lacking])
    hashes = np.concatenate([sets.hashes[~in_template], template[missing]])
    order = np.argsort(owner, kind="stable")
    return Shingles(hashes[order], offsets_of(np.bincount(owner, minlength=len(sets)))).as_sets()


def _slack(sets: Shingles, residues: Shingles, threshold: float) -> Floats:
    allowed = (1 - threshold) / (1 + threshold) * np.diff(sets.offsets)
    slack: Floats = np.diff(residues.offsets) - allowed - 1e-6  # Rounding must not lose a pair.
    return slack


def _choose_view(comparison: DocumentComparer, crowd: Crowd) -> tuple[int, Hashes]:
    """The view in which a sample of the crowd differs most, and the template in that view."""
    size = int(np.clip(TASK_CHARACTERS // crowd.lengths.mean(), 3, _SAMPLE_DOCUMENTS))
    sample = comparison.views(crowd.documents[:: len(crowd.documents) // size + 1])
    choices = []
    for view, texts in enumerate(zip(*sample)):
        sets = comparison.settings.shingle_sets(texts)
        shingles, holders = tally(sets.hashes)
        template = shingles[2 * holders > len(texts)]
        slack = _slack(sets, _residues(sets, template), comparison.settings.threshold)
        choices.append((float(np.mean(slack / np.diff(sets.offsets))), view, template))
    return max(choices, key=lambda choice: choice[0])[1:]


def search_crowd(comparison: DocumentComparer, crowd: Crowd) -> tuple[Buckets, float]:
    """Buckets of places in the crowd, and the residue similarity below which pairs may be lost."""
    settings, (view, template) = comparison.settings, _choose_view(comparison, crowd)
    parts, slacks = [], []
    for chunk in slices(crowd.lengths, TASK_CHARACTERS):
        texts = [views[view] for views in comparison.views(crowd.documents[chunk])]
        parts.append(_residues(sets := settings.shingle_sets(texts), template))
        slacks.append(_slack(sets, parts[-1], settings.threshold))
    slack = np.concatenate(slacks)
    order = np.argsort(slack, kind="stable")
    order = order[slack[order] + slack.min() <= 0]
    # An odd number is never 0, which is the slack in an ordinary bucket.
    steps = np.clip(np.floor(slack[order] * _SLACK_STEPS) - 1, -_MAX_SLACK, _MAX_SLACK)
    by_template = Buckets(order, np.arange(len(order)) == 0, steps.astype(np.int32) | 1)
    if slack.max() <= 0:
        return by_template, 0
    by_residue, floor = _search_residues(settings, join_sets(parts), slack, crowd)
    return Buckets.joined([by_template, by_residue]), floor


def _search_residues(
    settings: DupeSettings, residues: Shingles, slack: Floats, crowd: Crowd
) -> tuple[Buckets, float]:
    """Take the most thorough set of buckets that yields few enough pairs."""
    for buckets, floor in _residue_buckets(settings, residues, crowd):
        is_large = (buckets.sizes() > CROWDED_BUCKET) & (buckets.load() > 2 * crowd.max_load)
        large, reliable = buckets.select(is_large), floor
        candidates = np.hstack([np.empty((2, 0), np.int64), *buckets.select(~is_large).pairs()])
        # Each pair is verified again from its texts, which costs far more than finding it.
        sample = _confirm(residues, slack, candidates[:, ::_SAMPLE_STEP])
        if sample.shape[1] * _SAMPLE_STEP <= max(len(slack) // 2, crowd.max_load // 40):
            break
    pairs = _confirm(residues, slack, candidates).T.ravel()
    found = Buckets.joined([Buckets(pairs, np.arange(len(pairs)) % 2 == 0), large])
    sizes = np.diff(residues.offsets)
    ratio = float((slack[sizes > 0] / sizes[sizes > 0]).min())
    # No pair has residues that are less similar than ratio / (2 - ratio).
    return found, reliable if reliable > ratio / (2 - ratio) else 0


def _residue_buckets(
    settings: DupeSettings, residues: Shingles, crowd: Crowd
) -> Iterator[tuple[Buckets, float]]:
    """Yield ever smaller buckets, each time with the similarity from which they are reliable.

    The first has a bucket for each shingle, and misses nothing. The others are LSH with more and
    more rows. Those with too many candidates are skipped, except for the last.
    """
    sizes = np.diff(residues.offsets)
    holders = tally(residues.hashes)[1]
    if (holders * (holders - 1) // 2).sum() <= crowd.max_load:
        keys = (residues.hashes[:, None] >> 32).astype(np.uint32)
        yield Buckets.of(make_tables(keys, owners(sizes))), 0
    signatures = sign(MinHash(settings.hashes, crowd.seed), residues.hashes, residues.offsets)
    filled = np.flatnonzero(sizes)

    def buckets_of(bands: int, rows: int) -> Buckets:
        parts = (signatures[filled, at * rows : (at + 1) * rows] for at in range(bands))
        tables = (make_tables(Banding(1, rows).keys(part), filled) for part in parts)
        return Buckets.joined(list(map(Buckets.of, tables)))

    for rows in range(1, settings.banding.rows + 1):
        bands = settings.hashes // rows
        sample = min(_SAMPLE_BANDS, bands)
        load = buckets_of(sample, rows).load() * bands // sample
        if load <= crowd.max_load or rows == settings.banding.rows:
            yield buckets_of(bands, rows), Banding(bands, rows).reliable_similarity()


def _confirm(residues: Shingles, slack: Floats, pairs: Ints) -> Ints:
    """Of the pairs in two rows, those that reach the threshold thanks to their residues."""
    pairs = pairs[:, (slack[pairs].sum(axis=0) > 0) & (pairs[0] != pairs[1])]
    return pairs[:, 2 * shared_counts(residues, *pairs) >= slack[pairs].sum(axis=0)]
