"""Pairing each sentence of a reworded passage with its counterpart in the source.

A sentence that the source has word for word is paired with that twin. For any other, each of the
source's tokens gains if the sentence has its stem or its bigrams. The
window with the greatest sum is trimmed to its best stretch (Kadane's algorithm), and that is
widened to the source's sentence or clause.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from plagcheck.core.arrays import Floats, Hashes, Ints, owners
from plagcheck.detect.judge.counterparts import sentence_edges
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, spanning
from plagcheck.detect.texts.measures import bigrams, similarity_of
from plagcheck.text.sentences import PARAGRAPH, SENTENCE

_CLAUSE = 1  # the strength of a break within a sentence


@dataclass(frozen=True)
class _Pairing:
    context_words: int = 400
    """Counterparts are sought this far outside the match, whose source span may be wrong."""
    reach_words: int = 3000
    """In a longer source span they are sought this far to either side, to keep the time linear."""
    batch_sentences: int = 32
    """Sentences that are compared with the source at once, which bounds memory."""
    function_word_gain: float = 0.2
    """What a shared function word gains, where a content word gains 1."""
    bigram_gain: float = 0.4
    """What each of a shared bigram's two tokens gains."""
    token_cost: float = 0.25
    """What every token loses when a window is trimmed. Higher gives shorter counterparts."""
    break_cost: float = 1.2
    """What it costs to run on into another of the source's sentences."""
    window_growth: float = 1.3
    """The length of a window, as a multiple of its sentence's."""
    sure_gain: float = 0.75
    """A sum of this much for each word of a sentence is trusted, in any order and place."""
    distance_discounts: tuple[float, float] = (0.3, 0.6)
    """A sure counterpart, and any other, loses up to this share far from its neighbours' ones."""
    near_words: int = 30
    """At this distance it has lost half of that."""
    max_growth: float = 1.75
    """A counterpart is widened to at most this many times the length of its sentence."""
    max_gap_words: int = 4
    """So few words between two counterparts join them."""
    min_similarity: float = 0.2
    """A sentence has no counterpart unless it is this similar. Lower shows more wrong ones."""
    close_similarities: tuple[float, float] = (0.45, 0.8)
    """In a short passage, and in any other, a pair this similar is close. It may lie outside the
    match, whose source span then grows."""
    short_words: int = 24
    """A short passage is often a remnant of a cut match, which kept the whole source span."""
    min_moved_words: int = 7
    """A sentence with fewer words stays within the match, unless it is all of it."""
    max_excess: float = 1.8
    """A source span shrinks to its counterparts if it is this many times as long as they are, and
    they are close and lie together. A looser rewording draws on the text around them too."""


_PAIRING = _Pairing()


def with_sentence_pairs(finding: Finding, suspect: AnalysedText) -> Finding:
    """A rewording of prose with its pairs of sentences, and the source span that they show."""
    match, source = finding.match, finding.source
    if source is None or match.verbatim or match.sentences:
        return finding
    edges, size = sentence_edges(suspect, match.start, match.end), _PAIRING.batch_sentences
    pairs = [
        pair
        for first in range(0, len(edges) - 1, size)
        for pair in _pair_batch(suspect, source, match, edges[first : first + size + 1])
    ] or [replace(match, weight=similarity_of(suspect, source, match))]
    _close_gaps(pairs, source)
    span = _source_span(match, pairs, suspect)
    match = Match(match.start, match.end, *span, weight=match.weight, sentences=tuple(pairs))
    return replace(finding, match=match, similarity=similarity_of(suspect, source, match))


def _close_gaps(pairs: list[Match], source: AnalysedText) -> None:
    """Give a few words between two neighbouring counterparts to the one whose sentence has them."""
    for at in range(1, len(pairs)):
        first, second = pairs[at - 1], pairs[at]
        gap = second.source_start - first.source_end
        if not 0 < gap <= _PAIRING.max_gap_words * source.tokens_per_word:
            continue
        breaks = source.breaks[first.source_end : second.source_start + 1]
        edge = first.source_end + int(breaks.argmax())
        pairs[at - 1] = first if first.verbatim else replace(first, source_end=edge)
        pairs[at] = second if second.verbatim else replace(second, source_start=edge)


def _close_similarity(match: Match, suspect: AnalysedText) -> float:
    return _PAIRING.close_similarities[len(match) > _PAIRING.short_words * suspect.tokens_per_word]


def _source_span(match: Match, pairs: list[Match], suspect: AnalysedText) -> tuple[int, int]:
    """The span of the counterparts alone, if the match's own is mostly other text, or else both."""
    first, last = spanning(pairs).source_span
    low, high = spanning([match, *pairs]).source_span
    is_together = last - first <= _PAIRING.max_excess * sum(map(len, pairs))
    is_close = sum(p.weight * len(p) for p in pairs) >= _close_similarity(match, suspect) * len(
        match
    )
    is_excess = high - low > _PAIRING.max_excess * (last - first)
    return (first, last) if is_together and is_close and is_excess else (low, high)


def _pair_batch(
    suspect: AnalysedText, source: AnalysedText, match: Match, edges: Ints
) -> list[Match]:
    """The pairs of the sentences between these edges. One that shares too little has none."""
    scale = source.tokens_per_word
    expected = np.interp(edges, (match.start, match.end), match.source_span)
    context, reach = _PAIRING.context_words * scale, _PAIRING.reach_words * scale
    low = max(0, match.source_start - context, int(expected[0]) - reach)
    high = min(len(source), match.source_end + context, int(expected[-1]) + reach)
    sums = np.zeros((len(edges) - 1, high - low + 1), np.float32)
    np.cumsum(_gains(suspect, source, edges, slice(low, high)), axis=1, out=sums[:, 1:])
    # The sum of the window that ends at each of the source's positions.
    widths = (_PAIRING.window_growth * np.diff(edges)).astype(np.int64)
    best = sums.copy()
    for row, width in enumerate(widths.tolist()):
        best[row, width:] -= sums[row, :-width]
    is_sure = best.max(axis=1) >= _PAIRING.sure_gain * np.diff(edges)
    positions = np.arange(low, high + 1, dtype=np.float32)
    if is_sure.any():
        shifts = low + best.argmax(axis=1)[is_sure] - expected[1:][is_sure]
        # The median of three neighbours ignores a single sentence that is out of order.
        padded = np.concatenate([shifts[:1], shifts, shifts[-1:]])
        shifts = np.sort([padded[:-2], shifts, padded[2:]], axis=0)[1]
        expected += np.interp(edges, edges[1:][is_sure], shifts)
    distances = np.abs(positions - expected[1:, None].astype(np.float32))
    discounts = np.where(is_sure, *_PAIRING.distance_discounts).astype(np.float32)[:, None]
    best *= 1 - discounts * distances / (distances + _PAIRING.near_words * scale)
    outside = (positions <= match.source_start) | (positions > match.source_end)
    best[np.ix_(~is_sure, outside)] = -np.inf
    words, pairs = source.tokens.hashes[low:high].tobytes(), []
    for row, ((start, end), last) in enumerate(zip(pairwise(edges.tolist()), best.argmax(axis=1))):
        twin = _find_twin(suspect.tokens.hashes[start:end], words, int(last))
        # A few words outside the match are more likely a stock phrase than its counterpart.
        may_move = end - start >= min(len(match), _PAIRING.min_moved_words * scale)
        if twin is not None and (may_move or match.source_start <= low + twin < match.source_end):
            pairs.append(Match(start, end, low + twin, low + twin + end - start, True, 1.0))
            continue
        first = max(0, last - widths[row])
        lower, upper = (low + int(first) + at for at in _best_stretch(sums[row, first : last + 1]))
        if lower == upper:
            continue
        lower, upper = _widened(source, lower, upper, suspect.stems[start:end])
        similarity = similarity_of(suspect, source, Match(start, end, lower, upper))
        inner = max(lower, match.source_start), min(upper, match.source_end)
        is_mostly_inside = 2 * (inner[1] - inner[0]) > upper - lower
        must_stay = not may_move or similarity < _close_similarity(match, suspect)
        if (is_mostly_inside or must_stay) and inner != (lower, upper):
            lower, upper = inner
            if lower >= upper:
                continue
            similarity = similarity_of(suspect, source, Match(start, end, lower, upper))
        if similarity >= _PAIRING.min_similarity:
            pairs.append(Match(start, end, lower, upper, weight=min(0.999, similarity)))
    return pairs


def _gains(suspect: AnalysedText, source: AnalysedText, edges: Ints, window: slice) -> Floats:
    """For each sentence, what each token of the source's window adds to a counterpart."""
    ours, theirs = suspect.stems[edges[0] : edges[-1]], source.stems[window]
    sentences = owners(np.diff(edges))
    weights = np.maximum(source.token_weights[window], _PAIRING.function_word_gain)
    gains = _occurs(theirs, ours, sentences, len(edges) - 1) * weights.astype(np.float32)
    inner = sentences[1:] == sentences[:-1]
    shared = _occurs(bigrams(theirs), bigrams(ours)[inner], sentences[1:][inner], len(edges) - 1)
    gains[:, 1:] += _PAIRING.bigram_gain * shared
    gains[:, :-1] += _PAIRING.bigram_gain * shared
    gains -= _PAIRING.break_cost * (source.breaks[window] >= SENTENCE).astype(np.float32)
    return gains


def _best_stretch(sums: Floats) -> tuple[int, int]:
    """The stretch with the greatest gain less its tokens' cost, given the running sum of gains."""
    net = sums - _PAIRING.token_cost * np.arange(len(sums))
    end = int((net - np.minimum.accumulate(net)).argmax())
    return int(net[: end + 1].argmin()), end


def _occurs(theirs: Hashes, ours: Hashes, sentences: Ints, count: int) -> Floats:
    """A matrix that is 1 where a sentence has the source's term. Our terms lie in `sentences`."""
    terms = np.sort(np.append(ours, np.uint64(0)))
    table = np.zeros((count, len(terms) + 1), np.float32)
    table[sentences, terms.searchsorted(ours)] = 1
    columns = terms.searchsorted(theirs)
    columns[terms.take(columns, mode="clip") != theirs] = len(terms)
    return table.take(columns, axis=1)


def _find_twin(sentence: Hashes, source: bytes, likely_end: int) -> int | None:
    """Where the source has exactly these tokens: at their likely place, or else anywhere."""
    wanted, size = sentence.tobytes(), sentence.itemsize
    at = source.find(wanted, max(0, likely_end - 2 * len(sentence)) * size)
    at = source.rfind(wanted) if at < 0 else at
    return None if at < 0 else at // size


def _widened(source: AnalysedText, start: int, end: int, sentence: Hashes) -> tuple[int, int]:
    """A stretch with its edges at the nearest sentence breaks, or else clause breaks, in reach."""
    slack = max(0, int(_PAIRING.max_growth * len(sentence)) - (end - start))
    # A word or two beyond a break were shared by chance.
    inward = min(2 * source.tokens_per_word, (end - start - 1) // 2)

    def moved(edge: int, step: int, reach: int) -> int:
        # The more words our sentence has beyond the edge's, the more the source's may have.
        beyond = int((sentence[::-step] == source.stems[edge - (step > 0)]).argmax())
        reach = min(reach, 2 * beyond + 2 * inward)
        first = edge - step * inward
        breaks = source.breaks[first::step][: inward + reach + 1].tobytes()
        for kinds in (SENTENCE, PARAGRAPH), (_CLAUSE,):
            if found := [at for at in map(breaks.find, kinds) if at >= 0]:
                return first + step * min(found)
        return edge

    first = moved(start, -1, slack)
    return first, moved(end, 1, max(0, slack - (start - first)))
