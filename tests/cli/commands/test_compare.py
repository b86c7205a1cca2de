import csv
import io

import pytest
from running import plagcheck, write


def words(start, end):
    return " ".join(f"w{number}" for number in range(start, end))


@pytest.fixture(autouse=True)
def texts(folder):
    write("source.txt", words(0, 1003))
    write("suspect.txt", words(750, 1253))


def test_naive_scores_are_exact_and_the_filter_adds_its_false_positives():
    run = plagcheck("compare", "source.txt", "suspect.txt", "--fpr", 0.2, "--format", "json")
    naive, counting = run.records
    assert (run.code, naive["method"], counting["method"]) == (0, "naive", "counting")
    assert (naive["containment"], naive["jaccard"]) == (0.5, 250 / 1250)
    assert 25 < counting["false_positives"] < 75
    assert counting["containment"] == (250 + counting["false_positives"]) / 500
    assert 0 < counting["bytes"] < naive["bytes"]


def test_all_adds_the_set_and_the_other_filters():
    run = plagcheck("compare", "source.txt", "-", "--all", "--format", "csv", stdin=words(0, 50))
    rows = list(csv.DictReader(io.StringIO(run.out)))
    methods = ["naive", "set", "counting", "bloom", "bitstring", "fingerprint", "exact"]
    assert [row["method"] for row in rows] == methods
    assert {row["containment"] for row in rows} == {"1.0"}


def test_the_table_fits_a_plain_terminal():
    out = plagcheck("compare", "source.txt", "suspect.txt", "--all").out
    assert out.isascii() and max(map(len, out.splitlines())) <= 80
    assert "holds 250 of the suspect's n-grams" in out


def test_large_input_is_refused_with_a_limit_that_works():
    write("long.txt", words(0, 60_000))
    run = plagcheck("compare", "long.txt", "long.txt")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert "--limit 20000" in run.err
    naive, _ = plagcheck("compare", *["long.txt"] * 2, "--limit", 500, "--format", "json").records
    assert (naive["suspect_ngrams"], naive["containment"]) == (500, 1)
    assert [note["code"] for note in naive["notes"]] == ["limited"]


def test_a_text_shorter_than_one_ngram_scores_zero_with_a_note():
    run = plagcheck("compare", "source.txt", "-", "--format", "json", stdin="w1 w2")
    assert [(r["containment"], r["notes"][0]["code"]) for r in run.records] == [
        (0, "too-short")
    ] * 2


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["source.txt", "missing.txt"], "missing.txt"),
        ([".", "suspect.txt"], "2 documents"),
        (["-", "-"], "standard input"),
        (["source.txt", "suspect.txt", "--fpr", "1"], "between 0 and 1"),
        (["source.txt", "suspect.txt", "--fpr", "1e-17", "--all"], "higher"),
        (["source.txt", "suspect.txt", "-o", "source.txt"], "also an input"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(arguments, named):
    run = plagcheck("compare", *arguments)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert named in run.err
