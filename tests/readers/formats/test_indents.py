"""Indented block quotations and the places of footnotes, alike in each format."""

import textwrap

import pytest
from making import docx, odt, paragraph, pdf, read, words

OWN = "The ferry leaves before dawn and the baker counts every crate twice before he signs. " * 3
THEIRS = "Farmers first built a low earthen wall to keep out the tides and then waited years. " * 2
OWN, THEIRS = OWN.strip(), THEIRS.strip()


# Each takes paragraphs as (text, indent of all lines, further indent of the first), in points.
def as_docx(paragraphs):
    def indent(left, first):
        kind = "hanging" if first < 0 else "firstLine"
        return f'<w:pPr><w:ind w:left="{20 * left}" w:{kind}="{20 * abs(first)}"/></w:pPr>'

    return docx("".join(paragraph(indent(left, first), text) for text, left, first in paragraphs))


def as_odt(paragraphs):
    styles = "".join(
        f'<style:style style:name="P{n}"><style:paragraph-properties '
        f'fo:margin-left="{left / 72}in" fo:text-indent="{first}pt"/></style:style>'
        for n, (_, left, first) in enumerate(paragraphs)
    )
    body = (f'<text:p text:style-name="P{n}">{p[0]}</text:p>' for n, p in enumerate(paragraphs))
    return odt("".join(body), styles)


def as_rtf(paragraphs):
    body = (rf"\pard\li{20 * left}\fi{20 * first} {text}\par" for text, left, first in paragraphs)
    return "{\\rtf1" + "".join(body) + "}"


def as_pdf(paragraphs, lines_on_a_page=50):
    lines = []
    for text, left, first in paragraphs:
        start, rest = " " * ((left + first) // 6), " " * (left // 6)
        lines += textwrap.wrap(text, 70, initial_indent=start, subsequent_indent=rest)
    placed = [
        (50 + 6 * (len(line) - len(line.lstrip())), 750 - 14 * (n % lines_on_a_page), line.lstrip())
        for n, line in enumerate(lines)
    ]
    return pdf(*(placed[n : n + lines_on_a_page] for n in range(0, len(placed), lines_on_a_page)))


MAKERS = {"a.docx": as_docx, "a.odt": as_odt, "a.rtf": as_rtf, "a.pdf": as_pdf}
LONG = " ".join([THEIRS] * 3)
CASES = {
    "among own text": ([(OWN, 0, 0), (THEIRS, 36, 0), (OWN, 0, 0)], THEIRS),
    "as deep as first lines": ([(OWN, 0, 36), (THEIRS, 36, 0), (OWN, 0, 36)], THEIRS),
    "deeper than the body": ([(OWN, 36, 0), (THEIRS, 72, 0), (OWN, 36, 0)], THEIRS),
    "long and cited": ([(OWN, 0, 0), (LONG + " (Ash 12)", 36, 0)], LONG + " (Ash 12)"),
    "long and announced": ([(OWN + " She writes:", 0, 0), (LONG, 36, 0)], LONG),
    "most of the text": ([(OWN, 0, 0), (LONG, 36, 0)], ""),
    "all but the title": ([("Essay:", 0, 0), (OWN, 36, 0), (THEIRS + " (Ash 12)", 36, 0)], ""),
    "first lines": ([(OWN, 0, 36), (THEIRS, 0, 36), ("No.", 0, 36), ("Yes.", 0, 36)], ""),
    "references": ([(OWN, 0, 0), (OWN, 0, 0), (THEIRS, 36, -36)], ""),
    "a list": ([(OWN, 0, 0), (OWN, 0, 0), ("1. " + THEIRS, 36, 0)], ""),
    "an answer": ([(OWN + " Why?", 0, 0), (THEIRS, 36, 0), (OWN, 0, 0)], ""),
    "an abstract": ([(OWN, 0, 0), ("Abstract", 0, 0), (THEIRS, 36, 0), (OWN, 0, 0)], ""),
}


def quoted(document):
    return words(" ".join(document.text[start:end] for start, end in document.quotes))


@pytest.mark.parametrize("name", MAKERS)
@pytest.mark.parametrize("case", CASES)
def test_only_a_block_that_is_set_off_is_a_quotation(name, case):
    paragraphs, expected = CASES[case]
    assert quoted(read(name, MAKERS[name](paragraphs))) == words(expected)


def test_a_quotation_may_run_over_the_end_of_a_page():
    content = as_pdf([(OWN, 0, 0), (THEIRS, 36, 0), (OWN, 0, 0)], lines_on_a_page=6)
    assert quoted(read("a.pdf", content)) == words(THEIRS)


def test_word_lists_and_table_cells_are_no_quotations():
    indent = '<w:ind w:left="720"/>'
    item = paragraph(f'<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr>{indent}</w:pPr>', THEIRS)
    cell = (
        f"<w:tbl><w:tr><w:tc>{paragraph(f'<w:pPr>{indent}</w:pPr>', THEIRS)}</w:tc></w:tr></w:tbl>"
    )
    assert read("a.docx", docx(paragraph(OWN) + item + paragraph(OWN) + cell)).quotes == ()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.docx", docx(paragraph("Claim.", '<w:r><w:footnoteReference w:id="1"/></w:r>', " On"))),
        ("a.docx", docx(paragraph("Claim.", '<w:r><w:endnoteReference w:id="1"/></w:r>', " On"))),
        ("a.odt", odt("<text:p>Claim.<text:note><text:note-body/></text:note> On</text:p>")),
        ("a.rtf", r"{\rtf1 Claim.{\super\chftn{\*\footnote Ash}} On}"),
    ],
    ids=["footnote", "endnote", "odt", "rtf"],
)
def test_a_footnote_reference_has_its_place(name, content):
    assert read(name, content).footnotes == (len("Claim."),)


@pytest.mark.parametrize("label", ["Figure 3: ", ""])
def test_a_caption_in_the_margin_does_not_make_the_body_a_quotation(label):
    def lines(text, left, top):
        return [(left, top - 14 * n, line) for n, line in enumerate(textwrap.wrap(text, 70))]

    page = lines(" ".join([OWN] * 8), 90, 750)
    with_caption = lines(label + THEIRS, 50, 750) + lines(LONG + " [3]", 90, 690)
    with_quotation = lines(OWN, 90, 750) + lines(THEIRS, 126, 694) + lines(OWN, 90, 652)
    assert quoted(read("a.pdf", pdf(page, with_caption, with_quotation))) == words(THEIRS)
