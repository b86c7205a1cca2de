"""Which field of a benchmark's item is its question, and which are its options and answers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from plagcheck.readers.records.values import FieldText, is_phrase, written_parts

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
    r"|^(?:label|gold|ideal|references?|cop|correct"
    r"|(?:answer|correct)[ _]?(?:key|idx|index|option))$"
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


def roles_of(paths: Sequence[str]) -> list[Role]:
    """The roles of one item's fields. A field `a` with no other option beside it is an answer."""
    roles = list(map(role_of, paths))
    if roles.count("option") == 1 and paths[at := roles.index("option")].lower() == "a":
        roles[at] = "answer"
    return roles


def with_numbers_spelled(field: str, value: object) -> object:
    """A numeric answer or a list of numeric options as text. Any other value is unchanged."""
    if role_of(field) not in ("answer", "option"):
        return value
    if isinstance(value, list) and all(isinstance(each, int | float) for each in value):
        return list(map(str, value))
    return str(value) if isinstance(value, int | float) else value


def item_parts(field: str, value: object) -> list[FieldText]:
    """The prose in a field of an item, and its question, options or answers however short."""
    parts = written_parts(field, with_numbers_spelled(field, value), entries=True)
    return [p for p in parts if role_of(p[0]) not in ("other", "label") or is_phrase(p[1])]
