"""The names of an archive's members, which old formats store in an unnamed code page."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from plagcheck.text.stopwords import stop_words

# Windows writes ZIP names in the system's OEM code page. Each is given with the letters that are
# usual in its languages. Where two fit equally well, the earlier one wins.
_CYRILLIC = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъёіїєў"
_ALPHABETS = {
    "cp437": "éüöäèñçàáíóúåßêâôîïëæûùòì",
    "cp850": "éüöäèñçàáíóúåßêâôîïëæûùòìãõøðþý",
    "cp866": _CYRILLIC,
    "cp852": "áéíóúýčěřšžůťďňľôłąćęńśźżöüőűăâîşţđä",
    "cp857": "ıüşçğöâîi̇",
    "cp737": "αοιετσνηυρπκμλωδγχθφβξζψςάέήίόύώϊ",
    "cp862": "יוהלארמתבנשעדקחפסכגטצזםןךףץ",
    "cp720": "اليمونرتبةعدسفهكقأحجشطصىخإثضزذغظءئؤآ",
    "cp775": "āēīūčšžģķļņąęėįųõäöü",
    "cp874": "านรอกเงมยลวดทสตะปบคหแพขจไใโชำผถศซธณญษภฉฐฟฝฮ่้ัีิ์ืึุู็",
    "cp1251": _CYRILLIC,
    "cp1252": "éüöäèñçàáíóúåßêâôîïëæûùòìãõø",
    "cp1258": "àáâéêíóôùúăđơư\u0300\u0301\u0303\u0309\u0323",
    "cp869": "αοιετσνηυρπκμλωδγχθφβξζψςάέήίόύώϊ",
    "cp855": _CYRILLIC + "јљњћђџ",
}
# For two-byte code pages, the ranges of codes that the standard gives to everyday characters.
_EVERYDAY_CODES = {
    "cp932": ((0x8140, 0x8396), (0x889F, 0x9872)),  # signs and kana; level 1 kanji
    "cp949": ((0xB0A1, 0xC8FE),),  # the common Hangul syllables
    "gbk": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),  # signs; level 1 hanzi
    "cp950": ((0xA140, 0xA2FE), (0xA440, 0xC67E)),  # signs; frequent hanzi
}
_SAMPLE_NAMES = 300
_PREFERENCE = 0.005  # what a later place in the lists above costs


@cache
def _frequent(language: str) -> frozenset[str]:
    """The characters of a language's stop words, which tell Chinese from Korean."""
    return frozenset("".join(stop_words(language)))


def _wide_fit(name: str, encoding: str) -> list[float]:
    language = {"cp932": "ja", "cp949": "ko"}.get(encoding, "zh")
    fits = []
    for before, character, after in zip(f" {name}", name, f"{name[1:]} "):
        if character.isascii():
            continue
        code = int.from_bytes(character.encode(encoding, "replace"))
        is_everyday = any(first <= code <= last for first, last in _EVERYDAY_CODES[encoding])
        if encoding in ("cp949", "gbk"):  # only rare characters have a low second byte
            is_everyday &= code & 0xFF >= 0xA1
        fit = 0.9 + 0.1 * (character in _frequent(language)) if is_everyday else 0.0
        # An accent and the letter after it can pass for one such character.
        beside = before + after
        is_alone = beside.isascii() and any(map(str.isalpha, beside))
        fits.append(fit / 4 if is_alone else fit)
    return fits


def _narrow_fit(name: str, encoding: str) -> list[float]:
    alphabet = _ALPHABETS[encoding]
    is_latin = unicodedata.name(alphabet[0]).startswith("LATIN")
    fits = []
    for before, character, after in zip(f" {name}", name, f"{name[1:]} "):
        if character.isascii():
            continue
        rank = alphabet.find(character.lower())
        fit = 1 - 0.25 * rank / len(alphabet) if rank >= 0 else 0.0
        letters = [each for each in (before, after) if each.isalpha()]
        # Accented Latin letters stand among plain ones, and other scripts keep to themselves.
        if is_latin != any(map(str.isascii, letters)):
            fit *= 0.4
        if character.isupper() and before.isalpha():
            fit *= 0.2 if before.islower() or after.islower() else 0.7
        if character in "ςםןךףץةى" and after.isalpha():  # letters that only end a word
            fit = 0.0
        if character in "ъьыЪЬЫ" and not before.isalpha():  # and those that never begin one
            fit = 0.0
        fits.append(fit)
    return fits


def _fit(names: Sequence[bytes], encoding: str) -> float:
    """From 0 to 1, how much the names look like words when read in an encoding."""
    measure = _wide_fit if encoding in _EVERYDAY_CODES else _narrow_fit
    try:
        fits = [fit for name in names for fit in measure(name.decode(encoding), encoding)]
    except UnicodeError:
        return -1.0
    return sum(fits) / max(len(fits), 1)


def _is_utf8(name: bytes) -> bool:
    return name.decode("utf-8", "ignore").encode() == name


def guess_encoding(names: Sequence[bytes]) -> str:
    """One code page for all names. chardet needs more text than a few names give."""
    sample = list(dict.fromkeys(part for name in names for part in name.split(b"/")))
    sample = [part for part in sample if not part.isascii()][:_SAMPLE_NAMES]
    candidates = [*_EVERYDAY_CODES, *_ALPHABETS]
    return max(candidates, key=lambda e: _fit(sample, e) - _PREFERENCE * candidates.index(e))


def decode_names(names: Sequence[bytes], encoding: str | None) -> list[str]:
    """UTF-8 where it fits, as macOS and Linux write it without saying so.

    `encoding` is the user's choice for texts, and serves for names if it makes words of them.
    """
    legacy = [name for name in names if not _is_utf8(name)]
    if not legacy:
        return [name.decode() for name in names]
    chosen = guess_encoding(legacy)
    if encoding and _suits(legacy, encoding):
        chosen = encoding
    # A short name in a code page can be valid UTF-8 by chance, but hardly a long one.
    return [
        name.decode()
        if _is_utf8(name) and len(name) - len(name.decode()) > 2
        else name.decode(chosen, "backslashreplace")
        for name in names
    ]


def _suits(names: Sequence[bytes], encoding: str) -> bool:
    try:
        text = b"/".join([b"a", *names]).decode(encoding)
    except UnicodeError:
        return False
    is_lettered = all(each.isascii() or unicodedata.category(each)[0] in "LM" for each in text)
    is_cased = not any(
        a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(text)
    )
    return text.startswith("a/") and is_lettered and is_cased
