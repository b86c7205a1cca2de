"""A Bloom filter's false-positive rate against its number of hashes, at fixed memory."""

from __future__ import annotations

from numpy.random import Generator

from plagcheck.core.filters import sizing
from plagcheck.core.filters.bloom import BloomFilter
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.study.probing import FROM_FILL, HOW, MEASURED, THEORY, probe, rate_series

POWERS = range(19, 24)
_HASH_COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
# Below this the probes see nothing, so the second plot leaves it out.
_LOWEST_SEEN = 1e-7


def _sweep(material: Material, bits: int, random: Generator) -> list[Row]:
    items = len(material.distinct)
    best = min(sizing.MAX_HASHES, sizing.optimal_hash_count(bits, items))
    # Neighbours of the optimum would only crowd it.
    counts = {k for k in _HASH_COUNTS if k <= max(6, 3 * best) and abs(k - best) > best / 8}
    rows: list[Row] = []
    for hashes in sorted(counts | {best}):
        held = BloomFilter(bits=bits, hashes=hashes)
        held.add_many(material.items())
        rates = probe(held, items, random, 10_000_000 if hashes == best else 2_000_000)
        rows.append(
            {"items": items, "bits": bits, "hashes": hashes, "optimal": hashes == best, **rates}
        )
    return rows


def _series(rows: list[Row], power: int, colour: int) -> list[Series]:
    rows = [row for row in rows if row["bits"] == 1 << power]
    last, best = rows[-1], [row for row in rows if row["optimal"]]
    counts = range(1, last["hashes"] + 1)
    curve = [sizing.bloom_fpr(last["bits"], k, last["items"]) for k in counts]
    label = f"$2^{{{power}}}$ bits, best k = {best[0]['hashes']}"
    return [
        Series("line", counts, curve, "", colour),
        *rate_series(rows, "hashes", label, colour),
        Series("star", values(best, "hashes"), values(best, "fpr_theory"), "", colour),
    ]


def run(material: Material, random: Generator) -> Findings:
    rows = [row for power in POWERS for row in _sweep(material, 1 << power, random)]
    columns = (
        *(Column("bits", "bits", "power"), Column("hashes", "k")),
        *(*MEASURED, FROM_FILL, THEORY, Column("optimal", "", "mark")),
    )
    series = [each for at, power in enumerate(POWERS) for each in _series(rows, power, at)]
    hashes, rate = Axis("Hashes, k", "log2"), "False-positive rate"
    panels = [Panel("Bloom filters of fixed size", hashes, Axis(rate, "log"), series)]
    if min(values(rows, "fpr_theory")) < _LOWEST_SEEN:
        zoomed = Axis(rate, "log", (_LOWEST_SEEN, 2))
        panels.append(Panel("The rates that probes can reach", hashes, zoomed, series))
    return Findings(
        material.subject,
        [Table("rates", "False-positive rate of a Bloom filter", columns, rows)],
        panels,
        [f"The optimum is k = (m / n) ln 2, up to the limit of {sizing.MAX_HASHES}.", HOW],
    )
