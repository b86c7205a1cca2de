"""Text in frames, controls, entities, raw blocks and substitutions is read, or is noted."""

import pytest
from counting import count_work
from making import codes, outcomes, read, refusal, words
from prose import OPENING

XHTML = '<?xml version="1.0"?>\n<!DOCTYPE html [\n{}\n]>\n<html><body>{}</body></html>'
LONG = words(OPENING)

READ = [
    ("html", '<div><template shadowrootmode="open"><p>one <slot></slot></p></template>two</div>'),
    ("html", "<p><template shadowrootmode=closed>one<template>no</template> two</template>"),
    ("html", '<iframe srcdoc="<title>no</title><p>one</p>" src="a.html">no</iframe>two'),
    ("html", '<iframe srcdoc="&lt;p>one&lt;iframe srcdoc=two>&lt;/iframe>"></iframe>'),
    ("html", '<input value="one"><input type=hidden value=no><input type=PASSWORD value=no>two'),
    ("html", '<input placeholder="one"><select><option>no<option selected>two</select>'),
    ("html", '<input type=checkbox value=no><input value="one <> two">'),
    ("html", 'one<iframe src="https://www.youtube.com/embed/a"></iframe> two<embed src=a.svg>'),
    ("html", 'one two<iframe hidden src="a.html"></iframe><iframe src="about:blank"></iframe>'),
    ("xhtml", XHTML.format("<!ENTITY a 'one'><!ENTITY b \"&a; <b>t&#119;o</b>\">", "&b;")),
    ("xhtml", XHTML.format("<!-- it's ] --><!ENTITY a 'one'><!ENTITY a 'no'>", "&a; two")),
    ("md", "```{raw} html\n<p>one</p><script>no</script>\n```\ntwo"),
    ("md", "```{=html}\n<p>one</p>\n```\n```{=latex}\n\\newpage\n```\ntwo"),
    ("md", "---\nmyst:\n  substitutions:\n    a: one\n    b: no\n---\n{{ a }} two"),
    ("md", '---\nsubstitutions:\n  a: "{{b}} *two*"\n  b: >-\n    one\n---\n{{a}}'),
    ("md", "---\nsubstitutions:\n  a: |\n    ```{note}\n    one\n\n    two\n    ```\n---\n{{a}}"),
    ("md", "---\nmyst:\n  substitutions: {a: one, b: 'two'}\n---\n{{ a }} {{ b | upper }}"),
    ("md", "one two\n\n```liquid\n{% include a.html %}\n```"),
    ("rst", ".. raw:: html\n\n   <p>one</p>\n\ntwo"),
    ("md", "---\ntitle: no\nabstract: |\n  one\n\nauthor: no\n---\ntwo"),
    ("md", "```{.note #a}\none two\n```\n```{.python}\nno\n```"),
    ("ipynb", '{"cells": [{"cell_type": "code", "source": "%%markdown\\none two"}]}'),
    ("rst", ".. |a| replace:: one two"),
    ("org", "#+begin_export html\n<p>one</p>\n#+end_export\n#+HTML: <b>two</b>"),
]
NOTED = [
    ("html", '<iframe src="essay.html"></iframe>'),
    ("html", '<iframe src="https://example.org/essay"></iframe>'),
    ("html", '<object data="essay.pdf"></object><embed src="essay.pdf">'),
    ("xhtml", XHTML.format('<!ENTITY a SYSTEM "essay.xml">', "&a;")),
    ("md", "```{include} essay.md\n```"),
    ("md", ":::{include} essay.md\n:::"),
    ("md", "{{< include essay.qmd >}}"),
    ("md", '--8<-- "essay.md"'),
    ("md", "```{eval-rst}\n.. include:: essay.rst\n```"),
    ("md", '<iframe src="essay.html"></iframe>'),
    ("md", f'<input value="{LONG}">'),
    ("md", f"```{{=latex}}\n{LONG}\n```"),
    ("rst", ".. include:: essay.rst"),
    ("rst", ".. raw:: html\n   :file: essay.html"),
    ("rst", f".. raw:: latex\n\n   {LONG}"),
    ("org", '#+INCLUDE: "essay.org"'),
]


@pytest.mark.parametrize(("suffix", "markup"), READ)
def test_text_that_a_reader_sees_is_read(suffix, markup):
    document = read(f"a.{suffix}", markup)
    assert (words(document), document.notes) == ("one two", ())


@pytest.mark.parametrize(("suffix", "markup"), NOTED)
def test_text_that_is_not_read_is_noted(suffix, markup):
    document = read(f"a.{suffix}", f"{markup}\n\nown words")
    assert (words(document), codes(document)) == ("own words", ["partly-read"])


@pytest.mark.parametrize(
    ("suffix", "markup"),
    [
        ("html", '<p>a\n\n\n\n<input value="word">'),
        ("html", '<p>a\n\n\n\n<iframe srcdoc="<p>word</p>"></iframe>'),
        ("xhtml", XHTML.format('<!ENTITY a "word">', "&a;")),
        ("md", "---\nsubstitutions:\n  a: word\n---\n{{ a }}"),
        ("md", "a\n\n```{=html}\n<p>\nword\n```"),
        ("md", "---\ntitle: a\nabstract: >\n  a\n  word\n---\n"),
        ("md", "---\nabstract: a\n\n---\nword"),
        ("rst", "a\n\n.. raw:: html\n\n   <p>word"),
    ],
)
def test_such_text_is_on_the_line_where_it_is_shown(suffix, markup):
    document = read(f"a.{suffix}", markup)
    assert document.excerpt().line_at(document.text.index("word")) == 5


def test_a_hidden_frame_is_hidden_text():
    document = read("a.html", '<p>one</p><iframe hidden srcdoc="filler"></iframe>')
    assert (words(document), codes(document)) == ("one", ["hidden-text"])


def test_entities_and_substitutions_grow_only_to_the_limit():
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n + 1};" * 200}">' for n in range(8))
    assert "past the limit" in refusal("a.xhtml", XHTML.format(entities, "&e0;"))
    names = "".join(f"  e{n}: '" + f"{{{{e{n + 1}}}}}" * 200 + "'\n" for n in range(8))
    assert "past the limit" in refusal("a.md", f"---\nsubstitutions:\n{names}---\n{{{{e0}}}}")


@pytest.mark.parametrize(
    ("name", "opening", "repeated", "closing"),
    [
        ("a.xhtml", "<!DOCTYPE a [", "<!--", ""),
        ("a.rnw", "", "<<>>=", ""),
        ("a.ipynb", '{"cells": [{"cell_type": "raw", "source": "a', "\\n", 'b"}]}'),
    ],
)
def test_repeated_markup_takes_linear_work(name, opening, repeated, closing):
    def work(repeats):
        return count_work(lambda: outcomes(name, opening + repeated * repeats + closing))

    work(1)  # The first run also imports the reader.
    assert work(20_000) < 2.5 * work(10_000)
