"""The log odds that a match is copied, from its evidence: logistic regressions.

A rewording can convince in several ways, as by itself or by standing out from the text around it.
So a model is a few regressions, and its odds are the sum of theirs. `weights.json` holds them, and
scripts/fit_acceptance.py writes that file.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align import tuning

WEIGHTS = Path(__file__).with_name("weights.json")
BIAS = "bias"


def model_and_features(
    evidence: NamedTuple, rivalry: NamedTuple | None
) -> tuple[str, dict[str, float]]:
    kind = type(evidence).__name__.lower()
    if rivalry is None:
        return f"{kind} in two texts", evidence._asdict()
    return f"{kind} among others", evidence._asdict() | rivalry._asdict()


@cache
def _weights(model: str, features: tuple[str, ...]) -> Array:
    """A row for each feature and one for the bias, and a column for each regression."""
    weights = json.loads(WEIGHTS.read_bytes())[model]
    return np.array([weights[name] for name in (*features, BIAS)])


def log_odds(evidence: NamedTuple, rivalry: NamedTuple | None = None) -> float:
    model, features = model_and_features(evidence, rivalry)
    each = np.array([*features.values(), 1.0]) @ _weights(model, tuple(features))
    return round(float(np.logaddexp.reduce(each)), 6)


def is_convincing(evidence: NamedTuple, rivalry: NamedTuple | None = None) -> bool:
    model, _ = model_and_features(evidence, rivalry)
    return log_odds(evidence, rivalry) >= tuning.LEAST_ODDS[model]
