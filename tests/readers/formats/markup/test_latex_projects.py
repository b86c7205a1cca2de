"""A LaTeX main file is read with the files that it includes, as one document."""

import json
import zipfile
from itertools import pairwise
from pathlib import Path

import pytest
from making import codes, words
from prose import JOBS, OPENING
from running import plagcheck

from plagcheck import build_index
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import batches, read_all, read_batch


def main(body):
    return f"\\documentclass{{book}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


THESIS = {
    "thesis/chapters/one.tex": "first\n\\input{chapters/deep} second",
    "thesis/chapters/deep.tex": "\n\ndeep",
    "thesis/draft.tex": "draft",
    "thesis/macros.tex": "\\newcommand{\\x}{y} setting",
    "thesis/main.tex": "\\documentclass{book}\\input macros\n\\begin{document}\nopening\n"
    "\\include{chapters/one}\n% \\input{draft}\n\\subfile{two.tex}\nclosing\\end{document}",
    "thesis/two.tex": "\\documentclass[main]{subfiles}\n\\begin{document}\nthird\\end{document}",
}
WHOLE = "opening first deep second third closing"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def read(*inputs, **options):
    return {each.name: each for each in read_all(inputs, ReadOptions(**options))}


def test_a_main_file_is_read_with_its_parts(folder):
    write(THESIS)
    (document,) = read("thesis/main.tex").values()
    assert (words(document), codes(document)) == (WHOLE, [])


def test_each_word_leads_to_its_file_and_line(folder):
    write(THESIS)
    document = read("thesis/main.tex")["thesis/main.tex"]
    offsets = [document.text.index(word) for word in WHOLE.split()]
    assert [(document.included_file_at(at), document.excerpt().line_at(at)) for at in offsets] == [
        (None, 3),
        ("thesis/chapters/one.tex", 1),
        ("thesis/chapters/deep.tex", 3),
        ("thesis/chapters/one.tex", 2),
        ("thesis/two.tex", 3),
        (None, 7),
    ]


@pytest.mark.parametrize("inputs", [["thesis"], list(THESIS), ["t.zip"]])
def test_parts_are_no_documents_of_their_own(folder, inputs):
    write(THESIS)
    with zipfile.ZipFile("t.zip", "w") as archive:
        for name in THESIS:
            archive.write(name)
    tasks = batches(inputs, ReadOptions(), 1)
    in_tasks = [each for task in tasks for each in read_batch(task, ReadOptions())]
    assert in_tasks == list(read(*inputs).values())
    assert [words(each) for each in in_tasks] == ["draft", WHOLE]


@pytest.mark.parametrize("path", ["../secret", "link", "FOLDER/secret", ".hidden", "missing"])
def test_nothing_outside_the_folder_is_opened(folder, path):
    included = path.replace("FOLDER", folder.as_posix())
    write({"secret.tex": "secret", "a/.hidden.tex": "secret"})
    write({"a/main.tex": main(f"mine \\input{{{included}}}")})
    Path("a/link.tex").symlink_to(folder / "secret.tex")
    document = read("a/main.tex")["a/main.tex"]
    assert (words(document), codes(document)) == ("mine", ["partly-read"])


def test_a_classmates_document_cannot_be_swallowed(folder):
    write({"ada.tex": main("mine \\input{ben}"), "ben.tex": main("theirs")})
    assert [words(each) for each in read(".").values()] == ["mine", "theirs"]


def test_files_that_include_each_other_are_read_once(folder):
    write({"a.tex": "one \\input{b}\\input{b}", "b.tex": "two \\input{a}\\input{b}"})
    assert [words(each) for each in read(".").values()] == ["one two"]


def test_an_ignored_part_stays_out(folder):
    write(THESIS)
    assert "deep" not in read("thesis", ignore=("deep.tex",))["thesis/main.tex"].text


def test_a_part_is_not_copied_from_its_own_main_file(folder):
    chapter = "the ferry left the harbour at dawn with forty sheep and one cold shepherd on board"
    write({"t/main.tex": main("\\input{parts/one}"), "t/parts/one.tex": chapter})
    for indexed, checked in ("t/main.tex", "t/parts/one.tex"), ("t/parts/one.tex", "t/main.tex"):
        index = build_index([indexed], f"{len(indexed)}.plag")
        assert index.check(Path(checked)).score == 1
        assert index.check(Path(checked), skip_self=True).score == 0


def test_a_finding_is_reported_in_its_own_file_and_accepted_there(folder):
    write({"t/main.tex": main("\\input{one}"), "t/one.tex": f"{OPENING}\n\n{JOBS}", "s.txt": JOBS})
    check = "check", "--against", "s.txt"
    (result,) = json.loads(plagcheck(*check, "--format", "sarif", "t").out)["runs"][0]["results"]
    place = result["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == ("t/one.tex", 3)
    for accepted, checked in ("t/one.tex", "t"), ("t", "t/one.tex"):
        plagcheck(*check, accepted, "--write-baseline", f"{len(accepted)}.json")
        assert plagcheck(*check, checked).code == 1
        assert plagcheck(*check, checked, "--baseline", f"{len(accepted)}.json").code == 0


@pytest.mark.parametrize(
    ("definitions", "use", "prose"),
    [
        (r"\newcommand{\sys}{\textsc{Ferry}\xspace}", r"We use \sys{} here", "We use Ferry here"),
        (r"\def\a{tide}\def\w#1{#1 \a}", r"a \w{\w{low}}", "a low tide tide"),
        (r"\newcommand\q[2][big]{#1 #2}", r"\q{ship}, \q[old]{oar}", "big ship, old oar"),
        (r"\newacronym{g}{GPU}{graphics unit}", r"two \glspl{g}", "two GPUs"),
        (r"\def\a{one}", r"\a, \def\a{two}\a", "one, two"),
        (r"\newcommand{\hide}[1]{}", r"\hide{still read}", "still read"),
        (r"\def\loop{on \loop\loop}", r"\loop", "on"),
        ("", r"For $k=3$, $\sum_i x$ in \ref{a}~\cite{b}.", "For k=3, [⋯] in [⋯] [*]."),
    ],
)
def test_simple_macros_are_expanded(folder, definitions, use, prose):
    write({"main.tex": definitions + main(use)})
    assert read("main.tex")["main.tex"].text.strip() == prose


def test_macros_that_multiply_are_cut_short_and_move_no_line(folder):
    letters = "abcdefghi"
    nested = "".join(rf"\def\{b}x{{" + rf"\{a}x" * 50 + "}" for a, b in pairwise(letters))
    body = "\\ix\n\\two{one\nmore}\n{two} last"
    write({"main.tex": f"\\def\\ax{{ho }}{nested}\\def\\two#1#2{{#1\n#2}}" + main(body)})
    document = read("main.tex")["main.tex"]
    assert len(document.text) < 20_000
    assert document.excerpt().line_at(document.text.index("last")) == 7


def test_a_project_has_no_blank_lines_but_between_paragraphs(folder):
    part = "one\n% remark\n\\label{a}\ntwo\n\n\n\\begin{align}\nx\n\\end{align}\n\nthree"
    write({"main.tex": main("\\input{part}"), "part.tex": part})
    document = read("main.tex")["main.tex"]
    assert document.text.strip() == "one\ntwo\n\nthree"
    assert document.excerpt().line_at(document.text.index("three")) == 11


def test_the_title_page_and_abstract_in_a_preamble_are_read_on_their_lines(folder):
    preamble = (
        "\\documentclass{book}\n\\renewcommand{\\abstractname}{setting}\n\\title[short]{Hives}\n"
        "\\author{Ada}\\setting{off}\n\\abstract{%\nBees \\emph{dance}}\n\\abstract{unclosed\n"
    )
    write({"main.tex": preamble + "\\begin{document}body\\end{document}"})
    text = read("main.tex")["main.tex"].text
    assert text.split("\n") == ["", "", "Hives", "Ada", "", "Bees dance", "", "body"]
