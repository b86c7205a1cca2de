"""A course across a term."""

import csv
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from corpora import prose
from essays import ANSWERS
from making import PICTURE, archive, column, pdf
from programs import source
from running import ROOT, in_process, plagcheck, write
from terms import NAMES, essay, flagged, moodle, traces, week

from plagcheck import Course, PlagcheckError
from plagcheck.course import comparing

ANN_AND_BO = ("Essay 1", "Ann Lee", "Bo Ekholm")


@pytest.fixture
def course():
    made = Course("course", create=True)
    made.add("Essay 1", moodle("1.zip", week(1)))
    return made


def first_case(course):
    return next(each for each in course.check().cases if each.flagged)


def test_the_commands_do_a_weeks_work():
    download = moodle("1.zip", week(1))
    before = Path(download).read_bytes()
    assert "4 new" in in_process("course", "add", "c", "Essay 1", download).out
    run = in_process("course", "check", "c", "--format", "json")
    (case,) = run.records
    listed = in_process("pairs", download, "--cases", "--format", "json").records[0]
    assert run.code == 1 and case.keys() >= listed.keys() and case["score"] == listed["score"]
    assert (case["assignment"], case["decision"], case["note"], case["new"]) == (
        "Essay 1",
        None,
        "",
        True,
    )
    assert case["id"] in in_process("course", "check", "c").out
    for action, code in ("confirm", 1), ("dismiss", 0), ("reopen", 1), ("dismiss", 0):
        assert (
            in_process("course", "decide", "c", case["id"][:6], action, "--note", "=A pair").code
            == 0
        )
        assert in_process("course", "check", "c", "essay 1", "-o", "cases.csv").code == code
    (row,) = csv.DictReader(Path("cases.csv").read_text("utf-8-sig").splitlines())
    assert (row["decision"], row["note"], row["new"]) == ("dismissed", "'=A pair", "false")
    assert Path(download).read_bytes() == before


def test_a_download_again_adds_only_what_is_new(course):
    first_case(course)
    added = course.add("Essay 1", moodle("again.zip", [*week(1), ("Ed Moss", week(1)[2][1])]))
    assert (added.new, added.resubmitted, added.unchanged) == (["Ed Moss"], [], NAMES)
    assert len(list(Path("course/files").rglob("*.txt"))) == 5
    cases = course.check().cases
    assert {(each.a, each.b) for each in cases if each.is_new} == {("Cyrus Ng", "Ed Moss")}


def test_a_resubmission_is_the_current_version_and_an_old_download_does_not_undo_it(course):
    assert course.add("Essay 1", moodle("2.zip", [("Ann Lee", essay("new"))])).resubmitted == [
        "Ann Lee"
    ]
    course.add("Essay 1", "1.zip")
    assert not flagged(course.check())


def test_a_mailed_file_is_by_the_student_whom_it_names_and_says_so(course):
    added = course.add("Essay 1", write("Lee, Ann - final.txt", essay("new")))
    assert added.resubmitted == ["Ann Lee"] and added.warnings[0].code == "may-hide-copy"


def test_two_files_called_essay_never_replace_each_other(course):
    for folder, more in ("x", "one"), ("y", "two"):
        course.add("Essay 1", write(f"{folder}/essay.txt", essay("same", more)))
    assert ("Essay 1", "essay", "essay (2)") in flagged(course.check())


def test_a_student_is_one_person_across_assignments(course):
    course.add("Essay 2", moodle("2.zip", week(2), first_id=11))
    assert course.check().repeated == {name: ["Essay 1", "Essay 2"] for name in NAMES[:2]}
    assert "several assignments" in in_process("course", "check", "course").out


def test_namesakes_stay_two():
    course = Course("course", create=True)
    course.add("Essay 1", moodle("1.zip", [("Ann Lee", essay(1)), ("Bo Ek", essay(2))]))
    late = course.add("Essay 1", moodle("2.zip", [("Ann Lee", essay(1))], first_id=7))
    assert late.new == ["Ann Lee (2)"] and flagged(course.check()) == {
        ("Essay 1", "Ann Lee", "Ann Lee (2)")
    }
    with pytest.raises(PlagcheckError, match="several students"):
        course.forget("lee ann")


def test_the_later_writer_is_the_suspect_whichever_assignment_it_is_for(course):
    course.add("Essay 2", moodle("2.zip", week(2, copies=False), first_id=11))
    course.check()
    course.add("Essay 1", moodle("late.zip", [("Ed Moss", week(2, False)[3][1])], first_id=9))
    report = course.check()
    assert flagged(report) == {ANN_AND_BO, ("Essay 1", "Dinah Roy (Essay 2)", "Ed Moss")}
    assert [each.a for each in report.cases if each.is_new] == ["Ed Moss"]
    report.write("term.html")
    report.write_pages("pages")
    assert "Dinah" not in Path("pages/Essay 1/Ed Moss.html").read_text("utf-8")


def test_own_work_again_is_flagged_unless_the_class_builds_on_it(course):
    course.add("Essay 2", moodle("2.zip", [*week(2, False)[:3], week(1)[3]], first_id=11))
    (case,) = [each for each in course.check("Essay 2").assignments[0].cases if each.flagged]
    assert (case.a, case.b, case.b_is_own_work) == ("Dinah Roy", "Dinah Roy (Essay 1)", True)
    course.delete("Essay 2")
    course.add("Final", moodle("3.zip", week(1, copies=False)[2:] + week(1)[:1], first_id=21))
    assert not flagged(course.check("Final"))


def test_readings_templates_and_earlier_years_are_remembered():
    task, course = essay("task"), Course("course", create=True)
    works = [("Ann Lee", task + essay("book", 1)), ("Bo Ek", task + essay("old", 2))]
    course.add(
        "Essay 1", against=write("book.txt", essay("book")), template=write("task.txt", task)
    )
    course.add("Essay 1", moodle("1.zip", works))
    Course("2025", create=True).add("Old", moodle("old.zip", [("Edda Voss", essay("old"))]))
    course.add("2025", "2025", earlier=True)
    assert {(each.a, each.b) for each in course.check().cases} == {
        ("Ann Lee", "book.txt"),
        ("Bo Ek", "Edda Voss (earlier work: 2025)"),
    }


def test_a_decision_holds_until_the_two_share_new_text(course):
    case, (ann, bo, *_) = first_case(course), week(1)
    course.decide(case.id, "dismiss", "They worked as a pair")
    course.add("Essay 1", moodle("2.zip", [(ann[0], essay("more of her own") + ann[1])]))
    assert (first_case(course).id, first_case(course).decision) == (case.id, "dismissed")
    course.add("Essay 1", moodle("3.zip", [(ann[0], bo[1])]))
    again = first_case(course)
    assert (again.id, again.decision, again.is_new, again.note) == (
        case.id,
        None,
        True,
        "They worked as a pair",
    )
    assert "new words since the case was dismissed" in again.reopened


def test_a_case_stays_on_record_when_its_work_is_replaced(course):
    course.decide(first_case(course).id, "confirm", "Sent to the board")
    course.add("Essay 1", moodle("2.zip", [("Ann Lee", essay("new"))]))
    report = course.check()
    assert report.exit_code == 0 and [each.note for each in report.gone] == ["Sent to the board"]
    assert "No longer in the current work" in in_process("course", "check", "course").out


def test_a_further_file_joins_the_hand_in_and_takes_its_decisions_along(course):
    assert course.add("Essay 1", write("Ann Lee - appendix.txt", essay("a"))).extended == [
        "Ann Lee"
    ]
    course.add("Essay 1", write("essay.txt", week(1)[2][1]))
    case = next(each for each in course.check().cases if "essay" in each.students)
    course.decide(case.id, "confirm", "seen")
    course.assign([course.files()[-1].id], "Ann Lee")
    decided = {(*sorted(each.students), each.decision) for each in course.check().cases}
    assert decided == {("Ann Lee", "Bo Ekholm", None), ("Ann Lee", "Cyrus Ng", "confirmed")}
    course.assign([course.files()[-1].id], "Ann Lee", replaces=True)
    assert flagged(course.check()) == {("Essay 1", "Ann Lee", "Cyrus Ng")}


def test_a_final_is_not_flagged_for_its_draft_from_another_platform():
    course = Course("course", create=True)
    drafts = zip(("leeann", "ekholmbo", "ngcyrus", "roydinah"), week(1))
    files = {
        f"{name}_{at + 10}_{at + 500}_essay.txt": text
        for at, (name, (_, text)) in enumerate(drafts)
    }
    course.add("Essay draft", write("canvas.zip", archive(files)))
    course.add("Essay", moodle("final.zip", [week(1)[0], *week(2, copies=False)[1:]]))
    assert flagged(course.check()) == {("Essay draft", "Ann Lee", "Bo Ekholm")}


def test_deleting_a_source_keeps_the_decisions_about_it(course):
    course.add("Essay 2", moodle("2.zip", [("Ed Moss", week(1)[3][1])]))
    course.decide(course.check("Essay 2").cases[0].id, "confirm", "kept")
    course.delete("Essay 1")
    assert [(c.a, c.b, c.note) for c in course.check().gone] == [
        ("Ed Moss", "a deleted assignment", "kept")
    ]


def test_a_hand_in_that_was_read_only_in_part_is_named(course):
    scanned = pdf(column(essay(5).splitlines()), PICTURE, PICTURE)
    assert (
        "Warning"
        in in_process("course", "add", "course", "Essay 1", write("Ed Moss.pdf", scanned)).err
    )
    assert "! Essay 1/Ed Moss/Ed Moss.pdf" in in_process("course", "check", "course").out
    assert course.assignments()[0].unread_files == (course.files()[-1].id,)


def test_a_dismissed_case_is_not_flagged_on_a_students_page(course):
    def page():
        course.check().write_pages("pages")
        return Path("pages/Ann Lee.html").read_text("utf-8")

    assert '"flagged":true' in page()
    course.decide(first_case(course).id, "dismiss", "a private note")
    assert '"flagged":true' not in page() and "a private note" not in page()


def test_only_what_changed_is_compared_again(course, monkeypatch):
    course.add("Essay 2", moodle("2.zip", week(2), first_id=11))
    before = flagged(course.check())
    runs, pairs = [], comparing.pairs
    monkeypatch.setattr(comparing, "pairs", lambda *a, **k: runs.append(1) or pairs(*a, **k))
    assert flagged(course.check()) == before and not runs
    course.add("Essay 1", moodle("late.zip", [("Ed Moss", essay("late"))], first_id=9))
    assert [each.is_stale for each in course.assignments()] == [True, False]
    assert flagged(course.check()) == before and len(runs) == 1
    for path in Path("course/cache").iterdir():
        path.write_bytes(path.read_bytes()[:40])
    assert flagged(course.check()) == before


def test_a_correction_keeps_the_decision_and_outlasts_another_download(course):
    course.decide(first_case(course).id, "dismiss")
    course.assign([course.files()[0].id], "Annika Lee")
    course.assign([course.files()[3].id], role="left-out")
    assert not course.add("Essay 1", "1.zip").new
    assert course.add("Essay 2", moodle("2.zip", week(2), first_id=11)).new[0] == "Annika Lee"
    assert (first_case(course).a, first_case(course).decision) == ("Annika Lee", "dismissed")
    assert course.assignments()[0].students == 3


def test_an_unread_hand_in_never_passes_and_the_rest_is_checked():
    files = {"ann.txt": essay(1), "bo.txt": essay(1), "cy.pdf": b"%PDF-1.4 broken"}
    run = in_process("course", "add", "c", "Essay 1", write("class.zip", archive(files)))
    assert run.code == 2 and "cy.pdf" in run.err
    run = in_process("course", "check", "c")
    assert run.code == 2 and "NOT CHECKED  cy" in run.out and "FLAGGED" in run.out
    assert in_process("course", "check", "c", "--skip-errors").code == 1


def test_a_lone_hand_in_is_no_error():
    in_process("course", "add", "c", "Essay 1", write("ann.txt", essay(1)))
    run = in_process("course", "check", "c")
    assert run.code == 0 and "too little here to compare" in run.out


def test_programs_are_noticed_and_compared_as_projects():
    for at, name in enumerate("ann bo cy di ed flo gus hal".split()):
        for part in "main", "tools":
            write(
                f"class/{name}/{part}.py",
                source("py", f"{max(at, 1)}{part}", disguise=int(at == 0)),
            )
    assert "--code" in in_process("course", "add", "c", "Lab", "class").err
    in_process("course", "add", "c", "Lab", "--code")
    assert flagged(Course("c").check()) == {("Lab", "ann", "bo")}


def test_a_roster_says_who_wrote_what():
    for name, seed in {"x": 1, "y": 1, "z": 2, "task": 3}.items():
        write(f"class/{name}.txt", essay(seed))
    write("roster.csv", "file,author\nx.txt,Ann\ny.txt,Ann\nz.txt,Bo\ntask.txt,(course)\n")
    in_process("course", "add", "c", "Essay 1", "class", "--roster", "roster.csv")
    files = {(each.name, each.student_name, each.role) for each in Course("c").files()}
    assert files >= {("y.txt", "Ann", "hand-in"), ("task.txt", None, "template")}


def write_quiz():
    rows = [
        [name, *ANSWERS[5 * at : 5 * at + 5]]
        for at, name in enumerate([*NAMES, "Ed Moss", "Flo Park"])
    ]
    rows[1][1:4] = rows[0][1:4]
    with open("quiz.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["Name", *(f"What is term {n}?" for n in range(5))], *rows])
    return "quiz.csv"


def test_forget_leaves_no_trace(course):
    course.add("Quiz", write_quiz())
    course.add(
        "Essay 2", moodle("2.zip", [*week(2)[:2], ("Cyrus Ng", essay(7)), ("Dinah Roy", essay(7))])
    )
    cases = course.check().cases
    assert ("Quiz", "Ann Lee", "Bo Ekholm") in flagged(course.check())
    for case in cases:
        course.decide(case.id, "confirm", "Ekholm told me; ask Bo Ekholm")
    own_words = prose("1Bo Ekholm", 100)[:30]
    assert traces("course", "Ekholm") and traces("course", own_words)
    assert plagcheck("course", "forget", "course", "Bo Ekholm", stdin="n\n").code == 2
    assert plagcheck("course", "forget", "course", "bo ekholm", stdin="y\n").code == 0
    assert not traces("course", "Ekholm", own_words, ANSWERS[9][:30])
    (left,) = [each for each in course.check().cases if each.flagged]
    assert (left.a, left.decision, left.note) == (
        "Cyrus Ng",
        "confirmed",
        "[forgotten] told me; ask [forgotten]",
    )


def test_no_name_leads_outside_the_course(folder):
    names = [
        "../../out.txt",
        "/abs.txt",
        "a\\..\\..\\b.txt",
        "CON.txt",
        "x" * 400 + ".txt",
        "E.txt",
        "e.txt",
    ]
    write(
        "in/class.zip", archive({f"Ann Lee_1_assignsubmission_file/{n}": essay(n) for n in names})
    )
    course = Course("deep/course", create=True)
    course.add("../Essay", "in/class.zip")
    copies = list(folder.rglob("*.txt"))
    assert len(copies) == len(names) and all(course.folder in path.parents for path in copies)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("check nowhere", "no course at nowhere"),
        ("check course Essay", "It has: Essay 1"),
        ("check course -o course/report.html", "lies in the course"),
        ("check course -o panel.pdf", "print"),
        ("decide course abcdef dismiss", "no case abcdef"),
        ("forget course Anne --yes", "no student called Anne"),
        ("add course X gone.zip", "gone.zip"),
        ("add . X 1.zip", "holds other files"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(course, arguments, cause):
    before = course.files(), course.assignments()
    run = in_process("course", *arguments.split())
    assert run.code == 2 and cause in run.err and (course.files(), course.assignments()) == before


def test_a_damaged_or_newer_course_is_refused(course):
    with closing(sqlite3.connect("course/course.sqlite")) as db:
        db.execute("PRAGMA user_version = 99")
    assert "newer plagcheck" in in_process("course", "check", "course").err
    write("course/course.sqlite", "no database" * 99)
    assert "damaged" in in_process("course", "check", "course").err


def test_a_saved_course_of_version_1_opens_whole():
    course = Course(shutil.copytree(ROOT / "tests/saved/v1-course", "moved"))
    report = course.check()
    assert {(c.assignment, c.a, c.b, c.decision, c.note) for c in report.cases if c.flagged} == {
        ("Essay 1", "Ann Lee", "Bo Ekholm", "dismissed", "They worked as a pair"),
        ("Essay 1", "Cyrus Ng", "book.txt", "confirmed", ""),
        ("Essay 2", "Dinah Roy", "Cyrus Ng (Essay 1)", None, ""),
    }
    assert len(course.files()) == 8 and not report.unread
