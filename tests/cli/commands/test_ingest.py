"""plagcheck ingest"""

import pytest
from making import docx, paragraph
from running import plagcheck, write


def test_the_default_is_word_4_grams_one_a_line():
    run = plagcheck("ingest", write("a.txt", "The ferry, it's LATE again."))
    assert (run.code, run.out, run.err) == (0, "the ferry its late\nferry its late again\n", "")


def test_character_ngrams_come_from_standard_input():
    assert (
        plagcheck("ingest", "-", "--unit", "char", "--ngram", 3, stdin="Éa, b").out == "éa \na b\n"
    )


def test_the_text_of_a_plain_file_is_unchanged_but_for_its_mark():
    write("a.txt", "One\r\nдва".encode("utf-16"))
    run = plagcheck("ingest", "a.txt", "--emit", "text", env={"PYTHONIOENCODING": "ascii"})
    assert run.out == "One\r\nдва"


@pytest.mark.parametrize("format", ["json", "csv"])
def test_its_records_can_be_read_back(format):
    write("class/a.docx", docx(paragraph("One, two") + paragraph('"three"')))
    write("class/b.txt", "=Четыре")
    saved = f"all.{format}"
    plagcheck("ingest", "class", "--emit", "text", "--format", format, "-o", saved)
    assert plagcheck("ingest", saved, "--emit", "words", "--format", "json").records == [
        {"id": f"{saved}#class/a.docx", "text": "one two three"},
        {"id": f"{saved}#class/b.txt", "text": "четыре"},
    ]


def test_a_bad_file_is_named_and_the_others_are_still_read():
    write("class/a.pdf", "junk")
    write("class/b.txt", "Good text")
    write("class/c.png", "")
    run = plagcheck("ingest", "class", "missing.txt", "--emit", "words")
    assert (run.code, run.out) == (2, "good text\n")
    assert run.err.splitlines() == [
        "Error: class/a.pdf: damaged, or not a PDF. Get or save a new copy",
        "Error: missing.txt: no such file or directory",
        "Skipped 1 file (1 .png): class/c.png. --ocr reads pictures.",
    ]
    assert plagcheck("ingest", "class", "--skip-errors").code == 0


def test_a_short_text_gets_a_warning():
    run = plagcheck("ingest", "-", stdin="two words")
    assert (run.code, run.out) == (0, "")
    assert "too short for word 4-grams" in run.err


@pytest.mark.parametrize("path", ["empty", "missing.txt"])
def test_a_run_that_reads_nothing_fails_and_leaves_earlier_output(folder, path):
    (folder / "empty").mkdir()
    earlier = write("out.txt", "earlier")
    run = plagcheck("ingest", path, "-o", earlier)
    assert (run.code, earlier.read_text()) == (2, "earlier")
    assert path in run.err
    assert len(run.err.splitlines()) == 1
