"""A kill, a full disk or a second process loses no hand-in and no decision."""

import resource
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from running import COMMAND, ROOT
from terms import NAMES, essay, flagged, moodle, traces, week

from plagcheck import Course

KILLING = ROOT / "tests/index/writing/killing.py"


@pytest.fixture
def case():
    course = Course("start/course", create=True)
    course.add("Essay 1", moodle("start/1.zip", week(1)))
    moodle("start/late.zip", [("Ed Moss", essay("e")), ("Flo Park", essay("f"))], first_id=9)
    (case,) = course.check().cases
    return course.decide(case.id, "dismiss", "kept")


def killed_at_each_step(*arguments):
    run = subprocess.run(
        [sys.executable, KILLING, "start", "course", *arguments], capture_output=True
    )
    assert run.returncode == 0, run.stderr
    folders = [Path(f"killed-{step}") for step in range(len(list(Path().glob("killed-*"))))]
    assert len(folders) > 5
    return [Course(folder / "course") for folder in folders]


def students(course):
    assert all(course.path_of(file).is_file() for file in course.files())
    return [file.student_name for file in course.files()]


def test_a_killed_add_adds_all_or_nothing(case):
    courses = killed_at_each_step("add", "course", "Essay 1", "late.zip", "-j1")
    whole = [*NAMES, "Ed Moss", "Flo Park"]
    assert {len(students(course)) for course in courses} == {4, 6}
    for course in courses[:: len(courses) // 4]:
        course.add("Essay 1", "start/late.zip")
        assert students(course) == whole and course.check().cases[0].decision == "dismissed"
        assert not list(course.folder.glob(".plagcheck-*/copies"))


def test_a_killed_forget_is_undone_or_finished(case):
    courses = killed_at_each_step("forget", "course", "Dinah Roy", "--yes")
    for course in courses:
        assert students(course) in (NAMES, NAMES[:3]) and course.cases() == [case]
        assert students(course) == NAMES or not traces(
            course.folder, "Dinah", essay("1Dinah Roy")[:30]
        )


@pytest.mark.parametrize(
    "arguments", [["add", "Essay 1", "start/late.zip"], ["forget", "Dinah Roy", "--yes"]]
)
def test_a_full_disk_is_an_error_and_loses_nothing(case, arguments):
    for power in count(7, 3):
        run = subprocess.run(
            [*COMMAND, "course", arguments[0], "start/course", *arguments[1:]],
            capture_output=True,
            preexec_fn=lambda size=2**power: resource.setrlimit(
                resource.RLIMIT_FSIZE, (size, size)
            ),
        )
        course = Course("start/course")
        assert students(course)[:3] == NAMES[:3] and course.cases() == [case]
        if run.returncode == 0 or students(course) != NAMES:
            break
        assert run.returncode == 2 and b"unexpected" not in run.stderr and b"course" in run.stderr
    assert power > 7


def test_processes_can_share_a_course():
    adding = (
        ["add", "course", f"Essay {n}", moodle(f"{n}.zip", week(n), 10 * n)] for n in (1, 2, 3)
    )
    for commands in adding, [["check", "course"]] * 2:
        running = [subprocess.Popen([*COMMAND, "course", *each, "-q", "-j1"]) for each in commands]
        assert all(each.wait() in (0, 1) for each in running)
    course = Course("course")
    assert sorted(students(course)) == sorted(NAMES * 3) and len(flagged(course.check())) == 3
