"""Whether a chain of sentences with the same meaning is a paraphrase or translation."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Floats, Ints, unit
from plagcheck.detect.align.chains import nth_highest
from plagcheck.detect.align.semantic import Comparison, ProposedChain
from plagcheck.detect.judge.chance import is_table
from plagcheck.detect.judge.odds import is_convincing
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, Reason, spanning
from plagcheck.detect.texts.measures import matched_share
from plagcheck.detect.tuning import ALIGNMENT, JUDGING, SEMANTIC
from plagcheck.text.tokens import tokenize
from plagcheck.text.vocabulary import guess_language


class Paraphrase(NamedTuple):
    """What the two texts show about a chain."""

    chain: float  # the square root of its score
    score: float
    similarity: float  # the mean over its pairs of sentences
    margin: float  # the sum of what each pair has above the typical, over the root of their number
    mutual: float  # the share of its pairs in which each sentence is the other's closest
    in_step: float  # the share of its steps that go on by one sentence in both texts
    proportion: float  # how well the lengths of paired sentences agree
    pairs: float  # the log of their number
    brevity: float  # the inverse of the length
    translated: float


class RivalFeatures(NamedTuple):
    """What the other writers show, at the same sentences of the suspect."""

    rival_margin: float  # as `margin`, but above the closest sentence of any of them
    best_rival: float  # the score of the best of their chains
    topic_density: float  # the score of a typical one
    peers: float  # the log of how many write on the same things. Among more, rivals score higher.
    unrivalled: float  # the share of the pairs that are closer than any sentence of theirs


def judge_chains(suspect: Suspect, proposed: Iterable[ProposedChain]) -> Iterator[Finding]:
    """The accepted chains, on words that are neither excluded nor already found in that source."""
    counted, found = suspect.reasons == 0, list(suspect.findings)
    for proposal in proposed:
        source, matches = proposal.source, list(_accepted(proposal))
        for match in matches:
            free, finding = counted.copy(), Finding(match, source.name, source.text)
            for each in (each for each in found if each.name == source.name):
                free[each.match.tokens] = False
            if proposal.is_excluded:
                reasons = source.reasons[match.source_tokens]
                reason = Reason.TEMPLATE if Reason.TEMPLATE in reasons else Reason.COMMON
                counted[match.tokens] &= reason != Reason.TEMPLATE
                yield from Finding(match, reason=reason).parts(free[match.tokens])
                continue
            for part in finding.parts(free[match.tokens]):
                if (
                    part.match.sentences
                    and suspect.text.words(part.match.start, part.match.end) >= suspect.min_words
                ):
                    found.append(part)
                    yield part


def accepts(
    texts: Comparison, match: Match, found: Paraphrase, rivals: RivalFeatures | None
) -> bool:
    """Ask the regressions. scripts/fit_acceptance.py replaces this to collect examples."""
    return is_convincing(found, rivals)


def _accepted(proposal: ProposedChain) -> Iterator[Match]:
    texts = proposal.comparison
    rows, columns = _trimmed(texts, *np.array(proposal.chain.links).T)
    if len(pairs := _sentence_pairs(texts, rows, columns)) < 2:
        return
    if is_table(texts.suspect, match := spanning(pairs)):
        return
    match = replace(match, sentences=tuple(pairs), is_translated=_is_translated(texts, match))
    found = _features(texts, proposal.chain.score, match, rows, columns)
    if not accepts(texts, match, found, _rival_features(proposal, rows, columns)):
        return
    # Unpaired sentences are the writer's own if they are many, or unlike all of the source's.
    start, span = match.start, slice(columns.min(), columns.max() + 1)
    for before, after in pairwise(pairs):
        between = slice(*texts.ours.edges.searchsorted([before.end, after.start]).tolist())
        closest = texts.similarities[between, span].max(axis=1).min(initial=1)
        is_long = texts.suspect.words(before.end, after.start) >= JUDGING.max_unsupported_words
        if is_long or closest < SEMANTIC.min_cosine:
            yield match.cut(start, before.end)
            start = after.start
    yield match.cut(start, match.end)


def _trimmed(texts: Comparison, rows: Ints, columns: Ints) -> tuple[Ints, Ints]:
    """A chain may cross pairs that are no more alike than is typical, but must not end in them."""
    counted = texts.weights[rows, columns] > 0
    rows, columns = rows[counted], columns[counted]
    similarities = texts.similarities[rows, columns]
    is_clear = similarities >= texts.typical[rows, columns] + SEMANTIC.skip_cost
    clear = np.flatnonzero(
        is_clear & (similarities >= np.median(similarities) - SEMANTIC.max_edge_drop)
    )
    kept = slice(clear[0], clear[-1] + 1) if len(clear) else slice(0)
    return rows[kept], columns[kept]


def _sentence_pairs(texts: Comparison, rows: Ints, columns: Ints) -> list[Match]:
    """The pairs to show. Several of the suspect's sentences may pair with one of the source's."""
    needed = np.maximum(SEMANTIC.min_cosine, texts.typical[rows, columns] - 2 * SEMANTIC.skip_cost)
    shown, pairs = texts.similarities[rows, columns] >= needed, []
    for column, group in groupby(zip(rows[shown], columns[shown]), lambda link: link[1]):
        merged = [row for row, _ in group]
        cosine = float(unit(texts.ours.vectors[merged].sum(axis=0)) @ texts.theirs.vectors[column])
        start, end = texts.ours.edges[[merged[0], merged[-1] + 1]].tolist()
        source_start, source_end = texts.theirs.edges[column : column + 2].tolist()
        pairs.append(Match(start, end, source_start, source_end, False, min(cosine, 0.999)))
    return pairs


def _is_translated(texts: Comparison, match: Match) -> bool:
    ours, theirs = texts.suspect.tokens.hashes, texts.source.tokens.hashes
    shared = matched_share(ours[match.tokens], theirs[match.source_tokens]).mean()
    surely_two, surely_one = SEMANTIC.language_overlaps
    if shared > surely_one:
        return False
    languages = {
        _language(texts.suspect, match.start, match.end),
        _language(texts.source, *match.source_span),
    }
    return len(languages) > 1 or (None in languages and shared < surely_two)


def _language(text: AnalysedText, start: int, end: int) -> str | None:
    tokens = text.tokens
    return guess_language(tokenize(text.excerpt.text[tokens.starts[start] : tokens.ends[end - 1]]))


def _margin(texts: Comparison, rows: Ints, columns: Ints, levels: Floats) -> float:
    weights = texts.weights[rows, columns]
    excess = (texts.similarities[rows, columns] - levels).clip(*SEMANTIC.fitted_margins)
    return float(excess @ weights) / math.sqrt(weights.sum())


def _features(
    texts: Comparison, score: float, match: Match, rows: Ints, columns: Ints
) -> Paraphrase:
    is_mutual = texts.similarities[rows].argmax(axis=1) == columns
    is_mutual &= texts.similarities[:, columns].argmax(axis=0) == rows
    ratios = np.log([len(p) / (p.source_end - p.source_start) for p in match.sentences])
    words = texts.suspect.words(match.start, match.end), texts.source.words(*match.source_span)
    score = min(score, SEMANTIC.max_fitted_chain)
    return Paraphrase(
        math.sqrt(score),
        score,
        float(np.average(texts.similarities[rows, columns], weights=texts.weights[rows, columns])),
        _margin(texts, rows, columns, texts.typical[rows, columns]),
        (int(is_mutual.sum()) + 1) / (len(rows) + 2),
        (int(((np.diff(rows) == 1) & (np.diff(columns) == 1)).sum()) + 1) / (len(rows) + 1),
        -math.sqrt(float(ratios.var()) + 0.25 / len(ratios)),
        math.log(min(len(match.sentences), SEMANTIC.max_fitted_pairs)),
        10 / max(1.0, min(words)),
        float(match.is_translated),
    )


def _rival_features(proposal: ProposedChain, rows: Ints, columns: Ints) -> RivalFeatures | None:
    texts, scores = proposal.comparison, proposal.rival_scores
    if scores is None or texts.rivals is None:
        return None
    # A rival's chain may have begun before these sentences, and that part does not count.
    before = scores[rows[0] - 1] if rows[0] else 0
    best = (scores[rows[0] : rows[-1] + 1].max(axis=0) - before).clip(0, 1)
    closest, means = texts.rivals[rows].max(axis=1), texts.rivals[rows].mean(axis=0)
    typical = nth_highest(means[None], ALIGNMENT.typical_rank, 0)[0]
    peers = int(np.count_nonzero(means >= typical - SEMANTIC.peer_range))
    return RivalFeatures(
        _margin(texts, rows, columns, closest.clip(max=SEMANTIC.max_rival_cosine)),
        float(best.max()),
        float(nth_highest(best[None], ALIGNMENT.typical_rank, 0)[0]),
        math.log(min(peers, SEMANTIC.max_fitted_peers)),
        float(np.mean(texts.similarities[rows, columns] > closest)),
    )
