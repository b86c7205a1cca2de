"""The experiments by name. Listing them imports none of them."""

from __future__ import annotations

import zlib
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plagcheck.study.material import Material
    from plagcheck.study.measurements import Findings

EXPERIMENTS = {
    "memory": "A counting filter's memory by rate and by items",
    "hash-count": "The false-positive rate by number of hashes",
    "access-time": "Time to insert, search and delete by items stored",
    "structures": "Sets and filters at equal memory, and which to choose",
    "fingerprint-bits": "The fewest fingerprint bits that give no collision",
    "distinct": "The estimate of distinct items against the true count",
    "hash-quality": "MurmurHash3 beside two textbook hashes",
    "ngram-size": "Copied, edited and unrelated text by n-gram length",
    "scaling": "Naive matcher, filter, build and check as input grows",
    "jaccard": "The Jaccard distance of random pairs of documents",
    "lsh": "LSH's S-curves, false candidates and misses",
}


def run_experiment(name: str, material: Material, seed: int) -> Findings:
    """Each experiment has its own random numbers, so it gives the same rows alone or in `all`."""
    from numpy.random import default_rng

    module = import_module(f"plagcheck.study.experiments.{name.replace('-', '_')}")
    findings: Findings = module.run(material, default_rng([seed, zlib.crc32(name.encode())]))
    return findings
