from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core import lsh
from plagcheck.core.lsh import Banding, Buckets, LSHIndex, make_tables
from plagcheck.core.minhash import MinHash
from plagcheck.errors import SettingError

signature_lists = st.lists(st.lists(st.integers(0, 2), min_size=6, max_size=6), max_size=25)


def share_a_band(first, second):
    return any(first[at : at + 2] == second[at : at + 2] for at in (0, 2, 4))


def slow_pairs(rows):
    return [(a, b) for a, b in combinations(range(len(rows)), 2) if share_a_band(rows[a], rows[b])]


def test_the_default_is_17_bands_of_6_rows():
    assert (LSHIndex().bands, LSHIndex().rows) == (17, 6)


@given(st.floats(0.05, 1))
def test_rows_are_the_most_that_find_a_pair_at_the_threshold(threshold):
    rows = Banding.choose(threshold, 102).rows
    enough = [r for r in range(1, 103) if 1 - (1 - threshold**r) ** (102 // r) >= 0.99]
    assert rows == max(enough)


def test_extreme_thresholds_work():
    assert Banding.choose(1, 102) == Banding(1, 102)
    assert Banding.choose(0.001, 102) == Banding(102, 1)


@given(signature_lists, st.integers(1, 40))
def test_pairs_are_those_that_share_a_band_whatever_the_chunk(rows, chunk):
    index = LSHIndex(hashes=6, rows=2)
    assert index.add_many(rows) == range(len(rows))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lsh, "_MAX_LISTED", chunk)
        assert list(index.pairs()) == slow_pairs(rows)


@given(signature_lists)
def test_adding_and_querying_can_alternate(rows):
    index = LSHIndex(hashes=6, rows=2)
    for number, row in enumerate(rows):
        assert index.query(row) == [at for at in range(number) if share_a_band(rows[at], row)]
        assert index.add(row) == number
    assert len(index) == len(rows)
    assert list(index.pairs()) == slow_pairs(rows)


@given(signature_lists, st.randoms())
def test_pairs_within_a_group_are_left_out(rows, random):
    groups = np.array([random.randrange(4) for _ in rows], np.int64)
    keys = Banding(3, 2).keys(np.array(rows, np.uint32).reshape(-1, 6))
    chunks = Buckets.of(make_tables(keys, np.arange(len(rows)))).pairs(groups)
    found = sorted(tuple(sorted(pair)) for chunk in chunks for pair in zip(*chunk))
    assert found == [(a, b) for a, b in slow_pairs(rows) if groups[a] != groups[b]]


@pytest.mark.parametrize(("shared", "own"), [(2, 1), (6, 2), (8, 1), (120, 40)])
def test_candidates_follow_the_curve_for_small_and_large_sets(shared, own):
    minhash, index = MinHash(), LSHIndex()
    unions = np.arange(4000 * (shared + 2 * own)).reshape(4000, -1)
    index.add_many(minhash.signatures([*unions[:, own:], *unions[:, :-own]]))
    expected = index.probability(shared / (shared + 2 * own))
    error = (expected * (1 - expected) / 4000) ** 0.5
    assert len(list(index.pairs())) / 4000 == pytest.approx(expected, abs=4 * error)


def test_empty_sets_match_nothing():
    index, signatures = LSHIndex(), MinHash().signatures([[], [1], [], [1]])
    index.add_many(signatures)
    assert list(index.pairs()) == [(1, 3)]
    assert index.query(signatures[0]) == []


@pytest.mark.parametrize(
    "settings",
    [{"threshold": 0}, {"threshold": 1.1}, {"threshold": np.nan}, {"rows": 103}, {"hashes": 0}],
)
def test_bad_parameters_are_refused(settings):
    with pytest.raises(SettingError):
        LSHIndex(**settings)


def test_a_signature_of_another_length_is_refused():
    with pytest.raises(SettingError, match="hashes=102"):
        LSHIndex().add(MinHash(64).signature([1]))
