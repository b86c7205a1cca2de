"""Where a reworded passage begins and ends.

Every word is evidence for or against copying, by whether the other text has its stem and how
rare that stem is nearby. The passage is the stretch with the most evidence, given a bonus for
beginning and ending with a sentence.
"""

from __future__ import annotations

import math

import numpy as np

from plagcheck.core.arrays import Floats, Hashes
from plagcheck.detect.align.seeds import Seeds
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import bigrams, matched_share, occurrences
from plagcheck.detect.tuning import ALIGNMENT
from plagcheck.text.spans import Span
from plagcheck.text.vocabulary import FUNCTION


def extend(suspect: AnalysedText, source: AnalysedText, cluster: Seeds) -> Match:
    """The match around a cluster. The edges are settled in the suspect, the source, and again."""
    extent, pad = cluster.extent(), ALIGNMENT.pad_words * suspect.tokens_per_word
    around = source.stems[max(0, extent.source_start - pad) : extent.source_end + pad]
    start, end = _best_span(suspect, (extent.start, extent.end), around)
    if len(inner := cluster.between(start, end)):
        extent = inner.extent()
    source_span = _best_span(source, extent.source_span, suspect.stems[start:end])
    around = source.stems[max(0, source_span[0] - pad // 5) : source_span[1] + pad // 5]
    return Match(*_best_span(suspect, (extent.start, extent.end), around), *source_span)


def _best_span(text: AnalysedText, seeded: Span, other_stems: Hashes) -> Span:
    start, end = within_reach(text, seeded)
    return best_stretch(text, start, _evidence(text, start, end, other_stems))


def within_reach(text: AnalysedText, seeded: Span) -> Span:
    reach = ALIGNMENT.reach_words * text.tokens_per_word
    return max(0, seeded[0] - reach), min(len(text), seeded[1] + reach)


def _evidence(text: AnalysedText, start: int, end: int, other_stems: Hashes) -> Floats:
    """For each token, the log-likelihood ratio that it came from the other stems."""
    stems = text.stems[start:end]
    shares = matched_share(stems, other_stems)
    rarity = occurrences(stems, text.stems_around(start, end)) ** -0.5
    # The more words the other span has, the likelier it is to hold any given word by chance.
    shortest, longest = ALIGNMENT.span_words
    other_words = min(max(len(other_stems) / text.tokens_per_word, shortest), longest)
    evidence = np.where(
        text.word_classes[start:end] == FUNCTION,
        ALIGNMENT.function_word_gain * shares - ALIGNMENT.function_word_loss,
        (ALIGNMENT.word_gain - math.log(other_words)) * shares * rarity - ALIGNMENT.word_loss,
    )
    in_order = matched_share(bigrams(stems), bigrams(other_stems))
    evidence[1:] += in_order / 2
    evidence[:-1] += in_order / 2
    return evidence * text.word_fractions[start:end]


def best_stretch(text: AnalysedText, first: int, evidence: Floats) -> Span:
    """The stretch with the largest sum, given the evidence of the tokens from `first` on."""
    bonuses = np.array(ALIGNMENT.break_bonuses)[text.breaks[first : first + len(evidence) + 1]]
    sums = np.concatenate([[0], np.cumsum(evidence)])
    starts = bonuses - sums
    end = int(((sums + bonuses)[1:] + np.maximum.accumulate(starts)[:-1]).argmax()) + 1
    return first + int(starts[:end].argmax()), first + end
