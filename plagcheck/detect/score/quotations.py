"""Splitting a copy at the edges of a cited quotation, so that each part gets its own credit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.core.arrays import firsts, runs
from plagcheck.detect.prepare.suspect import Suspect, tokens_in
from plagcheck.detect.result import Passage
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, spanning
from plagcheck.detect.texts.verbatim import runs_in, verbatim_runs
from plagcheck.detect.tuning import ALIGNMENT, JUDGING, VERDICT
from plagcheck.text.notes import Note


def split_at_quotations(finding: Finding, suspect: Suspect, credit: Credit) -> Iterator[Finding]:
    """The finding's parts inside and outside cited quotations.

    Unsplit, a long quotation would vouch for the paste beside it, or be blamed for it.
    """
    match, text = finding.match, suspect.text
    span = int(text.tokens.starts[match.start]), int(text.tokens.ends[match.end - 1])
    quotations = credit.cited_quotations(*span)
    if not quotations:
        yield finding
        return
    is_quoted = tokens_in(text, quotations)[match.tokens]
    # A stretch too short to stand alone, such as the citation itself, joins its neighbours.
    min_tokens = max(suspect.min_words, JUDGING.min_reworded_words) * text.tokens_per_word
    for value in True, False:
        for start, end in zip(*runs(is_quoted == value)):
            if end - start < min_tokens and end - start < len(match):
                is_quoted[start:end] = not value
    edges = (match.start + np.flatnonzero(firsts(is_quoted))).tolist()
    if len(edges) == 1:
        yield finding
        return
    for start, end in pairwise([*edges, match.end]):
        yield replace(finding, match=_with_own_source(match.cut(start, end), text, finding.source))


def _with_own_source(part: Match, text: AnalysedText, source: AnalysedText | None) -> Match:
    """A part of a rewording keeps the whole source span. Verbatim runs can show its own."""
    if source is None or part.verbatim or part.sentences:
        return part
    found = runs_in(verbatim_runs(text, source, ALIGNMENT.run_words), part)
    found = [run.cut(part.start, part.end) for run in found]
    if 2 * sum(map(len, found)) < len(part):
        return part
    return Match(part.start, part.end, *spanning(found).source_span)


def long_quotation_notes(passages: Sequence[Passage]) -> Iterator[Note]:
    """Cited quotations flag no one, so a person should see one that is far longer than is usual."""
    reached = 0
    for each in passages:
        is_long = each.quoted and each.cited and each.words >= VERDICT.long_quotation_words
        if is_long and each.start >= reached:
            reached, where = each.end, f"page {each.page}" if each.page else f"line {each.line}"
            message = f"the quotation on {where} has {each.words:,} words, which is unusually long."
            message += f" Check its citation: {each.citations[0].text}"
            yield Note("long-quotation", message, each.start, each.end, each.line)
