"""A thesis in the report: its findings come first, and the reader's choices are kept."""

import csv
import io
import json
import re

import pypdfium2
from browsing import open_document, printed, texts
from evidence import ORIGINAL, SHARED, essay, found, report_of
from prose import DANCE, JOBS, NECTAR, QUEEN, own_words
from running import write

from plagcheck import check
from plagcheck.report.machine.github import write_github
from plagcheck.report.machine.records import write_records
from plagcheck.report.machine.sarif import write_sarif
from plagcheck.report.terminal.results import result_lines
from plagcheck.report.terminal.view import TerminalView

FILLER = "\n\n".join(["These sentences are the writer's own, and they fill the pages."] * 400)
MEDIUM = "medium " * 29 + "middling"
LONGEST = "first " + "longest " * 88 + "lengthy"
THESIS = essay(
    "thesis.txt",
    "\n\n".join([FILLER, SHARED, FILLER, MEDIUM, FILLER, LONGEST, ORIGINAL, FILLER]),
    found(SHARED, "otters"),
    found(MEDIUM, "first"),
    *(found(LONGEST, name) for name in ("second", "third", "fourth")),
    found(LONGEST.partition(" ")[2], "fifth"),
    found(ORIGINAL, "herons"),
)


def test_a_long_document_opens_on_its_longest_finding_with_the_small_ones_folded(show):
    page = show([THESIS], viewport={"width": 1280, "height": 720})
    first, second, folded = texts(page, ".finding-list > details > summary")
    assert "90 words" in first and "+3\xa0more" in first and "30 words" in second
    assert folded == "2 smaller findings, of 13 words or fewer"
    assert page.locator(".side-by-side").bounding_box()["y"] < 400
    assert "otters" not in page.inner_text(".finding-list")
    page.get_by_text("2 smaller findings").click()
    page.locator(".small summary", has_text="otters").click()
    page.locator(".small").get_by_role("button", name="Show in the text").click()
    assert texts(page, "mark.selected") == [SHARED]
    assert 0 < page.locator("mark.selected").bounding_box()["y"] < 720


def test_a_long_document_prints_its_evidence_and_not_its_text(show):
    page = show([THESIS])
    assert len(pypdfium2.PdfDocument(page.pdf())) <= 2
    paper = printed(page)
    assert paper.index("lengthy") < paper.index("middling") < paper.index("otters hold")
    assert "fill the pages" not in paper


def test_one_place_with_many_sources_is_one_finding_in_every_view(show):
    def written(writer, *arguments):
        writer(out := io.StringIO(), *arguments, report_of([THESIS]))
        return out.getvalue()

    terminal = "\n".join(result_lines(TerminalView(report_of([THESIS]))))
    (row,) = csv.DictReader(io.StringIO(written(write_records, "csv")))
    page = show([THESIS])
    on_page = re.findall(r"(\d+) findings?\b", " ".join(texts(page, ".facts, .counter, h2")))
    assert len(THESIS.passages) == 7
    assert {*on_page, *re.findall(r"(\d+) findings", terminal), row["findings"]} == {"4"}
    assert len(json.loads(written(write_sarif))["runs"][0]["results"]) == 4
    assert len(written(write_github).splitlines()) == 4


def test_setting_a_finding_aside_takes_all_its_sources(show):
    page = show([THESIS])
    page.locator(".finding-list").get_by_label("Count this finding").uncheck()
    assert texts(page, ".text mark.off") == [LONGEST]
    assert len(texts(page, ".aside li")) == 1


def test_what_is_set_aside_survives_a_reload_and_goes_into_a_saved_copy(show, visit):
    text = f"“{SHARED}” and {ORIGINAL} and {MEDIUM}"
    finds = found(SHARED, "otters"), found(ORIGINAL, "herons"), found(MEDIUM, "first")
    page = show([essay("a.txt", text, *finds), essay("b.txt", "text")])
    open_document(page, "a.txt")
    page.get_by_label("Quotations", exact=True).uncheck()
    page.get_by_label("Count herons").uncheck()
    page.locator("mark").last.click()
    page.keyboard.press("x")
    aside = texts(page, ".aside li")
    assert len(aside) == 3
    page.reload()
    assert (texts(page, ".aside li"), page.inner_text(".share-left")) == (aside, "0% would remain")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save a copy").click()
    download.value.save_as(download.value.suggested_filename)
    copy = visit("report (reviewed).html")  # in a browser profile that has stored nothing
    open_document(copy, "a.txt")
    assert texts(copy, ".aside li") == aside
    assert texts(visit("report.html"), ".aside li") == []


def test_another_report_at_the_same_address_starts_afresh(show):
    page = show([essay("a", SHARED, found(SHARED, "otters"))])
    page.get_by_label("Count otters").uncheck()
    show([essay("a", ORIGINAL, found(ORIGINAL, "herons"))])
    page.reload()
    assert texts(page, ".aside") == []


def test_a_thesis_has_its_chapters_its_own_work_and_the_cause_of_its_flag_first(visit):
    own, cited = own_words("own", 300), f"“{NECTAR} {QUEEN}” (Reed, 2019)."
    parts = {"Background": own, "Method": cited, "Results": f"{JOBS} {DANCE}"}
    chapters = (f"# {title}\n\n{own_words(title, 2000)}\n\n{text}" for title, text in parts.items())
    write("thesis.md", "\n\n".join(chapters))
    write("paper.txt", own)
    write("sources/quoted.txt", f"{NECTAR} {QUEEN}")
    write("sources/pasted.txt", f"{JOBS} {DANCE}")
    check("thesis.md", against="sources", own="paper.txt").write("report.html")
    page = visit("report.html")
    pasted, quoted = texts(page, ".finding-list:not(.own-work) summary")
    assert "pasted.txt" in pasted and "Caused the flag" in pasted
    assert "cited by (Reed, 2019)" in quoted and "Caused" not in quoted
    assert texts(page, ".chapters button") == list(parts)
    assert "paper.txt" in page.inner_text(".own-work summary")
    page.get_by_role("button", name="Results").click()
    assert 0 < page.locator(".text p", has_text="Results").bounding_box()["y"] < 400
    assert all(each in printed(page) for each in ("Method", "paper.txt", "own work"))


def test_a_finding_in_a_latex_project_names_its_file_with_the_folder(folder, visit):
    write("thesis/main.tex", "\\input{method/main}")
    write("thesis/method/main.tex", JOBS)
    check("thesis/main.tex", against=write("source.txt", JOBS)).write("report.html")
    assert "line 1 of method/main.tex" in printed(visit("report.html"))
