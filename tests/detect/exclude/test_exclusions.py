"""Text that leaves both sides of the score, and stays visible."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from prose import BEES, CLOSING, DANCE, JOBS, LENS, LENS_REWORDED, OPENING, aligned, quoted

from plagcheck import Document, build_index
from plagcheck.apparatus.quotes import quotations

REFERENCES = (
    "References\n\n"
    "Field Notes Society (2011). Dances on the vertical comb of the honeybee. Vol. 4, pp. 1-20.\n"
    "Harbour Archive (1987). Lenses, lamps and reflectors of the northern coast. ISBN 0-00-000000."
)


def excluded(result):
    return [(each.reason, result.text[each.start : each.end]) for each in result.excluded]


@pytest.mark.parametrize(
    "marks", ['""', "“”", "„“", "«»", "»«", "‘’", "''", "「」", ("« ", " »"), ("``", "''")]
)
def test_a_quotation_is_excluded_in_any_marks(marks):
    suspect = f"{OPENING} {marks[0]}{DANCE}{marks[1]} {CLOSING}"
    assert aligned(suspect, BEES).flagged
    result = aligned(suspect, BEES, exclude="quotes")
    assert (result.score, result.passages) == (0, ())
    assert excluded(result) == [("quotes", DANCE.removesuffix("."))]


@pytest.mark.parametrize(
    "block", [f"\n\n> {DANCE}\n\n", f" She wrote:\n\n    {DANCE}\n\n", f" Thus:\n\t{DANCE}\n"]
)
def test_a_block_quote_is_excluded(block):
    assert aligned(f"{OPENING}{block}{CLOSING}", BEES, exclude="quotes").score == 0


def test_an_unclosed_mark_excludes_nothing():
    result = aligned(f'"{OPENING}\n\n{DANCE}\n\n{CLOSING} "Yes."', BEES, exclude="quotes")
    assert quoted(result) == [("verbatim", DANCE)]


@pytest.mark.parametrize(
    "quotation",
    [
        f"“{DANCE.replace('good patch', '“good patch”')}”",
        f"'{DANCE.replace('her sisters', 'her sisters' + chr(39))}'",
        f"“{JOBS}\n\n“{DANCE}”",
    ],
    ids=["nested", "possessive", "two paragraphs"],
)
def test_a_quotation_lasts_to_its_own_closing_mark(quotation):
    assert aligned(f"{OPENING} {quotation} {CLOSING}", BEES, exclude="quotes").score == 0


@pytest.mark.parametrize(
    "suspect",
    [
        f"We saw 'em go. {DANCE} That was the owners' idea.",
        f"Essay\n\n    {OPENING}\n    {DANCE}\n    {CLOSING}\n",
        f'{OPENING} "Well. {DANCE} She said "yes" to it.',
    ],
    ids=["elision", "indented paragraphs", "unclosed"],
)
def test_what_only_looks_quoted_still_counts(suspect):
    assert quoted(aligned(suspect, BEES, exclude="quotes")) == [("verbatim", DANCE)]


def test_quoting_everything_gets_a_note():
    result = aligned(f"“{DANCE}”", BEES, exclude="quotes")
    assert result.excluded_words == result.words
    assert [note.code for note in result.notes] == ["mostly-excluded"]


def test_excluded_words_leave_both_sides_of_the_score():
    plain = aligned(f"{OPENING} {JOBS}", BEES)
    result = aligned(f"“{DANCE}” {OPENING} {JOBS}", BEES, exclude="quotes")
    assert result.score == plain.score
    assert result.words - result.excluded_words == plain.words


def test_a_bibliography_is_excluded_but_not_prose_under_its_heading():
    source = f"{BEES}\n\n{REFERENCES}"
    assert aligned(f"{OPENING}\n\n{REFERENCES}", source, count="bibliography").flagged
    assert aligned(f"{OPENING}\n\n{REFERENCES}", source).score == 0
    hidden = aligned(f"{OPENING}\n\nReferences\n\n{DANCE}", source, exclude="bibliography")
    assert quoted(hidden) == [("verbatim", DANCE)]


def test_a_year_does_not_make_prose_a_reference():
    prose = LENS.replace("the 1820s", "1823").split(". By")[0]
    result = aligned(f"{OPENING}\n\n{REFERENCES}\n\n{prose}", prose, exclude="bibliography")
    assert quoted(result) == [("verbatim", prose)]


@pytest.mark.parametrize("wording", [LENS, LENS_REWORDED], ids=["copied", "reworded"])
def test_a_template_does_not_hide_the_edited_answer_that_follows_it(wording):
    answer = JOBS.replace("dangerous", "risky")
    result = aligned(f"{wording} {answer}", f"{LENS} {JOBS}", template=Document("task", LENS))
    assert quoted(result) == [("reworded", answer)]
    assert result.score == 1


@pytest.mark.parametrize("wording", [LENS, LENS_REWORDED], ids=["copied", "reworded"])
def test_the_templates_wording_accuses_no_one(wording):
    suspect, source = f"{wording} {OPENING} {DANCE}", f"{LENS} {CLOSING} {DANCE}"
    result = aligned(suspect, source, template=Document("task", LENS))
    assert quoted(result) == [("verbatim", DANCE)]
    assert excluded(result) == [("template", wording.removesuffix("."))]


@pytest.mark.parametrize("wording", [LENS, LENS_REWORDED], ids=["copied", "reworded"])
def test_text_in_more_than_n_sources_is_common(wording):
    sources = [Document(f"source{number}", LENS) for number in range(3)]
    index = build_index([*sources, Document("bees", BEES)])
    suspect = f"{wording} {OPENING} {DANCE}"
    assert len(index.check_text(suspect, ignore_common=3).sources) == 4
    result = index.check_text(suspect, ignore_common=2)
    assert quoted(result) == [("verbatim", DANCE)]
    assert excluded(result) == [("common", wording.removesuffix("."))]


@given(st.text(alphabet="s a:.\n\r\t>\"'`“”‘’«»", max_size=200))
def test_quotations_lie_within_any_text(text):
    assert all(0 <= start < end <= len(text) for start, end in quotations(text))
