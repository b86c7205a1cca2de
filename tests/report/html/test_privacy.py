"""An author's page holds nothing that identifies a classmate, wherever in a text it stands."""

import json
import re
from pathlib import Path

import pytest
from evidence import essay, found, report_of
from hypothesis import given
from hypothesis import strategies as st
from prose import DANCE, JOBS, NECTAR, TIDES
from running import plagcheck, write

from plagcheck.report.html import write_author_pages

DETAILS = {
    "name": "Imre Halvorsen",
    "number": "73519204",
    "user": "halv0rsen88",
    "phone": "0161 496 0753",
    "street": "14 Quince Lane",
}
SECRETS = ("imre", "halvorsen", "73519204", "halv0rsen88", "0161", "0753", "quince")
COVER = (
    "Essay 2: Bees\nName: {name}\nStudent number: {number}\nEmail: {user}@school.example\n"
    "Phone: {phone}\n{street}\nCourse: BIO 110 The Natural World\n\n"
)
SENTENCE = "I am {name}, student {number}, of {street}; call {phone} or {user}@school.example. "
OWN = {
    "name": "Oda Brandt",
    "number": "61127750",
    "user": "odab31",
    "phone": "0117 496 0228",
    "street": "9 Sorrel Road",
}


def shown_on(page):
    """Every string in a page's data, which is all that differs from one page to another."""
    data = re.search(r'id="findings">(.*)</script>', Path(page).read_text("utf-8"))[1]
    return json.dumps(json.loads(data), ensure_ascii=False)


def leaks(page):
    return [secret for secret in SECRETS if secret in shown_on(page).lower()]


@pytest.mark.parametrize(
    "copy",
    [
        COVER.format(**OWN) + JOBS,
        COVER.format(**DETAILS) + JOBS,
        COVER.format(**DETAILS | {"name": OWN["name"]}) + JOBS,
        f"{DANCE} {SENTENCE.format(**DETAILS)}{NECTAR}",
        f"{DANCE} {SENTENCE.format(**OWN)}{NECTAR}",
    ],
    ids=["own cover", "copied cover", "name changed", "copied sentence", "own sentence"],
)
def test_a_classmates_details_are_on_no_page_but_theirs(copy):
    original = f"{JOBS}\n\n{DANCE} {SENTENCE.format(**DETAILS)}{NECTAR}"
    write("class/1.txt", COVER.format(**DETAILS) + original)
    write("class/2.txt", copy)
    write("class/3.txt", TIDES)
    assert plagcheck("pairs", "class", "--reports", "pages").code == 1
    assert leaks("pages/2.html") == leaks("pages/3.html") == []
    assert not re.search("Brandt|61127750|odab31|Sorrel", shown_on("pages/1.html"))
    assert JOBS[:60] in shown_on("pages/2.html") or DANCE[:60] in shown_on("pages/2.html")


@pytest.mark.parametrize("line", ["name: imre halvorsen", "姓名：欧阳明华", "الاسم: سلمى الحداد"])
def test_a_copied_name_without_capitals_is_masked(line):
    for name in "12":
        write(f"class/{name}.txt", f"{line}\n\n{JOBS}")
    plagcheck("pairs", "class", "--reports", "pages")
    assert line[-4:] not in shown_on("pages/2.html")


def test_an_authors_own_details_stay_on_their_page():
    write("class/1.txt", COVER.format(**DETAILS) + JOBS)
    write("class/2.txt", COVER.format(**OWN) + JOBS)
    plagcheck("pairs", "class", "--reports", "pages")
    assert all(detail in shown_on("pages/2.html") for detail in OWN.values())


@given(st.data(), st.sampled_from([str, str.lower, str.upper]))
def test_wherever_a_passage_cuts_a_classmates_text_only_the_authors_words_show(data, case):
    theirs = case(SENTENCE.format(**DETAILS)) + "The hive hums at dusk."
    edges = [word.start() for word in re.finditer(r"\b\w", theirs)]
    start, end = sorted(data.draw(st.lists(st.sampled_from(edges), min_size=2, max_size=2)))
    ours = "I am a student of bees, and the hive hums at dusk."
    result = essay("class/2.txt", ours, found(ours, "class/1.txt", theirs[start : end + 3]))
    outcomes = [essay("class/1.txt", theirs), result]
    pages = write_author_pages("out", report_of(outcomes))
    assert leaks(pages[1]) == []


def test_a_chinese_name_that_came_along_in_a_running_header_is_masked():
    for name in "12":
        write(f"class/{name}.txt", f"{JOBS} 欧阳明 Ming Ouyang 2 {DANCE}")
    plagcheck("pairs", "class", "--reports", "pages")
    assert "欧阳明" not in shown_on("pages/2.html")


def test_a_name_in_a_copied_introduction_is_masked_though_no_cover_has_it():
    for name in "12":
        write(f"class/{name}.txt", f"{JOBS} My name is Imre Halvorsen, and I keep bees. {DANCE}")
    plagcheck("pairs", "class", "--reports", "pages")
    assert leaks("pages/2.html") == []
