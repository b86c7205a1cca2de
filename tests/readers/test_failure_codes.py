"""A program tells one failure from another by its code, whatever the message says."""

import gzip
import json
import pickle

import pytest
from gating import BEES
from making import column, outcomes, pdf
from running import in_process, write

from plagcheck.errors import ReadError
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import read_all

KEY = "<" + "ab" * 32 + ">"
LOCK = f"/Encrypt<</Filter/Standard/V 1/R 2/O{KEY}/U{KEY}/P -4>>/ID[{KEY}{KEY}]"
RECORD = json.dumps({"text": BEES}) + "\n"


@pytest.mark.parametrize(
    ("name", "content", "options", "code"),
    [
        ("a.pdf", pdf(column(["secret"]), trailer=LOCK), {}, "password-protected"),
        ("password.pdf", b"%PDF-1.4 security", {}, "damaged"),
        ("a.docx", b"PK\x03\x04 cut", {}, "damaged"),
        ("a.txt.gz", gzip.compress(BEES.encode(), mtime=0)[:-30], {}, "damaged"),
        ("a.png", b"\x89PNG\r\n", {}, "needs-ocr"),
        ("a.rar", b"Rar!", {}, "unsupported"),
        ("a.txt", b"caf\xe9\xe9\xe9 \xff\xff" * 20, {"encoding": "ascii"}, "encoding"),
        ("a.jsonl", RECORD, {"text_fields": ("body",)}, "field"),
        ("a.jsonl", RECORD + "{oops\n", {}, "bad-record"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_failure_says_what_kind_it_is(name, content, options, code):
    assert outcomes(name, content, **options)[-1].code == code


def test_the_code_reaches_json_and_an_error_that_crosses_processes():
    write("bees.txt", BEES)
    run = in_process("check", "gone.txt", "--against", "bees.txt", "--format", "json")
    assert run.records[0]["code"] == "missing"
    with pytest.raises(ReadError) as raised:
        read_all(["gone.txt"], ReadOptions())
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.code, str(copy)) == ("missing", str(raised.value))


def test_a_corpus_s_error_advises_its_own_flag_and_keeps_the_file_s_name():
    write("bees.txt", BEES)
    write("no--text-field.jsonl", RECORD)
    run = in_process(*"check bees.txt --against no--text-field.jsonl --against-field body".split())
    assert "no--text-field.jsonl: no field 'body'" in run.err
    assert "Name one with --against-field" in run.err
