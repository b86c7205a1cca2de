"""A verdict weighs the evidence, unless the user sets a threshold."""

import pytest
from prose import BEES, CLOSING, DANCE, JOBS, MIDDLE, NECTAR, OPENING, aligned, own_words
from running import plagcheck, write

from plagcheck import Document, build_index
from plagcheck.detect.settings import Settings
from plagcheck.detect.within_set import compare_set
from plagcheck.errors import SettingError
from plagcheck.index.job import Job

PHRASE = "the darker the roof the hotter the shed will get"
REFERENCES = """References

Marsh, T. (2011). Keeping bees in a cold climate. Leeds: Alder Press.
Quill, R., & Hale, B. (2016). Waggle runs and wind. Journal of Insect Habits, 12(3), 45-61.
"""


def thesis(*copies):
    return "\n\n".join(f"{own_words(at, 2000)}\n\n{copy}" for at, copy in enumerate(copies))


def pairs_of(*texts, **settings):
    texts = [*texts, *(own_words(f"other {number}", 30) for number in range(8))]
    documents = [Document(str(at), text) for at, text in enumerate(texts)]
    return compare_set(documents, Settings(ignore_common="auto", **settings), Job())[1]


def test_enough_text_from_one_source_flags_a_document_of_any_length():
    result = aligned(thesis(JOBS, DANCE), BEES)
    assert result.score < 0.1
    assert (result.flagged, result.flagged_by) == (True, "length")
    assert result.to_dict()["flagged_by"] == "length"


def test_short_phrases_do_not_add_up_to_a_flag_for_length():
    words = BEES.split()
    result = aligned(thesis(*(" ".join(words[at : at + 12]) for at in range(0, 400, 40))), BEES)
    assert sum(passage.words for passage in result.passages) > 80
    assert (result.flagged, result.flagged_by) == (False, None)


def test_text_from_two_sources_does_not_add_up_to_a_flag_for_length():
    halves = [" ".join(text.split()[:45]) for text in (JOBS, DANCE)]
    index = build_index([Document("jobs", JOBS), Document("dance", DANCE)])
    assert not index.check_text(thesis(*halves)).flagged
    assert index.check_text(thesis(*halves), flag_words=40).flagged_by == "length"


@pytest.mark.parametrize(
    ("options", "rule"),
    [
        ({"threshold": 0.1}, None),
        ({"threshold": 0.01}, "share"),
        ({"threshold": 0.1, "flag_words": 80}, "length"),
        ({"flag_words": 500}, None),
    ],
)
def test_a_threshold_is_obeyed_exactly_unless_a_length_is_given_too(options, rule):
    assert aligned(thesis(JOBS, DANCE), BEES, **options).flagged_by == rule


@pytest.mark.parametrize("way", ["flag", "file", "environment"])
def test_a_threshold_from_anywhere_turns_the_length_rule_off(way):
    files = write("thesis.txt", thesis(JOBS, DANCE)), write("bees.txt", BEES)
    assert plagcheck("align", *files).code == 1
    if way == "file":
        write("plagcheck.toml", "threshold = 0.1")
    env = {"PLAGCHECK_THRESHOLD": "0.1"} if way == "environment" else {}
    flags = ["--threshold", "0.1"] if way == "flag" else []
    assert plagcheck("align", *files, *flags, env=env).code == 0
    assert plagcheck("align", *files, *flags, "--flag-words", "80", env=env).code == 1


@pytest.mark.parametrize(
    ("form", "is_flagged"),
    [
        ("“{}” (Marsh, 2011)", False),
        ("Paragraph 3 says, “{}”", False),
        ("I liked paragraph 3. The author says, “{}”", True),
        ("“{}”", True),
        ("{} (Marsh, 2011)", True),
    ],
)
def test_only_a_quotation_that_is_cited_flags_no_one(form, is_flagged):
    text = f"{OPENING} {MIDDLE}\n\n{form.format(DANCE)}\n\n{CLOSING} {own_words(1)}"
    result = aligned(text, BEES)
    assert result.score > 0.1
    assert result.flagged == is_flagged
    assert aligned(text, BEES, threshold=0.1).flagged


def test_a_cited_quotation_does_not_vouch_for_the_paste_that_follows_it():
    quotation, paste = BEES[: BEES.index(NECTAR)].strip().replace("\n\n", " "), NECTAR
    result = aligned(thesis(f"“{quotation}” (Marsh, 2011).\n\n{paste}"), BEES, flag_words=50)
    assert [passage.quoted for passage in result.passages] == [True, False]
    assert result.flagged_by == "length"


def test_a_few_unquoted_words_do_not_turn_a_cited_quotation_against_its_writer():
    paste = " ".join(DANCE.split()[:25])
    result = aligned(f"{own_words(1, 400)} “{JOBS}” (Marsh, 2011). {paste}. {OPENING}", BEES)
    assert result.score > 0.15
    assert not result.flagged


def test_the_opening_and_closing_of_a_letter_pair_no_one():
    opening = "Dear Sir or Madam, I am writing to apply for the post that you advertised."
    closing = "Thank you for taking the time to consider my application."
    (pair,) = pairs_of(*(f"{opening} {own_words(writer, 60)} {closing}" for writer in "ab"))
    assert pair.score > 0.2
    assert not pair.flagged


def test_a_text_that_is_mostly_cited_quotations_is_flagged():
    assert aligned(f"{OPENING} “{JOBS} {DANCE}” (Marsh, 2011).", BEES).flagged_by == "share"


def test_a_cited_quotation_does_not_pair_its_writer_with_one_who_pasted_the_same_lines():
    quoting = f"{own_words(1, 200)} “{DANCE}” (Marsh, 2011). {own_words(2)}"
    (pair,) = pairs_of(quoting, f"{own_words(3)} {DANCE}")
    assert pair.score > 0.1
    assert not pair.flagged


def test_one_phrase_does_not_flag_two_short_answers():
    answers = f"I think {PHRASE} in summer.", f"Black is worst because {PHRASE}."
    (pair,) = pairs_of(*answers)
    assert pair.score > 0.5
    assert (pair.flagged, pair.flagged_by) == (False, None)
    assert pairs_of(*answers, threshold=0.1)[0].flagged


def test_a_copied_short_answer_is_flagged():
    (pair,) = pairs_of(OPENING, OPENING.replace("winter", "spring"))
    assert pair.to_dict()["flagged_by"] == "share"


def test_two_long_reports_pair_for_length():
    (pair,) = pairs_of(thesis(JOBS, DANCE), f"{own_words('b', 3000)}\n\n{JOBS}\n\n{DANCE}")
    assert pair.score < 0.1
    assert pair.flagged_by == "length"


@pytest.mark.parametrize("common", ["off", "auto"])
def test_a_short_text_that_is_found_whole_in_a_source_is_flagged(common):
    index = build_index([Document("bees", BEES)])
    assert index.check_text(" ".join(NECTAR.split()[:12]), ignore_common=common).flagged


def test_references_count_only_when_asked():
    texts = f"{OPENING}\n\n{REFERENCES}", f"{CLOSING}\n\n{REFERENCES}"
    assert [each.reason for each in aligned(*texts).excluded] == ["bibliography"]
    assert not aligned(*texts, count="url").flagged
    assert aligned(*texts, count="url,bibliography").flagged
    assert aligned(*texts, count="all").flagged
    assert not aligned(*texts, count="all", exclude="bibliography").flagged


def test_a_flag_overrules_the_opposite_setting():
    files = (write(f"{at}.txt", f"{own}\n\n{REFERENCES}") for at, own in enumerate([JOBS, CLOSING]))
    write("plagcheck.toml", 'exclude = ["bibliography"]')
    assert plagcheck("align", *files, "--count", "bibliography").code == 1


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"count": "quotes"}, "cannot count 'quotes'"),
        ({"count": "url", "exclude": "url"}, "cannot both exclude and count"),
        ({"flag_words": 0}, "flag.words"),
    ],
)
def test_a_wrong_choice_is_refused(options, said):
    with pytest.raises(SettingError, match=said):
        aligned(OPENING, CLOSING, **options)
