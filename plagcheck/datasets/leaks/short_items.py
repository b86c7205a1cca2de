"""How to look for an item whose question is too short, or too common, to flag by itself.

"What is a balalaika?" is no evidence of a leak, and neither is a list of its four options. The two
side by side are. An item that has too few letters even so is looked for by its exact characters.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from plagcheck.datasets.leaks.tuning import TUNING
from plagcheck.datasets.leaks.whole_items import WholeItem, pieces_of
from plagcheck.readers.records.roles import Role, role_of, roles_of

_LABEL = re.compile(r"(?<!\S)[(\[]?([A-Ja-j1-9])[).:\]][ \t]+")
_KEY = re.compile(r"\s*\(?([A-Ja-j]|[0-9]{1,2})[).]?\s*")
_SECOND_LABEL = re.compile(r"[Bb2][).:\]][ \t]")  # far quicker to search for than _LABEL
_OPTIONS_HEADING = re.compile(r"(?i)\b(?:options|(?:answer )?choices):$")
# If the stem is more of the question than this, the question is found under any labels as it is.
_MAX_STEM_SHARE = 0.85


class ItemPart(NamedTuple):
    """Field number `field` of the benchmarks. Copies of one item have the same `item_id`.

    `is_sought` says that it flags by itself, and `is_stock` that many items have it.
    """

    field: int
    item_id: int
    name: str
    text: str
    is_sought: bool
    is_stock: bool


def split_options(text: str) -> tuple[str, list[str]]:
    """The stem of a question that lists its own options, and those options without their labels."""
    labels: list[re.Match[str]] = []
    for label in _LABEL.finditer(text):
        if label[1] in "Aa1":
            labels = [label]
        elif labels and ord(label[1]) == ord(labels[-1][1]) + 1:
            labels.append(label)
    if len(labels) < 2:
        return text, []
    ends = [label.start() for label in labels[1:]] + [len(text)]
    options = [text[label.end() : end].partition("\n")[0] for label, end in zip(labels, ends)]
    stem = text[: labels[0].start()].rstrip()
    heading = _OPTIONS_HEADING.search(stem, max(len(stem) - 20, 0))
    return stem[: heading.start()] if heading else stem, options


def _with_listed_options(asked: ItemPart, keys: Sequence[str]) -> WholeItem | None:
    """A question that lists its options, in a form that other labels do not hide."""
    if not _SECOND_LABEL.search(asked.text):
        return None
    stem, options = split_options(asked.text)
    if len(stem) >= _MAX_STEM_SHARE * len(asked.text):
        return None
    question, *pieces = pieces_of([stem, *options])
    if not all(piece.letters for piece in (question, *pieces)):
        return None
    right = pieces_of(_right_options(options, keys, (1,)))
    return WholeItem(asked.field, question, tuple(right), tuple(pieces))


def _texts_of(parts: Sequence[ItemPart], wanted: Role) -> list[str]:
    roles = roles_of([part.name for part in parts])
    return [line for p, role in zip(parts, roles) if role == wanted for line in p.text.split("\n")]


def _first_numbers(items: Iterable[Sequence[ItemPart]]) -> tuple[int, ...]:
    """Whether a benchmark's answers number the options from 0 or from 1. Both, if it is unclear."""
    keys = [(_texts_of(parts, "answer"), len(_texts_of(parts, "option"))) for parts in items]
    if any(options and "0" in answers for answers, options in keys):
        return (0,)
    return (1,) if any(str(options) in answers for answers, options in keys if options) else (0, 1)


def _right_options(
    options: Sequence[str], keys: Sequence[str], first_numbers: Sequence[int]
) -> list[str]:
    """The options that an answer such as `2`, `B` or `(b)` stands for."""
    places: list[int] = []
    for key in filter(None, map(_KEY.fullmatch, keys)):
        if key[1].isdecimal():
            places += [int(key[1]) - first for first in first_numbers]
        else:
            places.append(ord(key[1].lower()) - ord("a"))
    return [options[at] for at in places if 0 <= at < len(options)]


def _with_other_fields(
    asked: ItemPart, parts: Sequence[ItemPart], first_numbers: Sequence[int]
) -> WholeItem:
    """A question with the item's options and answers. Each line of those is one."""
    options, answers = _texts_of(parts, "option"), _texts_of(parts, "answer")
    answers += _right_options(options, answers, first_numbers)
    for part, role in zip(parts, roles_of([part.name for part in parts])):
        if role in ("question", "other") and part is not asked and not part.is_stock:
            answers.append(part.text)
    question, *pieces = pieces_of([asked.text, *options, *answers])
    # Beside options, an answer of one character is a label, which any question may have.
    min_letters = 2 if options else 1
    return WholeItem(
        asked.field,
        question,
        tuple(each for each in pieces[len(options) :] if len(each.letters) >= min_letters),
        tuple(each for each in pieces[: len(options)] if each.letters),
        is_stock=asked.is_stock,
    )


def _signatures(item: WholeItem) -> list[object]:
    """What a match would have in common with the item: by its options, then by each answer."""
    question = item.question.text if item.is_exact else item.question.letters
    options = frozenset(each.letters for each in item.options)
    return [(question, options), *((question, each.letters) for each in item.answers)]


def _distinctive(item: WholeItem, uses: Counter[object]) -> WholeItem | None:
    """The item with only the options and answers that make it long and rare enough to flag."""
    size = item.question.exact_size if item.is_exact else len(item.question.letters)
    if not size:
        return None
    missing = TUNING.min_item_letters - (0 if item.is_stock else size)
    is_rare = [uses[each] < TUNING.min_boilerplate_items for each in _signatures(item)]
    answers = tuple(
        answer
        for answer, rare in zip(item.answers, is_rare[1:])
        if rare and len(answer.letters) >= missing
    )
    is_enough = is_rare[0] and sum(len(each.letters) for each in item.options) >= missing
    kept = replace(item, answers=answers, options=item.options if is_enough else ())
    is_usable = kept.answers or kept.options or (is_enough and not item.answers)
    return kept if is_usable and kept.patterns() else None


def _choose_forms(items: Sequence[tuple[WholeItem, int]]) -> list[WholeItem]:
    """Match an item by its letters where those tell it from others, else by its characters.

    A formula also flags without its answer. Each item comes with its id.
    """
    signed: set[tuple[object, int]] = set()
    forms = []
    for item, item_id in items:
        exact = replace(item, is_exact=True)
        forms.append((item, exact, replace(exact, answers=(), options=())))
        signed.update((each, item_id) for form in forms[-1] for each in _signatures(form))
    uses = Counter(signature for signature, _ in signed)
    chosen: list[WholeItem | None] = []
    for item, exact, alone in forms:
        has_others = item.answers or item.options
        if has_others:
            chosen.append(_distinctive(item, uses) or _distinctive(exact, uses))
        if not has_others or item.question.symbols >= TUNING.min_symbols:
            chosen.append(_distinctive(alone, uses))
    return [item for item in chosen if item]


def choose_short_items(items: Iterable[tuple[Sequence[ItemPart], bool]]) -> list[WholeItem]:
    """What to look for, given the fields of each item of a benchmark and whether it is a record.

    A short line of a text may be a heading, so it is looked for only if it is a formula.
    """
    listing: list[tuple[WholeItem, int]] = []
    found: list[tuple[WholeItem, int]] = []
    items = list(items)
    first_numbers = _first_numbers(parts for parts, _ in items)
    for parts, is_record in items:
        prompts = [p for p in parts if role_of(p.name) in ("question", "other") and p.text.strip()]
        if not prompts:
            continue
        asked = min(prompts, key=lambda part: (part.is_stock, role_of(part.name) != "question"))
        if item := _with_listed_options(asked, _texts_of(parts, "answer")):
            listing.append((item, asked.item_id))
        if not asked.is_sought:
            item = _with_other_fields(asked, parts, first_numbers)
            if is_record or item.question.symbols >= TUNING.min_symbols:
                found.append((item, asked.item_id))
    stems = Counter(stem for stem, _ in {(item.question.text, at) for item, at in listing})
    for item, at in listing:
        is_stock = stems[item.question.text] >= TUNING.min_boilerplate_items
        found.append((replace(item, is_stock=is_stock), at))
    return _choose_forms(found)
