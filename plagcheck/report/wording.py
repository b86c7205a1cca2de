"""The phrases that the views share, so that one fact reads the same in all of them."""

from __future__ import annotations

from plagcheck.detect.result import OwnWork, Passage
from plagcheck.report.findings import NEAR_VERBATIM, Shares
from plagcheck.report.style import percent
from plagcheck.text.notes import counted

_MAX_CITATIONS = 3

# By whether a passage is quoted, and whether it is cited.
CREDIT = {
    (False, False): "neither quoted nor cited",
    (False, True): "cited, not quoted",
    (True, False): "quoted, not cited",
    (True, True): "quoted and cited",
}


def cited_by(passage: Passage) -> str:
    """Which citations credit a passage, as in "22 words cited by (Okafor, 2019)"."""
    texts = list(dict.fromkeys(each.text for each in passage.citations))
    more = f" and {len(texts) - _MAX_CITATIONS} more" * (len(texts) > _MAX_CITATIONS)
    part = "" if passage.cited else f"{counted(passage.cited_words, 'word')} "
    return f"{part}cited by {', '.join(texts[:_MAX_CITATIONS])}{more}" if texts else ""


def own_total(own: OwnWork) -> str:
    return f"{percent(own.score)} ({counted(own.words, 'word')}) is from the author's own work"


def split_score(shares: Shares) -> str:
    """The parts of a score that are not zero, as in "22% verbatim, 24% reworded"."""
    parts = {"verbatim": shares.verbatim, NEAR_VERBATIM: shares.near, "reworded": shares.reworded}
    return ", ".join(f"{percent(share)} {kind}" for kind, share in parts.items() if share)


def place(name: str, line: int | None, page: int | None) -> str:
    return f"{name}:{line}" + (f" (page {page})" if page else "")
