"""The text inside a field's value: a string, a list, a nested object or a conversation."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

FieldText = tuple[str, str]  # a path such as messages[1].content, and the text there

_SPEAKER_KEYS = ("role", "from", "speaker")
_CONTENT_KEYS = ("content", "value", "text", "parts")
_INSTRUCTING_ROLES = ("system", "developer")
_REPLYING_ROLES = ("assistant", "gpt", "chatgpt", "model", "bot", "ai", "function_call")
# One option of a multiple-choice question is often a plain fact, which any text may state.
_OPTIONS = re.compile(r"choices|options|endings|distractors", re.IGNORECASE)
# Thai, Lao, Myanmar, Khmer, kana and Han are written without spaces.
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]")
_INSPECTED_CHARACTERS = 1000
_PHRASE_WORDS, _SENTENCE_WORDS = 4, 8


def _speaker(value: object, keys: Sequence[str] = _CONTENT_KEYS) -> Any:
    """Who speaks in one turn of a conversation, or None if the value is no turn."""
    if not isinstance(value, dict) or not any(key in value for key in keys):
        return None
    return next((value[key] for key in _SPEAKER_KEYS if isinstance(value.get(key), str)), None)


def is_chat(value: object) -> bool:
    return isinstance(value, list) and bool(value) and _speaker(value[0]) is not None


def parts_of(path: str, value: object, entries: bool = False) -> list[FieldText]:
    """Every string in a value, at any depth. A list of strings is one text, with a line each.

    With `entries`, a list of sentences gives a text for each, unless they are a question's options.
    """
    if isinstance(value, str):
        return [(path, value)]
    if isinstance(value, dict):
        labels = (*_SPEAKER_KEYS, "type") if _speaker(value) or "text" in value else ()
        inner = [(f"{path}.{key}", each) for key, each in value.items() if key not in labels]
    elif isinstance(value, list | tuple):
        if value and all(isinstance(each, str) for each in value):
            return _entries(path, value) if entries else [(path, "\n".join(value))]
        if value and isinstance(value[0], float):  # an embedding
            return []
        inner = [(f"{path}[{at}]", each) for at, each in enumerate(value)]
    else:
        return []
    return [part for name, each in inner for part in parts_of(name, each, entries)]


def holds(value: object, is_prose: Callable[[str], bool]) -> bool:
    """Whether a value has such a text, at any depth."""
    return any(is_prose(text) for _, text in parts_of("", value))


def _entries(path: str, texts: Sequence[str]) -> list[FieldText]:
    whole = [(path, "\n".join(texts))]
    if len(texts) == 1 or _OPTIONS.search(path):
        return whole
    parts = [(f"{path}[{at}]", text) for at, text in enumerate(texts) if is_phrase(text)]
    return parts if can_stand_alone(texts) else whole + parts


def can_stand_alone(pieces: Sequence[str]) -> bool:
    """Whether most of a text lies in pieces that are long enough to be looked for one by one."""
    return sum(len(each) for each in pieces if is_sentence(each)) > 0.7 * sum(map(len, pieces))


def written_parts(path: str, value: object, entries: bool = False) -> list[FieldText]:
    """Like `parts_of`, but without a conversation's system prompt.

    Many conversations share one, and it would make them all look alike.
    """
    if not (isinstance(value, list) and is_chat(value)):
        return parts_of(path, value, entries)
    turns = list(enumerate(value))
    spoken = [(at, turn) for at, turn in turns if _speaker(turn) not in _INSTRUCTING_ROLES]
    return [part for at, turn in spoken or turns for part in parts_of(f"{path}[{at}]", turn)]


def system_prompts(value: object) -> list[str]:
    """What `written_parts` leaves out."""
    if not (isinstance(value, list) and is_chat(value)):
        return []
    turns = (turn for turn in value if _speaker(turn) in _INSTRUCTING_ROLES)
    return [text for turn in turns for _, text in parts_of("", turn)]


def replies_in(value: object) -> list[object]:
    """What the model says or calls in a chat, without the turns' ids and other details."""
    if not (isinstance(value, list) and is_chat(value)):
        return []
    keys = (*_CONTENT_KEYS, "tool_calls", "function_call")  # A call may have no content.
    turns = (turn for turn in value if str(_speaker(turn, keys)).lower() in _REPLYING_ROLES)
    return [part for turn in turns for part in _said(turn)]


def _said(turn: dict[str, Any]) -> list[object]:
    calls = turn.get("tool_calls")
    if isinstance(calls, list):  # Each call has an id of its own.
        calls = [each.get("function", each) if isinstance(each, dict) else each for each in calls]
    return [*map(turn.get, _CONTENT_KEYS), turn.get("function_call"), calls]


def _unspaced_words(text: str) -> int:
    return 0 if text.isascii() else len(_UNSPACED.findall(text)) // 2


def is_phrase(text: str) -> bool:
    """Whether a text is more than an id, a label, a number or an address on the web."""
    text = text[:_INSPECTED_CHARACTERS]
    return len(text.split()) + _unspaced_words(text) >= _PHRASE_WORDS


def is_wording(text: str) -> bool:
    """Whether a text is a question or a phrase of words, and not a date or a list of numbers."""
    text = text[:_INSPECTED_CHARACTERS]
    words = sum(word[0].isalpha() for word in text.split())
    return words + _unspaced_words(text) >= _PHRASE_WORDS or text.endswith(("?", "？"))


def is_sentence(text: str) -> bool:
    """Whether a text is more than a name, a title or a postal address."""
    text = text[:_INSPECTED_CHARACTERS]
    words = sum(word[0].isalpha() for word in text.split())
    return words + _unspaced_words(text) >= _SENTENCE_WORDS
