"""Where a reworded passage begins and ends.

Near each edge, every word is evidence for or against copying, by whether the other text has
its stem nearby and how likely that is by chance. The edge goes where the evidence peaks, with
a bonus for the end of a sentence or of a verbatim run.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect import tuning
from plagcheck.detect.analysis import Analysis
from plagcheck.detect.likeness import occurrences
from plagcheck.detect.match import Match
from plagcheck.detect.seeds import Seeds


def evidence(text: Analysis, span: slice, other_stems: Array, kept_content: float) -> Array:
    """For each token of a span, the log-likelihood ratio that it came from the other stems."""
    kept = np.array([tuning.KEPT_FUNCTION, tuning.KEPT_COMMON, kept_content])
    rates = np.array([tuning.RATE_FUNCTION, tuning.RATE_COMMON, tuning.RATE_CONTENT])
    chance = -np.expm1(-rates * max(len(other_stems), 1)) + 1e-9
    gains, losses = np.log(kept / chance + 1 - kept), np.log(1 - kept)
    # Function words are missing from honest and from copied text about as often.
    losses[0] *= 0.3
    stems, ranks = text.stems[span], text.ranks[span]
    # A word that the other text has once explains one use of it, not every use.
    explained = np.minimum(1, occurrences(stems, other_stems) / occurrences(stems, stems))
    ratios: Array = losses[ranks] + explained * (gains - losses)[ranks]
    return ratios if text.live is None else ratios * text.live[span]


@dataclass(frozen=True)
class _Side:
    """One text's part in a cluster: its seeds' spans, and the edges of long verbatim runs."""

    text: Analysis
    spans: Array
    run_starts: dict[int, int]
    run_ends: dict[int, int]


def _edge(side: _Side, other: _Side, is_start: bool, scale: int) -> int:
    first, end = int(side.spans[0].min()), int(side.spans[1].max())
    depth = min(tuning.PARTNER * scale, (end - first) * 2 // 3)
    if is_start:
        low, high = max(0, first - tuning.REACH * scale), first + depth
        near = side.spans[0] <= first + tuning.PARTNER * scale
    else:
        low, high = end - depth, min(len(side.text), end + tuning.REACH * scale)
        near = side.spans[1] >= end - tuning.PARTNER * scale
    partner, pad = other.spans[:, near], tuning.PAD * scale
    stems = other.text.stems[max(0, int(partner[0].min()) - pad) : int(partner[1].max()) + pad]
    # Counting repeats over a wider span shows which words the passage's core already explains.
    wide = slice(low, min(end, high + depth)) if is_start else slice(max(first, low - depth), high)
    ratios = evidence(side.text, wide, stems, tuning.KEPT_CONTENT)
    ratios = ratios[low - wide.start : high - wide.start]
    seeded = np.concatenate([side.spans[0, near], side.spans[1, near] - 1]) - low
    ratios[seeded[(seeded >= 0) & (seeded < len(ratios))]] += tuning.SEEDED
    bonuses = np.array([0, tuning.CLAUSE_BONUS, tuning.SENTENCE_BONUS, tuning.PARAGRAPH_BONUS])
    scores = bonuses[side.text.breaks[low : high + 1]]
    for place in side.run_starts if is_start else side.run_ends:
        if low <= place <= high:
            scores[place - low] = tuning.RUN_BONUS + scores[place - low] / 2
    scores[1:] += np.cumsum(-ratios if is_start else ratios)
    return low + int(scores.argmax())


def refine(suspect: Analysis, source: Analysis, cluster: Seeds, runs: Sequence[Match]) -> Match:
    """`runs` are the verbatim runs within the cluster."""
    long = [run for run in runs if suspect.words(run.start, run.end) >= tuning.LONG_RUN]
    ours = _Side(
        suspect,
        cluster.spans[:2],
        {run.start: run.source_start for run in long},
        {run.end: run.source_end for run in long},
    )
    theirs = _Side(source, cluster.spans[2:], {}, {})
    scale = suspect.scale
    start, end = _edge(ours, theirs, True, scale), _edge(ours, theirs, False, scale)
    inner = cluster.between(start, end)
    if not len(inner):
        return Match(start, start, 0, 0)
    ours = _Side(suspect, inner.spans[:2], ours.run_starts, ours.run_ends)
    theirs = _Side(source, inner.spans[2:], {}, {})
    source_start, source_end = ours.run_starts.get(start), ours.run_ends.get(end)
    if source_start is None or source_start > inner.spans[2].min() + tuning.GAP:
        source_start = _edge(theirs, ours, True, scale)
    if source_end is None or source_end < inner.spans[3].max() - tuning.GAP:
        source_end = _edge(theirs, ours, False, scale)
    return Match(start, end, source_start, source_end)
