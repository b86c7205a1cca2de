"""The vectorised hashes against plain ones."""

import mmh3
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core.hashing import hash_slices, hash_spans, hash_windows


def test_slices_of_every_length_hash_as_mmh3_does():
    data = np.random.default_rng(1).bytes(300)
    starts = np.arange(200) % 7
    ends = starts + np.arange(200)
    expected = [mmh3.hash64(data[a:b], signed=False)[0] for a, b in zip(starts, ends)]
    assert hash_slices(data, starts, ends).tolist() == expected


@given(st.lists(st.integers(0, 2**64 - 1), max_size=30), st.integers(1, 6))
def test_a_window_hashes_the_same_wherever_it_lies(values, size):
    hashes = np.array(values, np.uint64)
    alone = [
        int(hash_spans(hashes[at : at + size], np.array([0]), np.array([size]))[0])
        for at in range(len(values) - size + 1)
    ]
    assert hash_windows(hashes, size).tolist() == alone


def test_order_changes_the_hash_of_a_window():
    forth, back = hash_windows(np.array([1, 2, 1], np.uint64), 2)
    assert forth != back
