"""The common wording of a run, each phrase once."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from plagcheck.detect.result import Result
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.tokens import tokenize

_MIN_WORDS = 6  # A shorter stretch is only the edge of a longer one.


@dataclass(frozen=True)
class CommonWording:
    text: str
    documents: int


def common_wording(results: Iterable[Result]) -> list[CommonWording]:
    """The most widespread first. A stretch that mostly repeats an earlier one is left out."""
    stretches = {
        (each.documents, each.words, " ".join(result.text[each.start : each.end].split()))
        for result in results
        if not result.language  # Common code has other names in each program.
        for each in result.excluded
        if each.documents and each.words >= _MIN_WORDS
    }
    listed: list[CommonWording] = []
    seen: set[int] = set()
    for documents, _, text in sorted(stretches, key=lambda each: (-each[0], -each[1], each[2])):
        phrases = set(word_ngrams(tokenize(text), 4).hashes.tolist())
        if 2 * len(phrases & seen) < len(phrases):
            listed.append(CommonWording(text, documents))
            seen |= phrases
    return listed
