"""From bytes to text: the one place that decides on an encoding."""

from __future__ import annotations

import codecs
import re
import unicodedata
from contextlib import suppress

from plagcheck.errors import ReadError
from plagcheck.text.notes import Note, counted, placed_note

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Rare code pages are left to --encoding: allowing them makes wrong guesses more frequent.
_GUESSABLE = (
    "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 cp850 cp866 cp874 cp932 cp949 "
    "iso8859-2 iso8859-5 iso8859-6 iso8859-7 iso8859-8 iso8859-15 koi8-r koi8-u mac-cyrillic "
    "mac-roman big5 gb18030 euc-jp euc-kr shift_jis utf-16-le utf-16-be"
)
_ODD = ("Cc", "Cn", "Co", "Cs")
_SAMPLE = 1 << 16
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
_STRAY = re.compile("[\udc80-\udcff]")
SURROGATE = re.compile("[\ud800-\udfff]")
_WESTERN_PUNCTUATION = frozenset(b"\x85\x91\x92\x93\x94\x95\x96\x97\x99\xa0\xa3\xa9\xae\xb0")

_EXTENDED = "plagcheck-extended"  # the name of the error handler `_extended`


class BinaryError(ReadError):
    code = "unsupported"

    def __init__(self) -> None:
        super().__init__("a binary file, not text. Save it as text, DOCX or PDF")


def _shift_jis(pair: bytes) -> bytes:
    """The same place of the JIS X 0208 table, which has 94 rows of 94 characters."""
    row, cell = ((byte & 0x7F) - 0x21 for byte in pair)
    if not (0 <= row < 94 and 0 <= cell < 94) or pair[0] >> 7 != pair[1] >> 7:
        raise ValueError
    lead, trail = divmod(94 * row + cell, 188)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])


def _extended(error: UnicodeError) -> tuple[str, int]:
    """Read a character that Windows added to an East Asian encoding, as browsers do."""
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    with suppress(ValueError):
        if error.encoding.startswith(("euc_jp", "iso2022_jp")):
            return _shift_jis(pair).decode("cp932"), error.start + 2
        if error.encoding.startswith("big5"):
            return pair.decode("cp950"), error.start + 2
    if error.encoding.startswith("gb") and pair[0] == 0x80:
        return "€", error.start + 1
    raise error


codecs.register_error(_EXTENDED, _extended)


def scrub(text: str) -> str:
    """Join surrogate pairs and replace lone halves, which no output could encode."""
    if text.isascii() or not SURROGATE.search(text):
        return text
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def _plausibility(sample: bytes, encoding: str) -> float:
    """How much the sample reads like writing in an encoding of wide code units."""
    text = sample[:4096].decode(encoding, "replace")[:-1]
    odd = sum(
        each == "\ufffd" or (unicodedata.category(each) in _ODD and each not in "\t\n\r\f")
        for each in text
    )
    breaks = sum(each in " \n\r\t，。、" for each in text)
    enough = breaks >= len(text) / 200 or text.isascii()
    return (breaks + 1) / len(text) if text and enough and odd <= len(text) / 100 else 0.0


def _is_utf8(data: bytes) -> bool:
    """Valid UTF-8, or UTF-8 with fewer stray bytes than good characters beyond ASCII."""
    text = codecs.getincrementaldecoder("utf-8")("ignore").decode(data)
    good = len(text) - len(text.encode("ascii", "ignore"))
    strays = len(data) - len(text.encode())
    return good >= 3 * strays or (good > 0 and strays <= max(good, 3) and strays * 50 < len(data))


def _guess_legacy(data: bytes) -> str:
    high = data.translate(None, bytes(range(128)))
    if set(high) <= _WESTERN_PUNCTUATION and len(high) * 10 < len(data):
        return "cp1252"
    import chardet

    start = max(0, data.index(high[:1]) - 1000) & ~1
    guess = chardet.detect(data[start:], include_encodings=_GUESSABLE.split(), prefer_superset=True)
    if guess["encoding"] is None:
        raise BinaryError
    return codecs.lookup(guess["encoding"]).name


def choose_encoding(
    data: bytes, encoding: str | None = None, declared: str | None = None
) -> tuple[str, tuple[Note, ...]]:
    """The encoding of a file, or of the stream that begins with `data`.

    A byte-order mark wins, then the user's word, then valid UTF-8, then the file's own claim.
    """
    for mark, marked in _MARKS:
        if data.startswith(mark):
            return marked, ()
    if encoding:
        name = codecs.lookup(encoding).name
        if name in ("utf-16", "utf-32"):  # with no mark to give the order of the bytes
            return max((f"{name}-le", f"{name}-be"), key=lambda o: _plausibility(data, o)), ()
        if not name.startswith("utf") and not data.isascii() and _is_utf8(data):
            return name, (Note("encoding", f"read as {name}, as asked, but it looks like UTF-8"),)
        return name, ()
    sample = data[:_SAMPLE].rstrip(b"\0") if data.strip(b"\0") else data[:_SAMPLE]
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    if controls:
        wide = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
        score, best = max((_plausibility(data[:_SAMPLE], each), each) for each in wide)
        if score and (controls * 100 > len(sample) or not _is_utf8(sample)):
            return best, ()
        if controls > max(1, len(sample) / 100):
            # A bad conversion leaves such bytes for quotes and dashes, but the words stand.
            if controls > sample.count(b" ") or not _is_utf8(sample):
                raise BinaryError
            message = "holds many control characters, so some of its text may be damaged"
            return "utf-8", (Note("control-characters", message),)
    if data.isascii() and (b"\x1b$B" in data or b"\x1b$@" in data):
        return "iso2022_jp_ext", ()
    if data.isascii() or _is_utf8(data):
        return "utf-8", ()
    if declared:
        return declared, ()
    guess = _guess_legacy(data)
    if guess == "cp1252":
        return guess, ()
    message = f"not UTF-8, so read as {guess}. If that is wrong, pass --encoding"
    return guess, (Note("encoding", message),)


def mend(text: str) -> tuple[str, tuple[Note, ...]]:
    """Stand in for the bytes that `surrogateescape` kept. Most were pasted from Windows-1252."""
    if text.isascii() or not _STRAY.search(text):
        return text, ()
    places: list[tuple[int, int]] = []

    def stand_in(stray: re.Match[str]) -> str:
        at = stray.start()
        places.append((at, at + 1))
        meant = bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace")
        in_word = text[at - 1 : at].isalpha() or text[at + 1 : at + 2].isalpha()
        return meant if not meant.isalnum() or (in_word and meant not in "ÿþ") else "\ufffd"

    mended = _STRAY.sub(stand_in, text)
    message = f"{counted(len(places), 'byte')} did not fit the file's encoding"
    return mended, (placed_note("stray-bytes", message, mended, places),)


def errors_for(encoding: str) -> str:
    return "replace" if encoding.startswith(("utf-16", "utf-32", "iso2022")) else "surrogateescape"


def decode(
    data: bytes, encoding: str | None = None, declared: str | None = None
) -> tuple[str, tuple[Note, ...]]:
    """The text without its byte-order mark, line ends untouched, and any doubts about it."""
    if encoding is None and len(data.translate(None, _CONTROLS)) == len(data):
        try:
            if b"\x1b" not in data:
                return data.decode("utf-8-sig"), ()
        except UnicodeDecodeError:
            pass
    chosen, notes = choose_encoding(data, encoding, declared)
    try:
        return data.decode(chosen, _EXTENDED).removeprefix("\ufeff"), notes
    except UnicodeError:
        pass
    try:
        text = data.decode(chosen, errors_for(chosen))
    except UnicodeError:
        text = data.decode(chosen, "replace")
    text, strays = mend(text.removeprefix("\ufeff"))
    strays = strays or (Note("stray-bytes", "some bytes did not fit the file's encoding"),)
    if text.count("\ufffd") > max(20, len(text) / 10):
        raise ReadError(
            f"not valid {chosen}. Name the right encoding with --encoding", code="encoding"
        )
    return text, notes + strays
