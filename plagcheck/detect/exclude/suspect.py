"""A suspect made ready for alignment, with the words that do not count marked."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.core.arrays import Array, covered
from plagcheck.detect.align import tuning
from plagcheck.detect.align.aligner import align
from plagcheck.detect.align.analysis import GUESS, Analysis
from plagcheck.detect.settings import EXCLUSIONS, CheckSettings
from plagcheck.readers.document import Document
from plagcheck.text.tokens import WORD, Tokens, tokenize

# The last is never shown: text that is put down to an earlier source pairs with no one else.
REASONS = ("", *EXCLUSIONS, "template", "common", "baseline", "attributed")


@dataclass(frozen=True)
class Suspect:
    """`reasons` holds for each token its place in REASONS: 0 if it counts.

    `min_words` is lowered for a text shorter than that, which only its twin can match.
    `holders` says for each token of common wording how many documents have it.
    """

    document: Document
    analysis: Analysis
    reasons: Array
    min_words: int
    holders: Array | None = None

    def excluding(self, holders: Array | None, attributed: Array | None = None) -> Suspect:
        """Also without common wording, and the tokens that `attributed` has a reason for."""
        reasons = self.reasons
        if attributed is not None:
            reasons = np.where(reasons, reasons, attributed)
        if holders is not None and holders.any():
            reasons = reasons + np.uint8(REASONS.index("common")) * ((reasons == 0) & (holders > 0))
        if reasons is self.reasons or not reasons.any():
            return self
        analysis = self.analysis.only(reasons == 0)
        return replace(self, analysis=analysis, reasons=reasons, holders=holders)


def analyse(document: Document, language: str | None) -> Analysis:
    return Analysis(document.excerpt(), tokenize(document.text), language)


_analyse_template = lru_cache(maxsize=32)(analyse)


def _whole_words(tokens: Tokens) -> int:
    return max(1, int(tokens.sizes[-1]) // WORD)


def _marked_spans(document: Document, reason: str) -> list[tuple[int, int]]:
    if reason == "quotes":
        from plagcheck.apparatus.quotes import quotations

        return [*document.quotes, *quotations(document.text)]
    if reason == "cited":
        return Credit(document).cited_quotations()
    if reason == "marked":
        return list(document.marked)
    from plagcheck.apparatus.bibliography import bibliographies

    return bibliographies(document.text)


def _in_templates(analysis: Analysis, settings: CheckSettings) -> Array:
    mask = np.zeros(len(analysis), bool)
    for template in settings.templates:
        wording = _analyse_template(template, None)
        lengths = _whole_words(analysis.tokens), _whole_words(wording.tokens)
        least = min(settings.min_words, tuning.RUN_WORDS, *lengths)
        for match in align(analysis, wording, least, loosely=False):
            mask[match.start : match.end] = True
    return mask


def source_reasons(source: Analysis, settings: CheckSettings) -> Array:
    """A source's reasons, as far as the settings alone give them."""
    reasons: Array = _in_templates(source, settings) * np.uint8(REASONS.index("template"))
    return reasons


def prepare(document: Document, tokens: Tokens, settings: CheckSettings) -> Suspect:
    analysis, reasons = Analysis(document.excerpt(), tokens, GUESS), np.zeros(len(tokens), np.uint8)
    for reason in sorted(settings.exclude, key=EXCLUSIONS.index, reverse=True):
        spans = np.array(_marked_spans(document, reason), np.int64).reshape(-1, 2)
        reasons[covered(len(tokens), *tokens.starts.searchsorted(spans.T))] = REASONS.index(reason)
    if settings.templates:
        reasons[_in_templates(analysis, settings)] = REASONS.index("template")
    if reasons.any():
        analysis = analysis.only(reasons == 0)
    return Suspect(document, analysis, reasons, min(settings.min_words, _whole_words(tokens)))
