"""Whether two stretches are more alike than two honest texts on one topic would be."""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from plagcheck.core.arrays import Mask, covered
from plagcheck.detect.align.lexical import Proposals, Rewordings
from plagcheck.detect.align.summaries import PossibleSummary, tightened
from plagcheck.detect.judge import features
from plagcheck.detect.judge.background import corpus_features
from plagcheck.detect.judge.chance import is_beyond_chance
from plagcheck.detect.judge.counterparts import supported_parts
from plagcheck.detect.judge.exclusions import counted_parts, excluded_finding, without_repeats
from plagcheck.detect.judge.odds import is_convincing, log_odds
from plagcheck.detect.judge.trimming import trimmed
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.retrieve.lexical import Candidate
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, spanning
from plagcheck.detect.texts.measures import chance_scale, similarity_of, words_in_order
from plagcheck.detect.texts.verbatim import runs_in
from plagcheck.detect.tuning import JUDGING


def judge_matches(suspect: Suspect, proposed: Iterable[Proposals]) -> Iterator[Finding]:
    """One finding for each act of copying. Those in one source do not overlap in the suspect."""
    for _, windows in groupby(proposed, lambda each: each.candidate.source.document):
        yield from without_repeats([list(_findings(suspect, each)) for each in windows])


def _findings(suspect: Suspect, proposals: Proposals) -> Iterator[Finding]:
    candidate, runs, counted, excluded = proposals
    source, matches = candidate.source, _disjoint(runs, [])
    if counted:
        matches = Judge(suspect.text, source.counted, runs, candidate).matches(counted)
    for match in matches:
        yield from counted_parts(suspect, source, match)
    if excluded:
        for match in Judge(suspect.text, source.excluded, runs, candidate).matches(excluded):
            if not match.verbatim:
                yield from excluded_finding(suspect, source, match)


@dataclass(frozen=True)
class Judge:
    """Judges the possible rewordings between two texts, whose verbatim runs are known."""

    suspect: AnalysedText
    source: AnalysedText
    runs: Sequence[Match]
    candidate: Candidate

    def matches(self, proposed: Rewordings) -> list[Match]:
        """The accepted rewordings and the runs outside them, in order and without overlap."""
        accepted = [part for each in proposed.clusters for part in self._rewordings(each)]
        for chain in proposed.chains:  # A cluster has the better edges, so it is preferred.
            shared = (min(each.end, chain.end) - max(each.start, chain.start) for each in accepted)
            if 2 * sum(max(0, tokens) for tokens in shared) < len(chain):
                accepted += self._rewordings(chain)
        accepted = [replace(each, weight=proposed.seeds.within(each).weight) for each in accepted]
        found = _disjoint(accepted, self.runs)
        summaries = (each.match for each in proposed.summaries if self._is_summary(each, found))
        return _disjoint([tightened(self.suspect, self.source, each) for each in summaries], found)

    def _rewordings(self, proposal: Match) -> Iterator[Match]:
        """The parts of a proposal that are reworded, without the writer's own words."""
        for match in trimmed(self.suspect, self.source, proposal, runs_in(self.runs, proposal)):
            runs = runs_in(self.runs, match)
            is_verbatim = any(run.start <= match.start and match.end <= run.end for run in runs)
            if not is_verbatim and self._is_rewording(match):
                yield from supported_parts(self.suspect, self.source, match)

    def _is_rewording(self, match: Match) -> bool:
        texts, words = (self.suspect, self.source), self.suspect.words(match.start, match.end)
        if words < JUDGING.min_reworded_words:
            return False
        # The first test is the cheapest, and ends most chance proposals.
        in_order = words_in_order(*texts, match)
        if in_order < chance_scale(*texts, match) or not is_beyond_chance(*texts, match):
            return False
        # A much longer source holds many words in order by chance.
        length = max(words, self.source.words(*match.source_span) / 2)
        enough = JUDGING.edited_copy_words * (1 if self.candidate.background is None else 2)
        if in_order >= max(JUDGING.edited_copy_share * length, enough):
            return True
        measured = features.of_rewording(*texts, match, self._outside_runs)
        return self.accepts(match, measured) and not self._is_topical(match, measured)

    def _is_topical(self, match: Match, measured: features.Rewording) -> bool:
        """Whether a loose match in a short text may rest on nothing but a shared topic.

        Among a handful of short texts, nearly all wording looks rare. So between classmates, who
        surely share a topic, such a match is dropped. In a small index it must convince by itself.
        """
        background, words = self.candidate.background, self.suspect.words(0, len(self.suspect))
        if background is None or words > JUDGING.short_text_words:
            return False
        if similarity_of(self.suspect, self.source, match) >= JUDGING.loose_similarity:
            return False
        is_small = background.corpus.writer_count < JUDGING.min_rarity_writers
        return bool(background.corpus.members) or (is_small and not is_convincing(measured))

    def _is_summary(self, summary: PossibleSummary, found: Sequence[Match]) -> bool:
        """A summary must add something to the compact passages that were found within it."""
        match = summary.match
        inner = [
            f.cut(match.start, match.end)
            for f in found
            if f.start < match.end and match.start < f.end
        ]
        largest = max(inner, key=len, default=Match(match.end, match.end, 0, 0))
        pasted = sum(len(each) for each in inner if each.verbatim)
        if max(len(largest), pasted) >= JUDGING.summary_dominant_share * len(match):
            return False
        spans = np.array([(each.start, each.end) for each in inner], np.int64).reshape(-1, 2)
        between = ~covered(len(match), *spans.T - match.start)
        if summary.evidence[between].sum() < JUDGING.summary_evidence * between.sum():
            return False  # These are copied sentences among the writer's own.
        # The largest passage is left out, so that it cannot vouch for honest text around it.
        rest = [match.cut(match.start, largest.start), match.cut(largest.end, match.end)]
        rest = [piece for piece in rest if piece.start < piece.end]
        texts = self.suspect, self.source
        words = sum(map(len, rest)) / self.suspect.tokens_per_word
        if words < JUDGING.min_summary_words or not is_beyond_chance(*texts, spanning(rest)):
            return False
        measured = features.of_summary(*texts, match, rest)
        is_sure = measured.distinctive_words - measured.new_words >= JUDGING.sure_summary
        return is_sure or self.accepts(match, measured)

    def accepts(self, match: Match, found: features.Rewording | features.Summary) -> bool:
        """Ask the regressions. scripts/fit_acceptance.py replaces this to collect examples."""
        if self.candidate.background is None:
            return is_convincing(found)
        # A clear case is decided on the two texts. In a ring of many rewordings, each has close
        # rivals in the background, which must not excuse it.
        hopeless, sure = JUDGING.decisive_odds
        if not hopeless <= (alone := log_odds(found)) < sure:
            return alone >= sure
        return is_convincing(found, corpus_features(self.suspect, self.candidate, match))

    @cached_property
    def _outside_runs(self) -> Mask:
        spans = np.array([(run.start, run.end) for run in self.runs], np.int64).reshape(-1, 2)
        return ~covered(len(self.suspect), *spans.T)


def _disjoint(strong: Iterable[Match], weak: Iterable[Match]) -> list[Match]:
    """Resolve overlaps in the suspect. Strong matches go first, and heavier ones within a group.

    A later match keeps its free stretches: any of a run, but of a rewording only over half of it.
    """
    kept: list[Match] = []
    for group in (strong, weak):
        for match in sorted(group, key=lambda match: -match.weight):
            first = bisect_right(kept, match.start, key=lambda each: each.end)
            end = bisect_left(kept, match.end, key=lambda each: each.start)
            taken = [edge for each in kept[first:end] for edge in (each.start, each.end)]
            edges = [match.start, *taken, match.end]
            for start, stop in zip(edges[::2], edges[1::2]):
                if 2 * (stop - start) > (0 if match.verbatim else len(match)):
                    insort(kept, match.cut(start, stop))
    return kept
