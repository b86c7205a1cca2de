"""Folders and archives: what is read, in what order, and under what name."""

import gzip
import os
import unicodedata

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
    ".drafts/a.txt": "text",
    ".drafts/b.txt": "text",
    ".DS_Store": "text",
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


def test_documents_come_in_order_without_clutter_and_the_rest_is_named(place):
    found, log = names(place)
    assert found == [f"{place}/{name}" for name in READ]
    skipped = [f"{place}/{name}" for name in (".drafts/", ".hidden.txt", "photo.jpg", "program")]
    assert (log.skipped, log.failures) == (skipped, [])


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


@pytest.mark.parametrize("stored", ["NFC", "NFD"])
@pytest.mark.parametrize("typed", ["NFC", "NFD"])
def test_composed_and_decomposed_names_are_one_name_to_a_glob(stored, typed):
    name = write(unicodedata.normalize(stored, "class/Zoë.txt"), "text").as_posix()
    write("class/other.txt", "text")
    assert names("class", include=(unicodedata.normalize(typed, "zoë*"),))[0] == [name]
    assert names("class", include=("Zo?.txt",))[0] == [name]
    assert names("class", ignore=(unicodedata.normalize(typed, "ZOË*"),))[0] == ["class/other.txt"]


def test_a_name_with_brackets_is_a_glob_for_itself():
    write("class/essay[1].txt", "text")
    assert names("class", include=("essay[1].txt",))[0] == ["class/essay[1].txt"]


NO_PROSE = {
    "app.html": '<img src="logo.png"><script src="a.js"></script>',
    "Untitled.ipynb": "",
    "code.ipynb": '{"cells": [{"cell_type": "code", "source": "x = 1"}]}',
    "data.csv": "x,y\n1,2\n3,4\n",
    "package.json": '{"name": "a", "version": "1"}',
    "touched.json": "",
    "tsconfig.json": '{\n // strict\n "paths": {"@/*": ["http://a/*",]}, /* more */\n}',
}
NO_DOCUMENTS = {
    "app.js.gz": gzip.compress(b"let a = 1"),
    "graph.dot": "digraph { a -> b }",
    "library.jar": archive({"a.txt": "text"}),
    "server.key": "not a presentation",
    "weights.bin.gz": gzip.compress(bytes(range(256))),
}
UNREADABLE = {"a.7z": "7z", "a.arrow": "ARROW1", "a.djvu": "AT&T", "a.jsonl.zst": "junk"}
UNREADABLE |= {"a.key": archive({"Index/Slide.iwa": "a"}), "a.srt": bytes(range(256))}
DISGUISED = {"essay.final": docx(paragraph("text")), "notes.old": r"{\rtf1 text}"}


@pytest.mark.parametrize("place", ["all", "all.zip"])
def test_each_file_is_read_or_skipped_or_a_failure(place):
    files = NO_PROSE | NO_DOCUMENTS | UNREADABLE | DISGUISED
    write("all.zip", archive(files))
    for name, content in files.items():
        write(f"all/{name}", content)
    found, log = names(place)
    assert found == [f"{place}/{name}" for name in DISGUISED]
    assert log.skipped == [f"{place}/{name}" for name in sorted(NO_PROSE | NO_DOCUMENTS)]
    assert [f.document for f in log.failures] == [f"{place}/{name}" for name in sorted(UNREADABLE)]


@pytest.mark.parametrize("name", NO_PROSE)
def test_a_file_without_prose_fails_if_it_is_named(name):
    _, log = names(write(name, NO_PROSE[name]))
    assert ([failure.document for failure in log.failures], log.skipped) == ([name], [])


@pytest.mark.parametrize(
    "content",
    ['{"text": "%s",}' % ("word " * 30), '{"text": "盐沼",}', '[{"a": 1},]', '{"a": 1, // cut'],
)
def test_damaged_data_is_not_taken_for_a_programs_settings(content):
    write("all/data.json", content)
    assert [failure.document for failure in names("all")[1].failures] == ["all/data.json"]


def test_a_packed_disk_image_is_skipped_however_far_it_would_unpack():
    write("all/disk.img.gz", gzip.compress(bytes(1_000_000)) * 80)
    _, log = names("all")
    assert (log.skipped, log.failures) == (["all/disk.img.gz"], [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_and_markup_named_xls_are_known_by_their_content(encoding):
    (record,) = outcomes("a.xls", "id\ttext\r\n7\tThe tide came in.\r\n".encode(encoding))
    assert (record.name, record.text) == ("a.xls#7", "The tide came in.")
    (failure,) = outcomes("a.xls", "<table>\t<tr><td>a</table>".encode(encoding))
    assert "save it as XLSX" in failure.error
