import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core import minhash as module
from plagcheck.core.filters.items import as_items
from plagcheck.core.minhash import MinHash
from plagcheck.errors import SettingError


def slow_signature(minhash, items):
    values = [int(each) >> 32 | 1 for each in as_items(items).hashes]
    return [
        min((value * int(multiplier) % 2**32 for value in values), default=2**32 - 1)
        for multiplier in minhash._multipliers
    ]


@given(st.lists(st.lists(st.integers(0, 50), max_size=20), max_size=8), st.integers(1, 9))
def test_signatures_equal_the_slow_ones_wherever_chunks_end(sets, chunk):
    minhash = MinHash(7, seed=3)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "_CHUNK", chunk)
        assert minhash.signatures(sets).tolist() == [slow_signature(minhash, s) for s in sets]


@pytest.mark.parametrize(("shared", "own"), [(2, 1), (8, 1), (20, 40), (400, 50)])
def test_agreement_is_binomial_around_the_jaccard_similarity(shared, own):
    minhash, jaccard = MinHash(), shared / (shared + 2 * own)
    unions = np.arange(2000 * (shared + 2 * own)).reshape(2000, -1)
    first, second = minhash.signatures(unions[:, own:]), minhash.signatures(unions[:, :-own])
    estimates = (first == second).mean(axis=1)
    assert estimates.mean() == pytest.approx(jaccard, abs=0.004)
    assert estimates.var() == pytest.approx(jaccard * (1 - jaccard) / 102, rel=0.12)


def test_a_signature_depends_on_the_set_and_the_seed_alone():
    signature = MinHash(seed=1).signature(["a", "b", "c"])
    assert MinHash.similarity(signature, MinHash(seed=1).signature(["c", "a", "b", "a"])) == 1
    assert MinHash.similarity(signature, MinHash(seed=2).signature(["a", "b", "c"])) == 0


def test_empty_sets_are_not_similar():
    assert MinHash.similarity(*MinHash().signatures([[], []])) == 0


def test_bad_parameters_are_refused():
    with pytest.raises(SettingError, match="hashes"):
        MinHash(0)
    with pytest.raises(SettingError, match="same MinHash"):
        MinHash.similarity(MinHash(3).signature([1]), MinHash(4).signature([1]))
    with pytest.raises(TypeError, match="collection"):
        MinHash().signature("one string")
