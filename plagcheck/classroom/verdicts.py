"""Settling verdicts for a report: a document's verdict in a set, and each verdict's reason."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from plagcheck.detect.result import LENGTH, SHARE, Pair, Passage, Result
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import (
    Judged,
    decide_pair,
    from_one_source,
    is_cited_quotation,
    with_verdict,
)
from plagcheck.readers.document import Failure


def reasons(settings: Settings) -> dict[str, str]:
    """The words for each rule that flags, and for the two ways in which a high score does not."""
    unit, limit = "tokens" if settings.code else "words", f"{settings.share_limit * 100:g}%"
    length = settings.length_limit
    amount = f"{length:,} {unit} or more" if length else "long passages"
    return {
        SHARE: f"over {limit} of the text is shared",
        LENGTH: f"{amount} come from one source",
        "pastes": "long, close passages without credit add up across sources",
        "programs": "the programs share more unusual code than honest work does",
        "answers": "their answers share more than chance explains",
        "quoted": "most of the text is quoted from others",
        "cited": "cited quotations flag no one",
        "weak": f"over {limit} is shared, but that is too little evidence",
    }


def reason_for(judged: Result | Pair, settings: Settings) -> str:
    """Why something is flagged, or is not despite its score. A low score needs no reason."""
    if not judged.flagged_by and judged.score <= settings.share_limit:
        return ""
    is_code = (judged.similarity if isinstance(judged, Pair) else judged.language) is not None
    words = sum(passage.words for passage in judged.passages)
    uncited = sum(p.words for p in judged.passages if not is_cited_quotation(p))
    is_credited = uncited < words and judged.score * uncited <= settings.share_limit * words
    key = judged.flagged_by or ("cited" if is_credited else "weak")
    if settings.threshold is None and key == SHARE:
        if isinstance(judged, Pair) and judged.question and not judged.b_is_source:
            key = "answers"
        elif is_code or is_credited:
            key = "programs" if is_code else "quoted"
    if key == LENGTH and (limit := settings.length_limit) and isinstance(judged, Result):
        causes = [each for each in judged.passages if each.caused_flag]
        key = "pastes" if causes and not from_one_source(causes, limit) else key
    return reasons(settings)[key]


def with_reason(judged: Judged, settings: Settings) -> Judged:
    reason = judged.reason or reason_for(judged, settings)
    return judged if reason == judged.reason else replace(judged, reason=reason)


def judged_by_pairs(
    outcomes: Iterable[Result | Failure], pairs: Iterable[Pair], settings: Settings
) -> Iterator[Result | Failure]:
    """In a set it is pairs that are judged, so a document has the verdict of its first flagged one.

    The pairs are ranked, and have their reasons.
    """
    first: dict[str, tuple[Pair, float]] = {}
    for pair in pairs:
        sides = [(pair.a, pair.a_score), (pair.b, pair.b_score)][: 1 if pair.b_is_source else 2]
        for name, share in sides if pair.flagged else ():
            first.setdefault(name, (pair, share))
    for each in outcomes:
        if isinstance(each, Failure):
            yield each
        elif each.document not in first:
            yield with_reason(with_verdict(each, None), settings)
        else:
            pair, share = first[each.document]
            reason = pair.reason
            if reason == reasons(settings)[SHARE] and share <= settings.share_limit:
                reason = f"it has over {settings.share_limit * 100:g}% of another text"
            yield replace(with_verdict(each, pair.flagged_by), reason=reason)


def pairs_with_sources(result: Result, settings: Settings) -> list[Pair]:
    """A checked document with each of its sources. Its flag goes to the sources that caused it."""
    if result.pairs and result.flagged == any(pair.flagged for pair in result.pairs):
        return [replace(p, b_is_own_work=p.b in result.own_sources) for p in result.pairs]
    found: dict[str | None, list[Passage]] = defaultdict(list)
    for passage in result.passages:
        found[passage.source].append(passage)
    pairs = [
        Pair(
            *(result.document, each.source, each.score, each.score, 0.0, False),
            *(tuple(found[each.source]), each.verbatim_score, each.reworded_score),
            b_is_source=True,
            b_is_own_work=each.source in result.own_sources,
        )
        for each in result.sources
    ]
    if not result.flagged:
        return pairs
    alone: Sequence[Pair] = () if result.language else [decide_pair(p, (), settings) for p in pairs]
    if any(pair.flagged for pair in alone):
        return list(alone)
    # A program's flag is for its closest source. Prose is flagged here for all that add up to it.
    pairs.sort(key=lambda pair: not any(each.caused_flag for each in pair.passages))
    count = sum(any(each.caused_flag for each in pair.passages) for pair in pairs) or 1
    is_summed = count > 1 and result.flagged_by == SHARE
    reason = result.reason + f", from {count:,} sources together" * is_summed
    flagged = [replace(with_verdict(p, result.flagged_by), reason=reason) for p in pairs[:count]]
    return flagged + pairs[count:]
