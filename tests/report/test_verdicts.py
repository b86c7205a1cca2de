"""Every view gives a verdict's reason in words."""

import io

from evidence import SHARED, essay, found, report_of

from plagcheck.classroom.verdicts import reason_for
from plagcheck.detect.result import Pair
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import with_verdict
from plagcheck.report.html import write_author_pages, write_html
from plagcheck.report.machine.github import write_github
from plagcheck.report.machine.records import write_records
from plagcheck.report.machine.sarif import write_sarif
from plagcheck.report.terminal.pairs import case_lines
from plagcheck.report.terminal.results import result_lines
from plagcheck.report.terminal.view import TerminalView

FACTS = {"flag_words": 80}
BY_LENGTH = "80 words or more come from one source"
FIRST, SECOND = (" ".join(f"{stem}{number}" for number in range(50)) for stem in "ab")
OWN = "These are the writer's own words. " * 300
FOUND = essay("thesis", f"{FIRST} {OWN}{SECOND}", found(FIRST, "book"), found(SECOND, "book"))
THESIS = with_verdict(FOUND, "length")


def written(writer, *arguments):
    writer(out := io.StringIO(), *arguments, report_of([THESIS]))
    return out.getvalue()


def test_every_view_says_that_a_thesis_is_flagged_for_length():
    assert THESIS.score < 0.1
    for text in (
        "\n".join(result_lines(TerminalView(report_of([THESIS])))),
        "\n".join(result_lines(TerminalView(report_of([THESIS] * 4)))),
        written(write_records, "csv"),
        written(write_sarif),
        written(write_github),
        written(write_html).partition("</noscript>")[0],
    ):
        assert BY_LENGTH in text
        assert "threshold 10%" not in text


def test_an_authors_page_keeps_the_reason():
    (page,) = write_author_pages("pages", report_of([THESIS], None, **FACTS))
    assert BY_LENGTH in page.read_text("utf-8").partition("</noscript>")[0]


def test_a_pair_that_is_flagged_for_length_flags_both_sides():
    pair = Pair("thesis", "book", 0.05, 0.05, 0.01, True, THESIS.passages)
    pairs = [with_verdict(pair, "length")]
    report = report_of([THESIS, essay("book", "text")], pairs)
    text = "\n".join(case_lines(TerminalView(report)))
    assert BY_LENGTH in text and "listed as" not in text
    assert [result.flagged_by for result in report.results] == ["length", "length"]


def test_in_a_set_a_document_has_the_verdict_of_its_pairs():
    uneven = Pair("a", "b", 0.4, 0.4, 0.01, True, ())
    results = [essay(name, SHARED, found(SHARED, "other")) for name in "abc"]
    assert [(r.flagged, r.reason) for r in report_of(results, [uneven]).results] == [
        (True, "over 10% of the text is shared"),
        (True, "it has over 10% of another text"),
        (False, "over 10% is shared, but that is too little evidence"),
    ]


def test_a_high_score_that_is_not_flagged_comes_with_its_reason():
    def cleared(**credit):
        return essay("a", f"{SHARED} {FIRST}", found(SHARED, "b", **credit), flagged=False)

    assert "too little evidence" in reason_for(cleared(), Settings())
    assert "cited quotations" in reason_for(cleared(quoted=True, cited=True), Settings())
    quoted = with_verdict(cleared(quoted=True, cited=True), "share")
    assert "most of the text is quoted" in reason_for(quoted, Settings())
    assert reason_for(FOUND, Settings()) == ""
