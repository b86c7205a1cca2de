"""Decide whether a document or a pair is flagged, and by which rule.

Without a threshold, the verdict weighs the evidence. With one, it goes by the score alone, and by
the length rule only if --flag-words is given too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from plagcheck.detect.result import LENGTH, SHARE, Pair, Passage, Result
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.tuning import VERDICT

Judged = TypeVar("Judged", Result, Pair)
# Whether the passages behind a high score are evidence enough, given that score.
EvidenceTest = Callable[[float, Sequence[Passage]], bool]


def with_verdict(judged: Judged, rule: str | None) -> Judged:
    """The result or pair, flagged by this rule, or not flagged if the rule is None."""
    return replace(judged, flagged=rule is not None, flagged_by=rule)


def decide(result: Result, settings: Settings) -> Result:
    """Give a document its verdict. With `--ignore-common auto`, it is one of a set of writers."""
    is_enough = _is_more_than_a_phrase if settings.ignore_common == AUTO else None
    uncited = [each for each in result.passages if not is_cited_quotation(each)]
    return with_verdict(
        result, _rule_for(result.score, result.passages, uncited, settings, is_enough)
    )


def rank_passages(result: Result, settings: Settings) -> Result:
    """Mark the passages that caused the flag, and rank those first.

    Within either group, a long work's go by their strength, and a short one's stay in order.
    """
    passages = result.passages
    if not passages:
        return result
    causes = uncited = [each for each in passages if not is_cited_quotation(each)]
    if result.flagged_by == LENGTH and (limit := settings.length_limit):
        causes = [*from_one_source(uncited, limit), *_pastes(uncited, limit)]
    elif not result.flagged:
        causes = []
    elif settings.threshold is not None or _is_mostly_quoted(result.score, passages, uncited):
        causes = list(passages)
    is_cause, is_long = set(map(id, causes)), result.words > VERDICT.long_work_words
    order = sorted(passages, key=lambda p: (id(p) not in is_cause, -_strength(p) * is_long))
    ranks = {id(each): rank for rank, each in enumerate(order, 1)}
    ranked = (replace(p, caused_flag=id(p) in is_cause, rank=ranks[id(p)]) for p in passages)
    return replace(result, passages=tuple(ranked))


def _strength(passage: Passage) -> float:
    """Its length, less for loose wording and for each kind of credit."""
    words = passage.words - passage.cited_words / 2
    return words * passage.similarity**2 / (1 + passage.quoted)


def decide_pair(pair: Pair, b_passages: Sequence[Passage], settings: Settings) -> Pair:
    """Either side can flag a pair. `b_passages` are those that b's own check found in a.

    Text that one side quotes and cites comes from a third source, so it counts on neither side.
    """
    is_enough = _is_more_than_a_phrase if pair.b_is_source else _is_beyond_classmates
    # If b's own check found nothing, a's passages stand in for b's.
    sides = [
        (pair.a_score, pair.passages, b_passages),
        (pair.b_score, b_passages, pair.passages)
        if b_passages
        else (pair.b_score, pair.passages, ()),
    ]
    rules = set()
    for score, ours, theirs in sides:
        quoted = list(filter(is_cited_quotation, theirs))
        uncited = [p for p in ours if not is_cited_quotation(p) and not _comes_from(p, quoted)]
        rules.add(_rule_for(score, ours, uncited, settings, is_enough))
    return with_verdict(pair, next((rule for rule in (SHARE, LENGTH) if rule in rules), None))


def _rule_for(
    score: float,
    passages: Sequence[Passage],
    uncited: Sequence[Passage],
    settings: Settings,
    is_enough: EvidenceTest | None,
) -> str | None:
    """The rule by which these passages, which make up `score`, flag their document."""
    if not passages:
        return None
    if settings.threshold is not None:
        is_high = score > settings.threshold
    else:
        uncited_share = score * _covered_words(uncited) / _covered_words(passages)
        is_mostly_quoted = _is_mostly_quoted(score, passages, uncited)
        is_high = is_mostly_quoted or uncited_share > VERDICT.share
        if is_high and is_enough:
            is_high = is_enough(score, passages if is_mostly_quoted else uncited)
    if is_high:
        return SHARE
    limit = settings.length_limit
    return (
        LENGTH if limit and (from_one_source(uncited, limit) or _pastes(uncited, limit)) else None
    )


def _is_mostly_quoted(
    score: float, passages: Sequence[Passage], uncited: Sequence[Passage]
) -> bool:
    return (
        score - score * _covered_words(uncited) / _covered_words(passages) > VERDICT.max_cited_share
    )


def is_cited_quotation(passage: Passage) -> bool:
    return passage.quoted and passage.cited


def _comes_from(passage: Passage, theirs: Iterable[Passage]) -> bool:
    """Whether most of a passage's source side lies in these passages of the source."""
    start, end = passage.source_start or 0, passage.source_end or 0
    shared = sum(max(0, min(end, each.end) - max(start, each.start)) for each in theirs)
    return 2 * shared > end - start


def _is_more_than_a_phrase(score: float, passages: Sequence[Passage]) -> bool:
    """One shared phrase can be much of an honest short answer. It flags only if it is all of it."""
    return score >= VERDICT.whole_share or _covered_words(passages) >= VERDICT.evidence_words


def _is_beyond_classmates(_score: float, passages: Sequence[Passage]) -> bool:
    """Answers to one task share stock phrases, or a loosely similar sentence, by chance."""
    strong = [
        each
        for each in passages
        if each.similarity >= VERDICT.close_similarity or each.words >= VERDICT.loose_passage_words
    ]
    longest = max((each.words for each in strong), default=0)
    return longest >= VERDICT.evidence_words or _covered_words(strong) >= VERDICT.scattered_words


def from_one_source(passages: Iterable[Passage], limit: int) -> list[Passage]:
    """The passages of each source that has `limit` words in them.

    Short passages are left out, since stock phrases add up over a long document.
    """
    by_source: dict[str | None, list[Passage]] = defaultdict(list)
    for passage in passages:
        if passage.words >= min(limit, VERDICT.long_passage_words):
            by_source[passage.source].append(passage)
    return [each for own in by_source.values() if _covered_words(own) >= limit for each in own]


def _pastes(passages: Iterable[Passage], limit: int) -> list[Passage]:
    """The long, close and uncredited passages of all sources, if together they are too much."""
    pastes = [
        each
        for each in passages
        if each.words - each.cited_words >= VERDICT.paste_words
        and each.similarity >= VERDICT.close_similarity
        and not each.quoted
    ]
    words = _covered_words(replace(each, words=each.words - each.cited_words) for each in pastes)
    return pastes if words >= VERDICT.several_sources_factor * limit else []


def _covered_words(passages: Iterable[Passage]) -> float:
    """The words in any of the passages. Those in an overlap are estimated from its characters."""
    words, reached = 0.0, 0
    for each in sorted(passages, key=lambda passage: passage.start):
        if each.end > reached:
            words += each.words * (each.end - max(each.start, reached)) / (each.end - each.start)
            reached = each.end
    return words
