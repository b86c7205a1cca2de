import csv
import hashlib
import os
from pathlib import Path

import pytest
from corpora import contents, documents, prose
from running import plagcheck, write

from plagcheck import BloomFilter, build_index


def test_json_and_csv_hold_the_same_facts():
    build_index(documents(3), filter="bloom").close()
    (facts,) = plagcheck("info", "--format", "json").records
    size = os.path.getsize("index.plag")
    assert (
        facts.items() >= {"filter": "bloom", "documents": 3, "ngrams": 171, "bytes": size}.items()
    )
    assert 0 < facts["expected_fpr"] < 0.01
    (row,) = csv.DictReader(plagcheck("info", "--format", "csv").out.splitlines())
    assert row == {key: "" if v is None else str(v).lower() for key, v in facts.items()}


def test_documents_are_listed_with_their_counts_and_digests():
    made = documents(2)
    build_index(made, "shards", shard_size=1, filter_only=True)
    assert plagcheck("info", "shards", "--documents", "--format", "json").records == [
        {
            "document": each.name,
            "words": 60,
            "ngrams": 57,
            "characters": len(each.text),
            "digest": hashlib.sha256(each.text.encode()).hexdigest()[:32],
        }
        for each in made
    ]
    assert plagcheck("info", "-i", "shards", "--documents").out.split() == [
        *("60", "words", "doc0.txt", "60", "words", "doc1.txt")
    ]


def test_verify_finds_damage_that_a_description_never_touches():
    build_index(documents(3, 2000)).close()
    assert "every byte matches" in plagcheck("info", "--verify").out
    content = bytearray(contents("index.plag"))
    content[len(content) // 2] ^= 1
    write("index.plag", content)
    assert plagcheck("info").code == 0
    run = plagcheck("info", "--verify")
    assert (run.code, run.out, "index.plag is damaged" in run.err) == (2, "", True)


FAULTS = {
    "missing": (lambda good: None, "no index at bad. Build one with: plagcheck build CORPUS"),
    "foreign": (lambda good: write("bad", prose(0)), "bad is not a plagcheck index"),
    "filter": (lambda good: BloomFilter(9).save("bad"), "bad is not a plagcheck index"),
    "folder": (lambda good: Path("bad").mkdir(), "bad is a folder with no index files"),
    "cut": (lambda good: write("bad", good[:-1]), "bad is damaged or cut short"),
    "newer": (
        lambda good: write("bad", good[:12] + b"\2" + good[13:]),
        "bad has format version 2, newer than this plagcheck reads (1). Upgrade plagcheck",
    ),
}


@pytest.mark.parametrize("command", ["info", "check a.txt", "add a.txt", "remove a.txt"])
@pytest.mark.parametrize("fault", FAULTS)
def test_an_unusable_index_gets_one_line_and_is_left_alone(fault, command):
    build_index(write("a.txt", prose(0))).close()
    make, message = FAULTS[fault]
    make(contents("index.plag"))
    before = contents(".")
    run = plagcheck(*command.split(), "-i", "bad")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert run.err.startswith(f"Error: {message}")
    assert contents(".") == before


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_and_not_waited_for():
    os.mkfifo("pipe")
    assert "pipe is not a plagcheck index" in plagcheck("info", "pipe").err
