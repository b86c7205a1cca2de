#!/usr/bin/env python3
"""How many planted benchmark items `decontaminate` removes, and how many other records.

    contamination.py DATA [COVERAGE...]

DATA/contamination holds benchmark.jsonl, train.jsonl, and planted.csv with the id and the kind
of each training record that holds an item. Given coverages, it prints a row for each.

DATA/benchmarks holds items/NAME.jsonl, planted/NAME.jsonl with a record for each whole item, and
real training sets in train/. It exits 1 if a target is missed at the default coverage.
"""

from __future__ import annotations

import csv
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from reuse import Figure

from plagcheck.datasets.api import decontaminate
from plagcheck.datasets.leaks.tuning import COVERAGE

MIN_FOUND, MAX_OTHERS = 200, 2
MIN_WHOLE_ITEMS_SHARE = 0.995
MAX_REAL_RECORDS = 0
# For each part of `reworded`, the least share of each kind of record that must be removed.
REWORDED_BOUNDS = {"gsm8k": {"reworded": 0.95, "in-a-page": 0.7}, "mmlu": {"reworded": 0.4}}
TRANSLATED_BOUNDS = {
    "gsm8k": {
        "translated-de": 0.85,
        "translated-fr": 0.85,
        "translated-ru": 0.6,
        "translated-ja": 0.6,
    }
}
MAX_HONEST_SHARE = 0.002


@dataclass(frozen=True)
class Score:
    """`missed` counts the planted records that were kept, by kind."""

    planted: int
    found: int
    others: int
    missed: dict[str, int]

    @property
    def is_met(self) -> bool:
        return self.found >= MIN_FOUND and self.others <= MAX_OTHERS


def score(folder: Path, coverage: float = COVERAGE) -> Score:
    with (folder / "planted.csv").open(encoding="utf-8", newline="") as table:
        planted = {row["id"]: row["kind"] for row in csv.DictReader(table)}
    cleaned = decontaminate(folder / "train.jsonl", folder / "benchmark.jsonl", coverage=coverage)
    removed = {name.rpartition("#")[2] for name in cleaned.names}
    missed = Counter(kind for id, kind in planted.items() if id not in removed)
    others = len(removed - planted.keys())
    return Score(len(planted), len(removed) - others, others, dict(missed))


def removed_by_kind(folder: Path, deep: bool = False) -> dict[str, tuple[int, int]]:
    """For each kind of record in a part of `reworded`: how many are removed, and of how many."""
    with (folder / "labels.csv").open(encoding="utf-8", newline="") as table:
        kinds = {row["id"]: row["kind"] for row in csv.DictReader(table)}
    cleaned = decontaminate(
        folder / "train.jsonl", folder / "items.jsonl", reworded=True, deep=deep
    )
    removed = Counter(kinds[name.rpartition("#")[2]] for name in cleaned.names)
    return {kind: (removed[kind], total) for kind, total in Counter(kinds.values()).items()}


def reworded_items(data: Path, quick: bool, deep: bool = False) -> Iterator[Figure]:
    """A measure of accuracy.py. Honest records that the default removes count too."""
    for name, bounds in (TRANSLATED_BOUNDS if deep else REWORDED_BOUNDS).items():
        counts = removed_by_kind(data / "reworded" / name, deep)
        for kind in (*bounds, "honest"):
            removed, total = counts[kind]
            limits = (bounds[kind], 1) if kind in bounds else (0, MAX_HONEST_SHARE)
            yield Figure(f"{name}, {kind} records removed, of {total}", removed / total, *limits)


def print_whole_items(folder: Path) -> bool:
    """Print a row for each benchmark and one for the real data. Return whether all are met."""
    print("| records | benchmark | removed | target |\n" + "| --- " * 4 + "|")
    is_met = True
    for items in sorted((folder / "items").glob("*.jsonl")):
        cleaned = decontaminate(folder / "planted" / items.name, items)
        total = cleaned.kept + cleaned.removed
        is_met &= cleaned.removed >= MIN_WHOLE_ITEMS_SHARE * total
        removed = f"{cleaned.removed:,} of {total:,}"
        print(f"| planted | {items.stem} | {removed} | at least {MIN_WHOLE_ITEMS_SHARE:.1%} |")
    cleaned = decontaminate(folder / "train", folder / "items")
    removed = f"{cleaned.removed:,} of {cleaned.kept + cleaned.removed:,}"
    print(f"| real | all | {removed} | at most {MAX_REAL_RECORDS} |")
    return is_met and cleaned.removed <= MAX_REAL_RECORDS


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    print("| coverage | planted records removed | others removed | missed |\n" + "| --- " * 4 + "|")
    data, is_met = Path(sys.argv[1]), True
    for coverage in map(float, sys.argv[2:] or [COVERAGE]):
        got = score(data / "contamination", coverage)
        is_met &= got.is_met or coverage != COVERAGE
        missed = ", ".join(f"{count} {kind}" for kind, count in got.missed.items()) or "none"
        print(f"| {coverage:g} | {got.found} of {got.planted} | {got.others} | {missed} |")
    print()
    is_met &= print_whole_items(data / "benchmarks")
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
