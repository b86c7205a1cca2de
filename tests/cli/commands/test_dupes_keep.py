"""`dupes --keep`, `--keep-symbols`, and `add` for a dupes file."""

import gzip
import json
import shutil
from pathlib import Path

import pytest
from corpora import contents
from piles import edited_texts, write_records
from running import ROOT, plagcheck, write
from shelves import STORED, filler, lines_of

from plagcheck.datasets.api import deduplicate

SAVED = ROOT / "tests" / "saved"
DOTTED = "Ещё вчера тёплый ветер нёс жёлтые листья, а сегодня чёрный лёд лёг на всё озеро."
PLAIN = DOTTED.replace("ё", "е")
RECORDS = [
    {"id": name, "text": text}
    for name, text in zip("abc", [filler(0), filler(1), f"{filler(0)} too"])
]


def matches(saved, *query):
    run = plagcheck("similar", "-i", saved, *query, "--format", "json")
    return [(each["document"], each["jaccard"]) for each in run.records]


def test_dupes_finds_no_pair_in_its_own_output():
    write_records("a.jsonl", edited_texts(300))
    run = plagcheck("dupes", "a.jsonl", "--keep", "kept.jsonl", "--removed", "gone.jsonl")
    kept, gone = (contents(name).splitlines() for name in ("kept.jsonl", "gone.jsonl"))
    assert run.code == 1 and f"300 records: {len(kept)} kept (in kept.jsonl)" in run.out
    assert sorted(kept + gone) == sorted(contents("a.jsonl").splitlines())
    assert plagcheck("dupes", "kept.jsonl", "--exact").code == 0


@pytest.mark.parametrize(("prefer", "kept"), [("first", RECORDS[:2]), ("longest", RECORDS[1:])])
@pytest.mark.parametrize("name", ["a.jsonl", "a.csv", "a.json"])
def test_prefer_chooses_the_survivor_in_a_pipe(name, prefer, kept):
    run = plagcheck("dupes", "-", "--keep", "-", "--prefer", prefer, stdin=STORED[name](RECORDS))
    assert (run.code, run.out.encode()) == (1, STORED[name](kept))
    assert "2 kept (in standard output), 1 removed as near-duplicates" in run.err


def test_a_malformed_record_is_reported_and_kept():
    write("a.jsonl", "{broken\n" + lines_of(RECORDS))
    run = plagcheck("dupes", "a.jsonl", "--keep", "kept.jsonl")
    assert run.code == 2 and "line 1: not valid JSON" in run.err
    assert contents("kept.jsonl") == ("{broken\n" + lines_of(RECORDS[:2])).encode()


def test_an_unreadable_shard_holds_the_output_back_unless_errors_are_skipped():
    write("in/0.jsonl", lines_of(RECORDS))
    write("in/1.jsonl.gz", gzip.compress(lines_of(RECORDS).encode())[:-40])
    assert plagcheck("dupes", "in", "--keep", "out").code == 2
    assert not Path("out").exists()
    assert plagcheck("dupes", "in", "--keep", "out", "--skip-errors").code == 1
    assert contents("out") == {"0.jsonl": lines_of(RECORDS[:2]).encode()}


def test_every_named_field_is_compared():
    write("a.jsonl", lines_of({"q": filler(n), "a": filler("same")} for n in (0, 1, 0)))
    run = plagcheck("dupes", "a.jsonl", "--text-field", "q", "--text-field", "a", "--keep", "k")
    assert "Fields compared: q, a.\n3 records: 2 kept" in run.out


def test_keep_symbols_is_suggested_for_sums_and_is_saved():
    write_records("a.jsonl", ["What is 12 + 7?", "What is 12 - 7?"])
    run = plagcheck("dupes", "a.jsonl")
    assert run.code == 1 and "pass --keep-symbols" in run.err
    assert plagcheck("dupes", "a.jsonl", "--keep-symbols", "--save", "a.dupes").code == 0
    assert matches("a.dupes", "what is 12-7") == [("a.jsonl#1", 1)]


def test_html_counts_only_where_symbols_do():
    write_records("a.jsonl", ["<h1><b>Opening hours</b></h1>", "<ul><li>Opening hours</li></ul>"])
    assert plagcheck("dupes", "a.jsonl").code == 1
    assert plagcheck("dupes", "a.jsonl", "--keep-symbols", "--save", "a.dupes").code == 0
    assert matches("a.dupes", "--file", "a.jsonl") == [("a.jsonl#0", 1), ("a.jsonl#1", 1)]


def test_a_saved_file_that_was_extended_answers_as_one_saved_whole():
    texts = edited_texts(120)
    write_records("a.jsonl", ["", "to be replaced", *texts[:60]])
    plagcheck("dupes", "a.jsonl", "--save", "grown.dupes")
    write_records("a.jsonl", ["", texts[70], *texts[:90]])
    run = plagcheck("add", "a.jsonl", "-i", "grown.dupes", "--format", "json")
    assert [run.records[0][key] for key in ("added", "changed", "unchanged")] == [30, 1, 61]
    plagcheck("add", write_records("b.jsonl", texts[90:]), "-i", "grown.dupes")
    plagcheck("dupes", "a.jsonl", "b.jsonl", "--save", "whole.dupes")
    write_records("asked.jsonl", [*texts, "to be replaced"])
    grown, whole = (matches(f"{n}.dupes", "--file", "asked.jsonl") for n in ("grown", "whole"))
    assert sorted(grown) == sorted(whole) and len(whole) > 200


def test_spellings_of_one_word_pair():
    write_records("a.jsonl", [DOTTED, PLAIN])
    assert plagcheck("dupes", "a.jsonl", "--threshold", 1).code == 1


def test_a_file_of_the_second_version_opens_and_answers():
    assert matches(SAVED / "v2.dupes", PLAIN) == [("reviews.jsonl#0", 1)]
    assert matches(SAVED / "v2.dupes", "what is 12-7") == [("reviews.jsonl#2", 1)]


def test_a_file_of_the_first_version_keeps_its_rules_through_add():
    shutil.copyfile(SAVED / "v1.dupes", "old.dupes")
    tagged = f'<p dir="ltr">{filler(0, 10)}</p>'
    assert plagcheck("add", write_records("a.jsonl", [DOTTED, tagged]), "-i", "old.dupes").code == 0
    assert matches("old.dupes", DOTTED) == [("a.jsonl#0", 1)]
    assert matches("old.dupes", PLAIN) == []
    assert matches("old.dupes", tagged) == [("a.jsonl#1", 1)]
    assert matches("old.dupes", "--file", "a.jsonl") == [("a.jsonl#0", 1), ("a.jsonl#1", 1)]
    assert matches("old.dupes", "水壶烧水很快 也不漏水")[0][1] == 1


def chat(system, said="Summarise the passage above please."):
    return {"messages": [{"role": "system", "content": system}, {"role": "user", "content": said}]}


TURN = [{"role": "user", "content": "Please write me a paragraph."}]
LONG = filler("long", 600)
DIFFERING = {
    "script": lambda text: {"text": f'Fix this: <div><script type="a">{text}</script></div>'},
    "style": lambda text: {"text": f"Fix this: <p>x</p><style>{text}</style>"},
    "comment": lambda text: {"text": f"Fix this: <p>x</p><!-- {text} -->"},
    "hidden": lambda text: {"text": f'Fix this: <p style="display: none" hidden>{text}</p>'},
    "attribute": lambda text: {"text": f'Fix this: <p><img alt="{text}"></p>'},
    "system prompt": chat,
    "system field": lambda text: {"system": text, "messages": TURN},
    "beside a chat": lambda text: {"conversation": TURN, "response": text},
    "under one system prompt": lambda text: chat(LONG, text),
    "beside shared prose": lambda text: {"rules": LONG, **chat("Be brief", text)},
}


@pytest.mark.parametrize("record", DIFFERING.values(), ids=DIFFERING)
def test_records_that_differ_in_one_place_stay_and_their_copies_go(record):
    records = [record(filler(n)) for n in (0, 1, 2, 0)]
    assert deduplicate(write("a.jsonl", lines_of(records))).names == ("a.jsonl#4",)


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--save", "a.dupes"]])
def test_chats_pair_only_under_the_same_system_prompt(flags):
    said = [filler(0), f"{filler(0)} again"]
    write("a.jsonl", lines_of(chat(system, text) for text in said for system in "AB"))
    run = plagcheck("dupes", "a.jsonl", "--format", "json", *flags)
    assert [(each["a"][-1], each["b"][-1]) for each in run.records] == [("1", "3"), ("2", "4")]


@pytest.mark.parametrize("command", [["info"], ["remove", "x"]])
def test_a_dupes_file_is_named_as_one_where_an_index_is_needed(command):
    shutil.copyfile(SAVED / "v1.dupes", "a.dupes")
    run = plagcheck(*command, "-i", "a.dupes")
    assert run.code == 2 and "a.dupes is a dupes file, not a plagcheck index" in run.err


@pytest.mark.parametrize("indent", [None, 1])
def test_an_object_of_records_keeps_its_shape_in_a_pipe(indent):
    def stored(records):
        return json.dumps({each["id"]: each for each in records}, indent=indent)

    assert plagcheck("dupes", "-", "--keep", "-", stdin=stored(RECORDS)).out == stored(RECORDS[:2])


def test_chats_with_a_long_first_line_are_still_lines_in_a_pipe():
    chats = [chat("Be brief", filler(n, 3000)) for n in (0, 1, 0)]
    assert plagcheck("dupes", "-", "--keep", "-", stdin=lines_of(chats)).out == lines_of(chats[:2])


@pytest.mark.parametrize("keep", [[], ["--keep", "kept"]])
@pytest.mark.parametrize("name", STORED)
def test_a_pipe_has_the_records_of_the_file(name, keep):
    run = plagcheck("dupes", "-", "--format", "json", *keep, stdin=STORED[name](RECORDS))
    assert [(pair["a"], pair["b"]) for pair in run.records] == [("-#a", "-#c")]


@pytest.mark.parametrize("title", ["Essay", "Ann, English 101, Spring", "{Draft}"])
def test_a_piped_essay_is_one_document_whatever_its_first_line(title):
    essay = f"{title}\n{filler(0)}, {filler(1)}, {filler(2)}\n{filler(3)}, and, so on\n"
    assert "1 document:" in plagcheck("dupes", "-", stdin=essay).out
