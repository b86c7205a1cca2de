"""DOCX, ODT and RTF."""

import pytest
from making import codes, docx, odt, paragraph, read, refusal, run, words

WHITE = '<w:color w:val="FFFFFF"/>'


def test_docx_gives_tables_boxes_and_notes_without_splitting_a_sentence():
    box = f"<w:txbxContent>{paragraph('boxed')}</w:txbxContent>"
    drawing = (
        f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice>"
        f"<mc:Fallback>{box}</mc:Fallback></mc:AlternateContent></w:r>"
    )
    cells = "".join(f"<w:tc>{paragraph(text)}</w:tc>" for text in ("left", "right"))
    content = docx(
        paragraph("One sen", "tence ", drawing, "goes", "<w:r><w:tab/></w:r>", "on")
        + f"<w:tbl><w:tr>{cells}</w:tr></w:tbl>",
        footnotes=f"<w:footnote>{paragraph('foot')}</w:footnote>",
        endnotes=f"<w:endnote>{paragraph('end')}</w:endnote>",
        comments=f"<w:comment>{paragraph('remark')}</w:comment>",
    )
    assert words(read("a.docx", content)) == "one sentence goes on boxed left right foot end"


def test_docx_reads_as_if_tracked_changes_were_accepted():
    body = paragraph(
        "<w:del><w:r><w:delText>gone </w:delText></w:r></w:del>",
        f"<w:moveFrom>{run('moved ')}</w:moveFrom><w:ins>{run('new ')}</w:ins>",
        f"<w:r><w:instrText>PAGE</w:instrText></w:r><w:moveTo>{run('moved')}</w:moveTo>",
    )
    assert words(read("a.docx", docx(body))) == "new moved"


@pytest.mark.parametrize(
    "properties", ["<w:vanish/>", WHITE, '<w:sz w:val="2"/>', '<w:rStyle w:val="Ghost"/>']
)
def test_hidden_docx_text_is_left_out_and_noted_with_its_place(properties):
    styles = (
        f'<w:style w:styleId="Base"><w:rPr>{WHITE}</w:rPr></w:style>'
        '<w:style w:styleId="Ghost"><w:basedOn w:val="Base"/></w:style>'
    )
    body = paragraph("first") + paragraph("copied ", run("filler ", properties), "words")
    document = read("a.docx", docx(body, styles=styles))
    (note,) = document.notes
    assert words(document) == "first copied words"
    assert (note.code, note.line, note.start) == ("hidden-text", 3, len("first\n\ncopied "))
    assert "filler" in note.message


def test_white_letters_in_place_of_spaces_part_the_words():
    body = paragraph("two", run("x", WHITE), "wo", run("x", "<w:vanish/>"), "rds")
    assert words(read("a.docx", docx(body))) == "two words"


def test_docx_text_that_can_be_seen_is_not_hidden():
    shade = '<w:tcPr><w:shd w:fill="1F3864"/></w:tcPr>'
    body = f"<w:tbl><w:tr><w:tc>{shade}{paragraph(run('heading', WHITE))}</w:tc></w:tr></w:tbl>"
    document = read("a.docx", docx(body + paragraph(run("shown", '<w:vanish w:val="0"/>'))))
    assert (words(document), document.notes) == ("heading shown", ())


def test_a_docx_with_nothing_to_read_never_passes_as_clean():
    assert "hidden" in refusal("a.docx", docx(paragraph(run("all", WHITE))))
    assert "OCR" in refusal(
        "a.docx", docx(paragraph("<w:r><w:drawing><w:blip/></w:drawing></w:r>"))
    )


def test_block_quotes_are_marked():
    in_word = paragraph("mine") + paragraph('<w:pPr><w:pStyle w:val="Quote"/></w:pPr>', "theirs")
    in_writer = '<text:p>mine</text:p><text:p text:style-name="Quotations">theirs</text:p>'
    for document in (read("a.docx", docx(in_word)), read("a.odt", odt(in_writer))):
        assert [document.text[a:b] for a, b in document.quotes] == ["theirs"]


def test_odt_gives_frames_and_notes_without_deletions_or_comments():
    body = (
        "<text:tracked-changes><text:p>gone</text:p></text:tracked-changes>"
        "<text:p>One<text:s/>sen<text:span>tence</text:span><text:note>"
        "<text:note-citation>1</text:note-citation><text:note-body><text:p>foot</text:p>"
        "</text:note-body></text:note><office:annotation><text:p>remark</text:p>"
        "</office:annotation><draw:frame><text:p>boxed</text:p></draw:frame> goes on</text:p>"
    )
    assert words(read("a.odt", odt(body))) == "one sentence goes on boxed foot"


@pytest.mark.parametrize(
    ("properties", "hidden"),
    [
        ('text:display="none"', True),
        ('fo:color="#ffffff"', True),
        ('fo:font-size="2pt"', True),
        ('fo:color="#ffffff" fo:background-color="#000080"', False),
    ],
)
def test_hidden_odt_text_is_left_out_and_noted(properties, hidden):
    style = f'<style:style style:name="T"><style:text-properties {properties}/></style:style>'
    body = '<text:p>a <text:span text:style-name="T">filler </text:span>b</text:p>'
    document = read("a.odt", odt(body, style))
    expected = ("a b", ["hidden-text"]) if hidden else ("a filler b", [])
    assert (words(document), codes(document)) == expected


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        (r"caf\'e9 na\u239\'efve \uc0\u233 t\u233", "café naïve été"),
        (r"\ansicpg1251 \'ec\'e8\'f0", "мир"),
        (r"{\fonttbl{\f0\fcharset0 A;}{\f1\fcharset128 B;}}\f1\'95\\\f0  caf\'e9", "表 café"),
        (r"\u-10187?\u-9190?b", "ab"),
        (r"one{\footnote foot} two\par hy\-phen\cell next", "one two hyphen next foot"),
        (
            r"a {\shp{\*\shpinst{\sp{\sn x}}{\shptxt box}}{\shprslt{\*\do{\dptxbxtext box}}}}b",
            "a b box",
        ),
        (r'{\field{\*\fldinst{HYPERLINK "x.org"}}{\fldrslt link}}', "link"),
        (r"kept {\deleted gone }{\*\annotation remark}{\header head}too", "kept too"),
        (
            r"{\shpgrp{\*\shpinst{\shpgrp{\*\shpinst{\shp{\*\shpinst{\shptxt in}}}}}}{\shprslt x}}",
            "in",
        ),
        (r"a {\upr{???}{\*\ud{\u1084?\u1080?\u1088?}}} b {\upr{only}}", "a мир b only"),
        (r"{\info{\upr{\title t}{\*\ud{\title t}}}}a", "a"),
        (r"a {\object\objemb{\*\objdata 0102}{\result shown}} b", "a shown b"),
        (r"\mac caf\'8e", "café"),
        (r"\pc caf\'82", "café"),
        (r"\mac\ansicpg10007 \'ec\'e8\'f0", "мир"),
        (r"{\fonttbl{\f0\cpg1251\fcharset0 A;}{\f1\cpg1253 B;}}\f0\'ec\'e8\'f0 \f1\'e1", "мир α"),
        (r"{\fonttbl{\f1\fcharset2{\*\panose 05}Symbol;}}TNF{\f1 d}", "tnfδ"),
        (r'TNF{\field{\*\fldinst SYMBOL 100 \\f "Symbol" \\s 12}{\fldrslt a}} b', "tnfδ b"),
        (r"a {\object\bin3 }}{}b", "a b"),
        ("café “мир” na\\'efve", "café мир naïve"),
        (r"{\colortbl;\red255\green255\blue255;\red0\green0\blue0;}\highlight2\cf1 shown", "shown"),
    ],
)
def test_rtf_gives_the_text_that_a_word_processor_shows(markup, expected):
    document = read("a.rtf", "{\\rtf1\\ansi " + markup + "}")
    assert (words(document), document.notes) == (expected, ())


@pytest.mark.parametrize("filler", [r"{\v x }", r"\v x \v0 ", r"\cf1 x \plain ", r"{\fs2 x }"])
def test_hidden_rtf_text_is_left_out_and_noted(filler):
    document = read("a.rtf", r"{\rtf1{\colortbl;\red255\green255\blue255;}a " + filler + "b}")
    assert (words(document), codes(document)) == ("a b", ["hidden-text"])


def test_pictures_with_only_a_name_beside_them_are_noted():
    picture = "<w:p><w:r><w:drawing><w:blip/></w:drawing></w:r></w:p>"
    assert codes(read("a.docx", docx(paragraph("My essay") + picture))) == ["partly-read"]
    assert codes(read("a.docx", docx(paragraph("My essay. " * 20) + picture))) == []


def test_white_text_in_an_rtf_table_shows_only_in_a_shaded_row():
    colours = r"{\colortbl;\red255\green255\blue255;\red0\green0\blue90;}"
    rows = r"\trowd\clcbpat2\pard\intbl{\cf1 head}\cell\row\trowd\pard\intbl a {\cf1 junk}\cell\row"
    document = read("a.rtf", "{\\rtf1" + colours + rows + "}")
    assert (words(document), codes(document)) == ("head a", ["hidden-text"])


@pytest.mark.parametrize(
    ("encoding", "text", "notes"),
    [
        ("utf-16", "café мир", []),
        ("cp1252", "café naïve", []),
        ("cp1251", "паром ушёл на рассвете и вернулся с вечерним приливом", ["encoding"]),
    ],
)
def test_rtf_that_an_editor_saved_without_escapes_is_read(encoding, text, notes):
    document = read("a.rtf", f"{{\\rtf1\\ansi {text}}}".encode(encoding))
    assert (document.text, codes(document)) == (f"{text}\n", notes)


@pytest.mark.parametrize("holder", ["<text:p>question{}</text:p>", "<text:p>question</text:p>{}"])
def test_what_was_typed_into_an_odt_form_follows_its_question(holder):
    body = (
        '<office:forms><form xmlns="f"><text id="c" current-value="one&#10;two"/></form>'
        "</office:forms>" + holder.format('<draw:control draw:control="c"/>')
    )
    assert words(read("a.odt", odt(body + "<text:p>next</text:p>"))) == "question one two next"
