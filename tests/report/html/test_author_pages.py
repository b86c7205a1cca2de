"""The pages that are handed to authors."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from browsing import open_document, pair, texts
from evidence import ASIDE, ORIGINAL, REWRITE, SHARED, by_meaning, essay, found, report_of
from making import pdf
from prose import DANCE, JOBS, TIDES
from running import plagcheck, write

from plagcheck.detect.result import PARAPHRASED, Excluded
from plagcheck.errors import PlagcheckError
from plagcheck.readers.document import Failure
from plagcheck.report.html import write_author_pages
from plagcheck.report.html.file_names import page_names
from plagcheck.report.html.redaction import Names, Redactor, words_of
from plagcheck.text.notes import Note

ANA, BOHDAN, CHIDI = PATHS = [
    f"class.zip/{folder}_assignsubmission_file/{file}"
    for folder, file in (
        ("Ana Ruiz_4101", "essay.docx"),
        ("Bohdan Müller_4102", "secret-title.docx"),
        ("Chidi Okoro_4103", "scan.pdf"),
    )
]
FACTS = {
    "authors": dict(zip(PATHS, ["Ana Ruiz", "Bohdan Müller", "Chidi Okoro"])),
    "skipped": [BOHDAN + ".png"],
    "unread_sources": [Failure("old/Dara Quill.pdf", "damaged")],
}
HIDDEN_ORIGINAL = "[…] " + ORIGINAL.replace("stands", "[…]").replace("fish", "[…]")
EARLIER = "2025.zip/Edda Voss_3001_assignsubmission_file/voss.docx"


def write_class(folder="out"):
    meaning = by_meaning(PARAPHRASED, EARLIER, ("It is wet.", "Edda saw rain."), ("Go.", "Leave."))
    ana = essay(
        ANA,
        f"Ana Ruiz, with thanks to Chidi Okoro. 😀 {REWRITE}. {SHARED}. {meaning[0]}",
        found(REWRITE, BOHDAN, f"Muller, Bohdan {ORIGINAL}", fingerprint="f1f2f3f4"),
        found(SHARED, "/home/teacher/readings/otters.txt"),
        meaning,
        notes=(Note("odd", f"the same bytes as {CHIDI}"),),
    )
    bohdan = essay(
        BOHDAN,
        f"Private thoughts of the second writer. {ORIGINAL}",
        found(ORIGINAL, ANA, REWRITE),
        excluded=(Excluded(0, 37, 1, 6, "common", 9),),
    )
    outcomes = [ana, bohdan, Failure(CHIDI, "it has no text")]
    return write_author_pages(folder, report_of(outcomes, [pair(ANA, BOHDAN, 0.5)], **FACTS))


def test_a_page_holds_nothing_of_anyone_else_even_in_its_data():
    pages = write_class()
    assert [page.stem for page in pages] == list(FACTS["authors"].values())
    ana, bohdan, chidi = (page.read_text("utf-8").lower() for page in pages)
    private = (
        "bohdan|ller, |müller|4102|secret-title|private thoughts|chidi|okoro|scan.pdf|edda|voss"
    )
    private += f"|dara|earlier words|later words|f1f2f3f4|class.zip|teacher/|{ASIDE.lower()}"
    assert [word for word in private.split("|") if word in ana.replace("smaller, ", "")] == []
    assert "ruiz" not in bohdan + chidi
    assert "not checked: it has no text" in chidi


def test_a_page_shows_the_authors_text_and_the_excerpts_in_their_places(visit):
    page = visit(write_class()[0])
    assert texts(page, "h1") == ["Ana Ruiz"]
    assert page.inner_text(".text").startswith("Ana Ruiz, with thanks to [name]. 😀")
    assert texts(page, ".text mark") == [REWRITE, SHARED, "It is wet. Go."]
    assert texts(page, ".sources .name")[:2] == ["otters.txt", "Another submission 1"]
    page.click("mark.reworded")
    assert page.inner_text(".source-text") == HIDDEN_ORIGINAL
    page.click("mark.paraphrased")
    assert texts(page, ".sentences .prose") == ["It is wet.", "[…].", "Go.", "[…]."]


def test_an_authors_files_share_one_page(visit):
    paths = ["in/ana/draft.txt", "in/ana/final.txt"]
    facts = {"authors": dict.fromkeys(paths, "Ana")}
    [file] = write_author_pages(
        "out", report_of([essay(path, SHARED) for path in paths], None, **facts)
    )
    page = visit(file)
    open_document(page, "Ana (final.txt)")
    assert page.inner_text(".text") == SHARED


def test_a_source_beside_the_checked_file_is_taken_for_a_classmates():
    result = essay("class/ana.txt", SHARED, found(SHARED, "../class/bohdan.txt"))
    [file] = write_author_pages("out", report_of([result]))
    assert file == Path("out/ana.html")
    assert "bohdan" not in file.read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "options"),
    [("s{id}-{first}-{last}.txt", ["--group-by", r"^(s\d+)-"]), ("{first}{last}Essay.txt", [])],
)
def test_a_name_that_only_a_file_name_gives_is_masked(file, options):
    for number, name in enumerate(["Ana Ruiz", "Ben Okafor", "Kit Lund"]):
        first, last = name.split()
        text = f"{JOBS} Signed by {name}. {DANCE}" if number < 2 else TIDES
        write(f"class/{file.format(id=4100 + number, first=first, last=last)}", text)
    plagcheck("pairs", "class", "--reports", "pages", *options)
    page = sorted(Path("pages").iterdir())[1].read_text("utf-8")
    assert "Okafor" in page and "[name]" in page
    assert "Ruiz" not in page and "Ana " not in page


def test_where_the_readings_are_known_no_other_source_is_named():
    sources = (found(SHARED, "readings/otters.txt"), found(SHARED, "2025/jane-doe.txt"))
    result = essay("class/ana.txt", SHARED, *sources)
    [file] = write_author_pages("out", report_of([result], None, readings=["./readings/"]))
    page = file.read_text("utf-8")
    assert "otters.txt" in page and "Unnamed source 1" in page
    assert "jane" not in page


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("Will Young", "Will Young will be young.", "[name] will be young."),
        ("Will Young", "by YOUNG, WILL (will_young)", "by [name] ([name])"),
        ("Zoë Anne O'Neil", "Zoe O’Neil's view", "[name]'s view"),
        ("Bohdan Kit", "B\u043ehd\u200ban wrote", "[name] wrote"),
        ("youngwill", "Will Young wrote", "[name] wrote"),
        ("wyoung", "Mr Young, wyoung@school.example, wrote", "Mr [name], [name], wrote"),
        ("王小明", "作者王小明认为", "作者[name]认为"),
        ("Will Ruiz", "Ana Ruiz and Will Ruiz", "Ana Ruiz and [name]"),
        ("Kit Lo (41027)", "student 41027 in 1990", "student [name] in 1990"),
    ],
)
def test_a_name_is_masked_however_it_is_written(name, text, expected):
    names = Names([words_of(name)])
    redact = Redactor([words_of("Ana Ruiz")], "they will be young", names, names)
    assert redact(text).text == expected


def test_a_word_of_the_author_stays_though_an_unmatched_classmate_bears_it():
    text = "Martin Luther King spoke in May."
    everyone = Names([words_of("May Chen"), words_of("Tom King")])
    assert Redactor([["ana"]], text, everyone, Names([]))(text).text == text


def test_file_names_are_safe_and_distinct_on_every_system():
    names = ["../../x", 'a:b*?"<>|\\', "CON", "nul.txt", "Ann.", "ann", "Zoë", "Zoe\u0308", "", "."]
    assert page_names([*names, "é" * 300, "-a\u202e\udc80\nb"]) == [
        f"{stem}.html"
        for stem in (
            *("_.._x", "a_b_______", "_CON", "_nul.txt", "Ann", "ann (2)", "Zoë", "Zoë (2)"),
            *("author", "author (2)", "é" * 50, "a__ b"),
        )
    ]


def test_only_a_page_of_an_earlier_run_is_replaced():
    pages = write_class()
    assert write_class() == pages
    pages[0].unlink()
    pages[2].write_text("an essay")
    with pytest.raises(PlagcheckError, match=r"Okoro\.html exists"):
        write_class()
    assert pages[2].read_text() == "an essay"
    assert not pages[0].exists()


def test_an_input_is_never_replaced_even_if_it_is_such_a_page():
    result = essay("ana.txt", SHARED)
    [file] = write_author_pages(".", report_of([result]))
    with pytest.raises(PlagcheckError, match="is also an input"):
        write_author_pages(".", report_of([replace(result, document=str(file))]))


def test_a_folder_that_cannot_be_made_is_a_one_line_error():
    Path("taken").write_text("")
    with pytest.raises(PlagcheckError, match="cannot write to taken"):
        write_class("taken")


def test_a_page_is_read_only_says_what_was_found_and_names_no_flag(visit):
    references = "\n".join(
        f"Reed, {letter}. (2019). The habits of river animals, part {letter}. Leeds: Weir Press."
        for letter in "ABCDEF"
    )
    write("class/copy.txt", f"“{JOBS}”\n\n{DANCE}")
    write("class/original.txt", f"{JOBS}\n\n{DANCE}")
    write("class/honest.txt", f"{SHARED}.\n\nReferences\n\n{references}")
    write("class/scan.pdf", pdf(b""))
    plagcheck("pairs", "class", "--reports", "pages")
    for name, outcome in (
        ("copy", "was flagged for a person to look at"),
        ("honest", "No shared text was found"),
        ("scan", "was not checked"),
    ):
        for scripts in False, True:
            page = visit(f"pages/{name}.html", java_script_enabled=scripts)
            assert outcome in page.inner_text(".outcome")
            assert "--" not in page.inner_text("body")
        heading = page.inner_text(".heading")
        page.keyboard.press("n")
        page.keyboard.press("x")
        assert page.locator("input, textarea, .aside").count() == 0
        assert page.inner_text(".heading") == heading


def test_a_students_own_ordinary_words_are_not_masked():
    shared = f"Will it last? {JOBS} So thinks President Obama, who paid 2500 for a Langstroth Hive."
    ending = "Works Cited\n\nReed, Alan. The Habits of River Animals. Weir Press, 2019."
    for name in "Will Young", "Ana Ruiz":
        text = f"{name}\n\nDear Principal Skinner,\n\n{shared} We will see.\n\n{ending}"
        write(f"class/{name}_41_assignsubmission_file/essay.txt", text)
    plagcheck("pairs", "class", "--reports", "pages")
    page = Path("pages/Ana Ruiz.html").read_text("utf-8")
    assert json.dumps(text) in page and "Young" not in page


def test_last_years_student_is_not_named():
    write("class/Ann Test - essay.txt", JOBS)
    write("class/Bob Trial - essay.txt", DANCE)
    write("2025/Zed Oldstudent - essay.txt", JOBS)
    plagcheck("pairs", "class", "--against", "2025", "--reports", "pages")
    assert not any("Oldstudent" in page.read_text("utf-8") for page in Path("pages").iterdir())
