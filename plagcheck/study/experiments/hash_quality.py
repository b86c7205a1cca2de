"""The false-positive rate that MurmurHash3 and two textbook hashes really give."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from plagcheck.core.arrays import Hashes
from plagcheck.core.filters.fingerprint import FingerprintFilter
from plagcheck.core.filters.items import Items
from plagcheck.core.hashing import hash_bytes
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.study.probing import MEASURED, THEORY, observed, rate_series

_MAX_STRINGS = 400_000
# Tables of about 4 to 1,000 slots for each item.
_SPARE_BITS = (2, 4, 6, 8, 10)


def horner(text: str) -> int:
    """h = 31 h + c, in 32 bits."""
    value = 0
    for character in text:
        value = (31 * value + ord(character)) & 0xFFFFFFFF
    return value


def power_sum(text: str) -> int:
    """The sum of each character's code times the square of its position."""
    return sum(ord(character) * at * at for at, character in enumerate(text, 1)) % 2**64


HASHES: dict[str, Callable[[str], int]] = {
    "murmur3": lambda text: hash_bytes(text.encode()),
    "horner": horner,
    "power-sum": power_sum,
}


def _measure(name: str, hashes: Hashes, power: int) -> Row:
    """Store half the items and probe with the rest."""
    # A set of the hashes' low bits answers as a bit string at hash mod 2^b does. The bit string
    # filter would not do here: it scrambles each hash again, which hides a poor one.
    stored, absent = np.array_split(hashes << (64 - power), 2)
    held = FingerprintFilter(bits=power)
    held.add_many(Items(stored))
    rates = observed(int(held.contains_many(Items(absent)).sum()), len(absent))
    theory = held.expected_fpr(len(stored))
    return {
        **{"hash": name, "items": len(stored), "bits": 1 << power, "slots_used": len(held)},
        **{**rates, "fpr_theory": theory, "ratio": rates["fpr_measured"] / theory},
    }


def _panels(rows: list[Row], names: list[str]) -> list[Panel]:
    first = rows[: len(_SPARE_BITS)]
    sizes = values(first, "bits")
    rates = [Series("line", sizes, values(first, "fpr_theory"), "", None)]
    ratios = [Series("line", sizes, [1] * len(sizes), "", None)]
    for colour, name in enumerate(names):
        seen = [row for row in rows if row["hash"] == name and row["false_positives"]]
        rates += rate_series(seen, "bits", "", colour)
        # Side by side, so that hashes which agree do not hide each other.
        shifted = values(seen, "bits", 1.15 ** (colour - (len(names) - 1) / 2))
        low, high = ([r[key] / r["fpr_theory"] for r in seen] for key in ("fpr_low", "fpr_high"))
        ratios.append(Series("points", shifted, values(seen, "ratio"), name, colour, low, high))
    bits = Axis("Bits in the bit string", "log2")
    return [
        Panel(f"With {rows[0]['items']:,} items", bits, Axis("False-positive rate", "log"), rates),
        Panel("Against an ideal hash", bits, Axis("Measured rate / theory", "log"), ratios),
    ]


def run(material: Material, random: Generator) -> Findings:
    chosen = material.distinct.select(random.permutation(len(material.distinct))[:_MAX_STRINGS])
    strings = list(chosen.strings())
    hashed = {name: np.array(list(map(f, strings)), np.uint64) for name, f in HASHES.items()}
    hashed["plagcheck"] = chosen.hashes
    powers = [(len(strings) // 2).bit_length() + spare for spare in _SPARE_BITS]
    rows = [_measure(name, hashes, power) for name, hashes in hashed.items() for power in powers]
    columns = (
        *(Column("hash", "hash", "text"), Column("bits", "bits", "power")),
        *(Column("slots_used", "bits set"), *MEASURED, THEORY, Column("ratio", "ratio", "decimal")),
    )
    title = (
        f"A bit string of {rows[0]['items']:,} n-grams, probed with {rows[0]['probes']:,} others"
    )
    return Findings(
        material.subject,
        [Table("rates", title, columns, rows)],
        _panels(rows, list(hashed)),
        [
            "`horner` is h = 31 h + c in 32 bits. `power-sum` adds each character's code times "
            "the square of its position. `murmur3` hashes the n-gram's string, and `plagcheck` is "
            "the index's own hash, mixed from the hashes of the n-gram's parts. The ratio is the "
            "measured rate over an ideal hash's."
        ],
    )
