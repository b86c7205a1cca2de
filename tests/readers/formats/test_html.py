"""HTML and EPUB."""

import pytest
from making import codes, epub, read, refusal, words


def test_only_what_a_browser_shows_is_read():
    document = read(
        "a.html",
        "<title>tab</title><style>p{margin:0}</style><script>let a = '<p>x'</script><!-- no -->"
        "<h1>Head</h1><p>wo<b>rd</b>&nbsp;caf&eacute;<br>next<noscript>enable</noscript>"
        "<table><td>left<td>right</table><ruby>河<rt>かわ</rt></ruby>",
    )
    assert (words(document), document.notes) == ("head word café next left right 河", ())


@pytest.mark.parametrize(
    "element",
    [
        "<span hidden>",
        '<span style="DISPLAY: none !important">',
        '<span style="visibility:hidden">',
        '<span style="color:#FFF">',
        '<span style="color: rgb(254, 254, 254)">',
        '<span style="font-size:0">',
        '<span style="opacity:0">',
        '<span style="position:absolute;left:-9999px">',
        '<span class="ghost">',
        '<span><font color="white">',
    ],
)
def test_hidden_text_is_left_out_and_noted(element):
    sheet = "<style>p .ghost{color:white}</style>"
    page = f"{sheet}<p>copied {element}<i>filler </i></span></font>words"
    document = read("a.html", page)
    assert (words(document), codes(document)) == ("copied words", ["hidden-text"])


@pytest.mark.parametrize(
    "page",
    [
        "<style>body{background:#111;color:#fff}</style><p>shown",
        "<style>@media print{p{display:none}}</style><p>shown",
        "<style>#a{color:black} p{color:white}</style><p id=a>shown",
        "<style>p::before{display:none} p:::{color:#fff}</style><p>shown",
        '<div style="font-size:0"><p style="font-size:14px">shown',
        '<body bgcolor="navy"><font color="white">shown',
    ],
)
def test_text_that_can_be_seen_is_not_hidden(page):
    document = read("a.html", page)
    assert (words(document), document.notes) == ("shown", ())


@pytest.mark.parametrize(
    ("declared", "actual", "text"),
    [
        ("koi8-r", "koi8-r", "мир"),
        ("iso-8859-1", "cp1252", "cœur"),
        ("iso-8859-1", "utf-8", "café"),
        ("hex", "cp1252", "a “quiet” harbour at dawn"),
    ],
)
def test_a_declared_encoding_is_used_unless_it_is_plainly_wrong(declared, actual, text):
    assert read("a.html", f'<meta charset="{declared}">{text}'.encode(actual)).text == text + "\n"


def test_a_block_quote_is_marked():
    document = read("a.html", "<p>mine<blockquote>theirs</blockquote>mine")
    assert [document.text[a:b] for a, b in document.quotes] == ["theirs"]


def test_epub_chapters_come_in_the_order_of_the_spine():
    book = epub("<p>one</p>", '<span hidden=""/><script src="a"/>two', "three")
    assert words(read("a.epub", book)) == "one two three"


def test_an_epub_with_drm_is_refused_but_one_with_scrambled_fonts_is_read():
    def book(target):
        listing = f'<encryption><CipherReference URI="{target}"/></encryption>'
        return epub("one", extra={"META-INF/encryption.xml": listing})

    assert "DRM" in refusal("a.epub", book("b/part%200.xhtml"))
    assert words(read("a.epub", book("b/font.otf"))) == "one"


@pytest.mark.parametrize(
    "page", ['<div id="app"></div><script src="a.js"></script>', '<frameset><frame src="a.html">']
)
def test_a_page_whose_text_lies_elsewhere_is_refused(page):
    assert "browser" in refusal("a.html", page)


def test_text_that_fades_in_is_not_hidden():
    document = read("a.html", "<style>p{opacity:0;animation:fade 1s forwards}</style><p>shown")
    assert (words(document), document.notes) == ("shown", ())


def test_formulas_and_drawings_give_only_what_they_show():
    page = "<math><mi>x</mi><annotation>alpha</annotation></math><svg><text>a</text><text>b</text>"
    assert words(read("a.html", page)) == "x a b"


def test_a_page_saved_under_the_name_of_a_text_is_still_a_page():
    assert words(read("a.txt", "<!DOCTYPE html><p>wo<b>rd</b>")) == "word"


def test_a_raised_footnote_number_is_no_part_of_its_word():
    page = 'one<a href="#n"><sup>1</sup></a> two<sup><a href="#n">[2]</a></sup> km<sup>2</sup>'
    assert words(read("a.html", page)) == "one two km2"
