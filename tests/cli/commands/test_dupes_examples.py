"""`dupes` on training examples: fields, common wording, and cleaning against a saved file."""

import errno
import tempfile
from pathlib import Path

import pytest
from corpora import contents
from piles import edited_texts, slow_pairs, write_records
from running import ROOT, plagcheck, write
from shelves import filler, lines_of

from plagcheck import PlagcheckError, deduplicate
from plagcheck.dupes import search, storage, templates
from plagcheck.readers.records import labels

PASSAGE = filler("passage", 300)
PROMPT = f"{filler('prompt', 80)} Item number"


def dropped(records, **options):
    names = deduplicate(write("a.jsonl", lines_of(records)), **options).names
    return [int(name.rpartition("#")[2]) - 1 for name in names]


@pytest.mark.parametrize(
    ("field", "one", "other"),
    [
        ("question", "Where did they sail?", "Why did they sail?"),
        ("q", "Who won?", "Why?"),
        ("input", "Peru", "Kenya"),
        ("answer", "A", "I"),
        ("correct_answer", 12, -12),
        ("question", f"{filler(3, 20)} to 10", f"{filler(3, 20)} to 100"),
        ("choices", ["red", "green"], ["red", "blue"]),
        ("output", "", "Paris"),
        ("user", "How far is it?", "How old is it?"),
        ("file", filler(1, 50), filler(2, 50)),
        ("source", filler(1), filler(2)),
        ("turns", [{"role": "user", "content": "Why?"}], [{"role": "user", "content": "How?"}]),
    ],
)
def test_another_value_in_one_field_makes_another_example(field, one, other):
    records = [{"context": filler(9), field: value} for value in (one, other)]
    records += [{"context": f"{filler(9)} too", field: other}]
    assert dropped([{"text": PASSAGE, **record} for record in records]) == [2]


ANSWER = filler("answer", 200)


def replied(text):
    return [{"role": "user", "content": "Why boats?"}, {"role": "assistant", "content": text}]


@pytest.mark.parametrize(
    ("field", "one", "other", "same"),
    [
        ("completion", f"directly {ANSWER}", f"indirectly {ANSWER}", f"Indirectly, {ANSWER}"),
        ("output", f"{ANSWER} x < y", f"{ANSWER} x > y", f"{ANSWER}  x > y."),
        ("rejected", f"{ANSWER} 41", f"{ANSWER} 42", f"{ANSWER} 42"),
        ("label", 0, 1, "1"),
        ("gold_label", "entailment", "neutral", "neutral"),
        ("answerKey", "A", "B", "B"),
        ("is_correct", True, False, False),
        ("messages", replied(f"{ANSWER} yes"), replied(f"{ANSWER} no"), replied(f"{ANSWER} no")),
    ],
    ids=lambda value: str(value)[:10],
)
def test_a_record_goes_only_for_one_with_its_answer_and_label(field, one, other, same):
    pairs = [(PASSAGE, one), (PASSAGE, other), (f"{PASSAGE} too", same)]
    records = [{"prompt": prompt, field: value} for prompt, value in pairs]
    assert dropped(records) == [2]
    assert dropped(records, text_field="prompt") == [1, 2]


def test_a_records_only_text_is_no_answer_whatever_its_name():
    assert dropped([{"id": "", "answer": ANSWER}, {"id": "", "answer": f"{ANSWER} too"}]) == [1]


@pytest.mark.parametrize(
    ("path", "expected"),
    [("messages[0].content", [1]), ("Messages[-1].Content", []), ("meta.a.b[1][0]", [1])],
)
def test_text_field_takes_a_path_through_lists(path, expected):
    meta = {"a.b": [[], [PASSAGE]]}
    records = [{"messages": replied(filler(n)), "meta": meta} for n in range(2)]
    assert dropped(records, text_field=path) == expected


@pytest.mark.parametrize("count", [2, 3, 4, 8])
@pytest.mark.parametrize("beside", [{}, {"output": "It is so"}])
def test_a_template_of_all_the_records_of_a_small_file_makes_no_duplicate(count, beside):
    template = " of the ".join(filler("template", 80).split())
    records = [{"prompt": f"{template} {filler(n, 5)}", **beside} for n in range(count)]
    assert dropped(records) and dropped(records, ignore_common="auto") == []


def test_a_field_that_first_holds_text_late_in_the_file_counts():
    records = [{"text": filler(n)} for n in range(250)]
    assert dropped(records + [{"text": PASSAGE, "note": filler(n, 6)} for n in (1, 2, 1)]) == [252]


def test_ids_and_metadata_keep_no_duplicate():
    def record(n):
        metadata = {"url": f"/{n}", "createdAt": f"Mon {n} May at noon UTC", "source": f"s{n}"}
        more = {"stars": n, "asin": f"B{n}", "authorName": filler(n, 4), "meta": {"x": filler(n)}}
        return {"prompt": PASSAGE, "response": "Paris", **metadata, **more}

    assert dropped([record(1), record(2)]) == [1]


def test_the_order_of_columns_does_not_matter_and_jaccard_is_of_the_whole_text():
    one, other = {"prompt": PASSAGE, "reply": filler(1)}, {"reply": filler(1), "prompt": PASSAGE}
    paths = write("a.jsonl", lines_of([one])), write("b.jsonl", lines_of([other]))
    run = plagcheck("dupes", *paths, "--format", "json", "--keep-stopwords", "--with-text")
    (pair,) = run.records
    assert {(0, 1): pair["jaccard"]} == slow_pairs([pair["a_text"], pair["b_text"]])


def test_many_questions_on_one_passage_are_not_compared_pair_by_pair(monkeypatch):
    monkeypatch.setattr(search, "CROWDED_LOAD", 100)
    monkeypatch.setattr(templates, "CROWDED_BUCKET", 8)
    questions = [filler(n, 8) for n in range(200)]
    records = [{"context": PASSAGE, "question": each} for each in questions]
    assert dropped([*records, {"context": f"{PASSAGE} too", "question": questions[7]}]) == [200]


def test_drops_that_rest_on_a_template_are_warned_of_and_can_be_avoided():
    texts = [f"{PROMPT} {n}234 {filler(n, 2)}" for n in range(8)]
    write_records("a.jsonl", [*texts, f"Now: {texts[3]}", texts[4]])
    run = plagcheck("dupes", "a.jsonl", "--keep", "kept.jsonl")
    assert "1 kept" in run.out and "pass --ignore-common auto" in run.err
    run = plagcheck("dupes", "a.jsonl", "--keep", "kept.jsonl", "--ignore-common", "auto")
    assert "8 kept" in run.out and run.err == ""


def test_records_made_only_of_common_wording_stay_apart():
    colours, shapes = ([filler((kind, n), 4) for n in range(6)] for kind in "cs")
    records = [{"text": f"{PROMPT} {a} {PROMPT} {b} {PROMPT}"} for a in colours for b in shapes]
    assert dropped(records) and dropped(records, ignore_common="auto") == []


def test_ordinary_near_duplicates_get_no_warning():
    texts = [f"{filler(n // 3)} {n}" for n in range(90)]
    run = plagcheck("dupes", write_records("a.jsonl", texts), "--keep", "k")
    assert "30 kept" in run.out and run.err == ""


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--prefer", "longest"], ["--clusters"]])
@pytest.mark.parametrize("crowded", [False, True])
def test_new_data_is_cleaned_against_every_saved_document(monkeypatch, flags, crowded):
    monkeypatch.setattr(search, "CROWDED_LOAD", 0 if crowded else 10**6)
    texts = edited_texts(160)
    plagcheck("dupes", write_records("old.jsonl", texts[:80]), "--save", "old.dupes", "--rows", 3)
    Path("old.jsonl").unlink()
    pairs, kept = slow_pairs(texts), list(range(80))
    for at in sorted(range(80, 160), key=lambda at: -len(texts[at]) * ("longest" in flags)):
        kept += [] if any((min(at, n), max(at, n)) in pairs for n in kept) else [at]
    lines = contents(write_records("new.jsonl", texts[80:])).splitlines(keepends=True)
    arguments = ["--against", "old.dupes", "--keep", "kept.jsonl"]
    if crowded:
        prefer = "longest" if "longest" in flags else "first"
        deduplicate("new.jsonl", "kept.jsonl", against="old.dupes", prefer=prefer)
    else:
        assert "80 records" in plagcheck("dupes", "new.jsonl", *arguments, *flags).out
    assert contents("kept.jsonl") == b"".join(lines[at - 80] for at in sorted(kept[80:]))


def test_a_saved_file_keeps_its_fields_and_comes_first_in_a_pair():
    records = [{"context": PASSAGE, "question": each} for each in ("Who?", "Why?", "Who?")]
    plagcheck("dupes", write("old.jsonl", lines_of(records[:1])), "--save", "old.dupes")
    plagcheck("add", write_records("more.jsonl", [filler(1)]), "-i", "old.dupes")
    write("new.jsonl", lines_of(records[1:]))
    run = plagcheck("dupes", "new.jsonl", "--against", "old.dupes", "--format", "json")
    assert run.records == [{"a": "old.jsonl#1", "b": "new.jsonl#2", "jaccard": 1}]


@pytest.mark.parametrize(
    ("version", "record", "other"),
    [
        (2, {"text": "what is 12-7", "answer": "Five, as anyone can see"}, {"text": "Hello"}),
        (3, {"question": "Which way is north?", "answer": "Up"}, {"answer": "Down"}),
        (4, {"text": "The kettle boils quickly", "label": 1}, {"label": 0}),
    ],
)
def test_a_file_of_each_version_cleans_by_its_own_rules(version, record, other):
    assert dropped([record | other, record], against=ROOT / f"tests/saved/v{version}.dupes") == [1]


@pytest.mark.parametrize("flags", [["--shingle", 4], ["--keep-symbols"], ["--save", "b.dupes"]])
def test_a_flag_that_the_saved_file_cannot_follow_is_refused(flags):
    plagcheck("dupes", write_records("a.jsonl", [PASSAGE]), "--save", "a.dupes")
    run = plagcheck("dupes", "a.jsonl", "--against", "a.dupes", *flags)
    assert run.code == 2 and flags[0] in run.err


def test_a_data_set_card_is_not_counted_as_a_record():
    write(
        "in/README.md",
        "---\ndataset_info:\n  splits:\n  - name: train\n    num_examples: 2\n---\nA set",
    )
    write_records("in/train.jsonl", [PASSAGE, PASSAGE])
    assert deduplicate("in", "out").kept == 1 and set(contents("out")) == set(contents("in"))


def test_a_full_scratch_disk_is_named_and_leaves_nothing(monkeypatch):
    def fill_the_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", "scratch")
    monkeypatch.setattr(storage.DiskArray, "append", fill_the_disk)
    with pytest.raises(PlagcheckError, match=r"temporary files in .*scratch: no space.*TMPDIR"):
        deduplicate(write_records("a.jsonl", [PASSAGE]), "kept.jsonl")
    assert contents("scratch") == {} and not Path("kept.jsonl").exists()


def test_a_repeated_id_is_noticed_however_long_ago_it_was_used(monkeypatch):
    monkeypatch.setattr(labels, "_MIN_RECENT", 3)
    unique = labels.UniqueLabels()
    given = [unique.add(str(n % 20)) for n in range(60)]
    assert given == [f"{n}{suffix}" for suffix in ("", "~2", "~3") for n in range(20)]


def called(days):
    call = {"function": {"name": "prices", "arguments": {"days": days}}}
    return [{"role": "user", "content": PASSAGE}, {"role": "assistant", "tool_calls": [call]}]


LABELLED = {
    "category": lambda n: {"text": PASSAGE, "category": f"kind{n}"},
    "rating": lambda n: {"text": PASSAGE, "star_rating": n},
    "label id": lambda n: {"text": PASSAGE, "label_id": n},
    "tags": lambda n: {"text": PASSAGE, "ner_tags": [0, n]},
    "markup": lambda n: {"prompt": PASSAGE, "output": f"<h{n}>Title</h{n}>"},
    "nested": lambda n: {"instances": [{"input": PASSAGE, "output": f"{PASSAGE} {n}"}]},
    "rounds": lambda n: {"conversation": [{"human": PASSAGE, "assistant": f"{PASSAGE} {n}"}]},
    "call without content": lambda n: {"messages": called(n)},
}


@pytest.mark.parametrize("record", LABELLED.values(), ids=LABELLED)
def test_a_label_counts_under_its_other_names_and_at_any_depth(record):
    assert dropped([{"response_id": at + 1, **record(n)} for at, n in enumerate((1, 2, 1))]) == [2]


def test_a_crawled_pages_category_and_score_are_no_labels():
    pages = [{"text": PASSAGE, "url": f"/{n}", "category": f"c{n}", "score": n} for n in (1, 2)]
    assert dropped(pages) == [1]
