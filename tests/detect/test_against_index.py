"""Finding the sources in an index, and the scores that follow."""

import random

import pytest
from prose import (
    BEES,
    CLOSING,
    DANCE,
    JOBS,
    LENS,
    LENS_REWORDED,
    LIGHTS,
    OPENING,
    TIDES,
    aligned,
    quoted,
    sample,
)
from running import ROOT, write

from plagcheck import Document, build_index
from plagcheck.classroom.pairing import find_pairs
from plagcheck.detect.align import lexical
from plagcheck.detect.settings import Settings
from plagcheck.index.job import Job


def noise(seed, words):
    """Lines of made-up words that no two seeds share."""
    choices = random.Random(seed).choices
    made = ["".join(choices("bcdfghjklmnpqrstvwxz", k=7)) for _ in range(words)]
    return "".join(" ".join(made[at : at + 10]) + ".\n" for at in range(0, words, 10))


@pytest.fixture
def index():
    return build_index(
        [Document("bees", BEES), Document("lights", LIGHTS), Document("tides", TIDES)]
    )


def test_check_and_align_give_the_same_passages(index):
    suspect = f"{OPENING} {DANCE} {CLOSING} {LENS_REWORDED}"
    expected = quoted(aligned(suspect, BEES)) + quoted(aligned(suspect, LIGHTS))
    assert quoted(index.check_text(suspect)) == expected
    assert [kind for kind, _ in expected] == ["verbatim", "reworded"]


def test_a_source_is_found_without_one_shared_ngram(index):
    words = DANCE.split()
    words[1::4] = ["so"] * len(words[1::4])
    result = index.check_text(" ".join(words))
    assert result.containment < 0.1
    assert [source.source for source in result.sources] == ["bees"]


def test_one_sentence_is_found_in_a_corpus_of_one_document():
    sentence = DANCE.split(". ")[0] + "."
    result = build_index(Document("only", DANCE)).check_text(f"{OPENING} {sentence} {CLOSING}")
    assert quoted(result) == [("verbatim", sentence)]


def test_a_passage_deep_in_a_long_source_has_the_right_place():
    before = noise(1, 30_000)
    book = f"{before}{LENS}\n{noise(2, 30_000)}"
    (passage,) = build_index(Document("book", book)).check_text(LENS_REWORDED).passages
    assert book[passage.source_start : passage.source_end] == LENS
    assert passage.source_line == before.count("\n") + 1


def test_a_copy_longer_than_a_block_is_one_passage():
    book = noise(1, 30_000)
    copy = book[book.index("\n", 50_000) + 1 : book.index("\n", 150_000)]
    assert quoted(build_index(Document("book", book)).check_text(copy)) == [("verbatim", copy)]


@pytest.mark.parametrize("text", ["Four words are enough", BEES], ids=["short", "long"])
def test_a_text_scores_1_against_itself(text):
    assert build_index(Document("self", text)).check_text(text).score == 1


def test_a_text_shorter_than_an_ngram_scores_0_with_a_note(index):
    result = index.check_text("A honeybee colony")
    assert (result.score, [note.code for note in result.notes]) == (0, ["too-short"])


def test_a_text_shorter_than_a_passage_is_not_flagged_for_being_in_a_longer_one(index):
    result = index.check_text("A worker changes jobs as she ages.")
    assert (result.score, [note.code for note in result.notes]) == (0, ["too-short"])


def test_a_tiny_corpus_is_aligned_even_without_a_clue():
    source = "An old red fox ran by the big elm, hid in a dry pit, ate a fat hen and lay in sun."
    suspect = "An old fox ran to the big elm, sat in the dry pit, ate one fat hen, then lay in sun."
    assert build_index(Document("fox", source)).check_text(suspect).score == 1


@pytest.mark.parametrize(("ngram", "unit"), [(1, "word"), (3, "char"), (4, "char"), (2, "word")])
def test_a_filter_of_short_ngrams_flags_copies_and_no_honest_text(ngram, unit):
    index = build_index(ROOT / "data/corpus", filter_only=True, ngram=ngram, unit=unit)
    assert index.check_text(sample("suspects/original.txt")).score == 0
    assert index.check_text(BEES).score == 1
    copy = index.check_text(f"{OPENING} {JOBS} {DANCE} {CLOSING}")
    assert copy.flagged or [note.code for note in copy.notes] == ["filter-too-full"]


def test_standard_input_is_no_partner_of_itself():
    assert find_pairs([Document("-", BEES), Document("b", TIDES)], Settings(), Job())[2] == []


def test_text_in_several_sources_gives_a_passage_for_each_and_counts_once():
    index = build_index([Document("part", DANCE), Document("both", f"{JOBS} {TIDES} {DANCE}")])
    result = index.check_text(f"{DANCE} {OPENING} {JOBS}")
    assert [source.source for source in result.sources] == ["both", "part"]
    assert len(result.passages) == 3
    assert result.score == result.sources[0].score < 1


def test_flagged_means_above_the_threshold(index):
    score = index.check_text(suspect := f"{OPENING} {DANCE}").score
    assert not index.check_text(suspect, threshold=score).flagged
    assert index.check_text(suspect, threshold=score - 0.001).flagged


def test_a_filter_that_says_yes_to_half_of_all_text_accuses_no_one():
    result = build_index(Document("bees", BEES), filter="bloom", fpr=0.6).check_text(TIDES)
    assert result.containment > 0.3
    assert result.passages == ()


def test_skip_self_still_finds_another_file_with_the_same_text():
    write("set/a.txt", BEES), write("set/twin.txt", BEES), write("set/c.txt", TIDES)
    index = build_index("set")
    assert [s.source for s in index.check("./set/a.txt", skip_self=True).sources] == [
        "set/twin.txt"
    ]
    assert index.check("set/c.txt", skip_self=True).score == 0


def test_a_header_in_every_source_lists_a_bounded_number_and_hides_no_other():
    sources = [Document(f"memo{n}", f"{OPENING}\n{noise(n, 20)}") for n in range(300)]
    index = build_index([*sources, Document("last", f"{OPENING} {DANCE}")])
    result = index.check_text(f"{OPENING} {CLOSING} {DANCE}")
    assert result.sources[0].source == "last"
    assert len(result.sources) < 250
    assert "many-sources" in [note.code for note in result.notes]


def test_pairs_aligns_only_documents_with_something_in_common(monkeypatch):
    calls, align = [], lexical.verbatim_runs
    monkeypatch.setattr(
        lexical, "verbatim_runs", lambda *given, **more: calls.append(1) or align(*given, **more)
    )
    documents = [Document(f"essay{n}", noise(n, 200)) for n in range(60)]
    documents += [Document("whole", BEES), Document("part", DANCE)]
    *_, (pair,) = find_pairs(documents, Settings(), Job())
    assert (pair.a, pair.b, pair.b_score) == ("whole", "part", 1)
    assert 0.1 < pair.a_score < 0.3
    assert len(calls) < len(documents)


def test_pairs_in_a_class_leave_out_the_assignment():
    task = Document("task", (ROOT / "data/assignment.txt").read_text(encoding="utf-8"))
    *_, pairs = find_pairs([ROOT / "data/class"], Settings(templates=(task,)), Job())
    assert sorted(pair.a[-6:-4] + pair.b[-6:-4] for pair in pairs) == ["0204", "0205", "0405"]


def test_an_emptied_index_says_that_it_is_empty(index):
    index.remove("bees", "lights", "tides")
    assert [note.code for note in index.check_text(DANCE).notes] == ["empty-index"]
