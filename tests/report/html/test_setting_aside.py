"""Setting text aside in a document, and the share that is left."""

import pytest
from browsing import open_document, printed, texts, wait_for_title
from evidence import ORIGINAL, SHARED, essay, found

import plagcheck
from plagcheck.report.style import percent

OWN = "These fifteen words are mine and I wrote them down for no one but you."
TEXT = f"{OWN} “{SHARED}” (Reed, 2019).\n\nAnd {ORIGINAL}."  # 15 + 13 + 2 + 1 + 12 words
REFERENCE = "Reed, A. (2019). The habits of river animals in northern Europe. Leeds: Weir Press."
CHINESE = "水獭睡觉的时候会手牵着手这样水流就不会把它们分开了"


def score(page):
    """The share without what is set aside, or else the run's."""
    return (page.inner_text(".share-left") or page.inner_text(".total b")).split()[0]


def two_sources(name="a"):
    return essay(name, TEXT, found(SHARED, "otters"), found(ORIGINAL, "herons"))


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        # The quotation cuts the copy, and leaves three words that are too few for a passage.
        f"😀 {OWN} " + SHARED.replace("while", "“while") + f"” {OWN[::-1]} {ORIGINAL}",
        f"{OWN} 「{CHINESE}」 {ORIGINAL}",
    ],
)
def test_the_switches_give_the_scores_that_exclude_gives(show, tmp_path, text):
    suspect, source = tmp_path / "essay.txt", tmp_path / "source.txt"
    suspect.write_text(f"{text}\n\nReferences\n\n{REFERENCE}\n", "utf-8")
    # Far enough apart in the source that they do not join into one reworded passage.
    apart = "\n\n" + "Other matter. " * 200
    source.write_text(apart.join([SHARED, REFERENCE, CHINESE, ORIGINAL]), "utf-8")

    def checked(*exclude):
        return plagcheck.align(suspect, source, exclude=exclude, count="all")

    page, seen = show([checked()], facts={"count": ["bibliography"]}), set()
    for label, exclude in (
        ("Quotations", ["quotes"]),
        ("References", ["quotes", "bibliography"]),
        ("Quotations", ["bibliography"]),
        ("References", []),
    ):
        page.get_by_label(label, exact=True).click()
        assert score(page) == percent(checked(*exclude).score)
        seen.add(score(page))
    assert len(seen) > 2


def test_a_cited_quotation_can_be_set_aside_and_an_uncited_one_still_counts(show):
    text = TEXT.replace(ORIGINAL, f"“{ORIGINAL}”")
    page = show([essay("a", text, found(SHARED, "otters"), found(ORIGINAL, "herons"))])
    page.get_by_label("Cited quotations").uncheck()
    assert score(page) == percent(12 / 30)
    assert texts(page, ".text mark") == [ORIGINAL]


def test_a_source_set_aside_leaves_the_text_that_another_source_has(show):
    page = show(
        [essay("a", TEXT, *(found(SHARED, name) for name in ("one", "two")), score=13 / 43)]
    )
    page.get_by_label("Count one").uncheck()
    assert score(page) == percent(13 / 43)
    page.get_by_label("Count two").uncheck()
    assert (score(page), texts(page, ".text mark:not(.off)")) == ("0%", [])
    assert texts(page, ".heading .tag") == ["Flagged"]


def test_the_keyboard_sets_a_passage_aside_and_brings_it_back(show):
    page = show([two_sources()])
    for key, words in (("n", 25), ("x", 12), ("x", 25), ("n", 25), ("x", 13)):
        page.keyboard.press(key)
        assert score(page) == percent(words / 43)
    assert texts(page, "mark.off") == [ORIGINAL]
    assert page.inner_text("#announcement") == "30% would remain"
    page.get_by_role("button", name="Count again").press("Enter")
    assert (score(page), texts(page, ".aside")) == ("58%", [])


def test_paper_lists_what_was_set_aside(show):
    page = show([two_sources(), essay("b", "text")])
    open_document(page, "a")
    page.get_by_label("Quotations", exact=True).uncheck()
    page.keyboard.press("p")
    page.keyboard.press("x")
    page.get_by_label("Count otters").uncheck()
    alone = printed(page)
    page.get_by_role("link", name="All documents").click()
    wait_for_title(page, "1 of 2")
    for paper in (alone, printed(page)):
        for line in ("Quotations", "The source otters", "The finding of 12 words"):
            assert line in paper
        assert "58% overlap" in paper and "Without what is set aside: 0%" in paper


def test_what_the_run_excluded_has_no_switch(show):
    page = show([two_sources()], facts={"exclude": ["quotes"]})
    assert page.locator("[data-switch=quotes]").count() == 0


def test_quotations_are_set_aside_in_one_document_alone(show):
    page = show([two_sources("a"), two_sources("b")])
    open_document(page, "a")
    page.get_by_label("Quotations", exact=True).uncheck()
    page.keyboard.press("]")
    wait_for_title(page, "b")
    assert (score(page), texts(page, ".aside")) == ("58%", [])
