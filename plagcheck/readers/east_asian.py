"""Characters that Windows added to the East Asian encodings. Browsers read them; Python does not.

Importing this registers the error handler `EXTENDED`, which reads them and fails on all else.
"""

from __future__ import annotations

import codecs
from contextlib import suppress

EXTENDED = "plagcheck-extended"


def _shift_jis(pair: bytes) -> bytes:
    """The same place of the JIS X 0208 table, which has 94 rows of 94 characters."""
    row, cell = ((byte & 0x7F) - 0x21 for byte in pair)
    if not (0 <= row < 94 and 0 <= cell < 94) or pair[0] >> 7 != pair[1] >> 7:
        raise ValueError
    lead, trail = divmod(94 * row + cell, 188)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])


def _extended(error: UnicodeError) -> tuple[str, int]:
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


codecs.register_error(EXTENDED, _extended)
