"""The passages that a suspect shares with one source: one for each act of copying.

Verbatim runs come first. Three methods then propose rewordings, and a Judge accepts or refuses
each: clusters of seeds (seed and extend), chains of similar sentences, and summaries.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.edges import refine
from plagcheck.detect.align.judging.acceptance import Judge
from plagcheck.detect.align.judging.evidence import Background
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.seeds import Seeds, compact_clusters, find_seeds
from plagcheck.detect.align.summaries import find_summaries
from plagcheck.detect.align.trimming import trimmed
from plagcheck.detect.align.verbatim import runs_in, verbatim_runs
from plagcheck.detect.align.wording import Wording, is_short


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
            reworded = list(_accepted(judge, seeds, _clustered(judge, seeds)))
            reworded += _accepted(judge, seeds, _chained(judge, seeds, _disjoint(reworded, [])))
            found = _disjoint(reworded, runs)
            found = _disjoint(find_summaries(judge, seeds, found), found)
    return [
        match
        for match in _disjoint(found, [])
        if suspect.words(match.start, match.end) >= min_words
    ]


def _clustered(judge: Judge, seeds: Seeds) -> list[Match]:
    texts = judge.suspect, judge.source
    clusters = compact_clusters(*texts, seeds)
    return _joined(sorted(m for cluster in clusters for m in refine(*texts, cluster, judge.runs)))


def _chained(judge: Judge, seeds: Seeds, known: Sequence[Match]) -> Iterator[Match]:
    """A thorough rewording leaves seeds too sparse to cluster, but its sentences still line up."""
    texts = judge.suspect, judge.source
    if seeds.weight < tuning.CHAIN_SEEDS or not all(map(is_short, texts)):
        return
    if sum(map(len, known)) >= tuning.CHAIN_KNOWN * len(judge.suspect):
        return
    for match in Wording.around(*texts, Match(0, 0, 0, 0)).matches():
        shared = (min(each.end, match.end) - max(each.start, match.start) for each in known)
        if sum(max(0, length) for length in shared) < tuning.CHAIN_KNOWN * len(match):
            yield match


def _accepted(judge: Judge, seeds: Seeds, proposed: Iterable[Match]) -> Iterator[Match]:
    for whole in proposed:
        for match in trimmed(judge.suspect, judge.source, whole, runs_in(judge.runs, whole)):
            touched = runs_in(judge.runs, match)
            if not any(run.start <= match.start and match.end <= run.end for run in touched):
                for piece in judge.rewording(match):
                    yield replace(piece, weight=seeds.within(piece).weight)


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
