"""JSON Lines, JSON, CSV and TSV."""

import json

import pytest
from making import codes, outcomes, read, refusal
from running import plagcheck, write

from plagcheck.readers.document import Document, Skipped

ONE, TWO = (
    "The ferry left, and then, at dawn, it rained on us",
    "The baker counted every boat twice",
)


def records(name, content, **options):
    return [
        (each.name.removeprefix(name), each.text) if isinstance(each, Document) else each.error
        for each in outcomes(name, content, **options)
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.jsonl", f'\ufeff{{"ID": "x", "Text": "{ONE}"}}\r\n\r\n{{"id": "y", "text": "{TWO}"}}'),
        ("a.json", f'{{"id": "x", "text": "{ONE}"}}\n{{"id": "y", "text": "{TWO}"}}\n'),
        ("a.json", json.dumps([{"reviewID": "x", "said": ONE}, {"reviewID": "y", "said": TWO}])),
        ("a.json", json.dumps({"rows": [{"id": "x", "body": ONE}, {"id": "y", "body": TWO}]})),
        ("a.jsonl", json.dumps([{"id": "x", "text": ONE}, {"id": "y", "text": TWO}], indent=1)),
        ("a.csv", f'id,text\nx,"{ONE}"\ny,{TWO}'),
        ("a.csv", f"Student ID;ESSAY\r\nx;{ONE}\r\n;\r\n\r\ny;{TWO}\r\n"),
        ("a.csv", f'Class of 2024,,\nExported, by hand\n\nid,mark,text\nx,1,"{ONE}"\ny,2,{TWO}\n'),
        ("a.csv", f"sep=|\nid|text\nx|{ONE}\ny|{TWO}\n"),
        ("a.csv", f'id,kind,work\nx,essay,"{ONE}"\ny,essay,{TWO}\n'),
        ("a.csv", f"id\ttext\rx\t{ONE}\ry\t{TWO}\r".encode("utf-16")),
        ("a.tsv", f"id\ttext\t\nx\t{ONE}\t\ny\t{TWO}\t\n"),
    ],
)
def test_records_are_found_however_they_were_saved(name, content):
    assert records(name, content) == [("#x", ONE), ("#y", TWO)]


@pytest.mark.parametrize("content", [f'7,"{ONE}"\n8,{TWO}\n', f"{ONE}\n{TWO}\n"])
def test_a_table_without_a_header_keeps_its_first_row(content):
    assert records("a.csv", content) == [("#1", ONE), ("#2", TWO)]


def test_bare_quotes_in_tsv_do_not_join_rows():
    content = 'id\ttext\nx\t"Stop, he said\ny\ta 5" nail\n'
    assert records("a.tsv", content) == [("#x", '"Stop, he said'), ("#y", 'a 5" nail')]


def test_a_cell_may_be_long_and_hold_line_ends():
    text = "a line\r\n" * 30_000
    assert read("a.csv", f'id,text\n1,"{text}"\n').text == text


def test_an_unclear_text_field_lists_the_fields_and_names_the_flag():
    content = json.dumps({"key": "k", "draft": ONE, "final": TWO, "post": {"body": "inner"}})
    error = refusal("a.jsonl", content)
    assert "key, draft, final" in error
    assert "--text-field" in error
    assert records("a.jsonl", content, text_fields=("FINAL",), id_field="key") == [("#k", TWO)]
    assert records("a.jsonl", content, text_fields=("post.body",)) == [("#1", "inner")]
    assert "no field 'nope'" in refusal("a.jsonl", content, text_fields=("nope",))


def test_a_bad_record_is_named_and_the_rest_are_read():
    first, last, broken, listed = records("a.jsonl", '{"text":"a"}\n{"text":\n[1]\n{"text":"b"}')
    assert (first, last) == (("#1", "a"), ("#4", "b"))
    assert broken.startswith("line 2: not valid JSON")
    assert listed.startswith("line 3")
    kept, wide, unclosed = records("a.csv", 'id,text\n1,a,b\n2,c\n3,"d\n4,e\n')
    assert ("3 cells under 2" in wide, kept, "not closed" in unclosed) == (True, ("#2", "c"), True)


def test_a_record_without_its_text_is_noted():
    assert codes(outcomes("a.jsonl", '{"text": "a"}\n{"other": "b"}')[1]) == ["partly-read"]


def test_repeated_ids_give_distinct_names():
    names = [name for name, _ in records("a.csv", "id,text\nx,a\nx,b\nx~2,c\n")]
    assert names == ["#x", "#x~2", "#x~2~2"]


def test_half_a_surrogate_pair_cannot_break_output():
    assert read("a.jsonl", r'{"text": "a\ud83d b"}').text == "a\ufffd b"


@pytest.mark.parametrize(
    "record",
    [
        {"comment": ONE * 3, "submission": TWO * 7},
        {"text": "yes", "essay": TWO * 7},
        {"first": ONE * 5, "second": TWO * 30},
    ],
)
def test_no_field_is_chosen_that_would_leave_other_prose_unread(record):
    assert "--text-field" in refusal("a.json", json.dumps([record]))


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.csv", "id\n1\n2\n"), ("a.jsonl", json.dumps({"uuid": "0123abcd-" * 4, "stars": 5}))],
)
def test_ids_are_not_taken_for_the_text_that_an_export_left_out(name, content):
    run = plagcheck("dupes", write(name, content))
    assert run.code == 2 and "--text-field" in run.err
    assert outcomes(name, content) == [Skipped(name)]  # as when it is met in a folder


@pytest.mark.parametrize(("name", "content"), [("a.json", "[]"), ("a.csv", "id,text\n")])
def test_a_collection_with_no_records_is_counted_as_passed_over(name, content):
    assert outcomes(name, content) == [Skipped(name)]


@pytest.mark.parametrize(
    "value",
    [
        {"train": [{"id": "x", "text": ONE}], "test": [{"id": "y", "text": TWO}]},
        {"x": {"text": ONE}, "y": {"text": TWO}},
        {"id": {"0": "x", "1": "y"}, "text": {"0": ONE, "1": TWO}},
    ],
)
def test_an_object_may_hold_records_in_splits_by_id_or_in_columns(value):
    assert records("a.json", json.dumps(value)) == [("#x", ONE), ("#y", TWO)]


def test_an_object_with_a_text_of_its_own_stays_one_record():
    lined = json.dumps({"text": [ONE, TWO], "page": [1, 2]})
    assert records("a.json", lined) == [("#1", f"{ONE}\n{TWO}")]
    nested = json.dumps({"draft": {"body": ONE}, "final": {"body": TWO}})
    assert records("a.json", nested, text_fields=("final.body",)) == [("#1", TWO)]
