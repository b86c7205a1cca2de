"""Training examples: chats, preference pairs, and questions or texts with an answer or a label."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from plagcheck.readers.records.fields import (
    Record,
    is_id_name,
    is_metadata_name,
    name_words,
    plain_name,
    value_of,
)
from plagcheck.readers.records.markup import without_breaks
from plagcheck.readers.records.values import is_chat, replies_in

_ANSWER_WORDS = frozenset(
    "answer output response reply completion solution target chosen rejected assistant ideal "
    "label class gold truth correct sentiment polarity stance intent verdict winner".split()
)
# These may follow an answer's word, as in `answerKey` and `label_text`.
_ANSWER_SUFFIXES = frozenset("key id index idx text name option choice letter a b j k".split())
# These name the label of a classification set, but metadata beside a URL, a date or an author.
_LABEL_WORDS = frozenset(
    "category categorie topic tag emotion rating star score grade y toxic toxicity spam".split()
)
_PROMPT_NAMES = frozenset("prompt instruction question".split())
_ROW_NUMBER = re.compile(r"(?i)(?:row|idx|index|column 1|unnamed: 0|__index_level_0__)")
_PUNCTUATION = re.compile(r"""[\s.,;:?!'"`‘’“”«»¿¡…。，、？！：；]+""")
# A chat template's tokens, or the headings of a transcript in plain text.
_FIRST_TURN = re.compile(
    r"(?:\A\s*(?:Question|Q|Instruction|Problem)|(?:\A|\n) ?(?:#+ )?(?:Human|User|USER|System)"
    r"|(?:\A|\n)#+ ?(?:Instruction|Question)):"
)
_REPLY = re.compile(r"\b(?:Assistant|ASSISTANT|Response|Answer|A|Output|Solution|AI|Bot):")
_TEMPLATE_TOKEN = re.compile(r"<[|｜]\w+[|｜]>|\[INST\]|<start_of_turn>|<human>")
_OPENING_CHARACTERS = 400


@lru_cache(maxsize=4096)
def _is_named(field: str, names: frozenset[str]) -> bool:
    words = [word.removesuffix("s") if word != "class" else word for word in name_words(field)]
    while len(words) > 1 and words[-1] in _ANSWER_SUFFIXES:
        words.pop()
    # A `label_id` is a label, but a `response_id` identifies its record.
    if is_id_name(field) and words not in (["label"], ["class"], ["category"], ["intent"]):
        return False
    return bool(words) and words[-1] in names


def _is_answer_name(field: str) -> bool:
    return name_words(field) in (["a"], ["a", "text"]) or _is_named(field, _ANSWER_WORDS)


@lru_cache(maxsize=4096)
def is_identifier(field: str) -> bool:
    """Whether a field is a record's id, or a row number such as pandas writes."""
    return bool(_ROW_NUMBER.fullmatch(field)) or (is_id_name(field) and not _is_answer_name(field))


@lru_cache(maxsize=4096)
def answer_fields(fields: tuple[str, ...]) -> tuple[str, ...]:
    """Those of a record's fields that hold an answer or a label, in a fixed order."""
    return tuple(sorted(filter(_is_answer_name, fields), key=plain_name))


@lru_cache(maxsize=4096)
def answer_and_label_fields(fields: tuple[str, ...]) -> tuple[str, ...]:
    """Like `answer_fields`, with those such as `category` if the record has no other metadata."""
    answers = answer_fields(fields)
    labels = [each for each in fields if _is_named(each, _LABEL_WORDS)]
    others = {*fields} - {*answers, *labels}
    if any(is_metadata_name(each) and not is_identifier(each) for each in others):
        return answers
    return tuple(sorted({*answers, *labels}, key=plain_name))


def _is_transcript(text: str) -> bool:
    opening = text[:_OPENING_CHARACTERS]
    if ("<" in opening or "[" in opening) and _TEMPLATE_TOKEN.search(opening):
        return True
    turn = _FIRST_TURN.search(opening) if ":" in opening else None
    return bool(turn and _REPLY.search(text, turn.end()))


@lru_cache(maxsize=4096)
def _part_fields(fields: tuple[str, ...]) -> tuple[str, ...]:
    """The prompts and answers. Whatever stands beside one of those belongs with it."""
    return (*answer_fields(fields), *(f for f in fields if plain_name(f) in _PROMPT_NAMES))


def is_example(record: Record) -> bool:
    """Whether a record has parts that belong together, in its fields or within one text."""
    fields = tuple(record)
    has_part = any(record[field] not in (None, "") for field in _part_fields(fields))
    if has_part and sum(not is_identifier(field) for field in fields) > 1:
        return True
    return any(
        _is_transcript(value) if isinstance(value, str) else is_chat(value)
        for value in record.values()
    )


def _spelling(value: object) -> str:
    """A value without its case, spacing and the punctuation of prose. Symbols and tags stay."""
    if isinstance(value, dict):
        return " ".join(f"{key} {_spelling(value[key])}" for key in sorted(value, key=str))
    if isinstance(value, list | tuple):
        return " | ".join(map(_spelling, value))
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = without_breaks("" if value is None else str(value))
    return _PUNCTUATION.sub(" ", text.casefold()).strip()


def _answers_in(value: object) -> Iterator[object]:
    """A chat's replies, and the answers at any depth, as in `instances[0].output`."""
    if is_chat(value):
        yield from replies_in(value)
    elif isinstance(value, dict):
        for key in sorted(value, key=str):
            yield from [value[key]] if _is_answer_name(str(key)) else _answers_in(value[key])
    elif isinstance(value, list):
        for each in value:
            yield from _answers_in(each)


def answers_of(record: Record, answers: Iterable[str], others: Iterable[str]) -> str:
    """The values of the fields in `answers`, and the answers inside the `others`."""
    values = [value_of(record, field) for field in answers]
    values += [answer for field in others for answer in _answers_in(value_of(record, field))]
    return "\n".join(filter(None, map(_spelling, values)))
