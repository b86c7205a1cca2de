import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.errors import SettingError
from plagcheck.text.shingles import clean_texts, dropped_words, shingle


def test_cleaning_leaves_lower_case_words_singly_spaced():
    texts = ["  Don't STOP,\n me… now! ", "?!", "", "Ünï ＡＢ", "今天，天气 很好 ok"]
    assert clean_texts(texts) == ["dont stop me now", "", "", "ünï ab", "今天天气很好 ok"]


def test_english_stop_words_spare_opinions_and_negations():
    texts = ["It is a great product, and it works", "It's not good", "This is it."]
    assert clean_texts(texts, dropped_words("en")) == ["great product works", "not good", ""]


def test_stop_words_of_other_languages_are_folded_like_the_text():
    assert clean_texts(["Daß der Hund ÜBER die Brücke"], dropped_words("de")) == ["hund brücke"]


@pytest.mark.parametrize("language", ["xx", "(", "", "ja", "zh"])
def test_a_language_without_usable_stop_words_is_refused(language):
    with pytest.raises(SettingError, match="--keep-stopwords"):
        dropped_words(language)


@given(st.lists(st.text(max_size=12), max_size=6))
def test_a_text_is_cleaned_the_same_alone_and_among_others(texts):
    dropped = dropped_words("en")
    assert clean_texts(texts, dropped) == [clean_texts([text], dropped)[0] for text in texts]


@given(st.lists(st.text("abя天😀", max_size=12), max_size=6), st.integers(1, 6))
def test_hashes_stand_one_to_one_for_shingles(texts, size):
    shingles = shingle(texts, size)
    sets, seen = shingles.as_sets(), set()
    for number, text in enumerate(texts):
        padded = text and text.ljust(size)
        strings = [padded[at : at + size] for at in range(len(padded) - size + 1)]
        hashes = shingles.of(number).tolist()
        assert sets.of(number).tolist() == sorted(set(hashes))
        seen |= set(zip(strings, hashes, strict=True))
    assert len(seen) == len(dict(seen)) == len(set(dict(seen).values()))
