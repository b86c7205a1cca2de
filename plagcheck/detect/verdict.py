"""Step 6. Decide whether a document or a pair is flagged, and by which rule.

A threshold that the user sets is obeyed exactly. Otherwise the verdict weighs the evidence.
report/html/assets/verdict.js repeats these rules for the page.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from plagcheck.detect.result import LENGTH, SHARE, Pair, Passage, Result
from plagcheck.detect.settings import CheckSettings
from plagcheck.detect.tuning import VERDICT

Judged = TypeVar("Judged", Result, Pair)


def with_verdict(judged: Judged, rule: str | None) -> Judged:
    """The result or pair, flagged by this rule, or not flagged if the rule is None."""
    return replace(judged, flagged=rule is not None, flagged_by=rule)


def decide(result: Result, settings: CheckSettings) -> Result:
    return with_verdict(result, _rule_for(result.score, result.passages, settings))


def decide_pair(pair: Pair, b_passages: Sequence[Passage], settings: CheckSettings) -> Pair:
    """Either side can flag a pair. `b_passages` are those that b's own check found in a."""
    is_classmate = not pair.b_is_source
    sides = (pair.a_score, pair.passages), (pair.b_score, b_passages or pair.passages)
    rules = {_rule_for(score, passages, settings, is_classmate) for score, passages in sides}
    return with_verdict(pair, next((rule for rule in (SHARE, LENGTH) if rule in rules), None))


def _rule_for(
    score: float, passages: Sequence[Passage], settings: CheckSettings, is_classmate: bool = False
) -> str | None:
    """The rule by which these passages flag their document, if any. They make up `score`."""
    if not passages:
        return None
    uncited = [each for each in passages if not (each.quoted and each.cited)]
    if settings.threshold is not None:
        is_high = score > settings.threshold
    else:
        is_high = _is_high_share(score, passages, uncited)
        is_high = is_high and (not is_classmate or _is_beyond_classmates(passages))
    if is_high:
        return SHARE
    limit = settings.length_limit
    return LENGTH if limit is not None and _most_from_one_source(uncited, limit) >= limit else None


def _is_high_share(score: float, passages: Sequence[Passage], uncited: Sequence[Passage]) -> bool:
    """Cited quotations count only where they are most of the document."""
    share = score * _covered_words(uncited) / _covered_words(passages)
    return share > VERDICT.share or score - share > VERDICT.max_cited_share


def _is_beyond_classmates(passages: Iterable[Passage]) -> bool:
    """Answers to one question share a short or loosely similar sentence by chance."""
    strong = (
        each
        for each in passages
        if each.similarity >= VERDICT.close_similarity or each.words >= VERDICT.loose_passage_words
    )
    return _covered_words(strong) >= VERDICT.classmate_words


def _most_from_one_source(passages: Iterable[Passage], limit: int) -> float:
    """Short passages are left out, since stock phrases add up over a long document."""
    by_source: dict[str | None, list[Passage]] = defaultdict(list)
    for passage in passages:
        if passage.words >= min(limit, VERDICT.long_passage_words):
            by_source[passage.source].append(passage)
    return max(map(_covered_words, by_source.values()), default=0)


def _covered_words(passages: Iterable[Passage]) -> float:
    """The words in any of the passages. Those in an overlap are estimated from its characters."""
    words, reached = 0.0, 0
    for each in sorted(passages, key=lambda passage: passage.start):
        if each.end > reached:
            words += each.words * (each.end - max(each.start, reached)) / (each.end - each.start)
            reached = each.end
    return words
