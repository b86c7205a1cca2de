"""Candidates by shared words.

A block is a candidate if it holds a run of the suspect's phrases, or if it shares many more rare
n-grams with the suspect than the other documents do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints
from plagcheck.detect.corpus import Corpus, IndexCorpus, PairedSources, Window
from plagcheck.detect.prepare.common import short_wording
from plagcheck.detect.prepare.suspect import EMPTY_INDEX, Suspect, too_short
from plagcheck.detect.retrieve.common_wording import runs_and_holders
from plagcheck.detect.retrieve.rare_ngrams import RareNgramHits, find_rare_hits, leading_blocks
from plagcheck.detect.retrieve.reference_lists import note_list_in_index, note_list_in_source
from plagcheck.detect.retrieve.shared_runs import SharedRuns, capped_blocks
from plagcheck.detect.retrieve.sources import SourceText, read_sources, without_twins
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.texts.match import Reason
from plagcheck.detect.tuning import ALIGNMENT, RETRIEVAL, interpolate
from plagcheck.index.catalog import BLOCK, identity_of
from plagcheck.index.keys import PHRASE
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BLOCK_MASK, BatchLookup
from plagcheck.text.notes import Note
from plagcheck.text.tokens import WORD


class Background(NamedTuple):
    """The corpus around a suspect: its rare hits there, and the documents that are its own."""

    corpus: IndexCorpus
    hits: RareNgramHits
    own: Sequence[int]


class Candidate(NamedTuple):
    """Without `may_be_reworded`, only verbatim runs are looked for."""

    source: SourceText
    may_be_reworded: bool
    background: Background | None = None


Retrieved = tuple[Suspect, list[Candidate]]


def retrieve_by_words(
    suspects: Sequence[Suspect], corpus: Corpus, settings: Settings
) -> Iterator[Retrieved]:
    if isinstance(corpus, PairedSources):
        found = _given_sources(suspects, corpus, settings)
    else:
        found = _search(suspects, corpus, settings)
    for suspect, candidates in found:
        # A text shorter than a passage occurs in many others by chance, so only its twin matches.
        if suspect.min_words < settings.min_words:
            ours = suspect.text.tokens.hashes
            candidates = [
                c for c in candidates if np.array_equal(ours, c.source.text.tokens.hashes)
            ]
        yield suspect, candidates


def is_self(suspect: Suspect, name: str, settings: Settings) -> bool:
    return settings.skip_self and identity_of(name) == identity_of(suspect.document.name)


def _given_sources(
    suspects: Sequence[Suspect], corpus: PairedSources, settings: Settings
) -> Iterator[Retrieved]:
    for suspect, document in zip(suspects, corpus.documents):
        source = SourceText.of(document, suspect.text.language, settings)
        ours, theirs = (each.text.ngram_table(PHRASE.size).table for each in (suspect, source))
        containment = int(ours.counts(ours.shared_with(theirs)[0]).sum()) / max(1, len(ours.order))
        notes = [Note(note.code, f"{document.name}: {note.message}") for note in document.notes]
        notes += [] if len(ours.order) else [too_short(PHRASE)]
        is_compared = len(ours.order) > 0 and not is_self(suspect, document.name, settings)
        notes += note_list_in_source(suspect, source.text, document.name) if is_compared else []
        candidates = [Candidate(source, not settings.verbatim_only)] * is_compared
        yield suspect.with_retrieval(containment, notes), candidates


def _look_up(
    suspects: Sequence[Suspect], corpus: IndexCorpus, settings: Settings
) -> tuple[BatchLookup, list[tuple[SharedRuns, Ints | None]]]:
    own = [corpus.own_documents(each.document) for each in suspects]
    lookup = BatchLookup(corpus.index, [each.document.text for each in suspects], own)
    texts = [each.text for each in suspects]
    return lookup, runs_and_holders(lookup, texts, corpus, settings, bool(corpus.members))


def _search(
    suspects: Sequence[Suspect], corpus: IndexCorpus, settings: Settings
) -> Iterator[Retrieved]:
    if corpus.classmates and settings.ignore_common == AUTO:
        # An earlier year quoted the same reading and echoed the same prompt, which is no copying.
        suspects = [
            each.excluding(short_wording(each.text, holders > 0), Reason.COMMON)
            if holders is not None
            else each
            for each, (_, holders) in zip(
                suspects, _look_up(suspects, corpus.classmates, settings)[1]
            )
        ]
    lookup, found = _look_up(suspects, corpus, settings)
    suspects = [each.with_common_wording(holders) for each, (_, holders) in zip(suspects, found)]
    hits: Sequence[RareNgramHits | None] = [None] * len(suspects)
    likely: Sequence[set[int] | None] = [None] * len(suspects)
    if not settings.verbatim_only:
        counted = np.concatenate([each.reasons for each in suspects]) == 0
        batch = find_rare_hits(lookup, counted, settings.min_words)
        hits = by_text = [batch.of_text(*span) for span in pairwise(lookup.tokens.bounds.tolist())]
        likely = list(map(_likely_blocks, suspects, by_text, leading_blocks(batch, lookup)))
    chosen = [
        _choose_windows(suspect, runs, blocks, corpus, own)
        for suspect, (runs, _), blocks, own in zip(suspects, found, likely, lookup.own)
    ]
    # Reading the sources of a whole batch at once is much faster, as long as they fit the cache.
    wanted = [window for windows, _ in chosen for window in windows]
    if sum(len(window.blocks) for window in wanted) * BLOCK <= 3 * RETRIEVAL.cached_tokens:
        read_sources(wanted, corpus, settings)
    for at, (suspect, containment) in enumerate(zip(suspects, lookup.containments())):
        (windows, notes), own, its_hits = chosen[at], lookup.own[at], hits[at]
        if not lookup.ngram_counts[at]:
            windows, notes = {}, [too_short(corpus.index.settings.spec)]
        notes += [] if len(corpus.index) else [EMPTY_INDEX]
        notes += note_list_in_index(suspect, lookup, at)
        background = None
        if its_hits is not None and corpus.has_background(own):
            background = Background(corpus, its_hits, own)
        sources = read_sources(list(windows), corpus, settings)
        candidates = [Candidate(*each, background) for each in zip(sources, windows.values())]
        yield suspect.with_retrieval(containment, notes), candidates


def _likely_blocks(suspect: Suspect, hits: RareNgramHits, leading: tuple[Ints, Floats]) -> set[int]:
    """The blocks that the suspect may have reworded."""
    block_ids, margins = leading
    if suspect.min_words < PHRASE.size or not len(block_ids):
        return set(block_ids[: RETRIEVAL.max_sources].tolist())
    words = len(suspect.text) // suspect.text.tokens_per_word
    count = 6 + words // RETRIEVAL.words_per_block
    # Ties at the cut are all kept, so that the order of the documents changes no result.
    block_ids = block_ids[margins >= margins[:count][-1]][: count + RETRIEVAL.max_sources]
    # One shared phrase gives several hits in one place, and is no rewording.
    needed = interpolate(RETRIEVAL.spread_by_words, words)
    hits = hits.select(np.isin(hits.block_ids, block_ids))
    return {each for each in block_ids.tolist() if hits.spread(each) >= needed}


def _choose_windows(
    suspect: Suspect,
    runs: SharedRuns,
    likely: set[int] | None,
    corpus: IndexCorpus,
    own: Sequence[int],
) -> tuple[dict[Window, bool], list[Note]]:
    """The windows to align, each with whether it may be reworded: never, if `likely` is None."""
    blocks, is_capped = dict.fromkeys(likely or (), True), False
    if (tiny := _all_blocks_if_few(corpus, own)) is not None:
        blocks = dict.fromkeys(tiny, True)
    elif len(runs.starts):
        sizes = suspect.text.counted_sizes
        words = (sizes[runs.ends] - sizes[runs.starts]) / WORD
        is_long = words >= min(suspect.min_words, ALIGNMENT.run_words)
        runs = SharedRuns(*(column[is_long] for column in runs))
        block_ids, is_capped = capped_blocks(runs, corpus.max_sources)
        shared = words[is_long] * np.isin(runs.block_ids, block_ids)
        totals = np.bincount(block_ids.searchsorted(runs.block_ids), shared).tolist()
        for block_id, total in zip(block_ids.tolist(), totals):
            blocks[block_id] = block_id in blocks or total >= RETRIEVAL.reworded_run_words
    windows = {}
    for document, group in groupby(sorted(blocks), lambda block_id: block_id >> BLOCK_BITS):
        reworded = {each & BLOCK_MASK: blocks[each] and likely is not None for each in group}
        for span in spans_around(list(reworded), len(corpus.blocks(document))):
            windows[Window(document, span, suspect.text.language)] = any(map(reworded.get, span))
    message = (
        f"some text is in more than {corpus.max_sources} sources, and not all are listed. "
        "If it is boilerplate, use --ignore-common or --template"
    )
    kept = {window: windows[window] for window in without_twins(list(windows), corpus.index)}
    return kept, [Note("many-sources", message)] * is_capped


def _all_blocks_if_few(corpus: IndexCorpus, own: Sequence[int]) -> list[int] | None:
    """A tiny index skips retrieval, which could only lose a rewording: every source is aligned."""
    if len(corpus.index) > RETRIEVAL.short_source_blocks:
        return None
    others = [each for each in range(len(corpus.index)) if each not in own]
    if sum(len(corpus.blocks(each)) for each in others) > 2 * RETRIEVAL.short_source_blocks:
        return None
    return [each << BLOCK_BITS | block for each in others for block in corpus.blocks(each)]


def spans_around(blocks: Sequence[int], block_count: int) -> list[range]:
    """Spans that hold a document's sorted blocks, with one block to spare on either side."""
    if block_count <= RETRIEVAL.short_source_blocks:
        return [range(block_count)]
    spans: list[range] = []
    for block in blocks:
        start = spans.pop().start if spans and block - 1 <= spans[-1].stop else max(0, block - 1)
        spans.append(range(start, min(block_count, block + 2)))
    return spans
