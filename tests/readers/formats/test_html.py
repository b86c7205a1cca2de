"""HTML and EPUB."""

import pytest
from making import codes, epub, read, refusal, words
from prose import CLOSING, OPENING
from running import write

from plagcheck.readers.document import ReadOptions
from plagcheck.readers.formats.html.fragment import read_fragment
from plagcheck.readers.reading import read_one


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
        '<span style="c\\6f lor: hsl(0 0% 100%)">',
        '<span style="color:/* ; */white !important; color:black">',
        '<span style="color:white; background:white no-repeat">',
        '<span class="collapse" hidden>',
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
        '<style media="print">p{display:none}</style><p>shown',
        '<style>p::after{content:"} p{display:none}"}</style><p>shown',
        '<style>p{display:block !important}</style><p style="display:none">shown',
        '<section hidden="until-found">shown',
        "<details><p>shown",
        '<button aria-controls="a"></button><div id="a" hidden>shown',
        '<style>.collapse:not(.show){display:none}</style><div class="collapse">shown',
        "<style>div{display:none} input:checked ~ div{display:block}</style><input><div>shown",
        "<style>.a{display:none} .a.active{display:block}</style><div class=a>shown",
        '<h3><button aria-expanded="false"></button></h3><div hidden>shown',
        '<a href="#a"></a><div id="a" hidden>shown',
        "<script>open(document.getElementById('a'))</script><div id=a hidden>shown",
        '<div role="tabpanel" style="display:none">shown',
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
        ("Shift_JIS", "cp932", "①髙橋"),
        ("x-sjis", "cp932", "①髙橋"),
        ("ks_c_5601-1987", "cp949", "똠방"),
        ("x-gbk", "gb18030", "朱镕基"),
        ("euc-jp", "euc_jp", "番号"),
        ("latin5", "cp1254", "“ığ”"),
        ("tis-620", "cp874", "“ไทย”"),
        ("x-mac-cyrillic", "mac-cyrillic", "мир"),
        ("iso-8859-8-i", "iso8859-8", "שלום"),
        ("hex", "cp1252", "a “quiet” harbour at dawn"),
    ],
)
def test_a_declared_encoding_is_used_unless_it_is_plainly_wrong(declared, actual, text):
    assert read("a.html", f'<meta charset="{declared}">{text}'.encode(actual)).text == text + "\n"


@pytest.mark.parametrize(
    ("declared", "content", "text"),
    [
        ("euc-jp", b"\xad\xa1\xfc\xe2\xb6\xb6", "①髙橋"),
        ("iso-2022-jp", b"\x1b$B-!9A\x1b(I12\x1b(B", "①港ｱｲ"),
        ("gb2312", b"\xd6\xec\x80", "朱€"),
        ("big5", b"\xb4\xe4\xa3\xe1", "港€"),
    ],
)
def test_what_windows_added_to_an_encoding_is_read_as_browsers_do(declared, content, text):
    document = read("a.html", f'<meta charset="{declared}">'.encode() + content)
    assert (document.text, document.notes) == (text + "\n", ())


def test_the_rest_of_a_paragraph_behind_read_more_is_read():
    rest = " ".join(["and so on"] * 5)
    page = f'<p>one <span id="more" hidden>{rest}</span><button aria-controls="more"></button>'
    assert words(read("a.html", page)) == f"one {rest}"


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
    assert "browser" in read_one(write("a.html", page), ReadOptions()).error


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
    assert read("a.html", page).footnotes == (3, 7)


def test_only_a_true_declaration_names_the_encoding():
    page = '<!-- <meta charset="cp1251"> --><script charset="cp866"></script><meta charset=koi8-r>'
    assert words(read("a.html", f"{page}мир".encode("koi8-r"))) == "мир"


def test_cdata_is_text():
    style = "<style><![CDATA[ i{display:none} ]]></style>"
    assert words(read("a.xhtml", f"{style}<p>a <![CDATA[b <c> &amp;]]> <i>no</i>")) == "a b c amp"


MENU = '<a href="/">Home</a> <a href="/a">About us</a>'


@pytest.mark.parametrize(
    "page",
    [
        f"<header>Site</header><nav>{MENU}</nav><main>%s</main><aside>Ad</aside><footer>Legal",
        f'<div>{MENU}</div><article>%s</article><div class="footer">Legal</div>',
        f'<ul class="menu"><li>{MENU}</ul><p>%s</p><div role="contentinfo">Legal</div>',
        f"<nav>{MENU}</nav><footer>%s</footer>",
        "<main><footer>%s</footer></main>",
        '<div class="menu">%s</div>',
    ],
)
def test_a_sites_menus_and_footers_go_and_its_content_stays(page):
    document = read("a.html", page % f"{OPENING} {CLOSING}")
    assert (words(document), document.notes) == (words(f"{OPENING} {CLOSING}"), ())


def test_much_prose_in_a_footer_is_not_left_out_in_silence():
    page = f"<main>{OPENING} {CLOSING}</main><footer>{'word ' * 70}</footer>"
    assert codes(read("a.html", page)) == ["partly-read"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_each_word_knows_its_line_of_the_file(line_end):
    page = (
        "<!doctype html>\n<script>\n'<p>'</script><!--\n--><p>w4 <b\nid=a>w5</b>\nw6\n\n w8<p>w8"
        f"<nav>\n{MENU}</nav>w9<pre>\nw10\nw11</pre><textarea>w11\nw12</textarea><i hidden>no</i>"
    )
    document = read("a.html", page.replace("\n", line_end))
    places = [at for at, character in enumerate(document.text) if character == "w"]
    lines = [f"w{document.excerpt().line_at(at)}" for at in places]
    assert (lines, len(lines)) == (words(document).split(), 10)
    assert document.notes[0].message.endswith("(on line 12)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('<p dir="ltr" style="margin: 0">one <b>t</b>wo</p><p>caf&eacute;</p>', "one two café"),
        ("<p>one</p><p>two &amp; t<i>hree</i>", "one two three"),
        ("one<br /><br />two &#34;three&#34;", "one two three"),
        ('<p>one <span style="color:white">no</span> two</p>', "one two"),
        ("<p>use <script> or <!-- and go on</p>", "use script or and go on"),
        ("if a<b and c>d then List<p1>", "if a b and c d then list p1"),
        ("<p>if a<b and c>d</p>", "if a b and c d"),
    ],
)
def test_html_in_a_record_is_removed_and_nothing_else(text, expected):
    assert words(read_fragment("a", text)) == expected


@pytest.mark.parametrize(
    ("before", "attributes", "after"),
    [
        ("<button></button>", "", ""),
        ('<h2 onclick="unfold(this)"></h2>', "", ""),
        ("", "role=dialog", ""),
        ("", "class=more", '<script>$("a").click(() => $(".more").show())</script>'),
        ("", "class=shut", "<script>next.classList.toggle('shut')</script>"),
    ],
)
def test_a_section_that_a_button_or_a_script_opens_is_read(before, attributes, after):
    page = f"<p>seen</p>{before}<div hidden {attributes}>folded</div><p hidden>filler</p>{after}"
    assert words(read("a.html", page)) == "seen folded"


def test_a_list_of_links_in_a_header_is_a_menu():
    page = "<header><h1>Title</h1><ul><li><a href=a>Home</a></ul></header><p>own words</p>"
    assert words(read("a.html", page)) == "title own words"
