"""--skip-self leaves out the suspect's own file, and no other."""

import os
import shutil
import unicodedata
from pathlib import Path

import pytest
from corpora import prose
from running import ROOT, write

from plagcheck import Document, build_index, open_index
from plagcheck.index.lookup import open_shards
from plagcheck.index.own import own_entries

TEXT = prose("essay")
COMPOSED, DECOMPOSED = (unicodedata.normalize(form, "café.txt") for form in ("NFC", "NFD"))


@pytest.fixture
def go(folder, monkeypatch):
    return lambda path: monkeypatch.chdir(folder / path)


def own(index, name="essays/a.txt"):
    shards = open_shards([index])
    return [shards.name(n) for n in own_entries(shards, Document(name, "edited"), os.getcwd())]


@pytest.mark.parametrize("options", [{}, {"shard_size": 1}, {"filter_only": True}])
@pytest.mark.parametrize("index", ["index", "../index", "../2026/index"])
@pytest.mark.parametrize("repositories", [[], ["."], ["2025", "2026"]])
def test_a_file_of_the_same_name_in_another_folder_is_another(go, index, options, repositories):
    for top in repositories:
        write(f"{top}/.git/HEAD", "")
    write("2025/essays/a.txt", TEXT), write("2026/essays/a.txt", TEXT)
    go("2025")
    build_index("essays", index, **options)
    index = Path(index).resolve()
    assert own(index) == ["essays/a.txt"]
    go("2026")
    assert own(index) == []
    assert own(index, "../2025/essays/a.txt") == ["essays/a.txt"]


def test_last_years_file_is_another_even_once_it_is_deleted(go):
    write("2025/essays/a.txt", TEXT), write("2026/essays/a.txt", TEXT)
    go("2025")
    build_index("essays")
    shutil.rmtree("essays")
    go("2026")
    assert own("../2025/index.plag") == []


@pytest.mark.parametrize("transfer", [shutil.copytree, shutil.move])
def test_an_index_travels_with_its_folder(go, transfer):
    write("one/essays/a.txt", TEXT), write("one/cache/keep", "")
    go("one")
    build_index("essays", "cache/index.plag")
    go(".")
    transfer("one", "two")
    go("two/essays")
    assert own("../cache/index.plag", "a.txt") == ["essays/a.txt"]


def test_an_index_may_be_moved_alone(go):
    write("one/essays/a.txt", TEXT)
    go("one")
    build_index("essays")
    shutil.move("index.plag", "..")
    assert own("../index.plag") == ["essays/a.txt"]


def test_a_cached_index_serves_any_clone_and_has_the_same_bytes_in_each(go):
    for clone in ("one", "two"):
        go(".")
        write(f"{clone}/essays/a.txt", TEXT), write(f"{clone}/.git/HEAD", "")
        go(clone)
        build_index("essays")
    assert Path("index.plag").read_bytes() == Path("../one/index.plag").read_bytes()
    shutil.move("../one/index.plag", "..")
    assert own("../index.plag") == ["essays/a.txt"]


def test_each_document_keeps_the_folder_it_was_added_from(go):
    for name in (
        "2025/essays/a.txt",
        "2025/essays/c.txt",
        "2026/essays/a.txt",
        "2026/essays/b.txt",
    ):
        write(name, TEXT)
    go("2025")
    build_index("essays", "../index.plag").remove("essays/c.txt")
    go("2026")
    open_index("../index.plag").add("essays/b.txt")
    assert (own("../index.plag"), own("../index.plag", "essays/b.txt")) == ([], ["essays/b.txt"])


def test_an_index_of_version_1_belongs_to_the_files_beside_it_or_else_to_these(go):
    write("2025/ferry.txt", TEXT), write("2026/ferry.txt", TEXT)
    shutil.copy(ROOT / "tests/saved/v1-full.plag", "2025/index.plag")
    go("2026")
    assert own("../2025/index.plag", "ferry.txt") == []
    assert own("../2025/index.plag", "../2025/ferry.txt") == ["ferry.txt"]
    assert own(ROOT / "tests/saved/v1-full.plag", "ferry.txt") == ["ferry.txt"]


@pytest.mark.parametrize("filter_only", [False, True])
@pytest.mark.parametrize(("first", "second"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_composed_and_decomposed_names_are_one(first, second, filter_only):
    write(first, TEXT)
    index = build_index(first, filter_only=filter_only)
    os.rename(first, second)
    assert own("index.plag", second) == [first]
    index.add(second)
    assert index.documents() == [first]
    index.remove(first if filter_only else second)
    assert index.documents() == []


def test_two_files_whose_names_differ_only_in_form_do_not_hide_each_other():
    write(COMPOSED, TEXT), write(DECOMPOSED, TEXT)
    if os.path.samefile(COMPOSED, DECOMPOSED):
        pytest.skip("this file system has one file for both names")
    build_index([COMPOSED, DECOMPOSED])
    assert own("index.plag", COMPOSED) == [COMPOSED]
