"""What counts as holding a benchmark item."""

import json
import re
import textwrap
import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import write
from shelves import ANSWER, QUESTION, filler, lines_of, write_benchmark

from plagcheck import BloomFilter, Document, PlagcheckError, ReadError
from plagcheck.datasets.api import decontaminate
from plagcheck.datasets.leaks.letters import Letters, letter_bytes

INSTRUCTION = "Read the problem below, think step by step, and put your final answer in a box."


def hits(records, items=None, **options):
    records = [{"text": each} if isinstance(each, str) else each for each in records]
    benchmark = write("test.jsonl", lines_of(items)) if items else write_benchmark()
    return decontaminate(write("train.jsonl", lines_of(records)), benchmark, **options).hits


def numbers(records, items=None, **options):
    return [hit.number for hit in hits(records, items, **options)]


RESTYLINGS = {
    "as it is": str,
    "upper case": str.upper,
    "no punctuation": lambda text: re.sub(r"[.,?]", "", text),
    "no spaces": lambda text: text.replace(" ", ""),
    "wrapped": lambda text: text.replace(" ", "\n  "),
    "other numbers": lambda text: text.replace("48", "1,250").replace("5 c", "7.5 c"),
    "numbers in words": lambda text: text.replace("48", "sixty").replace("5 c", "nine c"),
    "full width": lambda text: "".join(chr(ord(c) + 0xFEE0) if c > " " else c for c in text),
    "HTML": lambda text: " ".join(f'<span class="w">{w}</span>&nbsp;' for w in text.split()),
    "line breaks": lambda text: text.replace(" ", "<br />"),
    "escaped line ends": lambda text: text.replace(" ", "\\n"),
    "escaped letters": lambda text: text.replace("e", "\\u0065").replace(" ", "\\r\\n\\t"),
    "one word changed": lambda text: text.replace("baker", "grocer"),
}


@pytest.mark.parametrize("restyle", RESTYLINGS.values(), ids=RESTYLINGS)
def test_restyling_does_not_hide_an_item(restyle):
    (hit,) = hits([filler(0), f"{filler(1)} {restyle(QUESTION)} {filler(2)}"])
    assert (hit.document, hit.item, hit.item_field) == ("train.jsonl#2", "test.jsonl#1", "question")


@pytest.mark.parametrize("words", [0, 10, 50_000])
def test_the_offsets_give_the_item_however_long_the_record_is(words):
    text = f"Café 😀 <b>{filler(0, words)}</b> {ANSWER} {filler(1, words)}"
    (hit,) = hits([{"title": "A note", "body": text}])
    assert (hit.field, hit.item_field, hit.coverage) == ("body", "answer", 1)
    assert text[hit.start : hit.end] == hit.text == ANSWER[:-1]


def test_an_item_is_found_at_every_alignment_with_the_screen():
    item = "Which river flows through the old town?"
    records = [f"{'x' * shift} {item}" for shift in range(20)]
    assert numbers(records, [{"question": item}]) == list(range(1, 21))


def test_coverage_decides_whether_a_part_is_enough():
    most, half = QUESTION[: int(0.9 * len(QUESTION))], QUESTION[: len(QUESTION) // 2]
    found = [numbers([QUESTION, most, half], coverage=least) for least in (1, 0.7, 0.3)]
    assert found == [[1], [1, 2], [1, 2, 3]]


def test_phrases_scattered_over_a_long_record_are_no_copy():
    pieces = [QUESTION[at : at + 45] for at in range(0, len(QUESTION), 25)]
    assert numbers([f" {filler(0, 300)} ".join(pieces)]) == []


def test_short_and_stock_fields_flag_nothing():
    items = [
        {"task": INSTRUCTION, "question": f"{INSTRUCTION} {filler(n, 10)}", "answer": answer}
        for n, answer in enumerate(["Yes", "No", "None of the above", "It is not known"] * 3)
    ]
    innocent = ["Yes", "None of the above", INSTRUCTION, f"{INSTRUCTION} {filler('x', 10)}"]
    assert numbers([*innocent, filler(3, 10)], items) == [5]


def test_a_set_phrase_of_a_few_items_flags_nothing():
    stem = "Which of the following statements about the passage is correct?"
    items = [{"q": stem if n < 3 else filler(n, 8), "a": filler(-n, 8)} for n in range(100)]
    assert numbers([stem, filler(50, 8)], items) == [2]


def test_a_question_that_is_listed_for_each_of_its_answers_is_no_set_phrase():
    items = [{"q": filler(n // 4, 8), "a": filler(f"a{n}", 8)} for n in range(100)]
    assert numbers([filler(3, 8)], items) == [1] * 4


def test_an_item_that_the_benchmark_repeats_is_not_stock():
    assert numbers([QUESTION], [{"question": QUESTION}] * 5 + [{"question": ANSWER}]) == [1] * 5


def test_items_told_apart_only_by_their_numbers_must_match_with_them():
    pattern = "What is the remainder when {} is divided by {}?"
    items = [{"question": pattern.format(1000 + 37 * n, n + 2)} for n in range(40)]
    (hit,) = hits([pattern.format(9999, 7), f"Q: {pattern.format(1037, 3)}"], items)
    assert (hit.number, hit.item) == (2, "test.jsonl#2")


@pytest.mark.parametrize(
    "item",
    [
        "渡船每天早上运送苹果到岛上，面包师拿走一些，其余的送到市场，还剩多少箱？",
        "Паром каждое утро привозит на остров яблоки. Сколько ящиков остаётся для рынка?",
        "나룻배가 매일 아침 사과 상자를 섬으로 나릅니다. 시장에는 몇 상자가 남습니까?",
        "Le bac apporte des pommes à l'île dès l'aube. Combien en reste-t-il pour le marché ?",
    ],
)
def test_items_in_other_scripts_are_found(item):
    records = [item[::-1], f"{filler(0)} {item.upper()}", unicodedata.normalize("NFD", item)]
    assert numbers(records, [{"question": item}]) == [2, 3]


def test_an_item_that_is_markup_is_found_as_it_is_stored():
    item = f"<script>{filler(0)}</script><p hidden>{filler(1)}</p><p>Why is this blank?</p>"
    assert numbers([item, "<p>Why is this blank?</p>"], [{"question": item}]) == [1]


def test_every_field_of_a_record_is_searched_unless_some_are_named():
    records = [
        {"prompt": QUESTION, "reply": filler(0)},
        {"prompt": filler(1), "reply": ANSWER},
        {"messages": [{"role": "system", "content": "Hi"}, {"role": "user", "content": QUESTION}]},
        {"conversations": [{"from": "gpt", "value": ANSWER}]},
    ]
    fields = ["prompt", "reply", "messages[1].content", "conversations[0].value"]
    assert [hit.field for hit in hits(records)] == fields
    assert numbers(records, text_field="reply") == [2]
    assert numbers(records, text_field=["reply", "messages"]) == [2, 3]
    assert numbers(records, against_field="question") == [1, 3]


def test_a_filter_that_lets_everything_through_removes_nothing_more(monkeypatch):
    records = [filler(n) for n in range(50)] + [QUESTION]
    monkeypatch.setattr(BloomFilter, "contains_many", lambda _, items: np.ones(len(items), bool))
    assert numbers(records) == [51]


def test_a_text_that_only_the_screen_takes_for_an_item_stays():
    item = "паром каждое утро привозит на остров яблоки для рынка и для школы"
    twin = "".join(chr(ord(letter) + 0x1000) if letter > " " else letter for letter in item)
    assert letter_bytes([twin]) == letter_bytes([item])
    assert numbers([twin, item], [{"question": item}]) == [2]


@given(st.lists(st.text(max_size=30) | st.text("aB1 .é水한", max_size=30), max_size=5))
def test_the_screen_and_the_verifier_see_the_same_letters(texts):
    for text, screened in zip(texts, letter_bytes(texts), strict=True):
        letters = Letters.of(text, with_digits=True)
        assert screened == bytes(ord(c) & 255 | (ord(c) > 127) << 7 for c in letters.text)
        assert all(0 <= place < len(text) for place in letters.places)


def test_a_benchmark_may_be_documents_or_text_files():
    write("train.jsonl", lines_of([{"text": QUESTION}, {"text": ANSWER}, {"text": filler(0)}]))
    cleaned = decontaminate("train.jsonl", [Document("q", QUESTION), write("b/a.txt", ANSWER)])
    assert (cleaned.kept, cleaned.removed) == (1, 2)
    assert [hit.item for hit in cleaned.hits] == ["q", "b/a.txt"]


@pytest.mark.parametrize("coverage", [0, -1, 70, float("nan")])
def test_a_coverage_out_of_range_is_refused(coverage):
    with pytest.raises(ValueError, match="above 0 and at most 1"):
        hits([QUESTION], coverage=coverage)


def test_a_benchmark_that_could_flag_nothing_is_refused():
    with pytest.raises(PlagcheckError, match="too short or too common"):
        hits([QUESTION], [{"text": "None of the above"}])


def test_a_benchmark_that_is_partly_unreadable_is_refused():
    write("test.jsonl", json.dumps({"question": QUESTION}) + "\n{broken\n")
    with pytest.raises(ReadError, match="line 2"):
        decontaminate(write("train.jsonl", lines_of([{"text": ANSWER}])), "test.jsonl")


def test_a_command_of_latex_is_no_escape():
    item = r"Is $a \times b \neq \theta \times \rho$ when $\tan \theta \to \nu \times c$ holds?"
    assert numbers([item.replace("\\", ""), json.dumps(item)], [{"question": item}]) == [1, 2]


def test_an_item_over_two_fields_is_placed_in_the_one_that_has_most():
    (hit,) = hits([{"instruction": QUESTION[:66], "input": QUESTION[66:]}])
    assert (hit.field, hit.text, hit.coverage) == ("input", QUESTION[66:-1], 1)


ITEMS = [filler(f"q{n}") for n in range(11)] + [QUESTION]
LISTED = {
    "lines.txt": "\r\n".join(ITEMS),
    "instructed.txt": "\n".join(f"{INSTRUCTION} {item}" for item in ITEMS),
    "wrapped.txt": "\n\n".join(textwrap.fill(item, 72) for item in ITEMS),
    "columns.json": json.dumps({"id": list(range(12)), "text": ITEMS}),
    "list.json": json.dumps({"questions": ITEMS}),
    "keyed.json": json.dumps({f"q{n}": item for n, item in enumerate(ITEMS)}),
    "described.json": json.dumps({"about": filler("about"), "questions": ITEMS}),
    "turns.jsonl": lines_of([{"turns": ITEMS[:6]}, {"turns": ITEMS[6:]}]),
}


@pytest.mark.parametrize("name", LISTED)
def test_each_line_or_entry_of_a_benchmark_is_looked_for(name):
    texts = [INSTRUCTION, f"{filler(0)} {QUESTION}", QUESTION[:75]]
    data = write("train.jsonl", lines_of({"text": text} for text in texts))
    assert decontaminate(data, write(name, LISTED[name])).names == ("train.jsonl#2",)


def test_short_lines_without_punctuation_are_items_each():
    lines = [filler(n, 7 + n % 6).lower().replace(".", "") for n in range(30)]
    data = write("train.jsonl", lines_of([{"text": lines[5]}]))
    (hit,) = decontaminate(data, write("b.txt", "\n".join(lines))).hits
    assert hit.item == "b.txt#6"


def test_a_text_of_very_short_lines_is_still_found_whole():
    data = write("train.jsonl", lines_of([{"text": QUESTION}]))
    assert decontaminate(data, write("b.txt", textwrap.fill(QUESTION, 20))).removed == 1


def test_one_option_of_a_question_or_one_line_of_a_readme_flags_nothing():
    write("b/test.jsonl", lines_of([{"question": QUESTION, "choices": ITEMS[:4]}]))
    write("b/README.txt", "\n".join(ITEMS[4:8]))
    data = write("train.jsonl", lines_of({"text": text} for text in ITEMS))
    assert decontaminate(data, "b").names == ("train.jsonl#12",)
