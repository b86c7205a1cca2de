"""The findings that `--deep` adds to a case: paraphrases and translations.

They come after the lexical ones, and take only words that those left over.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.align.paraphrases import Comparison, Sentences, sentence_texts
from plagcheck.detect.exclude.findings import Finding, findings_in, stretches
from plagcheck.detect.exclude.suspect import REASONS, Suspect, analyse
from plagcheck.detect.retrieve import limits
from plagcheck.detect.settings import CheckSettings

_TEMPLATE, _ATTRIBUTED = REASONS.index("template"), REASONS.index("attributed")


@dataclass(frozen=True)
class Candidate:
    """Some sentences of a source. `reasons` says why its tokens would be excluded."""

    name: str
    writer: Hashable
    text: Analysis
    edges: Array
    reasons: Callable[[], Array]


def sentences_between(text: Analysis, start: int, end: int) -> Array:
    """The edges of the sentences that touch a span of the whole document's code points."""
    span = np.array([start, end]) - text.excerpt.offset
    first, last = text.sentences.searchsorted(text.tokens.starts.searchsorted(span))
    return text.sentences[max(0, first - 1) : last + 1]


def sections(text: Analysis) -> list[Array]:
    """The edges of a suspect's sentences, in parts that are compared one at a time."""
    count = len(text.sentences) - 1
    cuts = np.linspace(0, count, -(-count // limits.SECTION_SENTENCES) + 1).astype(int).tolist()
    return [text.sentences[first : last + 1] for first, last in pairwise(cuts)]


def section_text(text: Analysis, edges: Array) -> str:
    return " ".join(sentence_texts(text, edges))


@dataclass(frozen=True)
class Meanings:
    """Compares by meaning. `embed` gives a unit vector for each sentence."""

    settings: CheckSettings
    embed: Callable[[Sequence[str]], Array]

    def sentences(self, some: Sequence[tuple[Analysis, Array]]) -> list[Sentences]:
        texts = [sentence_texts(*each) for each in some]
        vectors = self.embed([sentence for each in texts for sentence in each])
        parts = np.split(vectors, np.cumsum([len(each) for each in texts])[:-1])
        return [Sentences(*each, part) for each, part in zip(some, parts)]

    @cached_property
    def _templates(self) -> list[Sentences]:
        texts = [analyse(template, None) for template in self.settings.templates]
        return self.sentences([(text, text.sentences) for text in texts if len(text)])

    def _reworded_templates(self, ours: Sentences) -> Iterator[Match]:
        for template in self._templates:
            similarities = ours.vectors @ template.vectors.T
            yield from Comparison(ours, template, similarities).matches()
            # A prompt of one sentence can make no chain.
            for row in np.flatnonzero(similarities.max(axis=1) >= tuning.TEMPLATE_SIMILARITY):
                yield Match(int(ours.edges[row]), int(ours.edges[row + 1]), 0, 0)

    def findings(
        self,
        suspect: Suspect,
        edges: Array,
        candidates: Sequence[Candidate],
        known: Sequence[Finding],
        has_background: bool,
    ) -> Iterator[Finding]:
        """The findings in one section of the suspect, apart from the `known` ones.

        The caller adds each to those as it comes.
        """
        candidates = [each for each in candidates if len(each.edges) > 1]
        if len(edges) <= tuning.FEWEST_PAIRS or not candidates:
            return
        spans = [(suspect.analysis, edges), *((each.text, each.edges) for each in candidates)]
        ours, *theirs = self.sentences(spans)
        reasons = np.zeros_like(suspect.reasons)
        for match in self._reworded_templates(ours):
            reasons[match.start : match.end] = _TEMPLATE
            fresh = suspect.reasons[match.start : match.end] == 0
            yield from stretches(Finding(match, reason=_TEMPLATE), fresh)
        suspect = suspect.excluding(None, reasons)
        ours = replace(ours, text=suspect.analysis)
        writers = [each.writer for each in candidates]
        compared = _compared(ours, theirs, writers, has_background)
        for candidate, (comparison, rivals) in zip(candidates, compared):
            if comparison.scores.max() >= tuning.LEAST_MEANING_CHAIN:
                yield from self._beside(suspect, candidate, comparison, rivals, known)

    def _beside(
        self,
        suspect: Suspect,
        candidate: Candidate,
        comparison: Comparison,
        rivals: Array | None,
        known: Sequence[Finding],
    ) -> list[Finding]:
        """The findings in one candidate, without the words that are known to be from it.

        A copied stretch makes any chain through it strong. So the rest of the chain must convince
        by itself, or else be very alike.
        """
        taken = np.zeros_like(suspect.reasons)
        for match in (each.match for each in known if each.name == candidate.name):
            taken[match.start : match.end] = _ATTRIBUTED
        found = self._found(suspect, candidate, comparison, rivals)
        if not any(taken[each.match.start : each.match.end].any() for each in found):
            return found
        rest = suspect.excluding(None, taken)
        masked = replace(comparison, suspect=replace(comparison.suspect, text=rest.analysis))
        kept = [
            each for each in self._found(rest, candidate, masked, rivals) if each.match.sentences
        ]
        for each in kept:
            taken[each.match.start : each.match.end] = _ATTRIBUTED
        return [*kept, *_very_alike(found, taken == 0, suspect)]

    def _found(
        self, suspect: Suspect, candidate: Candidate, comparison: Comparison, rivals: Array | None
    ) -> list[Finding]:
        def aligned(source: Analysis) -> list[Match]:
            if source is candidate.text:
                return list(comparison.matches(rivals))
            masked = replace(comparison.source, text=source)
            return list(replace(comparison, source=masked).matches(rivals))

        text, name = candidate.text, candidate.name
        return findings_in(suspect, text, name, self.settings, aligned, candidate.reasons)


def _compared(
    ours: Sentences, theirs: Sequence[Sentences], writers: Sequence[Hashable], has_background: bool
) -> list[tuple[Comparison, Array | None]]:
    """Each source's comparison, with the chain scores of the other writers."""
    # Rounding hides the order in which the products were added, which varies by machine.
    similarities = [(ours.vectors @ each.vectors.T).round(3) for each in theirs]
    numbers = [writers.index(writer) for writer in writers]
    if not has_background or len(set(numbers)) <= tuning.RUNNER_UP:
        return [(Comparison(ours, *each), None) for each in zip(theirs, similarities)]
    order, owners = np.unique(numbers, return_inverse=True)

    def by_other_writers(columns: Sequence[Array]) -> list[Array]:
        best = np.zeros((len(order), len(ours.vectors)), np.float32)
        np.maximum.at(best, owners, np.array(columns))
        return [np.delete(best, owner, axis=0).T for owner in owners]

    closest = by_other_writers([each.max(axis=1) for each in similarities])
    comparisons = [Comparison(ours, *each) for each in zip(theirs, similarities, closest)]
    return list(zip(comparisons, by_other_writers([each.scores for each in comparisons])))


def _very_alike(found: Sequence[Finding], free: Array, suspect: Suspect) -> Iterator[Finding]:
    """The parts of the findings in the `free` tokens, where their sentences are close enough."""
    for finding in found:
        for part in stretches(finding, free[finding.match.start : finding.match.end]):
            match, pairs = part.match, part.match.sentences
            if not pairs or suspect.analysis.words(match.start, match.end) < suspect.min_words:
                continue
            least = tuning.LEFTOVER_SIMILARITIES[len(pairs) >= tuning.MANY_LEFTOVERS]
            if match == finding.match or np.mean([pair.weight for pair in pairs]) >= least:
                yield replace(part, match=match.cut(pairs[0].start, pairs[-1].end))
