"""A verdict's reason in words, and a document's verdict in a set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from plagcheck.detect.result import Pair, Result
from plagcheck.detect.settings import CheckSettings
from plagcheck.report.facts import RunFacts

SHARE, LENGTH, SIMILARITY = "share", "length", "similarity"


def flagged_by(judged: Result | Pair) -> str | None:
    """The rule that flagged a result or a pair. One that names no rule was flagged by its share."""
    return (getattr(judged, "flagged_by", None) or SHARE) if judged.flagged else None


def with_verdict(result: Result, rule: str | None) -> Result:
    named = {"flagged_by": rule} if hasattr(result, "flagged_by") else {}
    return replace(result, flagged=rule is not None, **named)  # type: ignore[arg-type]


def reasons(facts: RunFacts) -> dict[str, str]:
    """The words for each rule that flags, and for the two ways in which a high score does not."""
    unit, limit = "tokens" if facts.code else "words", f"{facts.share_limit * 100:g}%"
    amount = f"{facts.flag_words:,} {unit} or more" if facts.flag_words else "long passages"
    return {
        SHARE: f"over {limit} of the text is shared",
        LENGTH: f"{amount} come from one source",
        SIMILARITY: "the programs share more unusual code than honest work does",
        "answers": "their answers share more than chance explains",
        "cited": "cited quotations flag no one",
        "weak": f"over {limit} is shared, but that is too little evidence",
    }


def reason_for(judged: Result | Pair, facts: RunFacts) -> str:
    """Why something is flagged, or is not despite its score. A low score needs no reason."""
    is_code = (judged.similarity if isinstance(judged, Pair) else judged.language) is not None
    if rule := flagged_by(judged):
        is_default = facts.threshold == CheckSettings().threshold
        if is_default and isinstance(judged, Pair) and judged.question and not judged.b_is_source:
            return reasons(facts)["answers"]
        return reasons(facts)[SIMILARITY if is_code and is_default else rule]
    if judged.score <= facts.share_limit:
        return ""
    words = sum(passage.words for passage in judged.passages)
    uncited = sum(p.words for p in judged.passages if not (p.quoted and p.cited))
    is_credited = uncited < words and judged.score * uncited <= facts.share_limit * words
    return reasons(facts)["cited" if is_credited else "weak"]


def rules_in_set(pairs: Iterable[Pair], share_limit: float = -1) -> dict[str, str]:
    """For each document of a flagged pair, the rule that flagged its highest-ranked pair.

    With `share_limit`, a document is left out where the pair was flagged for the other's share.
    """
    rules: dict[str, str] = {}
    for pair in pairs:
        sides: Sequence[tuple[str, float]] = [(pair.a, pair.a_score), (pair.b, pair.b_score)]
        for name, score in sides[: 1 if pair.b_is_source else 2]:
            rule = flagged_by(pair)
            if rule and (rule != SHARE or score > share_limit or score == pair.score):
                rules.setdefault(name, rule)
    return rules
