from hypothesis import given, settings
from hypothesis import strategies as st

from plagcheck.readers.document import Document
from plagcheck.study import naive
from plagcheck.study.comparison import ALL_METHODS, compare, leading_ngrams
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.tokens import tokenize

WORDS = st.lists(st.sampled_from(["a", "bee", "sea", "délta", "e"]), max_size=30)


@given(WORDS, WORDS)
def test_naive_matcher_agrees_with_a_set(source, suspect):
    assert naive.naive_matches(source, suspect).tolist() == [w in set(source) for w in suspect]


def test_naive_matcher_tries_every_position():
    tried = []

    class Watched(str):
        def __eq__(self, other):
            tried.append(other)
            return True

    naive.naive_matches([Watched(n) for n in range(7)], ["x", "y", "z"])
    assert len(tried) == 21


@settings(max_examples=15)
@given(WORDS, WORDS, st.sampled_from([0.01, 0.5, 0.99]), st.sampled_from(["word", "char"]))
def test_scores_differ_by_false_positives_alone_and_never_exceed_one(source, suspect, fpr, unit):
    documents = Document("a", " ".join(source)), Document("b", " ".join(suspect))
    trials = compare(documents, NgramSpec(2, unit), everything=True, fpr=fpr).trials
    assert tuple(trial.method for trial in trials) == ALL_METHODS
    truth = trials[0]
    for trial in trials:
        assert trial.matches == truth.matches + trial.false_positives
        assert truth.containment <= trial.containment <= 1
        assert truth.jaccard <= trial.jaccard <= 1
        if trial.method in ("naive", "set", "exact"):
            assert trial.false_positives == 0


@given(WORDS, st.integers(1, 30), st.sampled_from(["word", "char"]))
def test_a_limit_keeps_the_first_ngrams_whole(words, limit, unit):
    text, spec = " ".join(words), NgramSpec(3, unit)
    everything = list(spec.of(tokenize(text), spelled=True).strings())
    side = leading_ngrams(Document("a", text), spec, limit)
    assert side.strings == everything[:limit]
    assert side.cut == (len(everything) > limit)


@given(st.integers(0, 10**8), st.integers(0, 10**8))
def test_the_limit_on_offer_is_affordable(source, suspect):
    limit = naive.affordable_limit(source, suspect)
    assert limit >= 20_000
    assert naive.naive_steps(min(source, limit), min(suspect, limit)) <= naive.MAX_STEPS
