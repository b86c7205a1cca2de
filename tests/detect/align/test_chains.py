"""Chains of sentences, against the plain recurrence."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.detect.align.chains import best_scores, chains

SKIP = 0.25
GAINS = st.lists(st.lists(st.integers(-4, 4), min_size=5, max_size=5), min_size=1, max_size=7)


@given(GAINS)
def test_the_best_chain_is_that_of_the_plain_recurrence(rows):
    gains = np.array(rows, np.float32) / 8

    @cache
    def ending_at(row, column):
        if row < 0 or column < 0:
            return 0
        steps = (1, 1, 0), (1, 0, SKIP), (1, 2, SKIP), (2, 1, SKIP)
        before = max(ending_at(row - down, column - across) - cost for down, across, cost in steps)
        return max(0, before + gains[row, column])

    best = [max(ending_at(row, column) for column in range(5)) for row in range(len(rows))]
    assert best_scores(gains, SKIP).tolist() == pytest.approx(best)
    found = list(chains(gains, SKIP, 0.1))
    assert max((chain.score for chain in found), default=0) == pytest.approx(max(best))
    used = [row for chain in found for row, _ in chain.links]
    assert len(used) == len(set(used))
