"""What `pairs --code` finds in a class, through the function that the command calls."""

from pathlib import Path

import pytest
from gating import BEES
from programs import SYNTAX, notebook, program, source, write_class
from running import write

import plagcheck
from plagcheck import Document

CLASS = Path("class")


def compare(**options):
    report = plagcheck.pairs(CLASS, code=True, **options)
    return list(report.outcomes), list(report.pairs), report


def flagged(pairs):
    def name(path):
        return path.removeprefix("class/").rpartition(".")[0]

    return {tuple(sorted((name(pair.a), name(pair.b)))) for pair in pairs if pair.flagged}


@pytest.mark.parametrize("suffix", SYNTAX)
def test_a_disguised_copy_is_flagged_and_no_honest_student(suffix):
    write_class(CLASS, suffix)
    write(f"class/copy.{suffix}", source(suffix, 3, disguise=1))
    _, pairs, _ = compare()
    assert flagged(pairs) == {("copy", "s3")}
    assert pairs[0].score > 0.8
    assert any(passage.renamed for passage in pairs[0].passages)


@pytest.mark.parametrize("suffix", ["c", "py", "sql"])
def test_a_copy_that_does_not_compile_is_flagged(suffix):
    write_class(CLASS, suffix)
    write(f"class/copy.{suffix}", ") } else (\n" + source(suffix, 3).replace("(", "", 2) + ' "open')
    assert flagged(compare()[1]) == {("copy", "s3")}


def test_a_passage_has_its_lines_on_both_sides():
    write_class(CLASS)
    write("class/copy.py", "\n" * 10 + source("py", 3))
    (passage,) = compare()[1][0].passages
    last = source("py", 3).count("\n")
    assert (passage.line, passage.end_line, passage.kind) == (11, last + 10, "verbatim")
    assert (passage.source_line, passage.source_end_line) == (1, last)


def test_files_that_are_too_small_alone_are_judged_as_one_submission():
    for seed in range(6):
        write(f"class/s{seed}/main.py", source("py", seed, functions=12, statements=2))
    for number, part in enumerate(program("py", 2, disguise=1, functions=12, statements=2)):
        write(f"class/copy/{number or 'main'}.py", part)
    _, pairs, log = compare()
    found = [pair for pair in pairs if pair.flagged]
    assert {(pair.a_author, pair.b_author) for pair in found} == {("copy", "s2")}
    assert len(found) >= 8
    assert "going by the folders" in log.opening[0]


def test_the_sections_of_a_class_are_not_taken_for_authors():
    write_class(Path("class"), size=0)
    for section, seeds in ("monday", (0, 1, 2, 2)), ("friday", (3, 4, 5, 6)):
        for number, seed in enumerate(seeds):
            write(f"class/{section}/{number}.py", source("py", seed))
    assert flagged(compare()[1]) == {("monday/2", "monday/3")}


@pytest.mark.parametrize(("size", "is_given"), [(3, True), (4, False), (12, False)])
def test_starter_code_counts_for_nothing(size, is_given):
    starter = source("py", "starter", functions=12)
    write_class(CLASS, size=size, starter=starter)
    templates = (Document("starter.py", starter),) * is_given
    results, pairs, _ = compare(template=templates)
    assert not flagged(pairs)
    assert {each.reason for each in results[0].excluded} == {"template" if is_given else "common"}
    write("class/copy.py", starter + source("py", 1, disguise=1))
    assert flagged(compare(template=templates)[1]) == {("copy", "s1")}


def test_renamed_starter_code_is_still_starter_code():
    for seed in range(2):
        write(
            f"class/s{seed}.py",
            source("py", 99, disguise=seed + 1) + source("py", seed, functions=1),
        )
    assert flagged(compare()[1])
    assert not flagged(compare(template=(Document("starter.py", source("py", 99)),))[1])


def test_a_solution_that_half_the_class_copied_is_found():
    starter = source("java", "starter")
    write_class(CLASS, "java", 10, starter)
    for number in range(1, 11):
        write(f"class/copy{number}.java", starter + source("java", 99, disguise=number))
    found = flagged(compare()[1])
    assert len(found) == 45
    assert all(a.startswith("copy") and b.startswith("copy") for a, b in found)


def test_a_tiny_exercise_flags_no_one_and_says_so():
    for number in range(12):
        write(f"class/s{number}.py", source("py", number % 3, functions=1, statements=2))
    results, pairs, log = compare()
    assert not flagged(pairs)
    assert "too small" in str(log.warnings)
    assert all("too-short" in [note.code for note in result.notes] for result in results)


def test_shared_comments_add_to_the_similarity():
    write_class(CLASS)
    write("class/copy.py", source("py", 3, disguise=1))
    without = compare()[1][0].similarity
    for name in "copy", "s3":
        write(
            f"class/{name}.py",
            Path(f"class/{name}.py").read_text() + f"# {BEES}".replace("\n", " "),
        )
    assert compare()[1][0].similarity > without


def test_a_threshold_is_obeyed_exactly():
    write_class(CLASS)
    write("class/part.py", program("py", 3)[0] + "\n" + source("py", 50, functions=2))
    share = compare()[1][0].score
    assert flagged(compare(threshold=share - 0.001)[1]) == {("part", "s3")}
    assert not flagged(compare(threshold=share)[1])


def test_the_code_and_the_prose_of_notebooks_are_compared_apart():
    for name, seed, text in ("a", 1, ""), ("b", 1, BEES), ("c", 1, ""), ("d", 2, BEES):
        write(f"class/{name}.ipynb", notebook(["%matplotlib inline", *program("py", seed)], text))
    _, pairs, _ = compare()
    assert [(pair.a[6:], pair.b[6:]) for pair in pairs if pair.flagged] == [
        ("a.ipynb", "b.ipynb"),
        ("a.ipynb", "c.ipynb"),
        ("b.ipynb", "c.ipynb"),
        ("b.ipynb#text", "d.ipynb#text"),
    ]
    line = Path("class/a.ipynb").read_text().split("\n")[pairs[0].passages[0].line - 1]
    assert program("py", 1)[0].split("\n")[0] in line


def test_r_in_a_notebook_and_in_r_markdown_is_read_as_r():
    write("class/a.ipynb", notebook(program("R", 1), language="R"))
    write(
        "class/b.Rmd", "".join(f"```{{r}}\n{cell}\n```\n\n" for cell in program("R", 1, disguise=1))
    )
    results, pairs, _ = compare()
    assert [result.language for result in results if result.language] == ["r", "r"]
    assert flagged(pairs) == {("a", "b")}


def test_vendored_generated_and_minified_files_are_passed_over():
    library = source("js", "library")
    passed_over = {
        "node_modules/lib/index.js": library,
        "lib.min.js": library,
        "parser.js": "// Code generated by a tool. DO NOT EDIT.\n" + library,
        "packed.js": "".join(library.split()) * 2,
        "requirements.txt": BEES,
    }
    for seed in range(2):
        stub = "// TODO Auto-generated method stub\n// Do not edit the tests.\n"
        write(f"class/s{seed}/main.js", stub + source("js", seed).replace("\n", " "))
        for name, text in passed_over.items():
            write(f"class/s{seed}/{name}", text)
    results, pairs, log = compare()
    assert [result.document for result in results] == ["class/s0/main.js", "class/s1/main.js"]
    assert not flagged(pairs)
    assert len(log.skipped) == 2 * len(passed_over)


def test_the_result_is_the_same_with_more_processes():
    for number in range(40):
        write(f"class/s{number}.c", source("c", max(number, 19), disguise=number, functions=4))
    alone = compare()[:2]
    assert len(flagged(alone[1])) == 190
    assert compare(jobs=2)[:2] == alone
