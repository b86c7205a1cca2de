"""Checking a suspect against a filter-only index, which has no text to align with."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.detect.align import tuning
from plagcheck.detect.exclude.findings import Finding, stretches, without_repeats
from plagcheck.detect.exclude.suspect import prepare
from plagcheck.detect.retrieve.filter_only import probable_matches
from plagcheck.detect.score.scoring import Case, too_short
from plagcheck.detect.settings import CheckSettings
from plagcheck.errors import SettingError
from plagcheck.index.catalog import digest_of
from plagcheck.index.lookup import Shards
from plagcheck.readers.document import Document
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.notes import Note
from plagcheck.text.tokens import tokenize


def require_supported(index: Shards, settings: CheckSettings) -> None:
    path = index.shards[0].path
    if settings.ignore_common is not None:
        raise SettingError(f"--ignore-common needs a full index, and {path} is filter-only")
    if settings.model:
        raise SettingError(
            f"--deep needs a full index, and {path} is filter-only. "
            "Build one with: plagcheck build CORPUS --deep"
        )
    if settings.skip_self and index.settings.filter != "counting":
        raise SettingError(f"--skip-self needs a full index or a counting filter, unlike {path}")


def _leave_out(index: Shards, own: int, document: Document, ngrams: Ngrams, held: Array) -> None:
    """In the shard with the suspect's own entry, an n-gram must be there twice to count."""
    shard, _ = index.owner(own)
    if index.digest(own) != digest_of(document.text):
        raise SettingError(
            f"{document.name} has changed since it went into the filter-only index "
            f"{shard.path}, so --skip-self cannot leave it out. Build the index again"
        )
    if isinstance(counting := shard.screen.filter, CountingBloomFilter):
        held[index.shards.index(shard)] &= counting.count_many(ngrams.items) > 1


def _containment(held: list[Array]) -> float:
    """The share of n-grams that any view holds. Views may differ in their character n-grams."""
    if len({len(each) for each in held}) > 1:
        return max(float(each.mean()) for each in held)
    return float(np.any(held, axis=0).mean())


def filter_case(
    index: Shards, document: Document, own: Sequence[int], settings: CheckSettings
) -> Case:
    tokens, spec = tokenize(document.text), index.settings.spec
    suspect = prepare(document, tokens, settings)
    found, held = [], []
    notes: list[Note] = []
    for view, hashed in index.by_hashing(document.text, tokens):
        if not len(ngrams := spec.of(hashed, spelled=index.has_exact_filter)):
            continue
        screened = view.screen(ngrams.items)
        held.append(screened.max(axis=0))
        for entry in own:
            _leave_out(view, entry, document, ngrams, screened)
        matches, said = probable_matches(
            view, suspect, ngrams, screened.max(axis=0), settings.min_words
        )
        found.append(list(map(Finding, matches)))
        notes += [note for note in said if note not in notes]
    if not held:
        return Case(suspect, [], 0, [too_short(spec)])
    counts = suspect.reasons == 0
    findings = [
        part
        for whole in without_repeats(found, len(tokens), tuning.RUN_WORDS)
        for part in stretches(whole, counts[whole.match.start : whole.match.end])
        if suspect.analysis.words(part.match.start, part.match.end) >= suspect.min_words
    ]
    return Case(suspect, findings, _containment(held), notes)
