"""plagcheck check: exit codes, --against, and where results go."""

import json
from pathlib import Path

import pytest
from gating import AGAINST, BEES, OWN, TIDES, names, project
from running import plagcheck, write

JSON = ("--format", "json")


@pytest.fixture(autouse=True)
def files(folder):
    project()


def test_against_gives_what_a_saved_index_gives_and_leaves_no_file():
    before = set(Path().rglob("*"))
    direct = plagcheck("check", "docs", *AGAINST, *JSON)
    assert set(Path().rglob("*")) == before
    plagcheck("build", "corpus")
    saved = plagcheck("check", "docs", *JSON)
    assert (direct.code, saved.code) == (1, 1)
    assert [r["passages"] for r in direct.records] == [r["passages"] for r in saved.records]
    (passage,) = direct.records[0]["passages"]
    assert (passage["line"], passage["source"]) == (3, "corpus/bees.txt")
    assert Path("docs/copied.txt").read_text("utf-8")[passage["start"] : passage["end"]] == BEES


@pytest.mark.parametrize(
    "arguments, code",
    [
        ("docs/own.txt -t 0", 0),
        ("docs", 1),
        ("docs -t 1", 0),
        ("docs -t 95%", 0),
        ("docs -t 25%", 1),
        ("docs gone.txt", 2),
        ("docs gone.txt --skip-errors", 1),
        ("docs/own.txt gone.txt --skip-errors", 0),
        ("docs/copied.txt --ignore copied.txt", 0),
    ],
)
def test_exit_codes(arguments, code):
    assert plagcheck("check", *arguments.split(), *AGAINST).code == code


@pytest.mark.parametrize("format", ["text", "json", "csv", "html", "sarif", "github"])
def test_every_format_tells_of_an_unread_file_and_of_the_others(format):
    write("docs/bad.pdf", "no PDF")
    run = plagcheck("check", "docs", *AGAINST, "--format", format, "--quiet")
    assert run.code == 2
    assert all(name in run.out for name in ("docs/bad.pdf", "docs/copied.txt", "corpus/bees.txt"))
    assert run.err.startswith("Error: docs/bad.pdf: ")


@pytest.mark.parametrize("format", ["html", "sarif", "github"])
def test_a_report_that_is_read_apart_from_the_log_tells_of_an_unread_source(format):
    write("corpus/bad.pdf", "no PDF")
    run = plagcheck("check", "docs/own.txt", *AGAINST, "--format", format)
    assert run.code == 2
    assert "corpus/bad.pdf" in run.out


def test_globs_for_the_suspects_do_not_thin_out_the_corpus():
    write("docs/page.md", BEES)
    run = plagcheck("check", ".", *AGAINST, "--include", "*.md", *JSON)
    assert (run.code, names(run)) == (1, ["docs/page.md"])
    run = plagcheck("check", ".", *AGAINST, "--ignore", "corpus/*", "--ignore", "*.md", *JSON)
    assert (run.code, names(run)) == (1, ["docs/copied.txt", "docs/own.txt"])


@pytest.mark.parametrize(
    "arguments, start",
    [
        ("r.html", b"<!doctype html>"),
        ("r.CSV", b"\xef\xbb\xbfdocument,words,"),
        ("r.jsonl", b'{"schema"'),
        ("r.sarif", b'{"$schema"'),
        ("r.log", b"Findings in"),
        ("r.html --format text", b"Findings in"),
    ],
)
def test_the_output_files_extension_chooses_the_format_unless_one_is_given(arguments, start):
    run = plagcheck("check", "docs", *AGAINST, "-o", *arguments.split())
    assert (run.code, run.out) == (1, "")
    assert Path(arguments.split()[0]).read_bytes().startswith(start)


def test_a_report_in_the_checked_folder_is_not_checked_by_the_next_run():
    for _ in range(2):
        plagcheck("check", "docs", *AGAINST, "-o", "docs/r.json")
    assert len(Path("docs/r.json").read_bytes().splitlines()) == 2


def test_sarif_fingerprints_outlast_moved_lines_and_other_spellings():
    def only_result(path):
        run = plagcheck("check", path, *AGAINST, "--format", "sarif")
        (result,) = json.loads(run.out)["runs"][0]["results"]
        return result

    before = only_result("docs")
    write("docs/copied.txt", f"Title\n\n\n{OWN}\n\n{BEES}")
    after = only_result(Path("docs").resolve())
    assert before["locations"] != after["locations"]
    assert before["partialFingerprints"] == after["partialFingerprints"]


@pytest.mark.parametrize(
    "arguments, said",
    [
        ("", "name a file"),
        ("docs -t 10", "such as 0.25 or 25%"),
        ("docs -t nan", "from 0 to 1"),
        ("docs --exclude quote", "quotes, bibliography"),
        ("docs -i a.plag", "not both"),
        ("docs -0", "Add --files-from"),
        ("- --files-from -", "only once"),
        ("docs/own.txt -o docs/own.txt", "also an input"),
        ("docs -o nowhere/r.html", "Make its folder"),
        ("docs -o docs", "Name a file"),
        ("docs --ignore *.txt --against corpus/bees.txt", "no documents in docs"),
        ("docs --template gone.txt", "gone.txt"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(arguments, said):
    run = plagcheck("check", *arguments.split(), *AGAINST)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert said in run.err
    assert Path("docs/own.txt").read_text() == OWN


def test_every_prose_field_of_a_corpus_is_read_and_named_unless_one_is_chosen():
    write("items.jsonl", json.dumps({"id": "a", "question": BEES, "answer": TIDES}))
    arguments = "check", "docs/copied.txt", "--against", "items.jsonl"
    run = plagcheck(*arguments)
    assert (run.code, run.err) == (1, "Fields read from items.jsonl: question, answer.\n")
    run = plagcheck(*arguments, "--against-field", "answer")
    assert (run.code, run.err) == (0, "Fields read from items.jsonl: answer.\n")
    assert plagcheck(*arguments, "--quiet").err == ""
    run = plagcheck(*arguments, "--against-field", "solution")
    assert (run.code, "--against-field" in run.err) == (2, True)
    assert "Add --against" in plagcheck("check", "docs", "--against-field", "answer").err


@pytest.mark.parametrize("format", ["text", "json", "csv", "html", "sarif", "github"])
def test_every_format_names_a_skipped_file(format):
    write("docs/song.mp3", b"ID3\0\1")
    assert "song.mp3" in plagcheck("check", "docs", *AGAINST, "--format", format).out
