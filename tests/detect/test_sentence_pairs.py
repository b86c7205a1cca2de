"""Each sentence of a reworded passage stands beside its own counterpart."""

import random

import pytest
from essays import LENS_RETOLD
from prose import DANCE, JOBS, LENS, LENS_REWORDED, NECTAR, TIDES
from running import plagcheck, write

from plagcheck import align
from plagcheck.detect.score.sentence_pairs import with_sentence_pairs
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match
from plagcheck.readers.document import Document

SENTENCES = [f"{each.rstrip('.')}." for each in f"{JOBS} {DANCE} {NECTAR}".split(". ")]
SENTENCES = [each for each in SENTENCES if 8 < len(each.split()) < 45]


def edited(sentence):
    words = sentence.split()
    return " ".join([*words[:3], "indeed", *words[4:]])


def pairs_of(ours, theirs):
    write("ours.txt", ours)
    write("theirs.txt", theirs)
    return [
        (ours[each.start : each.end], theirs[each.source_start : each.source_end], each.similarity)
        for passage in align("ours.txt", "theirs.txt").passages
        for each in passage.sentences
    ]


@pytest.mark.parametrize("seed", range(3))
def test_sentences_find_their_counterparts_in_any_order(seed):
    shuffled = random.Random(seed).sample(SENTENCES, len(SENTENCES))
    pairs = pairs_of(" ".join(map(edited, shuffled)), " ".join(SENTENCES))
    originals = {edited(each): each for each in SENTENCES}
    assert len(pairs) > len(SENTENCES) / 2
    assert [theirs for _, theirs, _ in pairs] == [originals[ours] for ours, _, _ in pairs]


def test_an_identical_sentence_stands_beside_its_twin_and_is_called_identical():
    ours = [edited(SENTENCES[0]), SENTENCES[1], edited(SENTENCES[2])]
    pairs = pairs_of(" ".join(ours), " ".join(SENTENCES))
    assert [similarity == 1 for *_, similarity in pairs] == [False, True, False]
    assert pairs[1][:2] == (SENTENCES[1], SENTENCES[1])
    shown = plagcheck("align", "ours.txt", "theirs.txt", "--passages").out
    assert shown.count("-- identical") == 1 and shown.count("[indeed]") == 2


def test_a_match_with_the_wrong_source_span_moves_to_its_twin():
    ours = AnalysedText.of(Document("ours", SENTENCES[0]))
    theirs = AnalysedText.of(Document("theirs", f"{SENTENCES[0]} {TIDES}"))
    wrong = Finding(Match(0, len(ours), len(ours), len(theirs)), "theirs", theirs)
    assert with_sentence_pairs(wrong, ours).match.source_span == (0, len(ours))


def test_a_counterpart_that_is_cut_to_the_match_has_the_similarity_of_what_is_left():
    first, second = ([f"{letter}{n}x" for n in range(20)] for letter in "AB")
    changed = [*second[:15], *(f"new{n}" for n in range(5))]
    ours, theirs = (
        AnalysedText.of(Document("text", f"{' '.join(first)}. {' '.join(words)}."))
        for words in (changed, second)
    )
    cut = Finding(Match(0, 40, 0, 23), "theirs", theirs)
    assert [pair.source_span for pair in with_sentence_pairs(cut, ours).match.sentences] == [
        (0, 20)
    ]


def test_a_long_copy_that_drifts_keeps_its_counterparts():
    draw = random.Random(0)
    theirs = [
        " ".join(f"w{draw.randrange(5000)}" for _ in range(14)).capitalize() + "."
        for _ in range(900)
    ]
    kept = theirs[:300] + [each for at, each in enumerate(theirs[300:]) if at % 4]
    pairs = pairs_of(" ".join(map(edited, kept)), " ".join(theirs))
    assert [each for _, each, _ in pairs] == kept


def test_a_loose_rewording_keeps_its_source_span_and_a_short_remnant_does_not():
    def source_span(words):
        ours = AnalysedText.of(Document("ours", words))
        whole = Finding(Match(0, len(ours), 0, len(theirs)), "theirs", theirs)
        return with_sentence_pairs(whole, ours).match.source_span

    theirs = AnalysedText.of(Document("theirs", f"{LENS} {TIDES}"))
    assert source_span(LENS_RETOLD) == (0, len(theirs))
    start, end = source_span(LENS_REWORDED.partition(". ")[0])
    assert start == 0 and end == len(LENS.partition(". ")[0].split())
