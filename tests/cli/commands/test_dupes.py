import csv
import io
import json
from pathlib import Path

import pytest
from piles import edited_texts, slow_pairs, write_records
from running import plagcheck, write

KETTLE = "The kettle boils quickly and pours without a drip, and the lid stays firmly shut"
TEXTS = [KETTLE, "Arrived late and dented", KETTLE.upper() + "!", "?!", KETTLE + " too"]
NAMES = ["r.jsonl#0", "r.jsonl#2", "r.jsonl#4"]


@pytest.fixture(autouse=True)
def reviews(folder):
    write_records("r.jsonl", TEXTS)


def table(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def test_json_gives_each_pair_and_keeps_the_summary_apart():
    run = plagcheck("dupes", "r.jsonl", "--format", "json", "--keep-stopwords")
    assert run.code == 1
    assert run.records == [
        {"a": f"r.jsonl#{a}", "b": f"r.jsonl#{b}", "jaccard": similarity}
        for (a, b), similarity in slow_pairs(TEXTS).items()
    ]
    assert "3 pairs" in run.err
    assert "1 candidate, 1 confirmed, 0 rejected" in run.err
    assert "0.57% for a pair at the threshold (17 bands of 6 rows)" in run.err
    assert "never paired: r.jsonl#3" in run.err


def test_the_terminal_view_shows_groups_and_the_summary():
    run = plagcheck("dupes", "r.jsonl")
    assert "Group 1: 3 documents, 2 versions" in run.out
    assert all(name in run.out for name in NAMES) and "#1" not in run.out
    assert "5 documents: 3 distinct once cleaned, 1 empty" in run.out
    assert run.err == ""


def test_the_terminal_view_says_what_it_leaves_out_and_clusters_lists_it():
    write_records("many.jsonl", [f"{n * 7919} \x1b[2J" for n in range(25) for _ in range(7)])
    brief, full = (plagcheck("dupes", "many.jsonl", *flag).out for flag in ([], ["--clusters"]))
    assert "and 2 more" in brief and "5 smaller groups not shown" in brief
    assert full.count("many.jsonl#") == 175
    assert "\x1b" not in brief + full


def test_no_pair_exits_0():
    write_records("apart.jsonl", TEXTS[:2])
    run = plagcheck("dupes", "apart.jsonl", "--format", "csv", "--quiet")
    assert (run.code, run.out, run.err) == (0, "a,b,jaccard\r\n", "")


def test_clusters_as_json_and_csv():
    run = plagcheck("dupes", "r.jsonl", "--clusters", "--format", "json")
    assert run.records == [{"cluster": 1, "size": 3, "documents": NAMES}]
    run = plagcheck("dupes", "r.jsonl", "--clusters", "--format", "csv", "--with-text")
    assert table(run.out) == [
        ["cluster", "size", "document", "text"],
        *(["1", "3", name, text] for name, text in zip(NAMES, TEXTS[::2])),
    ]


def test_stop_words_are_dropped_unless_kept():
    write_records("s.jsonl", ["The lid is on the pot", "lid, pot", "Der Topf", "ein Topf"])
    for flags, partners in [([], "1"), (["--keep-stopwords"], ""), (["--language", "de"], "3")]:
        run = plagcheck("dupes", "s.jsonl", "--format", "json", *flags)
        assert [record["b"][-1] for record in run.records] == list(partners)


def test_awkward_names_and_formulas_survive_every_format():
    labels, text = ['say "hi", é', "back\\slash\u2028x"], "=SUM(A1:A9)\nis a formula"
    write("=f.jsonl", "".join(json.dumps({"id": each, "text": text}) + "\n" for each in labels))
    a, b = (f"=f.jsonl#{label}" for label in labels)
    pair = {"a": a, "b": b, "jaccard": 1}
    assert plagcheck("dupes", "=f.jsonl", "--format", "json").records == [pair]
    run = plagcheck("dupes", "=f.jsonl", "--format", "json", "--with-text")
    assert run.records == [{**pair, "a_text": text, "b_text": text}]
    row = [f"'{a}", f"'{b}", "1.0"]
    assert table(plagcheck("dupes", "=f.jsonl", "--format", "csv").out)[1:] == [row]
    run = plagcheck("dupes", "=f.jsonl", "--format", "csv", "--with-text")
    assert table(run.out)[1:] == [[*row, f"'{text}", f"'{text}"]]


def test_a_malformed_record_is_reported_and_repeated_ids_stay_apart():
    record = json.dumps({"id": "x", "text": KETTLE})
    write("bad.jsonl", f'{record}\n{{"id": \n{record}\n{{"id": "y"}}\n{{"text": null}}\n')
    run = plagcheck("dupes", "bad.jsonl", "--format", "json")
    assert run.code == 2 and "bad.jsonl: line 2: not" in run.err and "2 empty" in run.err
    assert run.records == [{"a": "bad.jsonl#x", "b": "bad.jsonl#x~2", "jaccard": 1}]
    assert plagcheck("dupes", "bad.jsonl", "--skip-errors").code == 1


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--threshold", "80"], "from 0 to 1"),
        (["--shingle", "0"], "shingle"),
        (["--rows", "200"], "number of hashes"),
        (["--save", "r.jsonl"], "also an input"),
        (["--save", "notes.txt"], "left alone"),
        (["--save", "x", "-o", "x"], "its own file"),
    ],
)
def test_a_bad_flag_gets_one_line_and_harms_no_file(flags, cause):
    notes = write("notes.txt", "mine")
    run = plagcheck("dupes", "r.jsonl", *flags)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and cause in run.err
    assert notes.read_text() == "mine"


def test_a_run_that_reads_nothing_replaces_no_file():
    plagcheck("dupes", "r.jsonl", "--save", "r.dupes", "-o", "out.txt")
    before = Path("r.dupes").read_bytes(), Path("out.txt").read_bytes()
    Path("empty").mkdir()
    for path in ("missing.jsonl", "empty"):
        run = plagcheck("dupes", path, "--save", "r.dupes", "-o", "out.txt", "--skip-errors")
        assert run.code == 2 and path in run.err
    assert (Path("r.dupes").read_bytes(), Path("out.txt").read_bytes()) == before


def test_part_of_a_pile_replaces_a_saved_one_only_when_asked():
    write_records("more.jsonl", ["another text altogether"])
    plagcheck("dupes", "r.jsonl", "more.jsonl", "--save", "r.dupes")
    whole, mistyped = Path("r.dupes").read_bytes(), ("r.jsonl", "mor.jsonl", "--save", "r.dupes")
    run = plagcheck("dupes", *mistyped)
    assert (run.code, Path("r.dupes").read_bytes()) == (2, whole)
    assert "Group 1" in run.out and "r.dupes stays as it was" in run.err
    assert plagcheck("dupes", *mistyped, "--skip-errors").code == 1
    assert Path("r.dupes").read_bytes() != whole


def pairs_and_file(*flags):
    write_records("big.jsonl", edited_texts(1500, words=200))
    run = plagcheck("dupes", "big.jsonl", "--format", "json", "--save", "big.dupes", *flags)
    assert run.code == 1
    return run.out, Path("big.dupes").read_bytes()


def test_pairs_and_saved_bytes_do_not_depend_on_jobs():
    assert pairs_and_file("--jobs", 1) == pairs_and_file("--jobs", 3)


def test_a_cluster_gives_what_one_process_does():
    distributed = pytest.importorskip("distributed")
    loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, processes=False, **loopback) as cluster:
        assert pairs_and_file("--scheduler", cluster.scheduler_address) == pairs_and_file("-j", 1)
