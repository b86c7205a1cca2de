"""Joining the two halves of a copy that has a short piece of apparatus, such as a link, in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.texts.match import Finding, Match, Reason, spanning

_BRIDGED = (Reason.URL, Reason.NUMBERS, Reason.NOTICE, Reason.COVER)
_MAX_GAP_WORDS = 40
_MAX_SCRAP_WORDS = 7  # The gap may hold this many counted words, which were too few for a passage.


def _is_one_copy(suspect: Suspect, first: Match, second: Match) -> bool:
    scale, gap = suspect.text.tokens_per_word, suspect.reasons[first.end : second.start]
    if not 0 < len(gap) <= _MAX_GAP_WORDS * scale or first.sentences or second.sentences:
        return False
    excluded = gap[gap > 0]
    if not len(excluded) or len(gap) - len(excluded) > _MAX_SCRAP_WORDS * scale:
        return False
    is_near = second.source_start - first.source_end <= _MAX_GAP_WORDS * scale
    is_in_order = first.source_start <= second.source_start
    return is_near and is_in_order and bool(np.isin(excluded, _BRIDGED).all())


def bridge_apparatus(suspect: Suspect) -> Sequence[Finding]:
    """The suspect's findings. Apparatus that was copied along within one then counts with it."""
    if len(suspect.findings) < 2 or not suspect.reasons.any():
        return suspect.findings
    findings: list[Finding] = []
    latest: dict[tuple[str | None, int], int] = {}  # Each source's last finding, by its place.
    for finding in sorted(suspect.findings, key=lambda each: each.match.start):
        if finding.source is not None and not finding.reason:
            key = finding.name, id(finding.source)
            if key in latest and _is_one_copy(suspect, findings[latest[key]].match, finding.match):
                whole = spanning([findings[latest[key]].match, finding.match])
                findings[latest[key]] = replace(finding, match=whole)
                continue
            latest[key] = len(findings)
        findings.append(finding)
    return findings
