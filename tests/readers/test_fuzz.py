"""Any input gives documents or a refusal that we wrote, never a parser's own exception."""

import making
import pytest
from hypothesis import given
from hypothesis import strategies as st
from making import outcomes, read, words

from plagcheck.readers.document import Document, Failure

COMMON = ["\n", "\n\n", "\r", " ", "    ", "\t", "word", "é", "1", "\\", "\f", "\u2028", "\xa0"]
PIECES = {
    "md": '# > - 1. ``` ` * _ [ ] ( ) ![ ]: [^ | --- <div> </div> <!-- --> <b &#10; &#13; " a:',
    "rst": ".. :: note code ` `_ :math: :a: * | === - #. [1] ]_ < > >>> epigraph raw:: html",
    "org": "#+begin_src #+end_src #+begin_export #+end_export #+begin_quote #+end_quote html <b> "
    ":PROPERTIES: :END: #+HTML: [[ ]] ][ [fn: * # _ |",
    "ass": r"[Events] Format: Dialogue: Text , { } \p1 \p0 \N",
    "xhtml": "<!DOCTYPE [ ]> <!ENTITY a ' &a; SYSTEM <iframe <input srcdoc= value= > <template "
    "shadowrootmode=open </template> <select> <option>",
    "tex": r"{ } [ ] $ $$ % \( \) \[ \] \' \c \ss \ref \begin \end {quote} {align} \verb| | \def "
    r"\iffalse \fi \url{ \item \begin{document} \end{document} \newcommand",
    "html": "<p> </p> <pre> <br> <blockquote> </blockquote> <style> </style> { } p color: #fff ; "
    '<i style=" "> display:none rgb( font-size: . <a/> <svg> <table> <td> &#0; &#xd800; <!-- @ , '
    "<meta charset= idna utf-16 <?x <template> <frameset>",
    "rtf": r"{ } \u \u-1 \u55357 \uc0 \uc-1 \'e9 \' \bin2 \bin-1 \f1 \fcharset2 \fcharset128 \v ; "
    r"\ansicpg0 \ansicpg1200 \footnote \* \colortbl \red255 \cf1 \cf-9 \plain \par \pict",
    "csv": '" "" , ; | id text sep= \0 \ufeff',
    "tsv": '" "" , id text \0',
    "json": '{ } [ ] , : "text" "id" "a" null 1e999 "\\ud800" {"text":"a"} {"text":',
    "jsonl": '{ } [ ] , : "text" "id" null true {"text":"a"} {"text": {} {"id":',
}


def markup(suffix):
    return st.lists(st.sampled_from(PIECES[suffix].split(" ") + COMMON), max_size=30).map("".join)


def assert_sound(found):
    for outcome in found:
        if isinstance(outcome, Failure):
            assert not outcome.error.startswith("damaged ("), outcome
        elif isinstance(outcome, Document):
            (outcome.name + outcome.text).encode()
            spans = [*outcome.quotes, *(place for note in outcome.notes for place in note.places)]
            assert all(0 <= start <= end <= len(outcome.text) for start, end in spans)


@pytest.mark.parametrize("suffix", PIECES)
@given(data=st.data())
def test_any_markup_is_read_or_refused(suffix, data):
    text = data.draw(markup(suffix))
    assert_sound(outcomes(f"a.{suffix}", f"{{\\rtf1 {text} }}}}}}" if suffix == "rtf" else text))


@pytest.mark.parametrize("suffix", ["md", "rst", "tex", "org"])
@given(data=st.data())
def test_no_markup_moves_a_word_off_its_line(suffix, data):
    text = data.draw(markup(suffix)) + " needle " + data.draw(markup(suffix))
    (document,) = outcomes(f"a.{suffix}", text)
    if isinstance(document, Document) and "needle" in document.text and "`" not in text:
        written = Document("", text).excerpt().line_at(text.index("needle"))
        assert document.excerpt().line_at(document.text.index("needle")) == written


@pytest.mark.parametrize("name", ["a", "a.csv", "a.jsonl", "a.html"])
@given(
    mark=st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"\0\0\xfe\xff", b"text \x1b$B"]),
    data=st.binary(max_size=60),
    encoding=st.sampled_from([None, None, "utf-16", "shift_jis", "ascii"]),
)
def test_any_bytes_are_read_or_refused(name, mark, data, encoding):
    assert_sound(outcomes(name, mark + data, encoding=encoding))


@given(
    st.lists(st.tuples(st.integers(0, 99), st.integers(0, 5), st.text("ab1-. אבلاَ", min_size=1)))
)
def test_any_placing_of_letters_in_a_pdf_is_read_or_refused(drawn):
    page = [(5 * x, 700 - 9 * y, text) for x, y, text in drawn]
    assert_sound(outcomes("a.pdf", making.pdf(page, page)))


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.html", "<pre>{<blockquote>\n"), ("a.csv", b"text \x1b$B "), ("a.html", b"\x1f\x8b")],
)
def test_what_fuzzing_once_found_is_read_or_refused(name, content):
    assert_sound(outcomes(name, content))


def test_an_entity_for_a_line_end_starts_no_line_in_markdown():
    assert read("a.md", "<div>&#10;needle\n").text == "needle\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tex", "\\(" * 30_000),
        ("a.tex", "\\ref{" * 20_000),
        ("a.tex", "\\begin{align}" * 10_000),
        ("a.rtf", "{\\rtf1{\\fonttbl" + "\\f1 " * 30_000 + "}"),
        ("a.csv", "text" + "," * 30_000 + "\n"),
    ],
    ids=["formulas", "arguments", "environments", "fonts", "columns"],
)
def test_markup_repeated_without_end_loses_nothing_after_it(name, content):
    assert words(read(name, content + " last}")) == "last"
