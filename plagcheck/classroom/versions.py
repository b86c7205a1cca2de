"""Names that differ only by a version, an attempt or a time, and so are one author's."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from plagcheck.core.patterns import lazy_pattern
from plagcheck.readers.recognition import is_archive_name

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
# A month's name needs its year, since Jan, May and June are also people.
_DATE = (
    r"(?:19|20)\d\d(?:[-_./ ][01]?\d[-_./ ][0-3]?\d|(?:0\d|1[0-2])[0-3]\d)"
    r"|\d\d?[-_.]\d\d?[-_.](?:19|20)\d\d"
    rf"|(?:{_MONTH}[-_ ]?\d\d?|\d\d?[-_ ]?{_MONTH}),?[-_ ](?:19|20)\d\d"
)
_TIME = r"(?:[-_ t]| at )+\d\d?(?:[-_.:h]?\d\d){1,2}(?: ?[ap]m|z)?"
_MARK = (
    r"(?:v|ver|rev|try|take)[-_. ]?\d\d?(?:\.\d+)*"
    r"|(?:(?:first|second|third|last|rough)[-_ ])?"
    r"(?:versi[oó]ne?|revisions?|revised|attempt|drafts?|final[es]?|resubmi[a-z]+|late|on time"
    r"|updated|submitted|(?:auto)?graded|feedback"
    r"|versuch|entwurf|endfassung|borrador|intento|brouillon|tentativ[aeo]|bozza|poging)"
    r"(?:[-_ #]?\d\d?)?"
)
_START, _END = r"(?:(?<![^\W_])|(?-i:(?<=[a-z])(?=[A-Z]|v\d)))", r"(?![^\W_])"
_VERSION = lazy_pattern(rf"{_START}(?:{_MARK}){_END}", re.IGNORECASE)
_STAMP = lazy_pattern(rf"{_START}(?:{_DATE})(?:{_TIME})?{_END}", re.IGNORECASE)
# These also tell apart the files of two people that had one name, or two years' classes.
_DUPLICATE = lazy_pattern(rf"\(\d\d?\)|{_START}(?:copy|old|new|backup)(?: ?\d\d?)?{_END}", re.I)
_SEPARATORS = " -_.,"


def words_of(name: str) -> list[str]:
    """The words of a name, without case and accents. `AnnLee` has two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    letters = (c for c in unicodedata.normalize("NFKD", spaced) if not "\u0300" <= c <= "\u036f")
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


def stem_of(file: str) -> str:
    """A file's name without its extension."""
    return re.sub(r"(?<=.)(?:\.tar)?\.(?=\d?[^\W\d_])\w{1,8}$", "", file)


def folder_name(folder: str) -> str:
    """An archive is a folder, and its extension is no part of its name."""
    return stem_of(folder) if is_archive_name(folder) else folder


@lru_cache(maxsize=1 << 14)
def without_version(name: str, *, keeps_time: bool = False) -> str:
    """What is left of one part of a path. It is empty if the name is nothing but a version."""
    bare = _VERSION.sub("", name if keeps_time else _STAMP.sub("", name))
    if bare == name:
        return name
    bare = re.sub(r"\(\s*\)|\[\s*\]", "", bare)
    return re.sub(r"([-_ .])[-_ .]+", r"\1", bare).strip(_SEPARATORS)


def has_time(name: str) -> bool:
    return bool(_STAMP.search(name))


def without_download_marks(name: str) -> str:
    """A platform adds the time to the name of a download, and a browser adds a counter."""
    return re.sub(r" ?\(\d\d?\)", "", _STAMP.sub("", name))


def version_key(path: str) -> tuple[str, ...]:
    """What the paths of two versions or two copies of one file have in common."""
    parts = (_DUPLICATE.sub(" ", part) for part in stem_of(path).split("/"))
    return tuple(word for part in parts for word in words_of(without_version(folder_name(part))))
