"""Items whose question is too short to flag by itself: their fields are judged together."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import write
from shelves import filler, lines_of

from plagcheck.datasets.api import decontaminate
from plagcheck.datasets.leaks.substrings import MIN_PATTERN_BYTES, SubstringIndex

QUESTION, OPTIONS = "What is a dulcimer?", ["an instrument", "a sweet", "a boat", "a moth"]
DAYS = ["Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]


def hits(records, items):
    records = [{"text": each} if isinstance(each, str) else each for each in records]
    data, benchmark = write("train.jsonl", lines_of(records)), write("test.jsonl", lines_of(items))
    return decontaminate(data, benchmark).hits


def flagged(records, items):
    return sorted({hit.number for hit in hits(records, items)})


def listed(labels, options=OPTIONS, question=QUESTION):
    return "\n".join([question, *(f"{label} {each}" for label, each in zip(labels, options))])


SHAPES = {
    "a list": {"question": QUESTION, "choices": OPTIONS, "answer": 0},
    "columns": {"question": QUESTION, **dict(zip("ABCD", OPTIONS)), "answer": "A"},
    "named columns": {"q": QUESTION, **{f"option_{n}": each for n, each in enumerate(OPTIONS)}},
    "texts and labels": {"question": QUESTION, "choices": {"text": OPTIONS, "label": [*"ABCD"]}},
    "objects": {
        "question": {
            "stem": QUESTION,
            "choices": [{"text": text, "label": label} for text, label in zip(OPTIONS, "ABCD")],
        }
    },
    "in the question": {"input": listed(["Options:\n(A)", "(B)", "(C)", "(D)"]), "target": "(A)"},
}


@pytest.mark.parametrize("item", SHAPES.values(), ids=SHAPES)
def test_a_short_question_is_found_with_its_options_under_any_labels(item):
    copies = [
        listed(["A.", "B.", "C.", "D."]),
        listed(["1)", "2)", "3)", "4)"], OPTIONS[::-1]).upper(),
        listed(["(i)", "(ii)", "(iii)", "(iv)"]),
        listed([f"Option {letter}:" for letter in "WXYZ"]),
        {"choices": OPTIONS, "question": QUESTION},
        f"{filler(0)} {json.dumps(item)} {filler(1)}",
    ]
    innocent = [
        QUESTION,
        ", ".join(OPTIONS),
        listed("ABCD", ["a boat", "a hat", "a dance", "a fish"]),
        f"{QUESTION} {filler(0, 100)} {', '.join(OPTIONS)}",
    ]
    assert flagged([*copies, *innocent], [item]) == [1, 2, 3, 4, 5, 6]


def test_the_hit_runs_from_the_question_to_the_last_option():
    copy = listed(["A.", "B.", "C.", "D."])
    (hit,) = hits([f"Café. {copy}. The end."], [SHAPES["a list"]])
    assert (hit.text, hit.item_field, hit.coverage) == (copy, "question", 1)


def test_a_list_that_matches_the_options_alone_stays():
    item = {"question": "On which day does the village hold its weekly market?", "choices": DAYS}
    assert flagged([f"days = {DAYS}", item["question"]], [item]) == [2]


def test_options_that_are_several_sentences_identify_their_item():
    options = [filler(n, 10) for n in range(4)]
    item = {"question": "Which is right?", "choices": options}
    assert flagged([options[0], " ".join(options)], [item]) == [2]


def test_a_lone_field_named_a_is_an_answer_and_no_option():
    assert flagged([filler(1)], [{"q": filler(0), "a": filler(1)}]) == [1]


def test_a_stock_question_is_found_only_with_the_options_of_one_item():
    stem = "Which of the following statements is true?"
    options = [[filler(f"{n}{letter}", 3) for letter in "abcd"] for n in range(5)]
    items = [{"question": stem, "choices": each} for each in options[:4]]
    records = [listed("ABCD", each, stem) for each in options[3:]]
    assert [(hit.number, hit.item) for hit in hits(records, items)] == [(1, "test.jsonl#4")]


def test_a_short_question_is_found_with_its_answer():
    item = {"question": "Can owls swim?", "answer": "No, owls do not swim"}
    chat = [{"role": "user", "content": "can owls swim"}, {"role": "ai", "content": item["answer"]}]
    records = [
        {"messages": chat},
        item["question"],
        item["answer"],
        "Can owls swim? Yes.",
    ]
    assert flagged(records, [item]) == [1]


@pytest.mark.parametrize("answer", ["Jane Austen", 1815])
def test_an_answer_of_a_word_or_two_counts_with_its_question(answer):
    item = {"topic": "books", "question": "Name Emma's author or year", "answer": answer}
    records = [item, f"{item['question']} Books!", f"{item['question']} {answer}0{answer}x"]
    assert flagged(records, [item]) == [1]


FORMULAS = [
    "((7*-3)-(4+9))*2=",
    "( ( 7 * -3 ) - ( 4 + 9 ) ) * 2 =",
    "Close these: [ { ( < > ) ( [ ] )",
    "∀ x ∈ ∅ ∃ y ∉ ∅ ⊢ ⊥ ∧ ⊤ ∨ ⊥",
    'What does <path d="M 4.5,2.25 L 9.5,7.75 L 1.5,3.25"/> draw?',
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_an_item_of_symbols_is_found_by_its_exact_characters(formula):
    other = formula.translate(str.maketrans("*[∧4", "+(∨8"))
    assert flagged([other, f"Solve. {formula}\nA: ..."], [{"input": formula}]) == [2]


def test_items_that_differ_only_in_their_symbols_are_told_apart():
    task = "Complete the rest of this sequence, so that all the brackets are closed:"
    texts = [f"{task} {' '.join(brackets)}" for brackets in ("([{", "[[<", "{<(", "<<[", "(((")]
    found = hits(texts[3:], [{"input": text} for text in texts[:4]])
    assert [(hit.number, hit.item) for hit in found] == [(1, "test.jsonl#4")]


@given(
    st.lists(st.text("ab", min_size=MIN_PATTERN_BYTES, max_size=14).map(str.encode), max_size=6),
    st.lists(st.lists(st.integers(0, 9), max_size=5), max_size=4),
)
def test_the_substring_index_finds_what_a_plain_search_finds(patterns, recipes):
    pieces = [*patterns, *(b"a" * length for length in range(10))]
    texts = [b"".join(pieces[at] for at in recipe) for recipe in recipes]
    expected = {(t, p) for t, text in enumerate(texts) for p, x in enumerate(patterns) if x in text}
    assert SubstringIndex([(each, at) for at, each in enumerate(patterns)]).find(texts) == expected


KEYED = {
    "from 0": lambda at: {"choices": OPTIONS, "answer": at},
    "from 1": lambda at: {**{f"option{n + 1}": o for n, o in enumerate(OPTIONS)}, "label": at + 1},
    "letter": lambda at: {
        "choices": {"text": OPTIONS, "label": [*"ABCD"]},
        "answerKey": "ABCD"[at],
    },
}


@pytest.mark.parametrize("keyed", KEYED.values(), ids=KEYED)
def test_a_short_question_is_found_with_only_its_right_option(keyed):
    items = [
        {"question": "What is a dulcimer for?", **keyed(0)},
        {"question": "What is a cinnabar?", **keyed(3)},
    ]
    records = [f"Q: {item['question']} A: {option}" for item in items for option in OPTIONS]
    assert flagged(records, items) == [1, 8]


@pytest.mark.parametrize(
    "question",
    [
        "Why do leaves change colour in autumn?",
        "What is the difference between weather and climate?",
    ],
)
def test_an_everyday_question_needs_its_options_or_its_answer(question):
    item = {"question": question, "choices": ["Less light", "More rain", "Frost"], "answer": 0}
    records = [f"I wonder. {question} It is a long story.", f"{question} Less light."]
    assert flagged(records, [item]) == [2]
    assert flagged(records, [{"question": question}]) == [1, 2]


CLOSING = "where the fraction is in lowest terms. Give the sum of its numerator and denominator."


@pytest.mark.parametrize(
    "items",
    [
        [f"Let 3/4 + 5/6 = p/q, {CLOSING}", filler(1), filler(2)],
        [f"The area is p/q, {CLOSING}", f"{filler(0)} p/q, {CLOSING}", filler(1), filler(2)],
    ],
    ids=["its numbers are missing", "its own words are missing"],
)
def test_a_stock_closing_sentence_removes_nothing(items):
    records = [f"The slope of the tangent comes to p/q, {CLOSING}", f"Problem: {items[0]}"]
    assert flagged(records, [{"problem": each} for each in items]) == [2]
