"""Text that leaves both sides of the score, and stays visible."""

import pytest
from prose import BEES, CLOSING, DANCE, JOBS, LENS, LENS_REWORDED, OPENING, aligned, quoted

from plagcheck import Document, build_index

REFERENCES = (
    "References\n\n"
    "Field Notes Society (2011). Dances on the vertical comb of the honeybee. Vol. 4, pp. 1-20.\n"
    "Harbour Archive (1987). Lenses, lamps and reflectors of the northern coast. ISBN 0-00-000000."
)


def excluded(result):
    return [(each.reason, result.text[each.start : each.end]) for each in result.excluded]


@pytest.mark.parametrize("marks", ['""', "“”", "„“", "«»", "»«", "‘’", "''", "「」", ("« ", " »")])
def test_a_quotation_is_excluded_in_any_marks(marks):
    suspect = f"{OPENING} {marks[0]}{DANCE}{marks[1]} {CLOSING}"
    assert aligned(suspect, BEES).flagged
    result = aligned(suspect, BEES, exclude="quotes")
    assert (result.score, result.passages) == (0, ())
    assert excluded(result) == [("quotes", DANCE.removesuffix("."))]


@pytest.mark.parametrize("block", [f"\n\n> {DANCE}\n\n", f" She wrote:\n\n    {DANCE}\n\n"])
def test_a_block_quote_is_excluded(block):
    assert aligned(f"{OPENING}{block}{CLOSING}", BEES, exclude="quotes").score == 0


def test_an_unclosed_mark_excludes_nothing():
    result = aligned(f'"{OPENING}\n\n{DANCE}\n\n{CLOSING} "Yes."', BEES, exclude="quotes")
    assert quoted(result) == [("verbatim", DANCE)]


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
    assert aligned(f"{OPENING}\n\n{REFERENCES}", source).flagged
    assert aligned(f"{OPENING}\n\n{REFERENCES}", source, exclude="bibliography").score == 0
    hidden = aligned(f"{OPENING}\n\nReferences\n\n{DANCE}", source, exclude="bibliography")
    assert quoted(hidden) == [("verbatim", DANCE)]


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
