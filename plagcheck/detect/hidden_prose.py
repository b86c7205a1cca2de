"""A matcher for prose that was copied into apparatus, such as an essay dressed as references.

Honest documents share their references and notices, but there the source has them as apparatus
too. So a long copy counts if it is running text in its source.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plagcheck.apparatus.lines import count_running_words, count_words, shape
from plagcheck.apparatus.notices import find_notices
from plagcheck.apparatus.parts import find_apparatus
from plagcheck.core.arrays import Mask, covered, firsts, ranges
from plagcheck.detect.corpus import Corpus, PairedSources
from plagcheck.detect.prepare.suspect import Suspect, tokens_in
from plagcheck.detect.retrieve.lexical import Candidate, retrieve_by_words
from plagcheck.detect.retrieve.sources import SourceText
from plagcheck.detect.settings import APPARATUS, Settings
from plagcheck.detect.texts.match import Finding, Match, Reason, spanning
from plagcheck.detect.texts.verbatim import verbatim_runs
from plagcheck.detect.tuning import ALIGNMENT, HIDDEN_PROSE
from plagcheck.readers.document import Document
from plagcheck.text.vocabulary import CONTENT

_IS_APPARATUS = np.array([reason.name.lower() in APPARATUS for reason in Reason])


class Chain(NamedTuple):
    """Verbatim runs that follow one another closely in both texts."""

    source: SourceText
    runs: list[Match]


def _set_aside(suspect: Suspect) -> Mask:
    """The tokens of the apparatus that no finding has."""
    tokens: Mask = _IS_APPARATUS[suspect.reasons]
    for finding in suspect.findings:
        tokens[finding.match.tokens] = False
    return tokens


def _like_prose(suspect: Suspect) -> Mask:
    """The apparatus that is worth a second search.

    Names and titles use the same few function words, and sentences many different ones.
    """
    tokens, text = _set_aside(suspect), suspect.text
    if np.count_nonzero(tokens) < HIDDEN_PROSE.min_words:
        return np.zeros_like(tokens)
    if text.language is None:
        return tokens
    is_word = text.tokens.ends - text.tokens.starts > 1  # One letter may be an initial.
    places = np.flatnonzero(tokens & is_word & (text.word_classes != CONTENT))
    places = places[np.argsort(text.tokens.hashes[places], kind="stable")]
    before = np.where(firsts(text.tokens.hashes[places]), -1, np.roll(places, 1))
    # A word is new in each window that holds it and begins after its last use.
    size, window = len(tokens) + 1, HIDDEN_PROSE.window_words
    first = np.maximum(before, places - window) + 1
    steps = np.bincount(first, minlength=size) - np.bincount(places + 1, minlength=size)
    starts = np.flatnonzero(steps.cumsum() >= HIDDEN_PROSE.min_stop_words)
    return tokens & covered(len(tokens), starts, np.minimum(starts + window, len(tokens)))


def retrieve_for_apparatus(
    suspects: Sequence[Suspect], corpus: Corpus, settings: Settings
) -> Iterator[tuple[Suspect, list[Candidate]]]:
    """Search again, with nothing counted but the apparatus that may be prose."""
    masks = list(map(_like_prose, suspects))
    chosen = [at for at, mask in enumerate(masks) if mask.sum() >= HIDDEN_PROSE.min_words]
    inverted = [
        suspects[at].with_reasons(np.uint8(Reason.ATTRIBUTED) * ~masks[at]) for at in chosen
    ]
    if isinstance(corpus, PairedSources):
        corpus = PairedSources([corpus.documents[at] for at in chosen])
    verbatim = replace(settings, verbatim_only=True, model=None)
    found = dict(zip(chosen, retrieve_by_words(inverted, corpus, verbatim))) if chosen else {}
    for at, suspect in enumerate(suspects):
        yield suspect, found[at][1] if at in found else []


def _shares_enough(suspect: Suspect, like_prose: Mask, source: SourceText) -> bool:
    """Whether shared n-grams cover enough of what may be prose, and of the source's own text."""
    ours, theirs = (each.text.ngram_table(ALIGNMENT.run_words) for each in (suspect, source))
    sides = zip(
        (ours, theirs), ours.table.shared_with(theirs.table), (like_prose, source.reasons == 0)
    )
    for spans, keys, counted in sides:
        entries = ranges(spans.table.offsets[keys], spans.table.counts(keys))
        shared = covered(len(counted), spans.starts[entries], spans.ends[entries])
        if np.count_nonzero(shared & counted) < HIDDEN_PROSE.min_words:
            return False
    return True


def chain_runs(suspect: Suspect, candidates: Sequence[Candidate]) -> Iterator[Chain]:
    if not candidates:
        return
    set_aside, like_prose = _set_aside(suspect), _like_prose(suspect)
    gap = HIDDEN_PROSE.max_gap_words * suspect.text.tokens_per_word
    for source, *_ in candidates:
        if not _shares_enough(suspect, like_prose, source):
            continue
        chain: list[Match] = []
        for whole in verbatim_runs(suspect.text, source.text, ALIGNMENT.run_words):
            counts = set_aside[whole.tokens] & (source.reasons[whole.source_tokens] == 0)
            parts = Finding(whole).parts(counts) if counts.any() else ()
            for run in (part.match for part in parts):
                if chain and not (
                    run.start - chain[-1].end <= gap
                    and abs(run.source_start - chain[-1].source_end) <= gap
                ):
                    yield Chain(source, chain)
                    chain = []
                chain.append(run)
        if chain:
            yield Chain(source, chain)


def _is_running_text(source: SourceText, match: Match) -> bool:
    text, tokens = source.text.excerpt.text, source.text.tokens
    start, end = int(tokens.starts[match.source_start]), int(tokens.ends[match.source_end - 1])
    shaped = shape(text[start:end])
    if count_running_words(shaped) < HIDDEN_PROSE.min_running_share * count_words(shaped):
        return False
    parts = find_apparatus(Document(source.name, text))
    apparatus = sum(max(0, min(end, part.end) - max(start, part.start)) for part in parts)
    return apparatus <= HIDDEN_PROSE.max_apparatus_share * (end - start)


def _is_formula(suspect: Suspect, match: Match) -> bool:
    """A licence or a declaration is running text too, and a page's layout may hide it in a source.

    These keep to a vocabulary of their own, and so hold no other prose.
    """
    is_formula = tokens_in(suspect.text, list(find_notices(suspect.document.text)))
    return bool(is_formula[match.tokens].mean() > HIDDEN_PROSE.max_apparatus_share)


def judge_chains_of_runs(suspect: Suspect, chains: Iterable[Chain]) -> Iterator[Finding]:
    for source, runs in chains:
        match = runs[0] if len(runs) == 1 else spanning(runs)
        is_long = sum(map(len, runs)) >= HIDDEN_PROSE.min_words * suspect.text.tokens_per_word
        if is_long and not _is_formula(suspect, match) and _is_running_text(source, match):
            yield Finding(match, source.name, source.text)
