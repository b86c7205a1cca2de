"""A copy never passes because of the file that it is in, and a tool's files accuse no one."""

import csv
import html
import json
import random
from pathlib import Path

import making
import pytest
from gating import BEES
from programs import source, write_class
from running import write

import plagcheck
from plagcheck.readers.listings import is_program


def flagged(report):
    return {tuple(sorted((case.a, case.b))) for case in report.cases if case.flagged}


def compare(**options):
    return plagcheck.pairs("class", code=True, group_by="folder", **options)


def write_authors(suffix, size=6):
    for seed in range(size):
        write(f"class/s{seed}/main.{suffix}", source(suffix, seed))


def as_docx(text):
    lines = (making.paragraph(making.run(html.escape(line))) for line in text.split("\n"))
    return making.docx("".join(lines))


def as_pdf(text):
    lines = text.expandtabs(4).split("\n")
    return making.pdf(*(making.column(lines[at : at + 40]) for at in range(0, len(lines), 40)))


def styles(seed, prefix="box"):
    chance = random.Random(seed)
    properties = "top left margin padding width height gap font-size border-width inset".split()
    rules = (
        f".{prefix}-{number} {{\n"
        + "".join(f"  {name}: {chance.randrange(99)}px;\n" for name in chance.sample(properties, 5))
        + "}\n"
        for number in range(12)
    )
    return "".join(rules)


CONTAINERS = {
    "main.{}.txt": str,
    "answer.txt": str,
    "solution": str,
    "main.bak": str,
    "answer.docx": lambda text: as_docx(text.replace("'", "\u2019")),
    "answer.pdf": as_pdf,
    "report.docx": lambda text: as_docx(f"{BEES}\n{text}\n{BEES.upper()}"),
}


@pytest.mark.parametrize("suffix", ["c", "py"])
@pytest.mark.parametrize("name", CONTAINERS)
def test_a_renamed_copy_is_flagged_in_any_file(name, suffix):
    write_authors(suffix)
    write(f"class/copy/{name.format(suffix)}", CONTAINERS[name](source(suffix, 2, disguise=1)))
    report = compare()
    assert flagged(report) == {("copy", "s2")}
    assert report.cases[0].score > 0.8


@pytest.mark.parametrize(
    ("name", "frame"),
    [
        ("index.html", "<!DOCTYPE html><body><p>It's mine</p><script>\n{}</script></body>"),
        ("App.vue", "<template><p>It's mine</p></template>\n<script setup lang='ts'>\n{}</script>"),
        ("App.svelte", "<script>\n{}</script>\n<p>It's mine</p>"),
        ("App.jsx", "const a = <p>It's</p>;\n{}\nconst b = <p>It's</p>;"),
        ("main.unheard", "{}"),
    ],
)
def test_a_script_is_compared_wherever_it_stands(name, frame):
    for seed in range(6):
        write(f"class/s{seed}/{name}", frame.format(source("js", seed)))
    write(f"class/copy/{name}", frame.format(source("js", 2, disguise=1)))
    assert flagged(compare()) == {("copy", "s2")}


@pytest.mark.parametrize("name", ["a.css", "a.scss", "a.less", "a.html"])
def test_styles_are_compared_whatever_their_classes_are_called(name):
    frame = "<html><style>{}</style></html>" if name == "a.html" else "{}"
    for seed in range(6):
        write(f"class/s{seed}/{name}", frame.format(styles(seed)))
    write(f"class/copy/{name}", frame.format(styles(2, "card")))
    assert flagged(compare()) == {("copy", "s2")}


def test_the_cells_of_a_quiz_are_programs():
    with open("quiz.csv", "w", newline="") as file:
        rows = [(f"Name{n}", "Test", f"n{n}@example.edu", source("c", n)) for n in range(5)]
        rows.append(("Copy", "Test", "c@example.edu", source("c", 2, disguise=1)))
        csv.writer(file).writerows([("First name", "Last name", "Email", "Response 1"), *rows])
    assert flagged(plagcheck.pairs("quiz.csv", code=True)) == {("Copy Test", "Name2 Test")}


def test_the_prose_of_a_report_with_a_listing_is_still_compared():
    write_authors("py")
    write("class/s0/report.txt", f"{BEES}\n{source('py', 0)}")
    write("class/s1/report.txt", BEES)
    assert flagged(compare()) == {("s0", "s1")}


@pytest.mark.parametrize(
    "text",
    [
        BEES,
        "We found (see Table 2) that p = 0.05; the effect was small, and nobody was surprised.",
        pytest.param("\n" * 100_000, id="blank lines"),
        "Shopping\nmilk\neggs (six)\nbread; butter\n",
        "Select the best answer.\nFrom what we know, it is the second.\nWhere is the proof?",
    ],
)
def test_prose_is_no_program(text):
    assert not is_program(text)


def test_an_author_without_a_program_is_not_checked_unless_the_class_has_none():
    write("class/a/essay.txt", BEES)
    write("class/b/essay.txt", "Nothing that I wrote would run, so here are my apologies instead.")
    report = compare()
    assert (report.exit_code, [each.code for each in report.warnings]) == (0, ["no-program"])
    write_authors("py")
    report = compare()
    assert [(each.document, each.code) for each in report.unread] == [
        ("class/a/essay.txt", "no-program"),
        ("class/b/essay.txt", "no-program"),
    ]
    assert (report.exit_code, len(report.results)) == (2, 6)


def test_language_makes_programs_of_the_rest():
    def forth(seed, prefix="w"):
        chance = random.Random(seed)
        words = ["dup", "swap", "over", *(f"{prefix}{n}" for n in range(9))]
        return "\n".join(" ".join(chance.choices(words, k=5)) + " +" for _ in range(40))

    for seed in range(6):
        write(f"class/s{seed}/answer.txt", forth(seed))
    write("class/copy/answer.txt", forth(2, "other"))
    assert not any(each.language for each in compare().results)
    report = plagcheck.pairs("class", group_by="folder", language="text")
    assert flagged(report) == {("copy", "s2")}
    with pytest.raises(plagcheck.PlagcheckError, match="no language 'pyhton'"):
        compare(language="pyhton")


def test_settings_and_data_are_no_programs():
    write_authors("java")
    for name in "pom.xml", "mvnw", "app.iml", "run.log", "view.storyboard", "Makefile":
        for author in "s0", "s1":
            write(f"class/{author}/{name}", "<?xml ?>\n" * name.endswith("board") + source("c", 9))
    assert len(compare().results) == 6


def test_generated_pages_and_their_assets_accuse_no_one():
    write_authors("java")
    page = f'<html><meta name="generator" content="%s"><body><p>{BEES}</p></body></html>'
    for author in "s0", "s1":
        for name in "index", "Main", "help-doc":
            write(f"class/{author}/doc/{name}.html", page % "javadoc/ClassWriter")
        write(f"class/{author}/knitted.html", page % "pandoc")
        for name in "doc/search.js", "knitted_files/libs/tabs.js":
            write(f"class/{author}/{name}", source("js", 99))
        write(f"class/{author}/doc/legal/jquery.md", BEES)
        write(f"class/{author}/out.js", "__webpack_require__(1);\n" * 3 + source("js", 98))
    report = compare()
    assert (len(report.results), report.exit_code) == (6, 0)


@pytest.mark.parametrize("label", ["python", "py title=main.py", ""])
@pytest.mark.parametrize("prose", [BEES, ""])
def test_a_program_in_markdown_fences_is_compared_as_code(label, prose):
    write_authors("py")
    copy = source("py", 2, disguise=1)
    write("class/copy/lab.md", f"{prose}\n\n```sh\npython lab.py\n```\n\n```{label}\n{copy}\n```\n")
    report = compare()
    assert (flagged(report), report.unread) == ({("copy", "s2")}, ())
    (code,) = (each for each in report.results if each.document == "class/copy/lab.md")
    assert code.passages[0].line >= 8 + prose.count("\n")
    assert "python lab.py" not in code.text


@pytest.mark.parametrize("has_fence", [(True, False), (False, True), (True, True)])
def test_another_version_of_a_handout_accuses_no_one(has_fence):
    write_authors("py", size=9)
    for number in range(9):
        is_old = number < 3
        example = f"```python\n{source('py', 90 + is_old)}\n```\n" * has_fence[is_old]
        prose = " ".join(BEES.split()[:: -1 if is_old else 1])
        kept = " ".join(BEES.split()[:50]) * is_old
        write(f"class/s{number}/checklist.md", f"{kept} {prose[: -len(kept) or None]}\n\n{example}")
    assert not flagged(compare())


def test_a_module_with_the_code_of_its_authors_notebook_needs_no_warning():
    write_authors("py")
    cell = {"cell_type": "code", "source": source("py", 2)}
    write("class/s2/lab.ipynb", json.dumps({"nbformat": 4, "metadata": {}, "cells": [cell]}))
    write("class/s2/__pycache__/main.cpython-311.pyc", "compiled")
    assert not plagcheck.pairs("class", code=True).warnings


HEADER = "# Code generated by a tool. DO NOT EDIT.\n"
COLAB = '"""a.ipynb\n\nAutomatically generated by Colaboratory.\n"""\n# Do not edit this cell.\n'


@pytest.mark.parametrize(
    ("header", "holders", "has_other_file"),
    [
        (HEADER, ["copy"], True),
        (HEADER, ["copy", "s2"], False),
        (HEADER, ["copy", *(f"s{n}" for n in range(6))], True),
        (HEADER, ["copy", "s2"], True),
        (COLAB, ["copy", "s2"], True),
    ],
)
def test_a_comment_cannot_hide_a_program(header, holders, has_other_file):
    write_authors("py")
    write("class/copy/main.py", source("py", 2, disguise=1))
    for author in holders:
        path = Path(f"class/{author}/main.py")
        path.write_text(header + path.read_text())
        if has_other_file:
            write(f"class/{author}/util.py", source("py", author, functions=1))
    assert flagged(compare()) == {("copy", "s2")}


@pytest.mark.parametrize("has_other_code", [True, False])
def test_two_who_share_a_generated_file_are_named_or_flagged(has_other_code):
    write_authors("py")
    for number in 1, 2:
        write(f"class/s{number}/solver.py", HEADER + source("py", 99, disguise=number))
        if not has_other_code:
            write(f"class/s{number}/main.py", "import solver\nsolver.run(input())\n")
    write("class/s3/schema.py", HEADER + source("py", 98))
    report = compare()
    assert flagged(report) == (set() if has_other_code else {("s1", "s2")})
    named = "".join(note.message for note in report.warnings if note.code == "generated-alike")
    assert [f"s{n}/" in named for n in (1, 2, 3)] == [has_other_code, has_other_code, False]


@pytest.mark.parametrize(
    ("name", "comment"),
    [
        ("a.js", "// " + "__webpack_require__ " * 3),
        pytest.param("a.js", "//" + "x" * 20_000, id="a long line"),
        ("a.html", '<!-- <meta name="generator" content="pandoc"> -->'),
    ],
)
def test_the_signs_of_a_tool_do_not_count_in_a_comment(name, comment):
    write_authors("js")
    code = source("js", 2)
    write(
        f"class/copy/{name}",
        f"{comment}\n" + (code if name == "a.js" else f"<script>{code}</script>"),
    )
    assert flagged(compare()) == {("copy", "s2")}


def test_a_loose_file_without_a_program_is_named():
    write_class(Path("class"))
    write("class/late.txt", BEES)
    (warning,) = plagcheck.pairs("class", code=True).warnings
    assert (warning.code, "class/late.txt" in warning.message) == ("no-program", True)
