"""The general rules by which authors are guessed, as properties over generated layouts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import archive
from running import write

from plagcheck.classroom.authors import attribute_paths, names_of
from plagcheck.classroom.guessing import guess_authors

PEOPLE = [
    *("Ann Lee", "Bo Ek", "Cy Ng", "Di Roy", "Ed Moss", "Flo Park", "Gus Vidal", "Hana Ito"),
    *("Ivo Kranz", "Jan de Wit", "María Ruiz", "Noor Haddad"),
]
# Each gives the path of a file, from its author's name and number and the file's own name.
PLATFORMS = [
    "{name}_{n}_assignsubmission_file/{file}.txt",
    "{login}_41{n}_90{n}_{file}.txt",
    "Essay_1_{login}_attempt_2026-03-01-10-11-00_{file}.txt",
    "Essay_{login}_försök_2026-03-01-10-11-00_{file}.txt",
    "41{n}-880 - {name} - Oct 5, 2026 915 PM/{file}.txt",
    "{login}, {name}(u{n})/{file}.txt",
    "Essay-20261005T211500Z-1-001/{name} - {file}.txt",
    "Upload (File responses)-20261005T211500Z-1-001/{file} - {name}.txt",
    "submission_7100{n}/{file}.txt",
]
OTHERS = [
    "{name}/{file}.txt",
    "{login}/work/{file}.txt",
    "{login}41{n}_question_88231_9901{n}_{file}.txt",
    "{login}@example.edu_1_{file}.txt",
    "{name} - s4860{n}/Revision 1 - On time/{file}.txt",
]
ODD_NAMES = [
    *("notes.txt", "Zed Quill (Student) - Essay.txt", "x_1_2_y.txt", "(1)/a.txt", "2026/b.txt"),
    *("Quiz_zq_attempt_2026-04-01-10-11-00_a.txt", "submission_3/a.txt", "a - b - c.txt"),
    *("zq_4110_777_a.txt", "Handouts (old)/a.txt", "v2.txt"),
]
VERSIONS = [
    *("{} v2", "{}_final", "{}-draft", "{} attempt 3", "{} 2026-03-01 10.15", "{}_20260302T0911"),
    *("final {}", "{} (revised)", "{}V3"),
]
classes = st.lists(st.sampled_from(PEOPLE), min_size=5, unique=True)
packages = st.lists(st.sampled_from("model service dao impl ui db shop io".split()), max_size=3)


def login(name):
    return name.lower().replace(" ", "").replace("í", "i")


def lay_out(layout, people, files=("Essay", "Notes")):
    """The true author of each path."""
    return {
        "class/" + layout.format(name=name, login=login(name), n=n, file=file): name
        for n, name in enumerate(people, 10)
        for file in files
    }


def guess(paths):
    return names_of(attribute_paths(paths))


def together(authors, paths):
    """The sets of paths that have one author. A path without one is alone."""
    sets = {}
    for path in paths:
        sets.setdefault(authors.get(path, path), set()).add(path)
    return sorted(map(sorted, sets.values()))


@given(st.sampled_from(PLATFORMS + OTHERS), classes)
def test_each_students_files_are_one_authors(layout, people):
    truth = lay_out(layout, people)
    assert together(guess(truth), truth) == together(truth, truth)


@given(st.sampled_from(PLATFORMS + OTHERS), classes, st.sampled_from(ODD_NAMES))
def test_one_odd_name_affects_that_file_alone(layout, people, odd):
    paths = list(lay_out(layout, people))
    beside = paths[0][: paths[0].rindex("/") + 1] if "20261005" in layout else "class/"
    before, after = guess(paths), guess([*paths, beside + odd])
    assert {path: after.get(path) for path in paths} == before


@given(st.lists(st.lists(packages, min_size=1, max_size=6), min_size=2, max_size=6), st.booleans())
def test_repositories_are_the_authors_whatever_their_packages(repositories, is_wrapped):
    truth = {
        "/".join(
            (f"class/r{n}", *["shop"] * is_wrapped, "src", *folders, f"Part{at}.java")
        ): f"r{n}"
        for n, own in enumerate(repositories)
        for at, folders in enumerate(own)
    }
    assert guess(truth) == truth


@given(
    st.lists(st.sampled_from(["monday", "Section B", "2025", "2026", "hw1", "old"]), unique=True),
    classes,
    st.sampled_from(["{name}/{file}.txt", "{login}/main.py", "student-{n}/src/{file}.java"]),
)
def test_folders_under_different_parents_are_never_one_author_for_their_name(
    parents, people, layout
):
    parents = parents[: len(people) - 1]
    paths = [f"{parent}/{path}" for parent in parents for path in lay_out(layout, people)]
    sets = together(guess(paths), paths)
    assert all(len({tuple(path.split("/")[:3]) for path in each}) == 1 for each in sets)
    assert len(sets) == len(parents) * len(people)


@given(st.integers(2, 12), st.integers(12, 30), st.sampled_from(["{}.txt", "essay{}.txt", "s{}.c"]))
def test_folders_that_each_hold_a_class_are_no_authors(sections, size, file):
    assert not guess([f"tutor{s}/{file.format(n)}" for s in range(sections) for n in range(size)])


@given(st.sampled_from(PLATFORMS[:2] + OTHERS[:1]), classes, st.data())
def test_a_loose_file_that_bears_a_known_name_is_that_authors(layout, people, data):
    truth, name = lay_out(layout, people), data.draw(st.sampled_from(people))
    first, *rest = name.split()
    spelled = data.draw(
        st.sampled_from([name, name.upper(), "_".join([*rest, first]), login(name)])
    )
    loose = data.draw(st.sampled_from(["{} - essay v2.txt", "mail/late {}.pdf", "{}.zip/a.txt"]))
    truth[loose.format(spelled)] = name
    assert together(guess(truth), truth) == together(truth, truth)


def test_a_loose_file_that_fits_two_authors_is_neithers():
    paths = lay_out(PLATFORMS[0], ["Ann Lee", "Ann Lee", "Bo Ek", "Cy Ng", "Cy Ng Roy"])
    loose = ["Ann Lee.txt", "Bo Ek on Cy Ng.txt", "Cy Ng Roy.txt"]
    assert list(map(guess([*paths, *loose]).get, loose)) == [None, None, "Cy Ng Roy"]


@given(classes, st.lists(st.sampled_from(VERSIONS), min_size=1, max_size=2, unique=True))
def test_names_that_differ_only_by_a_version_are_one_authors(people, versions):
    for layout in "c/{}.txt", "c/{}.zip/main.py":
        truth = {layout.format(v.format(login(n))): n for n in people for v in ("{}", *versions)}
        assert together(guess(truth), truth) == together(truth, truth)


@pytest.mark.parametrize(
    "paths",
    [
        ["ann_v1.txt", "ann_v2.txt"],
        ["essay v1.txt", "essay v2.txt", "ann.txt"],
        ["tides.txt", "tides (1).txt", "ann.txt"],
        [f"upload 2026-03-01 10.1{n}.txt" for n in range(6)] + ["ann.txt"],
        ["2025-03-01/07.txt", "2025-03-01/08.txt", "2026-03-01/07.txt", "2026-03-01/08.txt"],
        ["a/train.jsonl#1", "a/train.jsonl#2", "b/train.jsonl#1", "b/train.jsonl#2"],
        [f"CS101_{name}.txt" for name in ("ann", "bo", "cy", "di")],
    ],
)
def test_names_that_two_people_may_have_make_no_author(paths):
    assert guess(paths) == {}


def test_the_uploader_is_the_author_even_if_titles_look_like_names():
    titles = ["Ocean Tides", "Moon", "Ocean Tides", "High Water", "Lunar Tides"]
    folder = "Upload (File responses)-20261005T211500Z-1-001"
    truth = {f"{folder}/{title} - {name}.txt": name for title, name in zip(titles, PEOPLE)}
    assert guess(truth) == truth


@pytest.mark.parametrize("is_zipped", [False, True])
def test_folders_that_hold_git_are_submissions_however_unlike(is_zipped):
    files = {f"{who}/{who}{n}.txt": "" for who in ("x", "y") for n in range(12)}
    root = "class.zip" if is_zipped else "class"
    paths = [f"{root}/{name}" for name in files]
    assert not guess(paths)
    files |= {"x/.git/HEAD": "", "y/.git/HEAD": ""}
    for name, content in {"": archive(files)}.items() if is_zipped else files.items():
        write(f"{root}/{name}".rstrip("/"), content)
    assert set(guess(paths).values()) == {"x", "y"}


def test_few_folders_of_many_files_are_programs_only_if_the_files_name_each_other():
    paths = [f"{who}/{name}.java" for who in ("x", "y") for name in ("Book", "Loan", "Shelf")]
    assert not guess_authors(paths, dict.fromkeys(paths, "int total;"), {})
    found = guess_authors(paths, dict.fromkeys(paths, "Book book; Loan loan;"), {})
    assert set(names_of(found).values()) == {"x", "y"}


@pytest.mark.parametrize("name", ["upload_2026-03-01-10-1{}-00", "2026-03-0{}", "Project v{}"])
def test_projects_whose_name_is_nobodys_are_not_joined_as_versions(name):
    paths = [f"c/{name.format(n)}/src/Main.java" for n in range(1, 7)]
    assert len(together(guess(paths), paths)) == 6


TASKS = "clock stack queue bank maze chess poker lift zoo shop quiz atlas".split()


def exercises(people, spell, count):
    """Each student has a folder for each exercise, and spells a few of them like no one else."""
    return {
        f"class/{spell(name)}/{own}/{own}.java": spell(name)
        for n, name in enumerate(people)
        for at in range(count)
        if (own := TASKS[(n + at) % 12] + login(name)[::-1] * (at % 3 == 0))
    }


@given(classes, st.integers(3, 12), st.sampled_from(["{}", "hw3-{}"]), st.booleans())
def test_a_students_exercises_are_not_taken_for_authors(people, count, folder, is_spaced):
    truth = exercises(people, lambda n: folder.format(n.replace(" ", " " * is_spaced)), count)
    assert guess(truth) == truth


@pytest.mark.parametrize("size", [4, 12])
def test_folders_with_the_same_few_exercises_are_students_whatever_their_names(size):
    truth = exercises(PEOPLE[:size], login, 5)
    assert guess(truth) == truth


def test_a_few_exercises_with_a_file_for_each_student_are_no_authors():
    assert not guess([f"{task}/{login(name)}.py" for task in TASKS[:4] for name in PEOPLE[:7]])


def test_tutors_with_other_students_each_are_no_authors():
    students = [f"{task}{login(name)}" for name in PEOPLE[:4] for task in TASKS]
    assert not guess([f"{PEOPLE[n // 12]}/{each}.py" for n, each in enumerate(students)])


def test_an_assignment_is_no_author_though_its_programs_name_each_other():
    paths = [
        f"aula-{n}/{name}/{task}{login(name)}.java"
        for n, task in enumerate(TASKS[:3])
        for name in PEOPLE
    ]
    text = " ".join(path.rpartition("/")[2] for path in paths)
    assert len(set(names_of(guess_authors(paths, dict.fromkeys(paths, text), {})).values())) == 36
