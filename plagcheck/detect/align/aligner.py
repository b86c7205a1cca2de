"""The passages that a suspect shares with one source: one for each act of copying."""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence
from dataclasses import replace

from plagcheck.detect.align import tuning
from plagcheck.detect.align.acceptance import Background, Judge
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.edges import refine
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.seeds import Seeds, compact_clusters, find_seeds
from plagcheck.detect.align.summaries import find_summaries
from plagcheck.detect.align.trimming import trimmed
from plagcheck.detect.align.verbatim import runs_in, verbatim_runs


def align(
    suspect: Analysis,
    source: Analysis,
    min_words: int,
    background: Background | None = None,
    *,
    loosely: bool = True,
) -> list[Match]:
    """Matches in the suspect's order, none overlapping there. `loosely` admits rewording."""
    runs = verbatim_runs(suspect, source, min(min_words, tuning.RUN_WORDS))
    found = runs
    if loosely and not (runs and len(runs[0]) == len(suspect)):
        seeds = find_seeds(suspect, source, runs)
        if len(seeds):
            judge = Judge(suspect, source, runs, background)
            found = _disjoint(_reworded(judge, seeds), runs)
            found = _disjoint(find_summaries(judge, seeds, found), found)
    return [
        match
        for match in _disjoint(found, [])
        if suspect.words(match.start, match.end) >= min_words
    ]


def _reworded(judge: Judge, seeds: Seeds) -> list[Match]:
    suspect, source, runs = judge.suspect, judge.source, judge.runs
    clusters = compact_clusters(suspect, source, seeds)
    refined = [match for cluster in clusters for match in refine(suspect, source, cluster, runs)]
    return [
        replace(piece, weight=seeds.within(piece).weight)
        for whole in _joined(sorted(refined))
        for match in trimmed(suspect, source, whole, runs_in(runs, whole))
        if not any(r.start <= match.start and match.end <= r.end for r in runs_in(runs, match))
        for piece in judge.rewording(match)
    ]


def _joined(matches: Sequence[Match]) -> list[Match]:
    """Join neighbours that continue one another in both texts."""
    joined: list[Match] = []
    for match in matches:
        for back, last in enumerate(reversed(joined[-4:]), 1):
            apart = max(match.source_start - last.source_end, last.source_start - match.source_end)
            if match.start - last.end <= tuning.JOIN_GAP and apart <= tuning.JOIN_SOURCE_GAP:
                joined[-back] = spanning([last, match])
                break
        else:
            joined.append(match)
    return joined


def _disjoint(strong: Iterable[Match], weak: Iterable[Match]) -> list[Match]:
    """Heavier matches claim their words first. Another keeps its longest free stretch."""
    kept: list[Match] = []
    for group in (strong, weak):
        for match in sorted(group, key=lambda match: -match.weight):
            first = bisect_right(kept, match.start, key=lambda each: each.end)
            end = bisect_left(kept, match.end, key=lambda each: each.start)
            edges = [
                match.start,
                *(e for k in kept[first:end] for e in (k.start, k.end)),
                match.end,
            ]
            free = [(a, b) for a, b in zip(edges[::2], edges[1::2]) if a < b]
            if not match.verbatim:
                free = [(a, b) for a, b in free if 2 * (b - a) > len(match)]
            for start, stop in free:
                insort(kept, match.cut(start, stop))
    return kept
