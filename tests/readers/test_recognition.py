"""One text gives the same words in every format."""

import csv
import gzip
import io
import json

import making
import pytest
from languages import TEXTS
from making import read, refusal, words


def table(text, separator):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows([("id", "text"), (1, text)])
    return buffer.getvalue()


MAKERS = {
    "txt": lambda text: text.encode("utf-16"),
    "md": lambda text: f"> **{text}**\n",
    "rst": lambda text: f".. note:: *{text}*\n",
    "tex": lambda text: f"\\begin{{document}}\\emph{{{text}}}\\end{{document}}",
    "html": lambda text: b"<html><p>" + text.encode("ascii", "xmlcharrefreplace"),
    "docx": lambda text: making.docx(making.paragraph(*text)),
    "odt": lambda text: making.odt(f"<text:p>{text}</text:p>"),
    "epub": lambda text: making.epub(f"<p>{text}</p>"),
    "rtf": making.rtf,
    "jsonl": lambda text: json.dumps({"text": text}),
    "json": lambda text: json.dumps([{"text": text}], indent=1),
    "csv": lambda text: table(text, ","),
    "tsv": lambda text: table(text, "\t"),
    "txt.gz": lambda text: gzip.compress(text.encode()),
    "docx.gz": lambda text: gzip.compress(MAKERS["docx"](text)),
    "csv.gz": lambda text: gzip.compress(table(text, ";").encode()),
    "zip": lambda text: making.archive({"a/b.docx": MAKERS["docx"](text)}),
    "zip.gz": lambda text: gzip.compress(MAKERS["zip"](text)),
}


@pytest.mark.parametrize("suffix", MAKERS)
def test_every_script_gives_the_same_words_in_every_format(suffix):
    for text in TEXTS.values():
        document = read(f"essay.{suffix.upper()}", MAKERS[suffix](text))
        assert (words(document), document.notes) == (words(text), ())


@pytest.mark.parametrize("suffix", ["docx", "odt", "epub", "rtf", "txt.gz", "zip"])
@pytest.mark.parametrize("name", ["essay", "essay.txt", "essay.pdf"])
def test_a_renamed_file_is_read_as_what_it_is(suffix, name):
    if (suffix, name) != ("txt.gz", "essay.pdf"):
        assert words(read(name, MAKERS[suffix]("Two words"))) == "two words"
    else:
        assert "not a PDF" in refusal(name, MAKERS[suffix]("Two words"))


@pytest.mark.parametrize("suffix", ["docx", "rtf", "html"])
def test_a_doc_that_is_really_another_format_is_read(suffix):
    assert words(read("essay.doc", MAKERS[suffix]("Two words"))) == "two words"


@pytest.mark.parametrize("suffix", ["docx", "odt", "epub", "rtf", "json", "txt.gz", "zip"])
def test_a_file_cut_short_is_refused_and_never_read_in_part(suffix):
    content = MAKERS[suffix](TEXTS["english"])
    error = refusal(f"essay.{suffix}", content[: len(content) * 3 // 4])
    assert any(cause in error for cause in ("damaged", "cut short", "not valid"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.ps", "%!PS-Adobe-3.0\n(Hel) show (lo) show"),
        ("a.xml", '<?xml version="1.0"?>\n<?mso-application?>\n<w:wordDocument xmlns:w="w">'),
        ("letter", "Subject: a\r\n b\r\nContent-Transfer-Encoding: base64\r\n\r\nSGVsbG8="),
        ("a.eml", "Received: by a server"),
    ],
)
def test_a_document_encoded_as_text_is_not_taken_for_text(name, content):
    assert "Save it as DOCX or PDF" in refusal(name, content)
