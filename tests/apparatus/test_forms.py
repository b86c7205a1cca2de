"""A form in a language that no formula covers is known by how it recurs."""

import textwrap

import pytest
from prose import CLOSING, DANCE, JOBS, LENS, MIDDLE, NECTAR, OPENING, QUEEN

from plagcheck.apparatus.forms import mark_shared_forms
from plagcheck.apparatus.parts import find_apparatus
from plagcheck.readers.document import Document

FIELDS = "Fomu ya kuwasilisha kazi\nJina: {}\nSomo: Jiografia"
PLEDGE = (
    "Ninathibitisha kwamba kazi hii ni yangu mwenyewe, na kwamba nimetaja vyanzo vyote "
    "nilivyotumia. Sijawahi kuwasilisha kazi hii katika somo lingine lolote. Nimesoma kanuni za "
    "chuo kuhusu uaminifu, na ninaelewa kwamba kuzivunja kunaweza kusababisha adhabu kali."
)
NAMES = "Ada", "Ben", "Cleo"
ESSAYS = f"{OPENING} {JOBS}", f"{MIDDLE} {DANCE}", f"{CLOSING} {LENS}"


def counted(texts, writers=None):
    """What is left of each text outside its apparatus."""
    documents = [Document(str(number), text) for number, text in enumerate(texts)]
    left = []
    for document in mark_shared_forms(documents, writers or range(len(texts))):
        text = document.text
        for start, end, _ in reversed(find_apparatus(document)):
            text = text[:start] + text[end:]
        left.append(text.strip())
    return left


def handed_in(layout, shared=PLEDGE, essays=ESSAYS):
    return [
        layout.format(fields=FIELDS.format(name), shared=shared, essay=essay)
        for name, essay in zip(NAMES, essays)
    ]


@pytest.mark.parametrize(
    "layout", ["{fields}\n\n{shared}\n\n{essay}", "{essay}\n\n{shared}\n{fields}"]
)
def test_a_form_that_three_attached_is_left_out_however_it_is_wrapped(layout):
    texts = handed_in(layout)
    texts[0] = texts[0].replace(PLEDGE, textwrap.fill(PLEDGE, 60))
    assert counted([*texts, QUEEN]) == [*ESSAYS, QUEEN]


def test_two_writers_make_no_form():
    texts = handed_in("{fields}\n\n{shared}\n\n{essay}")
    assert all(PLEDGE in text for text in counted(texts, ["Ada", "Ben", "Ben"]))


def test_a_paragraph_on_the_subject_is_no_form():
    essays = [f"{QUEEN} {DANCE} {NECTAR}"] * 3
    texts = handed_in("{fields}\n\n{shared}\n\n{essay}", JOBS, essays)
    assert all(JOBS in text for text in counted(texts))


def test_a_paragraph_under_the_whole_class_s_heading_is_no_form():
    others = [f"{FIELDS.format(name)}\n\n{QUEEN}" for name in ("Dev", "Eva", "Finn")]
    texts = handed_in("{fields}\n\n{shared}\n\n{essay}")
    assert all(PLEDGE in text for text in counted([*texts, *others])[:3])
