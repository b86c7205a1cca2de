"""PPTX and ODP."""

import pytest
from making import RELATIONSHIPS, archive, codes, links, odt, read, refusal, words

WHITE = '<solidFill><srgbClr val="FFFFFF"/></solidFill>'
DARK = '<solidFill><srgbClr val="102040"/></solidFill>'


def run(text, look="", size=1800):
    return f'<r><rPr sz="{size}">{look}</rPr><t>{text}</t></r>'


def shape(runs, role="body", fill=""):
    text = runs if runs.startswith("<") else run(runs)
    role = f'<nvSpPr><nvPr><ph type="{role}"/></nvPr></nvSpPr>'
    return f"<sp>{role}<spPr>{fill}</spPr><txBody><p>{text}</p></txBody></sp>"


def part(shapes, background=""):
    return f"<sld {RELATIONSHIPS}><cSld>{background}<spTree>{shapes}</spTree></cSld></sld>"


def pptx(*slides, notes="", master="", files=None):
    """The slides are stored last first. `notes` belong to the first."""
    names = [f"s{len(slides) - number}.xml" for number in range(len(slides))]
    order = "".join(f'<sldId r:id="r{n}" id="{256 + n}"/>' for n in range(len(slides)))
    listing = f"<sldIdLst>{order}</sldIdLst>"
    related = [
        ("slideLayout", "../layout.xml"),
        ("notesSlide", "../notes.xml"),
        ("diagramData", "../d.xml"),
    ]
    return archive(
        {
            "[Content_Types].xml": "<Types/>",
            "ppt/presentation.xml": f"<presentation {RELATIONSHIPS}>{listing}</presentation>",
            "ppt/_rels/presentation.xml.rels": links(*(("slide", f"slides/{n}") for n in names)),
            **{f"ppt/slides/{name}": part(shapes) for name, shapes in zip(names, slides)},
            f"ppt/slides/_rels/{names[0]}.rels": links(*related),
            "ppt/notes.xml": part(notes),
            "ppt/layout.xml": part(""),
            "ppt/_rels/layout.xml.rels": links(("slideMaster", "master.xml")),
            "ppt/master.xml": part("", master),
            **(files or {}),
        }
    )


def frame(text, role="outline"):
    box = f"<draw:text-box><text:p>{text}</text:p></draw:text-box>"
    return f'<draw:frame presentation:class="{role}">{box}</draw:frame>'


def odp(*slides, styles=""):
    pages = "".join(f'<draw:page draw:style-name="P">{shapes}</draw:page>' for shapes in slides)
    return odt(pages, styles, kind="presentation")


DECKS = {
    "a.pptx": pptx(
        shape("point") + shape("title", "title") + shape("1", "sldNum") + shape("course", "ftr"),
        "",
        f"<grpSp>{shape('grouped')}</grpSp><graphicFrame><tbl><tc><p>{run('cell')}</p></tc></tbl></graphicFrame>",
        notes=shape("spoken") + shape("1", "sldNum"),
    ),
    "a.odp": odp(
        frame("point")
        + frame("title", "title")
        + frame("1", "page-number")
        + f"<presentation:notes>{frame('spoken', 'notes')}{frame('course', 'footer')}"
        + "</presentation:notes>",
        "",
        f"<draw:g>{frame('grouped')}</draw:g>"
        "<draw:frame><table:table><text:p>cell</text:p></table:table><draw:image/></draw:frame>",
    ),
}


@pytest.mark.parametrize("name", DECKS)
def test_slides_are_pages_with_the_title_first_and_the_notes_last(name):
    document = read(name, DECKS[name])
    assert (words(document), document.notes) == ("title point spoken grouped cell", ())
    pages = [document.excerpt().page_at(document.text.index(w)) for w in ("spoken", "grouped")]
    assert pages == [1, 3]


def test_smartart_is_read():
    diagram = {"ppt/d.xml": f"<dataModel><pt><t><p>{run('step')}</p></t></pt></dataModel>"}
    assert (
        words(
            read("a.pptx", pptx('<graphicFrame><relIds r:dm="r2"/></graphicFrame>', files=diagram))
        )
        == "step"
    )


@pytest.mark.parametrize(
    "filler", [run("x", WHITE), run("x", "<noFill/>"), run("x ", size=100) + run(" ")]
)
def test_hidden_text_on_a_slide_is_left_out_and_noted(filler):
    document = read("a.pptx", pptx(shape(run("two") + filler + run("words"))))
    assert (words(document), codes(document)) == ("two words", ["hidden-text"])


def test_white_text_shows_on_a_dark_slide_or_shape():
    white = '<style:style style:name="T"><style:text-properties fo:color="#ffffff"/></style:style>'
    dark = '<style:drawing-page-properties draw:fill="solid" draw:fill-color="#102040"/>'
    in_white = frame('<text:span text:style-name="T">shown</text:span>')
    for name, content in (
        ("a.pptx", pptx(shape(run("shown", WHITE)), master=f"<bg><bgPr>{DARK}</bgPr></bg>")),
        ("a.pptx", pptx(shape(run("shown", WHITE), fill=DARK))),
        ("a.odp", odp(in_white, styles=f'{white}<style:style style:name="P">{dark}</style:style>')),
    ):
        assert read(name, content).text == "shown\n"
    assert "hidden" in refusal("a.odp", odp(in_white, styles=white))


def test_slides_of_pictures_never_pass_in_silence():
    assert "--ocr" in refusal("a.pptx", pptx("<pic/>"))
    (note,) = read("a.pptx", pptx(shape("typed " * 40), "<pic/>")).notes
    assert (note.code, "page 2" in note.message) == ("pages-without-text", True)


def test_the_limits_on_markup_hold_for_slides():
    entity = '<!DOCTYPE a [<!ENTITY b "c">]><a/>'
    assert "entities" in refusal("a.pptx", pptx(shape("a"), files={"ppt/notes.xml": entity}))
    assert "nested" in refusal("a.pptx", pptx("<grpSp>" * 2000 + "</grpSp>" * 2000))
    assert "nested" in refusal("a.odp", odp("<draw:g>" * 2000 + "</draw:g>" * 2000))
