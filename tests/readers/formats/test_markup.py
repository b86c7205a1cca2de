"""Markdown, reStructuredText and LaTeX: prose without markup, on its own line."""

import pytest
from making import codes, read, words

# Each line of a file, with the words that must be found on it.
MARKDOWN = [
    ("---", ""),
    ("title: Front matter", ""),
    ("---", ""),
    ("# A *head*ing", "a heading"),
    ("See [the", "see the"),
    ("map](https://example.org/map", "map"),
    ('"title") and ![alt](a.png) `two', "and two lines"),
    ("lines` <https://example.org> caf&eacute;[^1]", "café"),
    ("", ""),
    ("```python", ""),
    ("import code", ""),
    ("```", ""),
    ("```", ""),
    ("fenced prose", "fenced prose"),
    ("```", ""),
    ("1. snake_case item", "snake case item"),
    ("", ""),
    ("| a | b |", "a b"),
    ("|---|---|", ""),
    ("| c | d |", "c d"),
    ("", ""),
    ("<div><!-- unseen", ""),
    ("--><p>wo<b>rd</b></p><p>next</p></div>", "word next"),
    ("", ""),
    ("[map]: https://example.org", ""),
    ("> quoted", "quoted"),
]
REST = [
    ("Title", "title"),
    ("=====", ""),
    (
        "See `the map <https://example.org>`_ and :emphasis:`this` [1]_ in",
        "see the map and this in",
    ),
    ("1948. Then :math:`x^2` ``code``::", "1948 then code"),
    ("", ""),
    ("    literal block", ""),
    ("", ""),
    (".. code-block:: python", ""),
    ("", ""),
    ("   import code", ""),
    ("", ""),
    (".. note:: Mind the", "mind the"),
    ("   tide.", "tide"),
    ("", ""),
    (".. a comment", ""),
    ("   that goes on", ""),
    (".. figure:: a.png", ""),
    ("   :width: 20", ""),
    ("", ""),
    ("   A caption", "a caption"),
    ("", ""),
    ("..", ""),
    ("", ""),
    ("   after nothing", "after nothing"),
    ("", ""),
    ("#. **an** item", "an item"),
    ("", ""),
    ("Plain", "plain"),
    ("", ""),
    ("    quoted", "quoted"),
]
LATEX = [
    (r"\documentclass{article}\usepackage{url}", ""),
    (r"\begin{document}", ""),
    (r"\section*{Head}Text\label{sec:a} % remark", "head text"),
    (r"Caf\'e na\"{\i}ve Stra\ss e gar\c{c}on 5\% \emph{wo}rd", "café naïve strasse garçon 5 word"),
    (r"see~\citep[p.~3]{key} $x +", "see"),
    (r"y$ and \url{a.org/b%20c} then \href{a.org/%7e}{link}", "and then link"),
    (r"\begin{align*}", ""),
    (r"a &= b", ""),
    (r"\end{align*}", ""),
    (r"one\footnote{foot}two\textemdash{}don\textquotesingle t", "one foot two dont"),
    (r"\verb|50% $| kept \def\x#1{body}\iffalse no \fi", "kept"),
    (r"\begin{description}\item[Term] meaning\\[2mm]", "term meaning"),
    (r"a lone $ and \ref{open", "a lone and open"),
    ("", ""),
    (r"\begin{quote}quoted\end{quote}", "quoted"),
    (r"\end{document} after", ""),
]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("name", "lines"), [("a.md", MARKDOWN), ("a.rst", REST), ("a.tex", LATEX)])
def test_prose_stays_on_its_line_and_markup_goes(name, lines, line_end):
    document = read(name, line_end.join(markup for markup, _ in lines))
    assert [words(line) for line in document.text.split("\n")] == [prose for _, prose in lines]
    assert [words(document.text[a:b]) for a, b in document.quotes] == ["quoted"]


def test_a_rule_at_the_top_of_markdown_is_not_front_matter():
    assert words(read("a.md", "---\nHe said: this is mine.\n\nAnd more.\n\n---\nend")) == (
        "he said this is mine and more end"
    )


def test_included_files_are_never_opened(folder):
    (folder / "other.tex").write_text("secret")
    document = read("a.tex", r"mine \input{other.tex}")
    assert (words(document), codes(document)) == ("mine", ["partly-read"])
    assert words(read("a.rst", "mine\n\n.. include:: other.tex\n")) == "mine"


@pytest.mark.parametrize("slip", ["```python", "<!-- note", "$$"])
def test_markdown_that_is_never_closed_loses_no_prose(slip):
    document = read("a.md", f"one\n\n{slip}\n\ntwo three\n")
    assert words(document.text.split("\n")[4]) == "two three"


@pytest.mark.parametrize(
    ("name", "markup", "lines"),
    [
        ("a.md", "a $\\sum_i x$ b\n$$\n\\frac{x}{y}\n$$\nc", ["a b", "", "", "", "c"]),
        ("a.md", "from $5 for a_b to $6", ["from 5 for a b to 6"]),
        ("a.md", "```c\n```\n```c\n\n```\n> ```c\n> x\n> ```", [""] * 8),
        ("a.rst", ".. table:: Tides by month\n.. epigraph:: Go on", ["tides by month", "go on"]),
        ("a.tex", "a \\iffalse \\fill b \\fi c", ["a c"]),
        ("a.tex", "a \\nameref{sec:x} \\phantom{y} Vi\\d{e}t", ["a viẹt"]),
    ],
)
def test_only_prose_is_kept_on_each_line(name, markup, lines):
    assert [words(line) for line in read(name, markup).text.split("\n")] == lines


@pytest.mark.parametrize("command", ["\\input one", "\\subfile{one}", "\\includepdf[x]{one}"])
def test_every_way_to_include_a_file_in_latex_is_noted(command):
    assert codes(read("a.tex", command)) == ["partly-read"]
