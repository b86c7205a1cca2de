"""The phrases that the views share, so that one fact reads the same in all of them."""

from __future__ import annotations

from plagcheck.report.findings import NEAR_VERBATIM, Shares
from plagcheck.report.style import percent

# By whether a passage is quoted, and whether it is cited.
CREDIT = {
    (False, False): "neither quoted nor cited",
    (False, True): "cited, not quoted",
    (True, False): "quoted, not cited",
    (True, True): "quoted and cited",
}


def split_score(shares: Shares) -> str:
    """The parts of a score that are not zero, as in "22% verbatim, 24% reworded"."""
    parts = {"verbatim": shares.verbatim, NEAR_VERBATIM: shares.near, "reworded": shares.reworded}
    return ", ".join(f"{percent(share)} {kind}" for kind, share in parts.items() if share)


def place(name: str, line: int | None, page: int | None) -> str:
    return f"{name}:{line}" + (f" (page {page})" if page else "")
