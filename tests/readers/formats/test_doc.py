"""Word 97 to 2003 files, made here and by LibreOffice."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from legacy import compound_file, doc
from making import codes, read, refusal, words

from plagcheck.errors import ReadError
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.formats.office.doc import read as read_doc

HIDDEN, DELETED, TINY = b"\x3c\x08\x01", b"\x00\x08\x01", b"\x43\x4a\x02\x00"
WHITE, OLD_WHITE, HIGHLIGHT = b"\x70\x68\xff\xff\xff\x00", b"\x42\x2a\x08", b"\x0c\x2a\x01"


def test_pieces_are_read_in_the_order_of_the_text_whatever_their_width():
    content = doc(
        "one ",
        "два ",
        "hy\x1fphen\rleft\x07right\x07\x07",
        footnotes="\x02foot\r",
        headers="head\r",
    )
    assert words(read("a.doc", content)) == "one два hyphen left right foot"


def test_a_field_gives_its_result_and_not_its_instruction():
    content = doc(
        "see \x13HYPERLINK \x13REF a\x14inner\x15", " x\x14the site\x15 now\x13XE b\x15\r"
    )
    assert read("a.doc", content).text == "see the site now\n"


@pytest.mark.parametrize("modifiers", [HIDDEN, TINY, WHITE, OLD_WHITE])
def test_hidden_text_is_left_out_and_noted(modifiers):
    document = read("a.doc", doc("a ", ("filler ", modifiers), "b\r"))
    assert (words(document), codes(document)) == ("a b", ["hidden-text"])


def test_deleted_text_goes_and_white_on_dark_stays():
    document = read("a.doc", doc(("gone ", DELETED), ("shown\r", WHITE + HIGHLIGHT)))
    assert (words(document), document.notes) == ("shown", ())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (doc("secret\r", flags=0x100), "password"),
        (compound_file({"EncryptedPackage": b"x"}), "password"),
        (doc("old\r", version=0x68), "Word 95"),
        (compound_file({"PowerPoint Document": b"x"}), "PPTX"),
        (doc("text\r")[:2500], "damaged"),
    ],
    ids=["locked", "locked docx", "word 95", "ppt", "cut short"],
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, cause):
    assert cause in refusal("a.doc", content)


@given(st.lists(st.tuples(st.integers(8, 6000), st.integers(0, 255)), min_size=1, max_size=40))
def test_any_damage_is_read_or_refused(changes):
    content = bytearray(doc("one ", ("два\r", WHITE), footnotes="foot\r"))
    for at, value in changes:
        content[at] = value
    try:
        assert len(read_doc("a.doc", bytes(content), ReadOptions()).text.encode()) < len(content)
    except ReadError as error:
        assert "Save" in str(error) or "save" in str(error) or "visible" in str(error)


def test_plain_text_under_the_name_of_a_doc_is_read():
    assert words(read("a.doc", "Typed in an editor.")) == "typed in an editor"
    assert "Office XML" in refusal("a.doc", '<?xml version="1.0"?><w:wordDocument a="b">')


def test_a_wide_row_keeps_the_shading_that_is_stored_in_the_data_stream():
    dark_cell = b"\x12\xd6\x0a" + b"\0\0\0\xff" + b"\x10\x20\x40\0" + b"\0\0"
    row_end = b"\x16\x24\x01\x17\x24\x01" + dark_cell
    stored = bytes(6) + len(row_end).to_bytes(2, "little") + row_end
    content = doc(("Heading\x07", WHITE), paragraphs=b"\x46\x66\x06\0\0\0", data=stored)
    assert (words(read("a.doc", content)), read("a.doc", content).notes) == ("heading", ())
