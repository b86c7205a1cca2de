"""The naive matcher: the obvious O(nm) way, as a baseline for the filters."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Mask

# Some ten seconds of work. Past it, the user is asked for a limit.
MAX_STEPS = 500_000_000
STEPS_A_SECOND = 50_000_000
# Spelling out and storing one n-gram, in every way compared, costs about this many comparisons.
_STEPS_TO_STORE = 200
MAX_NGRAMS = MAX_STEPS // _STEPS_TO_STORE


def naive_matches(source: Sequence[str], suspect: Sequence[str]) -> Mask:
    """For each n-gram of the suspect, whether it is in the source. Every position is tried."""
    return np.array([source.count(ngram) > 0 for ngram in suspect], bool)


def naive_steps(source: int, suspect: int) -> int:
    """The work for so many n-grams on each side, in comparisons."""
    return source * suspect + _STEPS_TO_STORE * (source + suspect)


def affordable_limit(source: int, suspect: int) -> int:
    """The largest round number of n-grams from each text that stays within MAX_STEPS."""
    limits: list[int] = [digit * 10**power for power in range(8) for digit in (1, 2, 5)]
    return max(
        limit
        for limit in limits
        if naive_steps(min(source, limit), min(suspect, limit)) <= MAX_STEPS
    )
