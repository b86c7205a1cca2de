"""Authors' names as file names that Windows, macOS and Linux all accept and tell apart."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

_MAX_STEM = 100  # bytes, which leaves room for the folder in Windows' 260 characters
_FORBIDDEN = frozenset('<>:"/\\|?*')
# Windows takes these for devices, with any extension.
_DEVICE = re.compile(r"(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\.|$)", re.I)


def _is_safe(character: str) -> bool:
    return character not in _FORBIDDEN and character.isprintable()


def _stem(name: str) -> str:
    spaced = " ".join(unicodedata.normalize("NFC", name).split())
    stem = "".join(each if _is_safe(each) else "_" for each in spaced)
    # A leading dot hides a file, and a leading dash makes it an option.
    stem = stem.encode()[:_MAX_STEM].decode(errors="ignore").lstrip(". -").rstrip(". ")
    return f"_{stem}" if _DEVICE.match(stem) else stem or "author"


def page_names(authors: Iterable[str]) -> list[str]:
    """A name for each, in order. Names that differ only in case or composition get a number."""
    names, taken = [], set()
    for stem in map(_stem, authors):
        for number in count(1):
            name = f"{stem}.html" if number == 1 else f"{stem} ({number}).html"
            if (folded := unicodedata.normalize("NFKD", name.upper()).casefold()) not in taken:
                break
        taken.add(folded)
        names.append(name)
    return names
