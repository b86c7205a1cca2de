"""Training examples: chats, preference pairs, and questions or texts with an answer or a label."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from plagcheck.readers.records.fields import (
    Record,
    is_id_name,
    name_words,
    plain_name,
    value_of,
)
from plagcheck.readers.records.markup import untagged
from plagcheck.readers.records.values import is_chat, replies_in

_ANSWER_WORDS = frozenset(
    "answer output response reply completion solution target chosen rejected assistant ideal "
    "label class gold truth correct sentiment polarity stance intent verdict winner".split()
)
# These may follow an answer's word, as in `answerKey` and `label_text`.
_ANSWER_SUFFIXES = frozenset("key index idx text name option choice letter a b j k".split())
_PUNCTUATION = re.compile(r"""[\s.,;:?!'"`‘’“”«»¿¡…。，、？！：；]+""")
# A chat template's tokens, or the headings of a transcript in plain text.
_FIRST_TURN = re.compile(
    r"(?:\A\s*(?:Question|Q|Instruction|Problem)|(?:\A|\n) ?(?:#+ )?(?:Human|User|USER|System)"
    r"|(?:\A|\n)#+ ?(?:Instruction|Question)):"
)
_REPLY = re.compile(r"\b(?:Assistant|ASSISTANT|Response|Answer|A|Output|Solution|AI|Bot):")
_TEMPLATE_TOKEN = re.compile(r"<[|｜]\w+[|｜]>|\[INST\]|<start_of_turn>|<human>")
_OPENING_CHARACTERS = 400


def _is_answer_name(field: str) -> bool:
    words = [word.removesuffix("s") if word != "class" else word for word in name_words(field)]
    while len(words) > 1 and words[-1] in _ANSWER_SUFFIXES:
        words.pop()
    return words == ["a"] or (bool(words) and words[-1] in _ANSWER_WORDS)


@lru_cache(maxsize=4096)
def answer_fields(fields: tuple[str, ...]) -> tuple[str, ...]:
    """Those of a record's fields that hold an answer or a label, in a fixed order."""
    return tuple(sorted(filter(_is_answer_name, fields), key=plain_name))


def _is_transcript(text: str) -> bool:
    opening = text[:_OPENING_CHARACTERS]
    if ("<" in opening or "[" in opening) and _TEMPLATE_TOKEN.search(opening):
        return True
    turn = _FIRST_TURN.search(opening) if ":" in opening else None
    return bool(turn and _REPLY.search(text, turn.end()))


def is_example(record: Record) -> bool:
    """Whether a record has parts that belong together, in its fields or within one text."""
    fields = tuple(record)
    has_answer = any(record[field] not in (None, "") for field in answer_fields(fields))
    if has_answer and sum(not is_id_name(field) for field in fields) > 1:
        return True
    return any(
        _is_transcript(value) if isinstance(value, str) else is_chat(value)
        for value in record.values()
    )


def _spelling(value: object) -> str:
    """A value without its case, spacing, tags and the punctuation of prose. Symbols stay."""
    if isinstance(value, dict):
        return " ".join(f"{key} {_spelling(value[key])}" for key in sorted(value, key=str))
    if isinstance(value, list | tuple):
        return " | ".join(map(_spelling, value))
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = untagged(value) if isinstance(value, str) else "" if value is None else str(value)
    return _PUNCTUATION.sub(" ", (text if isinstance(text, str) else text.text).casefold()).strip()


def answers_of(record: Record, answers: Iterable[str], others: Iterable[str]) -> str:
    """The values of the fields in `answers`, and the replies of any chat among the `others`."""
    values = [value_of(record, field) for field in answers]
    values += [reply for field in others for reply in replies_in(value_of(record, field))]
    return "\n".join(filter(None, map(_spelling, values)))
