"""Cutting accepted matches around the excluded words of both texts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import firsts
from plagcheck.detect.judge.counterparts import sentence_edges
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.retrieve.sources import SourceText
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.detect.texts.measures import occurrences
from plagcheck.detect.tuning import ALIGNMENT


def counted_parts(suspect: Suspect, source: SourceText, match: Match) -> Iterator[Finding]:
    """The parts of a match that count. Verbatim text that is common in the source is excluded."""
    finding, counts = Finding(match, source.name, source.text), suspect.reasons[match.tokens] == 0
    if match.verbatim and (is_common := source.reasons[match.source_tokens] == Reason.COMMON).any():
        yield from Finding(match, reason=Reason.COMMON).parts(counts & is_common)
        counts &= ~is_common
    for part in [finding] if counts.all() else finding.parts(counts):
        for each in _narrowed(suspect.text, source, part.match):
            if suspect.text.words(each.start, each.end) >= suspect.min_words:
                yield Finding(each, source.name, source.text, document=source.document)


def excluded_finding(suspect: Suspect, source: SourceText, match: Match) -> Iterator[Finding]:
    """A rewording of the source's excluded text, which is excluded for the same reason."""
    reasons = source.reasons[match.source_tokens]
    if len(reasons := reasons[reasons > 0]) >= suspect.min_words:
        finding = Finding(match, reason=int(np.bincount(reasons).argmax()))
        yield from finding.parts(suspect.reasons[match.tokens] == 0)


def _narrowed(suspect: AnalysedText, source: SourceText, match: Match) -> list[Match]:
    """A rewording in parts whose source sides are free of excluded text.

    The source's side is cut at its excluded stretches, and each sentence goes with the piece that
    it shares the most with. It is dropped if that piece is an excluded one.
    """
    is_excluded = source.reasons[match.source_tokens] > 0
    if match.verbatim or match.sentences or not is_excluded.any():
        return [match]
    cuts = match.source_start + np.append(np.flatnonzero(firsts(is_excluded)), len(is_excluded))
    pieces, edges = list(pairwise(cuts.tolist())), sentence_edges(suspect, match.start, match.end)
    stems, weights = suspect.stems[match.tokens], suspect.token_weights[match.tokens]
    by_token = [(occurrences(stems, source.text.stems[a:b]) > 0) * weights for a, b in pieces]
    shared = np.add.reduceat(by_token, edges[:-1] - match.start, axis=1)
    # A sentence that shares little with any piece goes with the best one of the whole match.
    best = (shared + shared.sum(axis=1, keepdims=True) / max(1.0, weights.sum())).argmax(axis=0)
    return [
        Match(int(edges[first]), int(edges[end]), *pieces[best[first]])
        for first, end in pairwise([*np.flatnonzero(firsts(best)).tolist(), len(best)])
        if not source.reasons[pieces[best[first]][0]] and shared[best[first], first:end].any()
    ]


def without_repeats(by_window: Sequence[Sequence[Finding]]) -> list[Finding]:
    """Where several windows of one source match the same words, keep the longest match."""
    findings = [finding for window in by_window for finding in window]
    if len(by_window) == 1:
        return findings
    taken, kept = np.zeros(max((each.match.end for each in findings), default=0), bool), []
    for finding in sorted(findings, key=lambda f: (f.reason, -len(f.match), not f.match.verbatim)):
        span = taken[finding.match.tokens]
        if len(span) - np.count_nonzero(span) >= min(len(span), ALIGNMENT.run_words):
            span[:] = True
            kept.append(finding)
    return kept
