"""Proposals by meaning: chains of sentences whose vectors are alike, in order.

Two texts on one topic have many similar sentences. So a pair of sentences gains only what it has
above the typical similarity: to the rest of the other text, and to other writers' sentences.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats
from plagcheck.detect.align.chains import (
    Chain,
    best_scores,
    chains,
    nth_highest,
    sentence_weights,
    typical_similarity,
)
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.retrieve.semantic import Section, Sentences
from plagcheck.detect.retrieve.sources import SourceText
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import ALIGNMENT, SEMANTIC, interpolate


@dataclass(frozen=True)
class Comparison:
    """A section of the suspect and a region of a source. Rows are the suspect's sentences."""

    suspect: AnalysedText
    ours: Sentences
    source: AnalysedText
    theirs: Sentences
    similarities: Floats
    rivals: Floats | None = None
    """A column for each other writer: the similarity of their closest sentence."""

    @cached_property
    def typical(self) -> Floats:
        typical = typical_similarity(self.similarities, SEMANTIC.typical_cosine)
        if self.rivals is None:
            return typical
        rank = int(interpolate(SEMANTIC.typical_rank_by_rivals, self.rivals.shape[1]))
        among_rivals = nth_highest(self.rivals, rank, SEMANTIC.typical_cosine)
        mean: Floats = (typical + among_rivals.clip(max=SEMANTIC.max_rival_cosine)[:, None]) / 2
        return mean

    @cached_property
    def weights(self) -> Floats:
        ours = sentence_weights(self.suspect, self.ours.edges)
        return np.minimum(ours[:, None], sentence_weights(self.source, self.theirs.edges))

    @cached_property
    def gains(self) -> Floats:
        excess = self.similarities - self.typical + SEMANTIC.gain_offset
        gains: Floats = excess.clip(*SEMANTIC.gains) * self.weights
        return gains


class ProposedChain(NamedTuple):
    chain: Chain
    comparison: Comparison
    source: SourceText
    rival_scores: Floats | None = None
    """A column for each other writer: the score of their best chain that ends at each sentence."""
    is_excluded: bool = False
    """Whether the source's side is a template or common wording."""


def propose_chains(suspect: Suspect, sections: Sequence[Section]) -> Iterator[ProposedChain]:
    for section in sections:
        text, ours = suspect.text, section.sentences
        for template, theirs in section.templates:
            comparison = Comparison(text, ours, template.text, theirs, _cosines(ours, theirs))
            yield from _chains(comparison, template, None, is_excluded=True)
        cosines = [_cosines(ours, theirs) for _, theirs in section.sources]
        rivals = _by_other_writers([each.max(axis=1) for each in cosines], section.writers)
        comparisons = [
            Comparison(text, ours, source.text, theirs, similarities, closest)
            for (source, theirs), similarities, closest in zip(section.sources, cosines, rivals)
        ]
        scores = [best_scores(each.gains, SEMANTIC.skip_cost) for each in comparisons]
        rival_scores = _by_other_writers(scores, section.writers)
        for (source, _), whole, own, others in zip(
            section.sources, comparisons, scores, rival_scores
        ):
            if own.max() >= SEMANTIC.min_chain:
                # A copied stretch would make any chain through it strong, so it is left out.
                rest = replace(whole, suspect=_unmatched(suspect, source.name))
                yield from _chains(replace(rest, source=source.counted), source, others)
                if source.reasons.any():
                    yield from _chains(replace(rest, source=source.excluded), source, others, True)


def _chains(
    comparison: Comparison,
    source: SourceText,
    rival_scores: Floats | None,
    is_excluded: bool = False,
) -> Iterator[ProposedChain]:
    for chain in chains(comparison.gains, SEMANTIC.skip_cost, SEMANTIC.min_chain):
        yield ProposedChain(chain, comparison, source, rival_scores, is_excluded)


def _cosines(ours: Sentences, theirs: Sentences) -> Floats:
    # Rounding hides the order in which the products were added, which varies by machine.
    return (ours.vectors @ theirs.vectors.T).round(3)


def _unmatched(suspect: Suspect, name: str) -> AnalysedText:
    """The suspect's text without the words that were already found in this source."""
    counted = suspect.reasons == 0
    for finding in (each for each in suspect.findings if each.name == name):
        counted[finding.match.tokens] = False
    return suspect.text.masked(counted)


def _by_other_writers(columns: Sequence[Floats], writers: list[int] | None) -> list[Floats | None]:
    """Given a column for each source: for each source, the best column of each other writer."""
    if writers is None or len(set(writers)) <= ALIGNMENT.typical_rank:
        return [None] * len(columns)
    numbers, owners = np.unique(writers, return_inverse=True)
    best = np.zeros((len(numbers), len(columns[0])), np.float32)
    np.maximum.at(best, owners, np.array(columns))
    return [np.delete(best, owner, axis=0).T for owner in owners]
