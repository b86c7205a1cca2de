"""A result as every view counts it: its findings, and its score split by kind."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from plagcheck.detect.result import (
    LENGTH,
    PROBABLE,
    REWORDED,
    VERBATIM,
    Pair,
    Passage,
    Result,
    Source,
)
from plagcheck.detect.tuning import VERDICT
from plagcheck.text.spans import covered_length

if TYPE_CHECKING:
    from plagcheck.classroom.cases import Side

NEAR_VERBATIM = "near-verbatim"
MIN_NEAR_SIMILARITY = 0.85
"""A reworded passage this similar is a paste with about one word in seven changed, or fewer."""
MAX_SHORT_WORDS, MIN_LISTED_WORDS = VERDICT.long_work_words, 20
"""In a document that is longer than the first, views fold away findings shorter than the second."""
_MAX_SCRAP_WORDS, _MIN_PLAIN_SHARE = 60, 0.6
"""They fold one up to this long too if less than this share of it is words, as in a formula."""
_PLAIN_WORD = re.compile(r"[\"'“‘«„(]?[^\W\d_]+(?:['’-][^\W\d_]+)*[\"'”’»).,;:!?]{0,2}")


def kind_of(passage: Passage) -> str:
    """What a view calls a passage. The kinds in JSON know no near-verbatim."""
    is_near = passage.kind == REWORDED and passage.similarity >= MIN_NEAR_SIMILARITY
    return NEAR_VERBATIM if is_near else passage.kind


@dataclass(frozen=True)
class ReportedFinding:
    """One place in a suspect, with a passage for each source that has it, the longest first."""

    passages: tuple[Passage, ...]

    @property
    def main(self) -> Passage:
        return self.passages[0]

    @property
    def span(self) -> tuple[int, int]:
        return min(p.start for p in self.passages), max(p.end for p in self.passages)

    @property
    def lines(self) -> tuple[int, int]:
        """Its first and last line, in the file of its main passage."""
        passages = [each for each in self.passages if each.file == self.main.file]
        return min(p.line for p in passages), max(p.end_line for p in passages)


def group_findings(passages: Iterable[Passage]) -> list[ReportedFinding]:
    """Group passages by place, in the order of the text.

    A passage joins the finding before it if it and that finding's longest passage overlap by at
    least half of the shorter of the two.
    """
    groups: list[list[Passage]] = []
    for passage in sorted(passages, key=lambda p: (p.start, -p.end)):
        if groups and _mostly_overlap(longest := groups[-1][0], passage):
            groups[-1].insert(0 if _rank(passage) < _rank(longest) else len(groups[-1]), passage)
        else:
            groups.append([passage])
    return [ReportedFinding(tuple(sorted(group, key=_rank))) for group in groups]


def ranked_findings(result: Result) -> list[ReportedFinding]:
    """The findings in the order in which to read them. Those that caused the flag come first."""
    findings = group_findings(result.passages)
    return sorted(findings, key=lambda each: min(p.rank or 0 for p in each.passages))


def is_minor(finding: ReportedFinding, result: Result) -> bool:
    """Whether it is a stock phrase, or a scrap of code or a formula, within a long work."""
    main = finding.main
    if result.words <= MAX_SHORT_WORDS or main.words > _MAX_SCRAP_WORDS:
        return False
    if result.flagged_by == LENGTH and any(each.caused_flag for each in finding.passages):
        return False
    if main.words < MIN_LISTED_WORDS or result.language:
        return main.words < MIN_LISTED_WORDS
    pieces = result.text[main.start : main.end].split()
    if 2 * len(pieces) < main.words and not "".join(pieces).isascii():  # a script without spaces
        return False
    plain = sum(len(piece) > 1 and bool(_PLAIN_WORD.fullmatch(piece)) for piece in pieces)
    return plain < _MIN_PLAIN_SHARE * len(pieces)


def _rank(passage: Passage) -> tuple[int, bool]:
    return -passage.words, passage.kind != VERBATIM


def _mostly_overlap(one: Passage, other: Passage) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return 2 * shared >= min(one.end - one.start, other.end - other.start)


@dataclass(frozen=True)
class Shares:
    """A score and its three parts. `near` and `reworded` add up to the JSON's `reworded_score`."""

    score: float
    verbatim: float
    near: float
    reworded: float

    def scaled_to(self, score: float) -> Shares:
        factor = score / (self.score or 1)
        return Shares(score, self.verbatim * factor, self.near * factor, self.reworded * factor)


def shares_of(scored: Result | Source | Pair | Side, passages: Sequence[Passage]) -> Shares:
    """Split a score. Of `passages`, a source's own are picked out; otherwise all of them count."""
    if isinstance(scored, Source):
        passages = [passage for passage in passages if passage.source == scored.source]
    exact = _covered(p for p in passages if p.kind in (VERBATIM, PROBABLE))
    close = _covered(p for p in passages if kind_of(p) in (VERBATIM, PROBABLE, NEAR_VERBATIM))
    near = scored.reworded_score * ((close - exact) / (_covered(passages) - exact or 1))
    return Shares(scored.score, scored.verbatim_score, near, scored.reworded_score - near)


def _covered(passages: Iterable[Passage]) -> int:
    """The characters that lie in at least one of the passages."""
    return covered_length((p.start, p.end) for p in passages)
