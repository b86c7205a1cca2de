#!/usr/bin/env python3
"""How many planted benchmark items `decontaminate` removes, and how many other records.

    contamination.py DATA [COVERAGE...]

DATA/contamination holds benchmark.jsonl, train.jsonl, and planted.csv with the id and the kind
of each training record that holds an item. Given coverages, it prints a row for each.
"""

from __future__ import annotations

import csv
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from plagcheck.datasets.api import decontaminate
from plagcheck.datasets.leaks.tuning import COVERAGE

LEAST_FOUND, MOST_OTHERS = 199, 2


@dataclass(frozen=True)
class Score:
    """`missed` counts the planted records that were kept, by kind."""

    planted: int
    found: int
    others: int
    missed: dict[str, int]

    @property
    def is_met(self) -> bool:
        return self.found >= LEAST_FOUND and self.others <= MOST_OTHERS


def score(folder: Path, coverage: float = COVERAGE) -> Score:
    with (folder / "planted.csv").open(encoding="utf-8", newline="") as table:
        planted = {row["id"]: row["kind"] for row in csv.DictReader(table)}
    cleaned = decontaminate(folder / "train.jsonl", folder / "benchmark.jsonl", coverage=coverage)
    removed = {name.rpartition("#")[2] for name in cleaned.names}
    missed = Counter(kind for id, kind in planted.items() if id not in removed)
    others = len(removed - planted.keys())
    return Score(len(planted), len(removed) - others, others, dict(missed))


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| coverage | planted records removed | others removed | missed |\n" + "| --- " * 4 + "|")
    for coverage in map(float, sys.argv[2:] or [COVERAGE]):
        got = score(Path(sys.argv[1]) / "contamination", coverage)
        missed = ", ".join(f"{count} {kind}" for kind, count in got.missed.items()) or "none"
        print(f"| {coverage:g} | {got.found} of {got.planted} | {got.others} | {missed} |")


if __name__ == "__main__":
    main()
