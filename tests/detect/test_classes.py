"""A match is judged against what the others wrote, and commonness never excuses long copying."""

import pytest
from essays import edited
from prose import (
    BEES,
    CLOSING,
    DANCE,
    JOBS,
    LENS,
    LENS_REWORDED,
    LIGHTS,
    MIDDLE,
    OPENING,
    TIDES,
    aligned,
    own_words,
    quoted,
)
from running import plagcheck, write

from plagcheck import Document, build_index
from plagcheck.detect.settings import Settings
from plagcheck.detect.within_set import compare_set
from plagcheck.index.job import Job

PROMPT = "Should our school allow students to use their phones during lunch and free periods?"


def flagged(texts, **settings):
    documents = [Document(f"{at:02}", text) for at, text in enumerate(texts)]
    _, pairs = compare_set(documents, Settings(**{"ignore_common": "auto", **settings}), Job())
    return [pair for pair in pairs if pair.flagged]


def members(pairs):
    return sorted({int(name) for pair in pairs for name in (pair.a, pair.b)})


def test_the_prompt_that_everyone_repeats_pairs_no_one_unless_asked():
    for number in range(12):
        write(f"class/{number}.txt", f"{PROMPT} {own_words(number)}")
    run = plagcheck("pairs", "class")
    assert run.code == 0
    assert run.out.count("allow students") == 1
    assert (
        len(plagcheck("pairs", "class", "--ignore-common", "off", "--format", "json").records) == 66
    )


def test_check_counts_common_wording_unless_asked():
    index = build_index(Document(str(n), f"{PROMPT} {own_words(n)}") for n in range(12))
    suspect = f"{PROMPT} {own_words('mine')}"
    assert index.check_text(suspect).flagged
    result = index.check_text(suspect, ignore_common="auto")
    assert (result.score, [(e.reason, e.documents) for e in result.excluded]) == (
        0,
        [("common", 12)],
    )


@pytest.mark.parametrize("every", [30, 6])
@pytest.mark.parametrize("size", [3, 8, 15, 30])
def test_every_member_of_a_ring_is_flagged(size, every):
    ring = [edited(TIDES, number, every) for number in range(size)]
    texts = [f"{PROMPT} {text}" for text in [*ring, *map(own_words, range(size, 30))]]
    assert members(flagged(texts)) == list(range(size))


def test_a_copy_stands_out_from_the_common_wording_beside_it():
    texts = [f"{PROMPT} {own_words(number)}" for number in range(12)]
    texts[3], texts[7] = f"{texts[3]} {LENS}", f"{LENS_REWORDED} {texts[7]}"
    (pair,) = flagged(texts)
    assert (members([pair]), pair.verbatim_score, pair.reworded_score) == ([3, 7], 0, pair.score)


def test_a_set_too_small_for_a_background_is_judged_on_two_texts():
    assert members(flagged([LIGHTS, f"{OPENING} {LENS_REWORDED}", BEES])) == [0, 1]


def test_the_two_shares_add_up_and_verbatim_only_keeps_one():
    suspect, source = f"{DANCE} {OPENING} {MIDDLE} {LENS_REWORDED}", f"{BEES} {LIGHTS}"
    both, copied = aligned(suspect, source), aligned(suspect, source, verbatim_only=True)
    assert both.verbatim_score + both.reworded_score == pytest.approx(both.score)
    assert [each.kind for each in both.passages] == ["verbatim", "reworded"]
    assert 1 == both.passages[0].similarity > both.passages[1].similarity > 0.5
    assert {each.kind for each in copied.passages} == {"verbatim"}
    assert (copied.reworded_score, both.verbatim_score <= copied.score < both.score) == (0, True)


def test_a_rewording_covers_only_sentences_with_a_counterpart():
    result = aligned(f"{LENS_REWORDED} {OPENING} {DANCE}", f"{LENS} {CLOSING} {DANCE}")
    assert [text for _, text in quoted(result)] == [LENS_REWORDED, DANCE]


def test_an_exclusion_leaves_no_debris():
    template = Document("task", " ".join(JOBS.split()[2:-3]))
    assert aligned(JOBS, BEES, template=template).passages == ()


def test_a_passage_put_down_to_a_reading_keeps_its_similarity():
    documents = [Document("a", f"{OPENING} {LENS_REWORDED}"), Document("b", own_words(1))]
    readings = build_index(Document("reading", LIGHTS))._open()
    _, (pair,) = compare_set(documents, Settings(), Job(), readings=readings)
    (alone,) = aligned(documents[0].text, LIGHTS).passages
    assert (pair.b_is_source, pair.passages[0].similarity) == (True, alone.similarity)


def test_two_copies_of_a_paragraph_do_not_make_it_common_for_a_third_who_rewords_it():
    texts = [f"{PROMPT} {own_words(number)}" for number in range(9)]
    texts[:3] = [f"{text} {more}" for text, more in zip(texts, [JOBS, JOBS, edited(JOBS, 1, 4)])]
    assert members(flagged(texts)) == [0, 1, 2]


def test_every_member_of_a_ring_of_short_answers_is_flagged():
    assert members(flagged([edited(JOBS, number, 12) for number in range(30)])) == list(range(30))


def test_a_long_prompt_above_short_answers_pairs_no_one():
    assert flagged([f"{JOBS} {DANCE} {own_words(number, 40)}" for number in range(12)]) == []


def test_a_worksheet_pairs_no_one():
    questions = TIDES.split(". ")
    sheets = [" ".join(f"{q}? {own_words(f'{n}{q}', 10)}" for q in questions) for n in range(12)]
    assert flagged(sheets) == []


def test_a_paragraph_that_a_group_passed_on_is_no_common_wording():
    texts = [f"{own_words(number, 200)} {DANCE * (number < 6)}" for number in range(30)]
    assert members(flagged(texts)) == list(range(6))


def test_a_writers_own_sentences_between_lightly_reworded_ones_stay_out():
    own = "Her dog ate my sandwich while I was reading."
    result = aligned(LENS_REWORDED.replace(". ", f". {own} "), LIGHTS)
    assert result.flagged and not any("sandwich" in text for _, text in quoted(result))


def test_a_copy_that_skips_the_template_keeps_a_source_for_both_parts():
    skipped = "Only the fittest of those survive more than a month of such work in the open air."
    template = Document("task", skipped)
    result = aligned(f"{JOBS} {DANCE}", f"{JOBS} {skipped} {DANCE}", template=template)
    assert [each.source_text for each in result.passages] == [JOBS, DANCE]


def shared_with(sources, text, holders):
    """How many of a class of twelve pair with the sources, if so many have this text of theirs."""
    for number in range(12):
        write(f"class/{number}.txt", f"{own_words(number, 60)} {text if number < holders else ''}")
    write("old/essay.txt", f"{own_words('old')} {text}")
    plagcheck("build", "old", "--index", "old.plag")
    records = plagcheck("pairs", "class", *sources, "--format", "json").records
    assert all(each["b_is_source"] for each in records)
    return len(records)


def test_a_phrase_that_is_common_in_the_class_is_not_put_down_to_an_earlier_year():
    assert shared_with(["--index", "old.plag"], PROMPT, 4) == 0


def test_a_phrase_of_one_student_is_put_down_to_an_earlier_year():
    assert shared_with(["--index", "old.plag"], PROMPT, 1) == 1


def test_a_paragraph_is_put_down_to_an_earlier_year_however_many_have_it():
    assert shared_with(["--index", "old.plag"], JOBS, 10) == 10


def test_a_common_phrase_is_still_put_down_to_a_reading():
    assert shared_with(["--against", "old"], PROMPT, 4) == 4


def test_text_from_a_reading_makes_no_pair_with_an_earlier_essay_that_has_it_too():
    write("reading.txt", JOBS)
    assert shared_with(["--against", "reading.txt", "--index", "old.plag"], JOBS, 2) == 2


def test_common_wording_is_listed_with_its_own_number_of_documents():
    phrase = "Lunch is the one time of day that belongs to the students themselves"
    for number in range(12):
        write(f"class/{number}.txt", f"{PROMPT} {phrase * (number < 3)} {own_words(number)[4:]}")
    lines = " ".join(plagcheck("pairs", "class", "--passages").out.split())
    assert f'in 12 documents: "{PROMPT[:-1]}"' in lines
    assert f'in 3 documents: "{phrase}"' in lines


def test_a_text_that_is_mostly_common_wording_says_how_to_count_it():
    for number in range(12):
        write(f"class/{number}.txt", f"{JOBS} {DANCE} {own_words(number, 40)}")
    assert "--ignore-common off" in " ".join(plagcheck("pairs", "class").out.split())


@pytest.mark.parametrize(("writers", "sources"), [(4, []), (8, ["--against", "task.txt"])])
def test_a_run_that_flags_everyone_suggests_a_template(writers, sources):
    write("task.txt", JOBS)
    for number in range(writers):
        write(f"class/{number}.txt", f"{JOBS} {own_words(number, 20)}")
    assert "--template" in plagcheck("pairs", "class", *sources).out


def test_the_passages_shown_for_a_pair_are_those_of_its_larger_share():
    write("class/long.txt", f"{own_words(1, 300)} {LENS}")
    write("class/short.txt", LENS_REWORDED)
    lines = plagcheck("pairs", "class", "--passages").out.splitlines()
    assert any(line.split()[:3] == ["short.txt:1", "|", "long.txt:1"] for line in lines)
