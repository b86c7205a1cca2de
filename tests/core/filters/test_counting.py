"""Counting and deleting."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core.filters.cells import CellLayout
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.filters.items import as_items
from plagcheck.errors import MissingItemError

both_widths = pytest.mark.parametrize("counter_bits", [4, 8])


@both_widths
@given(
    cells=st.sampled_from([1, 7, 64, 100_001]),
    steps=st.lists(st.tuples(st.booleans(), st.lists(st.integers(0, 9), max_size=40)), max_size=6),
    singly=st.booleans(),
)
def test_calls_equal_plain_counters_when_positions_repeat(counter_bits, cells, steps, singly):
    held = CountingBloomFilter(bits=cells, hashes=3, counter_bits=counter_bits)
    places = CellLayout(cells, 3).positions(as_items(range(10)).hashes).T.tolist()
    counters, present, full = Counter(), Counter(), 2**counter_bits - 1
    for adding, batch in steps:
        if adding:
            list(map(held.add, batch)) if singly else held.add_many(batch)
            present.update(batch)
        else:
            batch = list((Counter(batch) & present).elements())
            list(map(held.remove, batch)) if singly else held.remove_many(batch)
            present.subtract(batch)
        for place in (place for item in batch for place in places[item]):
            if counters[place] < full:
                counters[place] += 1 if adding else -1
        assert held.count_many(range(10)).tolist() == [
            min(counters[p] for p in ps) for ps in places
        ]
        assert held.contains_many(list(+present)).all()


@both_widths
def test_a_saturated_counter_stays_so_that_removal_causes_no_miss(counter_bits):
    held = CountingBloomFilter(100, counter_bits=counter_bits)
    held.add_many(["often"] * 1000)
    held.remove_many(["often"] * 999)
    assert held.count("often") == 2**counter_bits - 1


@both_widths
def test_removing_everything_leaves_an_empty_filter(counter_bits):
    held = CountingBloomFilter(50_000, counter_bits=counter_bits)
    held.add_many(np.arange(50_000))
    held.remove_many(np.arange(25_000))
    assert held.contains_many(np.arange(25_000, 50_000)).all()
    held.remove_many(np.arange(25_000, 50_000))
    assert (len(held), held.fill_fpr()) == (0, 0)


@both_widths
@pytest.mark.parametrize("absent", range(10**6, 10**6 + 3))
def test_deleting_an_absent_item_raises_and_changes_nothing(counter_bits, absent, folder):
    held = CountingBloomFilter(200_000, counter_bits=counter_bits)
    held.add_many(np.arange(80_000))
    held.save("before")
    with pytest.raises(MissingItemError):
        held.remove_many(np.append(np.arange(80_000), absent))
    with pytest.raises(KeyError):
        held.remove(absent)
    held.save("after")
    assert (folder / "before").read_bytes() == (folder / "after").read_bytes()


def test_an_item_cannot_be_deleted_more_often_than_it_was_added():
    held = CountingBloomFilter(100)
    held.add("once")
    with pytest.raises(MissingItemError):
        held.remove_many(["once", "once"])
    assert held.count("once") == 1
