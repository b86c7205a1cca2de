"""Noticing that a flagged pair may be two versions of one author's work."""

from __future__ import annotations

import re
from collections.abc import Iterable

from plagcheck.detect.result import Pair
from plagcheck.text.notes import counted

_MIN_SCORE = 0.5  # below this, two files are not near-identical
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = (
    r"(?:19|20)\d\d[-_./ ]?[01]\d[-_./ ]?[0-3]\d|\d\d?[-_.]\d\d?[-_.](?:19|20)?\d\d"
    rf"|(?:{_MONTH}[-_ ]?\d\d?|\d\d?[-_ ]?{_MONTH})(?:,?[-_ ](?:19|20)\d\d)?"
)
_TIME = r"(?:[-_ t]| at )+\d\d?(?:[-_.:h]?\d\d){1,2}(?: ?[ap]m|z)?"
_VERSION = re.compile(
    r"(?<![a-z\d])(?:"
    rf"(?:{_DATE})(?:{_TIME})?"
    r"|(?:v|ver|rev|try|take)[-_. ]?\d+(?:\.\d+)*"
    r"|(?:(?:first|second|third|last)[-_ ])?"
    r"(?:version|revision|revised|attempt|drafts?|finals?|resubmi[a-z]+|late|copy|old|new|updated)"
    r"(?:[-_ #]?\d\d?)?"
    r")(?![a-z\d])|\(\d\d?\)|\.[a-z]+$"
)


def _without_version(path: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z]|v\d)", " ", path)
    return re.findall(r"[^\W_]+", _VERSION.sub(" ", spaced.lower()))


def versions_warning(pairs: Iterable[Pair]) -> str | None:
    """What to say if near-identical files differ only by a version, date or attempt in the path."""
    found = [
        pair
        for pair in pairs
        if pair.flagged and pair.score >= _MIN_SCORE and not pair.b_is_source
        if not (pair.a_author and pair.b_author)
        if _without_version(pair.a) == _without_version(pair.b)
    ]
    if not found:
        return None
    more = f", and so may {counted(len(found) - 1, 'more pair')}" * (len(found) > 1)
    return (
        f"{found[0].a} and {found[0].b} may be one author's{more}: their paths differ only by a "
        "version, date or attempt. Say who wrote each file with --group-by"
    )
