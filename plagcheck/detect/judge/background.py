"""What the other documents show about a match: how much its two texts share with them there.

A rival is another writer who shares rare n-grams with the suspect or the source.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Ints, Mask
from plagcheck.detect.corpus import IndexCorpus, Window
from plagcheck.detect.retrieve.lexical import Candidate
from plagcheck.detect.retrieve.rare_ngrams import RareNgramHits
from plagcheck.detect.retrieve.sources import SourceText
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import chance_scale, matched_share, occurrences
from plagcheck.detect.tuning import ALIGNMENT, JUDGING, RETRIEVAL
from plagcheck.index.catalog import BLOCK
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BLOCK_MASK


class CorpusFeatures(NamedTuple):
    """The first four weigh rare n-grams, and the last two weigh words."""

    margin: float  # the log of what the two share here, over what each shares with a typical rival
    best_rival: float  # what each shares here with its closest rival
    topic_density: float  # what each whole text shares with a typical rival: high on a set topic
    elsewhere: float  # what the two share outside this match
    topical: float  # the share of the shared words that several of the closest rivals have too
    exclusive: float  # the shared words that hardly any of those rivals have


def corpus_features(suspect: AnalysedText, candidate: Candidate, match: Match) -> CorpusFeatures:
    assert candidate.background is not None
    source, (corpus, hits, own) = candidate.source, candidate.background
    # Copies of the source count as one rival. Otherwise its wording would look widespread.
    parties = [*own, *corpus.by_same_writer(source.document), *source.copies[1:]]

    def rivals(some: RareNgramHits) -> tuple[float, float]:
        """The weight that the closest rival shares, and that of a typical one."""
        documents, weights = some.by_document()
        order = np.argsort(-weights, kind="stable")
        ranked = weights[order][_rival_mask(documents[order], corpus, parties)].tolist()
        ranked += [0.0] * ALIGNMENT.typical_rank
        return ranked[0], ranked[ALIGNMENT.typical_rank - 1]

    ours, theirs = (
        hits.between(match.start, match.end),
        source.rare_hits.between(*match.source_span),
    )
    best, typical = np.mean([rivals(ours), rivals(theirs)], axis=0).tolist()
    density = sum(
        rivals(some)[1] / math.sqrt(len(text) / text.tokens_per_word)
        for text, some in ((suspect, hits), (source.text, source.rare_hits))
    )
    words, whole = max(1.0, suspect.words(match.start, match.end)), (0, len(source))
    elsewhere = max(0.0, _weight_in(hits, source, whole) - _weight_in(ours, source, whole))
    other_words = max(50, len(suspect) / suspect.tokens_per_word - words)

    # The index has no frequencies of single words, so they are counted among the closest rivals.
    stems, reach = suspect.stems[match.tokens], RETRIEVAL.cell_tokens * suspect.tokens_per_word
    nearby = (
        hits.between(match.start - reach, match.end + reach),
        source.rare_hits.between(match.source_start - reach, match.source_end + reach),
    )
    texts = corpus.read(_closest_blocks(nearby, corpus, parties, suspect.language))
    holders = sum((occurrences(stems, each.stems) > 0 for each in texts), np.zeros(len(stems)))
    shared = suspect.token_weights[match.tokens] * matched_share(
        stems, source.counted.stems[match.source_tokens]
    )
    return CorpusFeatures(
        math.log((_weight_in(ours, source, match.source_span) + 1) / (typical + 1)),
        min(1.0, best / math.sqrt(words)),
        min(1.0, density / 2),
        math.sqrt(min(1.0, elsewhere / other_words)),
        float(shared @ (holders >= ALIGNMENT.typical_rank) / max(1.0, shared.sum())),
        float(shared @ (1 / (1 + holders))) / chance_scale(suspect, source.counted, match),
    )


def _rival_mask(documents: Ints, corpus: IndexCorpus, parties: list[int]) -> Mask:
    """Marks the first document of each writer, except for the suspect's and the source's."""
    mask = np.zeros(len(documents), bool)
    mask[np.unique(corpus.writers_of(documents), return_index=True)[1]] = True
    return mask & ~np.isin(documents, parties)


def _weight_in(hits: RareNgramHits, source: SourceText, span: tuple[int, int]) -> float:
    """The weight of the hits in the blocks that hold a span of the source's tokens."""
    offsets = source.text.excerpt.offset + source.text.tokens.starts[[span[0], span[1] - 1]]
    first, last = source.document << BLOCK_BITS | offsets // BLOCK
    return float(hits.weights[(hits.block_ids >= first) & (hits.block_ids <= last)].sum())


def _closest_blocks(
    hits: tuple[RareNgramHits, ...], corpus: IndexCorpus, parties: list[int], language: str | None
) -> list[Window]:
    """The best block of each of the rivals with the most hits."""
    block_ids, which = np.unique(np.concatenate([h.block_ids for h in hits]), return_inverse=True)
    sums = np.bincount(which, np.concatenate([each.weights for each in hits])).round(6)
    block_ids = block_ids[np.argsort(-sums, kind="stable")]
    best = block_ids[_rival_mask(block_ids >> BLOCK_BITS, corpus, parties)][
        : JUDGING.closest_rivals
    ]
    return [
        Window(each >> BLOCK_BITS, range(each & BLOCK_MASK, (each & BLOCK_MASK) + 1), language)
        for each in best.tolist()
    ]
