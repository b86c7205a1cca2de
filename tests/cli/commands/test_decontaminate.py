import csv
import gzip
import io
from pathlib import Path

import pytest
from corpora import contents
from running import plagcheck, write
from shelves import (
    ANSWER,
    QUESTION,
    STORED,
    filler,
    lines_of,
    training,
    write_benchmark,
    write_parquet,
)

from plagcheck.datasets.leaks.tuning import COVERAGE

RECORDS = training()
CLEAN = RECORDS[:2] + RECORDS[3:]


@pytest.fixture(autouse=True)
def files(folder):
    write_benchmark()
    write("train.jsonl", lines_of(RECORDS))


def decontaminate(*flags, data="train.jsonl", **given):
    return plagcheck("decontaminate", data, "--against", "test.jsonl", *flags, **given)


def test_the_summary_names_the_fields_the_leak_and_the_counts():
    run = decontaminate("--keep", "clean.jsonl", "--removed", "gone.jsonl")
    assert (run.code, run.err) == (1, "")
    assert run.out.startswith("train.jsonl#r2 holds 100% of question in test.jsonl#1\n  A ferry")
    assert run.out.splitlines()[-3:] == [
        "Fields read from test.jsonl: question, answer.",
        "test.jsonl: 1 of 5 items leaked (20%; question 1).",
        "6 records: 5 kept (in clean.jsonl), 1 removed as contaminated (in gone.jsonl).",
    ]
    assert decontaminate(data="clean.jsonl").code == 0


def test_json_and_csv_give_each_hit_with_its_item_and_offsets():
    start = RECORDS[2]["text"].index(QUESTION)
    hit = {
        "document": "train.jsonl#r2",
        "number": 3,
        "field": "text",
        "start": start,
        "end": start + len(QUESTION) - 1,
        "benchmark": "test.jsonl",
        "item": "test.jsonl#1",
        "item_field": "question",
        "coverage": 1.0,
        "text": QUESTION[:-1],
    }
    run = decontaminate("--format", "json")
    assert run.records == [hit] and "1 contaminated, 5 not" in run.err
    table = csv.DictReader(io.StringIO(decontaminate("--format", "csv").out))
    assert list(table) == [{key: str(value) for key, value in hit.items()}]


def test_the_help_gives_the_true_default_coverage():
    assert f"[default: {COVERAGE}]" in " ".join(plagcheck("decontaminate", "-h").out.split())


def test_against_field_chooses():
    run = decontaminate("--against-field", "answer")
    assert run.code == 0 and "Fields read from test.jsonl: answer.\n" in run.out


@pytest.mark.parametrize(
    "arguments",
    [
        "train.jsonl --against test.jsonl --against more.jsonl",
        "train.jsonl --against test.jsonl more.jsonl",
        "train.jsonl --against=test.jsonl more.jsonl",
        "--against test.jsonl --against more.jsonl train.jsonl",
        "--against test.jsonl more.jsonl -j 1 train.jsonl",
        "--against test.jsonl more.jsonl -- train.jsonl",
    ],
)
def test_a_second_benchmark_is_never_taken_for_data(arguments):
    write("more.jsonl", lines_of([{"prompt": filler(4)}]))
    run = plagcheck("decontaminate", "--keep", "clean.jsonl", *arguments.split())
    assert "more.jsonl: 1 of 1 item leaked" in run.out
    assert contents("clean.jsonl") == lines_of([*CLEAN[:3], CLEAN[4]]).encode()


@pytest.mark.parametrize("name", ["a.jsonl", "a.csv", "a.json"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_in_a_pipe_only_records_reach_standard_output(name, pack):
    run = decontaminate("--keep", "-", data="-", stdin=pack(STORED[name](RECORDS)))
    assert (run.code, run.out.encode()) == (1, STORED[name](CLEAN))
    assert "5 kept (in standard output)" in run.err


def test_parquet_passes_through_a_pipe():
    write_parquet("a.parquet", RECORDS)
    assert decontaminate("--keep", "b.parquet", data="-", stdin=contents("a.parquet")).code == 1
    assert "5 records: 0 contaminated" in decontaminate(data="b.parquet").out


def test_malformed_records_get_one_error_and_go_with_the_removed():
    broken = f'{{"text": "{ANSWER}\n' * 300
    write("train.jsonl", lines_of(RECORDS) + broken)
    run = decontaminate("--keep", "clean.jsonl", "--removed", "gone.jsonl")
    assert run.code == 2 and run.err.count("\n") == 1 and "line 7: not valid JSON" in run.err
    assert "300 malformed records could not be checked, and went with the removed" in run.out
    assert contents("clean.jsonl") == lines_of(CLEAN).encode()
    assert contents("gone.jsonl") == (lines_of([RECORDS[2]]) + broken).encode()
    assert decontaminate("--skip-errors").code == 1


def test_an_unreadable_shard_holds_the_output_back_unless_errors_are_skipped():
    write("in/0.jsonl", lines_of(RECORDS))
    write("in/1.jsonl.gz", gzip.compress(lines_of(CLEAN).encode())[:-40])
    run = decontaminate("--keep", "out", data="in")
    assert run.code == 2 and "in/1.jsonl.gz: cut short" in run.err and "--skip-errors" in run.err
    assert not Path("out").exists()
    assert decontaminate("--keep", "out", "--skip-errors", data="in").code == 1
    assert contents("out") == {"0.jsonl": lines_of(CLEAN).encode()}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--text-field", "body"], "no field 'body'. Its fields are: id, text"),
        (["--against-field", "q"], "question, answer. Name one with --against-field"),
        (["--against", "gone.jsonl"], "gone.jsonl: no such file"),
        (["--coverage", "70"], "from 0 to 1"),
        (["--removed", "-", "--format", "json"], "cannot share standard output"),
        (["-o", "clean.jsonl"], "Give each its own"),
    ],
)
def test_one_cause_gives_one_line_and_no_output(flags, cause):
    run = decontaminate("--keep", "clean.jsonl", *flags)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and cause in run.err
    assert sorted(contents(".")) == ["test.jsonl", "train.jsonl"]


def test_a_truncated_input_fails_even_with_skip_errors():
    write("cut.jsonl.gz", gzip.compress(lines_of(RECORDS).encode())[:-40])
    write("clean.jsonl", "from the last run")
    run = decontaminate("--keep", "clean.jsonl", "--skip-errors", data="cut.jsonl.gz")
    assert run.code == 2
    assert "nothing was checked or written" in run.err
