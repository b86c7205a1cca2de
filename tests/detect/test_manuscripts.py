"""A long work: its author's own text, pastes that add up, its chapters, and what is read first."""

import json

import pytest
from making import docx, paragraph, pdf, read
from prose import BEES, DANCE, JOBS, LENS, NECTAR, own_words
from running import plagcheck, write

from plagcheck import Document, check, pairs
from plagcheck.errors import SettingError

TITLE = "Keeping Bees in a Cold Climate\nAda Example\nSupervisor: Ben Standin\n\n"
PASTES = [" ".join(text.split()[:45]) for text in (JOBS, DANCE, LENS)]
SOURCES = [Document(name, text) for name, text in zip("abc", (JOBS, DANCE, LENS))]


def thesis(*copies):
    return TITLE + "\n\n".join(
        f"Chapter {at}: Hives\n\n{own_words(at, 1600)}.\n\n{copy}"
        for at, copy in enumerate(copies, 1)
    )


def checked(text, against=SOURCES, **options):
    (result,) = check([Document("thesis", text)], against=against, **options).results
    return result


def codes(result):
    return [note.code for note in result.notes]


def test_short_pastes_from_several_sources_add_up():
    result = checked(thesis(*PASTES))
    assert (result.flagged_by, result.score < 0.1) == ("length", True)
    assert "across sources" in result.reason
    assert [each.caused_flag for each in result.passages] == [True] * 3
    assert not checked(thesis(*PASTES), threshold=0.1).flagged


def test_pastes_with_credit_do_not_add_up():
    sentences = [each.replace(".", ",").lower().capitalize() for each in PASTES]
    result = checked(thesis(*(f"{each} (Okafor, 2019)." for each in sentences)))
    assert not result.flagged
    assert {c.text for each in result.passages for c in each.citations} == {"(Okafor, 2019)"}


def test_a_long_cited_quotation_gets_a_note():
    result = checked(
        thesis(f"“{' '.join(BEES.split())}” (Okafor, 2019)", ""), [Document("bees", BEES)]
    )
    assert (result.flagged, codes(result)) == (False, ["long-quotation"])


def test_own_work_has_a_total_of_its_own_and_flags_no_one():
    paper = Document("paper", BEES)
    assert checked(thesis(BEES, ""), [paper]).flagged
    for against in [SOURCES[2]], [paper, SOURCES[2]], [Document("copy", BEES), SOURCES[2]]:
        result = checked(thesis(BEES, ""), against, own=[paper])
        assert (result.flagged, result.score, result.passages, codes(result)) == (False, 0, (), [])
        assert result.own.words == pytest.approx(len(BEES.split()), rel=0.03)
        assert [each.source for each in result.own.sources] == ["paper"]


def test_own_text_that_another_source_has_too_is_noted():
    result = checked(thesis(BEES, ""), own=[Document("paper", BEES)])
    assert (result.flagged, codes(result)) == (False, ["own-text-elsewhere"])
    assert {each.source for each in result.own.elsewhere} == {"a", "b"}


def test_a_paste_within_own_text_still_flags():
    paper = Document("paper", f"{JOBS} {DANCE} {NECTAR}")
    copy = own_words("theirs", 90)
    text = thesis(f"{JOBS} {copy}. {DANCE} {NECTAR}", "")
    result = checked(text, [Document("theirs", copy)], own=[paper])
    assert (result.flagged, [each.words for each in result.passages]) == (True, [len(copy.split())])


def test_a_manuscript_among_its_own_work_does_not_excuse_itself(folder):
    write("mine/thesis.txt", thesis(BEES, ""))
    write("bees.txt", BEES)
    assert plagcheck("check", "mine/thesis.txt", "--own", "mine", "--against", "bees.txt").code == 1


def test_own_work_is_refused_where_it_has_no_meaning():
    with pytest.raises(SettingError, match="option of check"):
        pairs(SOURCES, own=SOURCES)
    with pytest.raises(SettingError, match="for prose"):
        check(SOURCES, against=SOURCES, own=SOURCES, code=True)


@pytest.mark.parametrize(
    ("opening", "is_suggested"),
    [
        ("On hives\nCleo Placeholder and Ada Example", True),
        ("On hives\nA. Example, C. Placeholder", True),
        ("Keeping bees in a cold climate\nA draft", True),
        ("Keeping bees in a cold climate\nCleo Placeholder", False),
        ("On hives\nBen Standin", False),
        ("On hives\nCleo Placeholder\nSupervisors:\nAda Example", False),
    ],
)
def test_own_is_suggested_and_never_assumed(opening, is_suggested):
    result = checked(thesis(BEES, ""), [Document("paper", f"{opening}\n\n{BEES}")])
    assert result.flagged
    assert ("maybe-own-work" in codes(result)) == is_suggested


def test_chapters_count_the_shared_words_and_the_own():
    result = checked(thesis("", PASTES[2], NECTAR), own=[Document("paper", NECTAR)])
    rows = [(each.title, each.shared_words, each.own_words > 0) for each in result.chapters]
    assert rows == [(f"Chapter {n}: Hives", 45 * (n == 2), n == 3) for n in (1, 2, 3)]


def heading(title):
    return paragraph('<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>', title)


BOOKMARKS = [
    "<</First 10 0 R/Last 11 0 R>>",
    "<</Title(Tides)/Dest[5 0 R/Fit]/Next 11 0 R>>",
    "<</Title(Sheep)/Dest[7 0 R/Fit]>>",
]
SECTIONS = "".join(f"<sec><title>{each}</title><p>text</p></sec>" for each in ("Tides", "Sheep"))
HEADED = {
    "a.md": "# Tides\ntext\n\n# Sheep\ntext",
    "a.tex": "\\chapter[T]{Tides}\\label{a} text\n\\chapter*{Sheep}\ntext",
    "a.xml": f"<article><front/><body>{SECTIONS}</body></article>",
    "a.docx": docx(heading("Tides") + paragraph("text") + heading("Sheep")),
    "a.pdf": pdf(
        [(50, 700, "Tides")],
        [(50, 700, "text"), (50, 680, "Sheep")],
        catalog="/Outlines 9 0 R",
        extra=BOOKMARKS,
    ),
}


@pytest.mark.parametrize("name", HEADED)
def test_each_format_gives_its_headings_in_their_places(name):
    document = read(name, HEADED[name])
    found = [(title, document.text[at:].split()[0]) for at, _, title in document.headings]
    assert found == [("Tides", "Tides"), ("Sheep", "Sheep")]


@pytest.mark.parametrize("format", ["text", "github", "sarif", "json"])
def test_what_caused_the_flag_comes_first_in_every_view(folder, format):
    quoted, copied = own_words("quoted", 140), own_words("copied", 85)
    write("sources/quoted.txt", quoted)
    write("sources/copied.txt", copied)
    write("thesis.txt", thesis(f"“{quoted}” (Okafor, 2019).", copied))
    out = plagcheck("check", "thesis.txt", "--against", "sources", "--format", format).out
    if format == "json":
        ranks = [(each["rank"], each["caused_flag"]) for each in json.loads(out)["passages"]]
        assert ranks == [(2, False), (1, True)]
    else:
        assert out.index("copied.txt") < out.index("quoted.txt")
        assert "cited by (Okafor, 2019)" in out


def test_the_terminal_folds_scraps_and_shows_own_work_and_chapters(folder):
    code = " ".join(f"row[{n}] = cell{n} + 1;" for n in range(8))
    write("source.txt", f"{code}\n\n{own_words(9, 300)}\n\n{LENS}")
    write("paper.txt", NECTAR)
    write("thesis.txt", thesis(code, PASTES[2], NECTAR))
    out = plagcheck("check", "thesis.txt", "--against", "source.txt", "--own", "paper.txt").out
    assert "row[" not in out and "and 1 shorter one" in out
    assert "From the author's own work" in out and "Chapter 2: Hives" in out


@pytest.mark.parametrize("text", ["", " \n", "My essay: https://docs.example.org/d/1"])
def test_a_file_that_is_empty_or_only_a_link_is_not_checked(folder, text):
    run = plagcheck("check", write("essay.txt", text), "--against", write("bees.txt", BEES))
    assert (run.code, "NOT CHECKED" in run.out) == (2, True)


def test_a_page_of_markup_alone_and_an_empty_record_are_no_errors(folder):
    write("site/index.md", "---\ntitle: Hives\n---\n")
    write("site/rows.jsonl", '{"text": ""}\n{"text": "see https://example.org"}\n')
    assert plagcheck("check", "site", "--against", write("bees.txt", BEES)).code == 0


STUBS = {
    "api.md": "::: hives\n",
    "empty.md": "",
    "moved.md": "Moved to https://example.org/hives\n",
    "robots.txt": "Sitemap: https://example.org/map.xml\n",
    "todo.txt": "",
    "base.html": '<a href="index.html">Home</a>',
}


@pytest.mark.parametrize(
    "given", [["docs"], [*(f"docs/{name}" for name in STUBS), "--threshold", "0"]]
)
def test_the_stubs_of_a_repository_fail_no_gate(folder, given):
    for name, text in STUBS.items():
        write(f"docs/{name}", text)
    assert plagcheck("check", *given, "--against", write("bees.txt", BEES)).code == 0


def test_a_word_file_in_a_folder_must_hold_text(folder):
    write("essays/ada.docx", docx(paragraph("https://example.org/my-essay")))
    assert plagcheck("check", "essays", "--against", write("bees.txt", BEES)).code == 2


@pytest.mark.parametrize("text", ["", "My essay: https://example.org/essay"])
def test_pairs_passes_no_blank_file_in_a_plain_folder(folder, text):
    for name, essay in {"a": BEES, "b": JOBS, "c": text}.items():
        write(f"essays/{name}.txt", essay)
    run = plagcheck("pairs", "essays")
    assert (run.code, "NOT CHECKED  essays/c.txt" in run.out) == (2, True)


def test_a_numbered_list_makes_no_chapters():
    listed = "\n\n".join(f"{n}. Feed the bees\n\n{own_words(n, 200)}." for n in (1, 2, 3))
    result = checked(f"{listed}\n\n{own_words(4, 3000)}.\n\n{PASTES[0]}")
    assert result.passages and not result.chapters
