"""The log odds that a match is copied, by logistic regression on its features.

A match can convince in several ways, such as by itself or by standing out from the text around
it. So a model is a few regressions, and its odds are the sum of theirs. `weights.json` holds the
models, and scripts/fit_acceptance.py writes that file.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats
from plagcheck.detect.tuning import JUDGING

WEIGHTS = Path(__file__).with_name("weights.json")
BIAS = "bias"


def model_and_features(
    of_texts: NamedTuple, of_corpus: NamedTuple | None
) -> tuple[str, dict[str, float]]:
    """Each kind of match has one model for two texts alone, and one for use with a background."""
    kind = type(of_texts).__name__.lower()
    if of_corpus is None:
        return f"{kind} in two texts", of_texts._asdict()
    return f"{kind} among others", of_texts._asdict() | of_corpus._asdict()


@cache
def _weights(model: str, features: tuple[str, ...]) -> Floats:
    """A row for each feature and one for the bias, and a column for each regression."""
    weights = json.loads(WEIGHTS.read_bytes())[model]
    return np.array([weights[name] for name in (*features, BIAS)])


def log_odds(of_texts: NamedTuple, of_corpus: NamedTuple | None = None) -> float:
    model, features = model_and_features(of_texts, of_corpus)
    each = np.array([*features.values(), 1.0]) @ _weights(model, tuple(features))
    return round(float(np.logaddexp.reduce(each)), 6)


def is_convincing(of_texts: NamedTuple, of_corpus: NamedTuple | None = None) -> bool:
    model, _ = model_and_features(of_texts, of_corpus)
    return log_odds(of_texts, of_corpus) >= dict(JUDGING.min_odds)[model]
