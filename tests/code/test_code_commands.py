"""--code on the command line, in an index, in the reports and from Python.

Running this file writes the saved index again, which is right only while it is unreleased:

    PYTHONPATH=tests python tests/code/test_code_commands.py
"""

import json
import re
import shutil
from pathlib import Path

import pytest
from gating import BEES
from programs import notebook, program, source, write_class
from running import ROOT, plagcheck, write

from plagcheck import Document, PlagcheckError, align, build_index, open_index

SAVED = ROOT / "tests/saved/v3-code.plag"
PROGRAMS = ROOT / "data/programs"


@pytest.fixture
def copied():
    write_class(Path("class"))
    write("class/copy.py", source("py", 3, disguise=1))


def test_the_terminal_shows_code_side_by_side_with_its_lines_and_renames():
    run = plagcheck("pairs", PROGRAMS, "--code", "--template", ROOT / "data/starter.py", "-p")
    assert run.code == 1
    assert "cost <- fee" in " ".join(run.out.split())
    (row,) = (line for line in run.out.split("\n") if "fee += 20" in line)
    assert [side.rstrip() for side in row.split("|")] == [
        "       43         cost += 20",
        "    28         fee += 20",
    ]
    assert "quoted" not in run.out


def test_json_lists_the_strongest_pairs_first(copied):
    write("class/part.py", program("py", 5)[0] + "\n" + source("py", 50))
    pairs = plagcheck("pairs", "class", "--code", "--format", "json").records
    assert [pair["a"] for pair in pairs[:2]] == ["class/copy.py", "class/part.py"]
    similarities = [pair["similarity"] for pair in pairs]
    assert similarities == sorted(similarities, reverse=True)
    assert pairs[0]["group"] == 1
    assert pairs[0]["passages"][0]["renamed"]


def test_sarif_and_a_baseline_work_from_a_settings_file(copied):
    write("plagcheck.toml", "code = true\n")
    (sarif,) = json.loads(plagcheck("pairs", "class", "--format", "sarif").out)["runs"]
    errors = [each["locations"][0] for each in sarif["results"] if each["level"] == "error"]
    files = {each["physicalLocation"]["artifactLocation"]["uri"] for each in errors}
    assert files == {"class/copy.py", "class/s3.py"}
    assert plagcheck("pairs", "class", "--write-baseline", "accepted.json").code == 0
    assert plagcheck("pairs", "class", "--baseline", "accepted.json").code == 0
    write("class/later.py", source("py", 4))
    pairs = plagcheck("pairs", "class", "--baseline", "accepted.json", "--format", "json").records
    assert [pair["a"] for pair in pairs if pair["flagged"]] == ["class/later.py"]


def test_an_authors_page_shows_code_but_no_name_that_only_the_classmate_used():
    plagcheck("pairs", PROGRAMS, "--code", "--reports", "pages")
    page = Path("pages/library-05.html").read_text("utf-8")
    assert '"isCode":true' in page
    assert "library-02" not in page
    assert "amounts" not in page


def test_an_earlier_year_takes_the_copies_of_it_away_from_classmates():
    write_class(Path("2025"))
    built = plagcheck("build", "2025", "--code")
    assert "with --code" in built.out
    for name, seed, disguise in ("ann", 2, 1), ("bob", 2, 2), ("cy", 20, 3):
        write(f"2026/{name}.py", source("py", seed, disguise=disguise))
    pairs = plagcheck("pairs", "2026", "--code", "-i", "index.plag", "--format", "json").records
    assert [(pair["a"], pair["b"]) for pair in pairs if pair["flagged"]] == [
        ("2026/ann.py", "2025/s2.py"),
        ("2026/bob.py", "2025/s2.py"),
    ]
    results = plagcheck("check", "2026", "--code", "--format", "json").records
    assert [each["flagged"] for each in results] == [True, True, False]
    assert plagcheck("check", "2025", "--code", "--skip-self").code == 0
    assert plagcheck("check", "-", "--code", stdin=source("py", 4)).code == 1


def test_an_index_is_used_only_for_what_it_was_built_for():
    prose = build_index(Document("bees.txt", BEES), "prose.plag")
    code = build_index(Document("a.py", source("py", 1)), "code.plag", code=True)
    with pytest.raises(PlagcheckError, match="built without --code"):
        prose.check(Document("b.py", source("py", 1)), code=True)
    with pytest.raises(PlagcheckError, match="Add --code"):
        code.check_text(BEES)
    with pytest.raises(PlagcheckError, match="Build both alike"):
        open_index("prose.plag", "code.plag")


def test_an_index_of_programs_adds_and_removes_notebooks():
    index = build_index(Document("a.py", source("py", 1)), code=True)
    index.add(write("b.ipynb", notebook(program("py", 2), BEES)))
    assert index.documents() == ["a.py", "b.ipynb", "b.ipynb#text"]
    assert index.check_text(source("py", 2, disguise=1), code=True).flagged
    assert index.check(Document("report.txt", BEES), code=True).flagged
    index.remove("b.ipynb")
    assert index.documents() == ["a.py"]


@pytest.mark.parametrize("path", [SAVED.with_name("v2-code.plag"), SAVED])
def test_a_saved_index_of_programs_opens_and_answers(path):
    index = open_index(path)
    assert index.info()["code"]
    result = index.check(PROGRAMS / "library-05.py", code=True, template=ROOT / "data/starter.py")
    assert result.flagged
    assert result.sources[0].source == "library-02.py"


def test_align_judges_two_programs_without_a_class():
    def is_flagged(seed, **options):
        texts = source("java", 1, **options), source("java", seed, disguise=1, **options)
        return align(*(Document("A.java", text) for text in texts), code=True).flagged

    assert is_flagged(1)
    assert not is_flagged(2)
    assert not is_flagged(1, functions=1, statements=1)


def test_align_takes_a_folder_as_one_submission(copied):
    for number, part in enumerate(program("py", 3, disguise=2)):
        write(f"split/{number}.py", part)
    results = plagcheck("align", "split", "class/s3.py", "--code", "--format", "json").records
    assert [(each["flagged"], each["language"]) for each in results] == [(True, "python")] * 3


def test_without_the_flag_unread_code_names_it():
    for number in range(3):
        write(f"notebooks/{number}.ipynb", notebook(program("py", 1), f"Exercise {number}"))
        write(f"moodle/Student {number}_10{number}_assignsubmission_file/a.py", source("py", 1))
    assert "--code" in plagcheck("pairs", "notebooks").err
    run = plagcheck("pairs", "moodle")
    assert run.code == 2
    assert "Add --code" in run.err
    assert "DOCX" not in run.err


def test_the_guide_does_what_it_says():
    shutil.copytree(ROOT / "data", "data")
    guide = (ROOT / "docs/code.md").read_text("utf-8")
    lines = re.findall(r"^plagcheck (.*?)(?:  # exit (\d))?$", guide, re.M)
    assert len(lines) == 4
    for arguments, code in lines:
        assert plagcheck(*arguments.split()).code == int(code or 0), arguments


if __name__ == "__main__":
    held = (PROGRAMS / f"library-0{number}.py" for number in (1, 2, 3))
    build_index([Document(path.name, path.read_text("utf-8")) for path in held], SAVED, code=True)
