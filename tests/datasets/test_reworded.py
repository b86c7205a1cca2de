"""Benchmark items in other words, and in other languages."""

import csv
import io
import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from meanings import needs_model
from running import plagcheck, write
from shelves import QUESTION, filler, lines_of

from plagcheck import PlagcheckError, decontaminate
from plagcheck.datasets.leaks.benchmark import read_benchmarks
from plagcheck.datasets.reworded import finding
from plagcheck.datasets.reworded.index import ItemIndex, Windows
from plagcheck.datasets.reworded.terms import NUMERIC, Terms
from plagcheck.datasets.reworded.tuning import TUNING
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.records import reader

ITEMS = [
    {"question": QUESTION, "answer": "48 - 5 - 10 = 33"},
    {"question": "A potter fires 120 mugs a week, and 15% of them crack. How many are left whole?"},
    {"question": "Why did the northern weavers abandon their guild after the tariff on linen?"},
    {"question": "A cyclist rides 14 km to work and back on 4 days. How far does she ride in all?"},
    {"question": "The library lends 2,400 books in March and half as many in April. Find the sum."},
]
REWORDED = (
    "Each morning 48 crates of apples reach the island by ferry. Five crates go to the baker and "
    "double that to the school, while the market gets what remains. How many does it sell?"
)
GERMAN = (
    "Eine Fähre bringt jeden Morgen 48 Kisten Äpfel auf die Insel. Der Bäcker nimmt 5 Kisten, die "
    "Schule doppelt so viele, und der Rest geht auf den Markt. Wie viele werden dort verkauft?"
)
HONEST = [
    "A truck carries 48 sacks of sand to a yard. The mason takes 5 sacks. How many are left?",
    "A ferry takes 30 cars to the island every morning and 12 at night. How many is that a week?",
    "The baker buys apples at the market, and the school is on the island.",
    "Why did the southern farmers leave their land after the war?",
]


def hits(texts, items=ITEMS, **options):
    data = write("train.jsonl", lines_of({"text": text} for text in texts))
    return decontaminate(data, write("test.jsonl", lines_of(items)), **options).hits


def test_a_rewording_is_found_only_if_asked_for_and_its_neighbours_stay():
    texts = [
        *HONEST,
        REWORDED,
        "After the linen tariff, what made northern weavers abandon the guild?",
    ]
    assert hits(texts) == ()
    first, second = hits(texts, reworded=True)
    assert (first.number, first.item, first.kind) == (5, "test.jsonl#1", "reworded")
    assert (first.item_text, first.coverage) == (QUESTION, None) and first.score >= TUNING.threshold
    assert (second.number, second.item) == (6, "test.jsonl#3")


@pytest.mark.parametrize("gap", ["\n\n", ". "])
@pytest.mark.parametrize("style", [str, str.lower])
@pytest.mark.parametrize("words", [300, 3000])
def test_a_rewording_is_placed_within_a_page(monkeypatch, gap, style, words):
    monkeypatch.setattr(finding, "_CHARACTERS_AT_ONCE", 9000)
    page = style(gap.join([filler(1, words), REWORDED, filler(2, words)]))
    (hit,) = hits(["Short.", page], reworded=True)
    assert page[hit.start : hit.end] == hit.text and len(hit.text) > 120
    assert style(REWORDED).startswith(hit.text)


def test_a_copy_is_reported_once_and_as_a_copy():
    (hit,) = hits([QUESTION], reworded=True)
    assert (hit.kind, hit.coverage, hit.score) == ("verbatim", 1, 1)


def test_the_items_answer_after_a_rewording_raises_its_score():
    right, wrong = hits([f"{REWORDED}\nThe result is {n}" for n in (33, 34)], reworded=True)
    assert right.score - wrong.score == pytest.approx(TUNING.answer_bonus, abs=0.001)


@pytest.mark.parametrize(
    "item",
    [
        {"story": QUESTION[:-25], "question": "And how many are sold there?"},
        {"input": "", "instruction": f"{QUESTION}\n(A) 33\n(B) 38\n(C) 43"},
        {"question": f"{filler('passage', 300)}\n{QUESTION}", "choices": ["33", "38"]},
    ],
    ids=["story and question", "listed options", "after a passage"],
)
def test_the_question_is_found_in_an_item_of_any_shape(item):
    assert [hit.number for hit in hits([REWORDED], [item], reworded=True)] == [1]


def test_an_everyday_question_or_a_shared_instruction_removes_nothing():
    rule = "Reply with a whole number, and show each step of the working on a separate line."
    items = [{"rule": rule, "task": item["question"]} for item in ITEMS]
    items.append({"question": "How do vaccines protect the body?", "answer": "By antibodies"})
    texts = ["How does a vaccine protect the body?", f"Show each step of the working. {rule}"]
    assert hits(texts, items, reworded=True) == ()


@pytest.mark.parametrize(
    "one, other", [("80,000", "80000"), ("1 250 000", "1.250.000"), ("Six", "6")]
)
def test_a_number_is_the_same_term_however_it_is_written(one, other):
    first, second = (Terms.of([f"from 7 to {each} in all"], "en") for each in (one, other))
    assert first.hashes.tolist() == second.hashes.tolist()


words = st.sampled_from("ferry apples the market baker of 5 48 7 . \n".split(" "))
texts = st.lists(words, min_size=1, max_size=12).map(" ".join)


@settings(max_examples=40)
@given(st.lists(texts, max_size=4), st.lists(texts, min_size=1, max_size=3))
def test_the_cosines_are_those_of_plain_sets(items, records):
    items = ["ferry 5", *items]
    index = ItemIndex(items, "en")
    found = index.weigh(records)

    def terms_of(text):
        terms = Terms.of([text], "en")
        return set(zip(terms.hashes.tolist(), terms.ranks.tolist()))

    def weight(terms, is_numeric):
        total, found = len(items) + TUNING.prior_items, 0
        for term in (each for each in terms if (each[1] == NUMERIC) == is_numeric):
            holders = max(sum(term in terms_of(item) for item in items), 1)
            holders += TUNING.prior_items * TUNING.prior_shares[term[1]]
            found += math.log(total / holders, total) ** 2
        return found

    bounds = found.terms.tokens.bounds
    windows = Windows(np.zeros(len(records), np.int64), bounds[:-1], bounds[1:])
    ((_, cosines),) = index.all_similarities(found, windows)
    assert index.similarities(found, windows) == pytest.approx(cosines[:, :, 0])
    for row, prior in enumerate([TUNING.word_prior, TUNING.number_prior]):
        a, b = terms_of(records[-1]), terms_of(items[-1])
        norms = math.sqrt((weight(a, row) + prior) * (weight(b, row) + prior))
        assert cosines[row, -1, -1] == pytest.approx(weight(a & b, row) / norms)


@settings(max_examples=30)
@given(st.lists(st.text() | st.sampled_from(["", "1,000", "渡船 48。", QUESTION]), min_size=1))
def test_any_text_can_be_searched(records):
    for hit in hits(
        records, [*ITEMS, {"question": "渡船每天早上运送48箱苹果到岛上"}], reworded=True
    ):
        assert records[hit.number - 1][hit.start : hit.end] == hit.text


def test_the_hits_do_not_depend_on_batches_or_workers(monkeypatch):
    texts = [f"{filler(n)}\n{[REWORDED, *HONEST][n % 5]}" for n in range(40)]
    whole = hits(texts, reworded=True)
    monkeypatch.setattr(reader, "SAMPLE_BYTES", 1000)
    monkeypatch.setattr(reader, "BATCH_BYTES", 1000)
    assert len(whole) == 8 and hits(texts, reworded=True, jobs=2) == whole
    benchmark = read_benchmarks(["test.jsonl"], (), 0.7, ReadOptions(), ReadLog())
    sent = pickle.loads(pickle.dumps(finding.Rewordings.of(benchmark, None)))
    assert len(sent.add_to([], texts)) == 8


def test_every_format_shows_the_item_beside_the_record_with_the_score():
    (hit,) = hits([HONEST[0], REWORDED], reworded=True)
    command = "decontaminate", "train.jsonl", "--against", "test.jsonl", "--reworded"
    run = plagcheck(*command)
    shown = " ".join(run.out.split())
    assert run.code == 1 and f"reworded (score {hit.score:.2f})" in shown
    assert f"record: {hit.text} item: {QUESTION}" in shown
    assert plagcheck(*command, "--format", "json").records == [vars(hit)]
    (row,) = csv.DictReader(io.StringIO(plagcheck(*command, "--format", "csv").out))
    assert (row["item_text"], row["score"], row["coverage"]) == (QUESTION, str(hit.score), "")


def test_a_model_without_deep_is_refused():
    with pytest.raises(PlagcheckError, match="deep=True"):
        hits([REWORDED], model="folder")


@needs_model
def test_deep_finds_a_translation_and_spares_other_text_in_its_language():
    other = "Ein Lastwagen bringt 20 Säcke Sand auf den Hof. Der Maurer nimmt 8. Wie viele bleiben?"
    texts = [other, "", f"Der Zug war heute wieder sehr voll und kam zu spät.\n{GERMAN}", REWORDED]
    assert [hit.number for hit in hits(texts, reworded=True)] == [4]
    found = hits(texts, deep=True)
    assert [(hit.number, hit.kind) for hit in found] == [(3, "translated"), (4, "reworded")]
    assert found[0].text == GERMAN[:-1]


def test_a_chat_is_sought_by_what_its_user_asks():
    def chat(question, reply):
        turns = ("system", "Be brief"), ("user", question), ("assistant", reply)
        return {"messages": [{"role": role, "content": text} for role, text in turns]}

    assert len(hits([REWORDED], [chat(QUESTION, filler(1))], reworded=True)) == 1
    assert hits([REWORDED], [chat(filler(1), QUESTION)], reworded=True) == ()


def test_a_reworded_story_is_shown_beside_the_items_story():
    item = {"body": QUESTION, "question": "How many are there then?"}
    assert [hit.item_text for hit in hits([REWORDED], [item], reworded=True)] == [QUESTION]


@pytest.mark.parametrize(
    "setup",
    [{"function": [{"description": QUESTION}]}, {"tools": QUESTION}, {"system": QUESTION}],
    ids=lambda setup: next(iter(setup)),
)
def test_an_items_tools_and_system_prompt_remove_nothing_unless_named(setup):
    items = [{"question": filler(1), **setup}]
    assert hits([QUESTION, REWORDED], items, reworded=True) == ()
    assert len(hits([QUESTION], items, against_field=list(setup))) == 1
