"""The phrases that the views share, so that one fact reads the same in all of them."""

from __future__ import annotations

from typing import TypeAlias

from plagcheck.detect.result import Pair, Result, Source
from plagcheck.report.style import percent

Scored: TypeAlias = Result | Source | Pair
# By whether a passage is quoted, and whether it is cited.
CREDIT = {
    (False, False): "neither quoted nor cited",
    (False, True): "cited, not quoted",
    (True, False): "quoted, not cited",
    (True, True): "quoted and cited",
}


def both_shares(scored: Scored) -> str:
    return f"{percent(scored.verbatim_score)} verbatim, {percent(scored.reworded_score)} reworded"


def place(name: str, line: int | None, page: int | None) -> str:
    return f"{name}:{line}" + (f" (page {page})" if page else "")


def share_from(pair: Pair, source: str, score: float) -> Source:
    """One side's share of a pair. Its two parts are in the ratio of the larger side's."""
    verbatim = score * pair.verbatim_score / (pair.score or 1)
    return Source(source, score, verbatim, score - verbatim)
