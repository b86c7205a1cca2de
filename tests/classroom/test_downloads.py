"""Whole downloads, from their files to the essays and the students who have none."""

from pathlib import Path

import pytest
from gating import BEES, OWN, TIDES
from making import archive
from running import plagcheck, write

from plagcheck.classroom.roster import Roster, find_essays
from plagcheck.detect.settings import Settings
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog, read_inputs


def sort_out(files, rule="auto"):
    """The author and text of each essay, and the log."""
    write("class.zip", archive(files))
    log = ReadLog()
    documents = list(log.sift(read_inputs(["class.zip"], ReadOptions())))
    roster, essays = find_essays(documents, Settings(group_by=rule), log)
    return [(roster.authors.get(each.name), each.text.strip()) for each in essays], log


def moodle(works, folder="", first_id=1):
    return {
        f"{folder}{name}_{id}_assignsubmission_file_/essay.txt": text
        for id, (name, text) in enumerate(works, first_id)
    }


@pytest.mark.parametrize("one, two", [("Team A", "Team B"), ("Group-1", "Group-2")])
def test_a_teams_submission_is_checked_once_even_if_another_team_has_the_same(one, two):
    members = [f"{one}-Ann Lee", f"{one}-Jean-Luc Roy", f"{two}-Bo Ek", f"{two}-Cy Ng"]
    essays, log = sort_out(moodle((name, BEES) for name in members))
    assert (essays, log.skipped) == ([(one, BEES), (two, BEES)], [])


@pytest.mark.parametrize("others", [[], [("Bo Ek", OWN)]])
def test_students_with_hyphenated_names_are_no_team(others):
    works = [("Anne-Marie Lee", BEES), ("Anne-Sophie Ray", BEES), *others]
    assert sort_out(moodle(works))[0] == works


def test_namesakes_stay_apart_and_each_keeps_their_own_draft():
    draft = moodle([("Ann Lee", BEES), ("Ann Lee", TIDES)], "draft/")
    final = moodle([("Ann Lee", f"{TIDES} The end."), ("Ann Lee", BEES)], "final/", 8)
    authors = [author for author, _ in sort_out(draft | final)[0]]
    assert authors == ["Ann Lee (1)", "Ann Lee (2)", "Ann Lee (2)", "Ann Lee (1)"]


def test_gradescopes_metadata_names_students_and_teams():
    metadata = (
        "---\nsubmission_1:\n  :submitters:\n  - :name: Ann Lee\n    :sid: '7'\n"
        "  :history:\n  - :submitters:\n    - :name: Cy Ng\n"
        "submission_2:\n  :submitters:\n  - :sid: '9'\n    :name: 'Di O''Neil'\n  - :name: Bo Ek\n"
    )
    files = {"submission_1/a.txt": BEES, "submission_2/a.txt": OWN}
    essays, _ = sort_out(files | {"submission_metadata.yml": metadata})
    assert essays == [("Ann Lee", BEES), ("Bo Ek and Di O'Neil", OWN)]


def test_what_the_platform_or_the_teacher_wrote_is_no_essay():
    files = {"grades.csv": f"id,text\n1,{OWN}\n2,{OWN}\n".replace(", ", " ")}
    for student in ("Lee, Ann(al)", "Ek, Bo(be)"):
        names = ("comments.txt", "feedbackText.html", "Feedback Attachment(s)/rubric.txt")
        files |= {f"{student}/{name}": OWN for name in (*names, "timestamp.txt")}
    essays, log = sort_out(files | {"Lee, Ann(al)/Submission attachment(s)/comments.txt": BEES})
    assert essays == [("Lee, Ann", BEES)]
    assert ["Ek, Bo handed in no" in each.error for each in log.failures] == [True]
    listed = {"index.html": f"<p>{OWN}</p>", "411-880 - Ann Lee - Oct 5, 2026 915 PM/a.txt": BEES}
    assert sort_out(listed)[0] == [("Ann Lee", BEES)]


def test_canvas_heading_with_the_real_name_is_not_read():
    page = "<html><body>\n<h1>Essay: {}</h1>\n<div><h1>Mine</h1><p>{}</p></div></body></html>"
    files = {
        "anon_aB3d0_text.html": page.format("Ann Lee", OWN),
        "anon_aB3d1_text.html": page.format("Bo Ek", ""),
    }
    assert [text for _, text in sort_out(files)[0]] == [f"Mine\n\n{OWN}", "Mine"]


@pytest.mark.parametrize("rule", ["auto", "none"])
@pytest.mark.parametrize(
    "typed, cause",
    [
        ("Here it is: https://example.org/" + "a/b?c=d&" * 20, "only a link"),
        ('<p>See <a href="https://example.org/1">Essay 1.docx</a></p>', "only a link"),
        ('<p>My answer:</p><img src="shot.png">', "only a picture"),
        ('<img src="shot.png">', "pictures with no text"),
    ],
)
def test_a_typed_answer_that_is_only_a_link_or_a_picture_is_not_checked(typed, cause, rule):
    files = {
        "Ann Lee_1_assignsubmission_onlinetext/onlinetext.html": typed,
        "Bo Ek_2_assignsubmission_onlinetext/onlinetext.html": f"{OWN} {typed}",
    }
    essays, log = sort_out(files, rule)
    (failure,) = log.failures
    assert "Ann Lee" in failure.document and cause in failure.error
    assert len(essays) == 1


@pytest.mark.parametrize(
    "rule, now, earlier, others",
    [
        ("auto", "Ann Lee_1_assignsubmission_file/a", "Ann Lee_7_assignsubmission_file/a", "Lee_7"),
        ("auto", "B_al_attempt_2026-03-01-10-11-00_a", "A_al_attempt_2025-03-01-10-11-00_a", "al"),
        ("auto", "Lee, Ann(al)/a", "Lee, Ann(al)/a", "(al"),
        (r"(s\d+)-", "s1-final", "s1-draft", "1"),
    ],
)
def test_only_a_source_by_the_same_author_is_own_earlier_work(rule, now, earlier, others):
    roster = Roster(rule)
    assert roster.is_own_work(f"new/{now}", f"old/{earlier}")
    assert not roster.is_own_work(f"new/{now}", "old/" + earlier.replace(others, others + "2x"))


def test_a_match_with_own_earlier_work_is_labelled_in_pairs_check_and_on_the_students_page():
    write("old.zip", archive(moodle([("Ann Lee", BEES), ("Bo Ek", TIDES)], first_id=7)))
    write("new.zip", archive(moodle([("Ann Lee", BEES), ("Cy Ng", TIDES)])))
    plagcheck("build", "old.zip")
    pairs = plagcheck("pairs", "new.zip", "-i", "index.plag", "--format=json", "--reports=pages")
    own = {pair["a_author"]: pair["b_is_own_work"] for pair in pairs.records}
    assert own == {"Ann Lee": True, "Cy Ng": False}
    assert "Own earlier work" in Path("pages/Ann Lee.html").read_text("utf-8")
    results = plagcheck("check", "new.zip", "--format=json").records
    assert [[note["code"] for note in r["notes"]] for r in results] == [["own-earlier-work"], []]
