"""Each experiment, on generated text, agrees with its theory and can be shown."""

import io
import json
import math
from functools import cache

import pytest

from plagcheck.report.study import records_of, write_tables
from plagcheck.study.catalog import EXPERIMENTS, run_experiment
from plagcheck.study.generated import generated_documents
from plagcheck.study.material import Material, TooLittleTextError
from plagcheck.study.plots import plot
from plagcheck.text.ngrams import NgramSpec


def having(rows, **wanted):
    return [row for row in rows if wanted.items() <= row.items()]


@cache
def findings(name):
    material = Material.of("a $text$ 文", generated_documents(0)[:150], NgramSpec())
    return run_experiment(name, material, 0)


def rows(name, table=0):
    return findings(name).tables[table].rows


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_tables_fit_80_columns_and_rows_are_json(name):
    out = io.StringIO()
    write_tables(out, name, EXPERIMENTS[name], findings(name))
    assert out.getvalue().replace("文", "").isascii()
    assert max(map(len, out.getvalue().splitlines())) <= 80
    records = records_of(name, findings(name))
    assert json.loads(json.dumps(records, allow_nan=False)) == records


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_has_a_plot(name):
    pytest.importorskip("matplotlib")
    assert plot(name, findings(name)).startswith(b"\x89PNG")


@pytest.mark.parametrize("text", ["", "only a few words here"])
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_too_little_text_is_told_what_it_needs(name, text):
    with pytest.raises(TooLittleTextError, match=r"needs at least [\d,]+ .* tiny\.txt has \d"):
        run_experiment(name, Material("tiny.txt", [text], NgramSpec()), 0)


@pytest.mark.parametrize("name", ["memory", "hash-count", "structures", "fingerprint-bits"])
def test_measured_rates_agree_with_the_fill_and_the_theory(name):
    for row in rows(name):
        expected = row["fpr_fill"] * row["probes"]
        assert abs(row["false_positives"] - expected) <= 4.5 * math.sqrt(expected) + 1
        assert row["fpr_low"] <= row["fpr_measured"] <= row["fpr_high"] > 0
        assert row["fpr_fill"] == pytest.approx(row["fpr_theory"], rel=0.3)


def test_memory_is_what_the_formula_says():
    for row in [*rows("memory"), *rows("memory", 1)]:
        assert row["bytes"] == pytest.approx(row["bytes_theory"], abs=2)


def test_the_marked_hash_count_has_the_lowest_rate():
    for power in range(19, 24):
        sweep = having(rows("hash-count"), bits=1 << power)
        assert having(sweep, optimal=True) == [min(sweep, key=lambda row: row["fpr_theory"])]


def test_structures_keep_to_their_memory_and_bloom_is_smallest_at_usual_rates():
    filters = [row for row in rows("structures") if row["bits"]]
    assert len(filters) == 20
    assert all(row["bytes"] <= row["bits"] / 8 + 16 for row in filters)
    assert having(rows("structures", 1), fpr_target=0.01)[0]["smallest"] == "bloom"


def test_the_fewest_bits_lie_near_the_birthday_estimate():
    (summary,) = rows("fingerprint-bits")
    assert summary["median_fewest_bits"] == pytest.approx(summary["birthday_bits"], abs=1.5)
    for row in rows("fingerprint-bits", 1):
        assert (row["collisions"] == 0) == (row["bits"] >= summary["fewest_bits"])


def test_the_distinct_estimate_stays_near_its_error_bound():
    assert all(abs(row["error"]) < 2 * row["error_bound"] < 0.01 for row in rows("distinct"))


def test_a_poor_hash_shows_and_murmur_does_not():
    assert having(rows("hash-quality"), hash="power-sum")[-1]["ratio"] > 5
    for name in ("murmur3", "plagcheck"):
        assert having(rows("hash-quality"), hash=name)[0]["ratio"] == pytest.approx(1, abs=0.15)


def test_short_ngrams_match_by_chance_and_long_ones_break_at_edits():
    one, four, ten = (having(rows("ngram-size"), unit="word", ngram=n)[0] for n in (1, 4, 10))
    assert all(row["copied_containment"] == 1 for row in rows("ngram-size"))
    assert one["unrelated_containment"] > 0.5 > 0.05 > four["unrelated_containment"]
    assert four["edited_containment"] == pytest.approx(four["edited_containment_theory"], abs=0.08)
    assert four["edited_containment"] > 2 * ten["edited_containment"]
    assert (four["copied_score"], four["unrelated_score"]) == (1, 0)


def test_scaling_checks_find_the_copied_half():
    assert all(row["score"] == pytest.approx(0.5, abs=0.03) for row in rows("scaling", 1))


def test_scaling_counts_the_ngrams_of_a_corpus_with_their_repeats():
    assert all(row["ngrams"] == row["words"] - 3 for row in rows("scaling", 1))


def test_the_histogram_holds_every_pair():
    (summary,) = rows("jaccard")
    assert sum(row["pairs"] for row in rows("jaccard", 1)) == 10_000
    assert summary["minimum"] < summary["mean"] == pytest.approx(summary["minhash_mean"], abs=0.01)


def test_lsh_follows_its_s_curve():
    settings = [(row["hashes"], row["rows"]) for row in rows("lsh")]
    assert settings == [(50, 5), (78, 6), (102, 6), (154, 7), (200, 8)]
    for row in rows("lsh"):
        assert row["found"] + row["misses"] == row["true_pairs"] > 20
        assert row["misses"] <= 2
        assert row["false_candidates"] == pytest.approx(row["false_candidates_theory"], rel=0.35)
