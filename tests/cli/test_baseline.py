"""--write-baseline and --baseline"""

import os
import textwrap
from pathlib import Path

import pytest
from gating import AGAINST, BEES, OWN, TIDES, project
from running import ROOT, plagcheck, write


@pytest.fixture(autouse=True)
def files(folder):
    project()


def accept(*paths):
    run = plagcheck("check", *paths, *AGAINST, "--write-baseline", "base.json")
    assert run.code == 0
    return Path("base.json").read_bytes()


def new_passages(path="docs", baseline="base.json", corpus=AGAINST):
    run = plagcheck("check", path, *corpus, "--baseline", baseline, "-t", 0, "--format", "json")
    found = [(r["document"], p["source"]) for r in run.records for p in r["passages"]]
    assert run.code == bool(found)
    return found


def test_accepted_text_stays_accepted_when_it_moves_is_rewrapped_or_is_cut():
    accept("docs")
    shorter = textwrap.fill(BEES.partition(". ")[2], 30)
    write("docs/copied.txt", f"Title\n\n{shorter}\n\n{OWN}".replace("\n", "\r\n"))
    assert new_passages() == []


def test_a_new_source_or_a_new_document_is_flagged():
    accept("docs")
    write("docs/copied.txt", f"{TIDES}\n\n{OWN}\n\n{BEES}")
    write("docs/own.txt", BEES)
    assert new_passages() == [
        ("docs/copied.txt", "corpus/tides.txt"),
        ("docs/own.txt", "corpus/bees.txt"),
    ]


def test_an_accepted_passage_does_not_cover_what_is_added_to_it():
    write("docs/copied.txt", BEES.partition(". ")[0])
    accept("docs")
    write("docs/copied.txt", BEES)
    assert new_passages() == [("docs/copied.txt", "corpus/bees.txt")]


def test_a_baseline_holds_in_any_folder_of_any_clone(monkeypatch):
    write(".git/HEAD", "")
    assert os.getcwd().encode() not in accept(Path("docs").resolve())
    plagcheck("build", "corpus")
    monkeypatch.chdir("docs")
    for corpus in (("--against", "../corpus"), ("--index", "../index.plag")):
        assert new_passages(".", "../base.json", corpus) == []


def test_writing_again_renews_only_the_checked_documents():
    write("docs/tides.txt", TIDES)
    whole = accept("docs")
    assert accept("docs/copied.txt") == whole
    write("docs/tides.txt", OWN)
    renewed = accept("docs/tides.txt")
    assert b"docs/copied.txt" in renewed
    assert b"docs/tides.txt" not in renewed


def test_accepting_one_alignment_keeps_the_documents_other_sources():
    write("docs/copied.txt", f"{TIDES}\n\n{OWN}\n\n{BEES}")
    for source in ("corpus/bees.txt", "corpus/tides.txt"):
        plagcheck("align", "docs/copied.txt", source, "--write-baseline", "base.json")
    assert new_passages() == []


def test_pairs_honours_a_baseline():
    assert plagcheck("pairs", "docs", "--write-baseline", "base.json").code == 0
    assert plagcheck("pairs", "docs", "--baseline", "base.json").code == 0
    assert plagcheck("pairs", "docs").code == 1


def test_a_baseline_of_version_1_still_works():
    write("corpus/clocks.txt", OWN)
    write("docs/copied.txt", OWN)
    saved = ROOT / "tests/saved/v1-baseline.json"
    assert new_passages(baseline=saved) == [("docs/copied.txt", "corpus/clocks.txt")]


@pytest.mark.parametrize(
    "content, said",
    [
        (None, "cannot read base.json"),
        ("[]", "not a plagcheck baseline"),
        ('{"plagcheck_baseline": 1, "passages": [{"document": 5}]}', "not a plagcheck baseline"),
        ('{"plagcheck_baseline": 1, "passages": [{"document": "a", "source": ""}]}', "damaged"),
        ('{"plagcheck_baseline": 3}', "Upgrade"),
    ],
)
def test_a_bad_baseline_gets_one_line(content, said):
    if content:
        write("base.json", content)
    run = plagcheck("check", "docs", *AGAINST, "--baseline", "base.json")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert said in run.err


@pytest.mark.parametrize("target", ["docs/own.txt", "docs", "b.json -o b.json"])
def test_only_a_baseline_is_written_over(target):
    run = plagcheck("check", "docs", *AGAINST, "--write-baseline", *target.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert Path("docs/own.txt").read_text() == OWN


@pytest.mark.parametrize("moved", [["docs"], ["corpus"], ["docs", "corpus"]])
def test_a_baseline_survives_a_move_and_still_flags_new_text(moved):
    accept("docs")
    for name in moved:
        os.rename(name, f"new-{name}")
    docs, corpus = (f"new-{name}" if name in moved else name for name in ("docs", "corpus"))
    assert new_passages(docs, corpus=("--against", corpus)) == []
    write(f"{docs}/copied.txt", f"{TIDES}\n\n{OWN}\n\n{BEES}")
    assert new_passages(docs, corpus=("--against", corpus)) == [
        (f"{docs}/copied.txt", f"{corpus}/tides.txt")
    ]


def test_writing_again_after_a_move_drops_the_old_name():
    accept("docs")
    os.rename("docs/copied.txt", "docs/moved.txt")
    assert b"docs/copied.txt" in accept("docs/own.txt")
    assert b"docs/copied.txt" not in accept("docs/moved.txt")


def test_composed_and_decomposed_names_share_their_entries():
    os.rename("docs/copied.txt", "docs/cafe\u0301.txt")
    written = accept("docs")
    os.rename("docs/cafe\u0301.txt", "docs/caf\u00e9.txt")
    assert new_passages() == []
    assert accept("docs") == written


@pytest.mark.parametrize("version", [1, 2])
def test_a_saved_baseline_holds_by_its_own_rules_also_after_it_is_added_to(version):
    text = "Ещё вчера тёплый ветер нёс жёлтые листья, а сегодня чёрный лёд лёг на всё озеро."
    write("corpus/lake.txt", text), write("docs/lake.txt", text)
    write("base.json", (ROOT / f"tests/saved/v{version}-respelled-baseline.json").read_text())
    assert new_passages("docs/lake.txt") == []
    accept("docs/copied.txt")
    assert new_passages() == []
