"""In a folder, a document is read or is a failure, and everything else is skipped."""

import gzip
import json

import pytest
from making import archive, odt, refusal, words
from prose import OPENING

from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.reading import read_inputs

POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 12\n"
RECORD = json.dumps({"text": OPENING}) + "\n"
LZ4 = b"\x04\x22\x4d\x18abc"
JULIA = "function area(r)\n    pi * r^2\nend\n"


def drawing(shape):
    return odt(f"<draw:page>{shape}</draw:page>", kind="drawing")


def notebook(source, **metadata):
    return json.dumps({"cells": [{"cell_type": "raw", "metadata": metadata, "source": source}]})


SKIPPED = {
    "lib.so.lz4": LZ4,
    "skippable.bin.lz4": b"\x50\x2a\x4d\x18" + bytes(4) + LZ4,
    "initrd.lz4": LZ4,
    "fw.bin.lzma": b"\x5d\0\0",
    "logo.png.lz": b"LZIP",
    "game.sav.lz4": LZ4,
    "index.html.br": b"\x1b\x03",
    "game.sav": b"\0\1\2",
    "level.dta": "width 3",
    "synth.orc": "sr = 44100\ninstr 1\nendin\n",
    "query.pq": "let Source = 1 in Source",
    "area.jl": JULIA,
    "area.jl.gz": gzip.compress(JULIA.encode()),
    "example.org": "server {\n  listen 80;\n}\n",
    "scene.ass": "options\n{\n AA_samples 3\n}\n",
    "point.typ": "create type point as object (x number);\n",
    "marks.xlsx": POINTER,
    "weights.zst": POINTER,
    "weights": POINTER,
    "logo.odg": drawing("<draw:frame><draw:image/></draw:frame>"),
    "off.ipynb": notebook("import os\nfor name in os.listdir():\n    size = len(name)\n" * 9),
}
NOT_CHECKED = {
    "train.jsonl.lz4": LZ4,
    "train.jsonl.snappy": b"\xff\x06\0\0sNaPpY",
    "train.jsonl.br": b"\x1b\x03",
    "essay.txt.Z": b"\x1f\x9d\x90",
    "class.tar.lzma": b"\x5d\0\0",
    "survey.sav": b"$FL2@(#) IBM SPSS",
    "survey.dta": b"<stata_dta><header>",
    "old.dta": b"\x72\x02\x01\0",
    "train.orc": b"ORC\x11\0",
    "crawl.warc": "WARC/1.1\r\n",
    "crawl.warc.gz": gzip.compress(b"WARC/1.1\r\n"),
    "essay.lyx": "#LyX 2.3 created this file\n",
    "essay.typ": "#let f(x) = {\n}\n" + OPENING,
    "essay.docx": POINTER,
    "table.parquet": POINTER,
    "shard.jsonl.zst": POINTER,
    "essay.txt": POINTER,
    "latex.ipynb": notebook("\\emph{some} words " * 30, raw_mimetype="text/latex"),
}
READ = {
    "train.jsonlines": RECORD,
    "train.jl": RECORD,
    "wide.jl": RECORD.encode("utf-16"),
    "train.jl.gz": gzip.compress(RECORD.encode()),
    "essay.org": OPENING,
    "wide.org": OPENING.encode("utf-16"),
    "essay.textile": OPENING,
    "essay.Rnw": f"<<setup, echo=FALSE>>=\nx <- 1\n@\n{OPENING}",
    "talk.sbv": f"0:00:00.000,0:00:00.900\n{OPENING}\n",
    "talk.ass": f"[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{OPENING}",
    "poster.odg": drawing(f"<draw:custom-shape><text:p>{OPENING}</text:p></draw:custom-shape>"),
    "raw.ipynb": notebook(f"---\ntitle: Settings\n---\n{OPENING}"),
    "html.ipynb": notebook(f'<p class="a">{OPENING}</p>', format="text/html"),
    "rst.ipynb": notebook(f".. note:: {OPENING}", raw_mimetype="text/restructuredtext"),
}


@pytest.fixture(params=["folder", "archive"])
def met(request, tmp_path):
    def outcome(name, content):
        data = content.encode() if isinstance(content, str) else content
        if request.param == "archive":
            name, data = "all.zip", archive({name: data})
        (tmp_path / name).write_bytes(data)
        (found,) = read_inputs([tmp_path], ReadOptions())
        return found

    return outcome


@pytest.mark.parametrize("name", SKIPPED)
def test_code_pictures_and_build_products_are_skipped(name, met):
    assert isinstance(met(name, SKIPPED[name]), Skipped)


@pytest.mark.parametrize("name", NOT_CHECKED)
def test_a_document_that_cannot_be_read_is_a_failure(name, met):
    assert isinstance(met(name, NOT_CHECKED[name]), Failure)


@pytest.mark.parametrize("name", READ)
def test_a_document_is_read(name, met):
    document = met(name, READ[name])
    assert isinstance(document, Document)
    assert (words(document), document.notes) == (words(OPENING), ())


def test_a_pointer_is_named_as_one_with_the_way_out(tmp_path):
    assert "git lfs pull" in refusal("essay.pdf", POINTER)
    (path := tmp_path / "marks.xlsx").write_text(POINTER)
    (failure,) = read_inputs([path], ReadOptions())
    assert "git lfs pull" in failure.error


def test_code_that_is_named_is_read_as_text(tmp_path):
    (path := tmp_path / "area.jl").write_bytes(JULIA.encode())
    assert [document.text for document in read_inputs([path], ReadOptions())] == [JULIA]
