"""Proposals by shared words: verbatim runs, and three kinds of possible rewording.

1. Seed and extend: a cluster of small coincidences is extended to its most likely edges.
2. Chains of similar sentences find a thorough rewording, whose seeds are too sparse to cluster.
3. A summary has seeds that are dense in the suspect and spread over the source.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from plagcheck.detect.align.edges import extend
from plagcheck.detect.align.seeds import Seeds, compact_clusters, find_seeds
from plagcheck.detect.align.sentence_similarity import similar_sentence_chains
from plagcheck.detect.align.summaries import PossibleSummary, find_summaries, tightened
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.retrieve.lexical import Candidate
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.verbatim import verbatim_runs
from plagcheck.detect.tuning import ALIGNMENT


class Rewordings(NamedTuple):
    """The possible rewordings of one source, and the seeds that they rest on."""

    seeds: Seeds
    clusters: list[Match]
    chains: list[Match]
    summaries: list[PossibleSummary]


class Proposals(NamedTuple):
    """`counted` is for the source's counted words, and `excluded` for its excluded ones."""

    candidate: Candidate
    runs: list[Match]
    counted: Rewordings | None = None
    excluded: Rewordings | None = None


def propose_matches(suspect: Suspect, candidates: Sequence[Candidate]) -> Iterator[Proposals]:
    text = suspect.text
    for candidate in candidates:
        source = candidate.source
        runs = verbatim_runs(text, source.text, min(suspect.min_words, ALIGNMENT.run_words))
        if not candidate.may_be_reworded or (runs and len(runs[0]) == len(text)):
            yield Proposals(candidate, runs)
            continue
        excluded = _rewordings(text, source.excluded) if source.reasons.any() else None
        yield Proposals(candidate, runs, _rewordings(text, source.counted), excluded)


def _rewordings(suspect: AnalysedText, source: AnalysedText) -> Rewordings | None:
    seeds = find_seeds(suspect, source)
    if seeds.weight < 1:
        return None
    clusters = [extend(suspect, source, each) for each in compact_clusters(suspect, source, seeds)]
    has_chains = seeds.weight >= ALIGNMENT.min_chain_seeds
    chains = similar_sentence_chains(suspect, source) if has_chains else []
    # A text that is reworded from end to end may draw on more of the source than its chain shows.
    if any(len(each) >= ALIGNMENT.whole_chain_share * len(suspect) for each in chains):
        whole = Match(0, len(suspect), *seeds.extent().source_span)
        chains.append(tightened(suspect, source, whole))
    return Rewordings(seeds, sorted(clusters), chains, find_summaries(suspect, source, seeds))
