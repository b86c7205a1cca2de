"""What is looked for in other words: each item's question, and the number that answers it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from plagcheck.datasets.leaks.benchmark import (
    Benchmark,
    ItemField,
    is_everyday,
    min_boilerplate_items,
)
from plagcheck.datasets.leaks.letters import letter_bytes
from plagcheck.datasets.leaks.short_items import split_options
from plagcheck.readers.records.markup import blanked
from plagcheck.readers.records.roles import roles_of
from plagcheck.readers.records.values import is_phrase

_LAST_NUMBER = re.compile(r"(?<![\d.,])(\d[\d,]*)(?:\.0+)?\D{0,20}$")
_TURN = re.compile(r"(?:messages|conversations?)\[(\d+)\]\.")


class Question(NamedTuple):
    """`text` is the whole or a part of the benchmark's fields with the numbers `fields`."""

    fields: tuple[int, ...]
    text: str
    answer: str


def _forms(text: str) -> Iterator[str]:
    """A question without its listed options, and the line that asks, if there are several."""
    stem = split_options(text)[0].strip() or text
    yield stem
    lines = stem.split("\n")
    last = next(
        (line for line in reversed(lines) if line.rstrip().endswith(("?", "？"))), lines[-1]
    )
    if 2 * len(last) < len(stem) and not last[:1].isspace():
        yield last


def _questions_of(fields: Sequence[tuple[int, ItemField]]) -> Iterator[Question]:
    paths = [field.name for _, field in fields]
    roles = roles_of(paths)
    turns = [(at, int(turn[1])) for at, path in enumerate(paths) if (turn := _TURN.match(path))]
    for at, place in turns:  # The user speaks first, and every other turn is a reply.
        roles[at] = "answer" if (place - turns[0][1]) % 2 else roles[at]
    answers = [field.text for (_, field), role in zip(fields, roles) if role == "answer"]
    # Beside options, a number is only an option's label.
    found = _LAST_NUMBER.search(answers[-1][-60:]) if answers and "option" not in roles else None
    answer, context = found[1] if found else "", dict[int, str]()
    prose = [(*each, role) for each, role in zip(fields, roles) if is_phrase(each[1].text)]
    has_question = any(role == "question" for _, _, role in prose)
    for number, field, role in prose:
        text = blanked(field.text)
        if role == "other" and has_question:
            context[number] = text
        elif role in ("question", "other"):
            yield from (Question((number,), each, answer) for each in _forms(text))
            if context:
                # The fields before a question, such as a story, may be needed to tell it from
                # others. A hit shows the longest of them all.
                parts = {**context, number: text}
                longest = max(parts, key=lambda each: len(parts[each]))
                yield Question((longest,), "\n".join(parts.values()), answer)


def questions_of(benchmark: Benchmark) -> list[Question]:
    """Each distinct question once, less those that anyone may ask and the items' instructions."""
    items = groupby(enumerate(benchmark.fields), key=lambda each: (each[1].source, each[1].item))
    by_text: dict[str, list[Question]] = {}
    for _, fields in items:
        for question in _questions_of(list(fields)):
            by_text.setdefault(question.text, []).append(question)
    texts = [text for text in by_text if is_phrase(text)]
    return [
        by_text[text][0]._replace(fields=tuple(each.fields[0] for each in by_text[text]))
        for text, letters in zip(texts, letter_bytes(texts))
        if letters and not (is_everyday(text, letters) or _is_instruction(benchmark, by_text[text]))
    ]


def _is_instruction(benchmark: Benchmark, copies: Sequence[Question]) -> bool:
    """Whether different items share this text, as they do a system prompt or a last line."""
    items = benchmark.sources[benchmark.fields[copies[0].fields[0]].source].items
    is_part = len({benchmark.fields[each.fields[0]].text for each in copies}) > 1
    return len(copies) > 1 and (is_part or len(copies) >= min_boilerplate_items(items))
