"""Every view gives a verdict's reason in words, and the page judges again by the same rules."""

import io
from dataclasses import replace

from browsing import texts
from evidence import SHARED, essay, found

from plagcheck.classroom.groups import number_groups
from plagcheck.detect.result import Pair
from plagcheck.detect.verdict import with_verdict
from plagcheck.report.facts import RunFacts
from plagcheck.report.html import write_author_pages, write_html
from plagcheck.report.machine.github import write_github
from plagcheck.report.machine.records import write_records
from plagcheck.report.machine.sarif import write_sarif
from plagcheck.report.terminal.pairs import pair_lines
from plagcheck.report.terminal.results import result_lines
from plagcheck.report.terminal.view import TerminalView
from plagcheck.report.verdicts import reason_for, rules_in_set

FACTS = RunFacts(threshold=None, flag_words=80)
VIEW = TerminalView(**vars(FACTS))
BY_LENGTH = "80 words or more come from one source"
FIRST, SECOND = (" ".join(f"{stem}{number}" for number in range(50)) for stem in "ab")
OWN = "These are the writer's own words. " * 300
FOUND = essay("thesis", f"{FIRST} {OWN}{SECOND}", found(FIRST, "book"), found(SECOND, "book"))
THESIS = with_verdict(FOUND, "length")


def written(writer, *arguments):
    writer(out := io.StringIO(), *arguments, FACTS)
    return out.getvalue()


def test_every_view_says_that_a_thesis_is_flagged_for_length():
    assert THESIS.score < 0.1
    for text in (
        "\n".join(result_lines(VIEW, [THESIS])),
        "\n".join(result_lines(VIEW, [THESIS] * 4)),
        written(write_records, "csv", [THESIS], None),
        written(write_sarif, [THESIS]),
        written(write_github, [THESIS]),
        written(write_html, [THESIS], {}, None).partition("</noscript>")[0],
    ):
        assert BY_LENGTH in text
        assert "threshold 10%" not in text


def test_an_authors_page_keeps_the_reason():
    (page,) = write_author_pages("pages", [THESIS], None, FACTS)
    assert BY_LENGTH in page.read_text("utf-8").partition("</noscript>")[0]


def test_a_pair_that_is_flagged_for_length_flags_both_sides():
    pair = Pair("thesis", "book", 0.05, 0.05, 0.01, True, THESIS.passages)
    pairs = number_groups([with_verdict(pair, "length")])
    text = "\n".join(pair_lines(VIEW, [THESIS, essay("book", "text")], pairs))
    assert BY_LENGTH in text and "listed as" not in text
    assert rules_in_set(pairs, 0.1) == {"thesis": "length", "book": "length"}
    uneven = Pair("a", "b", 0.4, 0.4, 0.01, True, (), flagged_by="share")
    assert rules_in_set([uneven], 0.1) == {"a": "share"}


def test_a_high_score_that_is_not_flagged_comes_with_its_reason():
    def cleared(**credit):
        return essay("a", f"{SHARED} {FIRST}", found(SHARED, "b", **credit), flagged=False)

    assert "too little evidence" in reason_for(cleared(), FACTS)
    assert "cited quotations" in reason_for(cleared(quoted=True, cited=True), FACTS)
    quoted = with_verdict(cleared(quoted=True, cited=True), "share")
    assert "most of the text is quoted" in reason_for(quoted, FACTS)
    assert reason_for(FOUND, FACTS) == ""


def test_the_page_keeps_a_verdict_of_length_until_too_little_is_left(show):
    text = f"{THESIS.text} {SHARED}"
    more = essay("thesis", text, found(FIRST, "book"), found(SECOND, "book"), found(SHARED, "x"))
    page = show([with_verdict(more, "length")], facts=FACTS)
    page.get_by_label("Count x").uncheck()
    assert texts(page, ".heading .tag, .reason") == ["Flagged", f"Reason: {BY_LENGTH}."]
    page.keyboard.press("n")
    page.keyboard.press("x")
    assert texts(page, ".heading .tag, .reason") == ["Not flagged"]


def test_setting_text_aside_never_flags_what_the_run_cleared(show):
    text = f"{SHARED} {FIRST}"
    result = essay("a", text, found(SHARED, "b"), found(FIRST, "c"), flagged=False)
    page = show([result], facts=FACTS)
    page.get_by_label("Count b").uncheck()
    assert texts(page, ".heading .tag") == ["Not flagged"]


def test_on_the_page_a_cited_quotation_flags_only_under_a_threshold(show):
    finds = found(SHARED, "b", quoted=True, cited=True), found(FIRST, "c")
    result = essay("a", f"{SHARED} {FIRST}", *finds)
    for threshold, verdict in ((None, "Not flagged"), (0.1, "Flagged")):
        page = show([result], facts=replace(FACTS, threshold=threshold))
        page.get_by_label("Count c").uncheck()
        assert texts(page, ".heading .tag") == [verdict]
