"""Using the report in a real browser."""

import pytest
from browsing import listed, open_document, style, texts, wait_for_title
from evidence import CLASS, COPIED, ORIGINAL, QUOTE, REWRITE, SETTINGS, SHARED, essay, found

from plagcheck.detect.result import PROBABLE
from plagcheck.text.notes import Note


def test_the_overview_ranks_by_score_and_sorts_by_any_column(show):
    page = show(CLASS)
    assert listed(page) == ["scan.pdf", "disguised.txt", "copied.txt", "honest.txt"]
    page.get_by_role("button", name="Document").click()
    assert listed(page) == sorted(each.document for each in CLASS)
    page.get_by_role("button", name="Document").click()
    assert listed(page) == sorted((each.document for each in CLASS), reverse=True)
    page.get_by_role("button", name="Words").click()
    assert listed(page)[0] == "copied.txt"


def test_the_overview_filters_by_name_source_and_status(show):
    page = show(CLASS)
    for typed, names in (("HONEST", ["honest.txt"]), ("herons", ["copied.txt"]), ("zebra", [])):
        page.get_by_role("searchbox").fill(typed)
        assert listed(page) == names
    page.get_by_role("searchbox").fill("")
    page.get_by_role("button", name="Flagged").click()
    assert listed(page) == ["disguised.txt", "copied.txt"]


def test_a_long_list_grows_on_request(show):
    page = show([essay(f"{number}.txt", "text") for number in range(300)])
    assert len(listed(page)) == 250
    page.get_by_role("button", name="Show more").click()
    assert len(listed(page)) == 300


def test_what_was_not_checked_never_looks_clean(show):
    short = essay("short.txt", "Hi", notes=(Note("too-short", "too short to check"),))
    page = show([*CLASS, short])
    assert "scan.pdf: it has no text" in page.inner_text(".alert.unread")
    assert texts(page, "tr:has-text('short.txt') .tag") == ["Too short"]
    assert "%" not in page.inner_text("tr.unread")
    open_document(page, "scan.pdf")
    assert "not checked" in page.inner_text("article")
    assert "%" not in page.inner_text("article")


def test_the_settings_and_the_caution_are_stated(show):
    page = show([COPIED])
    assert dict(zip(texts(page, "dt"), texts(page, "dd"))).items() >= SETTINGS.items()
    assert "evidence for a person to judge" in page.inner_text("body")


def test_a_click_shows_the_source_beside_the_passage_with_the_differences(show):
    page = show([COPIED])
    assert "\n\n".join(texts(page, ".text p")) == COPIED.text
    assert texts(page, ".text mark") == [SHARED, REWRITE]
    assert texts(page, ".sources .name") == ["otters.txt", "herons.txt"]
    page.click(".text mark.reworded")
    assert "herons.txt, line 7" in page.inner_text(".comparison h2")
    assert f"Earlier words. {ORIGINAL}. Later words" in page.inner_text(".source-text")
    assert texts(page, ".text .differs") == ["waits", "trout"]
    assert texts(page, ".source-text .differs") == ["stands", "fish"]
    text, source = (page.locator(part).bounding_box() for part in (".text", ".source-text"))
    assert source["x"] > text["x"] + text["width"]


def test_the_strip_shows_where_passages_lie_and_leads_to_them(show):
    page = show([COPIED])
    whole, block = (page.locator(part).bounding_box() for part in (".strip", ".strip .reworded"))
    place = COPIED.text.index(REWRITE) / len(COPIED.text)
    assert (block["x"] - whole["x"]) / whole["width"] == pytest.approx(place, abs=0.005)
    page.click(".strip .reworded")
    assert texts(page, "mark.selected") == [REWRITE]


def test_kinds_differ_by_more_than_colour(show):
    page = show([COPIED])
    lines = [
        style(page, f"mark.{kind}", "textDecorationStyle") for kind in ("verbatim", "reworded")
    ]
    assert lines == ["solid", "dashed"]
    assert texts(page, ".text .excluded") == [QUOTE]
    assert style(page, ".text .excluded", "fontStyle") == "italic"


def test_disguises_are_announced_and_marked(show):
    page = show(CLASS)
    assert "Disguised text" in page.inner_text("tr:has-text('disguised.txt')")
    open_document(page, "disguised.txt")
    assert "look-alike" in page.inner_text(".alert.disguised")
    assert texts(page, ".text .disguise") == ["\u0430", "\u200b"]
    assert page.locator(".text .invisible").bounding_box()["width"] > 0


def test_marks_stay_in_place_after_emoji_and_any_line_end(show):
    rewrite, original = REWRITE.replace("heron", "heron 🐦"), f"𝐀 {ORIGINAL}"
    text = f"😀😀 one\r\n\r\ntwo\rthree\f𠮷 {rewrite} 😀 {QUOTE}"
    page = show([essay("a", text, found(rewrite, "b", original), quote=QUOTE)])
    page.keyboard.press("n")
    assert texts(page, ".text mark, .text .excluded") == [rewrite, QUOTE]
    assert texts(page, ".differs") == ["waits", "trout", "𝐀", "stands", "fish"]
    assert page.inner_text(".text").split() == text.split()


def test_every_one_of_a_hundred_overlapping_sources_can_be_reached(show):
    part = SHARED[: SHARED.index(" so that")]
    others = [found(part, f"other-{number}") for number in range(99)]
    page = show([essay("a", SHARED, *others, found(SHARED, "whole"))])
    assert texts(page, ".text mark") == [SHARED]
    page.click(".text mark")
    assert page.locator(".rivals option").count() == 100
    page.locator(".rivals select").select_option(index=99)
    assert "other-98" in page.inner_text(".comparison h2")
    assert texts(page, "mark.selected") == [part]
    page.click(".sources a:has-text('other-42')")
    page.locator(".comparison h2", has_text="other-42").wait_for()
    assert texts(page, ".text mark") == [part]


def test_a_probable_passage_says_why_it_has_no_source(show):
    page = show([essay("a", SHARED, found(SHARED, None, kind=PROBABLE))])
    page.click("mark.probable")
    assert "filter only" in page.inner_text(".comparison")


def test_alignments_of_one_suspect_are_told_apart(show):
    page = show([essay("a", SHARED, aligned_with=source) for source in "bc"])
    assert listed(page) == ["a against b", "a against c"]


def test_the_keyboard_reaches_everything(show):
    page = show(CLASS)
    page.keyboard.press("/")
    page.keyboard.type("otters")
    while page.evaluate("document.activeElement.tagName") != "A":
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    wait_for_title(page, "disguised.txt")
    page.keyboard.press("]")
    wait_for_title(page, "copied.txt")
    for keys, passage in (("n", SHARED), ("n", REWRITE), ("p", SHARED), ("Tab Enter", REWRITE)):
        for key in keys.split():
            page.keyboard.press(key)
        assert texts(page, "mark.selected:focus") == [passage]
    page.keyboard.press("Escape")
    assert not texts(page, ".source-text")
    page.keyboard.press("Escape")
    wait_for_title(page, "flagged")
    assert texts(page, "a:focus") == ["copied.txt"]
    assert listed(page) == ["disguised.txt", "copied.txt"]


def test_empty_reports_say_so(show):
    assert "No case to list" in show([essay("a", "")], []).inner_text("main")
    assert "No document was checked" in show([]).inner_text("main")
    assert "No shared text was found" in show([essay("a", "")]).inner_text("main")
