"""What each kind of message means, and what to do about it, for a SARIF viewer to show."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    summary: str
    description: str
    help: str
    level: str = "error"


_CREDIT = (
    "Compare the passage with its source. Write it in your own words, or quote and cite it (with "
    "a threshold, add --exclude cited). If the reuse is allowed, accept it with --write-baseline."
)
_BY_MEANING = " A sentence model found it, under --deep, so read both texts before you conclude."

# Add new rules at the end: a result also names its rule by position.
RULES = {
    "verbatim": Rule(
        "A passage is the same, word for word, as one in a source.",
        "The same words stand in the same order in a source, apart from case and punctuation.",
        _CREDIT,
    ),
    "reworded": Rule(
        "A passage follows one in a source closely, with changes.",
        "Its rare words and their order agree with a source more than in honest text on one topic.",
        _CREDIT,
    ),
    "probable": Rule(
        "A passage is probably in the corpus. The index does not say where.",
        "A filter-only index holds a run of its n-grams that is too long to be chance.",
        "Check against a full index to see the source. " + _CREDIT,
    ),
    "disguise": Rule(
        "The text holds characters or formatting that can hide copying.",
        "It has look-alike letters, invisible characters or hidden text. That changes no score.",
        "Retype the words that the message points to, or remove the hidden text.",
        "warning",
    ),
    "note": Rule(
        "Something limits what the score says about this document.",
        "For example, it is very short, part of it was not read, or its encoding is in doubt.",
        "The message gives the cause. A low score says less until that is mended.",
        "note",
    ),
    "unreadable": Rule(
        "A document could not be read, so it was not checked.",
        "A suspect that was not read has no score, and a source that was not read matches nothing.",
        "Mend the file as the message says, or leave it out with --ignore.",
    ),
    "paraphrased": Rule(
        "A passage says what one in a source does, in other words.",
        "Its sentences agree in meaning with those of a source." + _BY_MEANING,
        _CREDIT,
    ),
    "translated": Rule(
        "A passage says what one in a source does, in another language.",
        "Its sentences read as a translation of those of a source." + _BY_MEANING,
        _CREDIT,
    ),
}
