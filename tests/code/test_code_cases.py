"""Cases about programs: whole projects, rings, earlier years, and what is worth a look."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from gating import BEES
from programs import program, source, write_class
from running import ROOT, write
from running import plagcheck as run

import plagcheck
from plagcheck.code import preparing, stored
from plagcheck.code.judging import Cohort


def compare(**options):
    return plagcheck.pairs("class", code=True, **options)


def flagged(report):
    return {tuple(sorted((case.a, case.b))) for case in report.cases if case.flagged}


def write_project(folder, seed, files=4, **options):
    for number in range(files):
        write(f"{folder}/part{number}.py", source("py", f"{seed} {number}", **options))


def test_a_case_has_the_share_of_each_whole_project_and_opens_on_its_best_evidence():
    for seed in range(6):
        write_project(f"class/s{seed}", seed)
    write_project("class/copy", 2, files=2, disguise=1)
    for author in "copy", "s2":
        write(
            f"class/{author}/a_getter.py", "def get(self, key):\n    return self.items[key] or 0\n"
        )
    case = compare(group_by="folder").cases[0]
    assert (case.a, case.b, case.flagged) == ("copy", "s2", True)
    assert case.a_score > 0.9
    assert 0.35 < case.b_score < 0.65
    assert "part" in case.passages[0].document


def test_one_copied_file_in_an_honest_project_is_flagged():
    for seed in range(6):
        write_project(f"class/s{seed}", seed, files=12)
    write("class/s0/part3.py", source("py", "1 7", disguise=1))
    report = compare(group_by="folder")
    assert [(p.a, p.b) for p in report.pairs if p.flagged] == [
        ("class/s0/part3.py", "class/s1/part7.py")
    ]
    assert report.cases[0].score < 0.2
    assert "whole file" in report.cases[0].reason


def test_a_file_with_a_few_shared_tokens_is_not_flagged_with_its_project():
    for seed in range(6):
        write_project(f"class/s{seed}", seed)
    write_project("class/copy", 2)
    for author in "copy", "s2":
        write(f"class/{author}/tiny.py", "limit = width * height + margin * 2 - 1\n")
    verdicts = {Path(p.a).name: p.flagged for p in compare(group_by="folder").cases[0].pairs}
    assert (verdicts["part0.py"], verdicts["tiny.py"]) == (True, False)


@pytest.mark.parametrize("name", ["a.py", "z.py"])
def test_classmates_are_flagged_only_if_both_sides_agree(name):
    """What one side took from an earlier year is no evidence against the other."""
    write_class(Path("2025"))
    write_class(Path("class"), size=0)
    parts = program("py", 2, functions=16)
    write("2025/s2.py", "\n\n".join(parts))
    write(f"class/{name}", "\n\n".join(parts[:3]))
    write("class/m.py", "\n\n".join([*parts[:2], source("py", 77, functions=16)]))
    pairs = compare(against="2025").pairs
    assert (f"class/{name}", "2025/s2.py") in [(p.a, p.b) for p in pairs if p.flagged]
    assert not [pair for pair in pairs if pair.flagged and not pair.b_is_source]


def test_files_that_all_have_get_no_note():
    for author in ("starter", *(f"class/s{seed}" for seed in range(5))):
        write(f"{author}/README.md", BEES + " Then \u0441ommit your work.")
        write(f"{author}/given.py", source("py", "given"))
        write(f"{author}/main.py", source("py", author))
    report = compare(group_by="folder", template="starter")
    assert not [each.notes for each in report.results if each.notes]
    results = compare(group_by="folder").results
    assert not [each.notes for each in results if each.language and each.notes]


def test_a_large_ring_is_one_group_whose_cases_grow_with_its_size():
    write_class(Path("class"), "c", 40)
    for number in range(40):
        write(f"class/copy{number}.c", source("c", 99, disguise=number + 1))
    report = compare()
    (group,) = report.groups
    assert len(group.members) == 40
    assert len(group.cases) <= 2 * 40
    assert not any(case.worth_a_look and "copy" in case.b for case in report.cases)


def test_the_matrix_product_adds_up_what_the_postings_do():
    chance = np.random.default_rng(1)
    pool = np.unique(chance.integers(1 << 60, size=900).astype(np.uint64) << np.uint64(3))
    pool += np.arange(len(pool), dtype=np.uint64) % np.uint64(5)
    odds = chance.random(len(pool)) ** 3
    members = [pool[chance.random(len(pool)) < odds] for _ in range(150)]
    cohort = Cohort(members)
    for own, scores in zip(members, cohort.compare_members()):
        assert np.array_equal(scores.similarities, cohort.compare(own, is_member=True).similarities)


def write_small_exercise():
    for seed in range(10):
        write(f"class/s{seed}.py", source("py", seed, functions=1, statements=1))
    for name in "s3", "copy":
        write(
            f"class/{name}.py", source("py", 3, functions=1, statements=1) + "# adds teh numbers\n"
        )


def test_the_closest_unflagged_case_is_worth_a_look_and_says_why():
    write_small_exercise()
    report = compare()
    case = report.cases[0]
    assert ({case.a, case.b}, case.score) == ({"class/copy.py", "class/s3.py"}, 1)
    assert (case.worth_a_look, case.flagged, report.exit_code) == (True, False, 0)
    assert '"adds teh numbers"' in case.reason
    assert "honest students often write so short" in case.reason
    assert sum(each.worth_a_look for each in report.cases) <= 5


def test_every_view_shows_what_is_worth_a_look():
    write_small_exercise()
    shown = run("pairs", "class", "--code").out
    assert "copy.py" in shown.partition("Worth a look")[2]
    for cases in (), ("--cases",):
        record = run("pairs", "class", "--code", "--format", "json", *cases).records[0]
        assert (record["worth_a_look"], "teh" in record["reason"]) == (True, True)
        table = run("pairs", "class", "--code", "--format", "csv", *cases).out
        assert next(csv.DictReader(io.StringIO(table)))["worth_a_look"].lower() == "true"


@pytest.mark.parametrize("view", ["text", "sarif", "github"])
def test_check_and_ci_views_show_what_is_worth_a_look(view):
    write_small_exercise()
    shown = [] if view == "text" else [run("pairs", "class", "--code", "--format", view)]
    Path("class/copy.py").rename("copy.py")
    plagcheck.build_index("class", code=True)
    shown.append(run("check", "copy.py", "--code", "--format", view))
    for each in shown:
        text = " ".join(each.out.split())
        assert "worth a look" in text.replace("-", " ")
        assert "adds teh numbers" in text


def test_a_solution_that_many_have_is_not_called_unusual():
    write_class(Path("class"), size=10)
    write("class/lone.py", source("py", 2, disguise=1))
    for number in range(8):
        write(f"class/ring{number}.py", source("py", 99, disguise=number))
    cases = [case for case in compare().cases if case.flagged]
    reasons = {("ring" in case.a, "a quarter of the class" in case.reason) for case in cases}
    assert reasons == {(True, True), (False, False)}


def test_check_has_no_note_for_a_readme_that_equals_the_template(earlier_year):
    for folder in "starter", "class/ann", "class/bob":
        write(f"{folder}/README.md", BEES)
    report = plagcheck.check("class", code=True, index="index.plag", template="starter")
    assert not [note for result in report.results for note in result.notes]


def test_one_solution_in_most_of_the_class_is_said_plainly():
    starter = source("py", "starter", functions=9)
    write("starter.py", starter)
    write_class(Path("class"), size=2, starter=starter)
    for number in range(8):
        own = source("py", f"own {number}", functions=1, statements=0)
        write(f"class/copy{number}.py", starter + source("py", 99, disguise=number) + own)
    (note,) = (
        each for each in compare(template="starter.py").warnings if each.code == "one-solution"
    )
    assert "8 of 10" in note.message
    assert ("copy7.py" in note.message, "s1.py" in note.message) == (True, False)


def test_starter_code_is_not_called_one_solution():
    write_class(Path("class"), starter=source("py", "starter", functions=30))
    assert not compare().warnings


@pytest.fixture
def earlier_year():
    for seed in range(5):
        write_project(f"2025/old{seed}", seed)
    write_project("class/ann", 2, disguise=1)
    write_project("class/bob", 50)
    return plagcheck.build_index("2025", code=True)


@pytest.mark.parametrize("command", [plagcheck.pairs, plagcheck.check])
def test_a_project_from_an_earlier_year_is_one_case_with_its_author(earlier_year, command):
    report = command("class", code=True, index="index.plag")
    (group,) = report.groups
    (case,) = group.cases
    assert (case.a, case.b, len(case.b_documents)) == ("ann", "old2", 4)
    assert case.similarity > 0.5


def test_an_index_keeps_fingerprints_through_changes(earlier_year, monkeypatch):
    write_project("2025/late", 60)
    earlier_year.add("2025/late")
    earlier_year.remove("2025/old0")
    parsed, parse = [], preparing.parse
    monkeypatch.setattr(preparing, "parse", lambda f, *a: parsed.append(f) or parse(f, *a))
    pairs = compare(index="index.plag").pairs
    assert not [file for file in parsed if file.document.name.startswith("2025")]
    monkeypatch.setattr(stored, "_stamp", lambda language: np.uint64(0))
    assert compare(index="index.plag").pairs == pairs
    assert [file for file in parsed if file.document.name.startswith("2025/late")]


def test_an_index_without_fingerprints_takes_more_programs():
    Path("old.plag").write_bytes((ROOT / "tests/saved/v2-code.plag").read_bytes())
    index = plagcheck.open_index("old.plag")
    index.add(write("new.py", source("py", 1)))
    assert index.check_text(source("py", 1, disguise=1), code=True).flagged
    assert index.check(ROOT / "data/programs/library-05.py", code=True).flagged


def test_the_stored_fingerprints_change_only_with_their_rules():
    """If this fails, raise `_RULES` in stored.py, and then put the new sum here."""
    texts = (("a." + suffix, source(suffix, 1, disguise=1)) for suffix in ("c", "py", "js", "sql"))
    hashes = (stored.fingerprints_to_store(plagcheck.Document(*each))[1:] for each in texts)
    assert (stored._RULES, int(np.concatenate([*hashes]).sum())) == (1, 5650807348755624423)
