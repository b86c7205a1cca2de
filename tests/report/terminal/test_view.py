"""What a person sees at a terminal."""

import re
from dataclasses import replace
from itertools import combinations

from evidence import CLASS, COPIED, ORIGINAL, REWRITE, SHARED, essay, found
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.detect.result import PROBABLE, Pair
from plagcheck.readers.document import Failure
from plagcheck.report.style import Style, cells
from plagcheck.report.terminal.side_by_side import side_by_side
from plagcheck.report.terminal.view import TerminalView
from plagcheck.text.notes import Note

VIEW = TerminalView(Style(), 0.1)
FULL = replace(VIEW, everything=True)


def shown(outcomes, view=VIEW):
    return "\n".join(view.results(outcomes))


def columns(ours, theirs, style):
    return list(side_by_side(("a", "b"), (ours, theirs), style, 4))[1:]


def test_one_document_shows_its_score_sources_places_and_the_caution():
    text = shown([COPIED])
    assert text.startswith("FLAGGED  copied.txt\n  Score ")
    for part in ("copied.txt:1 <- otters.txt:7", "reworded, 12 words", "7 words (quotes)", "judge"):
        assert part in text


def test_everything_fits_80_columns():
    for view in (VIEW, FULL):
        for outcomes in (CLASS, CLASS[1:]):
            assert max(map(cells, view.results(outcomes))) <= 80


def test_a_long_list_hides_nothing_flagged_unread_or_too_short():
    short = essay("short.txt", "Hi", notes=(Note("too-short", "too short"),))
    clean = [essay(f"{number}.txt", "text") for number in range(500)]
    text = shown([*clean, *CLASS, short])
    assert len(text.splitlines()) < 15
    for part in ("copied.txt", "lookalike", "NOT CHECKED   scan.pdf", "short.txt", "501 other"):
        assert part in text
    assert "2 of 504 documents flagged (threshold 10%). 1 could not be read." in text


def test_quiet_keeps_the_results_and_drops_the_summary():
    assert shown(CLASS, replace(VIEW, quiet=True)) == shown(CLASS).partition("\n\n")[0]


def test_a_match_with_itself_names_the_way_out():
    assert "--skip-self" in shown([essay("a", SHARED, found(SHARED, "a"))])
    assert "--skip-self" not in shown([COPIED])


def test_a_probable_passage_has_a_place_but_no_source():
    text = shown([essay("a", SHARED, found(SHARED, None, kind=PROBABLE))], FULL)
    assert f'probable, 13 words\n      a:1\n      "{SHARED}"' in text


def test_markup_and_escape_codes_are_shown_and_never_obeyed():
    odd = "[bold]\x1b[2J\x9b\x07\u202e"
    text = f"{odd} {SHARED}"
    result = essay(odd, text, found(text, odd + "2"), notes=(Note("odd", odd),))
    pair = Pair(odd, odd + "2", 1, 1, 1, True, result.passages)
    outcomes = [result, Failure(odd, odd)]
    for view in (VIEW, FULL):
        for lines in (*map(view.results, (outcomes, outcomes * 3)), view.pairs(outcomes, [pair])):
            printed = "".join(lines)
            assert printed.isprintable()
            assert r"[bold]\x1b[2J\x9b\x07\u202e" in printed


def test_differing_words_are_marked_with_or_without_colour():
    plain = "\n".join(columns(REWRITE, ORIGINAL, Style()))
    assert re.findall(r"\[(\w+)\]", plain) == ["waits", "stands", "trout", "fish"]
    painted = "\n".join(columns(REWRITE, ORIGINAL, Style(colour=True)))
    assert re.findall("\x1b\\[33;4m(\\w+)", painted) == ["waits", "stands", "trout", "fish"]


@given(
    *[st.text("ab é語\u0301\n\x1b“", min_size=1, max_size=150)] * 2,
    st.integers(40, 120),
    st.sampled_from(["utf-8", "ascii", "cp1252"]),
)
def test_the_columns_line_up_for_any_text_and_console(ours, theirs, width, encoding):
    lines = columns(ours, theirs, Style(False, width, encoding))
    assert len({cells(line.partition("|")[0]) for line in lines}) == 1
    assert max(map(cells, lines)) <= width
    assert "".join(lines).encode(encoding)


def test_a_very_long_passage_says_that_it_was_cut():
    lines = columns("word " * 5000, "word " * 5000, Style())
    assert len(lines) < 100
    assert lines[-1].count("cut short") == 2


def test_a_class_that_all_shares_text_gives_a_short_list_and_a_hint():
    results = [essay(f"{number}.txt", "text") for number in range(40)]
    pairs = [Pair(a.document, b.document, 1, 1, 1, True, ()) for a, b in combinations(results, 2)]
    text = "\n".join(VIEW.pairs(results, pairs))
    assert text.count("FLAGGED") == 50
    for part in ("730 more flagged pairs", "780 pairs flagged among 40 documents", "--template"):
        assert part in text
