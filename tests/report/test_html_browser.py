"""The report in a real browser. Set REQUIRE_BROWSER to fail, not skip, where there is none."""

import os
import re
import shutil
from pathlib import Path

import pypdfium2
import pytest
from evidence import CLASS, COPIED, ORIGINAL, QUOTE, REWRITE, SETTINGS, SHARED, essay, found

from plagcheck.detect.result import PROBABLE, Pair
from plagcheck.readers.document import Failure
from plagcheck.report.html import write_html
from plagcheck.text.notes import Note

MARKUP = '</script><!--<script>alert(1)</script><img src="x.png" onerror=alert(2)> &amp; <b>bold'


@pytest.fixture(scope="module")
def browser():
    give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        give_up("Playwright is not installed: pip install '.[browser]'")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if program is None:
        give_up("there is no chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Opens a report. No visit may cause a request, an error or a breach of the page's policy."""
    pages, surprises = [], []

    def open_file(path, **options):
        address = Path(path).resolve().as_uri()
        page = browser.new_page(**options)
        page.set_default_timeout(20_000)
        page.on("request", lambda request: request.url == address or surprises.append(request))
        for event in ("pageerror", "console"):
            page.on(event, lambda what: surprises.append(what))
        page.goto(address)
        pages.append(page)
        return page

    yield open_file
    for page in pages:
        page.close()
    assert not surprises


@pytest.fixture
def show(visit):
    def open_report(outcomes, pairs=None, settings=SETTINGS, **options):
        with open("report.html", "w", encoding="utf-8") as out:
            write_html(out, outcomes, settings, pairs)
        return visit("report.html", **options)

    return open_report


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def listed(page, table="Documents"):
    return texts(page, f"table[aria-label={table}] td:first-child a")


def wait_for_title(page, title):
    page.locator("#screen h1", has_text=title).wait_for()


def open_document(page, name):
    page.locator("table[aria-label=Documents]").get_by_role("link", name=name).click()
    wait_for_title(page, name)


def style(page, selector, name):
    script = "(node, name) => getComputedStyle(node)[name]"
    return page.locator(selector).first.evaluate(script, name)


def printed(page):
    pdf = pypdfium2.PdfDocument(page.pdf())
    return " ".join(" ".join(sheet.get_textpage().get_text_bounded() for sheet in pdf).split())


def pair(a, b, score):
    return Pair(a, b, score, score, score / 2, score > 0.1, ())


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
    assert dict(zip(texts(page, "dt"), texts(page, "dd"))) == SETTINGS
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


def test_pairs_are_drawn_and_lead_to_their_evidence_from_either_side(show):
    text = f"{SHARED}. {ORIGINAL}"
    results = [
        essay("set/a", text, found(SHARED, "set/c"), found(ORIGINAL, "set/b")),
        essay("set/b", ORIGINAL, found(ORIGINAL, "set/a")),
        essay("set/c", SHARED, found(SHARED, "set/a")),
        essay("set/d", "alone"),
    ]
    page = show(results, [pair("set/a", "set/b", 0.9), pair("set/a", "set/c", 0.05)])
    assert texts(page, ".arcs li") == ["a", "b", "c"]
    assert texts(page, ".arc.flagged title") == ["set/a and set/b: 90%"]
    assert page.locator(".arc").count() == 2
    page.locator("table[aria-label=Pairs] a").first.click()
    wait_for_title(page, "set/a")
    assert texts(page, ".text mark") == [ORIGINAL]
    page.get_by_role("link", name="other side").click()
    wait_for_title(page, "set/b")
    assert "set/a" in page.inner_text(".comparison h2")
    page.go_back()
    wait_for_title(page, "set/a")


def test_a_crowded_picture_says_what_it_leaves_out(show):
    names = [f"{number}.txt" for number in range(40)]
    ranked = [pair(a, b, 0.5) for a, b in zip(names[::2], names[1::2])]
    page = show([essay(name, "text") for name in names], ranked)
    assert "strongest 8 of 20 pairs" in page.inner_text("figcaption")
    page.get_by_role("searchbox").fill("39")
    assert texts(page, ".arcs li") == ["38.txt", "39.txt"]


def test_empty_reports_say_so(show):
    assert "No two documents share" in show([essay("a", "")], []).inner_text("main")
    assert "No document was checked" in show([]).inner_text("main")
    assert "No passage was found" in show([essay("a", "")]).inner_text("main")


def test_markup_is_shown_as_typed_everywhere(show):
    source = f"{MARKUP}.source"
    result = essay(MARKUP, MARKUP, found(MARKUP, source), notes=(Note("odd", MARKUP),))
    outcomes = [result, essay(source, MARKUP), Failure(f"{MARKUP}.pdf", MARKUP)]
    page = show(outcomes, [pair(MARKUP, source, 0.5)], {MARKUP: MARKUP})
    assert listed(page, "Pairs") == [MARKUP]
    page.locator("table[aria-label=Pairs] a").first.click()
    page.wait_for_selector(".source-text")
    for place in ("h1", ".text", ".source-text mark", ".alert li", "dt", "dd"):
        assert texts(page, place) == [MARKUP]
    assert texts(page, ".sources .name") == [source]
    assert page.locator("img").count() == 0
    assert page.locator("script").count() == 2


def test_without_scripts_the_scores_are_still_listed(show):
    page = show([*CLASS, Failure(MARKUP, "unread")], java_script_enabled=False)
    entries = texts(page, "li")
    assert entries[0] == "honest.txt: 0%"
    assert entries[-2:] == [
        "scan.pdf: NOT CHECKED: it has no text",
        f"{MARKUP}: NOT CHECKED: unread",
    ]


def test_each_paragraph_runs_in_its_own_direction(show):
    hebrew = "NASA: הנהר זורם לאט אל הים"
    page = show([essay("a", f"English first.\n\n{hebrew}", found(hebrew, "b"))])
    page.keyboard.press("n")
    places = (".text p", ".text p:last-child", "blockquote mark")
    assert [style(page, place, "direction") for place in places] == ["ltr", "rtl", "rtl"]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_stands_out_from_every_sources_colour(show, scheme):
    def luminance(selector, name):
        channels = [int(each) / 255 for each in re.findall(r"\d+", style(page, selector, name))]
        linear = [((each + 0.055) / 1.055) ** 2.4 for each in channels]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    words = SHARED.split()[:8]
    result = essay("a", SHARED, *(found(word, word) for word in words))
    page = show([result], color_scheme=scheme)
    assert (luminance("body", "backgroundColor") < 0.5) == (scheme == "dark")
    for selector in (f"{part}.colour-{at}" for part in ("mark", ".badge") for at in range(8)):
        dark, light = sorted(luminance(selector, name) for name in ("color", "backgroundColor"))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, selector


def test_a_narrow_window_needs_no_sideways_scrolling(show):
    name = "folder/" + "long" * 30
    text = "Filler.\n\n" * 40 + f"{'x' * 300} {SHARED}"
    results = [essay(name, text, found(SHARED, name + "2")), essay(name + "2", SHARED)]
    page = show(results, [pair(name, name + "2", 0.5)], viewport={"width": 340, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    page.locator("table[aria-label=Pairs] a").first.click()
    source = page.wait_for_selector(".comparison:has(.source-text)").bounding_box()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert 0 < page.locator("mark.selected").bounding_box()["y"] < source["y"] < 640


def test_the_overview_prints_evidence_that_was_never_opened(show):
    paper = printed(show(CLASS))
    for expected in ("honest.txt", "it has no text", "My own end", "stands", "look-alike", "10%"):
        assert expected in paper
    assert "evidence for a person to judge" in paper
    assert "Print with evidence" not in paper


def test_an_open_document_prints_without_the_rest_of_the_class(show):
    page = show(CLASS)
    open_document(page, "copied.txt")
    paper = printed(page)
    assert paper.count("My own end") == 1
    assert "herons.txt, line 7" in paper
    assert "disguised.txt" not in paper
