"""Disguises are undone and reported; honest text is left alone."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from languages import TEXTS
from making import words

from plagcheck.text.disguises import disguise_notes
from plagcheck.text.notes import INVISIBLES, LOOKALIKES

ENGLISH, RUSSIAN, GREEK = TEXTS["english"], TEXTS["russian"], TEXTS["greek"]


def swapped(text, old, new):
    return text.translate(str.maketrans(old, new))


def shifted(first):
    return "".join(chr(first + ord(c) - ord("a")) if c.islower() else c for c in ENGLISH)


DISGUISED = {
    "cyrillic in english": (ENGLISH, swapped(ENGLISH, "aeopcy", "аеорсу"), LOOKALIKES),
    "cyrillic capitals": (ENGLISH, swapped(ENGLISH.upper(), "TBHEAK", "ТВНЕАК"), LOOKALIKES),
    "greek in english": (ENGLISH, swapped(ENGLISH, "ov", "ον"), LOOKALIKES),
    "one letter": (ENGLISH, ENGLISH.replace("boat", "bоat"), LOOKALIKES),
    "a whole word": ("take a copy of it", "take а сору of it", LOOKALIKES),
    "latin in russian": (RUSSIAN, swapped(RUSSIAN, "аеорсу", "aeopcy"), LOOKALIKES),
    "latin in greek": (GREEK, swapped(GREEK, "ορ", "op"), LOOKALIKES),
    "full width": (ENGLISH, shifted(0xFF41), LOOKALIKES),
    "mathematical": (ENGLISH, shifted(0x1D41A), LOOKALIKES),
    "zero width": (ENGLISH, "\u200b".join(ENGLISH), INVISIBLES),
    "soft hyphens": (ENGLISH, ENGLISH.replace("er", "e\u00adr"), INVISIBLES),
    "joiners": (RUSSIAN, RUSSIAN.replace("а", "а\u200d"), INVISIBLES),
    "joiners in chinese": (TEXTS["chinese"], "\u2060".join(TEXTS["chinese"]), INVISIBLES),
    "zero width in chinese": (TEXTS["chinese"], "\u200b".join(TEXTS["chinese"]), INVISIBLES),
    "zero width in korean": (TEXTS["korean"], "\u200b".join(TEXTS["korean"]), INVISIBLES),
    "zero width in arabic": (TEXTS["arabic"], "\u200b".join(TEXTS["arabic"]), INVISIBLES),
    "thin spaces": (ENGLISH, ENGLISH.replace(" ", "\u2009"), INVISIBLES),
    "blank letters": (ENGLISH, ENGLISH.replace(" ", "\u3164"), INVISIBLES),
    "no-break spaces": (ENGLISH, ENGLISH.replace(" ", "\u00a0"), INVISIBLES),
}
HONEST = [
    *TEXTS.values(),
    *map(str.upper, TEXTS.values()),
    " ".join(TEXTS.values()),
    "Он купил iPhone и IT-компанию, а она — PDF с DVD. Витамин C и группа A.",
    "Bсе лодки ушли. Oни вернутся. Hо не скоро. Tам шторм. Pека шумит. Kто знает. " * 3,
    "TNFα and NF-κB rose by 5 µg, with α = 0.05 and 𝑥 > 0.",
    "The word сор means litter, and мусор does too.",
    "Prix\u00a0: 10\u202f000\u00a0€, dit M.\u00a0Roux.",
    "これはＰＤＦという形式のファイルです。",
    "เรือ\u200bออก\u200bก่อน\u200bรุ่ง\u200bเช้า",
    "A family 👩\u200d👩\u200d👧 and a heart ❤\ufe0f.",
]


@pytest.mark.parametrize(("plain", "disguised", "code"), DISGUISED.values(), ids=DISGUISED)
def test_a_disguise_is_undone_and_noted(plain, disguised, code):
    assert words(disguised) == words(plain)
    assert {note.code for note in disguise_notes(disguised)} == {code}


@pytest.mark.parametrize("text", HONEST)
def test_honest_text_gets_no_note(text):
    assert disguise_notes(text) == []


def test_a_note_gives_its_places():
    text = "an honest line\r\nthe bоat and the rоpe"
    (note,) = disguise_notes(text)
    assert (note.line, note.start, [text[a:b] for a, b in note.places]) == (2, 21, ["о", "о"])


@given(st.text("aoexаоеждοαλ漢ａ𝐚\u200b\u0301\u00a0\u2003 \n"))
def test_places_always_lie_within_the_text(text):
    for note in disguise_notes(text):
        assert all(0 <= start < end <= len(text) for start, end in note.places)


def test_letters_shown_backwards_are_noted():
    assert [note.code for note in disguise_notes("the \u202eruobrah\u202c opens")] == [INVISIBLES]
