"""One command for a class: authors, sources, groups, and a page for each author."""

import os
import zipfile
from pathlib import Path

import pytest
from gating import BEES, OWN, TIDES
from running import ROOT, plagcheck, write

SAMPLE = ROOT / "data"


def moodle(**essays):
    with zipfile.ZipFile("download.zip", "w") as archive:
        for number, (name, files) in enumerate(essays.items()):
            for file, text in files.items():
                archive.writestr(f"{name}_{number + 1}_assignsubmission_file/{file}", text)
    return "download.zip"


def flagged(run):
    pairs = (record for record in run.records if record.get("flagged"))
    return {
        (
            frozenset((p["a_author"] or p["a"], p["b_author"] or p["b"])),
            p["b_is_source"],
            p["group"],
        )
        for p in pairs
    }


def test_one_authors_files_pair_only_when_asked_to():
    download = moodle(Ann={"draft.txt": BEES, "final.txt": BEES}, Bo={"essay.txt": OWN})
    assert plagcheck("pairs", download, "--format", "json").records == []
    assert plagcheck("pairs", download, "--group-by", "none").code == 1


def test_a_rule_that_leaves_one_author_does_not_pass_in_silence():
    write("essay-1.txt", BEES)
    write("essay-2.txt", BEES)
    assert "every document is by essay" in plagcheck("pairs", ".", "--group-by", "essay").err


def test_an_author_with_only_a_photo_is_not_checked():
    download = moodle(Ann={"a.txt": BEES}, Bo={"b.txt": OWN}, Cy={"page.heic": b"\0\1"})
    run = plagcheck("pairs", download)
    assert (run.code, run.out.splitlines()[2]) == (2, "NOT CHECKED  Cy (page.heic)")


def test_those_who_copied_a_reading_pair_with_it_and_not_with_each_other():
    names = {"Ann": BEES, "Bo": BEES, "Cy": TIDES, "Di": TIDES, "Ed": OWN}
    moodle(**{name: {"essay.txt": text} for name, text in names.items()})
    write("readings/bees.txt", BEES)
    expected = {
        (frozenset(("Cy", "Di")), False, 1),
        *((frozenset((name, "readings/bees.txt")), True, 2) for name in ("Ann", "Bo")),
    }
    # The readings lie inside the folder that is checked, and are no members of the class.
    assert flagged(plagcheck("pairs", ".", "--against", "readings", "--format", "json")) == expected
    plagcheck("build", "readings", "download.zip", "-i", "all.plag")
    write("other/unused.txt", "A reading that nobody in the class has taken anything from.")
    both = "--index", "all.plag", "--against", "other"
    assert flagged(plagcheck("pairs", "download.zip", *both, "--format", "json")) == expected


def test_a_corpus_that_is_set_for_check_does_not_reach_pairs():
    download = moodle(Ann={"a.txt": BEES}, Bo={"b.txt": BEES})
    write("readings/bees.txt", BEES)
    write("plagcheck.toml", 'against = "readings"\nindex = "gone.plag"')
    run = plagcheck("pairs", download, "--format", "json", env={"PLAGCHECK_INDEX": "gone.plag"})
    assert flagged(run) == {(frozenset(("Ann", "Bo")), False, 1)}
    write("plagcheck.toml", '[pairs]\nagainst = "readings"')
    assert "2 authors have text from a source" in plagcheck("pairs", download).out


def test_a_reading_that_cannot_be_read_is_named():
    write("readings/bees.txt", BEES)
    write("readings/bad.pdf", "no PDF")
    run = plagcheck("pairs", moodle(Ann={"a.txt": OWN}), "--against", "readings")
    assert (run.code, "NOT CHECKED  readings/bad.pdf" in run.out) == (2, True)


@pytest.mark.parametrize("command", ["pairs", "check"])
def test_each_author_gets_a_page_that_the_next_run_does_not_read(command):
    moodle(Annika={"a.txt": BEES, "b.txt": OWN}, Boris={"c.txt": BEES})
    for _ in range(2):
        run = plagcheck(command, ".", "--against", SAMPLE / "readings", "--reports", "pages")
        assert "Annika" in run.out or command == "check"
        assert sorted(os.listdir("pages")) == ["Annika.html", "Boris.html"]
    assert "Boris" not in Path("pages/Annika.html").read_text("utf-8")


@pytest.mark.parametrize(
    "arguments, said",
    [
        ("--group-by (", "auto, folder, none"),
        ("--reports class/a.txt", "is a file"),
        ("--reports class", "also an input"),
        ("--against class", "the class itself"),
        ("--index gone.plag", "gone.plag"),
    ],
)
def test_a_mistake_gets_one_line(arguments, said):
    write("class/a.txt", BEES)
    run = plagcheck("pairs", "class", *arguments.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert said in run.err


@pytest.mark.parametrize("jobs", [1, 2])
def test_last_years_essay_does_not_accuse_this_years_of_the_same_name(monkeypatch, jobs):
    write("2025/essays/07.txt", BEES)
    write("2026/essays/05.txt", BEES)
    write("2026/essays/07.txt", OWN)
    monkeypatch.chdir("2025")
    plagcheck("build", "essays", "-i", "../old.plag")
    monkeypatch.chdir("../2026")
    run = plagcheck("pairs", "essays", "-i", "../old.plag", "--jobs", jobs, "--format", "json")
    assert flagged(run) == {(frozenset(("essays/05.txt", "../old.plag/essays/07.txt")), True, 1)}
    write("essays/07.txt", BEES)
    shown = plagcheck("check", "essays/07.txt", "-i", "../old.plag", "--skip-self").out
    assert "is another file" in shown
    assert "See --skip-self" not in shown
