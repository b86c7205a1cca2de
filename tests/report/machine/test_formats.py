"""JSON, CSV, SARIF and GitHub annotations."""

import csv
import io
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest
from evidence import CLASS, COPIED, SHARED, essay, found
from running import write

from plagcheck.detect.result import PROBABLE, Pair
from plagcheck.errors import PlagcheckError
from plagcheck.report.machine.github import write_github
from plagcheck.report.machine.records import write_pairs, write_results
from plagcheck.report.machine.sarif import write_sarif
from plagcheck.report.output import open_output


def written(writer, *arguments):
    out = io.StringIO()
    writer(out, *arguments)
    return out.getvalue()


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def sarif_run(outcomes):
    return json.loads(written(write_sarif, outcomes))["runs"][0]


def place(location):
    physical = location["physicalLocation"]
    return physical["artifactLocation"]["uri"], physical["region"]["startLine"]


def copying(name, source="b"):
    return essay(name, SHARED, found(SHARED, source))


def test_json_keeps_one_record_a_line_whatever_the_name():
    name = "a\n\u2028\x85\x9bé\udcff"
    (line,) = written(write_results, "json", [copying(name)]).encode().decode().splitlines()
    assert json.loads(line)["document"] == name


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1", "\t=1", " =1", "\r=1", "＝1"])
def test_no_csv_cell_runs_as_a_formula(name):
    (row,) = rows(written(write_results, "csv", [copying(name, name)]))
    assert row["document"] == row["source"] == "'" + name


def test_an_unread_file_has_an_error_and_no_score_in_csv():
    *_, disguised, unread = rows(written(write_results, "csv", CLASS))
    assert disguised["notes"] == "lookalike-characters invisible-characters"
    assert {k: v for k, v in unread.items() if v} == {
        "document": "scan.pdf",
        "error": "it has no text",
    }


def test_pairs_carry_each_sides_notes_and_end_with_the_unread_files():
    pairs = [Pair("copied.txt", "disguised.txt", 0.5, 0.25, 0.5, True, ())]
    pair, unread = map(json.loads, written(write_pairs, "json", CLASS, pairs).splitlines())
    assert (pair["a_notes"], pair["b_notes"][0]) == ([], "lookalike-characters")
    assert unread == {"schema": 1, "document": "scan.pdf", "error": "it has no text"}
    pair, unread = rows(written(write_pairs, "csv", CLASS, pairs))
    assert (pair["a_score"], pair["flagged"], pair["error"]) == ("0.25", "true", "")
    assert (unread["a"], unread["score"], unread["error"]) == ("scan.pdf", "", "it has no text")


def test_sarif_names_the_rule_the_place_and_the_source():
    run = sarif_run(CLASS)
    rules, first = run["tool"]["driver"]["rules"], run["results"][0]
    assert all(rules[each["ruleIndex"]]["id"] == each["ruleId"] for each in run["results"])
    assert (first["ruleId"], first["level"]) == ("verbatim", "error")
    assert place(first["locations"][0]) == ("copied.txt", 1)
    assert place(first["relatedLocations"][0]) == ("otters.txt", 7)
    assert run["results"][-1]["ruleId"] == "unreadable"
    assert run["invocations"] == [{"executionSuccessful": False}]


def test_sarif_escapes_names_in_addresses_and_messages():
    (result,) = sarif_run([copying("é #1 [x](y){0}.txt")])["results"]
    assert place(result["locations"][0])[0] == "%C3%A9%20%231%20%5Bx%5D%28y%29%7B0%7D.txt"
    assert r"é #1 \[x\](y){{0}}.txt" in result["message"]["text"]


def test_a_repeated_passage_gets_a_fingerprint_of_its_own():
    results = sarif_run([replace(COPIED, passages=COPIED.passages[:1] * 2)])["results"]
    assert results[0]["partialFingerprints"] != results[1]["partialFingerprints"]


def test_sarif_is_valid_against_its_schema():
    if not (schema := os.environ.get("SARIF_SCHEMA")):
        pytest.skip("set SARIF_SCHEMA to the full path of the SARIF 2.1.0 JSON schema")
    import jsonschema

    odd = [copying("é [1].txt", os.path.abspath("/a b")), copying("-")]
    odd.append(essay("a", SHARED, found(SHARED, None, kind=PROBABLE)))
    for outcomes in ([], CLASS + odd):
        log = json.loads(written(write_sarif, outcomes))
        jsonschema.validate(log, json.loads(Path(schema).read_bytes()))


def test_an_annotation_cannot_be_broken_out_of():
    (line,) = written(write_github, [copying("a,b:%\n::error::x")]).splitlines()
    properties, message = line.removeprefix("::error ").split("::", 1)
    assert properties.startswith("file=a%2Cb%3A%25%0A%3A%3Aerror%3A%3Ax,line=1,endLine=1,title=")
    assert "100%25 of a,b:%25%0A::error::x" in message


def test_only_flagged_and_unread_documents_give_error_annotations():
    lines = written(write_github, [replace(CLASS[2], flagged=False), CLASS[3]]).splitlines()
    assert [line.split()[0] for line in lines] == ["::notice", "::warning", "::warning", "::error"]


@pytest.mark.parametrize("name, file", [("a.jsonl#r/1", "a.jsonl"), ("a.zip/b.txt", "a.zip")])
def test_records_and_members_are_placed_at_their_file_with_no_line(name, file):
    write(file, "")
    assert written(write_github, [copying(name)]).startswith(f"::error file={file},title=")


def test_files_are_named_from_the_top_of_the_repository(monkeypatch):
    write(".git/HEAD", "")
    monkeypatch.chdir(write("docs/a.txt", "").parent)
    assert written(write_github, [copying("./a.txt")]).startswith("::error file=docs/a.txt,line=1")


def test_a_failed_run_leaves_the_old_report_and_nothing_else():
    write("report", "old")
    with pytest.raises(KeyboardInterrupt), open_output("report") as out:
        out.write("new")
        raise KeyboardInterrupt
    assert (os.listdir(), Path("report").read_text()) == (["report"], "old")


@pytest.mark.parametrize("content", [b"PK\x03\x04", b"%PDF-1.7", b"{\\rtf1"])
def test_output_never_replaces_a_document(content):
    essay = write("essay", content)
    with pytest.raises(PlagcheckError, match="essay is a document"), open_output("essay"):
        pass
    assert essay.read_bytes() == content
