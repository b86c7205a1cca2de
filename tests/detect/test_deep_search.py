"""--deep finds paraphrases and translations, shows why, and takes nothing away."""

import shutil

import pytest
from meanings import PARAPHRASE, PARAPHRASED, TRANSLATED, TRANSLATION, needs_model
from prose import BEES, DANCE, LIGHTS, ON_BEES, OPENING, TIDES, aligned, paragraphs, quoted, sample
from running import ROOT, plagcheck, write

from plagcheck import Document, PlagcheckError, build_index, open_index

pytestmark = needs_model
CORPUS, SUSPECTS = ROOT / "data/corpus", ROOT / "data/suspects"
ON_TIDES = "\n\n".join(paragraphs("corpus/tides.txt")[1:3])


@pytest.fixture
def index():
    return build_index(CORPUS, deep=True)


@pytest.mark.parametrize(
    ("text", "found", "source"),
    [
        (PARAPHRASED, ("paraphrased", PARAPHRASE), "tides.txt"),
        (TRANSLATED, ("translated", TRANSLATION), "sourdough.txt"),
    ],
    ids=["paraphrased", "translated"],
)
def test_meaning_finds_what_words_miss_with_its_sentences(index, text, found, source):
    assert not index.check_text(text).flagged
    original = sample(f"corpus/{source}")
    for result in index.check_text(text, deep=True), aligned(text, original, deep=True):
        assert quoted(result) == [found]
        assert result.reworded_score == result.score > 0.5
        (passage,) = result.passages
        assert len(passage.sentences) == 7
        assert all(0.4 <= pair.similarity < 1 for pair in passage.sentences)
        spans = [original[pair.source_start : pair.source_end] for pair in passage.sentences]
        assert " ".join(spans).split() == passage.source_text.split()


@pytest.mark.parametrize("text", [ON_BEES, sample("suspects/original.txt"), "", "Tides.", "\ud800"])
def test_the_same_topic_is_no_copying(index, text):
    assert index.check_text(text, deep=True).passages == ()
    assert aligned(text, BEES, deep=True).passages == aligned(BEES, text, deep=True).passages == ()


@pytest.mark.parametrize("text", [sample("suspects/copied.txt"), f"{DANCE} {OPENING} {PARAPHRASE}"])
def test_no_lexical_passage_is_lost_or_overlapped(index, text):
    before, after = (index.check_text(text, deep=deep).passages for deep in (False, True))
    assert before and set(before) <= set(after)
    assert all(a.end <= b.start for a, b in zip(after, after[1:]))


def test_a_pasted_sentence_or_a_disguise_hides_no_paraphrase(index):
    pasted = f"{ON_TIDES.partition('. ')[0]}. {PARAPHRASE.partition('. ')[2]}"
    for text in pasted, PARAPHRASE.replace("o", "\u043e"), PARAPHRASE.replace("ea", "e\u200ba"):
        assert index.check_text(text, deep=True).score == 1


def test_a_writers_own_sentences_between_paraphrased_ones_stay_out(index):
    text = PARAPHRASE.replace(". ", ". Her dog ate my sandwich while I was reading. ")
    result = index.check_text(text, deep=True)
    assert result.flagged and not any("sandwich" in each for _, each in quoted(result))


def test_a_paragraph_is_found_in_a_long_source():
    source = "\n\n".join([*[BEES, LIGHTS] * 8, TIDES, *[LIGHTS, BEES] * 8])
    index = build_index(Document("long", source), deep=True)
    for result in index.check_text(PARAPHRASED, deep=True), aligned(PARAPHRASED, source, deep=True):
        (passage,) = result.passages
        assert source[passage.source_start : passage.source_end] == ON_TIDES


def test_a_paraphrase_of_the_template_is_excluded(index):
    result = index.check_text(PARAPHRASED, deep=True, template=Document("task", ON_TIDES))
    assert (result.score, {each.reason for each in result.excluded}) == (0, {"template"})


def test_a_baseline_accepts_a_translation():
    shutil.copy(SUSPECTS / "translated.txt", "essay.txt")
    command = "check", "essay.txt", "--against", CORPUS, "--deep"
    assert plagcheck(*command, "--write-baseline", "known.json").code == 0
    assert plagcheck(*command, "--baseline", "known.json").code == 0
    run = plagcheck(*command)
    assert run.code == 1 and "masa madre" in run.out and "small ecosystem" in run.out


def test_updates_and_shards_answer_as_a_fresh_build_does(index):
    expected = index.check_text(TRANSLATED, deep=True).passages
    first, *rest = sorted(CORPUS.iterdir())
    for name, options in ("one.plag", {}), ("shards", {"shard_size": 5000}):
        changed = build_index([Document("gone", TIDES), first], name, deep=True, **options)
        changed.add(rest)
        changed.remove("gone")
        assert changed.check_text(TRANSLATED, deep=True).passages == expected
        assert [s.source for s in changed.check_text(PARAPHRASED, deep=True).sources] == [
            (CORPUS / "tides.txt").as_posix()
        ]


def test_a_saved_index_with_gists_still_answers():
    index = open_index(ROOT / "tests/saved/v2-deep.plag")
    assert [each.kind for each in index.check_text(TRANSLATED, deep=True).passages] == [
        "translated"
    ]


def test_pairs_finds_a_paraphrase_at_any_number_of_jobs():
    shutil.copytree(CORPUS, "set")
    write("set/mine.txt", PARAPHRASED)
    write("plagcheck.toml", "deep = true")
    one, two = (
        plagcheck("pairs", "set", "--format", "json", "-j", jobs).records for jobs in (1, 2)
    )
    assert one == two
    assert [(pair["a"], pair["b"], pair["flagged"]) for pair in one] == [
        ("set/mine.txt", "set/tides.txt", True)
    ]
    assert plagcheck("pairs", "set", "--verbatim-only").code == 0


def test_an_index_without_gists_says_how_to_build_one():
    for options in {}, {"filter_only": True}:
        with pytest.raises(PlagcheckError, match=r"plagcheck (add|build CORPUS) --deep"):
            build_index(CORPUS, **options).check_text(PARAPHRASED, deep=True)
    with pytest.raises(PlagcheckError, match="--filter-only"):
        build_index(CORPUS, filter_only=True, deep=True)
