#!/usr/bin/env python3
"""The recall of `plagcheck dupes` against exact Jaccard similarity.

    dupes_recall.py DATA [--threshold 0.8] [--keep-stopwords]

DATA is a folder of .jsonl files, or holds one named `reviews`. The reference shares only the
reading and cleaning with the command. Its shingles are strings, and its pairs come from a
prefix-filter join, which involves no hashing and no chance.
Exits 1 if a recall is under 99.5%, or a reported pair or similarity is wrong.
"""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, count, product
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Ints
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import read_all
from plagcheck.text.shingles import clean_texts, dropped_words

SHINGLE, TARGET = 5, 0.995
SHARED_IN_PREFIX = 24

Pairs = dict[frozenset[str], float]


def ranked_sets(texts: list[str]) -> list[Ints]:
    """Each text's shingles as sorted ranks, where the rarest shingle has rank 0."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    sets = []
    for text in texts:
        padded = text.ljust(SHINGLE)
        shingles = {padded[at : at + SHINGLE] for at in range(len(padded) - SHINGLE + 1)}
        sets.append(np.fromiter(map(numbers.__getitem__, shingles), np.int32))
    ranks = np.argsort(np.argsort(np.bincount(np.concatenate(sets)))).astype(np.int32)
    return [np.sort(ranks[each]) for each in sets]


def exact_join(sets: list[Ints], threshold: float) -> Iterator[tuple[int, int, float]]:
    """Every pair at or above the threshold.

    A set of n shingles has at most n - threshold * n that its partner lacks. So the k rarest
    that the two share lie within the first n - threshold * n + k of each.
    """
    sizes = np.array([len(each) for each in sets])
    needed = np.array([math.ceil(threshold * size - 1e-9) for size in sizes])
    prefixes = [s[: len(s) - need + SHARED_IN_PREFIX] for s, need in zip(sets, needed)]
    ranks = np.concatenate(prefixes)
    holders = np.repeat(np.arange(len(sets)), [len(prefix) for prefix in prefixes])
    postings = np.split(holders[np.argsort(ranks, kind="stable")], np.cumsum(np.bincount(ranks)))
    for one, prefix in enumerate(prefixes):
        shared = np.bincount(np.concatenate([postings[rank] for rank in prefix]))[:one]
        others = np.flatnonzero(shared >= min(SHARED_IN_PREFIX, needed[one]))
        for other in others[(sizes[others] >= needed[one]) & (needed[others] <= sizes[one])]:
            both = len(np.intersect1d(sets[one], sets[other], assume_unique=True))
            if (similarity := both / (sizes[one] + sizes[other] - both)) >= threshold:
                yield other, one, similarity


def true_pairs(path: Path, threshold: float, keep_stopwords: bool) -> tuple[Pairs, Pairs]:
    """The pairs that are identical once cleaned, and the others."""
    documents, copies = read_all([path], ReadOptions()), defaultdict(list)
    dropped = () if keep_stopwords else dropped_words("en")
    for at in range(0, len(documents), 500):
        batch = documents[at : at + 500]
        for document, text in zip(batch, clean_texts([each.text for each in batch], dropped)):
            if text:
                copies[text].append(document.name)
    names = list(copies.values())
    identical = {frozenset(pair): 1.0 for group in names for pair in combinations(group, 2)}
    joined = exact_join(ranked_sets(list(copies)), threshold)
    near = {frozenset(pair): j for a, b, j in joined for pair in product(names[a], names[b])}
    return identical, near


def reported_pairs(path: Path, threshold: float, keep_stopwords: bool) -> Pairs:
    flags = ["--threshold", str(threshold), *(["--keep-stopwords"] if keep_stopwords else [])]
    command = [sys.executable, "-m", "plagcheck", "--no-config", "dupes", str(path), *flags]
    run = subprocess.run([*command, "--format", "json", "--quiet"], stdout=subprocess.PIPE)
    if run.returncode not in (0, 1):
        sys.exit(2)
    records = map(json.loads, run.stdout.splitlines())
    return {frozenset((record["a"], record["b"])): record["jaccard"] for record in records}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--threshold", type=float, default=0.8)
    parser.add_argument("--keep-stopwords", action="store_true")
    given = parser.parse_args()
    paths = sorted(given.data.glob("reviews/*.jsonl")) or sorted(given.data.glob("*.jsonl"))
    if not paths:
        parser.error(f"no .jsonl file in {given.data} or {given.data / 'reviews'}")
    print("| data | true pairs | recall | not identical | recall | wrong |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    passed = True
    for path in paths:
        found = reported_pairs(path, given.threshold, given.keep_stopwords)
        identical, near = true_pairs(path, given.threshold, given.keep_stopwords)
        everything = identical | near
        wrong = sum(everything.get(pair) != similarity for pair, similarity in found.items())
        row = [path.name]
        for truth in (everything, near):
            recall = len(truth.keys() & found.keys()) / len(truth) if truth else 1
            row += [f"{len(truth):,}", f"{math.floor(recall * 10_000) / 10_000:.2%}"]
            passed &= recall >= TARGET and not wrong
        print(f"| {' | '.join(row)} | {wrong} |", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
