"""A wrong guess gives a warning, and neither an accusation nor a silent pass."""

import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from making import archive
from prose import own_words
from running import in_process, write

import plagcheck
from plagcheck.classroom.versions import version_key

PEOPLE = ["Ann Lee", "Bo Ek", "Cy Ng", "Di Roy", "Ed Moss", "Flo Park"]
OWN = {name: own_words(n) for n, name in enumerate(PEOPLE)}
SHEET = own_words("sheet", 600)


def moodle(texts, first_id=1):
    return {
        f"{name}_{id}_assignsubmission_file/essay.txt": text
        for id, (name, text) in enumerate(texts.items(), first_id)
    }


def run(files, *more, **options):
    shutil.rmtree("class", ignore_errors=True)
    for name, text in files.items():
        write(f"class/{name}", text)
    return plagcheck.pairs(["class", *more], **options)


def flagged(report):
    return sorted(sorted((case.a, case.b)) for case in report.cases if case.flagged)


PARTS = ["", "Red/", "Blue/", "ann/", "Ann Lee/", "final/", "hw1/", "CS101/"]
STEMS = ["a", "b", "ann", "ann v2", "Ann Lee - Essay", "Bo Ek - Essay", "x101_a", "x101_b", "main"]
paths = st.builds("{}{}{}.txt".format, *map(st.sampled_from, (PARTS, PARTS[:4], STEMS)))


@settings(max_examples=30, suppress_health_check=list(HealthCheck), deadline=None)
@given(st.lists(paths, min_size=3, max_size=8, unique=True))
def test_in_no_layout_does_a_copy_pass_in_silence(names):
    texts = [own_words(max(1, n), 40) for n in range(len(names))]
    report = run(dict(zip(names, texts)))
    a, b = (f"class/{name}" for name in names[:2])
    warned = any(a in note.message and b in note.message for note in report.warnings)
    # Only one folder with two versions in it is evidence enough.
    by_folder = "the folders" in report.opening[0]
    is_evident = by_folder and version_key(a) == version_key(b)
    assert report.flagged or warned or is_evident


@pytest.mark.parametrize(
    "a, b",
    [
        ("Ann Lee - Essay.txt", "Ann Lee - Reflection.txt"),
        ("Ann Lee - Essay.txt", "mail/lee_ann.txt"),
        ("zed v1.txt", "zed v2.txt"),
    ],
)
def test_a_copy_under_a_weakly_known_author_is_named_until_a_roster_settles_it(a, b):
    files = {f"{name} - Essay.txt": text for name, text in OWN.items()}
    files |= dict.fromkeys((a, b), own_words("copy"))
    (note,) = run(files).warnings
    assert note.code == "may-hide-copy" and all(each in note.message for each in (a, b, "--roster"))
    assert not run(files, roster={a: "Ann", b: "Ann"}).warnings
    assert flagged(run(files, roster={a: "Ann", b: "Yan"})) == [["Ann", "Yan"]]


def test_a_namesake_in_a_second_small_download_hides_no_copy_in_silence():
    first = {f"a/{name}": text for name, text in moodle(dict(list(OWN.items())[:2])).items()}
    second = {f"b/{name}": text for name, text in moodle({"Bo Ek": OWN["Bo Ek"]}, 7).items()}
    assert [note.code for note in run(first | second).warnings] == ["may-hide-copy"]


def test_an_id_is_evidence_enough_for_a_draft_and_a_final():
    files = moodle(OWN) | {"Ann Lee_1_assignsubmission_file/other.txt": OWN["Ann Lee"]}
    assert (run(files).warnings, run(files).flagged) == ((), False)


@pytest.mark.parametrize(
    "a, b, may_be_one",
    [
        ("zed.txt", "zed (1).txt", True),
        ("zed_tides.txt", "moon by Zed.txt", True),
        ("essay v1.txt", "essay v2.txt", True),
        ("student1.txt", "student2.txt", False),
        ("zed_v1.txt", "yan_v2.txt", False),
        ("zed essay.txt", "yan essay.txt", False),
    ],
)
def test_a_case_says_if_it_may_be_one_person(a, b, may_be_one):
    files = {f"{n}.txt": own_words(n) for n in range(3)} | dict.fromkeys((a, b), SHEET)
    (case,) = run(files).cases
    assert [note.code for note in case.notes] == ["may-be-one-author"] * may_be_one


def test_a_class_that_is_downloaded_again_is_not_its_own_earlier_work():
    first = dict(list(OWN.items())[:5])
    again = OWN | {"Bo Ek": OWN["Bo Ek"] + " One more line.", "Flo Park": OWN["Cy Ng"]}
    write("Essay.zip", archive(moodle(first)))
    write("Essay (1).zip", archive(moodle(again)))
    plagcheck.build_index("Essay.zip", "index.plag")
    assert flagged(plagcheck.pairs("Essay (1).zip", index="index.plag")) == [["Cy Ng", "Flo Park"]]
    checked = plagcheck.check("Essay (1).zip", skip_self=True)
    assert not {"Ann Lee", "Cy Ng"} & {case.a for case in checked.cases}


def test_last_terms_essay_is_still_reported_even_beside_a_task_sheet_that_all_kept():
    sheets = {name.replace("essay", "task"): SHEET for name in moodle(OWN)}
    write("old.zip", archive(moodle(OWN) | sheets))
    new = {name: own_words(name) for name in OWN} | {"Bo Ek": OWN["Bo Ek"]}
    plagcheck.build_index("old.zip", "index.plag")
    (case,) = (c for c in run(moodle(new) | sheets, index="index.plag").cases if c.flagged)
    assert (case.a, case.b_is_own_work) == ("Bo Ek", True)


@pytest.mark.parametrize(
    "layout", [moodle, lambda texts: {f"{n}.txt": t for n, t in texts.items()}]
)
def test_a_baseline_holds_for_another_download_and_for_those_two_alone(layout):
    texts = OWN | {"Bo Ek": OWN["Ann Lee"]}
    write("Essay.zip", archive(layout(texts)))
    plagcheck.pairs("Essay.zip").write_baseline("accepted.json")
    write("Essay (1).zip", archive(layout(texts)))
    assert not plagcheck.pairs("Essay (1).zip", baseline="accepted.json").flagged
    write("Essay (2).zip", archive(layout(texts | {"Zed Quill": OWN["Ann Lee"]})))
    cases = flagged(plagcheck.pairs("Essay (2).zip", baseline="accepted.json"))
    assert len(cases) == 2 and all("Zed Quill" in " ".join(case) for case in cases)


@pytest.mark.parametrize("size", [4, 6])
@pytest.mark.parametrize("is_apart", [False, True])
def test_the_courses_material_accuses_no_one_and_hides_no_copy(is_apart, size):
    texts = dict(list(OWN.items())[:size]) | {"Bo Ek": OWN["Ann Lee"]}
    files = moodle(
        {name: text if is_apart else f"{SHEET}\n\n{text}" for name, text in texts.items()}
    )
    files |= {name.replace("essay", "task"): SHEET for name in files if is_apart}
    report = run(files)
    assert flagged(report) == [["Ann Lee", "Bo Ek"]]
    assert not any(result.notes for result in report.results)
    assert in_process("pairs", "class", "-j1").out.count(SHEET[:30]) == 1


@pytest.mark.parametrize("is_apart", [False, True])
def test_a_newer_version_of_the_material_is_the_same_material(is_apart):
    sentences = SHEET.split(". ")
    newer = ". ".join([*sentences[:20], own_words("new")[:-1], *sentences[23:]])
    sheets = dict.fromkeys(OWN, SHEET) | dict.fromkeys(PEOPLE[:2], newer)
    if is_apart:
        files = moodle(OWN) | {n.replace("essay", "task"): t for n, t in moodle(sheets).items()}
    else:
        files = moodle({name: f"{sheets[name]}\n\n{OWN[name]}" for name in OWN})
    assert flagged(run(files)) == []


@pytest.mark.parametrize("holders, flags", [(1, 6), (4, 0)])
def test_a_paste_from_a_source_is_no_material_unless_the_earlier_class_had_it_too(holders, flags):
    for n in range(holders):
        write(f"old/{n}.txt", f"{SHEET}\n\n{own_words(f'old{n}')}")
    report = run(moodle({name: f"{SHEET}\n\n{text}" for name, text in OWN.items()}), against="old")
    assert len(flagged(report)) == flags
    assert ("6 of them have text from old/0.txt" in report.opening[-1]) == bool(flags)


@pytest.mark.parametrize("kept, added, flags", [(100, 400, 0), (600, 800, 3)])
def test_a_rewritten_task_sheet_is_material_and_a_report_below_it_is_not(kept, added, flags):
    people = {f"Student {letter}": own_words(letter) for letter in "ABCDEFGH"}
    other = f"{own_words('sheet', kept)}\n\n{own_words('new', added)}"
    sheets = moodle({name: other if name[-1] in "ABC" else SHEET for name in people})
    report = run(moodle(people) | {n.replace("essay", "task"): t for n, t in sheets.items()})
    assert len(flagged(report)) == flags


def test_a_copied_answer_on_a_worksheet_is_no_version_of_it():
    def filled(name):
        return "\n\n".join(
            f"{own_words(f'q{n}', 150)}\n{own_words(f'{name}{n}', 40)}" for n in range(3)
        )

    texts = {name: filled(name) for name in OWN} | {"Bo Ek": filled("Ann Lee")}
    assert flagged(run(moodle(texts))) == [["Ann Lee", "Bo Ek"]]


def test_a_copied_answer_counts_even_if_most_left_that_question_out():
    people = {f"Student {letter}": own_words(letter, 80) for letter in "ABCDEFGH"}
    answers = {"A": own_words("copy", 60), "B": own_words("copy", 60), "C": own_words("c", 60)}
    texts = {
        name: f"{SHEET}\n\n{answers.get(name[-1], '')}\n\n{own_words('rest', 99)}\n\n{text}"
        for name, text in people.items()
    }
    assert flagged(run(moodle(texts))) == [["Student A", "Student B"]]


def test_a_roster_holds_for_another_download_of_the_class():
    write("Essay.zip", archive(moodle(OWN)))
    plagcheck.pairs("Essay.zip").write_roster("roster.csv")
    write("Essay (1).zip", archive(moodle(OWN)))
    assert "going by the roster" in plagcheck.pairs("Essay (1).zip", roster="roster.csv").opening[0]


def test_a_class_whose_only_work_is_one_essay_is_a_ring_and_its_first_lines_say_so():
    report = run(moodle({name: f"{SHEET} {own_words(name, 10)}" for name in OWN}))
    assert [len(group.members) for group in report.groups] == [6]
    start = " ".join(in_process("pairs", "class", "-j1").out.partition("\n\n")[0].split())
    for part in ("Over half of the class is flagged: 6 of 6", SHEET[:30], "--template"):
        assert part in start


def test_a_majority_that_adds_a_paragraph_to_one_essay_is_a_ring_beside_those_who_wrote_theirs():
    texts = {name: f"{SHEET}\n\n{own_words(name, 60)}" for name in PEOPLE[:4]}
    report = run(moodle(texts | {name: own_words(name, 600) for name in PEOPLE[4:]}))
    assert [len(group.members) for group in report.groups] == [4]
    # Those who deleted a task sheet wrote no more than the others.
    assert not run(moodle(texts | {name: own_words(name, 90) for name in PEOPLE[4:]})).flagged


@pytest.mark.parametrize("words, warnings", [(60, 1), (200, 0)])
def test_material_with_little_beside_it_does_not_pass_in_silence(words, warnings):
    files = moodle({name: f"{SHEET}\n\n{own_words(name, words)}" for name in OWN})
    notes = run(files).warnings
    assert [SHEET[:30] in note.message for note in notes] == [True] * warnings
    assert run(files, ignore_common="off").flagged


def test_a_graders_copies_of_each_submission_are_that_students():
    texts = OWN | {"Bo Ek": OWN["Ann Lee"]}
    stages = "submitted", "autograded", "feedback"
    report = run({f"{at}/{name}/ps1/a.txt": t for at in stages for name, t in texts.items()})
    assert (flagged(report), report.warnings) == ([["Ann Lee", "Bo Ek"]], ())


def test_a_guess_that_fits_only_some_of_the_folders_is_doubted():
    files = {f"x/{part}/a.txt": own_words(part) for part in ("red", "blue", "green")}
    files |= {f"y/{n}.txt": own_words(n) for n in range(12)}
    assert [note.code for note in run(files).warnings] == ["patchy-authors"]
    assert not run(files, group_by="folder").warnings


def test_githubs_annotations_begin_with_who_wrote_what():
    run(moodle(OWN))
    out = in_process("pairs", "class", "-j1", "--format", "github").out
    assert out.startswith("::notice title=plagcheck authors::6 authors in 6 files")


def test_half_of_a_class_is_not_most_of_it():
    assert len(run(moodle(OWN | dict.fromkeys(PEOPLE[:3], SHEET))).opening) == 1


@pytest.mark.parametrize(
    "source, is_named",
    [
        ("sources/Zed Quill - essay.txt", False),
        ("sources/ZedQuill.txt", False),
        ("sources/quill_final.txt", False),
        ("sources/quill20251234.txt", False),
        ("sources/2025/quill.txt", False),
        ("sources/last year/quill.txt", False),
        ("sources/quill-making.txt", True),
    ],
)
def test_a_source_that_looks_like_a_students_work_is_not_named_on_a_page(source, is_named):
    write(source, OWN["Ann Lee"])
    run(moodle(OWN), against="sources").write_pages("pages")
    assert ("quill" in Path("pages/Ann Lee.html").read_text("utf-8").lower()) == is_named


def test_an_earlier_students_name_is_masked_where_it_was_copied_along():
    texts = OWN | {"Ann Lee": f"Zed Quill wrote this. {OWN['Ann Lee']}"}
    write("sources/Zed Quill - essay.txt", texts["Ann Lee"])
    run(moodle(texts), against="sources").write_pages("pages")
    assert "Quill" not in Path("pages/Ann Lee.html").read_text("utf-8")
