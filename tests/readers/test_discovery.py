"""Folders and archives: what is read, in what order, and under what name."""

import os

import pytest
from making import archive, docx, outcomes, paragraph
from running import write

from plagcheck.parallel.workers import Workers
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog, read_in_parallel

FILES = {
    "b.TXT": "text",
    "a/Ольга Ли.md": "text",
    "a/z/deep.docx": docx(paragraph("text")),
    "README": "text",
    "program": bytes(range(256)),
    "photo.jpg": b"\xff\xd8\xff",
    ".hidden.txt": "text",
    ".git/notes.txt": "text",
    "__MACOSX/b.txt": "text",
    "~$essay.docx": "lock",
}
READ = ["README", "a/z/deep.docx", "a/Ольга Ли.md", "b.TXT"]


def names(*paths, **options):
    log = ReadLog()
    found = log.sift(read_in_parallel(paths, ReadOptions(**options), Workers()))
    return [document.name for document in found], log


@pytest.fixture(params=["class", "class.zip"])
def place(request):
    write("class.zip", archive(FILES))
    for name, content in FILES.items():
        write(f"class/{name}", content)
    return request.param


def test_documents_come_in_order_without_clutter_and_other_types_are_counted(place):
    found, log = names(place)
    assert found == [f"{place}/{name}" for name in READ]
    assert (log.skipped, log.failures) == ([f"{place}/photo.jpg", f"{place}/program"], [])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"include": ("*.txt",)}, ["b.TXT"]),
        ({"include": ("**/*.md", "z")}, READ[1:3]),
        ({"ignore": ("a/",)}, ["README", "b.TXT"]),
        ({"include": ("a/*",), "ignore": ("*.docx",)}, READ[2:3]),
    ],
)
def test_globs_choose_files(place, options, expected):
    assert names(place, **options)[0] == [f"{place}/{name}" for name in expected]


def test_a_file_is_read_once_however_often_it_is_named():
    write("class/a.txt", "text")
    assert names("class", "class/a.txt", "./class/a.txt")[0] == ["class/a.txt"]


def test_a_named_file_is_read_whatever_its_name():
    assert names(write(".notes.log", "text"))[0] == [".notes.log"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and named pipes")
def test_link_loops_end_and_nothing_in_a_folder_blocks():
    write("class/a/one.txt", "text")
    os.symlink("..", "class/a/up")
    os.symlink("nowhere", "class/broken.txt")
    os.mkfifo("class/pipe.txt")
    found, log = names("class")
    assert (found, log.skipped) == (["class/a/one.txt"], ["class/pipe.txt"])
    assert [failure.document for failure in log.failures] == ["class/broken.txt"]


def test_one_bad_member_leaves_the_others_readable():
    inner = archive({"essay.txt": "text"})
    packed = archive({"a.doc": b"\xd0\xcf\x11\xe0", "b.pdf": "junk", "c.zip": inner})
    old, junk, good = outcomes("class.zip", packed)
    assert (old.document, junk.document) == ("class.zip/a.doc", "class.zip/b.pdf")
    assert good.name == "class.zip/c.zip/essay.txt"


def test_an_archive_is_never_unpacked_to_disk(folder):
    (document,) = outcomes("a.zip", archive({"../out.txt": "text"}))
    assert (document.text, list(folder.iterdir())) == ("text", [])
