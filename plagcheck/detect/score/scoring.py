"""From matches in tokens to a Result: what counts, what is excluded, and the scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.core.arrays import Array, firsts
from plagcheck.detect.align.match import Match
from plagcheck.detect.exclude.findings import Finding, stretches
from plagcheck.detect.exclude.suspect import REASONS, Suspect
from plagcheck.detect.result import Excluded, Result, Source
from plagcheck.detect.score.passages import is_verbatim, passage_of
from plagcheck.detect.settings import CheckSettings
from plagcheck.text.disguises import disguise_notes
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words

_ATTRIBUTED = REASONS.index("attributed")
_MOSTLY = 0.5


@dataclass(frozen=True)
class Case:
    """What was found about one suspect, in tokens."""

    suspect: Suspect
    findings: Sequence[Finding]
    containment: float
    notes: Sequence[Note] = ()

    def attributed(self) -> Array:
        """A reason for each token that needs no other source: it is excluded, or has one."""
        reasons = self.suspect.reasons.copy()
        for finding in _counted_ones(self.findings, reasons):
            reasons[finding.match.start : finding.match.end] = _ATTRIBUTED
        return reasons

    def joined(self, earlier: Case) -> Case:
        """With the findings in earlier sources, whose words count again."""
        reasons = self.suspect.reasons * (self.suspect.reasons != _ATTRIBUTED)
        holders = [case.suspect.holders for case in (self, earlier)]
        known = [each for each in holders if each is not None] or [np.zeros(len(reasons), int)]
        suspect = replace(earlier.suspect, reasons=reasons, holders=np.max(known, axis=0))
        findings = [each for each in self.findings if each.reason != _ATTRIBUTED]
        notes = list(dict.fromkeys([*self.notes, *earlier.notes]))
        return Case(suspect, [*earlier.findings, *findings], self.containment, notes)


def _new_ones(
    findings: Sequence[Finding], suspect: Suspect, settings: CheckSettings, reasons: Array
) -> list[Finding]:
    """What the baseline has not accepted. Words that only accepted passages cover are excluded."""
    assert settings.baseline is not None
    tokens, fresh = suspect.analysis.tokens, []
    old = np.zeros(len(tokens), bool)
    for finding in findings:
        match = finding.match
        text = suspect.document.text[tokens.starts[match.start] : tokens.ends[match.end - 1]]
        accepted = settings.baseline.accepted(suspect.document.name, finding.name, text)
        if accepted is None or len(accepted) != len(match) or not accepted.any():
            fresh.append(finding)
            continue
        old[match.start : match.end] = True
        fresh += [
            part
            for part in stretches(finding, ~accepted)
            if suspect.analysis.words(part.match.start, part.match.end) >= suspect.min_words
        ]
    for finding in fresh:
        old[finding.match.start : finding.match.end] = False
    reasons[old] = REASONS.index("baseline")
    return fresh


def _counted_ones(findings: Sequence[Finding], reasons: Array) -> list[Finding]:
    """Words that only excluded findings cover are excluded."""
    for finding in sorted(findings, key=lambda each: -each.reason):
        reasons[finding.match.start : finding.match.end] = finding.reason
    return [finding for finding in findings if not finding.reason]


def _by_spread(holders: Array, first: int, end: int) -> list[int]:
    """Edges that part a stretch's most widespread wording from rarer wording before and after."""
    counts = holders[first:end]
    if not counts.all():  # a rewording of common text, which is one whole
        return [first, end]
    core = first + np.flatnonzero(2 * counts > counts.max())
    return sorted({first, int(core[0]), int(core[-1]) + 1, end})


def _excluded(suspect: Suspect, reasons: Array) -> Iterator[Excluded]:
    tokens, starts = suspect.analysis.tokens, np.flatnonzero(firsts(reasons)).tolist()
    for span in pairwise([*starts, len(reasons)]):
        if not (reason := REASONS[reasons[span[0]]]):
            continue
        holders = suspect.holders if reason == "common" else None
        for first, end in pairwise(span if holders is None else _by_spread(holders, *span)):
            start = int(tokens.starts[first])
            words = count_words(tokens.sizes[end] - tokens.sizes[first])
            line = suspect.analysis.excerpt.line_at(start)
            count = (
                0 if holders is None else int(np.sort(holders[first:end])[(end - first - 1) // 2])
            )
            yield Excluded(start, int(tokens.ends[end - 1]), line, words, reason, count or None)


def _covered_weight(matches: Sequence[Match], sizes: Array) -> int:
    weight = reached = 0
    for match in sorted(matches):
        if match.end > reached:
            weight += int(sizes[match.end] - sizes[max(reached, match.start)])
            reached = match.end
    return weight


def _exclusion_notes(suspect: Suspect) -> list[Note]:
    share = np.count_nonzero(suspect.reasons) / max(1, len(suspect.reasons))
    if share <= _MOSTLY:
        return []
    reason = REASONS[int(np.bincount(suspect.reasons)[1:].argmax()) + 1]
    message = f"{share:.0%} of the words are excluded ({reason}). The score covers only the rest"
    if reason == "common":
        message += ". If they are no prompt, count them with --ignore-common off"
    return [Note("mostly-excluded", message)]


def score(case: Case, settings: CheckSettings) -> Result:
    suspect, findings, notes = case.suspect, case.findings, case.notes
    document, analysis, reasons = suspect.document, suspect.analysis, suspect.reasons.copy()
    findings = _counted_ones(findings, reasons)
    if settings.baseline:
        findings = _new_ones(findings, suspect, settings, reasons)
    sizes = analysis.tokens.sizes
    is_whole = not reasons.any()
    counted = int(sizes[-1] if is_whole else np.diff(sizes)[reasons == 0].sum())

    def share(matches: Sequence[Match]) -> float:
        return max(round(_covered_weight(matches, sizes) / counted, 6), 1e-6) if matches else 0.0

    def shares(some: Sequence[Finding]) -> tuple[float, float, float]:
        """The whole score, its verbatim part and the rest. A filter's hits count as verbatim."""
        whole = share([each.match for each in some])
        copied = share([each.match for each in some if is_verbatim(each, analysis)])
        return whole, copied, round(whole - copied, 6)

    by_source: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.name is not None:
            by_source.setdefault(finding.name, []).append(finding)
    sources = [Source(name, *shares(some)) for name, some in by_source.items()]
    credit = Credit(document)
    passages = [passage_of(finding, analysis, credit) for finding in findings]
    passages.sort(key=lambda p: (p.start, -p.end, p.source or "", p.source_start or 0))
    if suspect.min_words < settings.min_words and not findings and not notes:
        shortest = f"the shortest passage ({settings.min_words} words)"
        notes = [
            Note("too-short", f"shorter than {shortest}, so only an identical source is found")
        ]
    total, verbatim, reworded = shares(findings)
    return Result(
        document.name,
        count_words(sizes[-1]),
        total,
        round(case.containment, 6),
        total > settings.threshold,
        tuple(sorted(sources, key=lambda each: (-each.score, each.source))),
        tuple(passages),
        (*document.notes, *disguise_notes(document.text), *_exclusion_notes(suspect), *notes),
        () if is_whole else tuple(_excluded(suspect, reasons)),
        count_words(sizes[-1]) - count_words(counted),
        text=document.text,
        verbatim_score=verbatim,
        reworded_score=reworded,
        quotes=document.quotes,
    )


def too_short(what: object) -> Note:
    return Note("too-short", f"too short to check: it holds no {what}")
