"""The other documents show what is usual, which both spares honest text and exposes a rewrite."""

import pytest
from essays import ANSWERS, JOBS_RETOLD, PATTERNS_RETOLD, edited
from prose import (
    CLOSING,
    DANCE,
    JOBS,
    LENS_REWORDED,
    LIGHTS,
    MIDDLE,
    OPENING,
    QUEEN,
    own_words,
    paragraphs,
    quoted,
    sample,
)
from running import ROOT

from plagcheck import Document, build_index
from plagcheck.detect.settings import Settings
from plagcheck.detect.within_set import compare_set
from plagcheck.index.job import Job

ARTICLES = [sample(f"corpus/{path.name}") for path in sorted((ROOT / "data/corpus").iterdir())]
OTHER_TOPICS = [
    *paragraphs("corpus/lighthouses.txt")[1:4],
    *paragraphs("corpus/honeybees.txt")[1:4],
    *paragraphs("corpus/printing.txt")[1:3],
]


def numbered(texts):
    return [Document(str(at), text) for at, text in enumerate(texts)]


def pairs_in(texts):
    """Every pair that has a passage, flagged or not."""
    _, pairs = compare_set(numbered(texts), Settings(ignore_common="auto"), Job())
    return {tuple(sorted((int(pair.a), int(pair.b)))) for pair in pairs}


def test_honest_answers_to_one_question_make_no_pair():
    assert pairs_in(ANSWERS) == set()


def test_a_copied_answer_is_the_only_pair_among_honest_ones():
    assert pairs_in([*ANSWERS, edited(ANSWERS[4], 1, 8)]) == {(4, len(ANSWERS))}


@pytest.mark.parametrize("at", [1, 2, 6, 7, 9])
def test_an_honest_answer_has_no_source_among_other_answers_to_the_question(at):
    index = build_index(numbered(ANSWERS[:at] + ANSWERS[at + 1 :]))
    assert index.check_text(ANSWERS[at]).passages == ()


@pytest.mark.parametrize("rewrite", [JOBS_RETOLD, PATTERNS_RETOLD], ids=["bees", "lights"])
def test_a_thorough_rewrite_is_found_where_no_other_source_comes_close(rewrite):
    """Against the article alone, either paragraph could pass for honest text on its topic."""
    index = build_index(numbered([*ARTICLES, *ANSWERS[:4]]))
    result = index.check_text(f"{rewrite}\n\n{sample('suspects/original.txt')}")
    ((kind, text),) = quoted(result)
    assert kind == "reworded"
    assert text in rewrite and 2 * len(text) > len(rewrite)


@pytest.mark.parametrize("original", [JOBS, DANCE, QUEEN], ids=["jobs", "dance", "queen"])
def test_many_rewordings_of_one_text_do_not_excuse_one_more(original):
    index = build_index(numbered(edited(original, seed, 5) for seed in range(12)))
    assert index.check_text(edited(original, 50, 4)).score > 0.8


@pytest.mark.parametrize(("one", "other"), [(0, 2), (2, 6), (5, 9)])
def test_the_only_two_classmates_who_chose_a_question_make_no_pair(one, other):
    assert pairs_in([ANSWERS[one], ANSWERS[other], *OTHER_TOPICS]) == set()


@pytest.mark.parametrize(("source", "suspect"), [(1, 8), (2, 11), (9, 10)])
def test_the_only_text_on_its_topic_in_a_small_index_is_no_source_of_an_answer(source, suspect):
    index = build_index(numbered([ANSWERS[source], *OTHER_TOPICS]))
    assert index.check_text(ANSWERS[suspect]).passages == ()


def test_a_short_stock_sentence_is_no_rewording_even_if_only_one_source_has_it():
    stock = "Further research is {} to confirm these preliminary findings."
    index = build_index(numbered([*ARTICLES, f"{MIDDLE} {stock.format('required')}"]))
    assert index.check_text(f"{OPENING} {stock.format('needed')} {CLOSING}").passages == ()


def test_a_short_text_finds_its_source_though_others_share_as_many_rare_words():
    """Only "warm summer morning" leads to the source, and five other documents have it too."""
    source = (
        "An old red fox ran by the big elm, hid in a dry pit, ate a fat hen and lay in warm summer "
        "morning sun."
    )
    suspect = (
        "An old fox ran to the big elm, sat in the dry pit, ate one fat hen, then lay on warm "
        "summer morning dew."
    )
    others = [f"{own_words(seed, 30)} It was a warm summer morning." for seed in range(5)]
    result = build_index(numbered([source, *others, *ARTICLES])).check_text(suspect)
    assert [each.source for each in result.sources] == ["0"]


def test_many_copies_of_a_source_do_not_hide_its_rewording():
    index = build_index(numbered([*ARTICLES, *[LIGHTS] * 5]))
    assert index.check_text(LENS_REWORDED).score > 0.9
