"""Stretches of a suspect that may condense or reorder a long stretch of the source."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Hashes
from plagcheck.detect.align.edges import best_stretch, within_reach
from plagcheck.detect.align.seeds import Seeds, clusters
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import matched_share
from plagcheck.detect.tuning import ALIGNMENT


class PossibleSummary(NamedTuple):
    match: Match
    evidence: Floats
    """For each of the suspect's tokens in the match, the log-likelihood ratio of copying."""


def find_summaries(
    suspect: AnalysedText, source: AnalysedText, seeds: Seeds
) -> list[PossibleSummary]:
    found, reach = [], ALIGNMENT.summary_reach_tokens
    for cluster in clusters(seeds, ALIGNMENT.summary_gaps, ALIGNMENT.min_summary_weight):
        extent = cluster.extent()
        low, high = within_reach(suspect, (extent.start, extent.end))
        stems = source.stems[max(0, extent.source_start - reach) : extent.source_end + reach]
        evidence = _evidence(suspect, slice(low, high), stems)
        seeded = np.concatenate([cluster.spans[0], cluster.spans[1] - 1]) - low
        evidence[seeded] += ALIGNMENT.summary_seed_bonus
        start, end = best_stretch(suspect, low, evidence)
        inner, is_short = (
            cluster.between(start, end),
            suspect.words(start, end) <= ALIGNMENT.max_summary_words,
        )
        if is_short and inner.weight >= ALIGNMENT.min_summary_weight:
            first, last = inner.extent().source_span
            first, last = source.sentences.searchsorted([first + 1, last])
            sentences = int(source.sentences[first - 1]), int(source.sentences[last])
            match = Match(start, end, *sentences, False, inner.weight)
            found.append(PossibleSummary(match, evidence[start - low : end - low]))
    return found


def tightened(suspect: AnalysedText, source: AnalysedText, match: Match) -> Match:
    """Shrink the source's side to its densest stretch, if that keeps most of the shared words."""
    ours, weights = suspect.stems[match.tokens], suspect.token_weights[match.tokens]
    dense = best_stretch(source, match.source_start, _evidence(source, match.source_tokens, ours))
    part, whole = (
        matched_share(ours, source.stems[start:end]) @ weights
        for start, end in (dense, match.source_span)
    )
    if part < ALIGNMENT.summary_kept_share * whole:
        return match
    return replace(match, source_start=dense[0], source_end=dense[1])


def _evidence(text: AnalysedText, span: slice, other_stems: Hashes) -> Floats:
    """Each token's log-likelihood ratio. A long source holds many of any text's words by chance."""
    kept, rates = ALIGNMENT.summary_kept_share, np.array(ALIGNMENT.word_rates)
    chance = -np.expm1(-rates * max(len(other_stems), 1))
    gains, loss = np.log(kept / chance + 1 - kept), np.log(1 - kept)
    classes, shares = text.word_classes[span], matched_share(text.stems[span], other_stems)
    evidence: Floats = loss + shares * (gains - loss)[classes]
    return evidence * text.word_fractions[span]
