"""The matches in one source that count against a suspect, and those that are excused."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.aligner import align
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.exclude.suspect import Suspect, prepare
from plagcheck.detect.settings import CheckSettings
from plagcheck.readers.document import Document
from plagcheck.text.tokens import Tokens, tokenize

FindCommon = Callable[[Tokens], "Array | None"]


@dataclass(frozen=True)
class Finding:
    """A match in a named source, or in none for a filter-only index.

    `reason` is its place in REASONS, and so 0 unless it is excluded.
    """

    match: Match
    name: str | None = None
    source: Analysis | None = None
    reason: int = 0


def _source_reasons(
    source: Analysis, match: Match, settings: CheckSettings, find_common: FindCommon | None
) -> Array:
    """For each of the match's tokens in the source, why it would be excluded from a suspect."""
    starts = source.tokens.starts[match.source_start : match.source_end]
    text = source.excerpt.text[starts[0] : source.tokens.ends[match.source_end - 1]]
    tokens = tokenize(text)
    common = find_common(tokens) if find_common else None
    reasons = prepare(Document("", text), tokens, replace(settings, exclude=()), common).reasons
    placed: Array = reasons.take(tokens.starts.searchsorted(starts - starts[0]), mode="clip")
    return placed


def _excused(
    suspect: Suspect,
    source: Analysis,
    matches: Sequence[Match],
    settings: CheckSettings,
    find_common: FindCommon | None,
) -> tuple[dict[Match, int], Array]:
    """The matches that reword excluded text, with its reason, and a mask of the other text."""
    excused, live = {}, np.ones(len(source), bool)
    for match in (each for each in matches if not each.verbatim):
        reasons = _source_reasons(source, match, settings, find_common)
        already = np.count_nonzero(suspect.reasons[match.start : match.end])
        if np.count_nonzero(reasons) - already >= settings.min_words:
            excused[match] = int(np.bincount(reasons[reasons > 0]).argmax())
            live[match.source_start : match.source_end] &= reasons == 0
    return excused, live


def findings_in(
    suspect: Suspect,
    source: Analysis,
    name: str,
    settings: CheckSettings,
    find_common: FindCommon | None = None,
) -> list[Finding]:
    """A rewording of the template or of common text is excluded, as its wording would be."""
    # A text shorter than a passage occurs in many others by chance, so only its twin matches.
    is_short = suspect.min_words < settings.min_words
    if is_short and not np.array_equal(suspect.analysis.tokens.hashes, source.tokens.hashes):
        return []
    matches = align(suspect.analysis, source, suspect.min_words)
    excused: dict[Match, int] = {}
    if settings.templates or settings.ignore_common is not None:
        excused, live = _excused(suspect, source, matches, settings, find_common)
        if excused:  # align again without that source text, as a match may run on beyond it
            rest = Analysis(source.excerpt, source.tokens, source.language, live)
            matches = align(suspect.analysis, rest, suspect.min_words)
    counted = [Finding(match, name, source) for match in matches]
    return counted + [Finding(match, name, source, reason) for match, reason in excused.items()]
