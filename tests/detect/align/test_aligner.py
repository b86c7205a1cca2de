"""Passages: what is found, where its edges lie, and who is left alone."""

import random
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from languages import TEXTS
from prose import (
    BEES,
    BEES_SUMMARY,
    CLOSING,
    DANCE,
    JOBS,
    LENS,
    LENS_REWORDED,
    LIGHTS,
    MIDDLE,
    NECTAR,
    ON_BEES,
    OPENING,
    QUEEN,
    TIDES,
    aligned,
    paragraphs,
    quoted,
    sample,
)

from plagcheck.detect.texts.measures import common_subsequence

WORDS = st.lists(st.sampled_from("red fox ran over the old stone wall".split()), max_size=120)


def test_a_pasted_paragraph_has_exact_edges_on_both_sides():
    result = aligned(f"{OPENING} {DANCE} {CLOSING}", BEES)
    assert quoted(result) == [("verbatim", DANCE)]
    (passage,) = result.passages
    assert BEES[passage.source_start : passage.source_end] == DANCE
    assert passage.source_line == 7


def test_case_spacing_and_punctuation_do_not_make_a_copy_reworded():
    copy = DANCE.upper().replace(" ", "\r\n  ").replace(",", " -")
    assert quoted(aligned(f"{OPENING} {copy} {CLOSING}", BEES)) == [("verbatim", copy)]


def test_a_reworded_paragraph_is_one_passage_with_tight_edges():
    result = aligned(f"{OPENING} {LENS_REWORDED} {CLOSING}", LIGHTS)
    assert quoted(result) == [("reworded", LENS_REWORDED)]
    assert result.passages[0].source_text == LENS


def test_swapping_every_fourth_word_hides_nothing():
    words = DANCE.split()
    words[1::4] = (f"zz{at}" for at in range(len(words[1::4])))
    result = aligned(f"{OPENING} {' '.join(words)}. {CLOSING}", BEES)
    assert result.containment == 0
    assert [passage.source_text for passage in result.passages] == [DANCE]


def test_shuffling_the_words_of_each_sentence_hides_nothing():
    shuffle = random.Random(1).sample
    sentences = [shuffle(words := each.split(), len(words)) for each in JOBS[:-1].split(". ")]
    copy = " ".join(" ".join(words).capitalize() + "." for words in sentences)
    assert quoted(aligned(f"{OPENING} {copy} {CLOSING}", BEES)) == [("reworded", copy)]


def test_a_summary_is_one_passage_over_a_long_stretch_of_the_source():
    result = aligned(f"{OPENING}\n\n{BEES_SUMMARY}\n\n{CLOSING}", BEES)
    assert quoted(result) == [("reworded", BEES_SUMMARY)]
    assert JOBS in result.passages[0].source_text
    assert DANCE in result.passages[0].source_text


@pytest.mark.parametrize("copies", [(JOBS, DANCE), (NECTAR, QUEEN)])
def test_the_writers_own_words_between_two_copies_stay_out(copies):
    result = aligned(f" {MIDDLE} ".join(copies), BEES)
    assert quoted(result) == [("verbatim", copy) for copy in copies]


def test_text_on_the_same_topic_beside_a_copy_stays_out():
    assert quoted(aligned(f"{ON_BEES} {DANCE}", BEES)) == [("verbatim", DANCE)]


@pytest.mark.parametrize("honest", [ON_BEES, sample("suspects/original.txt"), TIDES])
@pytest.mark.parametrize("source", [BEES, LIGHTS], ids=["bees", "lights"])
def test_honest_text_has_no_passage(honest, source):
    assert aligned(honest, source).passages == ()


def test_one_part_of_an_article_is_no_summary_of_the_rest():
    parts = paragraphs("corpus/glaciers.md")
    half = len(parts) // 2
    assert aligned("\n\n".join(parts[half:]), "\n\n".join(parts[:half])).score == 0


def test_a_short_copy_within_a_sentence_is_not_stretched_to_its_ends():
    copy = "shaking her abdomen, circles back to the start, and runs again"
    result = aligned(f"{OPENING} My cat keeps {copy} daily. {CLOSING}", BEES)
    assert quoted(result) == [("verbatim", copy)]


def test_short_quotations_among_the_writers_own_words_stay_apart():
    copies = [" ".join(each.split()[3:13]) for each in (QUEEN, JOBS, DANCE)]
    result = aligned(f"{copies[0]} {MIDDLE} {copies[1]} {CLOSING} {copies[2]}", BEES)
    assert [passage.kind for passage in result.passages] == ["verbatim"] * 3


def test_two_tables_of_different_measurements_share_nothing():
    roll = random.Random(1).randrange
    days = [f"2024-01-{day:02}" for day in range(1, 31)]
    tables = ["\n".join(f"{day},{roll(40)},{roll(99)}.{roll(9)}" for day in days) for _ in "ab"]
    assert aligned(*tables).passages == ()


@pytest.mark.parametrize("distinct", [30, 200])
def test_texts_of_one_small_vocabulary_are_no_rewording(distinct):
    words, choices = list(dict.fromkeys(BEES.split()))[:distinct], random.Random(1).choices
    assert aligned(*(" ".join(choices(words, k=300)) for _ in "ab")).passages == ()


@pytest.mark.parametrize("language", ["chinese", "japanese", "thai"])
def test_changing_a_character_here_and_there_hides_no_unspaced_text(language):
    source = f"{TEXTS[language]}{TEXTS[language][::-1]}"
    edited = "".join("口" if at % 11 == 5 else each for at, each in enumerate(source))
    assert aligned(edited, source).score > 0.8


def test_min_words_is_the_shortest_passage():
    suspect = f"{OPENING} Nectar arrives at the hive thin and watery {CLOSING}"
    assert [p.words for p in aligned(suspect, BEES, min_words=8).passages] == [8]
    assert aligned(suspect, BEES, min_words=9).passages == ()


@pytest.mark.parametrize("language", TEXTS)
def test_a_copied_sentence_is_found_in_any_script(language):
    copy = TEXTS[language]
    result = aligned(f"{OPENING}\n{copy}\n{CLOSING}", f"{MIDDLE}\n{copy}\n{JOBS}")
    assert quoted(result) == [("verbatim", copy)]


@pytest.mark.parametrize(
    ("source", "suspect"),
    [
        (
            "Старый паром ушёл задолго до рассвета, и младшая дочь пекаря сосчитала все рыбацкие "
            "лодки у крутого берега, пока густой туман медленно закрывал деревянную пристань.",
            "Задолго до рассвета старые паромы ушли, а младшие дочери пекарей сосчитали рыбацкую "
            "лодку на крутом берегу, когда густые туманы медленно закрывали деревянные пристани.",
        ),
        (
            "渡船在天亮以前就离开了，面包师的女儿数了河边所有的小船，然后沿着石头小路走回村子，"
            "把新鲜的面包送给住在磨坊旁边的老人。",
            "渡船在天亮之前就离开了，面包师的孩子数了河边全部的小船，接着沿着石头小路跑回村子，"
            "把新鲜的馒头送给住在磨坊附近的老人。",
        ),
    ],
    ids=["stemmed", "unspaced"],
)
def test_rewording_is_found_beyond_english(source, suspect):
    assert quoted(aligned(suspect, source)) == [("reworded", suspect)]


@given(WORDS, WORDS)
def test_passages_never_overlap_and_verbatim_ones_are_verbatim(suspect, source):
    result = aligned(" ".join(suspect), " ".join(source))
    assert 0 <= result.score <= 1
    assert all(a.end <= b.start for a, b in zip(result.passages, result.passages[1:]))
    for passage, (kind, text) in zip(result.passages, quoted(result)):
        assert (text == passage.source_text) == (kind == "verbatim")


@given(WORDS, WORDS)
def test_every_eight_shared_words_in_a_row_touch_a_passage(suspect, source):
    result, padded = aligned(" ".join(suspect), " ".join(source)), f" {' '.join(source)} "
    for at in range(len(suspect) - 7):
        if f" {(run := ' '.join(suspect[at : at + 8]))} " in padded:
            start = sum(len(word) + 1 for word in suspect[:at])
            assert any(p.start < start + len(run) and start < p.end for p in result.passages)


@given(*[st.lists(st.integers(0, 4), max_size=80)] * 2)
def test_the_bitwise_subsequence_equals_the_table(left, right):
    row = [0] * (len(right) + 1)
    for item in left:
        above = row.copy()
        for at, other in enumerate(right):
            row[at + 1] = above[at] + 1 if item == other else max(above[at + 1], row[at])
    assert common_subsequence(left, right) == row[-1]


@pytest.mark.parametrize("unit", ["ferry ", "the ferry left before dawn with nine goats aboard. "])
def test_memory_grows_in_step_with_repetitive_text(unit):
    peaks = []
    for count in (4_000, 16_000):
        tracemalloc.start()
        result = aligned(f"{OPENING} {unit * count}", f"{unit * (count // 2)} {CLOSING}")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert result.score > 0.99
    assert peaks[1] < 6 * peaks[0]
