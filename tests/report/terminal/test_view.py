"""What a person sees at a terminal."""

import re
from dataclasses import replace
from itertools import combinations

import pytest
from evidence import (
    ASIDE,
    CLASS,
    COPIED,
    ORIGINAL,
    QUOTE,
    REWRITE,
    SHARED,
    by_meaning,
    essay,
    found,
    report_of,
)
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.detect.result import PARAPHRASED, PROBABLE, TRANSLATED, Excluded, Pair, SentencePair
from plagcheck.readers.document import Failure
from plagcheck.report.style import Style, cells
from plagcheck.report.terminal.pairs import case_lines
from plagcheck.report.terminal.results import result_lines
from plagcheck.report.terminal.side_by_side import side_by_side
from plagcheck.report.terminal.view import TerminalView
from plagcheck.text.notes import Note

VIEW, FULL = {}, {"everything": True}


def view_of(outcomes, pairs=None, everything=False, quiet=False, is_file=False, **facts):
    report = report_of(outcomes, pairs, **{"threshold": 0.1} | facts)
    return TerminalView(report, everything=everything, quiet=quiet, is_file=is_file)


def shown(outcomes, view=VIEW):
    return "\n".join(result_lines(view_of(outcomes, **view)))


def paired(outcomes, pairs, view=VIEW):
    return "\n".join(case_lines(view_of(outcomes, pairs, **view)))


def columns(ours, theirs, style):
    return list(side_by_side(("a", "b"), (ours, theirs), style, 4))[1:]


def test_one_document_shows_its_score_sources_places_and_the_caution():
    text = shown([COPIED])
    assert text.index("otters.txt:7") < text.index("\nFLAGGED  copied.txt\n  Reason: ")
    for part in ("copied.txt:1 <- otters.txt:7", "reworded, 12 words", "7 words (quotes)", "judge"):
        assert part in text


def test_everything_fits_80_columns():
    for view in (VIEW, FULL):
        for outcomes in (CLASS, CLASS[1:]):
            assert max(map(cells, result_lines(view_of(outcomes, **view)))) <= 80


def test_a_long_list_hides_nothing_flagged_unread_or_too_short():
    short = essay("short.txt", "Hi", notes=(Note("too-short", "too short"),))
    clean = [essay(f"{number}.txt", "text") for number in range(500)]
    text = shown([*clean, *CLASS, short])
    assert len(text.splitlines()) < 25
    for part in ("copied.txt", "lookalike", "NOT CHECKED  scan.pdf", "short.txt", "501 other"):
        assert part in text
    assert "2 of 504 documents flagged (threshold 10%). 1 could not be read." in text


def test_quiet_keeps_the_results_and_drops_the_summary():
    assert shown(CLASS, {"quiet": True}) == shown(CLASS).split("\n\n")[1]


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
    outcomes = [result, essay(odd + "2", text), Failure(odd, odd)]
    for view in (VIEW, FULL):
        view = view | {"skipped": [odd], "authors": {odd + "2": odd}}
        texts = shown(outcomes, view), shown(outcomes * 3, view), paired(outcomes, [pair], view)
        for text in texts:
            printed = text.replace("\n", "")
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


def test_a_class_that_all_shares_text_is_one_finding_with_a_hint():
    results = [essay(f"{number}.txt", "text") for number in range(45)]
    pairs = [Pair(a.document, b.document, 1, 1, 1, True, ()) for a, b in combinations(results, 2)]
    text = paired(results, pairs)
    assert text.startswith("Over half of the class is flagged: 45 of 45.")
    assert "FLAGGED  Group 1: 45 documents share text" in text
    assert text.count("FLAGGED") == 1
    for part in ("and 5 more", "990 cases flagged in 1 group, among 45 documents", "--template"):
        assert part in text


def test_groups_name_their_authors_and_nobody_else():
    authors = {f"download.zip/{name}/essay.docx": name for name in ("Ann", "Bo", "Cy", "Di", "Ed")}
    ann, bo, cy, di, ed = authors
    pairs = [
        *(Pair(a, "r/web.pdf", 0.5, 0.5, 0, True, (), 0.5, b_is_source=True) for a in (cy, di)),
        Pair(ann, bo, 0.4, 0.4, 0.2, True, (), 0.3, 0.1),
        Pair(ann, ed, 0.02, 0.02, 0.01, False, ()),
    ]
    text = paired([essay(path, "text") for path in authors], pairs, {"authors": authors})
    _, rest, ring, article, _ = (" ".join(block.split()) for block in text.split("\n\n"))
    assert ring.startswith("FLAGGED Group 1: 2 authors share text score verbatim reworded")
    assert "Ann 40% 30% 10% Bo 20% " in ring
    assert "2 authors have text from a source" in article
    assert "<- web.pdf Cy 50% 50% 0% Di 50% 50% 0%" in article
    assert rest.startswith("Not flagged: 1 case that shares too little")
    assert not re.search(r"\bEd\b|essay.docx", text)


def test_a_member_below_the_threshold_comes_with_the_reason():
    results = [essay(name, "text") for name in ("long.txt", "short.txt")]
    text = paired(results, [Pair("long.txt", "short.txt", 0.4, 0.05, 0.4, True, ())])
    assert re.findall("listed as .*", text) == ["listed as this is 40% of short.txt"]


def test_a_source_from_an_earlier_download_goes_by_its_author():
    old = "2025.zip/Jo Old_7_assignsubmission_file/essay.docx"
    results = [essay(f"{number}.txt", SHARED, found(SHARED, old)) for number in range(4)]
    assert "<- Jo Old\n" in shown(results)
    assert all(part in shown(results[:1]) for part in ("<- Jo Old:7", old))
    pairs = [Pair("0.txt", old, 1, 1, 0, True, (), b_is_source=True)]
    assert "<- Jo Old\n" in paired(results, pairs)


def test_a_little_from_each_of_many_sources_is_not_passed_over():
    text = f"{SHARED} {ORIGINAL}" + " word" * 150
    result = essay("a", text, found(SHARED, "x"), found(ORIGINAL, "y"))
    pairs = [Pair("a", b, 0.07, 0.07, 0, False, (), b_is_source=True) for b in "xy"]
    assert re.search(r"only in total.*\n  a, from 2 sources +14%", paired([result], pairs))


def test_long_paths_are_shortened_to_fit():
    paths = [f"/home/t/{'the floods of the spring, ' * 3}{n}/final/essay.docx" for n in "wxyz"]
    results = [essay(path, SHARED, found(SHARED, paths[0])) for path in paths]
    for text in shown(results), paired(results, [Pair(*paths[:2], 1, 1, 1, True, ())]):
        assert max(map(len, text.splitlines())) <= 80
        assert all(f"{name}/final" in text for name in "wx")


def test_credit_is_totalled_and_text_in_two_sources_counts_once():
    result = essay("a", f"{SHARED} {QUOTE}", *(found(SHARED, s) for s in "xy"), found(QUOTE, "x"))
    *copied, quoted = result.passages
    result = replace(result, passages=(*copied, replace(quoted, quoted=True)))
    for text in shown([result]), paired([result], []):
        assert re.findall(r"^ +(\d+)  (.*quoted.*)", text, re.M) == [
            *(("13", "neither quoted nor cited"), ("0", "cited, not quoted")),
            *(("7", "quoted, not cited"), ("0", "quoted and cited")),
        ]


def test_common_wording_is_shown_once_with_its_spread():
    common = (Excluded(0, len(QUOTE), 1, 7, "common", documents=5),)
    results = [replace(essay(name, QUOTE), excluded=common) for name in "abcde"]
    for text in shown(results), paired(results, []):
        assert text.count(QUOTE) == text.count(f'in 5 documents: "{QUOTE}"') == 1


def test_a_translation_shows_its_sentences_side_by_side():
    ours, theirs = "La garza espera. Llega un pez.", "The heron waits. A fish comes."
    result = essay("a", ours, found(ours, "b", theirs, TRANSLATED))
    sentences = SentencePair(0, 16, 100, 116, 0.91), SentencePair(17, 30, 117, 130, 0.8)
    passage = replace(result.passages[0], source_start=100, sentences=sentences, similarity=0.86)
    text = " ".join(shown([replace(result, passages=(passage,))]).split())
    assert "translated, 6 words, 86% similar" in text
    assert "91% similar La garza espera. | The heron waits. -- 80% similar Llega un pez. |" in text


@pytest.mark.parametrize("kind", [PARAPHRASED, TRANSLATED])
def test_every_pair_of_sentences_shows_on_request_and_nothing_between_them(kind):
    rows = [(f"Own {number}.", f"Theirs {number}.") for number in range(3)]
    words, passage = by_meaning(kind, "b", *rows)
    results = [essay("a", f"First. {words}", (words, passage)), essay("b", "text")]
    pairs = [Pair("a", "b", 0.8, 0.8, 0.5, True, results[0].passages, 0.0, 0.8)]
    assert "and 1 more sentence." in shown(results[:1])
    assert f"has {kind} text" in paired(results, pairs)
    for text in shown(results[:1], FULL), paired(results, pairs, FULL):
        assert re.findall(r"(Own \d\.) +\| (.*)", text) == rows
        assert ASIDE not in text


def test_a_long_list_of_unchecked_files_is_shortened_only_on_the_terminal():
    failures = [Failure(f"scan{number}.pdf", "no text") for number in range(30)]
    view = {"skipped": [f"photo{number}.png" for number in range(30)]}
    text = shown(failures, view)
    assert all(part in text for part in ("scan0.pdf", "and 10 more", "photo0.png", "and 22 more"))
    text = shown(failures, view | {"is_file": True})
    assert (text.count(".pdf"), text.count(".png")) == (30, 30)


def last_screen(text):
    """What an 80 by 24 terminal still shows, above the prompt."""
    assert max(map(cells, text.splitlines())) <= 80
    return "\n".join(text.splitlines()[-23:])


@pytest.mark.parametrize("view", [VIEW, FULL])
@pytest.mark.parametrize("count", [1, 3, 6, 30])
def test_every_flagged_document_is_named_on_the_last_screen(view, count):
    lines = [f"{SHARED} number{number}" for number in range(25)]
    finds = [found(line, f"source{number}") for number, line in enumerate(lines)]
    results = [essay(f"essay{number}.txt", "\n".join(lines), *finds) for number in range(count)]
    end = last_screen(shown(results, view | {"skipped": ["photo.png"]}))
    assert all(result.document in end for result in results)
    assert "FLAGGED" in end or "Flagged: " in end


def test_every_group_is_named_on_the_last_screen():
    names = [f"student{number}" for number in range(24)]
    pairs = [Pair(a, b, 1, 1, 1, True, (), 1) for a, b in zip(names[::2], names[1::2])]
    end = last_screen(paired([essay(name, "text") for name in names], pairs))
    assert set(names) <= set(re.findall(r"student\d+", end))


def test_a_paste_with_a_few_edits_is_called_near_verbatim():
    edited = essay("a", REWRITE, found(REWRITE, "b", ORIGINAL, similarity=0.93))
    for text in shown([edited]), shown([edited] * 4):
        assert "near-verbatim" in text
        assert "100% reworded" not in text and "0% verbatim" not in text
    assert "\n  100% near-verbatim\n" in shown([edited])
    assert "near-verbatim" not in shown([COPIED])


def test_a_clean_result_says_once_what_was_not_looked_for():
    clean = [essay(f"{number}.txt", "text") for number in range(3)]
    assert shown(clean).count("--deep") == paired(clean, []).count("--deep") == 1
    assert "--deep" not in shown(clean, {"model": object()}) + shown([COPIED])
    assert "--verbatim-only" in shown(clean, {"verbatim_only": True})
