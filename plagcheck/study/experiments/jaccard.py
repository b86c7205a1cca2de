"""How far apart unrelated texts are: the Jaccard distance of random pairs."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from plagcheck.core.arrays import Floats, Ints
from plagcheck.core.minhash import MinHash, sign
from plagcheck.dupes.jaccard import jaccard
from plagcheck.study.material import SHINGLE, Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.text.shingles import shingle

PAIRS = 10_000
_BARS = 20
_BAR_WIDTHS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05)


def random_pairs(texts: int, count: int, random: Generator) -> tuple[Ints, Ints]:
    """Different pairs of different texts, each as likely as any other."""
    chosen = random.choice(math.comb(texts, 2), count, replace=False)
    before = np.arange(texts) * (np.arange(texts) - 1) // 2
    second = np.searchsorted(before, chosen, "right") - 1
    return chosen - before[second], second


def _histogram(distances: Floats) -> list[Row]:
    """The bars fit the bulk of the pairs, and the first takes in the few nearer ones."""
    reach = 1 - np.quantile(distances, 0.001)
    width = next(each for each in _BAR_WIDTHS if each * _BARS >= reach)
    bars = max(2, min(_BARS, math.ceil(reach / width)))
    edges = [round(1 - width * step, 3) for step in range(bars, -1, -1)]
    if distances.min() < edges[0]:
        edges.insert(0, 0.0)
    counts = np.histogram(distances, edges)[0].tolist()
    return [
        {"distance_from": low, "distance_to": high, "pairs": count}
        for low, high, count in zip(edges, edges[1:], counts)
    ]


def _panel(rows: list[Row], summary: Row) -> Panel:
    width = rows[-1]["distance_to"] - rows[-1]["distance_from"]
    middles = [edge - width / 2 for edge in values(rows, "distance_to")]
    series = [
        Series("bars", middles, values(rows, "pairs")),
        Series("upright", [summary["mean"]], [], f"mean, {summary['mean']:.3f}", 1),
    ]
    title = f"{PAIRS:,} pairs; the nearest is at {summary['minimum']:.3f}"
    label = "Jaccard distance"
    if middles[0] - width / 2 > summary["minimum"]:
        label += " (the first bar takes in all nearer pairs)"
    return Panel(title, Axis(label), Axis("Pairs", "log", (0.7, 2 * PAIRS)), series)


def run(material: Material, random: Generator) -> Findings:
    texts, kind = material.short_texts()
    sets = shingle(texts, SHINGLE).as_sets()
    first, second = random_pairs(len(texts), PAIRS, random)
    distances = 1 - jaccard(sets, first, second, threshold=0)
    signatures = sign(MinHash(seed=int(random.integers(1 << 32))), sets.hashes, sets.offsets)
    summary = {
        **{"texts": len(texts), "pairs": PAIRS, "mean": float(distances.mean())},
        **{"median": float(np.median(distances)), "minimum": float(distances.min())},
        "minhash_mean": float(np.mean(signatures[first] != signatures[second])),
    }
    summary_columns = (
        Column("pairs", "pairs"),
        *(Column(key, key, "share") for key in ("mean", "median", "minimum")),
        Column("minhash_mean", "mean by MinHash", "share"),
    )
    columns = (
        *(Column("distance_from", "from", "share"), Column("distance_to", "to", "share")),
        Column("pairs", "pairs"),
    )
    rows = _histogram(distances)
    return Findings(
        f"{len(texts):,} {kind} of {material.origin}",
        [
            Table("summary", "Jaccard distance", summary_columns, [summary]),
            Table("histogram", "Pairs by distance", columns, rows),
        ],
        [_panel(rows, summary)],
        [
            f"The distance is 1 - |A and B| / |A or B|, over shingles of {SHINGLE} characters "
            "without English stop words, as in `dupes`."
        ],
    )
