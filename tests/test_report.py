"""`plagcheck.pairs` and `plagcheck.check` do the commands' whole job, and speak in cases."""

import csv
import json
import shutil
import tempfile
from pathlib import Path

import pytest
from corpora import prose
from essays import ANSWERS
from programs import source, write_class
from running import ROOT, write
from running import plagcheck as command

import plagcheck
from plagcheck import Document, PlagcheckError

DATA = ROOT / "data"


def write_quiz():
    rows = [[f"Student {at}", *ANSWERS[5 * at : 5 * at + 5]] for at in range(6)]
    rows[1][1:4] = rows[0][1:4]
    with open("quiz.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["Name", *(f"What is term {n}?" for n in range(5))], *rows])
    return "quiz.csv"


def write_programs():
    write_class(Path("programs"))
    write("programs/copy.py", source("py", 3, disguise=1))
    return "programs"


def write_folders(root="class"):
    """Ann and Bo share two of their three files. Cy shares nothing."""
    for name, seeds in {"Ann": (1, 2, 3), "Bo": (1, 2, 4), "Cy": (5, 6, 7)}.items():
        for at, seed in enumerate(seeds):
            write(f"{root}/{name}/{at}.txt", prose(seed, 400 if seed == 4 else 100))
    return root


@pytest.mark.parametrize("cases", [False, True])
@pytest.mark.parametrize(
    "make, code", [(lambda: DATA / "download", False), (write_quiz, False), (write_programs, True)]
)
def test_the_api_and_the_command_write_the_same_json(make, code, cases):
    path = make()
    run = command("pairs", path, "-o", "command.json", *["--code"] * code, *["--cases"] * cases)
    report = plagcheck.pairs(path, code=code)
    report.write("api.json", cases=cases)
    assert Path("api.json").read_text("utf-8") == Path("command.json").read_text("utf-8")
    assert report.flagged and report.exit_code == run.code == 1


def test_a_case_has_the_shares_of_whole_submissions_and_the_passages_of_all_files():
    report = plagcheck.pairs(write_folders(), group_by="folder")
    (case,) = report.cases
    assert len(report.pairs) == 2 and [each.name for each in report.submissions] == [
        "Ann",
        "Bo",
        "Cy",
    ]
    assert (case.a, case.b, case.flagged, case.group) == ("Ann", "Bo", True, 1)
    assert (case.a_score, case.b_score) == pytest.approx((2 / 3, 1 / 3), abs=0.01)
    texts = {result.document: result.text for result in report.results}
    assert {each.document for each in case.passages} == {"class/Ann/0.txt", "class/Ann/1.txt"}
    for each in case.passages:
        theirs = texts[each.source][each.source_start : each.source_end]
        assert texts[each.document][each.start : each.end] == theirs
    assert [r.flagged for r in report.results] == [True, True, False] * 2 + [False] * 3


def test_text_that_two_files_of_the_other_side_have_counts_once():
    write_folders()
    write("class/Bo/again.txt", prose(1, 100))
    (case,) = plagcheck.pairs("class", group_by="folder", ignore_common="off").cases
    assert (case.a, case.a_score) == ("Ann", pytest.approx(2 / 3, abs=0.01))


@pytest.mark.parametrize("rule", ["folder", "none"])
def test_a_case_keeps_its_id_when_the_class_moves_and_grows(rule):
    for name, seed in {"a": 1, "b": 1, "c": 2, "d": 2}.items():
        write(f"first/{name}/{name}.txt", prose(seed, 100))
    shutil.copytree("first", "second")
    write("second/0/late.txt", prose(3, 100))
    first, second = (
        [case.id for case in plagcheck.pairs(path, group_by=rule).cases]
        for path in ("first", "second")
    )
    assert first == second and len(set(first)) == 2


def test_cases_as_csv_end_with_the_unread_files():
    write(f"{write_folders()}/Di/essay.pdf", b"%PDF-1.4 broken")
    run = command("pairs", "class", "--group-by", "folder", "--cases", "--format", "csv")
    case, unread = csv.DictReader(run.out.splitlines())
    assert (case["a"], case["b"], case["passages"]) == ("Ann", "Bo", "2")
    assert (run.code, unread["a"], unread["score"]) == (2, "class/Di/essay.pdf", "")


def test_check_flags_the_cases_with_the_sources_that_caused_the_flag():
    sources = [Document("long", prose(1, 120)), Document("brief", prose(2, 10))]
    suspect = Document("essay", "\n\n".join([sources[0].text, prose(3, 400), sources[1].text]))
    report = plagcheck.check(suspect, against=sources)
    assert [(c.a, c.b, c.flagged) for c in report.cases] == [
        ("essay", "long", True),
        ("essay", "brief", False),
    ]


def test_an_unread_file_is_no_clean_result():
    report = plagcheck.check([DATA / "suspects/original.txt", "gone.txt"], against=DATA / "corpus")
    assert not report.flagged and report.exit_code == 2
    assert [each.document for each in report.unread] == ["gone.txt"]


def test_a_stream_checks_as_it_is_read_and_keeps_nothing():
    given = []

    def suspects():
        for seed in range(40):
            given.append(seed)
            yield Document(str(seed), prose(seed, 3000))

    report = plagcheck.check(suspects(), against=Document("s", prose(39, 3000)), stream=True)
    assert len(given) < 40
    assert [each.document for each in report if each.flagged] == ["39"] and report.exit_code == 1
    with pytest.raises(PlagcheckError, match="streamed"):
        _ = report.results


@pytest.mark.parametrize("run", [plagcheck.pairs, plagcheck.check])
def test_raising_from_progress_cancels_and_leaves_no_scratch_file(run, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(write("scratch/.keep", "").parent.absolute()))

    def progress(stage, done, total):
        if stage == "Checking":
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run(DATA / "class", against=DATA / "readings", progress=progress)
    assert [each.name for each in Path("scratch").rglob("*") if each.is_file()] == [".keep"]


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"against": "x", "index": "y"}, "not both"),
        ({"against_field": "text"}, "describes a corpus"),
        ({"group_by": "("}, "regular expression"),
        ({"threshold": 2}, "share from 0 to 1"),
        ({"null": True}, "--files-from"),
        ({}, "no index at index.plag"),
    ],
)
def test_the_api_refuses_what_the_command_refuses(options, cause):
    with pytest.raises(PlagcheckError, match=cause):
        plagcheck.check(DATA / "suspects", **options)


def test_a_report_replaces_no_input_and_writes_no_false_extension():
    report = plagcheck.pairs(write_folders())
    for path, cause in {"class/Ann/0.txt": "also an input", "panel.pdf": "print"}.items():
        with pytest.raises(PlagcheckError, match=cause):
            report.write(path)
    with pytest.raises(PlagcheckError, match="also an input"):
        report.write_pages("class")
    assert Path("class/Ann/0.txt").read_text("utf-8") == prose(1, 100)
    report.write("cases.json", cases=True)
    assert json.loads(Path("cases.json").read_text("utf-8").splitlines()[0])["flagged"]
