"""Files as LibreOffice writes them, made from the two flat XML files that lie beside them:

soffice --headless --convert-to doc ferry.fodt
"""

from pathlib import Path

import pytest
from making import codes, read, words

FOLDER = Path(__file__).parent / "libreoffice"
OPENING = "the ferry the ferry left the café at dawn with мир 表 painted on her bow nobody"


def sample(name):
    return read(name, (FOLDER / name).read_bytes())


@pytest.mark.parametrize("suffix", ["doc", "docx", "odt", "rtf"])
def test_a_text_reads_alike_in_every_format(suffix):
    document = sample(f"ferry.{suffix}")
    body, _, asides = words(document).partition(" banner marked left right end ")
    assert body.startswith(OPENING)
    assert sorted(asides.split()) == sorted("a box a footnote an endnote".split())
    assert codes(document) == ["hidden-text"] and '"x filler"' in document.notes[0].message
    ((start, end),) = document.quotes
    assert document.text[start:end].startswith("We cleared") and document.text[:end].endswith("us.")
    assert [document.text[at - 4 : at] for at in document.footnotes] == ["café", "bow."]


@pytest.mark.parametrize("suffix", ["pptx", "odp"])
def test_slides_are_pages_with_the_title_first_and_the_notes_last(suffix):
    document = sample(f"deck.{suffix}")
    assert [words(page) for page in document.text.split("\f")] == [
        "title one first point two words spoken notes",
        "",
        "banner grouped boxes cell",
    ]
    assert document.excerpt().page_at(document.text.index("Cell")) == 3
    assert codes(document) == ["hidden-text"]


@pytest.mark.parametrize("name", ["ferry.doc", "deck.pptx", "deck.odp"])
def test_a_renamed_file_is_read_as_what_it_is(name):
    assert read("essay.docx", (FOLDER / name).read_bytes()).text == sample(name).text
