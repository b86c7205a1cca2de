"""Python's codecs for the code pages and character sets that Windows numbers."""

from __future__ import annotations

import codecs

# Python lacks the Mac's own East Asian, Hebrew and Thai sets, so the standards they extend serve.
_CODE_PAGES = {
    708: "iso8859-6", 10000: "mac-roman", 10001: "shift_jis", 10002: "big5", 10003: "euc-kr",
    10004: "mac-arabic", 10005: "iso8859-8", 10006: "mac-greek", 10007: "mac-cyrillic",
    10008: "gb2312", 10010: "mac-romanian", 10017: "mac-cyrillic", 10021: "tis-620",
    10029: "mac-latin2", 10079: "mac-iceland", 10081: "mac-turkish", 10082: "mac-croatian",
    20866: "koi8-r", 21866: "koi8-u", 54936: "gb18030", 65001: "utf-8",
} | {28590 + part: f"iso8859-{part}" for part in range(1, 17)}  # fmt: skip
_CHARACTER_SETS = {
    0: 1252, 77: 10000, 78: 10001, 79: 10003, 80: 10008, 81: 10002, 83: 10005, 84: 10004,
    85: 10006, 86: 10081, 87: 10021, 88: 10029, 89: 10007, 128: 932, 129: 949, 130: 1361,
    134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258, 177: 1255, 178: 1256, 186: 1257,
    204: 1251, 222: 874, 238: 1250, 254: 437, 255: 850,
}  # fmt: skip


def codec_of_page(number: int) -> str | None:
    try:
        return codecs.lookup(_CODE_PAGES.get(number, f"cp{number}")).name
    except LookupError:
        return None


def codec_of_character_set(number: int) -> str | None:
    return codec_of_page(_CHARACTER_SETS[number]) if number in _CHARACTER_SETS else None
