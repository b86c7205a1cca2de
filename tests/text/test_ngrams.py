"""N-grams of words and characters."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from languages import TEXTS
from making import words

from plagcheck.errors import SettingError
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.tokens import tokenize

TEXT_LISTS = st.lists(st.text("abé ,", max_size=25), max_size=3)


@given(TEXT_LISTS, st.integers(1, 5), st.sampled_from(["word", "char"]))
def test_ngrams_are_the_plain_windows_and_never_cross_documents(texts, size, unit):
    expected = []
    for text in texts:
        units, gap = (words(text).split(), " ") if unit == "word" else (words(text), "")
        expected += [gap.join(units[at : at + size]) for at in range(len(units) - size + 1)]
    ngrams = NgramSpec(size, unit).of(tokenize(texts), spelled=True)
    assert list(ngrams.strings()) == expected
    hashes = ngrams.hashes.tolist()
    assert len(set(zip(expected, hashes))) == len(set(expected)) == len(set(hashes))


@pytest.mark.parametrize("unit", ["word", "char"])
@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_text_keeps_its_ngrams_beside_other_scripts(text, unit):
    spec = NgramSpec(4, unit)
    alone = spec.of(tokenize(text)).hashes.tolist()
    among = spec.of(tokenize([TEXTS["thai"], f"{TEXTS['chinese']} {text}"])).hashes.tolist()
    assert len(alone) >= 8
    assert among[-len(alone) :] == alone


def test_an_ngram_without_spaces_holds_about_as_much_as_one_in_english():
    first = [
        next(NgramSpec().of(tokenize(text), spelled=True).strings())
        for text in ("河" * 9, "か" * 20)
    ]
    assert list(map(len, first)) == [6, 12]


@pytest.mark.parametrize("settings", [(0, "word"), (10**6, "word"), (4, "line")])
def test_impossible_ngrams_are_refused(settings):
    with pytest.raises(SettingError):
        NgramSpec(*settings)
