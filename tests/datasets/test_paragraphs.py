"""Cutting the paragraphs that were seen before."""

import csv
import io
import json
import textwrap
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import ROOT, plagcheck, write
from shelves import STORED, filler, lines_of

from plagcheck import PlagcheckError, deduplicate
from plagcheck.datasets.paragraphs import cutting, splitting
from plagcheck.datasets.paragraphs.seen import SeenNgrams
from plagcheck.readers.records import reader

A, B, C, D = (filler(name, 30) for name in "abcd")
NOTICE = (
    'Readers who want to "borrow" this ledger, should ask at the café desk before noon, '
    "and bring it back on the same day."
)


def cleaned(texts, **options):
    data = write("in.jsonl", lines_of({"text": text} for text in texts))
    deduplicate(data, "out.jsonl", paragraphs=True, **options)
    return [json.loads(line)["text"] for line in Path("out.jsonl").read_bytes().splitlines()]


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\r\n\r\n", "\n \n", "<br /><br />"])
@pytest.mark.parametrize("order", [(A, B, C), (B, A, C), (B, C, A), (B, A, A, C, A)])
def test_a_paragraph_goes_with_its_separator_wherever_it_stands(gap, order):
    assert cleaned([A, gap.join(order)]) == [A, gap.join([B, C])]


def test_a_blank_line_and_the_next_lines_indentation_outlast_a_cut():
    assert cleaned([A, f"Title\n{A}\n\n  {B}"])[1] == f"Title\n\n  {B}"


def test_the_first_copy_and_short_lines_stay_and_an_emptied_record_goes():
    texts = [f"Title\n{A}\n{A}\n", f"Title\n{A.upper()}", f"\n{A}\n", "", "Title"]
    assert cleaned(texts) == [f"Title\n{A}\n", "Title", "", "Title"]


def test_the_threshold_is_the_share_of_a_paragraphs_13_grams():
    words = [f"w{n}" for n in range(22)]
    first, second = " ".join(words), " ".join([*words[:20], "x", "y"])  # 8 of 10 are shared
    assert [len(cleaned([first, second], threshold=t)) for t in (0.8, 0.81)] == [1, 2]


def test_a_paragraph_does_not_repeat_itself():
    assert cleaned(["la " * 200]) == ["la " * 200]


def test_a_wrapped_paragraph_is_cut_whole():
    a, b = (textwrap.fill(filler(name, 120), 72) for name in "ab")
    assert cleaned([filler("a", 120), f"{a}\n\n{b}\n"])[1] == f"{b}\n"


def test_text_without_spaces_is_cut_too():
    line = "渡船每天早上运送苹果到岛上，面包师拿走一些，其余的送到市场去卖。"
    assert cleaned([line, f"题目\n{line}"]) == [line, "题目"]


@given(st.lists(st.lists(st.lists(st.integers(0, 30), min_size=1), min_size=1), max_size=4))
def test_the_filter_counts_what_a_set_counts(rounds):
    seen, known = SeenNgrams(capacity=3, fpr=1e-12), set()
    for paragraphs in rounds:
        expected = []
        for ngrams in paragraphs:
            expected.append(sum(each in known for each in ngrams))
            known.update(ngrams)
        hashes = np.concatenate(paragraphs).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        sizes = np.array(list(map(len, paragraphs)))
        assert seen.count_and_add(hashes, sizes).tolist() == expected


def test_the_stated_false_positive_rate_is_the_measured_one():
    seen, random = SeenNgrams(capacity=20_000, fpr=0.01), np.random.default_rng(0)
    for size in (20_000, 60_000):
        seen.count_and_add(random.integers(0, 2**64, size, np.uint64), np.array([size]))
    stated, probes = seen.fpr(), random.integers(0, 2**64, 100_000, np.uint64)
    measured = seen.count_and_add(probes, np.array([len(probes)]))[0] / len(probes)
    assert measured == pytest.approx(stated, rel=0.15)


@pytest.mark.parametrize("name", STORED)
def test_only_the_cut_changes_in_a_file_of_any_format(name):
    def records(*texts):
        return [{"id": f"r{n}", "text": text} for n, text in enumerate(texts)]

    before = records(f"{NOTICE}\n{A}", f'{B}\n{NOTICE}\n"So", she said', C, NOTICE)
    after = records(f"{NOTICE}\n{A}", f'{B}\n"So", she said', C)
    result = deduplicate(write(name, STORED[name](before)), f"out-{name}", paragraphs=True)
    assert Path(f"out-{name}").read_bytes() == STORED[name](after)
    assert (result.kept, result.removed, result.cuts) == (3, 1, 2)


def test_other_fields_keep_their_bytes_even_if_they_equal_the_text():
    text = json.dumps(f"{A}\n{B}")
    line = '{ "raw":%s, "n": 1.50, "text" : %s,"copy":[%s],%s:1e3}\n'
    first = json.dumps({"text": A}) + "\n"
    deduplicate(
        write("a.jsonl", first + line % (text, text, text, text)), "b.jsonl", paragraphs=True
    )
    assert Path("b.jsonl").read_text() == first + line % (text, json.dumps(B), text, text)


def chat(*texts):
    turns = [{"role": "user", "content": text} for text in texts]
    return [{"role": "system", "content": NOTICE}, *turns]


def test_a_named_chat_is_cut_but_keeps_its_system_prompt_and_has_no_empty_turn():
    chats = [chat(A), chat(B, B, f"{C}\n{A}"), chat(A)]
    data = write("a.jsonl", lines_of({"messages": each} for each in chats))
    deduplicate(data, "b.jsonl", paragraphs=True, text_field="messages")
    assert Path("b.jsonl").read_text() == lines_of(
        {"messages": m} for m in [chat(A), chat(B, B, C)]
    )


@pytest.mark.parametrize("shape", ["string", "bytes", "dictionary", "chat", "JSON", "map"])
def test_parquet_is_cut_in_a_column_of_any_type(shape):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")

    def table(texts):
        body = {
            "string": lambda: pa.array(texts, pa.large_string()),
            "bytes": lambda: pa.array([[text.encode()] for text in texts]),
            "dictionary": lambda: pa.array(texts).dictionary_encode(),
            "chat": lambda: pa.array(map(chat, texts)),
            "JSON": lambda: pa.array([json.dumps(chat(text)) for text in texts], pa.json_()),
            "map": lambda: pa.array([[("", t)] for t in texts], pa.map_(pa.string(), pa.string())),
        }[shape]()
        return pa.table({"took": pa.array(range(len(texts)), pa.duration("ns")), "body": body})

    pq.write_table(table([A, f"{B}\n{A}", C, A]), "a.parquet")
    deduplicate("a.parquet", "b.parquet", paragraphs=True, text_field="body")
    written = pq.read_table("b.parquet")
    assert written.schema == pq.read_schema("a.parquet")
    assert written["body"].to_pylist() == table([A, B, C])["body"].to_pylist()


def test_text_files_are_cut_in_their_own_encoding_and_other_documents_are_refused():
    write("in/a.txt", f"{NOTICE}\n\n{A}\n")
    write("in/b.md", f"{B} é\r\n\r\n{NOTICE}\r\n".encode("utf-16"))
    write("in/c.txt", A)
    assert deduplicate("in", "out", paragraphs=True).names == ("in/c.txt",)
    assert Path("out/b.md").read_bytes() == f"{B} é\r\n".encode("utf-16")
    write("in/d.html", f"<html><p>{A}</p></html>")
    with pytest.raises(PlagcheckError, match=r"d\.html.*only from records and text files"):
        deduplicate("in", "out", paragraphs=True)


def test_the_output_is_the_same_for_any_batches_and_jobs(monkeypatch):
    texts = [f"{filler(n % 40, 20)}\n{filler(n % 70 + 100, 20)}" for n in range(100)]
    whole = cleaned(texts)
    monkeypatch.setattr(reader, "SAMPLE_BYTES", 1000)
    monkeypatch.setattr(reader, "BATCH_BYTES", 1000)
    monkeypatch.setattr(cutting, "_ROUND_BATCHES", 3)
    assert len(whole) == 70
    assert cleaned(texts) == cleaned(texts, jobs=2) == whole


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_a_text_that_is_hashed_in_pieces_is_cut_as_a_whole_one(monkeypatch, gap):
    monkeypatch.setattr(splitting, "_GROUP_CHARACTERS", 300)
    monkeypatch.setattr("plagcheck.datasets.paragraphs.seen.NGRAMS_AT_ONCE", 40)
    assert cleaned([A, gap.join([B, A, C, B, C, D, A])]) == [A, gap.join([B, C, D])]


def test_the_command_lists_each_cut_and_cleans_the_next_month_against_this_one():
    write("may.jsonl", lines_of([{"id": "m", "text": f"{A}\n{B}"}, {"id": "n", "text": f"é\n{A}"}]))
    write("june.jsonl", lines_of({"text": text} for text in (f"{C}\n{B}", D)))
    run = plagcheck(
        "dupes", "may.jsonl", "--paragraphs", "--save", "may.filter", "--format", "json"
    )
    cut = {"document": "may.jsonl#n", "number": 2, "field": "text", "start": 2, "end": 2 + len(A)}
    assert (run.code, run.records) == (1, [{**cut, "seen": 1, "emptied": False, "text": A}])
    assert "wrongly cutting a paragraph: at most 1 in" in run.err
    flags = ["--against", "may.filter", "--save", "both.filter", "--keep", "out.jsonl"]
    run = plagcheck("dupes", "june.jsonl", "--paragraphs", *flags, "--format", "csv")
    assert [row["text"] for row in csv.DictReader(io.StringIO(run.out))] == [B]
    assert Path("out.jsonl").read_text() == lines_of({"text": text} for text in (C, D))
    piped = lines_of({"text": text} for text in (A, D, NOTICE))
    flags = ["--against", "both.filter", "--keep", "-", "--capacity", "2"]
    run = plagcheck("dupes", "-", "--paragraphs", *flags, stdin=piped)
    assert run.out == lines_of([{"text": NOTICE}])
    assert "more than --capacity 2" in run.err


def test_a_filter_saved_by_format_version_1_still_cuts():
    data = write("in.jsonl", lines_of({"text": text} for text in (NOTICE, A)))
    saved = ROOT / "tests/saved/v1-paragraphs.filter"
    run = plagcheck("dupes", data, "--paragraphs", "--against", saved, "--format", "json")
    assert [cut["text"] for cut in run.records] == [NOTICE]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--paragraphs", "--exact"], "--exact does not apply"),
        (["--capacity", "5"], "applies only to --paragraphs"),
        (["--paragraphs", "--against", "other.txt"], "not a plagcheck paragraph filter"),
        (["--paragraphs", "--save", "other.txt"], "left alone"),
        (["--paragraphs", "missing.jsonl", "--save", "new.filter"], "new.filter was not written"),
    ],
)
def test_a_mistake_is_refused_and_nothing_is_written(flags, message):
    write("in.jsonl", lines_of([{"text": A}]))
    write("other.txt", B)
    run = plagcheck("dupes", "in.jsonl", *flags, "--keep", "out.jsonl")
    assert run.code == 2 and message in run.err
    assert not Path("out.jsonl").exists() and not Path("new.filter").exists()


def test_a_long_text_is_wrapped_or_not_as_a_whole(monkeypatch):
    wrapped = "\n\n".join(textwrap.fill(filler(n, 200), 72) for n in range(70))
    verse = "\n".join(textwrap.wrap(filler("verse", 200), 30))
    texts = [filler("verse", 200), wrapped + f"\n\n{verse}" * 6]
    monkeypatch.setattr(splitting, "_GROUP_CHARACTERS", 3 * len(verse))
    assert cleaned(texts)[1] == wrapped
