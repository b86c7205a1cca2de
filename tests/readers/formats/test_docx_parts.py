"""DOCX: embedded parts, symbols and shading."""

import base64

import pytest
from making import codes, docx, links, paragraph, read, refusal, run, words

WHITE = '<w:color w:val="FFFFFF"/>'
DARK = '<w:shd w:val="clear" w:fill="1F3864"/>'
SHOWN = run("shown", WHITE)
ARCHIVE = (
    'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="b"\r\n\r\n--b\r\n'
    "Content-Type: text/html; charset={}\r\nContent-Transfer-Encoding: {}\r\n\r\n{}\r\n--b--\r\n"
)


def embedding(name, content):
    files = {
        "word/_rels/document.xml.rels": links(("aFChunk", f"/word/{name}")),
        f"word/{name}": content,
    }
    return docx('<w:altChunk r:id="r0"/>', files), files


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", "<p>café <b>мир</b></p><script>no</script>"),
        ("a.dat", "<html><p>café мир"),
        ("a.htm", "<p>café мир".encode("utf-16")),
        ("a.xhtml", "<html><head><title/></head><body>café мир</body></html>"),
        ("a.mht", ARCHIVE.format("koi8-r", "quoted-printable", "<p>caf&eacute; =CD=C9=\r\n=D2")),
        (
            "a.mht",
            ARCHIVE.format("utf-8", "base64", base64.b64encode("café мир".encode()).decode()),
        ),
        ("a.rtf", r"{\rtf1\ansi caf\'e9 \u1084?\u1080?\u1088?}"),
        ("a.txt", "café\r\nмир".encode("utf-16")),
        (
            "a.xml",
            f'<w:wordDocument xmlns:w="w"><w:body>{paragraph("café мир")}</w:body>'
            "</w:wordDocument>",
        ),
        ("a.docx", docx(paragraph("café мир"))),
    ],
    ids=lambda value: value if len(value) < 8 else "",
)
def test_an_embedded_part_is_read_in_its_place(name, content):
    alone, files = embedding(name, content)
    among = read("a.docx", docx(paragraph("a") + '<w:altChunk r:id="r0"/>' + paragraph("z"), files))
    assert (words(among), among.notes) == ("a café мир z", ())
    assert words(read("a.docx", alone)) == "café мир"


def test_an_embedded_part_keeps_its_quotations_and_hidden_text():
    _, files = embedding("a.html", "<blockquote>theirs</blockquote><p>b<i hidden>filler</i>")
    document = read("a.docx", docx(paragraph("a") + '<w:altChunk r:id="r0"/>', files))
    assert [document.text[a:b].strip() for a, b in document.quotes] == ["theirs"]
    assert [(note.code, document.text[note.start - 1]) for note in document.notes] == [
        ("hidden-text", "b")
    ]


def test_an_embedded_part_that_cannot_be_read_is_reported():
    assert codes(read("a.docx", docx(paragraph("a") + '<w:altChunk r:id="r9"/>'))) == [
        "partly-read"
    ]
    nested = docx(paragraph("deep"))
    for _ in range(3):
        nested, _ = embedding("a.docx", nested)
    assert "embedded part was not read" in refusal("a.docx", nested)


def test_embedded_parts_count_towards_the_limit_on_unpacking(monkeypatch):
    monkeypatch.setattr("plagcheck.readers.limits.FREE_UNPACKED_BYTES", 500_000)
    _, files = embedding("a.docx", docx(paragraph("word " * 20_000)))
    assert "200 times" in refusal("a.docx", docx('<w:altChunk r:id="r0"/>' * 50, files))


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ('<w:r><w:sym w:font="Symbol" w:char="F061"/></w:r>', "α"),
        ('<w:r><w:sym w:font="Symbol" w:char="00B1"/></w:r>', "±"),
        (
            '<w:r><w:sym w:font="Symbol" w:char="F0F2"/></w:r>',
            "∫",
        ),
        ('<w:r><w:sym w:font="Wingdings" w:char="F04A"/></w:r>', "•"),
        ('<w:r><w:sym w:font="Arial" w:char="03B2"/></w:r>', "β"),
        (run("m\uf067", '<w:rFonts w:ascii="Symbol"/>'), "μγ"),
        (run("plain", '<w:rFonts w:ascii="Calibri (Headings)"/>'), "plain"),
    ],
)
def test_a_symbol_is_read_as_its_font_shows_it(markup, expected):
    assert read("a.docx", docx(paragraph(markup))).text == expected + "\n"


def in_paragraph(shading):
    return paragraph(f"<w:pPr>{shading}</w:pPr>", SHOWN)


def in_table(table="", row="", cell="", text=SHOWN):
    cell = f"<w:tc><w:tcPr>{cell}</w:tcPr>{paragraph(text)}</w:tc>"
    return (
        f"<w:tbl><w:tblPr>{table}</w:tblPr><w:tr><w:tblPrEx>{row}</w:tblPrEx>{cell}</w:tr></w:tbl>"
    )


SHAPE = "<w:r><w:drawing><w:anchor><w:spPr><w:solidFill/></w:spPr></w:anchor></w:drawing></w:r>"
STYLES = (
    f'<w:style w:styleId="T"><w:tblStylePr><w:tcPr>{DARK}</w:tcPr></w:tblStylePr></w:style>'
    f'<w:style w:styleId="P"><w:pPr>{DARK}</w:pPr></w:style>'
)
SHADED = {
    "solid pattern": in_paragraph('<w:shd w:val="solid" w:color="000080" w:fill="auto"/>'),
    "solid black": in_paragraph('<w:shd w:val="solid" w:color="auto" w:fill="FFFFFF"/>'),
    "percentage": in_paragraph('<w:shd w:val="pct75" w:color="auto" w:fill="auto"/>'),
    "theme": in_paragraph('<w:shd w:val="clear" w:themeFill="accent1"/>'),
    "darkened theme": in_paragraph('<w:shd w:themeFill="background1" w:themeFillShade="80"/>'),
    "paragraph style": in_paragraph('<w:pStyle w:val="P"/>'),
    "run": paragraph(run("shown", WHITE + DARK)),
    "highlight": paragraph(run("shown", WHITE + '<w:highlight w:val="black"/>')),
    "table": in_table(table=DARK),
    "table style": in_table(table='<w:tblStyle w:val="T"/>'),
    "row": in_table(row=DARK),
    "clear over dark": in_table(table=DARK, cell='<w:shd w:val="clear" w:fill="auto"/>'),
    "shape behind": paragraph(SHAPE) + paragraph(SHOWN),
}
UNSHADED = {
    "white fill": in_paragraph('<w:shd w:val="clear" w:color="000000" w:fill="FFFFFF"/>'),
    "no pattern": in_paragraph('<w:shd w:val="nil" w:fill="000000"/>'),
    "white pattern": in_paragraph('<w:shd w:val="solid" w:color="FFFFFF" w:fill="000000"/>'),
    "white theme": in_paragraph('<w:shd w:val="clear" w:themeFill="background1"/>'),
    "style undone": in_paragraph('<w:pStyle w:val="P"/><w:shd w:val="clear" w:fill="auto"/>'),
    "white over dark": in_table(table=DARK, cell='<w:shd w:val="clear" w:fill="FFFFFF"/>'),
    "filler near a shape": paragraph(SHAPE, "black", SHOWN),
}


@pytest.mark.parametrize("form", [*SHADED, *UNSHADED])
def test_white_text_is_read_only_on_something_dark(form):
    body = paragraph("first") + (SHADED | UNSHADED)[form]
    document = read("a.docx", docx(body, styles=STYLES))
    expected = (True, []) if form in SHADED else (False, ["hidden-text"])
    assert ("shown" in document.text, codes(document)) == expected


@pytest.mark.parametrize(
    "page", ['w:color="000000">', 'w:themeColor="text2">', 'w:color="FFFFFF"><w:fill/>']
)
def test_white_text_is_read_on_a_dark_page(page):
    body = f"<w:background {page}</w:background><w:body>{paragraph(SHOWN)}</w:body>"
    files = {"word/document.xml": f'<w:document xmlns:w="w">{body}</w:document>'}
    assert read("a.docx", docx("", files)).text == "shown\n"


@pytest.mark.parametrize(("program", "notes"), [("Word.Document.12", 1), ("Equation.3", 0)])
def test_a_document_inserted_as_an_object_is_noted(program, notes):
    inserted = f'<w:r><w:object><w:OLEObject ProgID="{program}"/></w:object></w:r>'
    assert codes(read("a.docx", docx(paragraph("one", inserted)))) == ["partly-read"] * notes


def test_smartart_follows_its_paragraph():
    drawing = '<w:r><w:drawing><w:relIds r:dm="r0"/></w:drawing></w:r>'
    files = {
        "word/_rels/document.xml.rels": links(("diagramData", "data.xml")),
        "word/data.xml": "<dataModel><pt><t><p><r><t>drawn</t></r></p></t></pt></dataModel>",
    }
    assert words(read("a.docx", docx(paragraph("one ", drawing, "two"), files))) == "one two drawn"


@pytest.mark.parametrize(("kind", "expected"), [("8BD21D10", ["partly-read"]), ("8BD21D40", [])])
def test_an_activex_text_box_is_noted_and_a_check_box_is_not(kind, expected):
    files = {
        "word/_rels/document.xml.rels": links(("control", "box.xml")),
        "word/box.xml": f'<ocx classid="{{{kind}-EC42-11CE-9e0d-00aa006002f3}}"/>',
    }
    body = paragraph("question", '<w:r><w:object><w:control r:id="r0"/></w:object></w:r>')
    assert codes(read("a.docx", docx(body, files))) == expected
