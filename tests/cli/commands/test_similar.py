import shutil

import pytest
from piles import write_records
from running import ROOT, plagcheck, write

KETTLE = "This kettle boils quickly and pours without a drip"
NAMES = ["reviews.jsonl#1", "reviews.jsonl#2"]


@pytest.fixture(autouse=True)
def saved(folder):
    shutil.copy(ROOT / "tests" / "saved" / "v1.dupes", "r.dupes")


def similar(*arguments, **keywords):
    return plagcheck("similar", "--index", "r.dupes", *arguments, **keywords)


def test_a_saved_pile_answers_without_the_original_data():
    records = write_records("new.jsonl", ["A sturdy lamp with a warm light", "Something else"])
    assert plagcheck("dupes", records, "--save", "r.dupes").code == 0
    records.unlink()
    run = similar("the sturdy lamp, warm light!")
    assert (run.code, run.err) == (0, "")
    assert run.out.startswith("1.00  new.jsonl#0  A sturdy lamp with a warm light\n")
    assert "1 match at Jaccard 0.8 or more, among 2 documents" in run.out


def test_the_text_may_be_an_argument_a_file_or_standard_input():
    write("q.txt", KETTLE)
    for given, query in [([KETTLE], None), (["--file", "q.txt"], "q.txt"), (["-"], "-")]:
        run = similar(*given, "--format", "json", stdin=KETTLE)
        assert run.records == [{"query": query, "document": name, "jaccard": 1} for name in NAMES]


def test_each_record_of_a_file_is_looked_up():
    write_records("q.jsonl", ["Nothing like any of them", KETTLE, "the"])
    run = similar("--file", "q.jsonl", "--format", "csv", "--with-text")
    assert run.out.splitlines()[:2] == [
        "query,document,jaccard,text",
        "q.jsonl#1,reviews.jsonl#1,1.0,The kettle boils quickly and pours without a drip.",
    ]
    assert "q.jsonl#2 is empty once cleaned" in run.err and "2 matches" in run.err


def test_a_threshold_below_the_saved_one_warns_unless_exact():
    assert "Pass --exact" in similar("kettle boils quickly", "--threshold", 0.3).err
    run = similar("kettle boils quickly", "--threshold", 0.3, "--exact")
    assert "3 matches" in run.out and run.err == ""


def test_a_file_name_given_as_the_text_gets_a_hint():
    run = similar(write("q.txt", KETTLE))
    assert run.code == 0 and "0 matches" in run.out and "pass --file" in run.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "either TEXT or --file"),
        (["text", "--file", "q.txt"], "either TEXT or --file"),
        (["--file", "missing.txt"], "missing.txt"),
        (["text", "--threshold", "2"], "from 0 to 1"),
        (["text", "--index", "missing.dupes"], "plagcheck dupes PATH --save FILE"),
        (["text", "--index", "q.txt"], "not a plagcheck dupes file"),
    ],
)
def test_a_mistake_gets_one_line(arguments, cause):
    write("q.txt", KETTLE)
    run = similar(*arguments)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and cause in run.err
