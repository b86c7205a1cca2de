"""Rewording that only one kind of seed or proposal finds, and the limits of a summary."""

import pytest
from essays import (
    BAYS_RETOLD,
    FIRES_RETOLD,
    FLASHES_RETOLD,
    GAUGES_RETOLD,
    KEEPERS_RETOLD,
    LAMPS_RETOLD,
    LENS_RETOLD,
    LIGHTS_SUMMARY,
    REEF_RETOLD,
)
from prose import (
    BEES,
    CLOSING,
    DANCE,
    JOBS,
    LIGHTS,
    MIDDLE,
    NECTAR,
    OPENING,
    QUEEN,
    TIDES,
    aligned,
    paragraphs,
    quoted,
)

RETOLD = [FIRES_RETOLD, REEF_RETOLD, LAMPS_RETOLD, LENS_RETOLD, FLASHES_RETOLD, KEEPERS_RETOLD]


@pytest.mark.parametrize(
    ("parts", "source"),
    [(RETOLD, LIGHTS), (RETOLD[3:5], LIGHTS), ([BAYS_RETOLD, GAUGES_RETOLD], TIDES)],
    ids=["whole", "lenses", "tides"],
)
def test_a_retelling_that_follows_the_source_sentence_by_sentence_is_one_passage(parts, source):
    retelling = " ".join(parts)
    assert quoted(aligned(f"{OPENING} {retelling} {CLOSING}", source)) == [("reworded", retelling)]


@pytest.mark.parametrize("first", [0, 2, 4])
def test_a_short_text_that_is_retold_from_end_to_end_is_found_whole(first):
    assert aligned(" ".join(RETOLD[first : first + 2]), LIGHTS).score > 0.9


def test_an_edited_copy_of_nothing_but_short_everyday_words_is_found_whole():
    source = (
        "I do not know if he was with her or not, but it is all we have to go on. If it had been "
        "up to me, we would not be here at all. You can say what you like to them, for they will "
        "do as they did when we were out."
    )
    copy = (
        "I do not know if she was with her or not, yet it is all we have to go by. If it had been "
        "up to you, we would not be here now. You can say what you want to them, for they will "
        "do as we did when we were out."
    )
    result = aligned(f"{OPENING} {copy} {CLOSING}", f"{MIDDLE} {source} {JOBS}")
    assert quoted(result) == [("reworded", copy)]


@pytest.mark.parametrize(
    "last",
    [
        "Wicks and weather logs are quaint memories today.",
        "Prudent skippers therefore still welcome a glimpse of something solid on the horizon, the "
        "simplest check available.",
    ],
    ids=["wicks", "horizon"],
)
def test_a_summary_includes_a_last_sentence_that_keeps_only_a_few_terms(last):
    summary = f"{LIGHTS_SUMMARY} {last}"
    assert quoted(aligned(f"{OPENING} {summary} {CLOSING}", LIGHTS)) == [("reworded", summary)]


@pytest.mark.parametrize(("name", "first"), [("honeybees", 4), ("lighthouses", 2)])
def test_notes_on_two_paragraphs_have_only_those_paragraphs_as_their_source(name, first):
    """The notes drop the short words, and take the sentences from last to first."""
    article = paragraphs(f"corpus/{name}.txt")
    noted = article[first : first + 2]
    notes = " ".join(
        " ".join(word for word in sentence.split() if len(word) > 3).capitalize() + "."
        for sentence in reversed(" ".join(noted)[:-1].split(". "))
    )
    (passage,) = aligned(notes, "\n\n".join(article)).passages
    assert passage.source_text == "\n\n".join(noted)


@pytest.mark.parametrize("copy", [JOBS, QUEEN], ids=["jobs", "queen"])
def test_a_few_of_the_sources_terms_after_a_copy_do_not_make_it_a_summary(copy):
    own = "Later chapters cover watery nectar, flight muscles, hollow trees and the first willows."
    assert quoted(aligned(f"{copy} {own}", BEES)) == [("verbatim", copy)]


def test_one_sentence_full_of_the_sources_terms_does_not_make_a_long_copy_a_summary():
    copy = f"{JOBS} {DANCE} {NECTAR}"
    own = (
        "My later chapters cover the midsummer colony, its fifty thousand workers and few hundred "
        "drones, the queen, her eggs and scent, and the building of new comb."
    )
    assert quoted(aligned(f"{copy} {own}", BEES)) == [("verbatim", copy)]
