"""What align and pairs print, and their exit codes."""

import pytest
from gating import BEES, OWN, TIDES, project
from running import plagcheck, write

ALIGN = ("align", "docs/copied.txt", "corpus/bees.txt")


@pytest.fixture(autouse=True)
def files(folder):
    project()


@pytest.mark.parametrize("command", [ALIGN, ("pairs", *ALIGN[1:])], ids=["align", "pairs"])
@pytest.mark.parametrize("format", ["text", "json", "csv", "html", "sarif", "github"])
def test_every_format_names_both_documents(command, format):
    run = plagcheck(*command, "--format", format)
    opening = "2 files, with no author known.\n" * (command[0] == "pairs" and format != "text")
    assert (run.code, run.err) == (1, opening)
    assert all(name in run.out for name in ALIGN[1:])


def test_a_clean_alignment_says_what_it_was_compared_with():
    run = plagcheck("align", "docs/own.txt", "corpus/bees.txt")
    assert run.code == 0
    assert "Compared with corpus/bees.txt" in run.out


def test_a_list_gives_a_record_for_each_line_even_past_a_missing_file():
    write("list", "own.txt bees.txt\nown.txt gone.txt\ncopied.txt bees.txt\n")
    listed = ("align", "--pairs", "list", "--suspects", "docs", "--sources", "corpus")
    run = plagcheck(*listed, "--format", "json")
    assert (run.code, [r.get("flagged") for r in run.records]) == (2, [False, None, True])
    assert plagcheck(*listed, "--skip-errors").code == 1


@pytest.mark.parametrize("content", ["", "\n\n"])
def test_an_empty_list_does_not_pass_as_clean(content):
    run = plagcheck("align", "--pairs", write("list", content))
    assert run.code == 2
    assert "list lists no pairs" in run.err


def test_a_run_that_could_read_nothing_says_so():
    run = plagcheck("align", "--pairs", write("list", "a.txt b.txt\nc.txt d.txt\n"))
    assert run.code == 2
    assert "Nothing was checked" in run.out


@pytest.mark.parametrize(
    "arguments, said",
    [
        ("align docs/own.txt", "a SUSPECT and a SOURCE"),
        ("align - -", "only once"),
        ("align own.txt bees.txt --suspects docs", "go with --pairs"),
        ("pairs docs/own.txt", "needs two documents"),
    ],
)
def test_a_mistake_gets_one_line(arguments, said):
    run = plagcheck(*arguments.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert said in run.err


def test_pairs_tells_of_documents_that_it_could_not_compare():
    write("corpus/short.txt", "Hi")
    write("corpus/bad.pdf", "no PDF")
    run = plagcheck("pairs", "corpus", "--format", "json")
    assert (run.code, [record["document"] for record in run.records]) == (2, ["corpus/bad.pdf"])
    assert "Warning: corpus/short.txt: too short" in run.err
    assert plagcheck("pairs", "corpus", "--skip-errors").code == 0


def test_annotations_are_errors_only_when_a_pair_is_flagged():
    first, second = (" ".join(text.split()[:20]) for text in (BEES, TIDES))
    write("corpus/patchwork.txt", f"{first}\n\n{OWN}\n\n{second}")
    run = plagcheck("pairs", "corpus", "--format", "github", "-t", 0.5)
    assert (run.code, "::error" in run.out, "::notice" in run.out) == (0, False, True)
    run = plagcheck("pairs", "corpus", "--format", "github")
    assert (run.code, "::error" in run.out) == (1, True)
