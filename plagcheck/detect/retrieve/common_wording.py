"""Looking up how many documents of an index have each word of a text, for --ignore-common."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Ints, Mask, distinct
from plagcheck.detect.corpus import IndexCorpus
from plagcheck.detect.prepare.common import common_holders
from plagcheck.detect.retrieve.shared_runs import (
    SharedRuns,
    find_shared_runs,
    in_long_runs,
    min_phrases,
)
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.tuning import COMMON_WORDING, RETRIEVAL
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BatchLookup


def runs_and_holders(
    lookup: BatchLookup,
    texts: Sequence[AnalysedText],
    corpus: IndexCorpus,
    settings: Settings,
    are_members: bool,
) -> list[tuple[SharedRuns, Ints | None]]:
    """Each text's shared runs and, for each token of common wording, how many documents have it.

    The two come together because `auto` finds common wording among the runs. With `are_members`,
    the texts are documents of the index, and so count towards what is common.
    """
    postings, lengths = lookup.phrase_postings, min_phrases(lookup, settings.min_words)
    if settings.ignore_common == AUTO and corpus.writer_count >= COMMON_WORDING.min_writers:
        widespread, skipped = _widespread(lookup, lengths)
        shorter = min_phrases(lookup, min(settings.min_words, COMMON_WORDING.run_words))
        found = find_shared_runs(lookup, (postings.counts > 0) & ~skipped, shorter)
        return [
            (runs, common_holders(text, runs, counts, corpus, own, are_members))
            for text, runs, counts, own in zip(
                texts, found, _by_token(lookup, widespread), lookup.own
            )
        ]
    found = find_shared_runs(lookup, postings.counts > 0, lengths)
    if not isinstance(settings.ignore_common, int):
        return [(runs, None) for runs in found]
    common = _held_by_more_than(lookup, settings.ignore_common - are_members, lengths)
    return list(zip(found, (n.clip(max=len(corpus.index)) for n in _by_token(lookup, common))))


def _widespread(lookup: BatchLookup, lengths: Ints) -> tuple[Mask, Mask]:
    """The phrases that are common by their counts alone, and those of them not worth following.

    A text that is full of such phrases may be one of many copies, so all of it is followed.
    """
    postings = lookup.phrase_postings
    widespread = in_long_runs(postings, postings.counts > RETRIEVAL.max_rare_blocks, lengths)
    amounts = np.bincount(postings.texts[widespread], minlength=len(lengths))
    totals = np.bincount(postings.texts, minlength=len(lengths))
    widespread &= (amounts < np.minimum(COMMON_WORDING.max_widespread, totals / 4))[postings.texts]
    # The ends of a widespread run are followed, since a rare run may overlap them.
    inner = widespread.copy()
    for step in range(1, int(lengths.max()) // 2 + 1):
        inner[step:] &= widespread[:-step]
        inner[:-step] &= widespread[step:]
    return widespread, inner


def _held_by_more_than(lookup: BatchLookup, documents: int, lengths: Ints) -> Mask:
    postings = lookup.phrase_postings
    asked = np.flatnonzero(in_long_runs(postings, postings.counts > documents, lengths))
    is_common, limit = np.zeros(len(postings.counts), bool), 2 * documents + 4
    while len(asked):  # This repeats only where one document fills many blocks.
        hits, block_ids = postings.hits(asked, limit)
        pairs = distinct(hits << 32 | block_ids >> BLOCK_BITS)
        is_common |= np.bincount(pairs >> 32, minlength=len(is_common)) > documents
        asked, limit = asked[~is_common[asked] & (postings.counts[asked] > limit)], limit * 8
    return in_long_runs(postings, is_common, lengths)


def _by_token(lookup: BatchLookup, chosen: Mask) -> list[Ints]:
    """For each text's tokens, the highest count of the chosen phrases that cover them, or 0."""
    phrases, counts = lookup.phrases.select(chosen), lookup.phrase_postings.counts[chosen]
    spread = np.zeros(len(lookup.tokens), np.int64)
    for step in range(int((phrases.end - phrases.first).max(initial=0))):
        np.maximum.at(spread, np.minimum(phrases.first + step, phrases.end - 1), counts)
    return np.split(spread, lookup.tokens.bounds[1:-1])
