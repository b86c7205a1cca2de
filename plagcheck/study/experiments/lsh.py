"""LSH against its S-curve, with the exact similarity of every pair as the truth."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from plagcheck.core.arrays import (
    Floats,
    Ints,
    offsets_of,
    owners,
    ranges,
    tally,
)
from plagcheck.core.lsh import Banding, Buckets, make_tables
from plagcheck.core.minhash import MinHash, sign
from plagcheck.study.comparison import timed
from plagcheck.study.generated import edited
from plagcheck.study.material import MIN_TEXTS, SHINGLE, Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.text.shingles import Shingles, shingle

SETTINGS = ((50, 5), (78, 6), (102, 6), (154, 7), (200, 8))
THRESHOLD = 0.8
_MAX_TEXTS, _MAX_COPIES, _HEAVIEST_EDIT = 10_000, 3_000, 0.45
# Finding the truth visits each pair of texts once for every shingle that they share.
_MAX_VISITS = 400_000_000
# Pairs are counted by similarity in fine steps, and shown in coarse ones.
_FINE, _COARSE = 1000, 20
_MIN_PLOTTED = 20
# Words, or short runs of a script without spaces.
_PIECE = re.compile(r"\S{1,12} ?")


@dataclass(frozen=True)
class Candidates:
    """Text i is paired with the later texts partners[offsets[i] : offsets[i + 1]]."""

    partners: Ints
    offsets: Ints


def _with_copies(texts: list[str], random: Generator) -> list[str]:
    """Most collections have few similar pairs, and the S-curve needs them at every similarity."""
    # An edit to a text of a few words changes nothing or everything.
    chosen = [_PIECE.findall(text) for text in sorted(texts, key=len)[-_MAX_COPIES:]]
    donors = [piece for pieces in chosen for piece in pieces]
    shares = _HEAVIEST_EDIT * random.random(len(chosen)) ** 1.5
    copies = [edited(pieces, share, donors, random) for pieces, share in zip(chosen, shares)]
    return texts + ["".join(pieces) for pieces in copies]


def _affordable(texts: list[str]) -> list[str]:
    sets, count = shingle(texts, SHINGLE).as_sets(), len(texts)
    while count > MIN_TEXTS:
        holders = tally(sets.hashes[: sets.offsets[count]])[1]
        if np.sum(holders * (holders - 1) // 2) <= _MAX_VISITS:
            break
        count = max(MIN_TEXTS, count * 3 // 4)
    return texts[:count]


def later_similarities(sets: Shingles) -> Iterator[Floats]:
    """For each text, its exact Jaccard similarity to every later one."""
    sizes = np.diff(sets.offsets)
    order = np.argsort(sets.hashes, kind="stable")
    ordered, holders = sets.hashes[order], owners(sizes)[order]
    # In `order`, the later texts that hold a shingle follow it directly.
    after, ends = np.empty_like(order), np.empty_like(order)
    after[order] = np.arange(1, len(order) + 1)
    ends[order] = np.searchsorted(ordered, ordered, "right")
    for text in range(len(sets)):
        own = slice(sets.offsets[text], sets.offsets[text + 1])
        sharing = holders.take(ranges(after[own], ends[own] - after[own]))
        shared = np.bincount(sharing, minlength=len(sets))[text + 1 :]
        yield shared / (sizes[text] + sizes[text + 1 :] - shared)


def _find(sets: Shingles, minhash: MinHash, banding: Banding) -> Candidates:
    keys = banding.keys(sign(minhash, sets.hashes, sets.offsets))
    counts, partners = np.zeros(len(sets), np.int64), [np.zeros(0, np.uint16)]
    for first, second in Buckets.of(make_tables(keys, np.arange(len(sets)))).pairs():
        counts += np.bincount(first, minlength=len(sets))
        partners.append(second.astype(np.uint16))
    return Candidates(np.concatenate(partners), offsets_of(counts))


def _count(sets: Shingles, found: list[Candidates]) -> tuple[Ints, Ints]:
    """By fine step of similarity: all the pairs, and the candidates of each setting."""
    pairs, chosen = np.zeros(_FINE, np.int64), np.zeros((len(found), _FINE), np.int64)
    for text, similarities in enumerate(later_similarities(sets)):
        steps = np.minimum((similarities * _FINE).astype(np.int64), _FINE - 1)
        pairs += np.bincount(steps, minlength=_FINE)
        for counts, each in zip(chosen, found):
            partners = each.partners[each.offsets[text] : each.offsets[text + 1]]
            if len(partners):
                counts += np.bincount(steps[partners - (text + 1)], minlength=_FINE)
    return pairs, chosen


def _rows(banding: Banding, pairs: Ints, chosen: Ints, seconds: float) -> tuple[Row, list[Row]]:
    """A setting's totals, and its measured S-curve."""
    middles = (np.arange(_FINE) + 0.5) / _FINE
    expected = pairs * np.array([banding.probability(each) for each in middles])
    setting = {"hashes": banding.bands * banding.rows, "rows": banding.rows, "bands": banding.bands}
    true = middles >= THRESHOLD
    totals = {
        **setting,
        "true_pairs": int(pairs[true].sum()),
        "found": int(chosen[true].sum()),
        "misses": int((pairs - chosen)[true].sum()),
        "misses_theory": float((pairs - expected)[true].sum()),
        "false_candidates": int(chosen[~true].sum()),
        "false_candidates_theory": float(expected[~true].sum()),
        "seconds": seconds,
    }
    columns = (pairs, chosen, expected, pairs * middles)
    coarse = zip(*(each.reshape(_COARSE, -1).sum(axis=1).tolist() for each in columns))
    return totals, [
        {
            **{**setting, "similarity": summed / count, "pairs": count, "candidates": hits},
            **{"share": hits / count, "share_theory": theory / count},
        }
        for count, hits, theory, summed in coarse
        if count
    ]


def _errors(totals: list[Row], key: str, title: str) -> Panel:
    series = [Series("line", values(totals, "hashes"), values(totals, f"{key}_theory"), "", None)]
    series += [
        Series("points", [row["hashes"]], [row[key]], "", colour)
        for colour, row in enumerate(totals)
    ]
    top = 1.15 * max(1, *(max(each.y) for each in series))
    return Panel(title, Axis("Hashes"), Axis("Pairs", limits=(-top / 30, top)), series)


def _panels(totals: list[Row], curves: list[Row]) -> list[Panel]:
    grid, series = np.linspace(0, 1, 101).tolist(), []
    for colour, (hashes, rows) in enumerate(SETTINGS):
        banding = Banding(hashes // rows, rows)
        seen = [row for row in curves if row["hashes"] == hashes and row["pairs"] >= _MIN_PLOTTED]
        label = f"{hashes} hashes, {rows} rows"
        series += [
            Series("line", grid, [banding.probability(each) for each in grid], "", colour),
            Series("points", values(seen, "similarity"), values(seen, "share"), label, colour),
        ]
    series.append(Series("upright", [THRESHOLD], [], "threshold", None))
    share = Axis("Share of pairs that become candidates")
    return [
        Panel("The S-curves", Axis("Jaccard similarity", limits=(0.15, 1.02)), share, series),
        _errors(totals, "false_candidates", "False candidates"),
        _errors(totals, "misses", f"Misses among {totals[0]['true_pairs']:,} true pairs"),
    ]


def run(material: Material, random: Generator) -> Findings:
    everything, kind = material.short_texts()
    # Copies of one text would all be found or missed together, and blur the curves.
    everything = list(dict.fromkeys(everything))
    material.require(MIN_TEXTS, len(everything), f"different {kind}")
    texts = _affordable(everything[:_MAX_TEXTS])
    sets = shingle(_with_copies(texts, random), SHINGLE).as_sets()
    bandings = [Banding(hashes // rows, rows) for hashes, rows in SETTINGS]
    seeds = random.integers(1 << 32, size=len(SETTINGS)).tolist()
    runs = [
        timed(partial(_find, sets, MinHash(hashes, seed), banding))
        for (hashes, _), banding, seed in zip(SETTINGS, bandings, seeds)
    ]
    pairs, chosen = _count(sets, [found for found, _ in runs])
    measured = [_rows(b, pairs, counts, run[1]) for b, counts, run in zip(bandings, chosen, runs)]
    totals, curves = [each for each, _ in measured], [row for _, rows in measured for row in rows]
    columns = (
        *(Column(key, key) for key in ("hashes", "rows", "bands")),
        *(Column("true_pairs", "true\npairs"), Column("misses", "misses")),
        *(
            Column("misses_theory", "theory", "decimal"),
            Column("false_candidates", "false\ncandidates"),
        ),
        *(Column("false_candidates_theory", "theory"), Column("seconds", "CPU time", "seconds")),
    )
    return Findings(
        f"{'the first ' * (len(texts) < len(everything))}{len(texts):,} different {kind} of "
        f"{material.origin}, and edited copies of {len(sets) - len(texts):,} of them",
        [
            Table("settings", f"Among {pairs.sum():,} pairs", columns, totals),
            Table("curves", "The measured S-curves", (), curves),
        ],
        _panels(totals, curves),
        [
            f"A true pair has an exact similarity of {THRESHOLD} or more. A pair of similarity s "
            "becomes a candidate with probability 1 - (1 - s^rows)^bands. A false candidate costs "
            "only the time to verify it. The time covers signing and finding the candidates."
        ],
    )
