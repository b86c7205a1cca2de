"""What all five filters promise."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.core.filters import sizing
from plagcheck.core.filters.base import Filter
from plagcheck.core.filters.bloom import BitStringFilter, BloomFilter
from plagcheck.core.filters.cells import CellLayout
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.core.filters.exact import ExactFilter
from plagcheck.core.filters.fingerprint import FingerprintFilter
from plagcheck.core.filters.items import Items, as_items
from plagcheck.core.filters.kinds import FILTERS, make_filter
from plagcheck.core.hashing import mix
from plagcheck.errors import SavedFileError, SettingError

SAVED = Path(__file__).parents[2] / "saved"
SAVED_ITEMS = ["the ferry left before", "паром", b"\x00\xff", 7, 2**64 - 1, ""]
ITEMS = st.one_of(st.text(), st.binary(), st.integers(0, 2**64 - 1))
every_kind = pytest.mark.parametrize("kind", FILTERS)


@every_kind
@given(batches=st.lists(st.lists(ITEMS), max_size=4), capacity=st.sampled_from([1, 30, 100_000]))
def test_no_item_is_ever_denied(kind, batches, capacity):
    held, added = make_filter(kind, capacity), []
    for batch in batches:
        held.add_many(batch)
        added += batch
        assert held.contains_many(added).all()


@every_kind
def test_single_and_bulk_calls_make_the_same_filter(kind):
    items = [*range(300), *range(100)]
    single, bulk = make_filter(kind, 300, 0.1), make_filter(kind, 300, 0.1)
    for item in items:
        single.add(item)
    bulk.add_many(np.array(items))
    assert [item in single for item in range(900)] == bulk.contains_many(np.arange(900)).tolist()
    assert (len(single), single.fill_fpr()) == (len(bulk), bulk.fill_fpr())


@given(item=ITEMS, cells=st.integers(1, 2**40), hashes=st.integers(1, 20))
def test_one_item_lands_where_a_batch_of_it_does(item, cells, hashes):
    layout = CellLayout(cells, hashes)
    assert layout.positions_of(item) == layout.positions(as_items([item]).hashes).ravel().tolist()


@every_kind
def test_an_empty_filter_holds_nothing(kind):
    held = make_filter(kind, 10)
    held.add_many([])
    assert not held.contains_many(["", "a", 0]).any()
    assert (len(held), held.expected_fpr(), held.fill_fpr()) == (0, 0, 0)
    assert held.contains_many([]).shape == (0,)


@every_kind
@pytest.mark.parametrize(("items", "fpr"), [(20_000, 0.1), (100_000, 0.01), (50_000, 0.001)])
def test_the_measured_rate_agrees_with_the_formula(kind, items, fpr):
    held, trials = make_filter(kind, items, fpr), 300_000
    held.add_many(np.arange(items))
    measured = held.contains_many(np.arange(items, items + trials)).mean()
    expected = held.expected_fpr(items)
    assert expected <= 1.05 * fpr
    assert abs(measured - expected) <= 4 * math.sqrt(expected / trials)
    assert held.fill_fpr() == pytest.approx(expected, rel=0.05)


def test_a_bloom_filter_is_sized_by_the_formulas():
    held = BloomFilter(1000, 0.01)
    assert (held.bits, held.hashes, held.nbytes) == (9586, 7, 1199)
    assert CountingBloomFilter(1000, 0.01).nbytes == 4793
    assert CountingBloomFilter(1000, 0.01, counter_bits=8).nbytes == 9586
    assert BitStringFilter(1000, 0.01).hashes == 1
    by_hand = BloomFilter(bits=100, hashes=3)
    assert (by_hand.bits, by_hand.hashes) == (100, 3)


@pytest.mark.parametrize("make", [BloomFilter, CountingBloomFilter, BitStringFilter])
def test_the_estimate_counts_distinct_items_and_not_repeats(make):
    held = make(20_000)
    held.add_many(np.arange(30_000) % 10_000)
    assert held.estimate_distinct() == pytest.approx(10_000, rel=0.02)


@given(bits=st.integers(1, 64), batches=st.lists(st.lists(st.integers(0, 300)), max_size=3))
def test_packed_fingerprints_answer_as_a_set_of_them_does(bits, batches):
    held, tops = FingerprintFilter(bits=bits), (as_items(range(301)).hashes >> (64 - bits)).tolist()
    model = set()
    for batch in batches:
        held.add_many(batch)
        model |= {tops[item] for item in batch}
        assert held.contains_many(range(301)).tolist() == [top in model for top in tops]
        assert len(held) == len(model)


@given(
    st.lists(st.lists(st.text("ab", max_size=4)), max_size=3), st.lists(st.text("ab", max_size=4))
)
def test_the_exact_filter_tells_apart_items_that_share_a_hash(batches, queries):
    def colliding(texts):
        items = as_items(texts)
        return Items(items.hashes & np.uint64(1), items.spellings)

    held, model = ExactFilter(), set()
    for batch in batches:
        held.add_many(colliding(batch))
        model |= set(batch)
        assert held.contains_many(colliding(queries)).tolist() == [q in model for q in queries]
        assert len(held) == len(model)


@pytest.mark.parametrize("cells", [1, 65_537, 2**32 + 5, 2**40])
def test_positions_spread_evenly_over_any_size_even_past_32_bits(cells):
    positions = CellLayout(cells, 7).positions(mix(np.arange(1, 20_001, dtype=np.uint64)))
    assert 0 <= positions.min() <= positions.max() < cells
    if cells > 1:
        assert np.bincount(positions.ravel() * 8 // cells) == pytest.approx(17_500, rel=0.1)
        assert (positions & 1).mean() == pytest.approx(0.5, abs=0.01)


@every_kind
@pytest.mark.parametrize("count", [0, 500])
def test_a_loaded_filter_answers_as_the_saved_one_and_still_grows(kind, count):
    held, queries = make_filter(kind, 500, 0.1), [f"item {number}" for number in range(2000)]
    held.add_many(queries[:count])
    held.save("a.filter")
    loaded = Filter.load("a.filter")
    assert (type(loaded), len(loaded), loaded.nbytes) == (type(held), len(held), held.nbytes)
    assert loaded.contains_many(queries).tolist() == held.contains_many(queries).tolist()
    loaded.add("new")
    loaded.save("a.filter")
    assert "new" in type(held).load("a.filter")


@every_kind
def test_filters_of_format_version_1_still_load_and_answer(kind):
    loaded = Filter.load(SAVED / f"v1-{kind}.filter")
    assert (loaded.kind, len(loaded)) == (kind, len(SAVED_ITEMS))
    assert loaded.contains_many(SAVED_ITEMS).all()
    assert not loaded.contains_many(["the ferry left after", 8, b"\x00"]).any()


@every_kind
def test_a_cut_or_altered_file_is_refused(kind):
    data = (SAVED / f"v1-{kind}.filter").read_bytes()
    for damaged in (data[:-1], data[:30], data[:17] + bytes([data[17] ^ 1]) + data[18:], b"text"):
        Path("bad.filter").write_bytes(damaged)
        with pytest.raises(SavedFileError, match=r"bad\.filter"):
            Filter.load("bad.filter")


def test_loading_another_kind_is_refused():
    with pytest.raises(SavedFileError, match="holds a bloom filter"):
        CountingBloomFilter.load(SAVED / "v1-bloom.filter")


def test_saving_never_overwrites_another_file():
    Path("essay.txt").write_text("mine")
    with pytest.raises(SavedFileError, match="left alone"):
        ExactFilter().save("essay.txt")
    assert Path("essay.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: BloomFilter(10, 0), "between 0 and 1"),
        (lambda: BloomFilter(10, 1), "between 0 and 1"),
        (lambda: BloomFilter(10, math.nan), "between 0 and 1"),
        (lambda: BloomFilter(0), "at least 1"),
        (lambda: BloomFilter(bits=8), "needs a capacity"),
        (lambda: BloomFilter(bits=8, hashes=sizing.MAX_HASHES + 1), "at most"),
        (lambda: BloomFilter(10**15), "does not fit in memory"),
        (lambda: BloomFilter(10**400), "does not fit in memory"),
        (lambda: BitStringFilter(10, 1e-320), "does not fit in memory"),
        (lambda: CountingBloomFilter(10, counter_bits=5), "4 or 8"),
        (lambda: FingerprintFilter(bits=65), "at most 64"),
        (lambda: make_filter("cuckoo", 10), "Choose from"),
    ],
)
def test_impossible_settings_are_refused_at_construction(make, message):
    with pytest.raises(SettingError, match=message):
        make()


@pytest.mark.parametrize("batch", ["one string", [1.5], np.zeros(2)])
def test_what_is_no_batch_of_items_is_refused(batch):
    with pytest.raises(TypeError):
        BloomFilter(10).add_many(batch)
