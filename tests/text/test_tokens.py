"""Words, their offsets and their hashes, in any script."""

import re
import unicodedata

import mmh3
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from languages import TEXTS
from making import words

from plagcheck.text.lines import Excerpt
from plagcheck.text.tokens import tokenize

TRICKY = "aeiIİıßﬁ½аоΣς漢かﾞก้क्ि한\u1100\u1161\u0301\u0323\u0344\u200b\u00ad'’ .\n𝐚"
ANY_TEXT = st.one_of(st.text(), st.text(TRICKY))
every_language = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)


def spelled(text):
    tokens = tokenize(text)
    return tokens.words(np.arange(len(tokens)))


@given(ANY_TEXT)
def test_word_hashes_equal_mmh3(text):
    expected = [mmh3.hash64(word, signed=False)[0] for word in spelled(text)]
    assert tokenize(text).hashes.tolist() == expected


@given(st.text("abXYéß09' .,-_\n"))
def test_words_and_offsets_equal_those_of_a_plain_regular_expression(text):
    found = list(re.finditer(r"[^\W_]+(?:'[^\W_]+)*", text))
    tokens = tokenize(text)
    assert list(zip(tokens.starts.tolist(), tokens.ends.tolist())) == [f.span() for f in found]
    assert spelled(text) == [f[0].replace("'", "").casefold().encode() for f in found]


@given(st.lists(ANY_TEXT, max_size=4))
def test_a_text_has_the_same_tokens_alone_as_in_a_batch(texts):
    batch = tokenize(texts)
    for number, text in enumerate(texts):
        alone, own = tokenize(text), slice(*batch.bounds[number : number + 2])
        assert batch.hashes[own].tolist() == alone.hashes.tolist()
        assert (batch.starts[own] - batch.text_starts[number]).tolist() == alone.starts.tolist()
        assert (batch.ends[own] - batch.text_starts[number]).tolist() == alone.ends.tolist()


@given(st.text("aeu \u0301\u0323\u0308\u0304\u0327", max_size=25))
def test_any_pile_of_marks_is_composed_as_unicodedata_does(text):
    assert words(text) == " ".join(unicodedata.normalize("NFKC", text).split())


def test_latin_in_one_text_does_not_change_the_look_alikes_of_another():
    assert spelled(["a", "λА"])[1:] == spelled("λА")


def test_marks_that_begin_a_text_stay_out_of_the_text_before():
    assert tokenize(["one", "\u0301\u0323two"]).bounds.tolist() == [0, 1, 2]


@given(ANY_TEXT)
def test_offsets_are_in_order_and_within_the_text(text):
    tokens = tokenize(text)
    assert np.all((tokens.starts >= 0) & (tokens.starts < tokens.ends) & (tokens.ends <= len(text)))
    assert np.all(np.diff(tokens.starts) >= 0)


@every_language
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_offsets_frame_the_token_in_the_original(text, form):
    text = "😀 " + unicodedata.normalize(form, text)
    tokens = tokenize(text)
    for word, start, end in zip(spelled(text), tokens.starts, tokens.ends):
        # The Thai vowel am is one character that cleaning splits between two tokens.
        assert spelled(text[start:end]) == [word] or "ำ" in text[start:end]


@every_language
def test_case_and_composition_never_matter(text):
    for variant in (text.upper(), text.lower(), unicodedata.normalize("NFD", text.upper())):
        assert spelled(variant) == spelled(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Don't, don’t, don‘t 'quote' well-known a_b", "dont dont dont quote well known a b"),
        ("ΟΔΟΣ οδος", "οδοσ οδοσ"),
        ("İZMİR izmir IŞIK ışık", "izmir izmir işik işik"),
        ("Straße ﬁnal", "strasse final"),
        ("किताबें पढ़ीं।", "किताबें पढ़ीं"),
        ("كتـــاب", "كتاب"),
        ("ﾊﾟﾝ", "パン"),
    ],
)
def test_words_are_cleaned_as_documented(text, expected):
    assert words(text) == expected


def test_scripts_without_spaces_go_by_character_with_their_marks():
    assert [each.decode() for each in spelled("河边abc ที่นา")] == ["河", "边", "abc", "ที่", "น", "า"]


def test_lines_end_in_any_convention_and_pages_at_form_feeds():
    excerpt = Excerpt("a\nb\r\nc\rd\fe", page=1)
    places = [excerpt.text.index(letter) for letter in "abcde"]
    assert [excerpt.line_at(at) for at in places] == [1, 2, 3, 4, 4]
    assert [excerpt.page_at(at) for at in places] == [1, 1, 1, 1, 2]
