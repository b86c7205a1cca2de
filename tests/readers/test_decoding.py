"""Encodings."""

import pytest
from languages import TEXTS
from making import codes, read, refusal

from plagcheck.errors import SettingError
from plagcheck.readers.document import ReadOptions


@pytest.mark.parametrize("mark", ["\ufeff", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_with_or_without_a_mark_and_line_ends_stay(encoding, mark):
    for sentence in TEXTS.values():
        text = f"{sentence}\r\n{sentence}\r{sentence}\n"
        document = read("a.txt", (mark + text).encode(encoding))
        assert (document.text, document.notes) == (text, ())


@pytest.mark.parametrize(
    ("language", "encoding"),
    [
        ("french", "cp1252"),
        ("german", "cp1252"),
        ("turkish", "cp1254"),
        ("russian", "cp1251"),
        ("russian", "koi8-r"),
        ("greek", "cp1253"),
        ("arabic", "cp1256"),
        ("hebrew", "cp1255"),
        ("thai", "cp874"),
        ("chinese", "gb18030"),
        ("japanese", "shift_jis"),
        ("japanese", "iso2022_jp"),
        ("korean", "cp949"),
    ],
)
def test_legacy_code_pages_are_detected(language, encoding):
    text = f"{TEXTS[language]}\n" * 3
    assert read("a.txt", text.encode(encoding)).text == text


def test_a_guess_is_noted_and_the_option_overrules_it():
    data = TEXTS["russian"].encode("cp1251")
    assert "--encoding" in read("a.txt", data).notes[0].message
    assert read("a.txt", data, encoding="koi8-r").text == data.decode("koi8-r")


def test_utf8_with_a_stray_byte_stays_utf8_with_a_warning():
    text = TEXTS["russian"]
    document = read("a.txt", f"{text}\n".encode() + b"it\x92s")
    assert (document.text, codes(document)) == (f"{text}\nit’s", ["stray-bytes"])
    assert document.notes[0].line == 2


@pytest.mark.parametrize("actual", ["utf-16-le", "utf-16-be"])
def test_utf16_by_name_needs_no_mark(actual):
    assert read("a.csv", "text\nтри слова".encode(actual), encoding="utf-16").text == "три слова"


def test_a_wrong_encoding_is_never_silent():
    assert "--encoding" in refusal("a.txt", TEXTS["russian"].encode("cp1251"), encoding="utf-8")
    assert codes(read("a.txt", TEXTS["russian"], encoding="cp1251")) == ["encoding"]


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(SettingError, match="no encoding"):
        ReadOptions(encoding=name)


@pytest.mark.parametrize("text", ["", "Objects have state.", "PK is short.", "BM rose.", "end\x1a"])
def test_text_that_begins_like_a_binary_format_is_text(text):
    assert read("a", text).text == text


def test_words_among_control_characters_are_read_with_a_warning():
    document = read("a.txt", "It\x19s the keeper\x19s lamp \x14 don\x19t touch it.")
    assert document.text.startswith("It\x19s the keeper")
    assert codes(document) == ["control-characters"]
