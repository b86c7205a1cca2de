"""The fewest fingerprint bits that keep every item apart, beside the birthday estimate."""

from __future__ import annotations

import math
import statistics

import numpy as np
from numpy.random import Generator

from plagcheck.core.arrays import Hashes
from plagcheck.core.filters import sizing
from plagcheck.core.filters.fingerprint import FingerprintFilter
from plagcheck.core.filters.items import Items
from plagcheck.core.hashing import mix
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.study.probing import FROM_FILL, HOW, MEASURED, THEORY, probe

TRIALS = 100
_BELOW, _ABOVE = 10, 5


def fewest_bits(hashes: Hashes) -> int:
    """One more than the longest prefix that two hashes share; sorted, those two are neighbours."""
    ordered = np.sort(hashes)
    return 65 - int((ordered[1:] ^ ordered[:-1]).min()).bit_length()


def expected_collisions(items: int, bits: int) -> float:
    """The items that find their fingerprint taken: n - 2^b (1 - (1 - 2^-b)^n)."""
    return items + 2.0**bits * math.expm1(items * math.log1p(-(2.0**-bits)))


def collision_free_chance(items: int, bits: float) -> float:
    """e^(-pairs / 2^b)."""
    return math.exp(-math.comb(items, 2) / 2**bits)


def _filled(hashes: Hashes, bits: int) -> FingerprintFilter:
    held = FingerprintFilter(bits=bits)
    held.add_many(Items(hashes))
    return held


def _panels(rows: list[Row], items: int, birthday: float) -> list[Panel]:
    bits, colliding = values(rows, "bits"), [row for row in rows if row["collisions"]]
    estimate = Series("upright", [birthday], [], f"birthday estimate, {birthday:.1f} bits", 1)
    collisions = [
        Series("line", bits, values(rows, "collisions_theory")),
        Series("points", values(colliding, "bits"), values(colliding, "collisions")),
        estimate,
    ]
    smooth = np.linspace(bits[0], bits[-1], 100).tolist()
    clear = [
        Series("line", smooth, [collision_free_chance(items, each) for each in smooth]),
        Series("points", bits, values(rows, "collision_free")),
        estimate,
    ]
    width = Axis("Fingerprint bits")
    return [
        Panel("With one hash function", width, Axis("Collisions", "log"), collisions),
        Panel(f"Over {TRIALS} hash functions", width, Axis("Share with no collision"), clear),
    ]


def run(material: Material, random: Generator) -> Findings:
    original = material.items().hashes
    items = len(original)
    # A salt and a fresh mix make another hash function out of the product's own.
    salts = random.integers(1 << 64, size=TRIALS, dtype=np.uint64)
    trials = [fewest_bits(mix(original ^ salt)) for salt in salts]
    hashes, fewest = mix(original ^ salts[0]), trials[0]
    birthday = sizing.birthday_bits(items)
    widths = range(round(birthday) - _BELOW, max(fewest, round(birthday) + _ABOVE) + 1)
    rows: list[Row] = [
        {
            "bits": bits,
            "collisions": items - len(_filled(hashes, bits)),
            "collisions_theory": expected_collisions(items, bits),
            "collision_free": sum(needed <= bits for needed in trials) / TRIALS,
            "collision_free_theory": collision_free_chance(items, bits),
        }
        for bits in widths
    ]
    held = _filled(hashes, fewest)
    summary = {
        **{"items": items, "birthday_bits": birthday, "fewest_bits": fewest},
        **{"median_fewest_bits": statistics.median(trials), "bytes": held.nbytes},
        **probe(held, items, random, 3_000_000),
    }
    summary_columns = (
        *(Column("birthday_bits", "birthday", "decimal"), Column("fewest_bits", "fewest")),
        *(Column("bytes", "memory", "bytes"), *MEASURED, FROM_FILL, THEORY),
    )
    columns = (
        *(Column("bits", "bits"), Column("collisions", "collisions")),
        Column("collisions_theory", "theory", "decimal"),
        Column("collision_free", "trials with none", "share"),
        Column("collision_free_theory", "theory", "share"),
    )
    return Findings(
        material.subject,
        [
            Table("fewest", "The fewest bits, and the rate they give", summary_columns, [summary]),
            Table("widths", "Collisions by width", columns, rows),
        ],
        _panels(rows, items, birthday),
        [
            "The birthday estimate is log2((n / 1.25)^2). The seed picks the hash function: over "
            f"{TRIALS} of them the fewest bits ran from {min(trials)} to {max(trials)}, with a "
            f"median of {statistics.median(trials):g}.",
            HOW,
        ],
    )
