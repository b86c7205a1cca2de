"""What cannot be read is refused with its cause and the way out, in little memory."""

import csv
import gzip
import random
import tracemalloc
import zipfile

import pytest
from making import archive, docx, odt, paragraph, refusal
from running import write

from plagcheck.core.storage.container import MAGIC
from plagcheck.readers import limits
from plagcheck.readers.discovery import Entry
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog, read_batch, read_inputs

OFFICE = b"\xd0\xcf\x11\xe0" + bytes(100)


def locked_zip():
    data = bytearray(archive({"a.txt": "text"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


def with_entities(declaration):
    return archive({"word/document.xml": f"<!DOCTYPE d [{declaration}]><document>&a;</document>"})


REFUSED = {
    "old.doc": (OFFICE, "damaged"),
    "locked.odt": (odt("", manifest="<encryption-data/>"), "password"),
    "locked.zip": (locked_zip(), "password"),
    "empty.docx": (b"", "damaged"),
    "slides.key": (archive({"Index/Slide.iwa": "a"}), ".key format is not supported"),
    "train.arrow": (b"ARROW1", "Save it as CSV"),
    "class.rar": (b"Rar!", "make a ZIP"),
    "class.tar.gz": (gzip.compress(b"no tar file"), "damaged"),
    "lzma.zip": (archive({"a.txt": "text"}, zipfile.ZIP_LZMA), "zip it again"),
    "noise.txt": (random.Random(1).randbytes(4000), "binary"),
    "zeros.txt": (bytes(4000), "binary"),
    "photo.txt": (b"\x89PNG\r\n", "--ocr"),
    "index.txt": (MAGIC + bytes(40), "--index"),
    "entity.docx": (with_entities('<!ENTITY a "aaaa">'), "XML entities"),
    "outside.docx": (with_entities('<!ENTITY a SYSTEM "other.txt">'), "XML entities"),
    "deep.docx": (docx("<w:sdt>" * 5000 + "</w:sdt>" * 5000), "nested too deeply"),
    "deep.html": ("<div>" * 6000, "nested past the limit"),
    "wide.html": ("<p " + "a=1 " * 6000 + ">", "attributes"),
    "deep.myst": ("".join("`" * n + "{note}\n" for n in range(50, 3, -1)), "nested past the limit"),
    "cut.ipynb": ('{"cells": [', "not valid JSON at line 1"),
    "other.ipynb": ('{"cells": [1]}', "not a Jupyter notebook"),
    "deep.md": (">" * 40 + " text", "nested past the limit"),
    "deep.rtf": ("{\\rtf1" + "{" * 20_000, "nested past the limit"),
    "deep.json": ("[" * 200_000, "nested too deeply"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_gives_its_cause_on_one_line(name):
    content, cause = REFUSED[name]
    error = refusal(name, content)
    assert cause in error
    assert "\n" not in error


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: archive({"a": data})])
def test_archives_nest_only_to_the_limit(pack):
    content = b"text"
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        content = pack(content)
    assert "nested past the limit" in refusal("a", content)


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.txt.gz", lambda text: gzip.compress(text.encode())),
        ("a.zip", lambda text: archive({"a.txt": text})),
        ("a.docx", lambda text: docx(paragraph(text))),
    ],
)
def test_what_unpacks_past_the_limit_is_refused_in_little_memory(name, pack, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 8 * limits.MB)
    content = pack("a" * (16 * limits.MB))
    tracemalloc.start()
    try:
        error = refusal(name, content)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "past the limit for archives" in error
    assert peak < 6 * limits.MB


@pytest.mark.parametrize("name", ["a.txt", "a.json"])
def test_a_file_past_the_size_limit_is_refused_by_its_size_alone(name):
    (failure,) = read_batch([Entry(name, b"text", limits.FILE_BYTES + 1)], ReadOptions())
    assert "larger than the limit of 1,000 MB" in failure.error


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.jsonl", '{"text": "%s"}' % ("a" * 200)), ("a.csv", 'text\n"%s"' % ("a\n" * 200))],
)
def test_a_record_past_the_limit_is_refused(name, content, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_CHARACTERS", 100)
    usual = csv.field_size_limit()
    try:
        assert "a record is past the limit" in refusal(name, content)
    finally:
        csv.field_size_limit(usual)


def test_markup_with_too_many_tags_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MARKUP_TAGS", 100)
    assert "more tags" in refusal("a.docx", docx("<w:p/>" * 101))
    assert "more tags" in refusal("a.html", "<p>" * 101)


@pytest.mark.parametrize("place", ["class", "class.zip"])
def test_a_pages_package_and_an_icloud_placeholder_are_not_checked(place):
    files = {
        "ann.pages/Index.zip": archive({"Index/Document.iwa": "x"}),
        "ann.pages/preview.jpg": "x",
        ".bo.docx.icloud": "bplist00",
        ".song.mp3.icloud": "bplist00",
        "site.pages/home.txt": "An ordinary folder.",
    }
    for name, content in files.items():
        write(f"class/{name}", content)
    write("class.zip", archive(files))
    log = ReadLog()
    documents = list(log.sift(read_inputs([place], ReadOptions())))
    errors = {each.document: each.error for each in log.failures}
    assert "iCloud" in errors.pop(f"{place}/bo.docx") and "Pages" in errors.pop(
        f"{place}/ann.pages"
    )
    assert (errors, log.skipped, len(documents)) == ({}, [f"{place}/song.mp3"], 1)
