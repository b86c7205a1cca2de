"""What GitHub needs of annotations, a step's summary and SARIF, to show them right."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from evidence import CLASS, COPIED, SHARED, by_meaning, essay, found, report_of
from markdown_it import MarkdownIt
from running import write

from plagcheck import Document, align
from plagcheck.detect.result import PARAPHRASED, TRANSLATED
from plagcheck.readers.document import Failure
from plagcheck.report.machine import sarif
from plagcheck.report.machine.file_lines import FileLines
from plagcheck.report.machine.github import write_github

MANY_SOURCES = essay(
    "a.txt", SHARED, *(found(SHARED.split(" ", n % 3)[-1], f"s{n}.txt") for n in range(14))
)


def annotations(outcomes, skipped=()):
    write_github(out := io.StringIO(), report_of(outcomes, skipped=skipped))
    return out.getvalue().splitlines()


def sarif_run(outcomes, skipped=()):
    sarif.write_sarif(out := io.StringIO(), report_of(outcomes, skipped=skipped))
    return json.loads(out.getvalue())["runs"][0]


@pytest.fixture
def summary(monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "summary.md")
    return write("summary.md", "Earlier text\n")


def cells(summary):
    tokens = MarkdownIt("commonmark").enable("table").parse(summary.read_text("utf-8"))
    inside = [now for before, now in zip(tokens, tokens[1:]) if before.type == "td_open"]
    assert {child.type for cell in inside for child in cell.children} == {"text"}
    return ["".join(child.content for child in cell.children) for cell in inside]


def test_a_passage_gets_one_annotation_and_the_summary_has_all_its_sources(summary):
    first, *others = annotations([MANY_SOURCES, COPIED])
    assert len(others) == len(COPIED.passages)
    assert "13 words, verbatim, also in s0.txt:7, s3.txt:7" in first
    assert "and 4 other places" in first
    assert summary.read_text().startswith("Earlier text\n")
    assert set(cells(summary)[5].split(", ")) == {f"s{n}.txt:7" for n in range(14)}


def test_a_message_gives_the_scores_parts_the_similarity_and_the_credit():
    passage = replace(COPIED.passages[1], similarity=0.8, cited=True)
    result = replace(COPIED, passages=(passage,), verbatim_score=0.25, reworded_score=0.5)
    (line,) = annotations([result])
    assert "reworded (similarity 0.80), not quoted, cited, also in herons.txt:7" in line
    assert "(25%25 verbatim, 50%25 reworded)." in line


@pytest.mark.parametrize("kind", [PARAPHRASED, TRANSLATED])
def test_a_passage_found_by_meaning_is_annotated_under_its_kind(summary, kind):
    (line,) = annotations([essay("a", SHARED, by_meaning(kind, "b", (SHARED, "Other words.")))])
    assert f"title=plagcheck {kind}::13 words, {kind} (similarity 0.84), also in b:7" in line
    assert f"{kind} (similarity 0.84)" in cells(summary)


def test_every_unchecked_file_is_named(summary):
    skipped = [f"pictures/{number}.png" for number in range(500)]
    lines = annotations(CLASS, skipped)
    assert re.findall(r"pictures/\d+\.png", "".join(lines)) == skipped
    assert max(map(len, lines)) < 4096
    assert {"scan.pdf", *skipped} <= set(cells(summary))
    notices = sarif_run(CLASS, skipped)["invocations"][0]["toolExecutionNotifications"]
    assert [each["message"]["text"].split()[0] for each in notices] == skipped


def test_a_name_is_never_markup_in_the_summary(summary):
    name = r"a|b <img src=x> [c](d) *e* _f_ g_h `i` &amp; \.txt"
    annotations([Failure(name, "two\nlines")])
    assert cells(summary) == [name, r"two\nlines"]


def test_the_summary_keeps_within_a_mebibyte(summary):
    annotations([CLASS[3]], ["é" * 500] * 2000)
    assert 1_040_000 < summary.stat().st_size <= 2**20
    assert summary.read_text("utf-8").endswith("use `--format json`.\n")


def test_a_summary_that_cannot_be_written_costs_no_annotation(monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "missing/summary.md")
    error, warning = annotations([CLASS[3]])
    assert error.startswith("::error") and "cannot write missing/summary.md" in warning


def test_sarif_has_what_code_scanning_requires():
    run = sarif_run([MANY_SOURCES, *CLASS])
    for rule in run["tool"]["driver"]["rules"]:
        assert all(0 < len(rule[key]["text"]) <= 1024 for key in ("fullDescription", "help"))
    for result in run["results"]:
        related = result.get("relatedLocations", [])
        links = re.findall(r"\]\((\d+)\)", result["message"]["text"])
        assert list(map(int, links)) == [each["id"] for each in related]
        assert result["partialFingerprints"]["primaryLocationLineHash"]
        for location in result["locations"] + related:
            region = location["physicalLocation"]["region"]
            assert region.keys() == {"startLine", "startColumn", "endLine", "endColumn"}
    assert len(run["results"][0]["relatedLocations"]) == 10


@pytest.mark.parametrize(
    ("name", "before", "inside", "after"),
    [
        ("a.txt", "Title\r\n\r\n😀 Sea otters. Now: ", SHARED, " Mine"),
        ("a.txt", "First line\nThen ", SHARED.replace(" so ", "\nso "), " and more"),
        ("a.md", "- **Mine**, [a](b.md) ", SHARED.replace("hold", "*hold*"), " `x`"),
    ],
)
def test_columns_frame_the_passage_in_the_file_itself(name, before, inside, after):
    write(name, before + inside + after)
    (result,) = sarif_run([align(name, Document("b", SHARED))])["results"]
    region = result["locations"][0]["physicalLocation"]["region"]
    for edge, text in (("start", before), ("end", before + inside)):
        units = len(text.split("\n")[-1].encode("utf-16-le")) // 2
        assert (region[f"{edge}Line"], region[f"{edge}Column"]) == (text.count("\n") + 1, units + 1)


def test_the_line_hash_is_that_of_the_upload_action():
    assert FileLines("").line_hash(1) == "c129715d7a2bc9a3:1"
    assert FileLines(" a\r\nb\r  \t\tc\n d").line_hash(2) == "54703d4cd895b18:1"
    repeated = FileLines(("word " * 30 + "\n") * 2)
    assert repeated.line_hash(2) == repeated.line_hash(1).replace(":1", ":2")


def test_an_alert_stays_the_same_when_its_line_moves():
    def fingerprints(above):
        write("a.txt", f"{above}\n{SHARED}\n")
        (result,) = sarif_run([align("a.txt", Document("b", SHARED))])["results"]
        return result["partialFingerprints"]

    first = fingerprints("One line.")
    assert first["primaryLocationLineHash"] == FileLines(Path("a.txt").read_text()).line_hash(2)
    assert fingerprints("Other\n\nlines.") == first


def test_too_many_results_are_cut_to_the_gravest_and_the_cut_is_told(monkeypatch):
    monkeypatch.setattr(sarif, "MAX_RESULTS", 2)
    run = sarif_run([replace(MANY_SOURCES, flagged=False), COPIED, CLASS[3]])
    assert [(r["ruleId"], r["level"]) for r in run["results"]] == [
        ("verbatim", "error"),
        ("unreadable", "error"),
    ]
    (notice,) = run["invocations"][0]["toolExecutionNotifications"]
    assert notice["message"]["text"].startswith("2 of 4 results are left out")
