"""From the rows of a file to documents, each with a name of its own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import mend, scrub
from plagcheck.readers.document import Document, Failure, NoProseError, ReadOptions, Skipped
from plagcheck.readers.records.batches import FileFormat
from plagcheck.readers.records.examples import answer_and_label_fields, answers_of
from plagcheck.readers.records.fields import (
    EVERY_FIELD,
    SAMPLE_RECORDS,
    FieldChoice,
    Malformed,
    Record,
    Row,
    UnclearFieldError,
    choose_fields,
    is_metadata_name,
    plain_name,
    value_of,
)
from plagcheck.readers.records.labels import UniqueLabels
from plagcheck.readers.records.markup import readable, untagged
from plagcheck.readers.records.problems import BadRecords
from plagcheck.readers.records.roles import item_parts
from plagcheck.readers.records.values import (
    FieldText,
    holds,
    is_phrase,
    is_sentence,
    is_wording,
    parts_of,
    system_prompts,
    written_parts,
)
from plagcheck.text.notes import Note, moved_note

SEPARATOR = "\n\n"  # between the fields of one record


@dataclass(frozen=True)
class RecordDocument(Document):
    """A record, its `file`, and its line or place there.

    `fields` has the path and the length of each part of the text. `context` is a chat's system
    prompt, which is not part of the text. `answers` has the values of the record's answers and
    labels, and `answer_fields` their names. Only the search for near-duplicates reads these three.
    """

    file: str = ""
    number: int = 0
    fields: tuple[tuple[str, int], ...] = ()
    context: str = ""
    answers: str = ""
    answer_fields: tuple[str, ...] = ()

    def parts(self) -> Iterator[FieldText]:
        start = 0
        for path, length in self.fields:
            yield path, self.text[start : start + length]
            start += length + len(SEPARATOR)


def field_texts(document: Document) -> list[FieldText]:
    """The fields of a record. Any other document has one field, `text`."""
    if isinstance(document, RecordDocument):
        return list(document.parts())
    return [("text", document.text)]


def field_names(documents: Iterable[Document]) -> tuple[str, ...]:
    """The fields that records were read from, without the places in their lists."""
    records = (each for each in documents if isinstance(each, RecordDocument))
    paths = {path: None for record in records for path, _ in record.fields}
    return tuple(dict.fromkeys(path.partition("[")[0] for path in paths))


def label_of(record: Record, id_field: str | None, number: int) -> str:
    given = value_of(record, id_field) if id_field else None
    label = ("" if given is None else str(given).strip()) or str(number)
    return label if label.isascii() else scrub(mend(label)[0])


def _parts(
    record: Record, choice: FieldChoice, entries: bool = False
) -> list[FieldText] | Malformed:
    parts: list[FieldText] = []
    for field in choice.text:
        value = value_of(record, field)
        if isinstance(value, str):
            parts.append((field, value))
        elif isinstance(value, int | float):
            parts.append((field, str(value)))
        elif value is not None:
            inner = written_parts(field, value, entries)
            if value and not inner and len(choice.text) == 1:
                return Malformed("not-text", f"{field} is not text")
            parts += inner or [(field, "")]
    if choice.any_prose and entries:
        parts += [part for f in record if f not in choice.text for part in item_parts(f, record[f])]
    elif choice.any_prose:
        others = (field for field in record if field not in choice.text)
        found = chain.from_iterable(written_parts(f, record[f]) for f in others)
        parts += [part for part in found if is_phrase(part[1])]
    for field in _other_fields(tuple(record), choice) if choice.late_prose else ():
        value = record[field]
        if not (isinstance(value, str) and value.isalnum() and value.isascii()):  # for speed
            parts += [part for part in written_parts(field, value) if is_wording(part[1])]
    return parts


@lru_cache(maxsize=4096)
def _other_fields(fields: tuple[str, ...], choice: FieldChoice) -> list[str]:
    """The fields that held no text in the sample, but may do so in a later record."""
    known = set(map(plain_name, (*choice.text, *choice.context, choice.id or "")))
    return [each for each in fields if not (plain_name(each) in known or is_metadata_name(each))]


def _context(record: Record, choice: FieldChoice) -> str:
    if not choice.context and {list, dict}.isdisjoint(map(type, record.values())):
        return ""
    texts = [text for field in choice.text for text in system_prompts(value_of(record, field))]
    texts += [text for field in choice.context for _, text in parts_of(field, record.get(field))]
    return " ".join(" ".join(texts).split())


def _answers(record: Record, choice: FieldChoice, is_named: bool) -> tuple[str, tuple[str, ...]]:
    """The answers, and their fields. If the user named the fields, only those count.

    A field that is a record's only text answers nothing, whatever its name.
    """
    fields = answer_and_label_fields(choice.text if is_named else tuple(record))
    if len(choice.text) == 1 and fields:
        fields = tuple(each for each in fields if plain_name(each) != plain_name(choice.text[0]))
    if not fields and {list, dict}.isdisjoint(map(type, record.values())):
        return "", ()
    return answers_of(record, fields, choice.text), fields


def _unread_note(record: Record, choice: FieldChoice, fields: list[str]) -> tuple[Note, ...]:
    """A note if the record has prose in some of these `fields`, which then leave the list."""
    held = [field for field in fields if holds(record.get(field), is_sentence)]
    if not held:
        return ()
    fields[:] = [field for field in fields if field not in held]
    read, left = (", ".join(repr(f[:60]) for f in each[:10]) for each in (choice.text, held))
    message = (
        f"this file's records were read from {read}, and the prose in {left} was not. "
        f"To read all, pass --text-field '{EVERY_FIELD}'"
    )
    return (Note("partly-read", message),)


def valid_records(sample: list[Row], format: FileFormat) -> list[Record]:
    """The well-formed records of a file's first rows. It is an error if none is."""
    records = [record for _, record in sample if not isinstance(record, Malformed)]
    if sample and not records:
        # A JSON array of numbers is a valid file, but a line that is not JSON is damage.
        error = NoProseError if format.unit == "record" else ReadError
        raise error(
            f"no valid record. {format.unit.capitalize()} {sample[0][0]}: {sample[0][1]}",
            code="bad-record",
        )
    return records


def _choose(records: list[Record], format: FileFormat, options: ReadOptions) -> FieldChoice:
    try:
        choice = choose_fields(records, options)
    except UnclearFieldError:
        if format.kind in ("jsonl", "json", "csv"):  # In the other formats, all prose is read.
            raise
        choice = choose_fields(records, replace(options, text_fields=(EVERY_FIELD,)))
    if all(isinstance(_parts(record, choice), Malformed) for record in records):
        raise ReadError(
            f"{choice.text[0]} is not text. Name another field with {options.field_flag}",
            code="field",
        )
    return choice


def _document(
    file: str,
    label: str,
    number: int,
    parts: list[FieldText],
    notes: tuple[Note, ...],
    options: ReadOptions,
    context: str,
    answers: tuple[str, tuple[str, ...]],
) -> RecordDocument:
    texts: list[str] = []
    fields: list[tuple[str, int]] = []
    quotes: tuple[tuple[int, int], ...] = ()
    show = untagged if options.purpose == "dupes" else readable
    for path, text in parts:
        if not text.isascii():
            text, strays = mend(text)
            text, notes = scrub(text), notes + strays
        shown = text if options.keeps_markup else show(text)
        texts.append(shown if isinstance(shown, str) else shown.text)
        fields.append((path, len(texts[-1])))
        if not isinstance(shown, str) and (shown.notes or shown.quotes):
            so_far = SEPARATOR.join(texts)
            at = len(so_far) - len(shown.text)
            notes += tuple(moved_note(n, so_far, at) if at and n.places else n for n in shown.notes)
            quotes += tuple((at + start, at + end) for start, end in shown.quotes)
    name, body = f"{file}#{label}", SEPARATOR.join(texts)
    return RecordDocument(
        name,
        body,
        notes,
        quotes=quotes,
        file=file,
        number=number,
        fields=tuple(fields),
        context=context,
        answers=answers[0],
        answer_fields=answers[1],
    )


def documents_of(
    name: str, rows: Iterator[Row], format: FileFormat, options: ReadOptions
) -> Iterator[RecordDocument | Failure | Skipped]:
    sample = list(islice(rows, SAMPLE_RECORDS))
    if not sample:
        yield Skipped(name)
        return
    choice = _choose(valid_records(sample, format), format, options)
    problems, doubts = BadRecords(name, format.unit), format.notes
    wanted = " or ".join(map(repr, choice.text))
    missing = Note("partly-read", f"has no {wanted}, so it counts as empty")
    labels = UniqueLabels()
    unreported, entries = list(choice.unread), options.purpose == "benchmark"
    for number, record in chain(sample, rows):
        parts = record if isinstance(record, Malformed) else _parts(record, choice, entries)
        if isinstance(parts, Malformed):
            problems.add(number, parts)
            continue
        assert not isinstance(record, Malformed)
        label = labels.add(label_of(record, choice.id, number)) if choice.id else str(number)
        notes, doubts = doubts if parts else (*doubts, missing), ()
        if unreported:
            notes += _unread_note(record, choice, unreported)
        context, answers = "", ("", tuple[str, ...]())
        if options.purpose == "dupes":
            context = _context(record, choice)
            answers = _answers(record, choice, is_named=not (choice.late_prose or choice.any_prose))
        yield _document(name, label, number, parts, notes, options, context, answers)
    yield from problems.failures()
