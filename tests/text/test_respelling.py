"""Spellings of one word have one hash, and no hashing version moves a token."""

import hashlib
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.text.respelling import han_spellings
from plagcheck.text.shingles import clean_texts
from plagcheck.text.tokens import tokenize

SPELLINGS = {
    "hebrew points": ("הַיֶּלֶד שָׁתָה מַ֫יִם", "הילד שתה מים"),
    "hebrew presentation forms": ("\ufb2aלום \ufb31ית", "שלום בית"),
    "arabic vowels": ("كَتَبَ الطَّالِبُ هٰذَا دَرْسًا", "كتب الطالب هذا درسا"),
    "arabic hamza": ("أحمد إلى آخر", "احمد الي اخر"),
    "persian": ("یک کتاب خانۀ ۱۴۰۲", "يك كتاب خانه ١٤٠٢"),
    "russian": ("Ёж ещё идёт", "Еж еще идет"),
    "russian with a latin look-alike": ("жильë дешево", "жилье дешево"),
    "romanian": ("Știință și țară", "Ştiinţă şi ţară"),
    "chinese": ("他們看著裡面乾淨的頭髮", "他们看着里面干净的头发"),
    "hong kong chinese": ("衞生 裏面 啓發", "卫生 里面 启发"),
}


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(("one", "other"), SPELLINGS.values(), ids=SPELLINGS)
def test_spellings_match_under_the_new_rules_and_not_under_the_old(one, other, form):
    one = unicodedata.normalize(form, one)
    assert tokenize(one).hashes.tolist() == tokenize(other).hashes.tolist()
    assert clean_texts([one]) == clean_texts([other])
    assert clean_texts([one], hashing=1) != clean_texts([other], hashing=1)


@pytest.mark.parametrize("pair", ["café cafe", "мой мои", "naïve naive", "कि क", "țara tara"])
def test_other_marks_still_tell_words_apart(pair):
    assert len(set(tokenize(pair).hashes.tolist())) == 2


@given(st.lists(st.text("aёë ș'\u0308אשׁ\u05b8\ufb2aاى\u064e\u0651\u0654\ufe70\ufdfa們か\u200b.")))
def test_every_version_puts_the_same_tokens_in_the_same_places(texts):
    old, new = tokenize(texts, 1), tokenize(texts)
    for column in ("starts", "ends", "bounds", "sizes"):
        assert getattr(old, column).tolist() == getattr(new, column).tolist()
    assert len(old) == len(new)
    assert (new.spellings.ends > new.spellings.starts).all()


def test_the_han_table_is_the_one_that_saved_files_were_hashed_with():
    table = repr(sorted(han_spellings().items())).encode()
    assert hashlib.sha256(table).hexdigest()[:16] == "499b3f894f3e3b57"
