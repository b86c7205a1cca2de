"""Markup, notebooks and subtitles: prose without markup, on its own line."""

import json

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
    ("````{note} A title", "a title"),
    (":class: wide", ""),
    ("in a {term}`note` {math}`x`", "in a note"),
    ("```{code-cell} python", ""),
    ("import code", ""),
    ("```", ""),
    ("````", ""),
    ("```{r setup, echo=FALSE}", ""),
    ("library(code)", ""),
    ("```", ""),
    (":::{tip}", ""),
    (":name: label", ""),
    ("a tip", "a tip"),
    (":::", ""),
    ("> [!NOTE]", ""),
    ("> an alert", "an alert"),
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
ASCIIDOC = [
    ("= Title", "title"),
    (":place: salt marsh", ""),
    ("// a comment", ""),
    ("[[top]]", ""),
    ("The {place} is **w**et, see https://example.org/a[the", "the salt marsh is wet see the"),
    ("map] and <<top,above>> stem:[x^2] image:a.png[alt].", "map and above"),
    ("", ""),
    ("[source,python]", ""),
    (".A caption", "a caption"),
    ("----", ""),
    ("import code", ""),
    ("----", ""),
    ("////", ""),
    ("unseen", ""),
    ("////", ""),
    ("NOTE: Mind the tide.", "mind the tide"),
    ("[WARNING]", ""),
    ("====", ""),
    ("* [x] an item", "an item"),
    ("====", ""),
    ('[cols="1,2"]', ""),
    ("|===", ""),
    ("|left 2+|right", "left right"),
    ("|===", ""),
    ("image::a.png[alt]", ""),
    ("[quote, Someone]", ""),
    ("____", ""),
    ("quoted", "quoted"),
    ("____", ""),
    ("[source,c]", ""),
    ("-----", ""),
    ("never closed", "never closed"),
]
FILES = {"a.md": MARKDOWN, "a.rst": REST, "a.tex": LATEX, "a.adoc": ASCIIDOC}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("name", FILES)
def test_prose_stays_on_its_line_and_markup_goes(name, line_end):
    lines = FILES[name]
    document = read(name, line_end.join(markup for markup, _ in lines))
    assert [words(line) for line in document.text.split("\n")] == [prose for _, prose in lines]
    assert [words(document.text[a:b]) for a, b in document.quotes] == ["quoted"]


def test_a_rule_at_the_top_of_markdown_is_not_front_matter():
    assert words(read("a.md", "---\nHe said: this is mine.\n\nAnd more.\n\n---\nend")) == (
        "he said this is mine and more end"
    )


def test_only_latex_opens_included_files(folder):
    (folder / "other.tex").write_text("secret")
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
        ("a.md", "```ad-note\na\n```\n```admonish tip\nb\n```", ["", "a", "", "", "b", ""]),
        ("a.adoc", "[normal]\na\n[source,c]\nx", ["", "a", "", ""]),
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


@pytest.mark.parametrize(
    ("name", "comment"),
    [
        ("a.md", "<!-- {} -->"),
        ("a.md", "% {}"),
        ("a.mdx", "{{/* {} */}}"),
        ("a.md", "[//]: # ({})"),
        ("a.rst", ".. {}"),
        ("a.tex", "% {}"),
        ("a.adoc", "// {}"),
        ("a.html", "<!--{}-->"),
    ],
)
def test_a_pair_of_comments_marks_a_stretch(name, comment):
    off, on = comment.format("plagcheck: off, a licence"), comment.format("plagcheck: on")
    document = read(name, "\n\n".join(["one", off, "two", on, "three", off, "four\n"]))
    assert words(document) == "one two three four"
    assert [words(document.text[a:b]) for a, b in document.marked] == ["two"]
    assert codes(document) == ["unclosed-mark"]


def test_a_stretch_may_lie_within_a_line_but_not_begin_in_code():
    pair = "<!-- plagcheck: off --> two <!-- plagcheck: on -->"
    document = read("a.md", f"one {pair} three `{pair}`\n\n```\n{pair}\n```\n\ufdd1 four \ufdd2")
    assert [words(document.text[a:b]) for a, b in document.marked] == ["two"]


@pytest.mark.parametrize(
    ("name", "markup"),
    [
        ("a.md", "*one* two[^a] three\n\n[^a]: note"),
        ("a.md", "one two {cite}`key` three"),
        ("a.rst", "*one* two [1]_ three"),
        ("a.tex", "\\emph{one} two\\footnote{note} three"),
        ("a.tex", "one two~\\citep{key} three\\nocite{key}"),
        ("a.adoc", "*one* twofootnote:[note] three"),
    ],
)
def test_a_footnote_reference_keeps_its_place(name, markup):
    document = read(name, markup)
    assert [words(document.text[:at]) for at in document.footnotes] == ["one two"]


def lines_of_words(document):
    excerpt = document.excerpt()
    return {w: excerpt.line_at(document.text.index(w)) for w in words(document).split()}


@pytest.mark.parametrize("name", ["a.ipynb", "a"])
def test_a_notebook_gives_its_markdown_cells_on_their_lines_of_the_file(name):
    cells = [
        {"cell_type": "markdown", "source": ["# one\n", "\n", "> *two*"]},
        {"cell_type": "code", "source": ["import code"], "outputs": [{"text": "printed"}]},
        {"cell_type": "markdown", "source": "three\nfour"},
    ]
    content = json.dumps({"cells": cells}, indent=1)
    document = read(name, content)
    expected = ("one", "two", "three", "four")
    assert lines_of_words(document) == {
        w: content[: content.index(w)].count("\n") + 1 for w in expected
    }
    assert [words(document.text[a:b]) for a, b in document.quotes] == ["two"]


def test_an_old_notebook_is_read_and_much_code_in_raw_cells_is_noted():
    cells = [{"cell_type": "heading", "source": "one"}, {"cell_type": "raw", "source": "a=1 " * 40}]
    document = read("a.ipynb", json.dumps({"worksheets": [{"cells": cells}]}))
    assert (words(document), codes(document)) == ("one", ["partly-read"])


SRT = """1
00:00:01,000 --> 00:00:02,000 X1:0
{\\an8}<i>one</i>
1948

2
00:00:02,000 --> 00:00:03,000
<font color="red">two</font>
3
00:00:03,000 --> 00:00:04,000
three
"""
VTT = """WEBVTT title
Kind: captions

NOTE unseen
words

STYLE
::cue { color: red }

opening
00:01.000 --> 00:02.000 align:start
<v Someone>one<00:01.500><c.loud> caf&eacute;</c>

00:02.000 --> 00:03.000
one café
two
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "content", "text", "lines"),
    [
        ("a.srt", SRT, "one\n1948\ntwo\nthree\n", [3, 4, 8, 11]),
        ("a.vtt", VTT, "one café\ntwo\n", [12, 12, 16]),
    ],
)
def test_subtitles_run_on_from_cue_to_cue(name, content, text, lines, encoding):
    document = read(name, content.replace("\n", "\r\n").encode(encoding))
    assert (document.text, list(lines_of_words(document).values())) == (text, lines)
