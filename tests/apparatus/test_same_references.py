"""Two long reference lists that are nearly the same get a note, and flag no one."""

import random

from prose import BEES, CLOSING, OPENING
from running import plagcheck

from plagcheck import Document, align, build_index

WORDS = sorted({word.title() for word in BEES.split() if word.isalpha() and len(word) > 4})


def paper(name, body, works):
    entries = []
    for work in works:
        author, *title = random.Random(work).sample(WORDS, 12)
        entries.append(f"{author}, P. ({1950 + work}). {' '.join(title)}. Wet Places, 3, 1-{work}.")
    return Document(name, f"{body}\n\nReferences\n\n" + "\n".join(entries))


def notes(result):
    assert not result.flagged
    return [note.message for note in result.notes if note.code == "same-references"]


def checked(folder, suspect, sources):
    index = build_index(sources, folder / f"{len(suspect.text)}-{len(sources)}.plag")
    return notes(index.check(suspect, exclude=["bibliography"]))


def test_a_long_list_that_is_nearly_the_same_is_noted(folder):
    suspect, source = paper("mine", OPENING, range(20)), paper("theirs", CLOSING, range(1, 22))
    expected = ["nearly all of its reference list is also in theirs (on line 3)"]
    assert checked(folder, suspect, [paper("other", CLOSING, range(10, 30)), source]) == expected
    assert notes(align(suspect, source, exclude=["bibliography"])) == expected


def test_a_short_list_a_partly_shared_one_and_a_reading_list_are_not(folder):
    source = paper("theirs", CLOSING, range(20))
    assert checked(folder, paper("mine", OPENING, range(4)), [source]) == []
    assert checked(folder, paper("mine", OPENING, range(10, 30)), [source]) == []
    course = [paper(f"s{number}", f"{CLOSING} {number}", range(20)) for number in range(5)]
    assert checked(folder, paper("mine", OPENING, range(20)), course) == []


def test_a_student_s_page_does_not_name_the_source(folder):
    build_index([paper("last-year/Zebedee.txt", CLOSING, range(20))], folder / "old.plag")
    (folder / "class").mkdir()
    (folder / "class/a.txt").write_text(paper("", OPENING, range(20)).text)
    (folder / "class/b.txt").write_text(BEES)
    plagcheck(
        "pairs", "class", "--index", "old.plag", "--exclude", "bibliography", "--reports", "pages"
    )
    pages = "".join(page.read_text("utf-8") for page in (folder / "pages").rglob("*.html"))
    assert "also in another document" in pages
    assert "Zebedee" not in pages
