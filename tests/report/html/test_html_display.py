"""How the report shows odd text, on any screen and on paper."""

import re

import pytest
from browsing import open_document, pair, printed, style, texts
from evidence import CLASS, SHARED, essay, found
from running import ROOT, plagcheck

from plagcheck.readers.document import Failure
from plagcheck.text.notes import Note

MARKUP = '</script><!--<script>alert(1)</script><img src="x.png" onerror=alert(2)> &amp; <b>bold'


def test_markup_is_shown_as_typed_everywhere(show):
    source = f"{MARKUP}.source"
    result = essay(MARKUP, MARKUP, found(MARKUP, source), notes=(Note("odd", MARKUP),))
    outcomes = [result, essay(source, MARKUP), Failure(f"{MARKUP}.pdf", MARKUP)]
    outcomes.append(essay("shares no folder with them", ""))
    facts = {"skipped": [MARKUP], "unread_sources": [Failure(MARKUP, MARKUP)]}
    page = show(outcomes, [pair(MARKUP, source, 0.5)], {MARKUP: MARKUP}, facts)
    assert texts(page, ".case-entry .name") == [MARKUP, source]
    assert texts(page, ".skipped li") == [MARKUP]
    page.locator(".case-entry > a").click()
    page.wait_for_selector(".case-heading")
    page.evaluate("location.hash = '#document-1-source-1'")
    page.wait_for_selector(".source-text")
    for place in ("h1", ".text", ".source-text mark", ".alert li", ".about dt", ".about dd"):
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


def test_lines_that_a_pdf_broke_within_a_sentence_are_joined(show):
    line = "The river rose for nine days and carried the old wooden bridge"
    text = f"A title\n{line}\naway.\nshort\nlines"
    page = show([essay("a.pdf", text, found(text, "b.pdf"))])
    page.locator("mark").first.click()
    for place in (".text", "blockquote"):
        assert f"A title\n{line} away.\nshort\nlines" in page.locator(place).first.inner_text()


def test_each_paragraph_runs_in_its_own_direction(show):
    hebrew = "NASA: הנהר זורם לאט אל הים והסירות נשארות קשורות אל הגדה"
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
    page.evaluate("location.hash = '#document-1-source-1'")
    source = page.wait_for_selector(".comparison:has(.source-text)").bounding_box()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert 0 < page.locator("mark.selected").bounding_box()["y"] < source["y"] < 640


def test_the_overview_prints_evidence_that_was_never_opened(show):
    paper = printed(show(CLASS))
    for expected in ("honest.txt", "it has no text", "herons.txt", "stands", "look-alike", "10%"):
        assert expected in paper
    assert "evidence for a person to judge" in paper
    assert "Print with evidence" not in paper
    assert "My own end" not in paper


def test_an_open_document_prints_without_the_rest_of_the_class(show):
    page = show(CLASS)
    open_document(page, "copied.txt")
    paper = printed(page)
    assert paper.count("My own end") == 1
    assert "herons.txt, line 7" in paper
    assert "disguised.txt" not in paper


def test_the_printed_settings_stay_with_the_overview(show):
    paper = printed(show(CLASS))
    assert paper.index("honest.txt") < paper.index("Threshold") < paper.index("stands")


def test_the_command_writes_a_report_that_shows_the_source(visit):
    suspect, corpus = ROOT / "data/suspects/copied.txt", ROOT / "data/corpus"
    assert plagcheck("check", suspect, "--against", corpus, "-o", "report.html").code == 1
    page = visit("report.html")
    page.click("mark.verbatim")
    assert "honeybees.txt, line 7" in page.inner_text(".comparison h2")
    assert "reports it by dancing" in page.inner_text(".source-text")
