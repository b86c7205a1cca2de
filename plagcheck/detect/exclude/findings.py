"""The matches in one source that count against a suspect, and those that are excused."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Array, covered, firsts, runs
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.counterparts import sentence_edges
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.measures import occurrences
from plagcheck.detect.exclude.suspect import REASONS, Suspect
from plagcheck.detect.settings import AUTO, CheckSettings
from plagcheck.text.ngrams import word_ngrams

_COMMON = REASONS.index("common")
Aligner = Callable[[Analysis], list[Match]]  # finds a suspect's matches in a source


@dataclass(frozen=True)
class Finding:
    """A match in a named source, or in none for a filter-only index.

    `reason` is its place in REASONS, and so 0 unless it is excluded.
    """

    match: Match
    name: str | None = None
    source: Analysis | None = None
    reason: int = 0


def stretches(finding: Finding, kept: Array) -> Iterator[Finding]:
    """The parts of a finding where a mask over its tokens is true."""
    first = finding.match.start
    for start, end in zip(*runs(kept)):
        yield replace(finding, match=finding.match.cut(first + int(start), first + int(end)))


def _excused(
    suspect: Suspect, matches: Sequence[Match], reasons: Array, min_words: int
) -> tuple[dict[Match, int], Array]:
    """The matches that reword excluded text, with its reason, and a mask of the other text."""
    excused, live = {}, np.ones(len(reasons), bool)
    for match in (each for each in matches if not each.verbatim):
        theirs = reasons[match.source_start : match.source_end]
        already = np.count_nonzero(suspect.reasons[match.start : match.end])
        if np.count_nonzero(theirs) - already >= min_words:
            excused[match] = int(np.bincount(theirs[theirs > 0]).argmax())
            live[match.source_start : match.source_end] &= theirs == 0
    return excused, live


def _by_source(finding: Finding, reasons: Array) -> Iterator[Finding]:
    """A verbatim finding in parts, of which those are common that are so in the source."""
    match = finding.match
    if not match.verbatim:
        yield finding
        return
    is_common = reasons[match.source_start : match.source_end] == _COMMON
    yield from stretches(finding, ~is_common)
    yield from stretches(replace(finding, reason=_COMMON), is_common)


def _repeats_excluded(suspect: Analysis, source: Analysis) -> Array:
    """A mask of the source's tokens in trigrams that the suspect has only in excluded text."""
    if suspect.live is None:
        return np.zeros(len(source), bool)
    ours, theirs = word_ngrams(suspect.tokens, 3), word_ngrams(source.tokens, 3)
    is_dead = ~suspect.live[ours.first] & ~suspect.live[ours.end - 1]
    found = np.isin(theirs.hashes, np.setdiff1d(ours.hashes[is_dead], ours.hashes[~is_dead]))
    return covered(len(source), theirs.first[found], theirs.end[found])


def _narrowed(suspect: Analysis, source: Analysis, match: Match, excluded: Array) -> list[Match]:
    """A rewording in parts whose source sides are free of excluded text.

    Each sentence goes with the stretch of the source that it shares the most with, and is dropped
    if that stretch is excluded.
    """
    mask = excluded[match.source_start : match.source_end]
    if match.verbatim or not mask.any():
        return [match]
    cuts = match.source_start + np.append(np.flatnonzero(firsts(mask)), len(mask))
    spans, edges = list(pairwise(cuts.tolist())), sentence_edges(suspect, match.start, match.end)
    stems, worths = suspect.stems[match.start : match.end], suspect.worths[match.start : match.end]
    shared = np.array([(occurrences(stems, source.stems[a:b]) > 0) * worths for a, b in spans])
    shared = np.add.reduceat(shared, edges[:-1] - match.start, axis=1)
    # A sentence that shares little with any stretch goes with the best one of the whole match.
    best = (shared + shared.sum(axis=1, keepdims=True) / max(1.0, worths.sum())).argmax(axis=0)
    return [
        Match(int(edges[first]), int(edges[end]), *spans[best[first]])
        for first, end in pairwise([*np.flatnonzero(firsts(best)).tolist(), len(best)])
        if not excluded[spans[best[first]][0]] and shared[best[first], first:end].any()
    ]


def _apart_in_source(finding: Finding, excluded: Array, suspect: Suspect) -> Iterator[Finding]:
    """A match by meaning, split where excluded text lies between its sentences in the source."""
    match = finding.match
    starts = [
        after.start
        for before, after in pairwise(match.sentences)
        if excluded[before.source_end : after.source_start].any()
    ]
    for start, end in pairwise([match.start, *starts, match.end]):
        part = match.cut(start, end)
        if part.sentences and suspect.analysis.words(start, end) >= suspect.min_words:
            yield replace(finding, match=part.cut(start, part.sentences[-1].end))


def findings_in(
    suspect: Suspect,
    source: Analysis,
    name: str,
    settings: CheckSettings,
    align: Aligner,
    source_reasons: Callable[[], Array],
) -> list[Finding]:
    """A rewording of the template or of common text is excluded, as its wording would be.

    `source_reasons` says why each of the source's tokens would be excluded from a suspect.
    """
    ours = suspect.analysis
    # A text shorter than a passage occurs in many others by chance, so only its twin matches.
    is_short = suspect.min_words < settings.min_words
    if is_short and not np.array_equal(ours.tokens.hashes, source.tokens.hashes):
        return []
    matches, excluded = align(source), np.zeros(len(source), bool)
    is_masked = excluded
    excused: dict[Match, int] = {}
    if not all(match.verbatim for match in matches):
        reasons = source_reasons()
        excused, live = _excused(suspect, matches, reasons, settings.min_words)
        if excused:  # align again without that source text, as a match may run on beyond it
            matches = align(source.only(live))
        excluded, is_masked = _repeats_excluded(ours, source) | ~live, reasons > 0
    found = [Finding(match, name, source) for match in matches]
    found += [Finding(match, name, source, reason) for match, reason in excused.items()]
    if settings.ignore_common == AUTO and matches:
        found = [part for each in found for part in _by_source(each, source_reasons())]
    if ours.live is not None:
        found = [p for f in found for p in stretches(f, ours.live[f.match.start : f.match.end])]
    kept = [each for each in found if each.reason]
    for each in found:
        if each.reason or ours.words(each.match.start, each.match.end) < suspect.min_words:
            continue
        if each.match.sentences:
            kept += _apart_in_source(each, is_masked, suspect)
            continue
        for match in _narrowed(ours, source, each.match, excluded):
            if ours.words(match.start, match.end) >= suspect.min_words:
                kept.append(replace(each, match=match))
    return kept


def without_repeats(found: Sequence[Sequence[Finding]], tokens: int, least: int) -> list[Finding]:
    """Where one source has a passage twice, its longest match stands for both."""
    if len(found) == 1:
        return list(found[0])
    taken, kept = np.zeros(tokens, bool), []
    findings = (finding for window in found for finding in window)
    for finding in sorted(findings, key=lambda f: (f.reason, -len(f.match), not f.match.verbatim)):
        span = taken[finding.match.start : finding.match.end]
        if len(span) - np.count_nonzero(span) >= min(len(span), least):
            span[:] = True
            kept.append(finding)
    return kept
