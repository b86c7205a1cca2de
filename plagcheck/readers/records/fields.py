"""Which fields of a record hold its text, and which its id."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, cast

from plagcheck.errors import ReadError
from plagcheck.readers.document import NoProseError, ReadOptions
from plagcheck.readers.records.roles import role_of
from plagcheck.readers.records.values import holds, is_chat, is_phrase, is_sentence, is_wording


@dataclass(frozen=True)
class Malformed:
    """Why a row is not a valid record. Rows with one `code` are reported together."""

    code: str
    message: str

    def __str__(self) -> str:
        return self.message


Record = dict[str, Any]
KeyPath = tuple[str | int, ...]  # the keys and list positions that lead to a value
Row = tuple[int, Record | Malformed]

SAMPLE_RECORDS = 200  # Fields are chosen from this many records at the start of a file.
EVERY_FIELD = "*"  # As a --text-field, this means every field that holds prose.
_TEXT_NAMES = frozenset(
    "text body content contents reviewtext review essay answer response document article "
    "passage message comment post fulltext".split()
)
_SYSTEM_NAMES = frozenset("system systemprompt systemmessage tools functions".split())
# These name the parts of an example, which count however short they are.
_EXAMPLE_WORDS = frozenset(
    "instruction input output question query prompt answer answers response reply completion "
    "solution target choices options context translation chosen rejected code".split()
)
_METADATA_WORDS = frozenset(
    "id uuid guid key hash url uri link meta metadata author username name location date time "
    "timestamp created updated license licence copyright category categories tag tags file "
    "filename path lang language split type kind format status country count length score".split()
)
# These name metadata in one data set, and a turn, a message or a sentence in another.
_AMBIGUOUS_WORDS = frozenset(
    "source origin user agent model email address topic label info".split()
)
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_PATH_MARK, _INDEX = re.compile(r"[.\[]"), re.compile(r"\[(-?\d{1,9})\]")
_PROSE_BYTES = 200  # A field that is usually longer than this is not a title, name or address.
_ID_NAME = re.compile(r"(?i:^|[\W_])(?i:id)$|[a-z](Id|ID)$|^(?i:uu|gu|review|doc|post)(?i:id)$")


@lru_cache(maxsize=4096)
def plain_name(field: str) -> str:
    return re.sub(r"[\W_]+", "", field).casefold() or field


def is_text_name(field: str) -> bool:
    return plain_name(field) in _TEXT_NAMES


@lru_cache(maxsize=4096)
def is_id_name(field: str) -> bool:
    return bool(_ID_NAME.search(field.strip()))


def name_words(field: str) -> list[str]:
    return [word.lower() for word in _NAME_WORD.findall(field)]


@lru_cache(maxsize=4096)
def _last_word(field: str) -> str:
    """The word that says what a field is: `date` in `answer_date`, and `at` is not one."""
    return next(
        (word for word in reversed(name_words(field)) if word not in ("at", "on", "by")), ""
    )


@lru_cache(maxsize=4096)
def is_metadata_name(field: str) -> bool:
    word = _last_word(field)
    is_code = word == "code" and plain_name(field) not in ("code", "sourcecode")  # as in zip_code
    return is_code or word in _METADATA_WORDS | _AMBIGUOUS_WORDS or is_id_name(field)


def _find(fields: Iterable[str], wanted: str) -> str | None:
    alike = [field for field in fields if plain_name(field) == plain_name(wanted)]
    return wanted if wanted in alike else next(iter(alike), None)


def locate(value: object, path: str) -> tuple[KeyPath, object] | None:
    """The keys that a path such as `post.body` or `messages[0].content` stands for, and its value.

    A name may be in any letter case, and may itself hold dots. Position -1 is a list's last.
    """
    steps: list[tuple[str | int, str]] = []
    if isinstance(value, dict):
        ends = [len(path), *(mark.start() for mark in _PATH_MARK.finditer(path))]
        keys = (
            (path[:end] if path[:end] in value else _find(value, path[:end]), end) for end in ends
        )
        steps = [(key, path[end:]) for key, end in keys if key is not None]
        steps.sort(key=lambda step: not path.startswith(str(step[0])))
    elif isinstance(value, list | tuple) and (index := _INDEX.match(path)):
        at, size = int(index[1]), len(value)
        steps = [(at % size, path[index.end() :])] if -size <= at < size else []
    for key, rest in steps:
        inner = cast(Any, value)[key]
        if found := locate(inner, rest.removeprefix(".")) if rest else ((), inner):
            return (key, *found[0]), found[1]
    return None


def value_of(record: Record, field: str) -> object:
    """The value under a name or at a path, or None."""
    if field in record:
        return record[field]
    return found[1] if (found := locate(record, field)) else None


@dataclass(frozen=True)
class FieldChoice:
    """The fields that hold a record's text, and the one that names it.

    With `any_prose`, a phrase in any other field is read too. `unread` lists the fields of prose
    that the default choice left out. `context` lists those that act as a chat's system prompt.
    `late_prose` is like `any_prose`, but leaves out the context, the id and metadata.
    """

    text: tuple[str, ...]
    id: str | None
    any_prose: bool = False
    unread: tuple[str, ...] = ()
    context: tuple[str, ...] = ()
    late_prose: bool = False


class UnclearFieldError(ReadError):
    """Several fields hold prose, and none is plainly the text."""

    code = "field"


def _field_names(sample: list[Record]) -> list[str]:
    return list(dict.fromkeys(field for record in sample for field in record))


def _listing(sample: list[Record]) -> str:
    return ", ".join(" ".join(field[:60].split()) for field in _field_names(sample)[:30]) or "none"


def named_field(sample: list[Record], wanted: str, flag: str) -> str:
    if found := _find(_field_names(sample), wanted):
        return found
    if any(value_of(record, wanted) is not None for record in sample):
        return wanted
    raise ReadError(
        f"no field {wanted!r}. Its fields are: {_listing(sample)}. Name one with {flag}",
        code="field",
    )


def fields_holding(sample: list[Record], is_prose: Callable[[str], bool]) -> tuple[str, ...]:
    """The fields in which some record has such a text, at any depth."""
    found = {
        field for record in sample for field, value in record.items() if holds(value, is_prose)
    }
    return tuple(field for field in _field_names(sample) if field in found)


def choose_id(sample: list[Record], wanted: str | None, text: tuple[str, ...] = ()) -> str | None:
    if wanted:
        return named_field(sample, wanted, "--id-field")
    ids = [field for field in _field_names(sample) if is_id_name(field) and field not in text]
    return _find(ids, "id") or next(iter(ids), None)


def choose_fields(sample: list[Record], options: ReadOptions) -> FieldChoice:
    any_prose = EVERY_FIELD in options.text_fields
    if any_prose:
        text = fields_holding(sample, is_phrase)
        if not text and options.purpose == "benchmark":  # Its questions may be formulas.
            text = tuple(field for field in _field_names(sample) if role_of(field) == "question")
        text = text or _default_text(sample, options)
    elif options.text_fields:
        named = (named_field(sample, field, options.field_flag) for field in options.text_fields)
        text = tuple(dict.fromkeys(named))
    else:
        return _default_choice(sample, options)
    return FieldChoice(text, choose_id(sample, options.id_field, text), any_prose)


def _default_choice(sample: list[Record], options: ReadOptions) -> FieldChoice:
    text = _all_text(sample, options) if options.all_text_fields else _default_text(sample, options)
    context = list[str]()
    if chats := _chats(sample):
        beside = [field for field in _field_names(sample) if field not in chats]
        system = [field for field in beside if plain_name(field) in _SYSTEM_NAMES]
        if options.purpose == "dupes":  # Shared prose would make all the records look alike.
            context = [f for f in beside if f in system or (f in text and _recurs(sample, f))]
        else:
            context = [field for field in system if _recurs(sample, field)]
        text = tuple(field for field in text if field not in context)
    id_field = choose_id(sample, options.id_field, text)
    if options.all_text_fields:
        return FieldChoice(text, id_field, context=tuple(context), late_prose=True)
    known = set(map(plain_name, (*text, *context)))
    others = [{f: v for f, v in record.items() if plain_name(f) not in known} for record in sample]
    unread = fields_holding(others, is_sentence)
    return FieldChoice(text, id_field, unread=unread, context=tuple(context))


def _all_text(sample: list[Record], options: ReadOptions) -> tuple[str, ...]:
    """Every field that is part of the example, as opposed to an id or metadata."""

    def is_text(field: str) -> bool:
        values = [record[field] for record in sample if record.get(field) not in (None, "")]
        if plain_name(field) == "source" and _find(fields, "target"):  # as in a translation
            return True
        if is_metadata_name(field):  # The name is overruled if most values are plainly text.
            is_ambiguous = (
                _last_word(field) in _AMBIGUOUS_WORDS and plain_name(field) != "useragent"
            )
            texts = (each for each in values if isinstance(each, str) and is_wording(each))
            return 2 * sum(is_ambiguous or len(each) > _PROSE_BYTES for each in texts) > len(values)
        is_named = is_text_name(field) or _last_word(field) in _EXAMPLE_WORDS
        return is_named or any(is_chat(each) or holds(each, is_wording) for each in values)

    fields = list({plain_name(field): field for field in _field_names(sample)}.values())
    chosen = [field for field in fields if field != options.id_field and is_text(field)]
    if not any(holds(record.get(field), is_wording) for record in sample for field in chosen):
        with suppress(NoProseError) if chosen else nullcontext():
            chosen += [field for field in _default_text(sample, options) if field not in chosen]
    return tuple(chosen)


def _recurs(sample: list[Record], field: str) -> bool:
    values = [str(record[field]) for record in sample if record.get(field)]
    return 2 * len(set(values)) <= len(values)


def _chats(sample: list[Record]) -> list[str]:
    """The fields that hold a chat, unless there is a field named `text`."""
    fields = _field_names(sample)
    if _find(fields, "text"):
        return []
    return [field for field in fields if any(is_chat(record.get(field)) for record in sample)]


def _default_text(sample: list[Record], options: ReadOptions) -> tuple[str, ...]:
    fields = list({plain_name(field): field for field in _field_names(sample)}.values())
    if chats := _chats(sample):
        read = {*chats, *fields_holding(sample, is_sentence), *filter(is_text_name, fields)}
        return tuple(field for field in fields if field in read)
    if guess := _guess_text(sample, fields):
        return (guess,)
    prose = fields_holding(sample, is_sentence)
    if prose and len(fields_holding(sample, is_phrase)) == 1 and not _find(fields, "text"):
        return prose
    raise (UnclearFieldError if prose else NoProseError)(
        f"cannot tell which field holds the text. Its fields are: {_listing(sample)}. "
        f"Name one with {options.field_flag}, or leave the file out with --ignore",
        code="field",
    )


def _guess_text(sample: list[Record], fields: list[str]) -> str | None:
    """Choose `text`, else the one field with a similar name, else the one field of prose.

    A field is not chosen if another field holds longer prose.
    """

    def typical_length(field: str) -> float:
        values = [value for record in sample if isinstance(value := value_of(record, field), str)]
        return sum(len(value[:5000].encode(errors="replace")) for value in values) / len(sample)

    def is_outdone(chosen: str, times: int) -> bool:
        limit = max(_PROSE_BYTES, times * typical_length(chosen))
        return any(length > limit for length in lengths.values())

    lengths = {field: typical_length(field) for field in fields[:200]}
    lengths = {f: n for f, n in lengths.items() if n > _PROSE_BYTES or not is_id_name(f)}
    if found := _find(fields, "text"):
        return None if is_outdone(found, 20) else found
    longest = max(lengths.values(), default=0)
    likely = [f for f in lengths if is_text_name(f) and 3 * lengths[f] >= longest]
    if len(likely) == 1 or len(fields) == len(lengths) == 1:
        chosen = (likely or fields)[0]
        return None if is_outdone(chosen, 1) else chosen
    prose = [
        field
        for field, length in lengths.items()
        if 3 * length >= longest >= 25 or length > _PROSE_BYTES
    ]
    return prose[0] if len(prose) == 1 else None
