"""The instruments of the experiments, against slow and obvious versions."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core.filters.bloom import BloomFilter
from plagcheck.core.filters.fingerprint import FingerprintFilter
from plagcheck.core.filters.items import Items
from plagcheck.readers.document import Document
from plagcheck.study import material as materials
from plagcheck.study.experiments.fingerprint_bits import fewest_bits
from plagcheck.study.experiments.hash_quality import horner, power_sum
from plagcheck.study.experiments.jaccard import random_pairs
from plagcheck.study.experiments.lsh import later_similarities
from plagcheck.study.experiments.scaling import growth
from plagcheck.study.material import Material, TooLittleTextError
from plagcheck.study.probing import interval, probe
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.shingles import shingle


def test_the_interval_covers_the_true_rate_95_times_in_100():
    draws = np.random.default_rng(0).binomial(50_000, 0.001, 4_000).tolist()
    covered = [low <= 0.001 <= high for low, high in (interval(hits, 50_000) for hits in draws)]
    assert 0.935 < np.mean(covered) < 0.965


def test_no_hit_gives_an_upper_bound_of_three_in_the_probes():
    assert interval(0, 10**6) == (0, pytest.approx(3e-6, rel=0.01))


def test_a_measured_rate_comes_from_the_filter_and_not_from_a_formula():
    class Faulty(BloomFilter):
        def _contains(self, items):
            return items.hashes % 4 == 0

    held = Faulty(1_000, 0.01)
    held.add_many(np.arange(1_000))
    row = probe(held, 1_000, np.random.default_rng(0))
    assert row["fpr_measured"] == pytest.approx(0.25, abs=0.01)
    assert row["fpr_theory"] == pytest.approx(0.01, abs=0.001)


@given(st.sets(st.integers(0, 2**64 - 1), min_size=2, max_size=30))
def test_the_fewest_bits_keep_items_apart_and_one_fewer_does_not(numbers):
    hashes = np.array(list(numbers), np.uint64)

    def kept(bits):
        held = FingerprintFilter(bits=bits)
        held.add_many(Items(hashes))
        return len(held)

    bits = fewest_bits(hashes)
    assert kept(bits) == len(numbers)
    assert bits == 1 or kept(bits - 1) < len(numbers)


def test_textbook_hashes_follow_their_definitions():
    assert horner("abc") == 97 * 31**2 + 98 * 31 + 99
    assert horner("Aa") == horner("BB")
    assert power_sum("abc") == 97 + 98 * 4 + 99 * 9


def test_random_pairs_are_all_different():
    first, second = random_pairs(9, 36, np.random.default_rng(0))
    assert sorted(zip(first, second)) == list(itertools.combinations(range(9), 2))


@given(st.lists(st.text("abc", min_size=2, max_size=12), min_size=1, max_size=8))
def test_similarities_equal_those_of_python_sets(texts):
    sets = shingle(texts, 2).as_sets()
    plain = [{text[at : at + 2] for at in range(len(text) - 1)} for text in texts]
    for a, row in enumerate(later_similarities(sets)):
        later = range(a + 1, len(texts))
        expected = [len(plain[a] & plain[b]) / len(plain[a] | plain[b]) for b in later]
        assert row.tolist() == expected


def test_growth_is_the_exponent_of_the_largest_sizes():
    assert growth([1, 10, 20, 40], [99, 100, 400, 1600]) == pytest.approx(2)


def test_reading_stops_at_the_cap_and_says_so(monkeypatch):
    monkeypatch.setattr(materials, "MAX_CHARACTERS", 25)
    endless = itertools.repeat(Document("a", "0123456789"))
    material = Material.of("corpus", endless, NgramSpec())
    assert material.texts == ["0123456789", "0123456789", "012"]
    assert material.origin == "the first 25 characters of corpus"


def test_items_are_capped_and_the_subject_says_so(monkeypatch):
    monkeypatch.setattr(materials, "MAX_ITEMS", 1_200)
    material = Material("a", [" ".join(f"w{n} w{n}" for n in range(2_000))], NgramSpec(1))
    assert list(material.distinct.strings()) == [f"w{n}" for n in range(1_200)]
    assert len(material.stream) == 2_400
    assert material.subject == "the first 1,200 distinct word 1-grams of a"


def test_a_cap_that_leaves_too_few_ngrams_is_not_blamed_on_the_text(monkeypatch):
    monkeypatch.setattr(materials, "_MAX_ITEM_BYTES", 10)
    material = Material("a", [" ".join(f"w{n}" for n in range(3_000))], NgramSpec())
    with pytest.raises(TooLittleTextError, match="fits in memory has 1,000"):
        material.require_ngrams(2_000)


def test_passages_keep_their_case_and_punctuation():
    material = Material("a", ["“One, two.", "Three!"], NgramSpec())
    assert material.words(0, 3) == ["One, ", "two.\n", "Three!"]
    assert (material.passage(0, 1), material.passage(1, 3)) == ("One, ", "two.\nThree!")
