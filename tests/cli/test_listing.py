"""check --files-from"""

import json
import os

import pytest
from gating import AGAINST, BEES, OWN, commit_all, git, names, needs_git, project
from running import plagcheck, write


@pytest.fixture(autouse=True)
def files(folder):
    project()


def check(listing, *more):
    return plagcheck(
        "check", "--files-from", "-", *AGAINST, "--format", "json", *more, stdin=listing
    )


@pytest.mark.parametrize("more", [(), ("-0",)])
def test_an_empty_list_passes_without_an_index(more):
    run = plagcheck("check", "--files-from", "-", "--format", "sarif", *more)
    assert (run.code, json.loads(run.out)["runs"][0]["results"]) == (0, [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_may_come_from_any_shell(encoding):
    write("a é.txt", OWN)
    run = check("a é.txt\r\n\r\ndocs/copied.txt\r\n".encode(encoding))
    assert (run.code, names(run)) == (1, ["a é.txt", "docs/copied.txt"])


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no line end in a name")
def test_with_nul_a_name_may_hold_anything():
    listed = [write(name, OWN).name for name in ("a\nb.txt", "-", "--help.txt")]
    assert names(check("\0".join(listed) + "\0", "-0")) == ["a\nb.txt", "./-", "--help.txt"]


def test_files_that_are_no_documents_are_passed_over_and_told_of():
    others = {"a.png": "\0", "tool": "\0\1", "a.py": BEES, ".gitignore": BEES}
    others["package.json"] = '{"name": "a", "version": "1"}'
    others["data.csv"] = "x,y\n1,2\n"
    documents = {"NOTES": OWN, "posts.json": json.dumps([{"text": OWN}])}
    run = check("\n".join(write(*each).name for each in (others | documents).items()))
    assert (run.code, names(run)) == (0, ["NOTES", "posts.json#1"])
    assert "Skipped 6 files" in run.err
    assert all(name in run.err for name in others)


@pytest.mark.parametrize("name", ["old.doc", "cut.json", "bad.pdf"])
def test_a_document_that_cannot_be_read_fails(name):
    assert check(write(name, b"\xd0\xcf\x11\xe0" if name == "old.doc" else '[{"a').name).code == 2


def test_include_and_ignore_choose_from_the_list():
    write("a.py", OWN)
    assert names(check("a.py\ndocs/copied.txt", "--include", "*.py")) == ["a.py"]
    assert check("docs/copied.txt", "--ignore", "docs").code == 0


@needs_git
@pytest.mark.parametrize("steps", [0, 1, 2], ids=["unstaged", "staged", "committed"])
def test_a_file_that_a_change_deletes_is_no_error(steps):
    commit_all()
    base = git("rev-parse", "HEAD").decode().strip()
    os.remove("docs/copied.txt")
    for step in [("add", "."), ("commit", "-m", "Delete")][:steps]:
        git(*step)
    run = check(git("diff", "--name-only", "-z", base), "-0")
    assert (run.code, run.out) == (0, "")
    assert "docs/copied.txt: deleted" in run.err


@needs_git
def test_a_file_that_is_missing_for_another_reason_never_passes(monkeypatch):
    assert check("docs/typo.txt").code == 2
    commit_all()
    git("update-index", "--skip-worktree", "docs/own.txt")
    os.remove("docs/own.txt")
    assert check("docs/own.txt").code == 2
    monkeypatch.chdir("docs")
    write("corpus/bees.txt", BEES)
    assert check("docs/copied.txt").records[0]["error"] == "no such file or directory"


@pytest.mark.parametrize(
    "listing, more, said",
    [
        ("docs/own.txt\0", (), "Add -0"),
        ("docs/copied.txt\na.png\n", ("-0",), "Leave out -0"),
        ('"caf\\303\\251.md"\n', (), "Give git -z"),
        ("", ("--files-from", "gone"), "cannot read the list gone"),
    ],
)
def test_a_list_of_the_wrong_kind_names_the_way_out(listing, more, said):
    run = check(listing, *more)
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert said in run.err
