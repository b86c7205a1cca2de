"""PDF: typed text, hidden text, line numbers and pictures."""

import pytest
from making import PICTURE, codes, column, pdf, read, refusal, stream, words

QUESTIONS = [(50, 700, "First question?"), (50, 400, "Second question?")]
BOX = "/Rect[50 500 500 680]"
PROSE = [f"the {name} line of the paper goes on and on" for name in "abcdefghijklmno"]
DRAWN = stream(
    "BT /H 10 Tf 5 50 Td (typed answer) Tj ET",
    "/Subtype/Form/BBox[0 0 450 180]"
    "/Resources<</Font<</H<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>",
)


def annotated(annotation, *extra, fields="", page=QUESTIONS):
    form = f"/AcroForm<</Fields[{fields}]>>" if fields else ""
    objects = [f"<</Type/Annot{BOX}{annotation}>>", *extra]
    return pdf(page, catalog=form, first_page="/Annots[7 0 R]", extra=objects)


TYPED = {
    "field": annotated("/Subtype/Widget/FT/Tx/T(a)/V(typed\\ranswer)", fields="7 0 R"),
    "value in the parent": annotated(
        "/Subtype/Widget/Parent 8 0 R",
        "<</FT/Tx/T(a)/V(typed answer)/Kids[7 0 R]>>",
        fields="8 0 R",
    ),
    "value in a stream": annotated(
        "/Subtype/Widget/FT/Tx/T(a)/V 8 0 R", stream("typed answer"), fields="7 0 R"
    ),
    "field of no form": annotated("/Subtype/Widget/FT/Tx/T(a)/V(typed answer)"),
    "list box": annotated(
        "/Subtype/Widget/FT/Ch/T(a)/Opt[(other)(typed answer)]/V(typed answer)", fields="7 0 R"
    ),
    "several choices": annotated(
        "/Subtype/Widget/FT/Ch/T(a)/Ff 2097152/Opt[(typed)(other)(answer)]/V[(typed)(answer)]",
        fields="7 0 R",
    ),
    "choice by its code": annotated(
        "/Subtype/Widget/FT/Ch/T(a)/Ff 131072/Opt[[(x)(other)][(y)(typed answer)]]/V(y)",
        fields="7 0 R",
    ),
    "choice typed in": annotated(
        "/Subtype/Widget/FT/Ch/T(a)/Ff 393216/Opt[(other)]/V(typed answer)", fields="7 0 R"
    ),
    "text box": annotated(
        f"/Subtype/FreeText/Contents<feff{'typed answer'.encode('utf-16-be').hex()}>"
    ),
    "rich text": annotated("/Subtype/FreeText/RC(<body><p>typed</p><p>an<b>swer</b></p></body>)"),
    "value and appearance": annotated(
        "/Subtype/FreeText/Contents(typed answer)/AP<</N 8 0 R>>", DRAWN
    ),
}


@pytest.mark.parametrize("kind", TYPED)
def test_typed_text_is_read_once_after_its_question(kind):
    document = read("a.pdf", TYPED[kind])
    assert (words(document), document.notes) == ("first question typed answer second question", ())


@pytest.mark.parametrize("kind", ["FreeText", "Stamp"])
def test_an_annotation_that_only_draws_its_text_is_read(kind):
    assert "typed answer" in read("a.pdf", annotated(f"/Subtype/{kind}/AP<</N 8 0 R>>", DRAWN)).text


@pytest.mark.parametrize(
    "annotation",
    [
        "/Subtype/Text/Contents(remark)",
        "/Subtype/Widget/FT/Btn/T(a)/V/Yes",
        "/Subtype/Widget/FT/Tx/T(a)/Ff 8192/V(password)",
    ],
)
def test_comments_buttons_and_passwords_are_not_read(annotation):
    assert (
        words(read("a.pdf", annotated(annotation, fields="7 0 R")))
        == "first question second question"
    )


def test_a_hidden_field_is_left_out_and_noted():
    document = read("a.pdf", annotated("/Subtype/Widget/F 2/FT/Tx/T(a)/V(filler)", fields="7 0 R"))
    assert ("filler" in document.text, codes(document)) == (False, ["hidden-text"])


def test_an_answer_typed_on_a_scanned_sheet_is_read():
    document = read("a.pdf", annotated("/Subtype/FreeText/Contents(answer)", page=[PICTURE]))
    assert (words(document), codes(document)) == ("answer", ["partly-read"])


@pytest.mark.parametrize(
    "paint", ["1 g", "0.97 0.97 1 rg", "0 0 0 0 k", "3 Tr", "7 Tr", "1 G 1 Tr"]
)
def test_unseen_letters_in_place_of_spaces_part_the_words(paint):
    page = [
        (50, 712, "first"),
        (50, 700, "two"),
        f"q {paint}",
        (68, 700, "x"),
        "Q",
        (74, 700, "words"),
    ]
    document = read("a.pdf", pdf(page))
    (note,) = document.notes
    assert (document.text, note.code, note.start) == ("first\ntwo words\n", "hidden-text", 9)


def test_tiny_letters_are_left_out():
    page = [(50, 700, "two wo"), "q 0.1 0 0 0.1 86 700 cm", (0, 0, "x"), "Q", (86, 700, "rds")]
    document = read("a.pdf", pdf(page))
    assert (words(document), codes(document)) == ("two words", ["hidden-text"])


@pytest.mark.parametrize("turn", ["", "/Rotate 90"])
def test_white_text_is_read_only_where_it_lies_on_something_dark(turn):
    page = ["0 0 0.4 rg 40 690 200 25 re f 1 g", (50, 700, "banner"), (50, 600, "filler")]
    document = read("a.pdf", pdf(page, first_page=turn))
    assert (words(document), codes(document)) == ("banner", ["hidden-text"])


def test_the_invisible_text_of_a_scan_is_read():
    document = read("a.pdf", pdf([PICTURE, "3 Tr", *column(PROSE)]))
    assert (document.text.splitlines(), document.notes) == (PROSE, ())
    assert "hidden" in refusal("a.pdf", pdf(["3 Tr", *column(PROSE)]))


@pytest.mark.parametrize(("left", "step"), [(20, 1), (20, 5), (400, 1)])
@pytest.mark.parametrize("drawn_apart", [False, True])
def test_line_numbers_in_a_margin_are_left_out(left, step, drawn_apart):
    def page(lines, first):
        numbers = column([str(first + n) for n in range(len(lines))], left)[step - 1 :: step]
        drawn = column(lines) + numbers
        return drawn if drawn_apart else sorted(drawn, key=lambda each: (-each[1], each[0]))

    document = read("a.pdf", pdf(page(PROSE, 1), page(PROSE[:2], 16)))
    assert words(document) == " ".join(PROSE + PROSE[:2])


@pytest.mark.parametrize("left", [20, 400])
def test_five_and_ten_are_left_out_only_if_they_count_the_lines(left):
    def words_with(numbers):
        margin = column([numbers.get(line, "") for line in range(1, 13)], left)
        page = [(15, 780, "a title"), *column(PROSE[:12]), *(each for each in margin if each[2])]
        return words(read("a.pdf", pdf(page))).removeprefix("a title ")

    assert words_with({5: "5", 10: "10"}) == " ".join(PROSE[:12])
    for numbers in ({1: "5", 6: "10"}, {6: "5", 11: "10"}, {5: "5", 9: "10"}, {5: "15", 10: "20"}):
        assert set(numbers.values()) <= set(words_with(numbers).split())


@pytest.mark.parametrize("place", ["{n} {line}", "{line} {n}"])
def test_five_and_ten_within_the_fifth_and_tenth_lines_stay(place):
    lines = [
        place.format(n=n, line=line) if n % 5 == 0 else line for n, line in enumerate(PROSE[:12], 1)
    ]
    assert read("a.pdf", pdf(column(lines))).text.splitlines() == lines


def test_numbers_that_belong_to_the_text_stay():
    table = [f"{year} rose" for year in range(2001, 2009)]
    listed = [*PROSE[:4], *(f"{n} {line}" for n, line in enumerate(PROSE[:6], 1))]
    for lines in (table, listed):
        assert read("a.pdf", pdf(column(lines))).text.splitlines() == lines


@pytest.mark.parametrize(("size", "notes"), [("500 0 0 400", ["partly-read"]), ("200 0 0 150", [])])
def test_a_large_picture_beside_text_is_noted(size, notes):
    page = [*column(PROSE), PICTURE.replace("612 0 0 792", size)]
    assert codes(read("a.pdf", pdf(page))) == notes


def test_an_attached_document_is_noted():
    attached = "/Names<</EmbeddedFiles<</Names[(a)<</Type/Filespec/F(essay.pdf)>>]>>>>"
    assert codes(read("a.pdf", pdf(QUESTIONS, catalog=attached))) == ["partly-read"]


@pytest.mark.parametrize("kind", ["Text", "Highlight", "StrikeOut", "Caret", "Square", "Ink"])
@pytest.mark.parametrize("key", ["Contents", "RC"])
def test_much_text_in_comments_is_not_left_out_in_silence(kind, key):
    document = read("a.pdf", annotated(f"/Subtype/{kind}/{key}({' '.join(PROSE)})"))
    assert ("paper" in document.text, codes(document)) == (False, ["partly-read"])


@pytest.mark.parametrize(
    ("before", "left", "after", "is_seen"),
    [
        ("1 Tz", 50, "", False),
        ("", 700, "", False),
        ("1 .5 0 rg 40 590 200 30 re f", 50, "", False),
        ("1 .5 0 rg 40 290 200 30 re f", 50, "", True),
        ("/OC /Off BDC", 50, "EMC", False),
        ("/OC /On BDC", 50, "EMC", True),
    ],
    ids=["squeezed", "beside the page", "as its ground", "as a shape", "layer off", "layer on"],
)
def test_text_is_read_only_if_it_shows(before, left, after, is_seen):
    content = pdf(
        [(50, 700, "first"), before, (left, 600, "second"), after],
        catalog="/OCProperties<</OCGs[7 0 R 8 0 R]/D<</OFF[7 0 R]>>>>",
        first_page="/Resources<</Font<</F 3 0 R>>/Properties<</Off 7 0 R/On 8 0 R>>>>",
        extra=["<</Type/OCG/Name(a)>>", "<</Type/OCG/Name(b)>>"],
    )
    document = read("a.pdf", content)
    expected = ("first second", []) if is_seen else ("first", ["hidden-text"])
    assert (words(document), codes(document)) == expected
