"""The guess as a user sees it, and corrects it with a roster or an info.csv."""

import csv
import json
from pathlib import Path

import pytest
from making import archive
from prose import own_words
from running import in_process, write

import plagcheck
from plagcheck import PlagcheckError, Report
from plagcheck.api.options import load_settings
from plagcheck.classroom.roster import read_class

COURSE, LEFT_OUT = Report.COURSE, Report.LEFT_OUT
ESSAY, SHEET = own_words(1), own_words(2)


@pytest.fixture(autouse=True)
def essays():
    """one.txt and two.txt are the same, and so are the first halves of three.txt and four.txt."""
    texts = [ESSAY, ESSAY, f"{SHEET} {own_words(3)}", f"{SHEET} {own_words(4)}", SHEET]
    for name, text in zip(("one", "two", "three", "four", "Zoë sheet"), texts):
        write(f"class/{name}.txt", text)


def flagged(report):
    return sorted(sorted((case.a, case.b)) for case in report.cases if case.flagged)


def test_a_mapping_overrules_the_guess_and_sets_files_aside():
    roster = {"class": "Ann", "three.txt": "Bo", Path("class/four.txt"): None}
    assert flagged(plagcheck.pairs("class", roster=roster | {"Zoë sheet.txt": LEFT_OUT})) == [
        ["Bo", "class/four.txt"]
    ]
    report = plagcheck.pairs("class", roster=roster | {"Zoë sheet.txt": COURSE})
    assert (flagged(report), report.warnings) == ([], ())
    assert report.opening == (
        "2 authors in 3 files, going by the roster; 1 file without an author. "
        "The course's own: 1 file.",
    )


def test_check_takes_a_roster_too():
    write("corpus/a.txt", f"{ESSAY} {SHEET}")
    roster = {"one.txt": "Ann", "two.txt": LEFT_OUT, "Zoë sheet.txt": COURSE}
    report = plagcheck.check("class", against="corpus", roster=roster)
    assert flagged(report) == [["Ann", "corpus/a.txt"]]
    assert len(report.results) == 3


def test_a_written_roster_is_read_back_and_is_no_essay_of_the_class():
    write("class/=1+1 ; @a.txt", own_words(5))
    first = in_process("pairs", "class", "--write-roster", "class/roster.csv", "-j1")
    rows = list(csv.reader(Path("class/roster.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0], len(rows), {row[1] for row in rows[1:]}) == (["file", "author"], 7, {""})
    assert in_process("pairs", "class", "--roster", "class/roster.csv", "-j1").out == first.out
    assert len(plagcheck.pairs("class").results) == 6


@pytest.mark.parametrize(
    "encoding, separator", [("utf-8-sig", ","), ("cp1252", ";"), ("utf-16", "\t"), ("utf-8", ",")]
)
def test_a_roster_is_read_as_a_spreadsheet_saves_it(encoding, separator):
    rows = [("Author", "File", "Remark"), ("Renée  Côté", "class\\one.txt", "late"), ("", "", "")]
    rows += [("renée côté ", "two.txt", ""), ("(Course)", "Zoë sheet.txt", "")]
    write("r.csv", "".join(separator.join(row) + "\r\n" for row in rows).encode(encoding))
    report = plagcheck.pairs("class", roster="r.csv")
    assert (flagged(report), set(report.authors.values())) == ([], {"Renée Côté"})


@pytest.mark.parametrize(
    "content, error",
    [
        ("file,author\nclass/on.txt,Ann\n", "not among the files: class/on.txt"),
        ("file,author\nne.txt,Ann\n", "not among the files"),
        ("file,author\none.txt,Ann\none.txt,Bo\n", "two authors"),
        ("file,author\n,Ann\n", "no file for Ann"),
        ("path,student\none.txt,Ann\n", "columns file and author"),
        ("", "columns file and author"),
        ("file,author\nfour.txt,Ann\n", "fits both"),
        (None, "r.csv"),
    ],
)
def test_a_faulty_roster_is_refused(content, error):
    write("class/late/four.txt", ESSAY)
    if content is not None:
        write("r.csv", content)
    with pytest.raises(PlagcheckError, match=error):
        plagcheck.pairs("class", roster="r.csv")


@pytest.mark.parametrize("target", ["grades.csv", "r.csv", "class/one.txt", "r.xlsx", "-"])
def test_writing_a_roster_replaces_no_other_file(target):
    files = {"grades.csv": "file,author,grade\n", "r.csv": "file,author\none.txt,Ann\n"}
    paths = {write(name, content): content for name, content in files.items()}
    assert in_process("pairs", "class", "--roster=r.csv", "--write-roster", target).code == 2
    assert {path: path.read_text() for path in paths} == paths


@pytest.mark.parametrize("is_zipped", [False, True])
def test_an_info_csv_names_the_authors_and_the_template(is_zipped):
    files = {"1.txt": ESSAY, "2.txt": ESSAY, "3.txt": ESSAY, "4.txt": SHEET, "5.txt": SHEET}
    files["info.csv"] = (
        "filename,username,full_name,ignored\n1.txt,a1,Ann Lee,\n./2.txt,a1,Ann Lee,\n"
        "3.txt,a2,Ann Lee,\n4.txt,,,true\n5.txt,b,Bo Ek,\ngone.txt,c,Cy Ng,\n"
    )
    for name, content in {"d.zip": archive(files)}.items() if is_zipped else files.items():
        write(name if is_zipped else f"d/{name}", content)
    report = plagcheck.pairs("d.zip" if is_zipped else "d")
    assert flagged(report) == [["Ann Lee (a1)", "Ann Lee (a2)"]]
    assert "going by info.csv" in report.opening[0] and not report.skipped


def test_a_students_own_info_csv_hides_nothing():
    for n, name in enumerate(("Ann Lee", "Bo Ek")):
        write(f"d/{name}_{n}_assignsubmission_file/a.txt", ESSAY)
    write("d/Bo Ek_1_assignsubmission_file/info.csv", "filename,ignored\na.txt,true\n")
    assert flagged(plagcheck.pairs("d")) == [["Ann Lee", "Bo Ek"]]


@pytest.mark.parametrize("format", ["text", "json", "csv", "sarif"])
def test_every_view_begins_with_what_was_understood(format):
    run = in_process("pairs", "class", "--format", format, "-j1")
    line = "5 files, with no author known."
    assert (run.out if format == "text" else run.err).startswith(line)
    assert (line in run.out) == (format in ("text", "sarif"))
    assert format != "json" or all("a" in json.loads(each) for each in run.out.splitlines())


def test_a_class_is_read_without_being_compared():
    write("class/scan.pdf", "%PDF-1.4 cut short")
    roster, documents, failures = read_class(["class"], load_settings(True, roster={"class": "A"}))
    assert (len(documents), [each.document for each in failures]) == (5, ["class/scan.pdf"])
    assert list(roster.entries.values()) == ["A"] * 6
    with pytest.raises(TypeError):
        roster.authors["class/one.txt"] = "B"


def test_renaming_an_author_leaves_no_second_one_with_their_picture_or_team_copy():
    teams = {"A": (("Ann Lee", "Bo Ek"), ESSAY), "B": (("Cy Ng", "Di Roy"), SHEET)}
    for team, (members, text) in teams.items():
        for name in members:
            folder = f"d/Team {team}-{name}_{ord(name[0])}_assignsubmission_file"
            write(f"{folder}/a.txt", text)
            write(f"{folder}/photo.png", "")
    entries = plagcheck.pairs("d").roster.entries
    report = plagcheck.pairs("d", roster={file: f"The {who}" for file, who in entries.items()})
    assert (report.exit_code, len(report.submissions)) == (0, 2)
