"""Matches by meaning: chains of sentences whose vectors are alike, in order.

Two texts on one topic have many similar sentences. So a pair of sentences counts only by how much
it exceeds what each has with the rest of the other text, and the suspect's with other writers'.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Array, unit
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.chains import (
    Chain,
    best_scores,
    chains,
    ranked,
    sentence_weights,
    usual_likeness,
)
from plagcheck.detect.align.judging.acceptance import is_table
from plagcheck.detect.align.judging.odds import is_convincing
from plagcheck.detect.align.match import Match, spanning
from plagcheck.detect.align.measures import explained
from plagcheck.text.disguises import without_invisibles, without_lookalikes
from plagcheck.text.tokens import tokenize
from plagcheck.text.vocabulary import guess_language


class Paraphrase(NamedTuple):
    """What the two texts show about a chain."""

    chain: float  # the root of its score
    score: float  # the score itself
    similarity: float  # the mean over its pairs of sentences
    margin: float  # the sum of what each pair has above the usual, over the root of their number
    mutual: float  # the share of its pairs in which each sentence is the other's closest
    in_step: float  # the share of its steps that go on by one sentence in both texts
    proportion: float  # how well the lengths of paired sentences agree
    pairs: float  # the log of their number
    brevity: float
    translated: float


class Rivals(NamedTuple):
    """What the other writers show, at the same sentences of the suspect."""

    lead: float  # as `margin`, but above the closest sentence of any of them
    best_rival: float  # the score of the best of their chains
    crowding: float  # that of the third best
    peers: float  # the log of how many write on the same things. Among more, rivals run higher.
    unrivalled: float  # the share of the pairs that are closer than any sentence of theirs


@dataclass(frozen=True)
class Sentences:
    """Some neighbouring sentences of a text. Sentence i has the tokens from edges[i] on."""

    text: Analysis
    edges: Array
    vectors: Array

    @cached_property
    def weights(self) -> Array:
        return sentence_weights(self.text, self.edges)

    def spelled(self, start: int, end: int) -> str:
        tokens = self.text.tokens
        return self.text.excerpt.text[tokens.starts[start] : tokens.ends[end - 1]]


def sentence_texts(text: Analysis, edges: Array) -> list[str]:
    """Each with its closing marks, with its white space evened out, and with no disguise."""
    starts = np.append(text.tokens.starts, len(text.excerpt.text))[edges]
    plain = without_lookalikes(text.excerpt.text[starts[0] : starts[-1]])
    spans = pairwise((starts - starts[0]).tolist())
    return [" ".join(without_invisibles(plain[start:end]).split()) for start, end in spans]


@dataclass(frozen=True)
class Comparison:
    """`others` has a column for each other writer: their closest to each suspect's sentence."""

    suspect: Sentences
    source: Sentences
    similarities: Array
    others: Array | None = None

    @cached_property
    def usual(self) -> Array:
        usual = usual_likeness(self.similarities, tuning.USUAL_SIMILARITY)
        if self.others is None:
            return usual
        # The cap keeps the members of a ring from excusing one another.
        rank = tuning.OTHERS_RANKS[self.others.shape[1] >= tuning.MANY_OTHERS]
        others = ranked(self.others, rank, tuning.USUAL_SIMILARITY)
        mixed: Array = (usual + np.minimum(others, tuning.MOST_USUAL)[:, None]) / 2
        return mixed

    @cached_property
    def weights(self) -> Array:
        weights: Array = np.minimum(self.suspect.weights[:, None], self.source.weights)
        return weights

    @cached_property
    def gains(self) -> Array:
        gains = self.similarities - self.usual + tuning.MEANING_SLACK
        weighted: Array = gains.clip(*tuning.MEANING_GAINS) * self.weights
        return weighted

    @cached_property
    def scores(self) -> Array:
        """For each of the suspect's sentences, the best chain that ends there."""
        return best_scores(self.gains, tuning.MEANING_SKIP)

    def matches(self, rival_scores: Array | None = None) -> Iterator[Match]:
        """`rival_scores` has a column of `scores` for each other writer."""
        for chain in chains(self.gains, tuning.MEANING_SKIP, tuning.LEAST_MEANING_CHAIN):
            links = self._trimmed([link for link in chain.links if self.weights[link] > 0])
            pairs = self._pairs([link for link in links if self._is_counterpart(link)])
            if len(pairs) < tuning.FEWEST_PAIRS:
                continue
            whole = spanning(pairs)
            if is_table(self.suspect.text, whole.start, whole.end):
                continue
            whole = replace(whole, sentences=tuple(pairs), is_translated=self._is_translated(whole))
            rows, columns = np.array(links).T
            rivals = None if rival_scores is None else self._rivals(rows, columns, rival_scores)
            if self.accepts(whole, self._evidence(chain, whole, rows, columns), rivals):
                yield from self._pieces(whole, slice(columns.min(), columns.max() + 1))

    def accepts(self, match: Match, found: Paraphrase, rivals: Rivals | None) -> bool:
        return is_convincing(found, rivals)

    def _trimmed(self, links: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """A chain may cross pairs that are no more alike than usual, but must not end in them."""
        if not links:
            return []
        least = np.median([self.similarities[link] for link in links]) - tuning.EDGE_DROP
        clear = [
            at
            for at, link in enumerate(links)
            if self.similarities[link] >= max(least, self.usual[link] + tuning.EDGE_LEAD)
        ]
        return links[clear[0] : clear[-1] + 1] if clear else []

    def _is_counterpart(self, link: tuple[int, int]) -> bool:
        least = max(tuning.LEAST_SIMILARITY, self.usual[link] - tuning.COUNTERPART_SLACK)
        return bool(self.similarities[link] >= least)

    def _pairs(self, links: Sequence[tuple[int, int]]) -> list[Match]:
        """Sentences of the suspect that answer to one of the source's make one pair with it."""
        ours, theirs, pairs = self.suspect, self.source, []
        for column, group in groupby(links, lambda link: link[1]):
            rows = [row for row, _ in group]
            similarity = unit(ours.vectors[rows].sum(axis=0)) @ theirs.vectors[column]
            spans = *ours.edges[[rows[0], rows[-1] + 1]], *theirs.edges[column : column + 2]
            start, end, source_start, source_end = map(int, spans)
            pairs.append(
                Match(start, end, source_start, source_end, False, min(float(similarity), 0.999))
            )
        return pairs

    def _is_translated(self, match: Match) -> bool:
        ours, theirs = self.suspect.text.tokens.hashes, self.source.text.tokens.hashes
        shared = explained(ours[match.start : match.end], theirs[slice(*match.source_span)]).mean()
        if shared > tuning.TRANSLATED_SHARES[1]:
            return False
        spelled = (
            self.suspect.spelled(match.start, match.end),
            self.source.spelled(*match.source_span),
        )
        languages = {guess_language(tokenize(each)) for each in spelled}
        return len(languages) > 1 or (None in languages and shared < tuning.TRANSLATED_SHARES[0])

    def _above(self, rows: Array, columns: Array, levels: Array) -> float:
        weights = self.weights[rows, columns]
        excess = (self.similarities[rows, columns] - levels).clip(*tuning.EXCESSES)
        return float(excess @ weights) / math.sqrt(weights.sum())

    def _evidence(self, chain: Chain, match: Match, rows: Array, columns: Array) -> Paraphrase:
        ours, theirs, weights = self.suspect, self.source, self.weights[rows, columns]
        is_mutual = self.similarities[rows].argmax(axis=1) == columns
        is_mutual &= self.similarities[:, columns].argmax(axis=0) == rows
        ratios = np.log([len(p) / (p.source_end - p.source_start) for p in match.sentences])
        words = ours.text.words(match.start, match.end), theirs.text.words(*match.source_span)
        return Paraphrase(
            math.sqrt(min(chain.score, tuning.LONG_CHAIN)),
            min(chain.score, tuning.LONG_CHAIN),
            float(np.average(self.similarities[rows, columns], weights=weights)),
            self._above(rows, columns, self.usual[rows, columns]),
            (int(is_mutual.sum()) + 1) / (len(rows) + 2),
            (int(((np.diff(rows) == 1) & (np.diff(columns) == 1)).sum()) + 1) / (len(rows) + 1),
            -math.sqrt((float(ratios.var()) * len(ratios) + 0.25) / len(ratios)),
            math.log(min(len(match.sentences), tuning.MANY_PAIRS)),
            10 / max(1.0, min(words)),
            float(match.is_translated),
        )

    def _rivals(self, rows: Array, columns: Array, scores: Array) -> Rivals:
        assert self.others is not None
        # A rival's chain may have begun before these sentences, which does not count.
        before = scores[rows[0] - 1] if rows[0] else 0
        best = (scores[rows[0] : rows[-1] + 1].max(axis=0) - before).clip(
            0, tuning.MOST_RIVAL_CHAIN
        )
        closest, means = self.others[rows].max(axis=1), self.others[rows].mean(axis=0)
        usual = ranked(means[None], tuning.RUNNER_UP, 0)[0]
        peers = int(np.count_nonzero(means >= usual - tuning.PEER_RANGE))
        return Rivals(
            self._above(rows, columns, np.minimum(closest, tuning.MOST_USUAL)),
            float(best.max()),
            float(ranked(best[None], tuning.RUNNER_UP, 0)[0]),
            math.log(min(peers, tuning.MANY_PEERS)),
            float(np.mean(self.similarities[rows, columns] > closest)),
        )

    def _pieces(self, match: Match, columns: slice) -> Iterator[Match]:
        """A match without its unpaired stretches that are long, or like nothing in the source's."""
        ours, start = self.suspect, match.start
        for before, after in pairwise(match.sentences):
            rows = slice(*ours.edges.searchsorted([before.end, after.start]).tolist())
            closest = self.similarities[rows, columns].max(axis=1).min(initial=1)
            is_long = ours.text.words(before.end, after.start) >= tuning.UNANSWERED_WORDS[1]
            if is_long or closest < tuning.LEAST_SIMILARITY:
                yield match.cut(start, before.end)
                start = after.start
        yield match.cut(start, match.end)
