"""A verdict's reason in words, and a document's verdict in a set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from plagcheck.detect.result import LENGTH, SHARE, Pair, Result
from plagcheck.detect.verdict import is_cited_quotation, with_verdict
from plagcheck.readers.document import Failure
from plagcheck.report.facts import RunFacts


def reasons(facts: RunFacts) -> dict[str, str]:
    """The words for each rule that flags, and for the two ways in which a high score does not."""
    unit, limit = "tokens" if facts.code else "words", f"{facts.share_limit * 100:g}%"
    amount = f"{facts.flag_words:,} {unit} or more" if facts.flag_words else "long passages"
    return {
        SHARE: f"over {limit} of the text is shared",
        LENGTH: f"{amount} come from one source",
        "programs": "the programs share more unusual code than honest work does",
        "answers": "their answers share more than chance explains",
        "quoted": "most of the text is quoted from others",
        "cited": "cited quotations flag no one",
        "weak": f"over {limit} is shared, but that is too little evidence",
    }


def reason_for(judged: Result | Pair, facts: RunFacts) -> str:
    """Why something is flagged, or is not despite its score. A low score needs no reason."""
    is_code = (judged.similarity if isinstance(judged, Pair) else judged.language) is not None
    words = sum(passage.words for passage in judged.passages)
    uncited = sum(p.words for p in judged.passages if not is_cited_quotation(p))
    is_credited = uncited < words and judged.score * uncited <= facts.share_limit * words
    if not judged.flagged_by:
        is_low = judged.score <= facts.share_limit
        return "" if is_low else reasons(facts)["cited" if is_credited else "weak"]
    key = judged.flagged_by
    if facts.threshold is None and key == SHARE:
        if isinstance(judged, Pair) and judged.question and not judged.b_is_source:
            key = "answers"
        elif is_code or is_credited:
            key = "programs" if is_code else "quoted"
    return reasons(facts)[key]


def rules_in_set(pairs: Iterable[Pair], share_limit: float = -1) -> dict[str, str]:
    """For each document of a flagged pair, the rule that flagged its highest-ranked pair.

    With `share_limit`, a document is left out where the pair was flagged for the other's share.
    """
    rules: dict[str, str] = {}
    for pair in pairs:
        sides: Sequence[tuple[str, float]] = [(pair.a, pair.a_score), (pair.b, pair.b_score)]
        for name, score in sides[: 1 if pair.b_is_source else 2]:
            rule = pair.flagged_by
            if rule and (rule != SHARE or score > share_limit or score == pair.score):
                rules.setdefault(name, rule)
    return rules


def with_verdicts(
    outcomes: Iterable[Result | Failure], rules: Mapping[str, str]
) -> Iterator[Result | Failure]:
    """The outcomes, flagged only by these rules, since in a set it is pairs that are judged."""
    for each in outcomes:
        yield with_verdict(each, rules.get(each.document)) if isinstance(each, Result) else each
