"""Which of an item's fields is its question, and which are its options and answers."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

Role = Literal["question", "option", "answer", "label", "other"]

_INDEX = re.compile(r"\[\d+\]")
_OPTION = re.compile(
    r"choices|options|endings|distractors|candidates|alternatives"
    r"|^(?:[a-e]|op[a-e]|(?:option|choice|answer|ending|sol|distractor)[ _-]?[a-j\d])$"
)
_LABEL = re.compile(r"\.(?:labels?|keys?|ids?)$")
_ANSWER = re.compile(
    r"(?:^|[\W_]|correct|best)(?:answer|target|solution|output|response|completion)s?"
    r"(?:\.(?:text|value|aliases))?$"
)
_QUESTION = re.compile(r"(?:^|[\W_])(?:question|stem|input|prompt|problem|query|expression)s?$")


@lru_cache(maxsize=4096)
def role_of(path: str) -> Role:
    """Judge by a field's path, such as `choices.text`. A `label` is an option's letter."""
    name = _INDEX.sub("", path).lower()
    if _OPTION.search(name):
        return "label" if _LABEL.search(name) else "option"
    if _ANSWER.search(name):
        return "answer"
    return "question" if _QUESTION.search(name) else "other"
