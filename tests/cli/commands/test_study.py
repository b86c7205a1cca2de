import csv
import io
import os
from importlib.util import find_spec
from pathlib import Path

import pytest
from running import plagcheck, write

from plagcheck.study.catalog import EXPERIMENTS


def words(count):
    return " ".join(f"w{number}" for number in range(count))


def test_help_lists_every_experiment():
    out = plagcheck("study", "--help").out
    assert all(f"{name} " in out and summary in out for name, summary in EXPERIMENTS.items())


def test_a_seed_repeats_the_rows_and_another_changes_them():
    runs = [plagcheck("study", "distinct", "--format", "json", "--seed", n) for n in (1, 1, 2)]
    assert runs[0].records == runs[1].records != runs[2].records
    assert "generated text" in runs[0].err


def test_out_writes_the_rows_as_csv_and_a_plot():
    arguments = "study", "distinct", "-", "--ngram", 1, "--out", "a/b", "--format", "json"
    run = plagcheck(*arguments, stdin=words(2_000) + " " + words(2_000))
    saved = list(csv.DictReader(io.StringIO(Path("a/b/distinct.csv").read_text())))
    assert (run.code, saved[-1]["inserted"], saved[-1]["distinct"]) == (0, "4000", "2000")
    assert [float(row["estimate"]) for row in saved] == [row["estimate"] for row in run.records]
    if find_spec("matplotlib"):
        assert Path("a/b/distinct.png").read_bytes().startswith(b"\x89PNG")


def test_without_matplotlib_tables_and_csv_still_work():
    write("site/sitecustomize.py", "import sys\nsys.modules['matplotlib'] = None\n")
    path = os.pathsep.join(filter(None, ["site", os.environ.get("PYTHONPATH")]))
    run = plagcheck("study", "distinct", "--out", "out", env={"PYTHONPATH": path})
    assert (run.code, os.listdir("out")) == (0, ["distinct.csv"])
    assert "estimate" in run.out and "pip install '.[plot]'" in run.err


def test_all_runs_what_it_can_and_says_what_the_rest_need():
    run = plagcheck("study", "all", "-", "--format", "csv", stdin=words(1_100))
    ran = {row["study"] for row in csv.DictReader(io.StringIO(run.out))}
    refused = {line.split()[1] for line in run.err.splitlines() if "needs at least" in line}
    assert run.code == 2 and "memory" in ran and "lsh" in refused
    assert ran | refused == set(EXPERIMENTS)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["memry"], "'memory'"),
        (["memory", "missing.txt"], "missing.txt"),
        (["memory", "empty"], "no documents"),
        (["memory", "short.txt", "-o", "old.txt"], "at least 1,000 distinct word 4-grams"),
        (["distinct", "--out", "old.txt"], "old.txt"),
        (["distinct", "--out", ".", "-o", "distinct.csv", "-q"], "both write distinct.csv"),
        (["distinct", "--seed", "-1"], "--seed"),
    ],
)
def test_bad_input_gets_one_line_and_loses_nothing(arguments, named):
    write("short.txt", words(50))
    old = write("old.txt", "kept")
    os.mkdir("empty")
    run = plagcheck("study", *arguments)
    assert (run.code, run.out, run.err.count("\n"), old.read_text()) == (2, "", 1, "kept")
    assert named in run.err
