import importlib.util
import math
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from piles import edited_texts, pile_of, slow_pairs
from running import ROOT

from plagcheck.core import lsh
from plagcheck.dupes import jaccard, joining, search, signatures, storage, verify
from plagcheck.dupes.search import Search
from plagcheck.dupes.settings import SCREENING_RISK
from plagcheck.index.job import Job
from plagcheck.index.writing import spill
from plagcheck.text.shingles import clean_texts

TEXTS = edited_texts(300)
small_piles = st.lists(st.text("abя天 !", max_size=9), max_size=14)


def listed(texts, exact=False, **settings):
    found = Search(pile_of(texts, **settings), Job(), exact=exact)
    rows = [row for each in found.pairs() for row in zip(each.first, each.second, each.jaccard)]
    assert found.tally.pairs == len(rows) == len({row[:2] for row in rows})
    return [((a, b), similarity) for a, b, similarity in rows]


def grouped(found):
    groups = found.groups()
    return [groups.members[a:b].tolist() for a, b in zip(groups.offsets, groups.offsets[1:])]


def slow_groups(pairs):
    groups = []
    for pair in map(set, pairs):
        touched = [group for group in groups if group & pair]
        groups = [group for group in groups if not group & pair] + [pair.union(*touched)]
    return sorted(map(sorted, groups), key=lambda group: (-len(group), group))


@given(small_piles, st.sampled_from([0.1, 0.5, 0.8, 1]), st.integers(1, 5))
def test_exact_search_equals_comparing_sets_of_strings(texts, threshold, size):
    found = listed(texts, exact=True, threshold=threshold, shingle=size)
    assert dict(found) == slow_pairs(texts, threshold, size)


@given(small_piles, st.sampled_from([0.3, 0.6, 1]))
def test_groups_are_the_chains_of_pairs(texts, threshold):
    found = Search(pile_of(texts, threshold=threshold, shingle=2), Job(), exact=True)
    assert grouped(found) == slow_groups(slow_pairs(texts, threshold, 2))


@pytest.mark.parametrize("pairs_per_set", [0, 10**9])
def test_bit_sets_and_searching_give_the_same_similarities(monkeypatch, pairs_per_set):
    monkeypatch.setattr(jaccard, "_PAIRS_PER_SET", pairs_per_set)
    assert dict(listed(TEXTS[:80], exact=True, threshold=0.01)) == slow_pairs(TEXTS[:80], 0.01)


@pytest.mark.parametrize(("threshold", "hashes"), [(0.5, 102), (0.8, 102), (0.8, 600), (1, 102)])
def test_lsh_finds_the_true_pairs_and_no_other(threshold, hashes):
    found = dict(listed(TEXTS, threshold=threshold, hashes=hashes))
    truth = slow_pairs(TEXTS, threshold)
    assert found.items() <= truth.items()
    assert len(found) >= 0.995 * len(truth) > 30


def test_a_pair_exactly_at_the_threshold_is_reported():
    assert listed(["abcdefgh", "abcdefghi"]) == [((0, 1), 0.8)]


def test_short_texts_pair_and_empty_ones_never_do():
    assert listed(["ok", "", "OK!", "?", "no", ""]) == [((0, 2), 1)]


def test_results_do_not_depend_on_how_the_work_is_cut(monkeypatch):
    whole = listed(TEXTS)
    monkeypatch.setattr(signatures, "READING_BATCH", 3000)
    monkeypatch.setattr(lsh, "_MAX_LISTED", 50)
    monkeypatch.setattr(verify, "ROUND_PAIRS", 40)
    monkeypatch.setattr(verify, "TASK_CHARACTERS", 900)
    monkeypatch.setattr(signatures, "RUN_DOCUMENTS", 70)
    monkeypatch.setattr(spill, "_SLAB_VALUES", 100)
    monkeypatch.setattr(joining, "JOINED_ENTRIES", 1)
    monkeypatch.setattr(storage, "_WINDOW_BYTES", 5000)
    monkeypatch.setattr(search, "_EXPANDED_AT_ONCE", 7)
    assert listed(TEXTS) == whole


def test_texts_larger_than_a_task_are_still_compared(monkeypatch):
    monkeypatch.setattr(verify, "TASK_CHARACTERS", 1)
    assert dict(listed(TEXTS[:15], exact=True)) == slow_pairs(TEXTS[:15])


def test_copies_cost_no_comparison():
    found = Search(pile_of(["one and the same"] * 20_000), Job())
    assert [len(group) for group in grouped(found)] == [20_000]
    assert (found.tally.candidates, found.tally.pairs) == (0, 199_990_000)


def test_the_shortcut_for_crowded_buckets_gives_the_same_groups(monkeypatch):
    texts = edited_texts(600, seed=1)
    thorough = Search(pile_of(texts), Job())
    expected = grouped(thorough)
    monkeypatch.setattr(search, "CROWDED_LOAD", 0)
    quick = Search(thorough.corpus, Job())
    assert grouped(quick) == expected
    assert thorough.tally.complete and not quick.tally.complete
    assert quick.tally.candidates < thorough.tally.candidates


def test_a_crowded_bucket_takes_linear_work_as_a_group_and_bounded_memory_as_pairs():
    crowd = pile_of([f"{TEXTS[0]} {number}" for number in range(8000)])
    found = Search(crowd, Job())
    assert [len(group) for group in grouped(found)] == [8000]
    assert found.tally.candidates < 17 * 8000
    tracemalloc.start()
    try:
        assert len(next(Search(crowd, Job()).pairs()))
        assert tracemalloc.get_traced_memory()[1] < 300e6  # 32 million pairs would take 768 MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("threshold", [0.05, 0.5, 0.8, 0.99])
def test_screening_risks_no_more_than_it_says(threshold):
    least = verify.min_agreement(102, threshold)
    odds = [math.comb(102, k) * threshold**k * (1 - threshold) ** (102 - k) for k in range(103)]
    assert sum(odds[:least]) <= SCREENING_RISK < sum(odds[: least + 1])


@pytest.mark.parametrize("threshold", [0.4, 0.8])
def test_the_reference_of_the_recall_script_misses_no_pair(threshold):
    spec = importlib.util.spec_from_file_location("recall", ROOT / "scripts" / "dupes_recall.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    texts = clean_texts(TEXTS[:150] + edited_texts(100, words=4) + ["ok", "ok"])
    joined = script.exact_join(script.ranked_sets(texts), threshold)
    assert {(a, b): similarity for a, b, similarity in joined} == slow_pairs(texts, threshold)
