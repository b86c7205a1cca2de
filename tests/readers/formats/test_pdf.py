"""PDF: reading order, broken words, pages and refusals."""

import pytest
from making import PICTURE, cluster, codes, column, pdf, read, refusal, words

LEFT = [f"left column line {name} goes on" for name in ("one", "two", "three", "four", "five")]
RIGHT = [line.replace("left", "right") for line in LEFT]
TITLE = "A title that runs across the top of both of the columns below it"


@pytest.mark.parametrize("across", [False, True])
def test_two_columns_are_read_one_after_the_other_however_they_were_drawn(across):
    drawn = column(LEFT, 50, 720) + column(RIGHT, 320, 720)
    if across:
        drawn.sort(key=lambda line: -line[1])
    document = read("a.pdf", pdf(column([TITLE]) + drawn))
    assert document.text.splitlines() == [TITLE, *LEFT, *RIGHT]


def test_a_table_is_read_by_rows():
    rows = [
        (x, 700 - 12 * n, f"{name}{n}") for n in range(5) for x, name in ((50, "a"), (300, "b"))
    ]
    assert words(read("a.pdf", pdf(rows))).startswith("a0 b0 a1 b1")


def test_ligatures_and_words_broken_at_line_ends_are_mended():
    lines = ["the ﬁrst har-", "bour was well-known, a well-", "known Anglo-", "Saxon set-"]
    document = read("a.pdf", pdf(column(lines), column(["tlement there"])))
    expected = "the first harbour was well known a well known anglo saxon settlement there"
    assert words(document) == expected


def test_offsets_lead_to_pages():
    document = read("a.pdf", pdf(column(["one"]), [], column(["three", "more"])))
    pages = [document.excerpt().page_at(document.text.index(w)) for w in ("one", "three", "more")]
    assert pages == [1, 3, 3]


def test_running_heads_and_page_numbers_go_but_headings_stay():
    def page(head, number):
        return [(50, 770, head), *column(LEFT, top=700), (300, 40, str(number))]

    body = words(" ".join(LEFT))
    running = pdf(*(page(f"Harbour report {number}", number) for number in (7, 8, 9)))
    assert words(read("a.pdf", running)) == " ".join([body] * 3)
    headed = pdf(*(page(f"Article {number**2}", number) for number in (2, 3, 4)))
    assert words(read("a.pdf", headed)).count("article") == 3


@pytest.mark.parametrize(
    ("drawn", "expected"),
    [
        ("הסירה יצאה לדרך"[::-1], "הסירה יצאה לדרך"),
        (
            "בנמל הגדול"[::-1] + " Blue Star 25 " + "הסירה של חברת"[::-1],
            "הסירה של חברת Blue Star 25 בנמל הגדול",
        ),
        ("סירות"[::-1] + " 1948 " + "בנמל היו"[::-1], "בנמל היו 1948 סירות"),
        ("the sign said " + "נמל ישן"[::-1] + " in red", "the sign said נמל ישן in red"),
        (["م", "لا", "س", " ", *"قال"[::-1]], "قال سلام"),
        (["م", "ﻼ", "س", " ", *"قال"[::-1]], "قال سلام"),
    ],
)
def test_right_to_left_text_comes_in_reading_order(drawn, expected):
    assert words(read("a.pdf", pdf([(50, 700, drawn)]))) == words(expected)


def test_right_to_left_columns_begin_on_the_right():
    first, second = "הסירה יצאה לדרך בבוקר", "האופה חזר אל הכפר"
    rows = [(x, 700 - 12 * n, t[::-1]) for n in range(4) for x, t in ((50, second), (320, first))]
    assert read("a.pdf", pdf(rows)).text.splitlines() == [first] * 4 + [second] * 4


def test_a_scan_is_refused_and_pages_without_text_are_named():
    assert "OCR" in refusal("a.pdf", pdf([], []))
    assert "OCR" in refusal("a.pdf", pdf(column(["\ue001\ue002\ue003 \ue004\ue005a"])))
    document = read("a.pdf", pdf(column(["typed"]), []))
    assert codes(document) == ["pages-without-text"]
    assert "page 2" in document.notes[0].message


def test_a_locked_or_damaged_pdf_is_refused():
    key = "<" + "ab" * 32 + ">"
    lock = f"/Encrypt<</Filter/Standard/V 1/R 2/O{key}/U{key}/P -4>>/ID[{key}{key}]"
    assert "password" in refusal("a.pdf", pdf(column(["secret"]), trailer=lock))
    assert "damaged" in refusal("a.pdf", pdf(column(["text"]))[:150])
    assert "damaged" in refusal("a.pdf", b"")


def test_a_scan_is_known_in_spite_of_a_stamp():
    scan = [PICTURE, (400, 20, "Scanned with an app")]
    assert "OCR" in refusal("a.pdf", pdf(scan, scan))
    assert "page 2" in read("a.pdf", pdf(column(["typed"]), scan)).notes[0].message
    assert read("a.pdf", pdf([PICTURE, *column(LEFT + RIGHT)])).notes == ()


def test_text_beyond_the_end_of_the_page_is_not_read():
    document = read("a.pdf", pdf([(50, 5, "last"), (50, -7, "first")], [(50, 780, "first")]))
    assert words(document) == "last first"


def test_indic_words_end_only_where_a_space_was_drawn():
    page = [
        *cluster("मा", 50, 700, "XY"),
        (62, 700, "नव"),
        (74, 700, " "),
        *cluster("की", 80, 700, "ZY"),
        (92, 700, " "),
        *cluster("भा", 98, 700, "WY"),
        *cluster("षा", 110, 700, "VY"),
        *cluster("को", 300, 700, "ZU"),
    ]
    assert words(read("a.pdf", pdf(page))) == "मानव की भाषा को"


def test_right_to_left_words_end_only_where_a_space_was_drawn():
    places = {"ل": 50, "ا": 58, "ق": 64, " ": 70, "ر": 76, "د": 84}
    assert words(read("a.pdf", pdf([(x, 700, each) for each, x in places.items()]))) == "در قال"


def test_a_vowel_mark_stays_with_the_letter_that_it_was_drawn_with():
    page = [(50, 700, "ا"), *cluster("مً", 56, 700, "ه"), (62, 700, "د"), (68, 700, "ق")]
    page += [(74, 700, " "), (80, 700, "رادلا")]
    assert read("a.pdf", pdf(page)).text == "الدار قدمًا\n"


def test_a_raised_footnote_number_is_no_part_of_its_word():
    page = [(50, 700, "harbour"), (92, 703, "1"), (98, 700, " area51 km"), (158, 703, "2")]
    assert words(read("a.pdf", pdf(page))) == "harbour area51 km2"


@pytest.mark.parametrize("gap", [0, 3])
@pytest.mark.parametrize("mark", ["1", "1,2", "11-13", "[4]"])
def test_a_raised_mark_is_kept_as_a_footnote(mark, gap):
    page = [(50, 700, "a har-"), (50, 688, "bour in it."), (116 + gap, 691, mark)]
    document = read("a.pdf", pdf([*page, (50, 676, "More."), (50, 664, "[4] A note.")]))
    assert words(document) == "a harbour in it more 4 a note"
    assert document.footnotes == (document.text.index("it.") + 3,)


def test_a_raised_mark_in_brackets_with_no_note_is_no_footnote():
    document = read("a.pdf", pdf([(50, 700, "harbour."), (98, 703, "[12]")]))
    assert (document.text, document.footnotes) == ("harbour.\n", ())


def test_a_vowel_mark_keeps_its_place_within_a_ligature():
    assert read("a.pdf", pdf([(50, 700, ["حَبيب", " ", *"قال"[::-1]])])).text == "قال حَبيب\n"


@pytest.mark.parametrize(
    "pieces",
    [
        [(50, "a mare"), (80, "´"), (92, "na praca"), (128, "¸")],
        [(50, "a mar"), (80, "´"), (80, "e na pra"), (128, "¸"), (128, "ca")],
        [(50, "a mare na praca"), (80, "´"), (128, "¸")],
    ],
    ids=["after", "before", "at the end of the line"],
)
def test_an_accent_that_is_drawn_by_itself_joins_its_letter(pieces):
    page = [(x, 700, glyphs) for x, glyphs in pieces] + [(50, 680, "run `ls` in ~/a^b")]
    assert read("a.pdf", pdf(page)).text == "a maré na praça\nrun `ls` in ~/a^b\n"
