"""No output replaces an input, or has an extension that belies its content."""

import json
import os
from pathlib import Path

import pytest
from gating import BEES
from running import in_process, plagcheck, write

OWN = "My own essay is about the garden, and about what grew in it during one long wet summer."


@pytest.fixture(autouse=True)
def files(folder):
    write("corpus/bees.txt", BEES)
    write("class/ann.txt", BEES)
    write("class/bob.txt", BEES + " I agree.")
    write("class/deep/own.txt", OWN)
    write("class/main.py", "print(1)")
    write("data/a.jsonl", (json.dumps({"text": BEES}) + "\n") * 2)
    write("list", "class/ann.txt\nclass/deep/own.txt\n")
    write("pairs", "class/deep/own.txt corpus/bees.txt\n")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refusal(line):
    before, run = contents(), in_process(*line.split())
    assert (run.code, contents()) == (2, before), run.err
    return run.err


@pytest.mark.parametrize(
    "line",
    [
        "check class --against corpus -o class/deep/own.txt",
        "check class --against corpus -o ./class/../class/ann.txt",
        "check class --against corpus -o class/main.py",
        "check class --against corpus -o corpus/bees.txt",
        "check class/ann.txt --against corpus --template class/deep -o class/deep/own.txt",
        "check --files-from list --against corpus -o class/deep/own.txt",
        "check --files-from list --against corpus -o list",
        "align --pairs pairs -o class/deep/own.txt",
        "pairs class -o class/ann.txt",
        "pairs class --reports class/deep",
        "build class -o class/ann.txt",
        "ingest class --emit text -o class/ann.txt",
        "ingest data class -o data/a.jsonl",
        "dupes data -o data/a.jsonl",
        "dupes class --save class/ann.txt",
        "dupes data --keep data/a.jsonl",
        "dupes data --paragraphs --removed data/a.jsonl",
        "decontaminate class --against data -o data/a.jsonl",
        "study memory class -o class/ann.txt",
    ],
)
def test_no_output_replaces_an_input(line):
    assert "also an input" in refusal(line)


@pytest.mark.parametrize(
    "line",
    [
        "build class -i class/ann.txt",
        "check class --against corpus --write-baseline class/ann.txt",
    ],
)
def test_a_saved_file_replaces_only_one_of_its_kind(line):
    assert "class/ann.txt" in refusal(line)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_an_input_is_known_through_a_link():
    write("elsewhere/late.txt", OWN)
    os.symlink("../elsewhere", "class/late")
    os.symlink("class/ann.txt", "soft.txt")
    os.link("class/ann.txt", "hard.txt")
    for name in "elsewhere/late.txt", "soft.txt", "hard.txt":
        assert "also an input" in refusal(f"pairs class -o {name}")


def test_a_list_of_changed_files_may_name_the_baseline_and_the_report():
    write("list", "class/ann.txt\nb.json\nr.txt\n")
    in_process(*"check class --against corpus --write-baseline b.json -o r.txt".split())
    line = "check --files-from list --against corpus --baseline b.json -o r.txt"
    assert in_process(*line.split()).code == 0


def test_redirected_input_is_not_replaced(monkeypatch):
    with open("class/ann.txt") as stream:
        monkeypatch.setattr("sys.stdin", stream)
        assert "also an input" in refusal("check - --against corpus -o class/ann.txt")


def test_a_file_that_is_ignored_or_elsewhere_may_be_replaced():
    assert in_process(*"pairs class --ignore own.txt -o class/deep/own.txt".split()).code == 1
    assert plagcheck(*"pairs class -o corpus/bees.txt".split()).code == 1


@pytest.mark.parametrize("name", ["r.txt", "r.json", "r.csv"])
@pytest.mark.parametrize(
    "line",
    [
        "check class --against corpus",
        "check class --against corpus -q",
        "check class/deep --against corpus",
        "check class/deep --against corpus --verbatim-only -q",
        "pairs class",
        "pairs class -q",
        "pairs class --ignore bob.txt --verbatim-only",
        "pairs class --ignore bob.txt -q",
        "build class",
        "dupes class",
        "dupes class -q",
        "dupes class --clusters",
        "dupes class/deep data --paragraphs",
        "dupes class/deep data --paragraphs -q",
        "decontaminate data class/deep --against corpus",
        "decontaminate data class/deep --against corpus -q",
    ],
)
def test_an_earlier_report_among_the_inputs_is_replaced(line, name):
    arguments = [*line.split(), "-j1", "-o", f"class/deep/{name}"]
    first = in_process(*arguments)
    write("class/deep/own.txt", OWN + " It rained.")
    second = in_process(*arguments)
    assert first.code == second.code != 2, second.err


@pytest.mark.parametrize(
    "line",
    [
        "pairs class -o class/r.html",
        "pairs class --reports class/pages",
        "check class --against corpus -o class/r.sarif",
        "check class --against corpus --format github -o class/r.txt",
        "check class --against corpus --write-baseline class/baseline.json",
        "dupes class --save class/saved",
        "build class -i class/index",
        "ingest class -o class/all.txt",
        "ingest class --emit text -o class/all.jsonl",
    ],
)
def test_a_command_can_run_twice(line):
    first, second = in_process(*line.split()), in_process(*line.split())
    assert first.code == second.code != 2, second.err


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("pairs class -o panel.pdf", "print that to PDF"),
        ("pairs class --format html -o panel.PDF", "print that to PDF"),
        ("pairs class -o panel.xlsx", "Write a .csv file"),
        ("pairs class -o panel.docx", "End the name in .json, .csv, .html, .sarif or .txt"),
        ("pairs class -o panel.jsonl.gz", ".gz is no format"),
        ("pairs class -o panel.xml", ".xml is no format"),
        ("dupes class -o groups.html", "End the name in .json, .csv or .txt"),
        ("dupes data --keep clean.pdf", "another format"),
    ],
)
def test_an_extension_that_promises_another_format_is_refused(line, said):
    assert said in refusal(line)


@pytest.mark.parametrize("output", ["r", "r.log", "r.md", "r.out", "r.tsv --format csv"])
def test_a_name_that_promises_nothing_or_is_overruled_is_written(output):
    assert in_process("pairs", "class", "-o", *output.split()).code == 1
    assert "ann" in Path(output.split()[0]).read_text("utf-8")
