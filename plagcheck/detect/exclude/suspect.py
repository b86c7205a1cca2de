"""A suspect made ready for alignment, with the words that do not count marked."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from plagcheck.core.arrays import Array, covered
from plagcheck.detect.align import tuning
from plagcheck.detect.align.aligner import align
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.settings import CheckSettings
from plagcheck.readers.document import Document
from plagcheck.text.tokens import WORD, Tokens, tokenize
from plagcheck.text.vocabulary import guess_language

REASONS = ("", "quotes", "bibliography", "template", "common", "baseline")


@dataclass(frozen=True)
class Suspect:
    """`reasons` holds for each token its place in REASONS: 0 if it counts.

    `min_words` is lowered for a text shorter than that, which only its twin can match.
    """

    document: Document
    analysis: Analysis
    reasons: Array
    min_words: int


def analyse(document: Document, language: str | None) -> Analysis:
    return Analysis(document.excerpt(), tokenize(document.text), language)


_analyse_template = lru_cache(maxsize=32)(analyse)


def _whole_words(tokens: Tokens) -> int:
    return max(1, int(tokens.sizes[-1]) // WORD)


def _marked_spans(document: Document, reason: str) -> list[tuple[int, int]]:
    if reason == "quotes":
        from plagcheck.detect.exclude.quotes import quotations

        return [*document.quotes, *quotations(document.text)]
    from plagcheck.detect.exclude.bibliography import bibliographies

    return bibliographies(document.text)


def prepare(
    document: Document, tokens: Tokens, settings: CheckSettings, common: Array | None = None
) -> Suspect:
    """`common` masks the tokens that lie in text found in too many sources."""
    language, reasons = guess_language(tokens), np.zeros(len(tokens), np.uint8)
    analysis = Analysis(document.excerpt(), tokens, language)
    min_words = min(settings.min_words, _whole_words(tokens))
    if common is not None:
        reasons[common] = REASONS.index("common")
    for reason in sorted(settings.exclude, reverse=True):
        spans = np.array(_marked_spans(document, reason), np.int64).reshape(-1, 2)
        reasons[covered(len(tokens), *tokens.starts.searchsorted(spans.T))] = REASONS.index(reason)
    for template in settings.templates:
        wording = _analyse_template(template, language)
        least = min(min_words, tuning.RUN_WORDS, _whole_words(wording.tokens))
        for match in align(analysis, wording, least, loosely=False):
            reasons[match.start : match.end] = REASONS.index("template")
    if reasons.any():
        analysis = Analysis(analysis.excerpt, tokens, language, reasons == 0)
    return Suspect(document, analysis, reasons, min_words)
